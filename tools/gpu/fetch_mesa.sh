#!/usr/bin/env bash
# Unpacks Debian 12's backport of Mesa 25, which has a stand-in for AMD's kernel driver, without
# installing it: fetch_mesa.sh FOLDER. apt checks the archive's signature.
set -euo pipefail
mkdir -p "$1"
cd "$1"
[[ ! -f unpacked ]] || exit 0

# shellcheck disable=SC2016 # apt expands it
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' 'Origin: Debian' | sed -n 1p)
[[ -n $mirror ]]
mkdir -p apt/lists/partial apt/parts
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror bookworm-backports main" >apt/sources.list
apt=(
    apt-get -qq -o APT::Sandbox::User="$(id -un)" -o Dir::Cache="$PWD/apt" -o Dir::State::Lists="$PWD/apt/lists"
    -o Dir::Etc::SourceList="$PWD/apt/sources.list" -o Dir::Etc::SourceParts="$PWD/apt/parts"
)
"${apt[@]}" update
packages=(mesa-drm-shim mesa-libgallium libegl-mesa0 libgbm1 libdrm2 libdrm-amdgpu1 libdrm-intel1)
"${apt[@]}" download "${packages[@]/%//bookworm-backports}"
for package in ./*.deb; do
    dpkg-deb --extract "$package" .
    rm "$package"
done
touch unpacked
