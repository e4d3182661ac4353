/* The region of a point that is too close to surfaces to lie in an empty voxel. */
#ifndef GOBO_BOUNCE_NOOKS_H
#define GOBO_BOUNCE_NOOKS_H

#include "bounce/voxels.h"

/* A point in front of some planes, and a first guess at the way out from between those. */
typedef struct Nook {
    vec3s place, way;
} Nook;

/* Of the first empty voxel on that way, if nothing is in between; or UNLABELLED. */
uint8_t gobo__label_ahead(const Voxels *voxels, const uint8_t labels[FENCED_VOXELS],
                          const Nook *nook);
/* For when that fails. The tip of a corner whose room lies in the next cell is added as a region of
 * its own. UNLABELLED if it is buried, or in a gap that leads nowhere. */
uint8_t gobo__label_around(Voxels *voxels, const uint8_t labels[FENCED_VOXELS], const Nook *nook);

#endif
