/* Temporal anti-aliasing. */
#ifndef GOBO_LAYOUTS_TEMPORAL_H
#define GOBO_LAYOUTS_TEMPORAL_H

#include "layouts/types.h"

enum { RECTS_IN_DRAW = 16 };
/* The traits of the resolve's shaders: see knee.glsl, outlines.glsl and reproject.frag. */
enum { KEEPS_ENERGY = 1, SEES_OUTLINES = 2, MAY_HAVE_CHANGED = 4 };
enum { LENS_PARTS = 64 }; /* a face that bends light counts for one of these more than another */

/* The uniform array of the resolve. RECTS_IN_DRAW rectangles follow it, in clip space. */
typedef struct TemporalBlock {
    Vec2 size; /* of the history, which is the target's */
    Vec2 shaded_per_pixel;
    float from_source, from_history; /* factors of their light, to the new history's units */
    float inverse_knee; /* samples brighter than the knee count for less; 0 for a true mean */
    float for_nan;      /* as sound_light() takes it */
    /* How far the camera's motion has parted two points on one ray, at depths a and b, in pixels:
     * |a - b| (x / (a b) + y). */
    Vec2 parallax;
    float most_samples; /* that a pixel averages before it is left alone; -1 with no history */
    float padding;
} TemporalBlock;

#endif
