#!/usr/bin/env bash
# Sets up a cross build of the core and its self-test: cross_setup.sh FOLDER CROSS_FILE [OPTION...]
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "$1"
build=$(cd "$1" && pwd)
[[ ! -f $build/build.ninja ]] || exit 0

# cglm and stb are only headers, so this machine's serve; the rest of its headers must not be seen.
for name in cglm stb; do
    mkdir -p "$build/headers"
    ln -sfn /usr/include/$name "$build/headers/$name"
    printf 'Name: %s\nDescription: headers\nVersion: %s\nCflags: -I"%s" -I"%s"\n' \
        $name "$(pkg-config --modversion $name)" "$build/headers" "$build/headers/$name" \
        >"$build/headers/$name.pc"
done

meson setup "$build" "$root" --cross-file "$2" -Dwerror=true -Dpkg_config_path="$build/headers" \
    -Dauto_features=disabled -Dselftest=enabled "${@:3}"
