/* Volumes of haze and beams, as the GPU reads them. All are records of the detail table. */
#ifndef GOBO_LAYOUTS_AIR_H
#define GOBO_LAYOUTS_AIR_H

#include "layouts/types.h"

enum { CLOUD_PERIOD = 32 }; /* the noise repeats after this many of its sizes, along each axis */

typedef struct HazeVolume {
    Vec4 row_x, row_y, row_z; /* from a position to where the shape spans -1 to 1 */
    float density;
    Bool32 sphere;
    Vec2 padding;
} HazeVolume;

/* A beam's outline on screen follows it in the table. fan.glsl draws what a fan is. */
typedef struct Beam {
    int32_t light; /* its record */
    float intensity;
    int32_t first_volume, volume_count; /* the volumes of haze that it must look through */
    vec3s to_eye;                       /* from the lamp, of length 1 */
    float fan_angle; /* its planes lie within this of `outward`; pi where they go all round */
    vec3s outward;   /* square to `to_eye`, and toward the lamp's axis */
    float cone_sine;
    Vec2 corner; /* of its table, in texels */
    float planes, cells;
} Beam;

/* A convex polygon of x and y in pixels. One with fewer corners repeats its last. */
enum { OUTLINE_CORNERS = 8, DETAILS_IN_BEAM = 2 };

/* Each level of a table has half the planes of the last. Together they take twice the columns of
 * the first, and one more each for rounding. */
enum { TABLE_LEVELS = 8 };

enum { SAMPLES_IN_CELL = 4 }; /* each has a channel of the table of shadows */

#endif
