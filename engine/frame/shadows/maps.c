#include "frame/shadows/maps.h"

#include "base/hash.h"
#include "frame/lights/kinds.h"

/* A map's depths need not change until they could be this many times finer. */
enum { DEPTH_SLACK = 4 };

/* The part of a viewport's side that lies inside the border. */
static float inner_part(int side)
{
    return ((float)side - 2 * SHADOW_BORDER) / (float)side;
}

static void set_row(float matrix[16], int row, vec3s axis, float scale, float offset)
{
    for (int k = 0; k < 3; k++)
        matrix[4 * k + row] = axis.raw[k] * scale;
    matrix[12 + row] = offset;
}

static void set_block(Vec4 values, const Shadow *shadow)
{
    Rect block = gobo__block_rect(shadow->first_tile, shadow->side);
    values[0] = (float)block.low[0];
    values[1] = (float)block.low[1];
    values[2] = (float)shadow->side;
    values[3] = shadow->strength;
}

/* A hash of all that may cast its shadow. */
static uint64_t world_of(const Refresher *refresher, const gobo_light *light)
{
    return light->tinted_shadow ? refresher->casters->hash : refresher->casters->opaque_hash;
}

/* Gives the sum of their hashes. */
static uint64_t find_nearby(const Refresher *refresher, const MapView *map)
{
    const CasterSet *casters = refresher->casters;
    IndexList *nearby = &refresher->lists->nearby;
    size_t found = gobo__query_box_leaves(&casters->tree, map->reach_bounds, nearby->items);
    uint64_t hash = 0;
    nearby->count = 0;
    for (size_t i = 0; i < found; i++) {
        uint32_t index = casters->tree.entries.items[nearby->items[i]].index;
        if (!gobo__is_near_lamp(map, &casters->casters.items[index]))
            continue;
        nearby->items[nearby->count++] = index;
        hash += casters->casters.items[index].hash;
    }
    return hash;
}

/* Depth's steps grow with distance / near, so the plane keeps up with the casters. It moves only in
 * octaves, and maps stay cached. `cosine` is of the widest angle in a map. */
static float near_plane_of(const Refresher *refresher, const gobo_light *light, float cosine)
{
    const float most_ratio = 4096; /* of the farthest caster to the plane */
    vec3s position = vec3_of(light->position);
    float nearest = light->range, farthest = 0;
    for (size_t i = 0; i < refresher->lists->nearby.count; i++) {
        Box box = refresher->casters->bounds.items[refresher->lists->nearby.items[i]];
        vec3s corner = glms_vec3_add(glms_vec3_abs(glms_vec3_sub(box_centre(box), position)),
                                     box_half_size(box));
        nearest = min_of(nearest, glms_vec3_distance(position, box_nearest_point(box, position)));
        if (glms_vec3_max(box_half_size(box)) < UNBOUNDED)
            farthest = max_of(farthest, glms_vec3_norm(corner));
    }
    /* It passes the nearest caster's box only where precision would otherwise be lost. */
    float reach = min_of(farthest, light->range);
    float wanted = max_of(min_of(nearest * cosine, reach / 128), reach / most_ratio);
    return max_of(min_of(0.05f, 0.01f * light->range), exp2f(floorf(log2f(max_of(wanted, 1e-9f)))));
}

/* The axes of cube_point() in cube.glsl. */
static LightAxes face_axes(LightAxes light, int face)
{
    float sign = face % 2 ? -1.0f : 1.0f;
    vec3s down = glms_vec3_negate(light.up);
    if (face < 2)
        return (LightAxes){glms_vec3_scale(light.forward, -sign), down,
                           glms_vec3_scale(light.right, sign)};
    if (face < 4)
        return (LightAxes){light.right, glms_vec3_scale(light.forward, sign),
                           glms_vec3_scale(light.up, sign)};
    return (LightAxes){glms_vec3_scale(light.right, sign), down,
                       glms_vec3_scale(light.forward, sign)};
}

/* Depth is 1 - near / z: no far plane, since casters out of range are left out anyway. `spread` is
 * the tangent of half its angle, each way. */
static bool refresh_face(const Refresher *refresher, Shadow *shadow, int face, MapView *map,
                         const float spread[2])
{
    for (int i = 0; i < 2; i++)
        set_row(map->matrix, i, i ? map->axes.up : map->axes.right,
                1 / spread[i] * inner_part(rect_side(map->viewport, i)), 0);
    set_row(map->matrix, 2, map->axes.forward, 1, -2 * map->near_plane);
    set_row(map->matrix, 3, map->axes.forward, 1, 0);
    map->frustum = gobo__frustum_of(map->matrix);
    CasterLists *lists = refresher->lists;
    lists->seen.count = 0;
    for (size_t i = 0; i < lists->nearby.count; i++)
        if (gobo__map_sees(map, &refresher->casters->casters.items[lists->nearby.items[i]]))
            lists->seen.items[lists->seen.count++] = lists->nearby.items[i];
    return gobo__refresh_map(refresher, shadow, face, map);
}

static bool refresh_lamp(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                         const float spread[2], float least_near)
{
    MapView map = {.origin = vec3_of(light->position),
                   .layers = light->shadow_layers,
                   .tinted = is_tinted(light, refresher->casters),
                   .reach = gobo__light_reach(light)};
    map.reach_bounds = gobo__reach_bounds(&map.reach);
    uint64_t nearby = find_nearby(refresher, &map);
    if (shadow->maps[0].drawn && nearby == shadow->checked_nearby)
        return true;
    shadow->checked_nearby = nearby;
    float wanted = near_plane_of(refresher, light,
                                 1 / sqrtf(1 + spread[0] * spread[0] + spread[1] * spread[1]));
    wanted = max_of(wanted, least_near);
    if (shadow->near_plane > wanted || shadow->near_plane * DEPTH_SLACK < wanted) {
        shadow->near_plane = wanted;
        gobo__discard_maps(shadow);
    }
    map.near_plane = shadow->near_plane;

    bool cube = gobo__shadow_trait(light) == TRAIT_SHADOW_CUBE;
    Rect block = gobo__block_rect(shadow->first_tile, shadow->side);
    int width = cube ? shadow->side / 3 : shadow->side,
        height = cube ? shadow->side / 2 : shadow->side;
    LightAxes axes = gobo__light_axes(light);
    for (int face = 0; face < (cube ? CUBE_FACES : 1); face++) {
        int x = block.low[0] + face / 2 * width, y = block.low[1] + face % 2 * height;
        map.viewport = (Rect){{x, y}, {x + width, y + height}};
        map.axes = cube ? face_axes(axes, face) : axes;
        if (!refresh_face(refresher, shadow, face, &map, spread))
            return false;
    }
    return true;
}

bool gobo__map_lamp(const Refresher *refresher, Shadow *shadow, const gobo_light *light, Vec4 block,
                    Vec4 lens)
{
    bool cube = gobo__shadow_trait(light) == TRAIT_SHADOW_CUBE;
    gobo_light spot = gobo__enclosing_spot(light);
    float tall = cube ? 1 : max_of(tanf(spot.outer_angle), 1e-4f);
    float wide = !cube && spot.aspect > 0 ? max_of(tall * spot.aspect, 1e-4f) : tall;
    /* Nothing behind a lens casts. A cube's faces cannot share its plane, so they clear its rim. */
    float least_near = max_of(gobo__enclosing_setback(light), cube ? light->lens_radius : 0);
    uint64_t world = world_of(refresher, light);
    bool unchanged = shadow->maps[0].drawn && shadow->checked_world == world;
    shadow->checked_world = world;
    if (!unchanged &&
        !refresh_lamp(refresher, shadow, &spot, (const float[]){wide, tall}, least_near))
        return false;
    int width = cube ? shadow->side / 3 : shadow->side;
    set_block(block, shadow);
    lens[0] = 1 / wide;
    lens[1] = 1 / tall;
    lens[2] = shadow->near_plane;
    lens[3] = light->shadow_bias * 2 * max_of(wide, tall) / ((float)width - 2 * SHADOW_BORDER);
    return true;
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
        LightBox box = gobo__box_in_light(&map->axes, casters->items[i].bounds);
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

/* They stay while they hold the casters. Once one has left them, they get more room to move in. */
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

/* For positions relative to `origin`. */
static Cascade cascade_lens(const Shadow *shadow, const LightAxes *axes, vec3s origin)
{
    LightBox from = gobo__box_in_light(axes, (Box){origin, origin});
    double radius = shadow->square.half_size[0], texel = cascade_texel(shadow);
    double length = shadow->depths[1] - shadow->depths[0];
    Cascade lens = {
        .scale = (float)(1 / radius),
        .depth_scale = (float)(1 / length),
        .depth_offset = (float)((from.centre[2] - shadow->depths[0]) / length),
    };
    LightBox anchor = gobo__box_in_light(axes, (Box){shadow->anchor, shadow->anchor});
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
                   .square = &shadow->square, .axes = gobo__light_axes(light)};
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
    uint64_t world = hash_bytes(world_of(refresher, light), &distance, sizeof distance);
    bool unchanged = shadow->maps[0].drawn && shadow->checked_world == world;
    shadow->checked_world = world;
    if (!unchanged && !refresh_cascade(refresher, shadow, light))
        return false;
    LightAxes axes = gobo__light_axes(light);
    *cascade = cascade_lens(shadow, &axes, refresher->setup->view.origin);
    cascade->bias = (float)(cascade_texel(shadow) * light->shadow_bias);
    /* Of a caster a quarter of shadow_distance away, unless that would be very wide. */
    cascade->widest_penumbra =
        distance * min_of(0.25f * tanf(light->angular_radius), WIDEST_SUN_PENUMBRA);
    set_block(cascade->block, shadow);
    return true;
}
