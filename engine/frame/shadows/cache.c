#include "frame/shadows/cache.h"

#include "base/invariant.h"

static void list_shadows(ShadowCache *cache, const Timeline *timeline)
{
    gobo__clear_keys(&cache->places);
    cache->free_places.count = 0;
    for (uint32_t i = (uint32_t)cache->shadows.count; i-- > 0;) {
        Shadow *shadow = &cache->shadows.items[i];
        const CasterSet *set = &cache->casters.sets[shadow->caster_set];
        if (set->replaced && set->last_render == timeline->render)
            shadow->claim.render = 0; /* the claim was for a level that is gone */
        shadow->claimed =
            shadow->key && still_stands(timeline, shadow->claim.view, shadow->claim.render);
        if (shadow->key)
            gobo__add_key(&cache->places, shadow->key, i);
        else
            cache->free_places.items[cache->free_places.count++] = i;
    }
}

bool gobo__open_shadow_cache(ShadowCache *cache, const gobo_hooks *hooks, const Timeline *timeline,
                             size_t requests)
{
    if (!cache->valid) {
        cache->shadows.count = cache->saving_room = 0;
        cache->first_frame = timeline->frame;
        cache->valid = gobo__empty_shadow_atlas(&cache->atlas, hooks);
    }
    /* Room for a full atlas from the start, so that walking on allocates nothing. */
    size_t most = cache->shadows.count > cache->atlas.tiles.count ? cache->shadows.count
                                                                  : cache->atlas.tiles.count;
    most += requests;
    cache->asked.count = 0;
    if (!cache->valid || !ARRAY_RESERVE(hooks, &cache->shadows, most) ||
        !ARRAY_RESERVE(hooks, &cache->free_places, most) ||
        !gobo__reserve_keys(hooks, &cache->places, most) ||
        !ARRAY_RESERVE(hooks, &cache->asked, requests) ||
        !ARRAY_RESERVE(hooks, &cache->order, 2 * most))
        return false;
    list_shadows(cache, timeline);
    return true;
}

uint32_t gobo__ask_for_shadow(ShadowCache *cache, const Timeline *timeline, uint64_t key,
                              float ideal_side, float importance)
{
    key |= 1;
    uint32_t place = find_key(&cache->places, key);
    if (place == NO_INDEX) {
        IndexList *vacant = &cache->free_places;
        place = vacant->count ? vacant->items[--vacant->count] : (uint32_t)cache->shadows.count++;
        gobo__add_key(&cache->places, key, place);
        INVARIANT(cache->shadows.count <= cache->shadows.capacity);
        cache->shadows.items[place] =
            (Shadow){key, cache->casters.current, .first_frame = timeline->frame};
    }
    Shadow *shadow = &cache->shadows.items[place];
    const Claim *held = &shadow->claim;
    if (!shadow->claimed || ideal_side > held->ideal_side ||
        (ideal_side == held->ideal_side && importance > held->importance))
        shadow->claim = (Claim){timeline->current, timeline->render, ideal_side, importance};
    if (shadow->asked_at != timeline->render)
        cache->asked.items[cache->asked.count++] = place;
    shadow->claimed = true;
    shadow->asked_at = timeline->render;
    shadow->last_frame = timeline->frame;
    shadow->fleeting &= shadow->first_frame == timeline->frame;
    return place;
}

void gobo__take_away_block(ShadowCache *cache, Shadow *shadow)
{
    gobo__free_block(&cache->atlas, shadow->first_tile, shadow->side);
    shadow->side = 0;
    memset(shadow->maps, 0, sizeof shadow->maps);
}

/* An unclaimed fleeting shadow goes at once. A moving light's would otherwise push out those of
 * still lights that are only out of view. */
void gobo__close_requests(ShadowCache *cache)
{
    for (size_t i = 0; i < cache->shadows.count; i++) {
        Shadow *shadow = &cache->shadows.items[i];
        if (!shadow->key || shadow->claimed || (shadow->side && !shadow->fleeting))
            continue;
        gobo__take_away_block(cache, shadow);
        shadow->key = 0;
    }
}

void gobo__forget_shadows(ShadowCache *cache)
{
    cache->valid = false;
}

void gobo__free_shadow_cache(const gobo_hooks *hooks, ShadowCache *cache)
{
    gobo__free_casters(hooks, &cache->casters);
    ARRAY_FREE(hooks, &cache->atlas.tiles);
    ARRAY_FREE(hooks, &cache->shadows);
    ARRAY_FREE(hooks, &cache->free_places);
    gobo__free_hash_table(hooks, &cache->places);
    ARRAY_FREE(hooks, &cache->light_keys);
    ARRAY_FREE(hooks, &cache->asked);
    ARRAY_FREE(hooks, &cache->order);
    ARRAY_FREE(hooks, &cache->contenders);
    ARRAY_FREE(hooks, &cache->scores);
}
