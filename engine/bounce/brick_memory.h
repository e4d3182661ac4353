/* Keeps the bricks within bounce light's memory budget. */
#ifndef GOBO_BOUNCE_BRICK_MEMORY_H
#define GOBO_BOUNCE_BRICK_MEMORY_H

#include "bounce/solver.h"

/* The bricks in view are made first and are the fullest, so a layout is planned in the hope that
 * each of the rest takes only this much. */
enum { SPARSE_BRICK_BYTES = 40 << 10 };

/* How many bricks the budget and the texture can hold, if each new one takes the mean size of those
 * that exist, or `most_bytes` if that is less. */
size_t gobo__affordable_bricks(const Solver *solver, double most_bytes);
/* Whether the bricks have used their room and `share` of the budget's headroom too. Never true when
 * there is no coarser layout to fall back on. */
bool gobo__is_past_room(const Solver *solver, double share);
/* Leaves a brick with its old cells until there is room to rebuild them. Its surfels forget the
 * instances that have left the level. */
void gobo__put_off_brick(Solver *solver, Brick *brick);
/* New bricks may turn out far fuller than was hoped, as a forest's are beside a hut's. Once the
 * room is used up, this leaves a new brick for a later round, and keeps those that it would
 * replace. But a round that coarsens must make one, or no memory would ever be freed. True if the
 * brick has been removed. */
bool gobo__give_up_brick(Solver *solver, Brick *brick);

#endif
