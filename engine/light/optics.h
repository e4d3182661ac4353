/* A spot's optics: its checks, and the plain spots that its lens and prism amount to. gate.h has
 * what its gate passes. */
#ifndef GOBO_LIGHT_OPTICS_H
#define GOBO_LIGHT_OPTICS_H

#include "light/light.h"

#include <string.h>

/* The bytes of gobo_light that hold its optics, but for its shutters and cookie_mirrored. */
enum {
    OPTICS_START = offsetof(gobo_light, second_cookie),
    OPTICS_END = offsetof(gobo_light, shutters)
};

/* Whether any field of a light's optics is not zero. Every light of a frame is asked, so the fields
 * are read as whole words, and shutters that are not counted are not read. */
static inline bool sets_optics(const gobo_light *light)
{
    _Static_assert(OPTICS_END - OPTICS_START == sizeof(uint64_t[7]), "they fill seven words");
    uint64_t words[7];
    memcpy(words, (const char *)light + OPTICS_START, sizeof words);
    return words[0] | words[1] | words[2] | words[3] | words[4] | words[5] | words[6] |
           light->cookie_mirrored;
}

/* As gobo__light_fault(), for the optics of a light that has no other fault. */
const char *gobo__optics_fault(const gobo_light *light);

/* ---- The rest need a light with no fault. */

/* Whether anything but the first cookie stands in a light's gate. */
static inline bool fills_gate(const gobo_light *light)
{
    return light->second_cookie.id || light->iris > 0 || light->shutter_count > 0;
}

static inline bool blurs_gate(const gobo_light *light)
{
    return (light->cookie.id || fills_gate(light)) &&
           (light->blur > 0 || (light->focus > 0 && light->lens_radius > 0));
}

/* Whether a spot's light leaves in another cone than `position` and `outer_angle` describe. */
static inline bool has_lens_or_prism(const gobo_light *light)
{
    return light->lens_radius > 0 || light->prism.facets > 0;
}

/* Whether a light needs more than a plain cookie does. Mirroring the cookie is not more. */
static inline bool uses_optics(const gobo_light *light)
{
    return (light->cookie.id && light->cookie_rotation != 0) || fills_gate(light) ||
           blurs_gate(light) || has_lens_or_prism(light);
}

static inline int facet_count(const gobo_light *light)
{
    return light->prism.facets > 0 ? light->prism.facets : 1;
}

/* Metres from a spot's lens back to the apex of its cone. */
static inline float lens_setback(const gobo_light *light)
{
    return light->lens_radius > 0 ? light->lens_radius / tanf(light->outer_angle) : 0;
}

/* Where a prism sends one facet's axis: a unit vector along the light's right, up and forward. */
vec3s gobo__facet_axis(const gobo_light *light, int facet);

/* Turns a vector by the least rotation that takes +Z to `axis`. As tilted() in optics.glsl. */
static inline vec3s tilted(vec3s vector, vec3s axis)
{
    float toward = axis.x * vector.x + axis.y * vector.y;
    float shift = vector.z - toward / (1 + axis.z);
    return (vec3s){
        {vector.x + axis.x * shift, vector.y + axis.y * shift, axis.z * vector.z - toward}};
}

/* One facet's share of a spot, tilted about its lens and then moved back to its apex. It has
 * neither lens nor prism. */
gobo_light gobo__facet_of(const gobo_light *light, int facet);

/* A spot with neither lens nor prism, which reaches all that the light does. The facets' count and
 * rotation do not change it, so the light's shadow is drawn from it. A light with no lens or prism
 * comes back as it is. */
gobo_light gobo__enclosing_spot(const gobo_light *light);
/* Metres from the lens back to the enclosing spot's position. */
float gobo__enclosing_setback(const gobo_light *light);

#endif
