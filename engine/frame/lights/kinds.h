/* Numbers the kinds of light in a frame. Lights of one kind can share a draw call. */
#ifndef GOBO_FRAME_LIGHTS_KINDS_H
#define GOBO_FRAME_LIGHTS_KINDS_H

#include "base/hash_table.h"
#include "layouts/lights.h"
#include "light/optics.h"
#include "resources/store.h"

/* The fields of a light that decide its kind. */
typedef struct KindKey {
    uint64_t cookie, second_cookie, ies;
    uint32_t shape;    /* the traits of its type, falloff, radius, optics and shadow */
    uint32_t cascades; /* where a sun's cascades start in the detail table */
} KindKey;

typedef struct LightKind {
    KindKey key;
    uint32_t traits; /* those of its key, its cookie and its profile */
    Cookie *cookie, *second_cookie;
    Profile *profile;
} LightKind;

enum { WHEELS = 2 };

/* The cookie on wheel 0 or 1, or NULL if that has none. */
static inline Cookie *cookie_on(const LightKind *kind, int wheel)
{
    return wheel ? kind->second_cookie : kind->cookie;
}

static inline bool has_gate(uint32_t traits)
{
    return (traits & (TRAIT_OPTICS | TRAIT_DIRECTIONAL)) == TRAIT_OPTICS;
}

/* An area light and a blur need mip levels, and read a copy of a cookie that has none. */
static inline bool reads_copy(const LightKind *kind, const Cookie *cookie)
{
    return cookie && kind->traits & (TRAIT_AREA | TRAIT_BLUR) && !cookie->image.mipmapped;
}

static inline bool reads_any_copy(const LightKind *kind)
{
    return reads_copy(kind, kind->cookie) || reads_copy(kind, kind->second_cookie);
}

static inline const Image *cookie_image(const LightKind *kind, const Cookie *cookie)
{
    return reads_copy(kind, cookie) ? &cookie->copy : &cookie->image;
}

static inline AtlasSlot *cookie_slot(const LightKind *kind, Cookie *cookie)
{
    return reads_copy(kind, cookie) ? &cookie->copy_slot : &cookie->slot;
}

typedef struct Kinds {
    ARRAY(LightKind) all;
    HashTable numbers; /* indices of `all`, by kind_hash() */
} Kinds;

/* Checks a light, telling any `reporter` of a fault, and looks its handles up. The kind that it
 * gives leaves out the light's shadow. */
bool gobo__describe_kind(const gobo_renderer *renderer, Reporter *reporter, const gobo_frame *frame,
                         size_t index, LightKind *kind);
/* The traits of a cookie's shape, channel and encoding. */
uint32_t gobo__cookie_traits(const Cookie *cookie);
/* TRAIT_SHADOW_MAP, TRAIT_SHADOW_CUBE or TRAIT_CASCADES. */
LightTrait gobo__shadow_trait(const gobo_light *light);

/* These two are false when there is no memory. */
bool gobo__clear_kinds(Kinds *kinds, const gobo_hooks *hooks, size_t expected);
bool gobo__number_kind(Kinds *kinds, const gobo_hooks *hooks, const LightKind *kind,
                       uint32_t *number);
void gobo__free_kinds(const gobo_hooks *hooks, Kinds *kinds);

static inline uint32_t falloff_trait(gobo_falloff falloff)
{
    static const uint32_t TRAITS[] = {0, TRAIT_INVERSE_LINEAR, TRAIT_SOFT_FALLOFF,
                                      TRAIT_RANGE_SQUARED, TRAIT_NO_FALLOFF};
    return TRAITS[falloff];
}

/* The key of a light that has no fault and no optics. */
static inline KindKey plain_kind_key(const gobo_light *light)
{
    static const uint32_t TYPES[] = {TRAIT_DIRECTIONAL, TRAIT_POINT, TRAIT_SPOT, TRAIT_AREA};
    uint32_t shape = TYPES[light->type];
    if (shape == TRAIT_SPOT && light->aspect > 0)
        shape = TRAIT_PROJECTOR;
    if (!(shape & (TRAIT_DIRECTIONAL | TRAIT_AREA)))
        shape |= falloff_trait(light->falloff) | (light->radius > 0 ? TRAIT_RADIUS : 0);
    else if (shape == TRAIT_DIRECTIONAL && light->angular_radius > 0)
        shape |= TRAIT_ANGULAR_RADIUS;
    return (KindKey){light->cookie.id, 0, light->ies.id, shape, 0};
}

/* The key of any light that has no fault. */
static inline KindKey kind_key(const gobo_light *light)
{
    KindKey key = plain_kind_key(light);
    key.second_cookie = light->second_cookie.id;
    key.shape |= (uses_optics(light) ? TRAIT_OPTICS : 0) | (blurs_gate(light) ? TRAIT_BLUR : 0) |
                 (key.second_cookie ? TRAIT_SECOND_COOKIE : 0);
    return key;
}

/* This hash is cheap rather than good, since every light of a frame needs one. */
static inline uint64_t kind_hash(KindKey key)
{
    return (key.cookie << 40 | key.shape) + (key.ies << 21) + (key.second_cookie << 32) +
           ((uint64_t)key.cascades << 24);
}

/* NO_INDEX for a kind that has no number yet. */
static inline uint32_t find_kind(const Kinds *kinds, KindKey key)
{
    HashProbe probe = probe_key(&kinds->numbers, kind_hash(key));
    for (const uint32_t *number; (number = next_entry(&probe));) {
        const KindKey *held = &kinds->all.items[*number].key;
        if (held->cookie == key.cookie && held->ies == key.ies && held->shape == key.shape &&
            held->cascades == key.cascades && held->second_cookie == key.second_cookie)
            return *number;
    }
    return NO_INDEX;
}

#endif
