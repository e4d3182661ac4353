/* The headers in this folder are C, and shaders include them too: tools/glsl_layouts.py turns their
 * enums, float constants and structs into GLSL. A struct is rows of four 32-bit words, and no
 * field crosses from one row into the next. These are the types that a field may have, besides
 * float, int32_t, uint32_t and vec3s. */
#ifndef GOBO_LAYOUTS_TYPES_H
#define GOBO_LAYOUTS_TYPES_H

#include <cglm/struct/vec3.h>
#include <stdint.h>

typedef uint32_t Bool32;
typedef float Vec2[2];
typedef float Vec4[4];
typedef float Mat3[3][4]; /* columns, padded as std140 has them */
typedef float Mat4[16];

#define ROWS_OF(Type) ((int)(sizeof(Type) / (sizeof(Vec4))))

#endif
