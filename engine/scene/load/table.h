/* A dictionary from strings of bytes to numbers. */
#ifndef GOBO_SCENE_TABLE_H
#define GOBO_SCENE_TABLE_H

#include "base/array.h"
#include "base/hash_table.h"

typedef struct TableEntry {
    void *key;
    size_t size;
    uint64_t value;
} TableEntry;

/* Zero is empty. */
typedef struct Table {
    ARRAY(TableEntry) entries;
    HashTable by_hash;
} Table;

bool gobo__table_find(const Table *table, const void *key, size_t size, uint64_t *value);
/* Copies the key, which must be new. False when there is no memory. */
bool gobo__table_add(const gobo_hooks *hooks, Table *table, const void *key, size_t size,
                     uint64_t value);
void gobo__table_free(const gobo_hooks *hooks, Table *table);

#endif
