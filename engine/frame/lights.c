#include "frame/lights.h"

#include "base/hash.h"

static Features type_features(const gobo_light *light)
{
    static const Features FALLOFFS[] = {0, WITH(FALLOFF_INVERSE_LINEAR), WITH(FALLOFF_SOFT),
                                        WITH(FALLOFF_RANGE_SQUARED), WITH(FALLOFF_NONE)};
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return WITH(LIGHT_DIRECTIONAL);
    Features spot = light->aspect > 0 ? WITH(LIGHT_PROJECTOR) : WITH(LIGHT_SPOT);
    return FALLOFFS[light->falloff] | (light->type == GOBO_LIGHT_POINT ? WITH(LIGHT_POINT) : spot);
}

static Features cookie_features(const Cookie *cookie, gobo_filter filter, float anisotropy)
{
    bool mipmapped = cookie->image.mipmapped && filter == GOBO_FILTER_MIPMAP;
    return (cookie->image.cube ? WITH(COOKIE_CUBE) : WITH(COOKIE_FLAT)) |
           WITH_IF(COOKIE_ALPHA, cookie->shader_channel == GOBO_CHANNEL_ALPHA) |
           WITH_IF(COOKIE_RGBA, cookie->shader_channel == GOBO_CHANNEL_RGBA) |
           WITH_IF(COOKIE_MIPMAP, mipmapped) |
           WITH_IF(COOKIE_ANISOTROPIC, mipmapped && anisotropy > 1);
}

static const char *cookie_fault(const gobo_light *light, const Image *image)
{
    if (light->type != GOBO_LIGHT_POINT)
        return image->cube ? "its cookie is a cube, which only a point light can use" : NULL;
    return image->width == image->height
               ? NULL
               : "a point light's cookie must be square, or be made with options.cube";
}

bool gobo__find_light_kind(gobo_renderer *renderer, const gobo_frame *frame, size_t index,
                           LightKind *kind)
{
    const gobo_light *light = &frame->lights[index];
    *kind = (LightKind){.cookie = find_resource(renderer, RESOURCE_COOKIE, light->cookie.id),
                        .profile = find_resource(renderer, RESOURCE_IES, light->ies.id)};
    bool stale = (light->cookie.id && !kind->cookie) || (light->ies.id && !kind->profile);
    const char *fault = stale ? "its cookie or IES profile is destroyed, or another renderer's"
                              : gobo__light_fault(light);
    if (!fault && kind->cookie)
        fault = cookie_fault(light, &kind->cookie->image);
    if (fault) {
        gobo__report_skipped(&renderer->device.reporter,
                             stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "light", index,
                             fault);
        return false;
    }
    kind->features = type_features(light) | WITH_IF(IES, kind->profile);
    if (kind->cookie)
        kind->features |=
            cookie_features(kind->cookie, frame->cookie_filter, renderer->device.anisotropy);
    return true;
}

Features gobo__shadow_feature(const gobo_light *light)
{
    const float widest = 1.05f; /* 60 degrees: beyond it, one map wastes its texels at the rim */
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return WITH(SHADOW_CASCADES);
    bool narrow = light->type == GOBO_LIGHT_SPOT && light->outer_angle <= widest &&
                  tanf(light->outer_angle) * light->aspect <= tanf(widest);
    return narrow ? WITH(SHADOW_MAP) : WITH(SHADOW_CUBE);
}

/* The slot that holds the kind, or the empty one where it belongs. */
static uint32_t *slot_of(const Lights *lights, const LightKind *kind)
{
    uint64_t key = kind->features + (uintptr_t)kind->cookie * 0x10001 +
                   (uintptr_t)kind->profile * 0x1003 + kind->sun;
    for (size_t place = hash_word(0, key);; place++) {
        uint32_t *slot = &lights->kind_slots.items[place & (lights->kind_slots.count - 1)];
        if (!*slot)
            return slot;
        const LightKind *held = &lights->kinds.items[*slot - 1];
        if (held->features == kind->features && held->cookie == kind->cookie &&
            held->profile == kind->profile && held->sun == kind->sun)
            return slot;
    }
}

static bool rehash_kinds(Lights *lights, const gobo_hooks *hooks, size_t slots)
{
    if (!ARRAY_RESIZE(hooks, &lights->kind_slots, slots))
        return false;
    memset(lights->kind_slots.items, 0, slots * sizeof(uint32_t));
    for (uint32_t i = 0; i < lights->kinds.count; i++)
        *slot_of(lights, &lights->kinds.items[i]) = i + 1;
    return true;
}

static bool number_kind(Lights *lights, const gobo_hooks *hooks, LightKind kind, uint32_t *number)
{
    uint32_t *slot = slot_of(lights, &kind);
    if (!*slot) {
        if (!ARRAY_PUSH(hooks, &lights->kinds, kind))
            return false;
        *slot = (uint32_t)lights->kinds.count;
    }
    *number = *slot - 1;
    return 4 * lights->kinds.count <= lights->kind_slots.count ||
           rehash_kinds(lights, hooks, 2 * lights->kind_slots.count);
}

/* The anchor goes into the offset, in doubles, so that the pattern is steady far from it. */
static void place_repeating_cookie(const gobo_light *light, const LightAxes *axes, vec3s origin,
                                   LightRecord *record)
{
    double scale = 1.0 / fmaxf(light->cookie_size, SHORTEST_RANGE);
    for (int i = 0; i < 2; i++) {
        vec3s axis = i ? glms_vec3_negate(axes->up) : axes->right;
        double place = 0.5 + light->cookie_offset[i];
        for (int k = 0; k < 3; k++)
            place += ((double)origin.raw[k] - light->position[k]) * axis.raw[k] * scale;
        record->cookie_scale[i] = (float)(i ? -scale : scale);
        record->cookie_offset[i] = (float)(place - floor(place));
    }
}

static void shape_spot(const gobo_light *light, const LightReach *reach, LightRecord *record)
{
    bool projector = light->aspect > 0;
    float cotangent = projector ? 1 / tanf(light->outer_angle) : reach->cosine / reach->sine;
    float scale = 0.5f * min_of(cotangent, MAX_LENGTH);
    record->cookie_scale[0] = projector ? min_of(scale / light->aspect, MAX_LENGTH) : scale;
    record->cookie_scale[1] = -scale;
    record->cone_scale = 1 / max_of(cosf(light->inner_angle) - reach->cosine, 0.001f);
}

/* `reach` is relative to the view's origin. */
static LightRecord record_of(const gobo_light *light, const LightKind *kind,
                             const LightReach *reach, const View *view)
{
    LightAxes axes = gobo__light_axes(light);
    LightRecord record = {
        .position = reach->position,
        .range = max_of(reach->range, SHORTEST_RANGE),
        .color = light_color(light),
        .layers_and_shadow = light->layers,
        .forward = axes.forward,
        .cone_cosine = reach->cosine,
        .right = axes.right,
        .cookie_scale = {0.5f, 0.5f},
        .cookie_offset = {0.5f + light->cookie_offset[0], 0.5f + light->cookie_offset[1]},
    };
    if (light->type == GOBO_LIGHT_SPOT)
        shape_spot(light, reach, &record);
    else if (light->type == GOBO_LIGHT_DIRECTIONAL && kind->cookie)
        place_repeating_cookie(light, &axes, view->origin, &record);
    if (kind->cookie && kind->cookie->image.bottom_up) {
        record.cookie_scale[1] = -record.cookie_scale[1];
        record.cookie_offset[1] = 1 - record.cookie_offset[1];
    }
    return record;
}

static LightReach relative_reach(const gobo_light *light, const View *view)
{
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return (LightReach){.range = MAX_LENGTH, .cosine = -1};
    LightReach reach = gobo__light_reach(light);
    reach.position = glms_vec3_sub(reach.position, view->origin);
    return reach;
}

static bool reach_on_screen(const View *view, const LightReach *reach, Rect *rect)
{
    if (!gobo__frustum_touches_reach(&view->frustum, reach))
        return false;
    float radius;
    vec3s centre = reach_sphere(reach, &radius);
    return gobo__sphere_on_screen(view, centre, radius, rect);
}

static bool pack(Lights *lights, const gobo_hooks *hooks, uint32_t index, const LightKind *kind,
                 const LightRecord *record, Rect rect)
{
    VisibleLight packed = {index, 0, {rect.low[0], rect.low[1], rect.high[0], rect.high[1]}};
    lights->record_of.items[index] = (uint32_t)lights->records.count;
    return number_kind(lights, hooks, *kind, &packed.kind) &&
           ARRAY_PUSH(hooks, &lights->records, *record) &&
           ARRAY_PUSH(hooks, &lights->packed, packed);
}

static bool shines(const gobo_light *light)
{
    return light->intensity > 0 && light->color[0] + light->color[1] + light->color[2] > 0;
}

static bool gather(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                   const View *view, uint32_t index)
{
    const gobo_hooks *hooks = renderer->device.hooks;
    const gobo_light *light = &frame->lights[index];
    LightKind kind;
    lights->record_of.items[index] = NO_RECORD;
    if (!gobo__find_light_kind(renderer, frame, index, &kind)) {
        lights->skipped++;
        return true;
    }
    if (!shines(light))
        return true;
    lights->usable.items[lights->usable.count++] = index;

    LightReach reach = relative_reach(light, view);
    Rect rect = {.high = {view->size[0], view->size[1]}};
    if (light->type != GOBO_LIGHT_DIRECTIONAL && !reach_on_screen(view, &reach, &rect))
        return true;
    uint32_t number = (uint32_t)lights->records.count;
    LightRecord record = record_of(light, &kind, &reach, view);
    return pack(lights, hooks, index, &kind, &record, rect) &&
           (!light->shadow || ARRAY_PUSH(hooks, &lights->shadowed, number)) &&
           (!light->beam || frame->haze == 0 || ARRAY_PUSH(hooks, &lights->beams, number));
}

bool gobo__gather_lights(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                         const View *view)
{
    enum { FIRST_SLOTS = 256 };
    const gobo_hooks *hooks = renderer->device.hooks;
    lights->records.count = lights->packed.count = lights->usable.count = 0;
    lights->shadowed.count = lights->beams.count = lights->kinds.count = 0;
    lights->skipped = 0;
    /* Room for all, so that turning the camera toward more of them allocates nothing. */
    bool ok = ARRAY_RESIZE(hooks, &lights->record_of, frame->light_count) &&
              ARRAY_RESERVE(hooks, &lights->usable, frame->light_count) &&
              ARRAY_RESERVE(hooks, &lights->records, frame->light_count) &&
              ARRAY_RESERVE(hooks, &lights->packed, frame->light_count) &&
              rehash_kinds(lights, hooks, FIRST_SLOTS);
    for (uint32_t i = 0; ok && i < frame->light_count; i++)
        ok = gather(lights, renderer, frame, view, i);
    lights->visible = lights->records.count;
    return ok;
}

bool gobo__pack_hidden_light(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                             const View *view, uint32_t index)
{
    LightKind kind;
    gobo__find_light_kind(renderer, frame, index, &kind);
    LightReach reach = relative_reach(&frame->lights[index], view);
    LightRecord record = record_of(&frame->lights[index], &kind, &reach, view);
    return pack(lights, renderer->device.hooks, index, &kind, &record, (Rect){0});
}

bool gobo__give_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record, Features feature,
                       size_t place)
{
    uint32_t *number = &lights->packed.items[record].kind;
    LightKind kind = lights->kinds.items[*number];
    kind.features |= feature;
    if (feature == WITH(SHADOW_CASCADES))
        kind.sun = place;
    else
        lights->records.items[record].layers_and_shadow += 256 * (float)place;
    return number_kind(lights, hooks, kind, number);
}

void gobo__free_lights(const gobo_hooks *hooks, Lights *lights)
{
    ARRAY_FREE(hooks, &lights->records);
    ARRAY_FREE(hooks, &lights->packed);
    ARRAY_FREE(hooks, &lights->usable);
    ARRAY_FREE(hooks, &lights->record_of);
    ARRAY_FREE(hooks, &lights->shadowed);
    ARRAY_FREE(hooks, &lights->beams);
    ARRAY_FREE(hooks, &lights->kinds);
    ARRAY_FREE(hooks, &lights->kind_slots);
}
