#include "bounce/heap.h"

#include "base/invariant.h"

enum { TAG_BYTES = 16, SMALLEST_HEAP_BLOCK = 48 };

/* A block that is taken holds its owner's data from `next` on. */
typedef struct HeapBlock {
    uint32_t size, size_before; /* with their tags; `size_before` is 0 at a chunk's start */
    uint32_t is_free, is_last;
    struct HeapBlock *next, *previous;
} HeapBlock;

_Static_assert(offsetof(HeapBlock, next) == TAG_BYTES, "data keeps malloc's alignment");

/* Free blocks are listed by size, in four classes for each doubling. */
static int size_class_of(size_t size)
{
    int doublings = 0;
    for (size /= TAG_BYTES; size >= 8; size /= 2)
        doublings++;
    return 4 * doublings + (int)size;
}

static HeapBlock *block_at(HeapBlock *from, ptrdiff_t bytes)
{
    return (void *)((char *)from + bytes);
}

static void list_block(Heap *heap, HeapBlock *block)
{
    bool whole = block->size == CHUNK_BYTES;
    HeapBlock **first =
        whole ? &heap->spare_chunks : &heap->free_blocks[size_class_of(block->size)];
    heap->spare_count += whole;
    block->is_free = true, block->previous = NULL, block->next = *first;
    if (*first)
        (*first)->previous = block;
    *first = block;
    if (!block->is_last)
        block_at(block, block->size)->size_before = block->size;
}

static void unlist_block(Heap *heap, HeapBlock *block)
{
    bool whole = block->size == CHUNK_BYTES;
    HeapBlock **first =
        whole ? &heap->spare_chunks : &heap->free_blocks[size_class_of(block->size)];
    heap->spare_count -= whole;
    *(block->previous ? &block->previous->next : first) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    block->is_free = false;
}

void gobo__stock_heap(Heap *heap, Budget *budget, size_t fewest)
{
    for (; heap->spare_count > 2 * fewest; heap->chunk_count--) {
        HeapBlock *chunk = heap->spare_chunks;
        unlist_block(heap, chunk);
        gobo__release(&budget->hooks, chunk);
    }
    for (; heap->spare_count < fewest; heap->chunk_count++) {
        HeapBlock *chunk = gobo__allocate(&budget->hooks, CHUNK_BYTES, 1);
        if (!chunk)
            return;
        *chunk = (HeapBlock){.size = CHUNK_BYTES, .is_last = true};
        list_block(heap, chunk);
    }
}

void *gobo__heap_allocate(Heap *heap, Budget *budget, size_t bytes)
{
    INVARIANT(bytes <= LARGEST_HEAP_BLOCK);
    size_t size = (bytes + 2 * (size_t)TAG_BYTES - 1) / TAG_BYTES * TAG_BYTES;
    size = size < SMALLEST_HEAP_BLOCK ? SMALLEST_HEAP_BLOCK : size;
    HeapBlock *block = NULL;
    for (int i = size_class_of(size); i < SIZE_CLASSES && !block; i++)
        block = heap->free_blocks[i] && heap->free_blocks[i]->size >= size ? heap->free_blocks[i]
                                                                           : NULL;
    block = block ? block : heap->spare_chunks;
    if (!block) {
        budget->failed = true;
        return NULL;
    }
    unlist_block(heap, block);
    if (block->size >= size + SMALLEST_HEAP_BLOCK) {
        HeapBlock *rest = block_at(block, (ptrdiff_t)size);
        *rest = (HeapBlock){.size = block->size - (uint32_t)size,
                            .size_before = (uint32_t)size,
                            .is_last = block->is_last};
        block->size = (uint32_t)size, block->is_last = false;
        list_block(heap, rest);
    }
    heap->used_bytes += block->size;
    budget->work += 40 + bytes / 16;
    return memset((char *)block + TAG_BYTES, 0, bytes);
}

static HeapBlock *merge_blocks(HeapBlock *first, const HeapBlock *second)
{
    first->size += second->size, first->is_last = second->is_last;
    return first;
}

void gobo__heap_free(Heap *heap, void *memory)
{
    if (!memory)
        return;
    HeapBlock *block = block_at(memory, -TAG_BYTES);
    INVARIANT(!block->is_free);
    heap->used_bytes -= block->size;
    HeapBlock *after = block_at(block, block->size);
    HeapBlock *before = block_at(block, -(ptrdiff_t)block->size_before);
    if (!block->is_last && after->is_free) {
        unlist_block(heap, after);
        merge_blocks(block, after);
    }
    if (before != block && before->is_free) {
        unlist_block(heap, before);
        block = merge_blocks(before, block);
    }
    list_block(heap, block);
}
