#include "bounce/budget.h"

enum { SIZE_PREFIX = 16 }; /* bytes: keeps malloc's alignment */

static void *allocate_counted(size_t bytes, void *user)
{
    Budget *budget = user;
    size_t whole = bytes + SIZE_PREFIX;
    char *block = budget->failed || whole < bytes ? NULL : gobo__allocate(budget->host, whole, 1);
    budget->failed = !block;
    if (!block)
        return NULL;
    budget->bytes += whole;
    memcpy(block, &whole, sizeof whole);
    return block + SIZE_PREFIX;
}

static void release_counted(void *memory, void *user)
{
    Budget *budget = user;
    char *block = (char *)memory - SIZE_PREFIX;
    size_t whole;
    memcpy(&whole, block, sizeof whole);
    budget->bytes -= whole;
    gobo__release(budget->host, block);
}

void gobo__open_budget(Budget *budget, const gobo_hooks *host)
{
    *budget = (Budget){.hooks = {allocate_counted, release_counted, NULL, budget}, .host = host};
}

void *gobo__allocate_zeroed(Budget *budget, size_t count, size_t size)
{
    void *memory = gobo__allocate(&budget->hooks, count, size);
    budget->failed |= !memory;
    return memory ? memset(memory, 0, count * size) : NULL;
}
