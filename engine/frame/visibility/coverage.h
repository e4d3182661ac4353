/* Masked software occlusion culling: a coarse depth buffer on the CPU, whose tiles know their
 * coverage to the pixel. So the narrowest gap that shows a pixel keeps its tile open. */
#ifndef GOBO_FRAME_VISIBILITY_COVERAGE_H
#define GOBO_FRAME_VISIBILITY_COVERAGE_H

#include "base/array.h"
#include "frame/visibility/projector.h"

enum { COVERAGE_SHIFT = 4, COVERAGE_SIDE = 1 << COVERAGE_SHIFT, COVERAGE_LAYERS = 3 };

/* Nearness is 1 / depth, or -depth in an orthographic view: either is linear over the screen. */
typedef struct CoverageLayer {
    float nearness; /* the least nearness of the pixels in `rows` */
    union {
        uint16_t rows[COVERAGE_SIDE]; /* a bit for each pixel */
        uint64_t words[COVERAGE_SIDE / 4];
    };
} CoverageLayer;

/* What covers a tile in part. Each layer is farther than the last, and holds all of its pixels. */
typedef struct PartialCover {
    CoverageLayer layers[COVERAGE_LAYERS + 1];
} PartialCover;

enum { COVERAGE_LEVELS = 11 }; /* the last is one tile, for the largest view */

/* Each tile is 2 x 2 of the level before, and has the least of their nearnesses. */
typedef struct CoverageLevel {
    int columns, rows;
    float *closed; /* for each tile, a nearness that all of its pixels have at least */
} CoverageLevel;

typedef struct Coverage {
    const View *view;
    CoverageLevel levels[COVERAGE_LEVELS];
    int level_count;
    ARRAY(float) nearnesses;     /* the memory that the levels point into */
    ARRAY(uint8_t) layer_counts; /* for each tile of the first level */
    ARRAY(PartialCover) partial; /* also one for each tile of the first level */
    size_t work;                 /* rows of tiles that polygons have been drawn into */
} Coverage;

/* Empties the coverage for `view`, with room for `largest`. False when there is no memory. */
bool gobo__clear_coverage(Coverage *coverage, const gobo_hooks *hooks, const View *view,
                          const View *largest);
/* `winding` is 1 or -1 for a face that shows only when it is counter-clockwise or clockwise on
 * screen, and 0 for one that has two sides. */
void gobo__cover_polygon(Coverage *coverage, const ScreenPolygon *polygon, int winding);
/* After the last polygon: fills in the levels past the first. */
void gobo__reduce_coverage(Coverage *coverage);
/* The nearness of a view depth, and more by as much as a depth buffer can err. */
float gobo__utmost_nearness(const View *view, float depth);
/* Whether these tiles are closed so near that nothing from `ahead` metres on could hide much
 * more. */
bool gobo__is_covered(const Coverage *coverage, Rect tiles, float ahead);
void gobo__free_coverage(const gobo_hooks *hooks, Coverage *coverage);

#endif
