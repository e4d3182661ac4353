/* gobo: deferred lighting with cookie lights, for a game that owns its OpenGL context.
 *
 * Space is right-handed, +Y up, in metres. Colours are linear RGB, angles are radians and
 * matrices are column-major. Images start at their top left. Paths are UTF-8.
 *
 * Start every struct from its gobo_default_*() function: structs grow at the end.
 * A function that takes a renderer needs that renderer's context current on the calling thread,
 * and leaves the GL state as it found it. Only hooks and wrapped textures are kept after a call.
 * A call that fails zeroes its output and leaves the renderer usable. It tells the log why, if it
 * has one: from a renderer, or from hooks. */
#ifndef GOBO_GOBO_H
#define GOBO_GOBO_H

#define GOBO_VERSION_MAJOR 1
#define GOBO_VERSION_MINOR 3
#define GOBO_VERSION_PATCH 0

/* clang-format off */
#include "base.h"      /* limits, errors, and the hooks for memory and the log */
#include "renderer.h"  /* making a renderer, and the handles of what it holds */
#include "meshes.h"    /* meshes, their skins and their morph targets */
#include "materials.h" /* images, textures, materials, and a material's own shading */
#include "lights.h"    /* cookies, photometric profiles, lights and skies */
#include "draws.h"     /* draws, and the host's own shaders between gobo's passes */
#include "frame.h"     /* describing a view, and rendering it */
#include "profile.h"   /* timers, statistics, and each light's cost */
/* clang-format on */

#endif
