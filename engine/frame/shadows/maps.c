#include "frame/shadows/maps.h"

#include "base/hash.h"

static void set_block(Vec4 values, const Shadow *shadow)
{
    Rect block = gobo__block_rect(shadow->first_tile, shadow->side);
    values[0] = (float)block.low[0];
    values[1] = (float)block.low[1];
    values[2] = (float)shadow->side;
    values[3] = shadow->strength;
}

static bool refresh_faces(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                          const Survey *survey)
{
    IndexList *seen = &refresher->lists->seen;
    LampView lamp = gobo__lamp_view(light, refresher->casters);
    lamp.map.near_plane = shadow->near_plane;
    for (int face = 0; face < lamp.faces; face++) {
        if (!(survey->stale >> face & 1))
            continue;
        seen->count = 0;
        for (size_t i = 0; i < survey->found.count; i++) {
            seen->items[seen->count] = survey->found.casters[i];
            seen->count += survey->found.faces[i] >> face & 1;
        }
        gobo__aim_face(&lamp, shadow, face);
        if (!gobo__refresh_map(refresher, shadow, face, &lamp.map))
            return false;
    }
    return true;
}

bool gobo__map_lamp(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                    const Survey *survey, Vec4 block, Vec4 lens)
{
    if (shadow->near_plane != survey->near_plane)
        gobo__discard_maps(shadow);
    shadow->near_plane = survey->near_plane;
    shadow->checked_nearby = survey->nearby;
    shadow->checked_world = world_hash(&refresher->casters->hashes, light);
    set_block(block, shadow);
    lens[0] = 1 / survey->spread[0];
    lens[1] = 1 / survey->spread[1];
    lens[2] = shadow->near_plane;
    lens[3] = light->shadow_bias * survey->texel;
    return !survey->stale || refresh_faces(refresher, shadow, light, survey);
}

/* Lists a cascade's casters, and their span of depth along the light. */
static void find_casters_over(const Refresher *refresher, const MapView *map, double depths[2])
{
    const CasterList *casters = &refresher->casters->casters;
    IndexList *seen = &refresher->lists->seen;
    seen->count = 0;
    depths[0] = depths[1] = 0;
    for (uint32_t i = 0; i < casters->count; i++) {
        if (!gobo__map_sees(map, &casters->items[i]))
            continue;
        LightBox box = box_in_light(&map->axes, casters->items[i].bounds);
        if (box.half_size[2] > UNBOUNDED) {
            box.centre[2] = map->square->centre[2];
            box.half_size[2] =
                cascade_reach(map->square) + 2.0 * refresher->setup->frame->shadow_distance;
        }
        depths[0] = fmin(seen->count ? depths[0] : INFINITY, box.centre[2] - box.half_size[2]);
        depths[1] = fmax(seen->count ? depths[1] : -INFINITY, box.centre[2] + box.half_size[2]);
        seen->items[seen->count++] = i;
    }
}

/* A cascade's depths stay while they hold its casters. Once a caster has left them, the new depths
 * leave more room to move in. */
static void fit_depths(const Refresher *refresher, Shadow *shadow, const double needed[2])
{
    double *held = shadow->depths, margin = 0.1 * cascade_reach(&shadow->square);
    double length = needed[1] - needed[0];
    bool holds = held[0] <= needed[0] - margin / 4 && held[1] >= needed[1] + margin / 4;
    if (holds && held[1] - held[0] <= DEPTH_SLACK * (length + 2 * margin))
        return;
    margin += !holds && held[0] < held[1] ? length / 4 : 0;
    held[0] = needed[0] - margin;
    held[1] = needed[1] + margin;
    shadow->origin = refresher->setup->view.origin;
    gobo__discard_maps(shadow);
}

static double cascade_texel(const Shadow *shadow)
{
    return 2 * shadow->square.half_size[0] / ((double)shadow->side - 2 * SHADOW_BORDER);
}

/* How a cascade maps positions that are relative to `origin`. */
static Cascade cascade_lens(const Shadow *shadow, const LightAxes *axes, vec3s origin)
{
    LightBox from = box_in_light(axes, (Box){origin, origin});
    double radius = shadow->square.half_size[0], texel = cascade_texel(shadow);
    double length = shadow->depths[1] - shadow->depths[0];
    Cascade lens = {
        .scale = (float)(1 / radius),
        .depth_scale = (float)(1 / length),
        .depth_offset = (float)((from.centre[2] - shadow->depths[0]) / length),
    };
    LightBox anchor = box_in_light(axes, (Box){shadow->anchor, shadow->anchor});
    for (int i = 0; i < 2; i++) {
        double texels = round((shadow->square.centre[i] - anchor.centre[i]) / texel);
        lens.offset[i] = (float)((from.centre[i] - anchor.centre[i] - texels * texel) / radius);
    }
    return lens;
}

static bool refresh_cascade(const Refresher *refresher, Shadow *shadow, const gobo_light *light)
{
    MapView map = {gobo__block_rect(shadow->first_tile, shadow->side),
                   .layers = light->shadow_layers, .tinted = is_tinted(light, refresher->casters),
                   .square = &shadow->square, .axes = shadow->axes};
    double needed[2];
    find_casters_over(refresher, &map, needed);
    fit_depths(refresher, shadow, needed);

    map.origin = shadow->origin;
    Cascade lens = cascade_lens(shadow, &map.axes, map.origin);
    float inner = inner_part(shadow->side);
    for (int i = 0; i < 2; i++)
        set_row(map.matrix, i, i ? map.axes.up : map.axes.right, lens.scale * inner,
                lens.offset[i] * inner);
    set_row(map.matrix, 2, map.axes.forward, 2 * lens.depth_scale, 2 * lens.depth_offset - 1);
    map.matrix[15] = 1;
    return gobo__refresh_map(refresher, shadow, 0, &map);
}

bool gobo__map_cascade(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                       Cascade *cascade)
{
    float distance = refresher->setup->frame->shadow_distance;
    uint64_t world =
        hash_bytes(world_hash(&refresher->casters->hashes, light), &distance, sizeof distance);
    bool unchanged = shadow->maps[0].drawn && shadow->checked_world == world;
    shadow->checked_world = world;
    if (!unchanged && !refresh_cascade(refresher, shadow, light))
        return false;
    LightAxes axes = gobo__light_axes(light);
    *cascade = cascade_lens(shadow, &shadow->axes, refresher->setup->view.origin);
    cascade->turn = gobo__turn_between(&axes, &shadow->axes);
    cascade->bias = (float)(cascade_texel(shadow) * light->shadow_bias);
    /* The penumbra of a caster a quarter of shadow_distance away, up to a limit. */
    cascade->widest_penumbra =
        distance * min_of(0.25f * tanf(light->angular_radius), WIDEST_SUN_PENUMBRA);
    set_block(cascade->block, shadow);
    return true;
}
