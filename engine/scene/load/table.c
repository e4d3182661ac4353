#include "scene/load/table.h"

#include <string.h>

typedef struct TableEntry {
    void *key; /* NULL in a free entry */
    size_t size;
    uint64_t value;
} TableEntry;

/* FNV-1a, folded because only the low bits are used. */
static size_t hash(const unsigned char *key, size_t size)
{
    uint64_t mixed = 0xcbf29ce484222325u;
    for (size_t i = 0; i < size; i++)
        mixed = (mixed ^ key[i]) * 0x100000001b3u;
    return (size_t)(mixed ^ mixed >> 32);
}

/* The key's entry, or the free one where it belongs. */
static TableEntry *entry_for(const Table *table, const void *key, size_t size)
{
    for (size_t i = hash(key, size);; i++) {
        TableEntry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key || (entry->size == size && memcmp(entry->key, key, size) == 0))
            return entry;
    }
}

static bool grow(const gobo_hooks *hooks, Table *table)
{
    Table grown = {.count = table->count, .capacity = table->capacity ? 2 * table->capacity : 64};
    grown.entries = gobo__allocate(hooks, grown.capacity, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    memset(grown.entries, 0, grown.capacity * sizeof *grown.entries);
    for (size_t i = 0; i < table->capacity; i++) {
        const TableEntry *entry = &table->entries[i];
        if (entry->key)
            *entry_for(&grown, entry->key, entry->size) = *entry;
    }
    gobo__release(hooks, table->entries);
    *table = grown;
    return true;
}

bool gobo__table_find(const Table *table, const void *key, size_t size, uint64_t *value)
{
    const TableEntry *entry = table->count ? entry_for(table, key, size) : NULL;
    if (!entry || !entry->key)
        return false;
    *value = entry->value;
    return true;
}

bool gobo__table_add(const gobo_hooks *hooks, Table *table, const void *key, size_t size,
                     uint64_t value)
{
    if (2 * table->count >= table->capacity && !grow(hooks, table))
        return false;
    void *copy = gobo__allocate(hooks, size, 1);
    if (!copy)
        return false;
    memcpy(copy, key, size);
    *entry_for(table, key, size) = (TableEntry){copy, size, value};
    table->count++;
    return true;
}

void gobo__table_free(const gobo_hooks *hooks, Table *table)
{
    for (size_t i = 0; i < table->capacity; i++)
        gobo__release(hooks, table->entries[i].key);
    gobo__release(hooks, table->entries);
    *table = (Table){0};
}
