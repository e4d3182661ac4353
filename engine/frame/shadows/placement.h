/* Moves the atlas toward the shadows' fair shares, one block at a time. A block displaces only what
 * is unclaimed, over its share or smaller than itself. So there is always a place for it, and the
 * moves come to an end. */
#ifndef GOBO_FRAME_SHADOWS_PLACEMENT_H
#define GOBO_FRAME_SHADOWS_PLACEMENT_H

#include "frame/shadows/cache.h"

/* Gives a block to each shadow that the view asked for and that has a share, and resizes as many
 * others as the frame's shadow_work_budget allows. False when there is no memory. */
bool gobo__place_shadows(ShadowCache *cache, const Setup *setup, const Timeline *timeline);
/* Gives a tile a twin, at the cost of an unclaimed shadow if need be. False when there is no room.
 */
bool gobo__find_twin(ShadowCache *cache, const Timeline *timeline, uint32_t tile);
/* Whether a sharper or smaller map is due, and has been put off. */
bool gobo__is_waiting(const ShadowCache *cache, const Shadow *shadow);

#endif
