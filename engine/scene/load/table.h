/* A hash table from strings of bytes to numbers. */
#ifndef GOBO_SCENE_TABLE_H
#define GOBO_SCENE_TABLE_H

#include "base/hooks.h"

/* Zero is empty. */
typedef struct Table {
    struct TableEntry *entries;
    size_t count, capacity;
} Table;

bool gobo__table_find(const Table *table, const void *key, size_t size, uint64_t *value);
/* Copies the key, which must be new. False when there is no memory. */
bool gobo__table_add(const gobo_hooks *hooks, Table *table, const void *key, size_t size,
                     uint64_t value);
void gobo__table_free(const gobo_hooks *hooks, Table *table);

#endif
