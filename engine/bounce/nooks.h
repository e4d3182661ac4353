/* The region of a point that is too close to surfaces to lie in an empty voxel. */
#ifndef GOBO_BOUNCE_NOOKS_H
#define GOBO_BOUNCE_NOOKS_H

#include "bounce/voxels.h"

/* A point in front of some planes, and the way out from between those. */
typedef struct Nook {
    vec3s place, way;
} Nook;

/* Of the first empty voxel on its way out, if nothing is in between; or UNLABELLED. */
uint8_t gobo__label_ahead(const Voxels *voxels, const uint8_t labels[FENCED_VOXELS],
                          const Nook *nook);
/* Of a region whose middle it sees. Failing that, it is the tip of a corner whose room lies in the
 * next cell, and is added as a region of its own. */
uint8_t gobo__label_as_tip(Voxels *voxels, const Nook *nook);

#endif
