/* A point is looked up a little way along its normal. In a corner that is inside another wall, and
 * may be nearer to that wall's far side. So each open shard of a flat claims the voxel that it is
 * looked up in, for the air that it lies in. */
#ifndef GOBO_BOUNCE_CLAIMS_H
#define GOBO_BOUNCE_CLAIMS_H

#include "bounce/flats.h"

/* It may add regions. Of two that claim one voxel the more enclosed gets it, since a dark speck
 * outdoors shows less than a bright one in a room; see Voxels.disputed. */
void gobo__settle_claims(Voxels *voxels, const Flats *flats, uint8_t labels[FENCED_VOXELS]);

#endif
