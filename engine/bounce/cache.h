/* Saving what has been prepared, and loading it back. The bytes name meshes, materials and lights
 * by hashes of their contents, so they suit another process. What differs from the present level is
 * then made again, as after any other change. */
#ifndef GOBO_BOUNCE_CACHE_H
#define GOBO_BOUNCE_CACHE_H

#include "bounce/solver.h"

/* The solver must have caught up. Gives the cache's size, and writes nothing unless `capacity`
 * holds that. */
size_t gobo__write_bounce_cache(Solver *solver, void *bytes, size_t capacity);
/* Loads into a new solver that has had its first sync. After false, the solver can only be
 * closed. */
bool gobo__read_bounce_cache(Solver *solver, const void *bytes, size_t size);

#endif
