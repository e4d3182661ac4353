/* Lists of lights in the order of their draw calls. A strip is one light and a rectangle of the
 * screen; the GPU shrinks it to where the light meets a surface (fit_strips.frag). */
#ifndef GOBO_FRAME_LIGHTS_STRIPS_H
#define GOBO_FRAME_LIGHTS_STRIPS_H

#include "base/sort.h"
#include "frame/lights/lights.h"
#include "frame/view/setup.h"
#include "layouts/strips.h"

enum { HI_Z_LEVELS = 6 };

typedef struct Strip {
    uint32_t light_and_level; /* record << LEVEL_BITS | level of tiles */
    uint32_t low, high;       /* corners in pixels, as x + 65536 y */
    uint32_t unused;          /* ANGLE would convert texels of three words at every upload */
} Strip;

typedef enum VolumeShape { VOLUME_QUAD, VOLUME_SPHERE, VOLUME_CONE, VOLUME_SHAPES } VolumeShape;

/* One draw call. */
typedef struct StripRun {
    uint32_t kind;
    VolumeShape shape;
    size_t first, count;
} StripRun;

/* A strip is thin enough to follow a light's outline, and long enough that a light has few. */
typedef struct StripShape {
    struct StripTiles {
        unsigned wide, high;
        /* A strip's size in tiles. `coarse` is for a tall light, in tiles of the next level. */
    } fine, coarse;
    unsigned uncut_tiles; /* a light that is no higher is one row of strips */
} StripShape;

/* How one light is cut into strips. */
typedef struct Cut {
    uint8_t shape, level;
    uint16_t columns, rows;
} Cut;

typedef struct Strips {
    ARRAY(Strip) strips;
    ARRAY(StripRun) runs;
    Range lighting, wireframes; /* ranges of `runs`; lights with an IES profile come last */
    size_t lighting_strips;     /* how many strips light pixels; they come first, and are fitted */
    size_t at_full_scale; /* the most lighting strips that there may be at a render_scale of 1 */
    int levels;           /* how many levels of depth bounds the lighting strips need */
    int tile_level;       /* which of the StripShapes the lamps were cut to */
    SortList kind_order;
    ARRAY(Cut) cuts;
    ARRAY(size_t) next; /* for each kind and shape, where its next strip goes */
} Strips;

/* `shapes` has one for each level of tiles. The forward path needs strips only for
 * wireframes. False when there is no memory. */
bool gobo__build_strips(Strips *strips, const Setup *setup, const Lights *lights,
                        const StripShape shapes[HI_Z_LEVELS]);
void gobo__free_strips(const gobo_hooks *hooks, Strips *strips);

#endif
