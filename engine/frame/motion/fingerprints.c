#include "frame/motion/fingerprints.h"

#include "resources/layers.h"
#include "resources/material_sample.h"

/* Fields of a struct, from the first to the last, with no padding between them. */
#define FIELDS(Type, first, last)                                                                  \
    {                                                                                              \
        offsetof(Type, first),                                                                     \
            offsetof(Type, last) + sizeof((Type *)0)->last - offsetof(Type, first)                 \
    }

static uint64_t hash_fields(const void *owner, const Range *spans, size_t count)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = hash_long_bytes(hash, (const char *)owner + spans[i].first, spans[i].count);
    return hash;
}

uint64_t gobo__camera_fingerprint(const View *view)
{
    static const Range SPANS[] = {FIELDS(View, origin, origin),
                                  FIELDS(View, view_projection, view_projection)};
    return hash_fields(view, SPANS, COUNT_OF(SPANS));
}

uint64_t gobo__light_fingerprint(const Setup *setup, const gobo_light *light)
{
    static const Range SPANS[] = {FIELDS(gobo_light, type, cookie_offset),
                                  FIELDS(gobo_light, cookie, tinted_shadow),
                                  FIELDS(gobo_light, second_cookie, cookie_mirrored),
                                  FIELDS(gobo_light, beam_intensity, beam_intensity)};
    uint64_t hash = hash_fields(light, SPANS, COUNT_OF(SPANS));
    const gobo_cookie wheels[WHEELS] = {light->cookie, light->second_cookie};
    for (int i = 0; i < WHEELS; i++) {
        const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, wheels[i].id);
        if (cookie && !cookie->owned.texture) /* the host may draw to its own at any time */
            hash = hash_word(hash, setup->render_number);
    }
    return hash;
}

uint64_t gobo__shadow_fingerprint(const Lights *lights, size_t record)
{
    const LightKind *kind = &lights->kinds.all.items[lights->packed.items[record].kind];
    if (!(kind->traits & ANY_SHADOW))
        return 0;
    size_t detail = lights->records.items[record].layers_and_detail >> DETAIL_SHIFT;
    const float *block = kind->traits & TRAIT_CASCADES
                             ? lights->details.items[kind->key.cascades].cascade.block
                             : lights->details.items[detail].light.shadow_block;
    return hash_bytes(0, block + 2, 2 * sizeof *block); /* its side and its strength */
}

/* A texture of the host's may be a video, or another view. */
static bool is_hosts(const gobo_renderer *renderer, gobo_texture handle)
{
    const Texture *texture =
        handle.id ? find_resource(renderer, RESOURCE_TEXTURE, handle.id) : NULL;
    return texture && !texture->owned.texture;
}

static bool has_hosts_map(const gobo_renderer *renderer, const Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    bool found = is_hosts(renderer, desc->ramp);
    for (MaterialMap map = 0; map < MATERIAL_MAPS; map++)
        found |= is_hosts(renderer, material_map(desc, map)->texture);
    for (LayerMap map = 0; material->layering & ANY_LAYER_MAP && map < LAYER_MAPS; map++)
        found |= is_hosts(renderer, gobo__layer_map(desc, map)->texture);
    return found;
}

uint64_t gobo__object_fingerprint(const Setup *setup, const Object *object)
{
    const gobo_draw *draw = object->draw;
    uint64_t flags = draw->layers | draw->cast_shadow << 8 | draw->cast_bounce << 9;
    uint64_t hash = hash_word(object->shape_hash, flags | object->material->revision << 16);
    hash = hash_draw_look(hash_word(hash, draw->material.id), draw);
    if (draw->sh)
        hash = hash_bytes(hash, draw->sh, sizeof *draw->sh);
    if (object->sky)
        hash = hash_bytes(hash_word(hash, draw->sky.id), &object->sky->sh, sizeof object->sky->sh);
    return has_hosts_map(setup->renderer, object->material) ? hash_word(hash, setup->render_number)
                                                            : hash;
}

uint64_t gobo__settings_fingerprint(const Setup *setup)
{
    static const Range SPANS[] = {
        FIELDS(gobo_frame, target.linear, target.linear),
        FIELDS(gobo_frame, target.overlay, target.overlay),
        FIELDS(gobo_frame, sky, sky),
        FIELDS(gobo_frame, background, shadow_distance),
        FIELDS(gobo_frame, debug_view, layers),
        FIELDS(gobo_frame, reflections, hide_sky),
        FIELDS(gobo_frame, sky_rotation, sky_intensity),
        FIELDS(gobo_frame, penumbra_taps, bounce_light),
        FIELDS(gobo_frame, ambient_occlusion, ambient_occlusion),
        FIELDS(gobo_frame, haze_anisotropy, fog_height),
        FIELDS(gobo_frame, haze_noise, haze_absorbs),
        FIELDS(gobo_frame, multiscatter, mirror_depth),
    };
    const gobo_frame *frame = setup->frame;
    uint64_t hash = hash_long_bytes(hash_fields(frame, SPANS, COUNT_OF(SPANS)),
                                    setup->around.ambient, sizeof setup->around.ambient);
    hash = hash_word(hash, blooms(frame)); /* which changes what a history holds */
    return hash_long_bytes(hash, frame->haze_volumes,
                           frame->haze_volume_count * sizeof *frame->haze_volumes);
}
