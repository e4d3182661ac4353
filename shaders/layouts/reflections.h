/* Reflection probes, mirrors, and the area lights that meshes show. */
#ifndef GOBO_LAYOUTS_REFLECTIONS_H
#define GOBO_LAYOUTS_REFLECTIONS_H

#include "layouts/types.h"

/* Probes lie one above the other in an atlas. Each has the six faces of a cube side by side, at
 * several levels of blur. A face's outer texels lie on the cube's edges, so it needs no border.
 *
 *   +-----------------+--------+----+--+
 *   | level 1         | 2      | 3  |..|   light times cover; and cover, the share that is not sky
 *   +-----+-----+-----+-----+--+--+-+--+
 *   | +X  | -X  | +Y  | -Y  | +Z  | -Z |   level 0: light; and 1 / depth along the face's axis,
 *   +-----+-----+-----+-----+-----+----+   or 0 for the sky
 */
enum { MOST_PROBES = 8, PROBE_SIDE = 192, PROBE_LEVELS = 7 };
enum { PROBE_COLUMNS = 6 * PROBE_SIDE, PROBE_ROWS = PROBE_SIDE + PROBE_SIDE / 2 };

/* A surface reflects the scene as far as gloss + METAL_AS_GLOSS x metallic is past FAINTEST_GLOSS.
 * What is rougher, and no metal, reflects too little to show more than its bounce light does. */
#define FAINTEST_GLOSS 0.505f
#define GLOSS_RAMP 0.09f
#define METAL_AS_GLOSS 0.4f

enum { MOST_MIRRORS = 4 }; /* planes in one view */

/* A mirror's image has a texel for each pixel of the view: light, and metres behind the mirror. */
typedef struct MirrorImage {
    Vec4 plane;  /* faces the eye */
    Vec4 pixels; /* the low and high corners of the part of the view that it has */
    Vec2 shift;  /* from a pixel to its texel */
    Vec2 texel;  /* 1 / the size of the atlas */
} MirrorImage;

enum { MOST_SHOWN_LAMPS = 16 };

/* The slab around an area light in which an emissive mesh shows it. */
typedef struct ShownLamp {
    vec3s centre;
    float inverse_range_squared;
    vec3s across; /* its right, over half of the slab's width */
    float per_thickness;
    vec3s up;    /* its up, over half of the slab's height */
    float count; /* of the whole list */
} ShownLamp;

/* Switches of the passes that trace reflections, as their TRAITS. */
enum { TRACES_MIRRORS = 1, TRACES_LAMPS = 2, TRACES_UNDER_FORWARD = 4 };

#endif
