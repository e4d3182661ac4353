/* What rays can tell about places in a cell, which are in voxels from its corner. */
#ifndef GOBO_BOUNCE_SIGHTLINES_H
#define GOBO_BOUNCE_SIGHTLINES_H

#include "bounce/tracer.h"

typedef struct CellSpace {
    const Tracer *tracer;
    vec3s corner;
    float voxel; /* metres */
} CellSpace;

/* How far a ray gets, up to `reach`. `way` has length 1. */
float gobo__open_length(const CellSpace *space, vec3s from, vec3s way, float reach);
bool gobo__is_in_sight(const CellSpace *space, vec3s from, vec3s to);
/* In a solid, or behind a level's faces: as at least so many of eight rays find. A cellar may be
 * built inside a block of ground, so some of those must see a back. */
bool gobo__is_inside(const CellSpace *space, vec3s place, int least_rays, int least_backs);

#endif
