#!/usr/bin/env bash
# Cross-compiles the core library for Windows, and checks what it exports: build.sh FOLDER
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$here/../..
mkdir -p "$1"
build=$(cd "$1" && pwd)

# cglm and stb are only headers, so this machine's serve; the rest of its headers must not be seen.
for name in cglm stb; do
    mkdir -p "$build/headers"
    ln -sfn /usr/include/$name "$build/headers/$name"
    printf 'Name: %s\nDescription: headers\nVersion: %s\nCflags: -I"%s" -I"%s"\n' \
        $name "$(pkg-config --modversion $name)" "$build/headers" "$build/headers/$name" \
        >"$build/headers/$name.pc"
done

if [[ ! -f $build/build.ninja ]]; then
    meson setup "$build" "$root" --cross-file "$here/mingw-w64.ini" -Dwerror=true \
        -Dpkg_config_path="$build/headers" -Dauto_features=disabled
fi
ninja -C "$build"

exports() {
    x86_64-w64-mingw32-objdump -p "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[.*\] //p' | sort
}

echo "The DLL exports what gobo.h declares"
diff <(exports "$build"/engine/libgobo-*.dll) \
    <(sed -n 's/^GOBO_API [^(]*\b\(gobo_\w*\)(.*/\1/p' "$root/engine/include/gobo/gobo.h" | sort)

echo "A program links either library, and exports nothing of it"
for library in libgobo.dll.a libgobo.a; do
    x86_64-w64-mingw32-gcc -I"$root/engine/include" -x c - -x none "$build/engine/$library" \
        -o "$build/program.exe" <<'END'
#include <gobo/gobo.h>
int main(void) { return gobo_create_renderer(NULL, NULL) == GOBO_OK; }
END
    diff <(exports "$build/program.exe") /dev/null
done
