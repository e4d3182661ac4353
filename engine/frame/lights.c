#include "frame/lights.h"

#include "base/hash.h"
#include "frame/light_block.h"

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

static bool number_kind(Lights *lights, const gobo_hooks *hooks, const LightKind *kind,
                        uint32_t *number)
{
    uint32_t *slot = slot_of(lights, kind);
    if (!*slot) {
        if (!ARRAY_PUSH(hooks, &lights->kinds, *kind))
            return false;
        *slot = (uint32_t)lights->kinds.count;
    }
    *number = *slot - 1;
    return 4 * lights->kinds.count <= lights->kind_slots.count ||
           rehash_kinds(lights, hooks, 2 * lights->kind_slots.count);
}

/* The anchor goes into the offset, in doubles, so that the pattern is steady far from it. */
static void place_repeating_cookie(const gobo_light *light, vec3s origin, LightRecord *record)
{
    double scale = 1 / (double)max_of(light->cookie_size, SHORTEST_RANGE);
    for (int i = 0; i < 2; i++) {
        vec3s axis = i ? glms_vec3_cross(record->forward, record->right) : record->right;
        double place = 0.5 + light->cookie_offset[i];
        for (int k = 0; k < 3; k++)
            place += ((double)origin.raw[k] - light->position[k]) * axis.raw[k] * scale;
        record->cookie_scale[i] = (float)(i ? -scale : scale);
        record->cookie_offset[i] = (float)(place - floor(place));
    }
}

static void shape_spot(const gobo_light *light, float cosine, float sine, LightRecord *record)
{
    bool projector = light->aspect > 0;
    float cotangent = projector ? 1 / tanf(light->outer_angle) : cosine / sine;
    float scale = 0.5f * min_of(cotangent, MAX_LENGTH);
    record->cookie_scale[0] = projector ? min_of(scale / light->aspect, MAX_LENGTH) : scale;
    record->cookie_scale[1] = -scale;
    record->cone_scale = 1 / max_of(cosf(light->inner_angle) - cosine, 0.001f);
}

static void write_record(const LightBlock *block, int i, const Cookie *cookie, const View *view,
                         LightRecord *record)
{
    const gobo_light *light = block->lights[i];
    record->position = block_vector(block->position, i);
    record->range = max_of(block->range[i], SHORTEST_RANGE);
    record->color = light_color(light);
    record->layers_and_shadow = light->layers;
    record->forward = block_vector(block->forward, i);
    record->cone_cosine = block->cosine[i];
    record->right = block_vector(block->right, i);
    record->cone_scale = 0;
    for (int k = 0; k < 2; k++) {
        record->cookie_scale[k] = 0.5f;
        record->cookie_offset[k] = 0.5f + light->cookie_offset[k];
    }
    if (light->type == GOBO_LIGHT_SPOT)
        shape_spot(light, block->cosine[i], block->sine[i], record);
    else if (light->type == GOBO_LIGHT_DIRECTIONAL && cookie)
        place_repeating_cookie(light, view->origin, record);
    if (cookie && cookie->image.bottom_up) {
        record->cookie_scale[1] = -record->cookie_scale[1];
        record->cookie_offset[1] = 1 - record->cookie_offset[1];
    }
}

/* The fields of a light that decide its kind, and the kind that they last gave. */
typedef struct KnownKind {
    uint64_t cookie, ies;
    uint32_t shape; /* 0 while unused */
    uint32_t kind;
} KnownKind;

enum { KNOWN_KINDS = 256 };

/* Lights on their way from the frame into the records. */
typedef struct Packer {
    Lights *lights;
    gobo_renderer *renderer;
    const gobo_frame *frame;
    const View *view;
    bool out_of_memory;
    LightBlock block;
    uint32_t kinds[BLOCK_LIGHTS];
    KnownKind known[KNOWN_KINDS];
} Packer;

/* A frame's lights are rarely in the cache: the rest of the game has run since the last. */
static inline void prefetch(const void *memory, size_t size)
{
#ifdef __GNUC__
    for (size_t line = 0; line < size; line += 64)
        __builtin_prefetch((const char *)memory + line);
#else
    (void)memory, (void)size;
#endif
}

static bool shines(const gobo_light *light)
{
    return light->intensity > 0 && light->color[0] + light->color[1] + light->color[2] > 0;
}

static bool learn_kind(Packer *packer, uint32_t index, uint32_t *number)
{
    LightKind kind;
    if (!gobo__find_light_kind(packer->renderer, packer->frame, index, &kind)) {
        packer->lights->skipped++;
        return false;
    }
    /* Once the table has failed to grow, more kinds could fill it, and slot_of() never return. */
    packer->out_of_memory =
        packer->out_of_memory ||
        !number_kind(packer->lights, packer->renderer->device.hooks, &kind, number);
    return !packer->out_of_memory;
}

/* False for a light that has a fault or is dark. */
static inline bool take(Packer *packer, uint32_t index)
{
    const gobo_light *light = &packer->frame->lights[index];
    uint32_t shape =
        1 + (light->aspect > 0) + 2 * (uint32_t)light->type + 6 * (uint32_t)light->falloff;
    KnownKind *known =
        &packer->known[(light->cookie.id * 7 + light->ies.id * 61 + shape) % KNOWN_KINDS];
    if (gobo__light_fault(light) || known->shape != shape || known->cookie != light->cookie.id ||
        known->ies != light->ies.id) {
        uint32_t kind;
        if (!learn_kind(packer, index, &kind))
            return false;
        *known = (KnownKind){light->cookie.id, light->ies.id, shape, kind};
    }
    if (!shines(light))
        return false;
    packer->kinds[packer->block.count] = known->kind;
    add_to_block(&packer->block, packer->view, light);
    return true;
}

/* The arrays have room for every light of the frame. */
static inline void pack(Packer *packer, int i)
{
    Lights *lights = packer->lights;
    const LightBlock *block = &packer->block;
    if (lights->records.count + BLOCK_LIGHTS < lights->records.capacity)
        prefetch(&lights->records.items[lights->records.count + BLOCK_LIGHTS], sizeof(LightRecord));
    VisibleLight *packed = &lights->packed.items[lights->packed.count++];
    packed->index = (uint32_t)(block->lights[i] - packer->frame->lights);
    packed->kind = packer->kinds[i];
    for (int k = 0; k < 4; k++)
        packed->rect[k] = (uint16_t)block->rect[k][i];
    lights->record_of.items[packed->index] = (uint32_t)lights->records.count;
    write_record(block, i, lights->kinds.items[packed->kind].cookie, packer->view,
                 &lights->records.items[lights->records.count++]);
}

static bool pack_visible(Packer *packer)
{
    Lights *lights = packer->lights;
    const gobo_hooks *hooks = packer->renderer->device.hooks;
    gobo__cull_block(&packer->block, packer->view);
    for (int i = 0; i < packer->block.count; i++) {
        if (!packer->block.visible[i])
            continue;
        const gobo_light *light = packer->block.lights[i];
        uint32_t record = (uint32_t)lights->records.count;
        bool beam = light->beam && packer->frame->haze > 0;
        pack(packer, i);
        if ((light->shadow && !ARRAY_PUSH(hooks, &lights->shadowed, record)) ||
            (beam && !ARRAY_PUSH(hooks, &lights->beams, record)))
            return false;
    }
    packer->block.count = 0;
    return true;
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
    Packer packer = {.lights = lights, .renderer = renderer, .frame = frame, .view = view};
    for (uint32_t i = 0; ok && i < frame->light_count; i++) {
        if (i + BLOCK_LIGHTS < frame->light_count)
            prefetch(&frame->lights[i + BLOCK_LIGHTS], sizeof *frame->lights);
        lights->record_of.items[i] = NO_RECORD;
        if (take(&packer, i))
            lights->usable.items[lights->usable.count++] = i;
        if (packer.block.count == BLOCK_LIGHTS || i + 1 == frame->light_count)
            ok = pack_visible(&packer);
    }
    lights->visible = lights->records.count;
    return ok && !packer.out_of_memory;
}

bool gobo__pack_hidden_light(Lights *lights, gobo_renderer *renderer, const gobo_frame *frame,
                             const View *view, uint32_t index)
{
    Packer packer = {.lights = lights, .renderer = renderer, .frame = frame, .view = view};
    if (!take(&packer, index))
        return false;
    gobo__cull_block(&packer.block, view);
    pack(&packer, 0);
    return true;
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
    return number_kind(lights, hooks, &kind, number);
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
