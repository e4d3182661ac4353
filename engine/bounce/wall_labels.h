/* Regions for the voxels that hold surfaces. Most have air in front of all their planes. But planes
 * cannot tell a room's face from one that is buried where boxes touch or cross, so for the rest
 * rays find out which side is really air. */
#ifndef GOBO_BOUNCE_WALL_LABELS_H
#define GOBO_BOUNCE_WALL_LABELS_H

#include "bounce/voxels.h"

/* `labels` has those of the empty voxels. One that holds no air stays UNLABELLED. It may add
 * regions. */
void gobo__label_walls(Voxels *voxels, uint8_t labels[FENCED_VOXELS]);

#endif
