#!/usr/bin/env bash
# Cross-compiles the core library for Windows, checks what it exports, and runs its self-test
# under Wine: build.sh FOLDER
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$here/../..
"$root/tools/cross_setup.sh" "$1" "$here/mingw-w64.ini"
build=$(cd "$1" && pwd)
ninja -C "$build"

exports() {
    x86_64-w64-mingw32-objdump -p "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[.*\] //p' | sort
}

echo "The DLL exports what gobo.h declares"
diff <(exports "$build"/engine/libgobo-*.dll) \
    <(sed -n 's/^GOBO_API [^(]*\b\(gobo_\w*\)(.*/\1/p' "$root"/engine/include/gobo/{base,renderer,meshes,materials,lights,draws,frame,profile}.h | sort)

echo "A program links either library, and exports nothing of it"
for library in libgobo.dll.a libgobo.a; do
    x86_64-w64-mingw32-gcc -I"$root/engine/include" -x c - -x none "$build/engine/$library" \
        -o "$build/program.exe" <<'END'
#include <gobo/gobo.h>
int main(void) { return gobo_create_renderer(NULL, NULL) == GOBO_OK; }
END
    diff <(exports "$build/program.exe") /dev/null
done

echo "The core is clean for MSVC's target, with MinGW's headers standing in for Microsoft's"
(cd "$root/engine" && find . -name '*.c' -not -path './scene/*' -print0) |
    (cd "$root/engine" && xargs -0 -P "$(nproc)" -n 8 clang --target=x86_64-pc-windows-msvc -std=c11 \
        -isystem "$here" -include msvc_stand_in.h \
        -fsyntax-only -pedantic -Wall -Wextra -Werror -isystem /usr/x86_64-w64-mingw32/include \
        -isystem "$build/headers" -isystem "$build/headers/stb" -I. -Iinclude -I../shaders \
        -I"$build/engine" -I"$build/shaders")

echo "The self-test passes on WGL, against the DLL, in a folder whose name is not ASCII"
folder=$build/prüfung-光
mkdir -p "$folder"
cp "$build"/engine/libgobo-*.dll "$build/tools/selftest/gobo-selftest.exe" "$folder"
export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe=' LC_ALL=C.UTF-8
trap 'wineserver --kill || true' EXIT
# Wine kills a process that is slow to go once it has exited. Through cmd, its status survives that.
cd "$folder"
xvfb-run --auto-servernum wine cmd /c gobo-selftest.exe
