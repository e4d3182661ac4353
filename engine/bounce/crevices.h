/* Voxels close off any groove that is narrower than two of them, and cannot tell a moulding's face
 * from the hollow behind it. Either would show as a blotch, so where a voxel's region is in doubt,
 * rays from its surfaces find which air they really lie in. */
#ifndef GOBO_BOUNCE_CREVICES_H
#define GOBO_BOUNCE_CREVICES_H

#include "bounce/surfels.h"

/* `bins` has been filled by these voxels' labels. True if they changed. */
bool gobo__open_crevices(Voxels *voxels, const SurfelBins *bins);

#endif
