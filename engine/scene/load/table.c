#include "scene/load/table.h"

#include "base/hash.h"

bool gobo__table_find(const Table *table, const void *key, size_t size, uint64_t *value)
{
    HashProbe probe = probe_key(&table->by_hash, hash_bytes(size, key, size));
    for (const uint32_t *index; (index = next_entry(&probe));) {
        const TableEntry *entry = &table->entries.items[*index];
        if (entry->size == size && memcmp(entry->key, key, size) == 0) {
            *value = entry->value;
            return true;
        }
    }
    return false;
}

bool gobo__table_add(const gobo_hooks *hooks, Table *table, const void *key, size_t size,
                     uint64_t value)
{
    size_t count = table->entries.count;
    bool has_room = ARRAY_RESERVE(hooks, &table->entries, count + 1) &&
                    gobo__reserve_keys(hooks, &table->by_hash, count + 1);
    void *copy = has_room ? gobo__allocate(hooks, size, 1) : NULL;
    if (!copy)
        return false;
    table->entries.items[table->entries.count++] =
        (TableEntry){memcpy(copy, key, size), size, value};
    gobo__add_key(&table->by_hash, hash_bytes(size, key, size), (uint32_t)count);
    return true;
}

void gobo__table_free(const gobo_hooks *hooks, Table *table)
{
    for (size_t i = 0; i < table->entries.count; i++)
        gobo__release(hooks, table->entries.items[i].key);
    ARRAY_FREE(hooks, &table->entries);
    gobo__free_hash_table(hooks, &table->by_hash);
}
