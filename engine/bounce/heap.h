/* Memory for work on another thread, which may not call the host's allocator. Between steps the
 * render thread stocks the heap with chunks; a step cuts blocks from them, and starts no job that
 * the stock might not cover. Free neighbours are merged by boundary tags (Knuth, 1968). */
#ifndef GOBO_BOUNCE_HEAP_H
#define GOBO_BOUNCE_HEAP_H

#include "bounce/budget.h"

enum { CHUNK_BYTES = 1 << 15, LARGEST_HEAP_BLOCK = CHUNK_BYTES - 64, SIZE_CLASSES = 48 };
enum { FEWEST_SPARE_CHUNKS = 8 }; /* the stock that a job must start with */

/* Zero is empty. */
typedef struct Heap {
    struct HeapBlock *free_blocks[SIZE_CLASSES];
    struct HeapBlock *spare_chunks; /* wholly free */
    size_t spare_count, chunk_count;
    size_t used_bytes;
} Heap;

/* On the render thread: allocates or frees until there are from `fewest` to twice as many spare
 * chunks. */
void gobo__stock_heap(Heap *heap, Budget *budget, size_t fewest);
/* Gives a zeroed block. NULL when there is no room, and Budget.failed is then set. */
void *gobo__heap_allocate(Heap *heap, Budget *budget, size_t bytes);
void gobo__heap_free(Heap *heap, void *memory); /* NULL is fine */

/* Whether the spare chunks cover the most that any one job allocates. */
static inline bool is_stocked(const Heap *heap)
{
    return heap->spare_count >= FEWEST_SPARE_CHUNKS;
}

#endif
