/* A stable sort that allocates nothing in a steady frame, as qsort may. */
#ifndef GOBO_BASE_SORT_H
#define GOBO_BASE_SORT_H

#include "base/array.h"

#include <string.h>

typedef struct SortItem {
    uint64_t key;
    size_t index;
} SortItem;

typedef ARRAY(SortItem) SortList;

/* Sorts by rising key. It uses the list's spare capacity, and is false when it cannot get
 * enough. */
bool gobo__sort(const gobo_hooks *hooks, SortList *list);

/* An integer that sorts as the float does. */
static inline uint32_t sort_key_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 31 ? ~bits : bits | 0x80000000u;
}

#endif
