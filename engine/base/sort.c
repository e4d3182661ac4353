#include "base/sort.h"

static void merge(const SortItem *from, size_t start, size_t middle, size_t end, SortItem *to)
{
    size_t left = start;
    size_t right = middle;
    for (size_t i = start; i < end; i++) {
        bool take_left = right == end || (left < middle && from[left].key <= from[right].key);
        to[i] = from[take_left ? left++ : right++];
    }
}

/* Gives where the result is: `from` or `to`. */
static SortItem *sort_by_merging(SortItem *from, SortItem *to, size_t count)
{
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run)
            merge(from, start, min_size(start + run, count), min_size(start + 2 * run, count), to);
        SortItem *merged = to;
        to = from;
        from = merged;
    }
    return from;
}

/* A radix sort, which also gives where the result is. Keys differ in few of their bytes, and only
 * those take a pass. */
static SortItem *sort_by_bytes(SortItem *from, SortItem *to, size_t count)
{
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= from[i].key ^ from[0].key;
    for (int shift = 0; shift < 64; shift += 8) {
        if ((differing >> shift & 255) == 0)
            continue;
        size_t next[256 + 1] = {0};
        for (size_t i = 0; i < count; i++)
            next[(from[i].key >> shift & 255) + 1]++;
        for (size_t byte = 1; byte < 256; byte++)
            next[byte] += next[byte - 1];
        for (size_t i = 0; i < count; i++)
            to[next[from[i].key >> shift & 255]++] = from[i];
        SortItem *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

bool gobo__sort(const gobo_hooks *hooks, SortList *list)
{
    size_t count = list->count;
    if (count < 2)
        return true;
    if (!ARRAY_RESERVE(hooks, list, 2 * count))
        return false;
    const SortItem *sorted =
        (count < 128 ? sort_by_merging : sort_by_bytes)(list->items, list->items + count, count);
    if (sorted != list->items)
        memcpy(list->items, sorted, count * sizeof *sorted);
    return true;
}
