#include "frame/lights/packer.h"

#include "base/prefetch.h"
#include "frame/lights/light_block.h"

/* A sun's position anchors its cookie. That goes into the cookie's offset, in doubles, so that the
 * pattern is steady far from the anchor. */
static void place_repeating_cookie(const gobo_light *light, vec3s origin, LightRecord *record)
{
    double scale = 1 / (double)max_of(light->cookie_size, SHORTEST_RANGE);
    double across = 0, above = 0, turn = light->cookie_rotation;
    vec3s up = glms_vec3_cross(record->right, record->forward);
    for (int k = 0; k < 3; k++) {
        across += ((double)origin.raw[k] - light->position[k]) * record->right.raw[k];
        above += ((double)origin.raw[k] - light->position[k]) * up.raw[k];
    }
    const double turned[2] = {across * cos(turn) + above * sin(turn),
                              above * cos(turn) - across * sin(turn)};
    const double scales[2] = {light->cookie_mirrored ? -scale : scale, -scale};
    record->cone_scale = clamp_to((float)tan(turn / 2), -MAX_LENGTH, MAX_LENGTH);
    for (int i = 0; i < 2; i++) {
        double place = 0.5 + light->cookie_offset[i] + turned[i] * scales[i];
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
    record->cone_scale = cone_scale(versine_of(light->inner_angle), record->cone_versine);
}

/* Fills in what does not depend on where the light is or how it is turned. */
static inline void finish_record(const gobo_light *light, float cosine, float sine,
                                 const Kinds *kinds, uint32_t kind, const View *view,
                                 LightRecord *record)
{
    const Cookie *cookie = kinds->all.items[kind].cookie;
    record->color = light_color(light);
    record->layers_and_detail = light->layers | kind << DETAIL_SHIFT |
                                (light->importance == GOBO_IMPORTANCE_LOW ? LOW_IMPORTANCE : 0);
    record->cone_versine = cosine > 0 ? sine * sine / (1 + cosine) : 1 - cosine;
    record->cone_scale = 0;
    for (int k = 0; k < 2; k++) {
        record->cookie_scale[k] = 0.5f;
        record->cookie_offset[k] = 0.5f + light->cookie_offset[k];
    }
    if (light->type == GOBO_LIGHT_SPOT)
        shape_spot(light, cosine, sine, record);
    else if (light->type == GOBO_LIGHT_AREA)
        for (int k = 0; k < 2; k++)
            record->cookie_scale[k] = (k ? -1.0f : 1.0f) / max_of(light->size[k], 1e-6f);
    else if (light->type == GOBO_LIGHT_DIRECTIONAL && cookie)
        place_repeating_cookie(light, view->origin, record);
    if (cookie && light->cookie_mirrored)
        record->cookie_scale[0] = -record->cookie_scale[0];
    if (cookie && cookie->image.bottom_up) {
        record->cookie_scale[1] = -record->cookie_scale[1];
        record->cookie_offset[1] = 1 - record->cookie_offset[1];
    }
}

/* The arrays have room for every light of the frame. */
static inline LightRecord *add_record(Lights *lights, VisibleLight light)
{
    lights->packed.items[lights->packed.count++] = light;
    lights->record_of.items[light.index] = (uint32_t)lights->records.count;
    return &lights->records.items[lights->records.count++];
}

/* Lights on their way from the frame into the records. */
typedef struct Packer {
    Lights *lights;
    const gobo_renderer *renderer;
    const gobo_hooks *hooks;
    Reporter *reporter; /* NULL in a task */
    const gobo_frame *frame;
    const View *view;
    bool failed;
    LightBlock block;
    uint32_t kinds[BLOCK_LIGHTS];
} Packer;

static bool shines(const gobo_light *light)
{
    return light->intensity > 0 && light->color[0] + light->color[1] + light->color[2] > 0;
}

static bool learn_kind(Packer *packer, uint32_t index, uint32_t *number)
{
    LightKind kind;
    if (!gobo__describe_kind(packer->renderer, packer->reporter, packer->frame, index, &kind)) {
        packer->failed |= !packer->reporter;
        packer->lights->skipped++;
        return false;
    }
    packer->failed |= !gobo__number_kind(&packer->lights->kinds, packer->hooks, &kind, number);
    return !packer->failed;
}

/* Adds a light to the block. False for one that has a fault or is dark. */
static inline bool take(Packer *packer, uint32_t index)
{
    const gobo_light *light = &packer->frame->lights[index];
    const Kinds *kinds = &packer->lights->kinds;
    uint32_t kind = gobo__is_plain_light(light) ? find_kind(kinds, plain_kind_key(light))
                    : gobo__light_fault(light)  ? NO_INDEX
                                                : find_kind(kinds, kind_key(light));
    if ((kind == NO_INDEX && !learn_kind(packer, index, &kind)) || !shines(light))
        return false;
    packer->kinds[packer->block.count] = kind;
    add_to_block(&packer->block, packer->view, light);
    return true;
}

static inline void pack(Packer *packer, int i)
{
    Lights *lights = packer->lights;
    const LightBlock *block = &packer->block;
    if (lights->records.count + BLOCK_LIGHTS < lights->records.capacity)
        prefetch(&lights->records.items[lights->records.count + BLOCK_LIGHTS], sizeof(LightRecord));
    VisibleLight packed = {
        (uint32_t)(block->lights[i] - packer->frame->lights), packer->kinds[i], {0}};
    for (int k = 0; k < 4; k++)
        packed.rect[k] = (uint16_t)block->rect[k][i];
    LightRecord *record = add_record(lights, packed);
    record->position = block_vector(block->position, i);
    record->range = max_of(block->range[i], SHORTEST_RANGE);
    record->forward = block_vector(block->forward, i);
    record->right = block_vector(block->right, i);
    finish_record(block->lights[i], block->cosine[i], block->sine[i], &lights->kinds, packed.kind,
                  packer->view, record);
}

static bool pack_visible(Packer *packer)
{
    Lights *lights = packer->lights;
    const gobo_hooks *hooks = packer->hooks;
    gobo__cull_block(&packer->block, packer->view);
    for (int i = 0; i < packer->block.count; i++) {
        if (!packer->block.visible[i])
            continue;
        const gobo_light *light = packer->block.lights[i];
        uint32_t record = (uint32_t)lights->records.count;
        bool beam = has_beam(packer->frame, light);
        pack(packer, i);
        uint32_t traits = lights->kinds.all.items[packer->kinds[i]].traits;
        lights->area_count += (traits & TRAIT_AREA) != 0;
        if ((traits & ANY_RADIUS && !ARRAY_PUSH(hooks, &lights->with_radius, record)) ||
            (light->shadow && !ARRAY_PUSH(hooks, &lights->shadowed, record)) ||
            (beam && !ARRAY_PUSH(hooks, &lights->beams, record)))
            return false;
    }
    packer->block.count = 0;
    return true;
}

static bool pack_range(Lights *lights, const Setup *setup, Range range, const gobo_hooks *hooks,
                       Reporter *reporter)
{
    const gobo_frame *frame = setup->frame;
    Packer packer = {lights, setup->renderer, hooks, reporter, frame, .view = &setup->view};
    uint32_t end = (uint32_t)(range.first + range.count);
    for (uint32_t i = (uint32_t)range.first; i < end && !packer.failed; i++) {
        if (i + BLOCK_LIGHTS < end)
            prefetch(&frame->lights[i + BLOCK_LIGHTS], offsetof(gobo_light, shutters));
        lights->record_of.items[i] = NO_RECORD;
        if (take(&packer, i)) {
            lights->usable.items[lights->usable.count++] = i;
            lights->low_count += frame->lights[i].importance == GOBO_IMPORTANCE_LOW;
        }
        if (packer.block.count == BLOCK_LIGHTS || i + 1 == end)
            packer.failed |= !pack_visible(&packer);
    }
    return !packer.failed;
}

bool gobo__pack_lights(Lights *lights, const Setup *setup, Range range)
{
    return pack_range(lights, setup, range, setup->hooks, &setup->renderer->device.reporter);
}

bool gobo__pack_lights_quietly(Lights *lights, const Setup *setup, Range range)
{
    return pack_range(lights, setup, range, &gobo__task_hooks, NULL);
}

void gobo__fill_record(const Lights *lights, const gobo_light *light, uint32_t kind,
                       const View *view, LightRecord *record)
{
    LightReach reach = gobo__light_reach(light);
    record->position = glms_vec3_sub(reach.position, view->origin);
    record->range = max_of(reach.range, SHORTEST_RANGE);
    record->forward = reach.forward;
    record->right = gobo__light_axes(light).right;
    finish_record(light, reach.cosine, reach.sine, &lights->kinds, kind, view, record);
}

void gobo__pack_unseen_light(Lights *lights, const gobo_frame *frame, const View *view,
                             uint32_t index)
{
    const gobo_light *light = &frame->lights[index];
    uint32_t kind = find_kind(&lights->kinds, kind_key(light));
    gobo__fill_record(lights, light, kind, view,
                      add_record(lights, (VisibleLight){index, kind, {0}}));
}
