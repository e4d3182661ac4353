/* Someone in a habit who walks round the pool: one skinned mesh. */
#ifndef GOBO_DEMO_NAVE_WALKER_H
#define GOBO_DEMO_NAVE_WALKER_H

#include "nave/parts.h"

bool create_walker(gobo_renderer *renderer, Walker *walker);
void stage_walker(const Scene *scene);

#endif
