#include "frame/shadows/placement.h"

#include "base/invariant.h"

/* Work is counted in triangles, and other costs as the triangles that they are worth. */
enum { TEXELS_AS_TRIANGLE = 32, WORK_OF_ANY_MAP = 256, WORK_OF_LOST_TWIN = 1024 };
/* A view takes its share in its first few renders, whatever that costs. */
enum { SETTLING_RENDERS = 4 };
enum { MUCH_SHARPER = 4 };

typedef struct Placer {
    ShadowCache *cache;
    const Timeline *timeline;
    size_t budget; /* the frame's work, in triangles */
} Placer;

typedef struct Site {
    uint32_t first_tile;
    float work; /* the cost of drawing again the claimed shadows that it displaces */
    float loss; /* the worth of the unclaimed ones, which might have come back into view */
} Site;

static float work_of(const Shadow *shadow, int side)
{
    return (float)shadow->triangles + (float)side * (float)side / TEXELS_AS_TRIANGLE +
           WORK_OF_ANY_MAP;
}

/* A cascade that the camera has left is seldom needed again. */
static float loss_of(const Shadow *shadow, const Timeline *timeline)
{
    return (shadow->sun ? 1.0f : WORK_OF_ANY_MAP + (float)shadow->triangles) /
           (float)(1 + timeline->frame - shadow->last_frame);
}

/* Prices a site for a block. The work is INFINITY if it holds one that may not be displaced. */
static Site judge_site(const Placer *placer, const Shadow *mover, uint32_t first, int side,
                       uint32_t *next)
{
    const ShadowCache *cache = placer->cache;
    Site site = {first, 0, 0};
    *next = first + tiles_in(side);
    for (uint32_t at = first; at < *next;) {
        const AtlasTile *tile = &cache->atlas.tiles.items[at];
        const Shadow *owner = tile->use == TILE_FREE ? mover : &cache->shadows.items[tile->owner];
        at = tile->use == TILE_IN_BLOCK ? owner->first_tile + tiles_in(owner->side) : at + 1;
        *next = at > *next ? at : *next;
        if (owner == mover)
            continue;
        if (tile->use == TILE_SAVING)
            *(owner->claimed ? &site.work : &site.loss) +=
                owner->claimed ? WORK_OF_LOST_TWIN : 1e-3f;
        else if (!owner->claimed)
            site.loss += loss_of(owner, placer->timeline);
        else if (owner->side > owner->fair_side || owner->side < side)
            site.work += owner->fair_side ? work_of(owner, owner->fair_side) : 0;
        else
            site.work = INFINITY;
    }
    return site;
}

static Site find_site(const Placer *placer, const Shadow *mover, int side)
{
    Site best = {NO_TILE, INFINITY, INFINITY};
    for (uint32_t first = 0, next;
         first < placer->cache->atlas.tiles.count && best.work + best.loss > 0; first = next) {
        Site site = judge_site(placer, mover, first, side, &next);
        if (site.work < best.work || (site.work == best.work && site.loss < best.loss))
            best = site;
    }
    INVARIANT(best.work < INFINITY);
    return best;
}

static void move_to(ShadowCache *cache, Shadow *shadow, Site site, int side)
{
    gobo__take_away_block(cache, shadow);
    for (uint32_t at = site.first_tile; at < site.first_tile + tiles_in(side); at++) {
        const AtlasTile *tile = &cache->atlas.tiles.items[at];
        if (tile->use == TILE_IN_BLOCK)
            gobo__take_away_block(cache, &cache->shadows.items[tile->owner]);
        else if (tile->use == TILE_SAVING)
            gobo__free_twin(&cache->atlas, tile->twin);
    }
    gobo__take_block(&cache->atlas, site.first_tile, side,
                     (uint32_t)(shadow - cache->shadows.items));
    shadow->first_tile = site.first_tile;
    shadow->side = side;
}

static bool can_afford(const Placer *placer, float work)
{
    return (float)placer->cache->work_done + work <= (float)placer->budget;
}

static void spend(const Placer *placer, float work)
{
    placer->cache->work_done += (size_t)min_of(work, 1e9f);
}

/* Places a shadow that has no block. It must be drawn now, but may start out smaller rather than
 * have many others drawn again. */
static void place_at_once(const Placer *placer, Shadow *shadow)
{
    bool settling = current_view(placer->timeline)->renders <= SETTLING_RENDERS;
    int side = shadow->fair_side, least = greatest_of(side / MUCH_SHARPER, SMALLEST_BLOCK);
    Site site = find_site(placer, shadow, side);
    while (site.work > 0 && !settling && !can_afford(placer, site.work) && side > least)
        site = find_site(placer, shadow, side /= 2);
    spend(placer, site.work);
    move_to(placer->cache, shadow, site, side);
}

/* Places the shadows that have no block, largest first, which breaks the free room up least. */
static void place_homeless(const Placer *placer)
{
    ShadowCache *cache = placer->cache;
    for (;;) {
        int largest = 0;
        for (size_t i = 0; i < cache->asked.count; i++) {
            const Shadow *shadow = &cache->shadows.items[cache->asked.items[i]];
            largest = shadow->side ? largest : greatest_of(largest, shadow->fair_side);
        }
        if (largest == 0)
            return;
        for (size_t i = 0; i < cache->asked.count; i++) {
            Shadow *shadow = &cache->shadows.items[cache->asked.items[i]];
            if (!shadow->side && shadow->fair_side == largest)
                place_at_once(placer, shadow);
        }
    }
}

/* A block that is over its share stays so until its room is needed. */
bool gobo__is_waiting(const ShadowCache *cache, const Shadow *shadow)
{
    return shadow->side && shadow->fair_side &&
           (shadow->side < shadow->fair_side ||
            shadow->side > (cache->lacks_twins ? shadow->fair_side : shadow->wanted_side));
}

/* Lists the shadows that wait to be resized: the blurriest first, then the most important. Those
 * that are to shrink come last. */
static bool list_waiting(ShadowCache *cache, const gobo_hooks *hooks)
{
    cache->order.count = 0;
    for (size_t i = 0; i < cache->asked.count; i++) {
        const Shadow *shadow = &cache->shadows.items[cache->asked.items[i]];
        if (!gobo__is_waiting(cache, shadow))
            continue;
        uint64_t blur = (uint64_t)(shadow->fair_side / shadow->side);
        cache->order.items[cache->order.count++] = (SortItem){
            ~(blur << 32 | sort_key_of(shadow->claim.importance)), cache->asked.items[i]};
    }
    return gobo__sort(hooks, &cache->order);
}

/* Every view may resize one block whatever that costs, so that all blocks reach their shares in
 * time. While a camera moves, shares go back and forth by a step, which is not worth displacing
 * others for. */
static void resize_within_budget(const Placer *placer)
{
    ShadowCache *cache = placer->cache;
    bool owed_one = placer->budget > 0;
    for (size_t i = 0; i < cache->order.count; i++) {
        Shadow *shadow = &cache->shadows.items[cache->order.items[i].index];
        float work = work_of(shadow, shadow->fair_side);
        if (!gobo__is_waiting(cache, shadow) || !(owed_one || can_afford(placer, work)))
            continue;
        Site site = find_site(placer, shadow, shadow->fair_side);
        bool minor =
            shadow->side < shadow->fair_side && MUCH_SHARPER * shadow->side > shadow->fair_side;
        if (site.work > 0 && minor && placer->timeline->camera_moved && placer->budget < SIZE_MAX)
            continue;
        if (!owed_one && !can_afford(placer, work + site.work))
            continue;
        owed_one = false;
        spend(placer, work + site.work);
        move_to(cache, shadow, site, shadow->fair_side);
    }
}

bool gobo__place_shadows(ShadowCache *cache, const Setup *setup, const Timeline *timeline)
{
    const gobo_frame *frame = setup->frame;
    Placer placer = {cache, timeline, frame->shadow_work_budget};
    /* The first uncached frame draws the very maps that the last one kept, to compare them. */
    if (!frame->cache_shadows)
        placer.budget = cache->was_cached ? 0 : SIZE_MAX;
    if (timeline->frame == cache->first_frame)
        placer.budget = SIZE_MAX;
    cache->was_cached = frame->cache_shadows;
    cache->work_done = cache->work_frame == timeline->frame ? cache->work_done : 0;
    cache->work_frame = timeline->frame;

    place_homeless(&placer);
    if (!list_waiting(cache, setup->hooks))
        return false;
    resize_within_budget(&placer);
    place_homeless(&placer);
    return true;
}

bool gobo__find_twin(ShadowCache *cache, const Timeline *timeline, uint32_t tile)
{
    if (gobo__take_twin(&cache->atlas, tile))
        return true;
    Shadow *least = NULL;
    for (Shadow *shadow = cache->shadows.items;
         shadow < cache->shadows.items + cache->shadows.count; shadow++)
        if (shadow->side && !shadow->claimed &&
            (!least || loss_of(shadow, timeline) < loss_of(least, timeline)))
            least = shadow;
    if (least)
        gobo__take_away_block(cache, least);
    return least && gobo__take_twin(&cache->atlas, tile);
}
