/* What a host hands over is rarely in the cache: the rest of the game has run since its last use.
 */
#ifndef GOBO_BASE_PREFETCH_H
#define GOBO_BASE_PREFETCH_H

#include <stddef.h>

static inline void prefetch(const void *memory, size_t size)
{
#ifdef __GNUC__
    for (size_t line = 0; line < size; line += 64)
        __builtin_prefetch((const char *)memory + line);
#else
    (void)memory, (void)size;
#endif
}

#endif
