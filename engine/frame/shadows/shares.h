/* Each claimed shadow's fair share of the atlas. It follows from the claims of all views together,
 * so while those stand it does not change. */
#ifndef GOBO_FRAME_SHADOWS_SHARES_H
#define GOBO_FRAME_SHADOWS_SHARES_H

#include "frame/shadows/cache.h"

/* Sets wanted_side, fair_side and strength. False when there is no memory. */
bool gobo__share_shadow_atlas(ShadowCache *cache, const gobo_hooks *hooks,
                              const Timeline *timeline);

#endif
