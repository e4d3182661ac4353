/* Growable arrays that keep their memory when emptied, so that steady frames allocate nothing. */
#ifndef GOBO_BASE_ARRAY_H
#define GOBO_BASE_ARRAY_H

#include "base/hooks.h"

/* Zero is empty. */
#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

typedef ARRAY(uint32_t) IndexList;

/* A run of some array's items. */
typedef struct Range {
    size_t first, count;
} Range;

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* These are false when there is no memory, and the array is then as it was. */
#define ARRAY_RESERVE(hooks, array, wanted)                                                        \
    ((wanted) <= (array)->capacity ||                                                              \
     gobo__grow(hooks, &(array)->items, &(array)->capacity, wanted, sizeof *(array)->items))
#define ARRAY_RESIZE(hooks, array, wanted)                                                         \
    (ARRAY_RESERVE(hooks, array, wanted) && ((array)->count = (wanted), true))
#define ARRAY_PUSH(hooks, array, ...)                                                              \
    (ARRAY_RESERVE(hooks, array, (array)->count + 1) &&                                            \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))

#define ARRAY_FREE(hooks, array)                                                                   \
    (gobo__release(hooks, (array)->items), (array)->items = NULL,                                  \
     (array)->count = (array)->capacity = 0)

/* `items` is the address of the array's pointer. */
bool gobo__grow(const gobo_hooks *hooks, void *items, size_t *capacity, size_t wanted, size_t size);

#endif
