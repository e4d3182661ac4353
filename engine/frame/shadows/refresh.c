#include "frame/shadows/refresh.h"

#include "base/hash.h"
#include "base/invariant.h"
#include "frame/shadows/placement.h"

enum { MOST_TILES_ACROSS = LARGEST_BLOCK / SMALLEST_BLOCK };

typedef enum Layer { STILL_LAYER, MOVING_LAYER, BOTH_LAYERS, GLASS_LAYER } Layer;

/* The state of one map while it is refreshed. */
typedef struct Job {
    const Refresher *refresher;
    const MapView *map;
    MapContents *contents;
    uint8_t face_bit;
    Rect damage;                              /* where its still casters must be drawn again */
    Rect moving;                              /* where its moving ones will be */
    uint64_t under_movers[MOST_TILES_ACROSS]; /* a bit for each tile, from the viewport's first */
} Job;

void gobo__discard_maps(Shadow *shadow)
{
    for (int face = 0; face < CUBE_FACES; face++)
        shadow->maps[face] = (MapContents){.moving = shadow->maps[face].moving};
}

static const Caster *seen_caster(const Refresher *refresher, size_t place)
{
    return &refresher->casters->casters.items[refresher->lists->seen.items[place]];
}

/* Finds where still casters have come or gone. If those do not account for the change in the sum of
 * hashes, it gives the whole map. */
static Rect find_damage(const Job *job, uint64_t still)
{
    const Refresher *refresher = job->refresher;
    const CasterSet *casters = refresher->casters;
    uint64_t then = job->contents->layered_at, was_there = 0;
    Rect damage = {0};
    if (!then || still == job->contents->still)
        return then ? damage : job->map->viewport;
    for (size_t i = 0; i < refresher->lists->seen.count; i++) {
        const Caster *caster = seen_caster(refresher, i);
        if (caster->still_since > then)
            damage = rect_union(damage, gobo__caster_rect(job->map, caster));
        else if (caster->still_since)
            was_there += caster->hash;
    }
    for (size_t i = 0; i < casters->departures.count; i++) {
        const Departure *gone = &casters->departures.items[i];
        if (gone->render <= then || gone->caster.still_since > then ||
            !gobo__map_sees(job->map, &gone->caster))
            continue;
        was_there += gone->caster.hash;
        damage = rect_union(damage, gobo__caster_rect(job->map, &gone->caster));
    }
    return was_there == job->contents->still ? damage : job->map->viewport;
}

static void find_movers(Job *job)
{
    const Refresher *refresher = job->refresher;
    Rect all = tiles_under(job->map->viewport, SHADOW_TILE_SHIFT);
    for (size_t i = 0; i < refresher->lists->seen.count; i++) {
        if (seen_caster(refresher, i)->still_since)
            continue;
        Rect rect = gobo__caster_rect(job->map, seen_caster(refresher, i));
        Rect tiles = tiles_under(rect, SHADOW_TILE_SHIFT);
        job->moving = rect_union(job->moving, rect);
        for (int row = tiles.low[1]; row < tiles.high[1]; row++)
            job->under_movers[row - all.low[1]] |= UINT64_MAX >> (64 - rect_side(tiles, 0))
                                                                     << (tiles.low[0] - all.low[0]);
    }
}

static Rect part_in_tile(Rect rect, int column, int row)
{
    int x = column * SMALLEST_BLOCK, y = row * SMALLEST_BLOCK;
    return rect_overlap(rect, (Rect){{x, y}, {x + SMALLEST_BLOCK, y + SMALLEST_BLOCK}});
}

/* Lists a copy between a part of a tile and the same part of its twin, to the twin if `saves`. */
static bool add_copy(const Refresher *refresher, Rect part, uint32_t twin, bool saves)
{
    Rect kept = gobo__block_rect(twin, SMALLEST_BLOCK);
    TexelCopy copy = {0};
    for (int axis = 0; axis < 2; axis++) {
        (saves ? copy.from : copy.to)[axis] = (uint16_t)part.low[axis];
        (saves ? copy.to : copy.from)[axis] =
            (uint16_t)(kept.low[axis] + part.low[axis] % SMALLEST_BLOCK);
        copy.size[axis] = (uint16_t)rect_side(part, axis);
    }
    TexelCopies *copies = saves ? &refresher->work->saves : &refresher->work->restores;
    return ARRAY_PUSH(refresher->setup->hooks, copies, copy);
}

static bool holds_rect(Rect outer, Rect inner)
{
    return same_rect(rect_overlap(outer, inner), inner);
}

/* Restores the tiles that moving casters were drawn over. Where nothing was saved, the still
 * casters must be drawn again. */
static bool wipe_movers(Job *job)
{
    const AtlasTile *all = job->refresher->cache->atlas.tiles.items;
    Rect tiles = tiles_under(job->contents->moving, SHADOW_TILE_SHIFT);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        for (int column = tiles.low[0]; column < tiles.high[0]; column++) {
            const AtlasTile *tile = &all[gobo__tile_at(column, row)];
            Rect part = part_in_tile(job->contents->moving, column, row);
            if (!(tile->covered & job->face_bit) || holds_rect(job->damage, part))
                continue;
            if (!(tile->saved & job->face_bit))
                job->damage = rect_union(job->damage, part);
            else if (!add_copy(job->refresher, part, tile->twin, false))
                return false;
        }
    return true;
}

static bool keep_tile(const Job *job, uint32_t place, Rect part)
{
    ShadowCache *cache = job->refresher->cache;
    AtlasTile *tile = &cache->atlas.tiles.items[place];
    tile->covered |= job->face_bit;
    if (tile->saved & job->face_bit && is_empty_rect(rect_overlap(part, job->damage)))
        return true;
    if (!tile->saved && !gobo__find_twin(cache, job->refresher->timeline, place))
        return true;
    tile->saved |= job->face_bit;
    return add_copy(job->refresher, part, tile->twin, true);
}

static void let_tile_go(const Job *job, uint32_t place)
{
    ShadowAtlas *atlas = &job->refresher->cache->atlas;
    AtlasTile *tile = &atlas->tiles.items[place];
    if (tile->saved == job->face_bit)
        gobo__free_twin(atlas, place);
    tile->saved &= (uint8_t)~job->face_bit;
    tile->covered &= (uint8_t)~job->face_bit;
}

static bool save_under_movers(const Job *job)
{
    Rect all = tiles_under(job->map->viewport, SHADOW_TILE_SHIFT);
    Rect tiles = tiles_under(rect_union(job->contents->moving, job->moving), SHADOW_TILE_SHIFT);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        for (int column = tiles.low[0]; column < tiles.high[0]; column++) {
            uint32_t place = gobo__tile_at(column, row);
            if (!(job->under_movers[row - all.low[1]] >> (column - all.low[0]) & 1))
                let_tile_go(job, place);
            else if (!keep_tile(job, place, part_in_tile(job->map->viewport, column, row)))
                return false;
        }
    return true;
}

static bool add_draw(const Job *job, Layer layer)
{
    const Refresher *refresher = job->refresher;
    const gobo_hooks *hooks = refresher->setup->hooks;
    const MapView *map = job->map;
    ShadowWork *work = refresher->work;
    SortList *to_batch = &refresher->lists->to_batch;
    const IndexList *list =
        layer == GLASS_LAYER ? &refresher->lists->glass : &refresher->lists->seen;
    Rect part = layer == GLASS_LAYER    ? map->viewport
                : layer == MOVING_LAYER ? job->moving
                                        : job->damage;
    MapDraw draw = {map->viewport, part, .origin = map->origin, .axes = map->axes,
                    .customs = {work->customs.count, 0}};
    if (is_empty_rect(draw.scissor))
        return true;
    memcpy(draw.matrix, map->matrix, sizeof draw.matrix);
    PieceCulling culling = {gobo__frustum_of_part(map, draw.scissor), map->origin,
                            .least_saving = 12, .longest_list = UINT32_MAX};
    to_batch->count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const Caster *caster = &refresher->casters->casters.items[list->items[i]];
        if ((layer < BOTH_LAYERS && !caster->still_since != (layer == MOVING_LAYER)) ||
            !frustum_touches_box(&culling.frustum, box_relative_to(caster->bounds, map->origin)))
            continue;
        if (!caster->custom) {
            to_batch->items[to_batch->count++].index = caster->index;
            continue;
        }
        /* A custom caster is scissored, so that it leaves no trail if it strays from its bounds. */
        CustomCaster custom = {caster->index,
                               rect_overlap(draw.scissor, gobo__caster_rect(map, caster))};
        if (!is_empty_rect(custom.scissor) && !ARRAY_PUSH(hooks, &work->customs, custom))
            return false;
    }
    draw.customs.count = work->customs.count - draw.customs.first;
    if (!gobo__batch_casters(refresher->draws, hooks, refresher->world, to_batch, &culling,
                             &draw.batches))
        return false;
    for (size_t i = 0; i < draw.batches.count; i++) {
        size_t triangles = batch_triangles(refresher->draws->batches.items[draw.batches.first + i]);
        work->triangles += triangles;
        work->moving_triangles += layer == MOVING_LAYER ? triangles : 0;
    }
    MapDraws *draws = layer == GLASS_LAYER    ? &work->tints
                      : layer == MOVING_LAYER ? &work->moving
                                              : &work->still;
    return ARRAY_PUSH(hooks, draws, draw);
}

/* Moves the glass casters from `seen` to `glass`, and gives the sum of their hashes. */
static uint64_t set_glass_apart(const Refresher *refresher)
{
    CasterLists *lists = refresher->lists;
    size_t opaque = 0;
    uint64_t hash = 0;
    lists->glass.count = 0;
    for (size_t i = 0; i < lists->seen.count; i++) {
        const Caster *caster = seen_caster(refresher, i);
        hash += caster->glass ? caster->hash : 0;
        *(caster->glass ? &lists->glass.items[lists->glass.count++]
                        : &lists->seen.items[opaque++]) = lists->seen.items[i];
    }
    lists->seen.count = opaque;
    return hash;
}

bool gobo__refresh_map(const Refresher *refresher, Shadow *shadow, int face, const MapView *map)
{
    MapContents *contents = &shadow->maps[face];
    uint64_t all = 0, still = 0, glass = set_glass_apart(refresher);
    for (size_t i = 0; i < refresher->lists->seen.count; i++) {
        all += seen_caster(refresher, i)->hash;
        still += seen_caster(refresher, i)->still_since ? seen_caster(refresher, i)->hash : 0;
    }
    /* A caster that has come to rest joins the still layer only once the map must change anyway. */
    if (contents->drawn && contents->all == all && contents->glass == glass)
        return true;

    INVARIANT(holds_rect(gobo__block_rect(shadow->first_tile, shadow->side), map->viewport));
    bool layered = all == still || (refresher->setup->frame->cache_shadows && !shadow->fleeting);
    Job job = {refresher, map, contents, (uint8_t)(1 << face), .damage = map->viewport};
    if (layered) {
        job.damage = find_damage(&job, still);
        find_movers(&job);
    }
    /* Still casters hide glass, and moving ones are drawn after it. */
    uint64_t tints = map->tinted ? hash_word(glass, !glass ? 0 : layered ? still : all) | 1 : 0;
    if (!wipe_movers(&job) || !add_draw(&job, layered ? STILL_LAYER : BOTH_LAYERS) ||
        (tints != contents->tints && !add_draw(&job, GLASS_LAYER)) || !save_under_movers(&job) ||
        !add_draw(&job, MOVING_LAYER))
        return false;
    refresher->work->maps++;
    refresher->work->moving_maps += is_empty_rect(job.damage);
    *contents = (MapContents){true,       all,   still, layered ? refresher->timeline->render : 0,
                              job.moving, glass, tints};
    return true;
}
