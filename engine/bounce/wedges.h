/* A point is looked up a little way along its normal. Where two surfaces meet at an acute angle, as
 * an attic's floor and roof do, that is inside the other one, and may be nearer to its far side. */
#ifndef GOBO_BOUNCE_WEDGES_H
#define GOBO_BOUNCE_WEDGES_H

#include "bounce/voxels.h"

/* Gives each voxel that is looked up from a wedge that wedge's region, which it may add. */
void gobo__label_behind_wedges(Voxels *voxels, uint8_t labels[FENCED_VOXELS]);

#endif
