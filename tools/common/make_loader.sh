#!/bin/sh
# Generates a GL loader as two flat files, since Meson cannot name outputs inside folders.
# Usage: make_loader.sh GLAD SCRATCH_FOLDER SOURCE HEADER
set -eu
"$1" --api gl:core=3.3,gles2=3.0 --merge --extensions GL_KHR_debug,GL_ARB_clip_control \
    --out-path "$2" --reproducible --quiet c --header-only
cp "$2/include/glad/gl.h" "$4"
printf '#define GLAD_GL_IMPLEMENTATION\n#include "%s"\n' "$(basename "$4")" >"$3"
