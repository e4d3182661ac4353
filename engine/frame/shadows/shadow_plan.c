#include "frame/shadows/shadow_plan.h"
#include "base/hash.h"
#include "frame/draws/receivers.h"

/* Texels along a block's side for each pixel across the light on screen. */
static const float MAP_DETAIL = 2, CUBE_DETAIL = 3, CASCADE_DETAIL = 2;
static const float SMALLEST_CASCADE = 1024, LARGEST_CASCADE = 2048;

static uint64_t object_hash(const Object *object)
{
    const gobo_draw *draw = object->draw;
    uint64_t hash = hash_word(hash_word(0, draw->mesh.id), object->mesh->revision);
    if (gobo__caster_features(object)) {
        hash = hash_word(hash_word(hash, draw->material.id), object->material->revision);
        hash = hash_bytes(hash, &draw->tint[3], sizeof(float));
    }
    return hash_bytes(hash, draw->transform, sizeof draw->transform);
}

static uint64_t custom_hash(const gobo_custom_draw *custom, uint64_t frame_number)
{
    uint64_t hash = hash_bytes((uintptr_t)custom->user, &custom->draw, sizeof custom->draw);
    return hash_word(hash_word(hash, custom->revision), custom->revision ? 0 : frame_number);
}

static void add_caster(ShadowPlan *shadows, Caster caster, Box bounds)
{
    shadows->casters.items[shadows->casters.count++] = caster;
    shadows->caster_bounds.items[shadows->caster_bounds.count++] = bounds;
}

static bool gather_casters(const ShadowPlanner *planner)
{
    ShadowPlan *shadows = planner->shadows;
    const World *world = planner->world;
    size_t most = world->objects.count + world->customs.count;
    shadows->casters.count = shadows->caster_bounds.count = 0;
    if (!ARRAY_RESERVE(planner->setup->hooks, &shadows->casters, most) ||
        !ARRAY_RESERVE(planner->setup->hooks, &shadows->caster_bounds, most) ||
        !ARRAY_RESERVE(planner->setup->hooks, &shadows->nearby, most) ||
        !ARRAY_RESERVE(planner->setup->hooks, &shadows->seen, most) ||
        !ARRAY_RESERVE(planner->setup->hooks, &shadows->to_batch, 2 * most))
        return false;
    for (size_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        if (object->draw->cast_shadow && !(object->features & WITH(ALPHA_BLEND)))
            add_caster(shadows, (Caster){object_hash(object), i, false, object->draw->layers},
                       object->bounds);
    }
    for (size_t i = 0; i < world->customs.count; i++) {
        size_t index = world->customs.items[i];
        const gobo_custom_draw *custom = &planner->setup->frame->custom_draws[index];
        if (casts_shadow(custom))
            add_caster(shadows,
                       (Caster){custom_hash(custom, planner->setup->render_number), index, true,
                                custom->layers},
                       gobo__custom_bounds(custom));
    }
    return gobo__update_box_tree(planner->setup->hooks, &shadows->tree,
                                 shadows->caster_bounds.items, shadows->caster_bounds.count);
}

/* Lights that are alike in these have the same maps. */
static uint64_t light_key(const gobo_light *light)
{
    uint64_t key = hash_bytes(light->type << 8 | light->shadow_layers, light->direction,
                              sizeof light->direction);
    key = hash_bytes(key, light->up, sizeof light->up);
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return key;
    const float shape[] = {light->range, light->outer_angle, light->aspect};
    return hash_bytes(hash_bytes(key, light->position, sizeof light->position), shape,
                      sizeof shape);
}

/* Pixels across it, wherever the camera looks; it keeps growing as the camera goes inside. */
static float size_on_screen(const View *view, const gobo_light *light)
{
    LightReach reach = gobo__light_reach(light);
    float radius = reach.range * sphere_radius(reach.cosine, reach.sine);
    vec3s centre =
        vec3_along(reach.position, reach.forward, reach.range * sphere_ahead(reach.cosine));
    float distance = max_of(glms_vec3_distance(centre, view->origin), 0.1f * radius);
    float pixel =
        glms_vec3_norm(vec3_along(view->ray_origin.per_y, view->ray_direction.per_y, distance));
    return 2 * radius / max_of(pixel, 1e-20f);
}

static bool request(const ShadowPlanner *planner, ShadowRequest wanted, ShadowOwner owner)
{
    return ARRAY_PUSH(planner->setup->hooks, &planner->shadows->requests, wanted) &&
           ARRAY_PUSH(planner->setup->hooks, &planner->shadows->owners, owner);
}

static bool request_block(const ShadowPlanner *planner, uint32_t record, const gobo_light *light)
{
    float size = size_on_screen(&planner->setup->view, light);
    float detail = gobo__shadow_trait(light) == TRAIT_SHADOW_CUBE ? CUBE_DETAIL : MAP_DETAIL;
    ShadowRequest wanted = {
        .key = light_key(light), .ideal_side = size * detail, .importance = size};
    return request(planner, wanted, (ShadowOwner){.record = record});
}

static bool request_cascades(const ShadowPlanner *planner, uint32_t record, const gobo_light *light)
{
    const View *view = &planner->setup->view;
    const ShadowPlan *shadows = planner->shadows;
    LightAxes axes = gobo__light_axes(light);
    CascadeNeeds needs = {planner->setup->frame->shadow_distance,
                          {0, 0},
                          light->beam && planner->setup->frame->haze > 0,
                          shadows->caster_bounds.items,
                          shadows->caster_bounds.count};
    if (gobo__is_narrow(view))
        needs.receivers =
            gobo__receiver_depths(view, planner->world, planner->draws, planner->callbacks);
    LightBox squares[CASCADES];
    int count = gobo__fit_cascades(view, &axes, &needs, squares);
    float side = clamp_to((float)view->size[1] * CASCADE_DETAIL, SMALLEST_CASCADE, LARGEST_CASCADE);
    for (int i = 0; i < count; i++) {
        /* Four of the largest would fill the default atlas, and leave other lights nothing. */
        bool yields = i >= 2 && planner->lights->shadowed.count > 1;
        ShadowRequest wanted = {.key = hash_bytes(light_key(light), &squares[i], sizeof *squares),
                                .ideal_side = yields ? min_of(side, LARGEST_CASCADE / 2) : side,
                                .importance = 1e30f / (float)(1 << i)};
        if (!request(planner, wanted, (ShadowOwner){record, count, squares[i]}))
            return false;
    }
    return true;
}

/* Counts the light whose requests start at `first`, and gives how many it made. */
static size_t tally(ShadowPlan *shadows, size_t first, bool *has_room)
{
    int cascades = shadows->owners.items[first].cascades;
    size_t count = cascades ? cascades : 1;
    bool shrunk = false;
    bool faded = false;
    *has_room = false;
    for (size_t i = first; i < first + count; i++) {
        const ShadowRequest *answer = &shadows->requests.items[i];
        *has_room |= answer->side > 0;
        shrunk |= answer->side < answer->wanted_side;
        faded |= answer->strength < 1;
    }
    shadows->shadows += *has_room;
    shadows->shrunk += *has_room && shrunk;
    shadows->faded += faded;
    return count;
}

bool gobo__plan_shadows(const ShadowPlanner *planner)
{
    ShadowPlan *shadows = planner->shadows;
    const Lights *lights = planner->lights;
    shadows->maps.count = 0;
    shadows->custom.count = shadows->requests.count = shadows->owners.count = 0;
    shadows->shadows = shadows->shrunk = shadows->faded = 0;
    if (lights->shadowed.count == 0)
        return true;
    bool ok = gather_casters(planner);
    for (size_t i = 0; ok && i < lights->shadowed.count; i++) {
        uint32_t record = lights->shadowed.items[i];
        const gobo_light *light =
            &planner->setup->frame->lights[lights->packed.items[record].index];
        ok = (light->type == GOBO_LIGHT_DIRECTIONAL ? request_cascades
                                                    : request_block)(planner, record, light);
    }
    ok = ok &&
         gobo__share_shadow_atlas(planner->atlas, planner->setup->hooks, shadows->requests.items,
                                  shadows->requests.count, planner->setup->render_number);
    for (size_t first = 0; ok && first < shadows->requests.count;) {
        bool has_room;
        size_t count = tally(shadows, first, &has_room);
        if (has_room)
            ok = shadows->owners.items[first].cascades ? gobo__map_sun_shadow(planner, first)
                                                       : gobo__map_local_shadow(planner, first);
        first += count;
    }
    return ok;
}

void gobo__free_shadow_plan(const gobo_hooks *hooks, ShadowPlan *shadows)
{
    gobo__free_box_tree(hooks, &shadows->tree);
    ARRAY_FREE(hooks, &shadows->maps);
    ARRAY_FREE(hooks, &shadows->custom);
    ARRAY_FREE(hooks, &shadows->casters);
    ARRAY_FREE(hooks, &shadows->caster_bounds);
    ARRAY_FREE(hooks, &shadows->requests);
    ARRAY_FREE(hooks, &shadows->owners);
    ARRAY_FREE(hooks, &shadows->nearby);
    ARRAY_FREE(hooks, &shadows->seen);
    ARRAY_FREE(hooks, &shadows->to_batch);
}
