/* The one hash table: open addressing with linear probing, from 64-bit keys to indices. A key may
 * be listed more than once, so a caller whose keys are hashes can compare what each index names. */
#ifndef GOBO_BASE_HASH_TABLE_H
#define GOBO_BASE_HASH_TABLE_H

#include "base/hooks.h"

#define NO_INDEX UINT32_MAX

typedef struct HashSlot {
    uint64_t key;
    uint32_t index; /* NO_INDEX in a free slot */
} HashSlot;

/* Zero is empty. It keeps its memory when cleared, so that steady frames allocate nothing. */
typedef struct HashTable {
    HashSlot *slots;
    size_t count;
    size_t slot_count; /* a power of two, and at least twice `count` */
} HashTable;

/* Makes room for `count` keys in all. False when there is no memory, and it is then as it was. */
bool gobo__reserve_keys(const gobo_hooks *hooks, HashTable *table, size_t count);
void gobo__clear_keys(HashTable *table);
/* The table must have room. */
void gobo__add_key(HashTable *table, uint64_t key, uint32_t index);
void gobo__free_hash_table(const gobo_hooks *hooks, HashTable *table);

/* A search for the entries of one key. Adding a key ends it. */
typedef struct HashProbe {
    const HashTable *table;
    uint64_t key;
    size_t place;
} HashProbe;

/* Fibonacci hashing spreads keys that are only counters or handles. */
static inline HashProbe probe_key(const HashTable *table, uint64_t key)
{
    return (HashProbe){table, key, (size_t)((key ^ key >> 32) * 0x9e3779b97f4a7c15u >> 32)};
}

/* The index in the key's next entry, which the caller may replace; or NULL after the last. */
static inline uint32_t *next_entry(HashProbe *probe)
{
    const HashTable *table = probe->table;
    while (table->count > 0) {
        HashSlot *slot = &table->slots[probe->place++ & (table->slot_count - 1)];
        if (slot->index == NO_INDEX)
            break;
        if (slot->key == probe->key)
            return &slot->index;
    }
    return NULL;
}

/* For a key that is listed at most once. NO_INDEX when it is not there. */
static inline uint32_t find_key(const HashTable *table, uint64_t key)
{
    HashProbe probe = probe_key(table, key);
    const uint32_t *index = next_entry(&probe);
    return index ? *index : NO_INDEX;
}

static inline size_t key_capacity(const HashTable *table)
{
    return table->slot_count / 2;
}

#endif
