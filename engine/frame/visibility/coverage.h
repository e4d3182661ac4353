/* Masked software occlusion culling: a coarse depth buffer on the CPU, whose tiles know their
 * coverage to the pixel. So the narrowest gap that shows a pixel keeps its tile open. */
#ifndef GOBO_FRAME_VISIBILITY_COVERAGE_H
#define GOBO_FRAME_VISIBILITY_COVERAGE_H

#include "base/array.h"
#include "frame/view/view.h"

enum { COVERAGE_SHIFT = 4, COVERAGE_SIDE = 1 << COVERAGE_SHIFT, COVERAGE_LAYERS = 3 };

/* Nearness is 1 / depth, or -depth in an orthographic view: either is linear over the screen. */
typedef struct CoverageLayer {
    float nearness;               /* the least of the pixels in `rows` */
    uint16_t rows[COVERAGE_SIDE]; /* a bit for each pixel */
} CoverageLayer;

/* What covers a tile in part. Each layer is farther than the last, and holds all of its pixels. */
typedef struct PartialCover {
    int count;
    CoverageLayer layers[COVERAGE_LAYERS + 1];
} PartialCover;

typedef struct Coverage {
    const View *view;
    int columns, rows;
    ARRAY(float) closed; /* for each tile, a nearness that all of its pixels have at least */
    ARRAY(PartialCover) partial;
} Coverage;

/* False when there is no memory. */
bool gobo__clear_coverage(Coverage *coverage, const gobo_hooks *hooks, const View *view);
/* Corners are relative to the view's origin. `winding` is 1 or -1 for a triangle that shows only
 * when it is counter-clockwise or clockwise on screen, and 0 for one that has two sides. */
void gobo__cover_triangle(Coverage *coverage, const vec3s corners[3], int winding);
/* The nearness of a view depth, and more by as much as a depth buffer can err. */
float gobo__utmost_nearness(const View *view, float depth);
/* Whether everything in `pixels` from this view depth on is hidden. */
bool gobo__covers_rect(const Coverage *coverage, Rect pixels, float depth);
void gobo__free_coverage(const gobo_hooks *hooks, Coverage *coverage);

#endif
