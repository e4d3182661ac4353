#include "base/array.h"

#include <string.h>

bool gobo__grow(const gobo_hooks *hooks, void *items, size_t *capacity, size_t wanted, size_t size)
{
    size_t roomy = *capacity + *capacity / 2 + 8;
    size_t count = wanted > roomy ? wanted : roomy;
    void *grown = gobo__allocate(hooks, count, size);
    if (!grown)
        return false;
    void *old;
    memcpy(&old, items, sizeof old);
    if (old)
        memcpy(grown, old, *capacity * size);
    gobo__release(hooks, old);
    memcpy(items, &grown, sizeof grown);
    *capacity = count;
    return true;
}
