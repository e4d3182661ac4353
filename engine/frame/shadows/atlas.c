#include "frame/shadows/atlas.h"

#include "base/hash.h"
#include "base/vector.h"

enum { TEXEL_BYTES = 4, LARGEST_ATLAS = 16384, LARGEST_BLOCK = 4096 };
enum { RECENT_FRAMES = 8 }; /* a block used this lately may belong to another view */

enum { FEW_BLOCKS = 4 };

#define NO_BLOCK SIZE_MAX

void gobo__size_shadow_atlas(ShadowAtlas *atlas, size_t budget, int max_side)
{
    int sides[2] = {SMALLEST_BLOCK, SMALLEST_BLOCK};
    for (int axis = 0; (size_t)sides[0] * sides[1] * TEXEL_BYTES <= budget &&
                       sides[0] <= max_side && sides[0] <= LARGEST_ATLAS;
         axis = !axis) {
        atlas->width = sides[0];
        atlas->height = sides[1];
        sides[axis] *= 2;
    }
}

static size_t units_of(int side)
{
    return (size_t)(side / SMALLEST_BLOCK) * (size_t)(side / SMALLEST_BLOCK);
}

static size_t find_block(const ShadowAtlas *atlas, uint64_t light_key, int side)
{
    uint64_t key = hash_word(light_key, side);
    size_t low = 0;
    size_t high = atlas->by_key.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (atlas->by_key.items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    bool found = low < atlas->by_key.count && atlas->by_key.items[low].key == key;
    return found ? atlas->by_key.items[low].index : NO_BLOCK;
}

static uint64_t last_used(const ShadowAtlas *atlas, uint64_t light_key, int side)
{
    size_t block = find_block(atlas, light_key, side);
    return block == NO_BLOCK ? 0 : atlas->blocks.items[block].last_used;
}

/* A size near a step keeps the block that it has, rather than flicker between two. */
static int wanted_side(const ShadowAtlas *atlas, const ShadowRequest *request)
{
    int largest = atlas->height / 2 < LARGEST_BLOCK ? atlas->height / 2 : LARGEST_BLOCK;
    int side = SMALLEST_BLOCK;
    while (side < largest && (float)side < request->ideal_side)
        side *= 2;
    float fullness = request->ideal_side / (float)side;
    int other = fullness > 0.85f ? side * 2 : fullness < 0.6f ? side / 2 : side;
    return last_used(atlas, request->key, other) > last_used(atlas, request->key, side) ? other
                                                                                        : side;
}

/* Requests fade as their importance nears that of the first one left out. */
static void fade_last(const SortList *order, ShadowRequest *requests, size_t kept)
{
    float cut = requests[order->items[kept].index].importance;
    size_t last_whole = kept - 1 - (kept + 3) / 4; /* at most the last quarter fade */
    float full = min_of(1.25f * cut, requests[order->items[last_whole].index].importance);
    for (size_t i = 0; i < order->count; i++) {
        ShadowRequest *request = &requests[order->items[i].index];
        if (i >= kept)
            request->side = 0;
        if (i >= kept || full > cut)
            request->strength =
                i < kept ? min_of((request->importance - cut) / (full - cut), 1) : 0;
    }
}

/* With few blocks there may be none to keep whole, so they are traded as per-pixel slots are. */
static bool trade_blocks(ShadowAtlas *atlas, const gobo_hooks *hooks, ShadowRequest *requests,
                         size_t count, size_t kept)
{
    if (!ARRAY_RESERVE(hooks, &atlas->contenders, count) ||
        !ARRAY_RESERVE(hooks, &atlas->scores, count))
        return false;
    Contender *contenders = atlas->contenders.items;
    for (uint32_t i = 0; i < count; i++)
        contenders[i] = (Contender){min_of(requests[i].importance, 1e37f), i, i, 0};
    gobo__share_slots(contenders, count, kept, atlas->scores.items);
    for (size_t i = 0; i < count; i++) {
        requests[i].strength = contenders[i].share;
        requests[i].side = contenders[i].share > 0 ? requests[i].side : 0;
    }
    return true;
}

/* Halves blocks in rounds, the least important first; when all are smallest, leaves some out. */
static bool fit_budget(ShadowAtlas *atlas, const gobo_hooks *hooks, ShadowRequest *requests,
                       size_t count)
{
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        requests[i].wanted_side = requests[i].side = wanted_side(atlas, &requests[i]);
        requests[i].strength = 1;
        used += units_of(requests[i].side);
        atlas->order.items[i] = (SortItem){~sort_key_of(requests[i].importance), i};
    }
    if (!gobo__sort(hooks, &atlas->order))
        return false;
    size_t room = atlas->taken.count;
    while (used > room && used > count)
        for (size_t i = count; i-- > 0 && used > room;) {
            int *side = &requests[atlas->order.items[i].index].side;
            if (*side > SMALLEST_BLOCK) {
                *side /= 2;
                used -= 3 * units_of(*side);
            }
        }
    if (count > room && room < FEW_BLOCKS)
        return trade_blocks(atlas, hooks, requests, count, room);
    if (count > room)
        fade_last(&atlas->order, requests, room);
    return true;
}

/* Frees the blocks last used before `frame`, and indexes the rest. */
static bool evict(ShadowAtlas *atlas, const gobo_hooks *hooks, uint64_t frame)
{
    if (!ARRAY_RESERVE(hooks, &atlas->by_key, 2 * atlas->blocks.capacity))
        return false;
    memset(atlas->taken.items, 0, atlas->taken.count);
    size_t kept = 0;
    for (size_t i = 0; i < atlas->blocks.count; i++) {
        ShadowBlock block = atlas->blocks.items[i];
        if (block.last_used < frame)
            continue;
        memset(atlas->taken.items + block.start, 1, units_of(block.side));
        atlas->by_key.items[kept] = (SortItem){block.key, kept};
        atlas->blocks.items[kept++] = block;
    }
    atlas->blocks.count = atlas->by_key.count = kept;
    return gobo__sort(hooks, &atlas->by_key);
}

/* Every second bit. */
static int z_order_axis(size_t place)
{
    int value = 0;
    for (int bit = 0; place >> 2 * bit; bit++)
        value |= (int)(place >> 2 * bit & 1) << bit;
    return value;
}

/* On the Z-order curve a square block is one aligned run. `start` resumes the last search. */
static bool claim_block(ShadowAtlas *atlas, ShadowRequest *request, uint64_t frame, size_t *start)
{
    size_t units = units_of(request->side);
    while (*start < atlas->taken.count && memchr(atlas->taken.items + *start, 1, units))
        *start += units;
    if (*start == atlas->taken.count)
        return false;
    memset(atlas->taken.items + *start, 1, units);
    request->block = atlas->blocks.count++;
    atlas->blocks.items[request->block] = (ShadowBlock){
        .key = hash_word(request->key, request->side),
        .last_used = frame,
        .x = z_order_axis(*start) * SMALLEST_BLOCK,
        .y = z_order_axis(*start >> 1) * SMALLEST_BLOCK,
        .side = request->side,
        .start = (uint32_t)*start,
    };
    return true;
}

/* Largest first, which always fits an empty atlas. False when the free space is too broken up. */
static bool place_all(ShadowAtlas *atlas, ShadowRequest *requests, size_t count, uint64_t frame)
{
    for (size_t i = 0; i < count; i++) {
        requests[i].block = find_block(atlas, requests[i].key, requests[i].side);
        if (requests[i].block != NO_BLOCK)
            atlas->blocks.items[requests[i].block].last_used = frame;
    }
    for (int side = LARGEST_BLOCK; side >= SMALLEST_BLOCK; side /= 2) {
        size_t start = 0;
        for (size_t i = 0; i < count; i++)
            if (requests[i].side == side && requests[i].block == NO_BLOCK &&
                !claim_block(atlas, &requests[i], frame, &start))
                return false;
    }
    return true;
}

bool gobo__share_shadow_atlas(ShadowAtlas *atlas, const gobo_hooks *hooks, ShadowRequest *requests,
                              size_t count, uint64_t frame)
{
    size_t units = (size_t)(atlas->width / SMALLEST_BLOCK) * (atlas->height / SMALLEST_BLOCK);
    if (units == 0) {
        for (size_t i = 0; i < count; i++) {
            requests[i].side = 0;
            requests[i].strength = 0;
        }
        return true;
    }
    if (!ARRAY_RESIZE(hooks, &atlas->taken, units) ||
        !ARRAY_RESERVE(hooks, &atlas->blocks, units) ||
        !ARRAY_RESIZE(hooks, &atlas->order, count) || !evict(atlas, hooks, 0) ||
        !fit_budget(atlas, hooks, requests, count))
        return false;
    /* Give up ever more of the cache: old blocks, then unused ones, then all. */
    const uint64_t keep_from[] = {frame > RECENT_FRAMES ? frame - RECENT_FRAMES : 0, frame,
                                  frame + 1};
    for (size_t i = 0; !place_all(atlas, requests, count, frame) && i < COUNT_OF(keep_from); i++)
        if (!evict(atlas, hooks, keep_from[i]))
            return false;
    return true;
}

void gobo__free_shadow_atlas(const gobo_hooks *hooks, ShadowAtlas *atlas)
{
    ARRAY_FREE(hooks, &atlas->blocks);
    ARRAY_FREE(hooks, &atlas->taken);
    ARRAY_FREE(hooks, &atlas->by_key);
    ARRAY_FREE(hooks, &atlas->order);
    ARRAY_FREE(hooks, &atlas->contenders);
    ARRAY_FREE(hooks, &atlas->scores);
}
