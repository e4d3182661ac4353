/* A point is looked up a little way along its normal. In a corner that is inside another wall, and
 * may be nearer to that wall's far side. So each open shard of a flat claims the voxel that it is
 * looked up in, for the air that it lies in. */
#ifndef GOBO_BOUNCE_CLAIMS_H
#define GOBO_BOUNCE_CLAIMS_H

#include "bounce/flats.h"

/* It may add regions, and sets Voxels.disputes. Across a wall the more enclosed side wins, since a
 * dark speck outdoors shows less than a bright one in a room. Across a thin thing every voxel is
 * disputed, and the loser would get a line, so those are left as they are. */
void gobo__settle_claims(Voxels *voxels, const Flats *flats, uint8_t labels[FENCED_VOXELS]);

#endif
