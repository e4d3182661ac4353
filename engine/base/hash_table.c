#include "base/hash_table.h"

#include "base/invariant.h"

#include <string.h>

enum { FEWEST_SLOTS = 16 };

static void free_all_slots(HashTable *table)
{
    memset(table->slots, 0xff, table->slot_count * sizeof *table->slots);
    table->count = 0;
}

bool gobo__reserve_keys(const gobo_hooks *hooks, HashTable *table, size_t count)
{
    if (count <= key_capacity(table))
        return true;
    if (count > SIZE_MAX / 4)
        return false;
    HashTable grown = {.slot_count = FEWEST_SLOTS};
    while (key_capacity(&grown) < count)
        grown.slot_count *= 2;
    grown.slots = gobo__allocate(hooks, grown.slot_count, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    free_all_slots(&grown);
    for (size_t i = 0; grown.count < table->count; i++)
        if (table->slots[i].index != NO_INDEX)
            gobo__add_key(&grown, table->slots[i].key, table->slots[i].index);
    gobo__release(hooks, table->slots);
    *table = grown;
    return true;
}

void gobo__clear_keys(HashTable *table)
{
    if (table->count > 0)
        free_all_slots(table);
}

void gobo__add_key(HashTable *table, uint64_t key, uint32_t index)
{
    INVARIANT(table->count < key_capacity(table) && index != NO_INDEX);
    size_t place = probe_key(table, key).place, last = table->slot_count - 1;
    while (table->slots[place & last].index != NO_INDEX)
        place++;
    table->slots[place & last] = (HashSlot){key, index};
    table->count++;
}

void gobo__free_hash_table(const gobo_hooks *hooks, HashTable *table)
{
    gobo__release(hooks, table->slots);
    *table = (HashTable){0};
}
