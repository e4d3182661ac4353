#include "frame/lights/kinds.h"

#include "light/light.h"

uint32_t gobo__cookie_traits(const Cookie *cookie)
{
    return (cookie->image.cube ? TRAIT_CUBE_COOKIE : TRAIT_FLAT_COOKIE) |
           (cookie->shader_channel == GOBO_CHANNEL_ALPHA ? TRAIT_ALPHA_COOKIE : 0) |
           (cookie->shader_channel == GOBO_CHANNEL_RGBA ? TRAIT_RGBA_COOKIE : 0) |
           (cookie->image.srgb ? TRAIT_SRGB_COOKIE : 0);
}

static uint32_t filter_traits(const Cookie *cookie, gobo_filter filter, float anisotropy)
{
    bool mipmapped = cookie->image.mipmapped && filter == GOBO_FILTER_MIPMAP;
    return (mipmapped ? TRAIT_MIPMAP : 0) | (mipmapped && anisotropy > 1 ? TRAIT_ANISOTROPIC : 0);
}

static const char *cookie_fault(const gobo_light *light, const Image *image)
{
    if (light->type != GOBO_LIGHT_POINT)
        return image->cube ? "its cookie is a cube, which only a point light can use" : NULL;
    return image->width == image->height
               ? NULL
               : "a point light's cookie must be square, or be made with options.cube";
}

bool gobo__describe_kind(const gobo_renderer *renderer, Reporter *reporter, const gobo_frame *frame,
                         size_t index, LightKind *kind)
{
    const gobo_light *light = &frame->lights[index];
    *kind = (LightKind){.cookie = find_resource(renderer, RESOURCE_COOKIE, light->cookie.id),
                        .second_cookie =
                            find_resource(renderer, RESOURCE_COOKIE, light->second_cookie.id),
                        .profile = find_resource(renderer, RESOURCE_IES, light->ies.id)};
    bool stale = (light->cookie.id && !kind->cookie) || (light->ies.id && !kind->profile) ||
                 (light->second_cookie.id && !kind->second_cookie);
    const char *fault = stale ? "its cookie or IES profile is destroyed, or another renderer's"
                              : gobo__light_fault(light);
    if (!fault && kind->cookie)
        fault = cookie_fault(light, &kind->cookie->image);
    if (!fault && kind->second_cookie && kind->second_cookie->image.cube)
        fault = "its second_cookie is a cube, which only a point light can use";
    if (fault && reporter)
        gobo__report_skipped(reporter, stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "light",
                             index, fault);
    if (fault)
        return false;
    kind->key = kind_key(light);
    kind->traits = kind->key.shape | (kind->profile ? TRAIT_PROFILE : 0);
    if (kind->cookie)
        kind->traits |=
            gobo__cookie_traits(kind->cookie) |
            filter_traits(kind->cookie, frame->cookie_filter, renderer->device.anisotropy);
    if (kind->cookie && kind->traits & (TRAIT_AREA | TRAIT_BLUR))
        kind->traits = (kind->traits | TRAIT_MIPMAP) & ~(uint32_t)TRAIT_ANISOTROPIC;
    return true;
}

LightTrait gobo__shadow_trait(const gobo_light *light)
{
    const float widest = 1.05f; /* 60 degrees: beyond it, one map wastes its texels at the rim */
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return TRAIT_CASCADES;
    if (light->type != GOBO_LIGHT_SPOT)
        return TRAIT_SHADOW_CUBE;
    gobo_light spot = gobo__enclosing_spot(light);
    bool narrow =
        spot.outer_angle <= widest && tanf(spot.outer_angle) * spot.aspect <= tanf(widest);
    return narrow ? TRAIT_SHADOW_MAP : TRAIT_SHADOW_CUBE;
}

bool gobo__clear_kinds(Kinds *kinds, const gobo_hooks *hooks, size_t expected)
{
    enum { USUAL_KINDS = 128 };
    kinds->all.count = 0;
    gobo__clear_keys(&kinds->numbers);
    size_t room = USUAL_KINDS + expected;
    return gobo__reserve_keys(hooks, &kinds->numbers, room) &&
           ARRAY_RESERVE(hooks, &kinds->all, room);
}

bool gobo__number_kind(Kinds *kinds, const gobo_hooks *hooks, const LightKind *kind,
                       uint32_t *number)
{
    uint32_t found = find_kind(kinds, kind->key);
    if (found == NO_INDEX) {
        found = (uint32_t)kinds->all.count;
        if (!gobo__reserve_keys(hooks, &kinds->numbers, found + 1) ||
            !ARRAY_PUSH(hooks, &kinds->all, *kind))
            return false;
        gobo__add_key(&kinds->numbers, kind_hash(kind->key), found);
    }
    *number = found;
    return true;
}

void gobo__free_kinds(const gobo_hooks *hooks, Kinds *kinds)
{
    ARRAY_FREE(hooks, &kinds->all);
    gobo__free_hash_table(hooks, &kinds->numbers);
}
