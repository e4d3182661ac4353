/* The projections and casters of each light's maps. shadow.glsl reads them back. */
#include "base/hash.h"
#include "frame/shadows/shadow_plan.h"

static const double UNBOUNDED = 1e7; /* metres: a caster this large did not say where it is */

/* Of a spot's map, or of a cube's face: LightDetail.shadow_lens. */
typedef struct Lens {
    float scale[2], near_plane, bias;
} Lens;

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

static void set_block(float values[4], const ShadowBlock *block, float strength)
{
    values[0] = (float)block->x;
    values[1] = (float)block->y;
    values[2] = (float)block->side;
    values[3] = strength;
}

/* Queues the map, with the casters in `seen`, unless `contents` says that it shows them. A map of
 * the same casters is another map when it spans other `depths`, a hash. */
static bool refresh(const ShadowPlanner *planner, ShadowMap map, uint64_t depths,
                    uint64_t *contents)
{
    ShadowPlan *shadows = planner->shadows;
    uint64_t hash = depths; /* a sum, so that the order of the draws does not matter */
    for (size_t i = 0; i < shadows->seen.count; i++)
        hash += shadows->casters.items[shadows->seen.items[i]].hash;
    if (hash == *contents && planner->setup->frame->cache_shadows)
        return true;
    *contents = hash;

    shadows->to_batch.count = 0;
    map.custom.first = shadows->custom.count;
    for (size_t i = 0; i < shadows->seen.count; i++) {
        const Caster *caster = &shadows->casters.items[shadows->seen.items[i]];
        if (!caster->custom)
            shadows->to_batch.items[shadows->to_batch.count++].index = caster->index;
        else if (!ARRAY_PUSH(planner->setup->hooks, &shadows->custom, (uint32_t)caster->index))
            return false;
    }
    map.custom.count = shadows->custom.count - map.custom.first;
    return gobo__batch_casters(planner->draws, planner->setup->hooks, planner->world,
                               &shadows->to_batch, map.origin, &map.batches) &&
           ARRAY_PUSH(planner->setup->hooks, &shadows->maps, map);
}

static void find_nearby(ShadowPlan *shadows, const gobo_light *light)
{
    LightReach reach = gobo__light_reach(light);
    Box bounds = gobo__reach_bounds(&reach);
    uint32_t *nearby = shadows->nearby.items;
    size_t found = gobo__query_box_leaves(&shadows->tree, bounds, nearby);
    shadows->nearby.count = 0;
    for (size_t i = 0; i < found; i++) {
        const BoxEntry *entry = &shadows->tree.entries.items[nearby[i]];
        if (boxes_overlap(entry->box, bounds) && gobo__reach_touches(&reach, entry->box) &&
            (light->shadow_layers == UINT8_MAX ||
             light->shadow_layers & shadows->casters.items[entry->index].layers))
            nearby[shadows->nearby.count++] = nearby[i];
    }
}

/* Depth's steps grow with distance / near, so the plane keeps up with the casters. It moves only in
 * octaves, and maps stay cached. `cosine` is of the widest angle in a map. */
static float near_plane_of(const ShadowPlan *shadows, const gobo_light *light, float cosine)
{
    const float most_ratio = 4096; /* of the farthest caster to the plane */
    vec3s position = vec3_of(light->position);
    float nearest = light->range, farthest = 0;
    for (size_t i = 0; i < shadows->nearby.count; i++) {
        Box box = shadows->tree.entries.items[shadows->nearby.items[i]].box;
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

/* Depth is 1 - near / z: no far plane, since casters out of range are left out anyway. */
static bool refresh_perspective(const ShadowPlanner *planner, ShadowMap map, LightAxes axes,
                                const Lens *lens, uint64_t *contents)
{
    ShadowPlan *shadows = planner->shadows;
    for (int i = 0; i < 2; i++)
        set_row(map.matrix, i, i ? axes.up : axes.right,
                lens->scale[i] * inner_part(map.viewport.high[i] - map.viewport.low[i]), 0);
    set_row(map.matrix, 2, axes.forward, 1, -2 * lens->near_plane);
    set_row(map.matrix, 3, axes.forward, 1, 0);
    Frustum frustum = gobo__frustum_of(map.matrix);
    shadows->seen.count = 0;
    for (size_t i = 0; i < shadows->nearby.count; i++) {
        const BoxEntry *entry = &shadows->tree.entries.items[shadows->nearby.items[i]];
        if (gobo__frustum_touches_box(&frustum, box_relative_to(entry->box, map.origin)))
            shadows->seen.items[shadows->seen.count++] = entry->index;
    }
    return refresh(planner, map, hash_bytes(0, &lens->near_plane, sizeof(float)), contents);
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

bool gobo__map_local_shadow(const ShadowPlanner *planner, size_t first)
{
    ShadowPlan *shadows = planner->shadows;
    uint32_t record = shadows->owners.items[first].record;
    const gobo_light *light =
        &planner->setup->frame->lights[planner->lights->packed.items[record].index];
    const ShadowRequest *answer = &shadows->requests.items[first];
    ShadowBlock *block = &planner->atlas->blocks.items[answer->block];
    bool cube = gobo__shadow_trait(light) == TRAIT_SHADOW_CUBE;

    int width = cube ? block->side / 3 : block->side;
    int height = cube ? block->side / 2 : block->side;
    float tall = cube ? 1 : max_of(tanf(light->outer_angle), 1e-4f);
    float wide = !cube && light->aspect > 0 ? max_of(tall * light->aspect, 1e-4f) : tall;
    find_nearby(shadows, light);
    Lens lens = {
        .scale = {1 / wide, 1 / tall},
        .near_plane = near_plane_of(shadows, light, 1 / sqrtf(1 + wide * wide + tall * tall)),
        .bias = light->shadow_bias * 2 * max_of(wide, tall) / ((float)width - 2 * SHADOW_BORDER),
    };
    Vec4 place;
    set_block(place, block, answer->strength);

    LightAxes axes = gobo__light_axes(light);
    for (int face = 0; face < (cube ? CUBE_FACES : 1); face++) {
        int x = block->x + face / 2 * width;
        int y = block->y + face % 2 * height;
        ShadowMap map = {{{x, y}, {x + width, y + height}}, .origin = vec3_of(light->position)};
        if (!refresh_perspective(planner, map, cube ? face_axes(axes, face) : axes, &lens,
                                 &block->contents[face]))
            return false;
    }
    return gobo__give_lamp_shadow(planner->lights, planner->setup->hooks, record,
                                  gobo__shadow_trait(light), place,
                                  (Vec4){lens.scale[0], lens.scale[1], lens.near_plane, lens.bias});
}

/* Lists the casters over a square, however far toward the light, and their span of depth. */
static void find_casters_over(const ShadowPlanner *planner, uint8_t layers, const LightAxes *axes,
                              const LightBox *square, double depths[2])
{
    ShadowPlan *shadows = planner->shadows;
    double reach = square->half_size[0] * 1.1; /* with the border */
    shadows->seen.count = 0;
    depths[0] = INFINITY;
    depths[1] = -INFINITY;
    for (uint32_t i = 0; i < shadows->casters.count; i++) {
        LightBox box = gobo__box_in_light(axes, shadows->caster_bounds.items[i]);
        if (!takes_layers(layers, shadows->casters.items[i].layers) ||
            fabs(box.centre[0] - square->centre[0]) > box.half_size[0] + reach ||
            fabs(box.centre[1] - square->centre[1]) > box.half_size[1] + reach)
            continue;
        if (box.half_size[2] > UNBOUNDED) {
            box.centre[2] = square->centre[2];
            box.half_size[2] = reach + 2.0 * planner->setup->frame->shadow_distance;
        }
        shadows->seen.items[shadows->seen.count++] = i;
        depths[0] = fmin(depths[0], box.centre[2] - box.half_size[2]);
        depths[1] = fmax(depths[1], box.centre[2] + box.half_size[2]);
    }
    bool any = shadows->seen.count > 0;
    depths[0] = (any ? depths[0] : 0) - 0.1 * reach;
    depths[1] = (any ? depths[1] : 0) + 0.1 * reach;
}

static bool map_cascade(const ShadowPlanner *planner, const gobo_light *light, size_t request,
                        Cascade *lens)
{
    ShadowPlan *shadows = planner->shadows;
    const ShadowRequest *answer = &shadows->requests.items[request];
    const LightBox *square = &shadows->owners.items[request].square;
    ShadowBlock *block = &planner->atlas->blocks.items[answer->block];
    LightAxes axes = gobo__light_axes(light);
    LightBox origin =
        gobo__box_in_light(&axes, (Box){planner->setup->view.origin, planner->setup->view.origin});
    double depths[2];
    find_casters_over(planner, light->shadow_layers, &axes, square, depths);

    double radius = square->half_size[0];
    double texel = 2 * radius / ((double)block->side - 2 * SHADOW_BORDER);
    *lens = (Cascade){
        .scale = (float)(1 / radius),
        .bias = (float)(texel * light->shadow_bias),
        /* Of a caster a quarter of shadow_distance away, unless that would be very wide. */
        .widest_penumbra = planner->setup->frame->shadow_distance *
                           min_of(0.25f * tanf(light->angular_radius), 1.0f / 300),
        .depth_scale = (float)(1 / (depths[1] - depths[0])),
        .depth_offset = (float)((origin.centre[2] - depths[0]) / (depths[1] - depths[0])),
    };
    set_block(lens->block, block, answer->strength);

    ShadowMap map = {{{block->x, block->y}, {block->x + block->side, block->y + block->side}},
                     .origin = planner->setup->view.origin};
    float inner = inner_part(block->side);
    for (int i = 0; i < 2; i++) {
        double centre = round(square->centre[i] / texel) * texel;
        lens->offset[i] = (float)((origin.centre[i] - centre) / radius);
        set_row(map.matrix, i, i ? axes.up : axes.right, lens->scale * inner,
                lens->offset[i] * inner);
    }
    set_row(map.matrix, 2, axes.forward, 2 * lens->depth_scale, 2 * lens->depth_offset - 1);
    map.matrix[15] = 1;

    return refresh(planner, map, hash_bytes(0, depths, sizeof depths), &block->contents[0]);
}

bool gobo__map_sun_shadow(const ShadowPlanner *planner, size_t first)
{
    ShadowPlan *shadows = planner->shadows;
    const ShadowOwner *owner = &shadows->owners.items[first];
    const gobo_light *light =
        &planner->setup->frame->lights[planner->lights->packed.items[owner->record].index];
    Cascade cascades[CASCADES];
    for (int i = 0; i < CASCADES; i++) {
        cascades[i] = (Cascade){.offset = {2, 2}}; /* holds no point */
        if (i < owner->cascades && shadows->requests.items[first + i].side > 0 &&
            !map_cascade(planner, light, first + i, &cascades[i]))
            return false;
    }
    return gobo__give_sun_shadow(planner->lights, planner->setup->hooks, owner->record, cascades);
}
