#include "base/sort.h"

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void merge(const SortItem *from, size_t start, size_t middle, size_t end, SortItem *to)
{
    size_t left = start;
    size_t right = middle;
    for (size_t i = start; i < end; i++) {
        bool take_left = right == end || (left < middle && from[left].key <= from[right].key);
        to[i] = from[take_left ? left++ : right++];
    }
}

bool gobo__sort(const gobo_hooks *hooks, SortList *list)
{
    size_t count = list->count;
    if (count < 2)
        return true;
    if (!ARRAY_RESERVE(hooks, list, 2 * count))
        return false;
    SortItem *from = list->items;
    SortItem *to = list->items + count;
    for (size_t run = 1; run < count; run *= 2) {
        for (size_t start = 0; start < count; start += 2 * run)
            merge(from, start, smaller(start + run, count), smaller(start + 2 * run, count), to);
        SortItem *merged = to;
        to = from;
        from = merged;
    }
    if (from != list->items)
        memcpy(list->items, from, count * sizeof *from);
    return true;
}
