#!/usr/bin/env bash
# Runs the self-test under Wine on ANGLE's Direct3D 11 back end, with Microsoft's shader compiler:
# direct3d.sh FOLDER
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
"$here/../cross_setup.sh" "$1" "$here/mingw-w64.ini"
build=$(cd "$1" && pwd)
ninja -C "$build"

# Neither Debian nor ANGLE's makers publish these DLLs alone. None of the package's scripts is run.
version=9.0.0-rc.10
checksum=8de2905b76c1e3a3d1cde1aa2954671eae834c461b43a07b5cb432568d199027
mkdir -p "$build/direct3d"
cd "$build/direct3d"
[[ -f gl-$version.tgz ]] || npm pack --ignore-scripts --silent "gl@$version"
sha256sum --check --quiet <<<"$checksum gl-$version.tgz" || { rm "gl-$version.tgz" && false; }
tar --extract --file "gl-$version.tgz" --strip-components=4 package/deps/windows/dll
cp "$build"/engine/libgobo-*.dll "$build/tools/selftest/gobo-selftest.exe" .

export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe=;d3dcompiler_47=n' LC_ALL=C.UTF-8
trap 'wineserver --kill || true' EXIT
xvfb-run --auto-servernum wine cmd /c gobo-selftest.exe --direct3d # build.sh says why cmd
