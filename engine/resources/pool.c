#include "resources/pool.h"

#include "base/hash.h"

enum { TAG_SHIFT = POOL_INDEX_BITS + POOL_GENERATION_BITS };

void gobo__init_pool(Pool *pool, uint64_t seed)
{
    uint64_t tags = ((uint64_t)1 << POOL_TAG_BITS) - 1;
    *pool = (Pool){.tag = (hash_word(0, seed) % tags + 1) << TAG_SHIFT};
}

void *gobo__add_to_pool(const gobo_hooks *hooks, Pool *pool, size_t size, uint64_t *id)
{
    if (!pool->first_free) {
        size_t index = pool->slots.count;
        if (index >> POOL_INDEX_BITS ||
            !ARRAY_PUSH(hooks, &pool->slots, (PoolSlot){.id = pool->tag | index}))
            return NULL;
        pool->first_free = index + 1;
    }
    void *item = gobo__allocate(hooks, 1, size);
    if (!item)
        return NULL;
    PoolSlot *slot = &pool->slots.items[pool->first_free - 1];
    pool->first_free = slot->next_free;
    slot->item = memset(item, 0, size);
    *id = slot->id;
    return item;
}

void gobo__remove_from_pool(const gobo_hooks *hooks, Pool *pool, uint64_t id)
{
    PoolSlot *slot = &pool->slots.items[pool_index(id)];
    gobo__release(hooks, slot->item);
    slot->item = NULL;
    uint64_t next = id + ((uint64_t)1 << POOL_INDEX_BITS);
    if (next >> TAG_SHIFT != id >> TAG_SHIFT)
        return; /* out of generations: retire the slot rather than revive old ids */
    slot->id = next;
    slot->next_free = pool->first_free;
    pool->first_free = pool_index(id) + 1;
}

void gobo__free_pool(const gobo_hooks *hooks, Pool *pool)
{
    for (size_t i = 0; i < pool->slots.count; i++)
        gobo__release(hooks, pool->slots.items[i].item);
    ARRAY_FREE(hooks, &pool->slots);
}
