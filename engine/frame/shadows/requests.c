#include "frame/shadows/requests.h"

#include "base/hash.h"
#include "frame/draws/receivers.h"

/* Texels along a block's side for each pixel across the light on screen. */
static const float MAP_DETAIL = 2, CUBE_DETAIL = 3, CASCADE_DETAIL = 2;
static const float LARGEST_IN_PROBE =
    64; /* pixels across a lamp, so that probes take little room */
static const float SMALLEST_CASCADE = 1024, LARGEST_CASCADE = 2048;

/* Hashes the fields that decide a light's maps: lights with the same key share them. */
static uint64_t light_key(const gobo_light *light)
{
    uint64_t key = hash_bytes(light->type << 8 | light->shadow_layers, light->direction,
                              sizeof light->direction);
    key = hash_bytes(key, light->up, sizeof light->up);
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return key;
    bool fans = light->prism.facets > 0;
    const float shape[] = {light->range, light->outer_angle, light->aspect, light->lens_radius,
                           fans ? light->prism.spread : -1};
    return hash_bytes(hash_bytes(key, light->position, sizeof light->position), shape,
                      sizeof shape);
}

/* Pixels across a light's bounding sphere, wherever the camera looks. The size keeps growing as the
 * camera goes inside. */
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

typedef struct Asker {
    ShadowCache *cache;
    const ShadowInputs *in;
    uint32_t index;
    const gobo_light *light;
    uint64_t key;
    bool light_moved;
    ShadowRequest request;
} Asker;

/* The same light has separate maps for each set of casters, and for tinted shadows. */
static uint64_t key_among_casters(const ShadowCache *cache, const gobo_light *light, uint64_t key)
{
    int set = cache->casters.current;
    return hash_word(key, 2 * (uint64_t)set + is_tinted(light, &cache->casters.sets[set]));
}

static Shadow *ask(Asker *asker, uint64_t key, float ideal_side, float importance)
{
    uint32_t place =
        gobo__ask_for_shadow(asker->cache, asker->in->timeline, key, ideal_side, importance);
    Shadow *shadow = &asker->cache->shadows.items[place];
    shadow->fleeting |= asker->light_moved && !shadow->wanted_side;
    shadow->rank = asker->index * CASCADES + asker->request.count;
    asker->request.shadows[asker->request.count++] = place;
    return shadow;
}

static void ask_for_lamp(Asker *asker)
{
    float size = size_on_screen(&asker->in->setup->steady, asker->light);
    float detail = gobo__shadow_trait(asker->light) == TRAIT_SHADOW_CUBE ? CUBE_DETAIL : MAP_DETAIL;
    if (asker->in->setup->inner.kind == INNER_PROBE)
        size = min_of(size, LARGEST_IN_PROBE);
    ask(asker, asker->key, size * detail, size);
}

/* An overlay such as a weapon is near its camera, so it can use a cascade that the view behind it
 * has claimed. False if none holds it. */
static bool borrow_cascade(Asker *asker, const LightAxes *axes, const LightBox *own)
{
    const ShadowInputs *in = asker->in;
    const View *view = &in->setup->steady;
    Box drawn = box_with(gobo__receiver_bounds(in->world, in->draws, in->callbacks), view->origin);
    LightBox needed = box_in_light(axes, drawn);
    const Shadow *best = NULL;
    for (size_t i = 0; i < asker->cache->shadows.count; i++) {
        const Shadow *other = &asker->cache->shadows.items[i];
        if (other->claimed && other->sun == asker->key &&
            gobo__cascade_holds(&other->square, &needed) &&
            other->square.half_size[0] <=
                (best ? best->square.half_size[0] : 2 * own->half_size[0]))
            best = other;
    }
    if (best)
        ask(asker, best->key, 0, 0);
    return best;
}

/* As a sun turns, its texels slide by their distance from the anchor, so that is near the camera.
 * While it stands still they must not slide at all. */
static vec3s choose_anchor(const Asker *asker)
{
    const float near_origin = 16, step = 2; /* metres */
    const ShadowCache *cache = asker->cache;
    for (size_t i = 0; i < cache->shadows.count; i++)
        if (cache->shadows.items[i].key && cache->shadows.items[i].sun == asker->key)
            return cache->shadows.items[i].anchor;
    vec3s camera = asker->in->setup->steady.origin, anchor = glms_vec3_zero();
    for (int k = 0; k < 3 && glms_vec3_norm(camera) > near_origin; k++)
        anchor.raw[k] = step * roundf(camera.raw[k] / step);
    return anchor;
}

static CascadeNeeds needs_of(const Asker *asker)
{
    const ShadowInputs *in = asker->in;
    const gobo_frame *frame = in->setup->frame;
    const View *view = &in->setup->steady;
    const CasterSet *casters = &asker->cache->casters.sets[asker->cache->casters.current];
    CascadeNeeds needs = {frame->shadow_distance,
                          {0, INFINITY},
                          has_beam(frame, asker->light),
                          casters->bounds.items,
                          asker->light->tinted_shadow ? casters->bounds.count
                                                      : casters->opaque_count,
                          asker->light->angular_radius > 0,
                          in->setup->inner};
    if (gobo__is_narrow(view) || frame->target.overlay)
        needs.receivers = gobo__receiver_depths(view, in->world, in->draws, in->callbacks);
    return needs;
}

/* The asker's key is of the sun as this cascade shows it. */
static void ask_for_cascade(Asker *asker, const LightAxes *axes, const LightBox *square)
{
    const ShadowInputs *in = asker->in;
    int number = asker->request.count;
    float side = clamp_to((float)in->setup->steady.size[1] * CASCADE_DETAIL, SMALLEST_CASCADE,
                          LARGEST_CASCADE);
    /* Four of the largest would fill the default atlas, and leave other lights nothing. */
    bool is_inner = in->setup->inner.kind;
    bool yields = is_inner || (number >= 2 && in->lights->shadowed.count > 1);
    vec3s anchor = choose_anchor(asker);
    Shadow *shadow = ask(asker, hash_bytes(asker->key, square, sizeof *square),
                         yields ? min_of(side, LARGEST_CASCADE / 2) : side,
                         (is_inner ? 1e20f : 1e30f) / (float)(1 << number));
    shadow->sun = asker->key;
    shadow->axes = *axes;
    shadow->square = *square;
    shadow->anchor = anchor;
}

/* Chooses the sun's direction for each cascade. A narrow view's cascades are all as fine as each
 * other, so none of them may lag. */
static void choose_aims(const Asker *asker, Aim aims[CASCADES])
{
    const Setup *setup = asker->in->setup;
    gobo__aim_cascades(asker->cache->suns, asker->index, asker->light, asker->in->timeline->frame,
                       aims);
    if (setup->frame->cache_shadows && (setup->inner.kind || !gobo__is_narrow(&setup->steady)))
        return;
    for (int i = 0; i < CASCADES; i++)
        aims[i] = aim_of(asker->light);
}

static void ask_for_cascades(Asker *asker)
{
    const Setup *setup = asker->in->setup;
    const gobo_light *sun = asker->light;
    CascadeNeeds needs = needs_of(asker);
    Aim aims[CASCADES];
    choose_aims(asker, aims);
    LightAxes axes = gobo__light_axes(sun);
    LightBox squares[CASCADES];
    int count = gobo__fit_cascades(&setup->steady, &axes, &needs, squares);
    if (count > 0 && setup->frame->target.overlay && !setup->steady.orthographic &&
        borrow_cascade(asker, &axes, squares))
        return;
    bool takes_turns =
        !same_aim(aims[0], aims[CASCADES - 1]) || !same_aim(aims[0], aims[CASCADES - 2]);
    for (int i = 0; i < count; i++) {
        if (i > 0 && !same_aim(aims[i], aims[i - 1])) {
            gobo_light aimed = aimed_at(sun, aims[i]);
            axes = gobo__light_axes(&aimed);
            count = gobo__fit_cascades(&setup->steady, &axes, &needs, squares);
            asker->key = key_among_casters(asker->cache, &aimed, light_key(&aimed));
        }
        asker->light_moved &= i == 0 || !takes_turns;
        ask_for_cascade(asker, &axes, &squares[least_of(i, count - 1)]);
    }
}

ShadowRequest gobo__request_shadows(ShadowCache *cache, const ShadowInputs *in, uint32_t record)
{
    uint32_t index = in->lights->packed.items[record].index;
    const gobo_light *light = &in->setup->frame->lights[index];
    uint64_t key = light_key(light), before = cache->light_keys.items[index];
    cache->light_keys.items[index] = key;
    Asker asker = {cache,
                   in,
                   index,
                   light,
                   key_among_casters(cache, light, key),
                   before && before != key,
                   {.record = record}};
    (light->type == GOBO_LIGHT_DIRECTIONAL ? ask_for_cascades : ask_for_lamp)(&asker);
    return asker.request;
}
