#include "frame/shadows/shares.h"

enum { FEW_BLOCKS = 4 };
enum { SAVING_STEPS = 16 }; /* the room for twins grows by this part of the atlas */

static Shadow *in_order(const ShadowCache *cache, size_t place)
{
    return &cache->shadows.items[cache->order.items[place].index];
}

/* A size near a step stays as it was, rather than flicker between two. */
static int wanted_side(const ShadowAtlas *atlas, const Shadow *shadow)
{
    float ideal = shadow->claim.ideal_side, before = (float)shadow->wanted_side;
    if (ideal > 0.425f * before && ideal < 1.2f * before)
        return shadow->wanted_side;
    int side = SMALLEST_BLOCK;
    while (side < largest_block(atlas) && (float)side < ideal)
        side *= 2;
    return side;
}

/* Sizes the room for twins, which grows at once. It shrinks only while the camera moves, so that a
 * still scene draws nothing; and only when under a quarter is needed, since the sharper maps that
 * follow may need four times the twins. */
static void leave_room_for_twins(ShadowCache *cache, const Timeline *timeline)
{
    const ShadowAtlas *atlas = &cache->atlas;
    uint32_t all = (uint32_t)atlas->tiles.count, step = all > SAVING_STEPS ? all / SAVING_STEPS : 1,
             covered = 0;
    cache->lacks_twins = false;
    for (const AtlasTile *tile = atlas->tiles.items; all && tile < atlas->tiles.items + all; tile++)
        if (tile->covered && cache->shadows.items[tile->owner].claimed) {
            covered++;
            cache->lacks_twins |= tile->covered != tile->saved;
        }
    uint32_t needed = (covered + covered / 4 + step - 1) / step * step;
    if (covered > cache->saving_room || (timeline->camera_moved && 4 * needed < cache->saving_room))
        cache->saving_room = needed < all / 2 ? needed : all / 2;
}

/* Shadows fade as their importance nears that of the first one left out. */
static void fade_last(ShadowCache *cache, size_t kept)
{
    float cut = in_order(cache, kept)->claim.importance;
    size_t last_whole = kept - 1 - (kept + 3) / 4; /* at most the last quarter fade */
    float full = min_of(1.25f * cut, in_order(cache, last_whole)->claim.importance);
    for (size_t i = 0; i < cache->order.count; i++) {
        Shadow *shadow = in_order(cache, i);
        if (i >= kept)
            shadow->strength = 0, shadow->fair_side = 0;
        else if (full > cut)
            shadow->strength = min_of((shadow->claim.importance - cut) / (full - cut), 1);
    }
}

/* With few blocks there may be no shadow to keep at full strength, so blocks are traded as the
 * forward path's per-pixel slots are. */
static bool trade_blocks(ShadowCache *cache, const gobo_hooks *hooks, size_t kept)
{
    size_t count = cache->order.count;
    if (!ARRAY_RESERVE(hooks, &cache->contenders, count) ||
        !ARRAY_RESERVE(hooks, &cache->scores, count))
        return false;
    Contender *contenders = cache->contenders.items;
    for (uint32_t i = 0; i < count; i++)
        contenders[i] = (Contender){min_of(in_order(cache, i)->claim.importance, 1e37f),
                                    in_order(cache, i)->rank, i, 0};
    if (kept)
        gobo__share_slots(contenders, count, kept, cache->scores.items);
    for (size_t i = 0; i < count; i++) {
        in_order(cache, i)->strength = contenders[i].share;
        in_order(cache, i)->fair_side *= contenders[i].share > 0;
    }
    return true;
}

/* Halves blocks in rounds, the least important first; when all are smallest, leaves some out. */
bool gobo__share_shadow_atlas(ShadowCache *cache, const gobo_hooks *hooks, const Timeline *timeline)
{
    size_t used = 0;
    cache->order.count = 0;
    for (size_t i = 0; i < cache->shadows.count; i++) {
        Shadow *shadow = &cache->shadows.items[i];
        if (!shadow->claimed)
            continue;
        shadow->fair_side = shadow->wanted_side = wanted_side(&cache->atlas, shadow);
        shadow->strength = 1;
        used += tiles_in(shadow->fair_side);
        cache->order.items[cache->order.count++] =
            (SortItem){~sort_key_of(shadow->claim.importance), i};
    }
    if (!gobo__sort(hooks, &cache->order))
        return false;
    leave_room_for_twins(cache, timeline);
    size_t count = cache->order.count, all = cache->atlas.tiles.count,
           room = all - cache->saving_room;
    while (used > room && used > count)
        for (size_t i = count; i-- > 0 && used > room;) {
            int *side = &in_order(cache, i)->fair_side;
            if (*side > SMALLEST_BLOCK) {
                *side /= 2;
                used -= 3 * (size_t)tiles_in(*side);
            }
        }
    if (count > all && all < FEW_BLOCKS)
        return trade_blocks(cache, hooks, all);
    if (count > all)
        fade_last(cache, all);
    return true;
}
