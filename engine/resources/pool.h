/* Slots behind handles. An id holds a slot's index, its generation and the pool's tag, so that
 * stale ids and those of other pools are told apart from live ones. */
#ifndef GOBO_RESOURCES_POOL_H
#define GOBO_RESOURCES_POOL_H

#include "base/array.h"

enum { POOL_INDEX_BITS = 22, POOL_GENERATION_BITS = 20, POOL_TAG_BITS = 22 };

typedef struct PoolSlot {
    uint64_t id;      /* of its item, or of the next one that it will hold */
    void *item;       /* NULL when free */
    size_t next_free; /* index + 1 */
} PoolSlot;

typedef struct Pool {
    ARRAY(PoolSlot) slots;
    size_t first_free; /* index + 1 */
    uint64_t tag;      /* not 0, and already shifted into place */
} Pool;

/* `seed` should differ from that of every other pool in the process. */
void gobo__init_pool(Pool *pool, uint64_t seed);
/* A zeroed item that never moves, or NULL when there is no room. */
void *gobo__add_to_pool(const gobo_hooks *hooks, Pool *pool, size_t size, uint64_t *id);
/* `id` must be live. */
void gobo__remove_from_pool(const gobo_hooks *hooks, Pool *pool, uint64_t id);
void gobo__free_pool(const gobo_hooks *hooks, Pool *pool);

static inline size_t pool_index(uint64_t id)
{
    return id & ((1u << POOL_INDEX_BITS) - 1);
}

/* NULL unless `id` is live. */
static inline void *pool_find(const Pool *pool, uint64_t id)
{
    size_t index = pool_index(id);
    bool live = index < pool->slots.count && pool->slots.items[index].id == id;
    return live ? pool->slots.items[index].item : NULL;
}

#endif
