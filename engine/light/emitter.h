/* What a light delivers to a point, leaving out its shadow: the CPU's one twin of light.glsl.
 * Spherical harmonics, ranking and bounce light all come through here. */
#ifndef GOBO_LIGHT_EMITTER_H
#define GOBO_LIGHT_EMITTER_H

#include "light/gate.h"

/* A light, made ready to be evaluated at many points. */
typedef struct Emitter {
    gobo_light light;
    LightAxes axes;
    float tangent;                     /* of a spot's outer angle */
    const Thumbnail *cookie, *profile; /* NULL leaves one out */
    const Thumbnail *second_cookie;
    bool cube;  /* its cookie is a cube */
    bool gated; /* it is a spot with optics, and the fields below are set */
    Gate gate;
    vec3s first_facet;   /* as gobo__facet_axis() */
    float facet_turn[2]; /* the cosine and sine of the angle between two facets */
} Emitter;

/* `light` has no fault. The caller sets the images. */
Emitter gobo__emitter_of(const gobo_light *light);

/* A round spot's fade, between two angles from its axis that are given as versines. */
typedef struct Cone {
    float inner, outer;
} Cone;

/* For sparse samples: edges and cookies are blurred to the samples' spacing, with their flux kept,
 * so that a narrow spot cannot flicker as it sweeps. */
typedef struct Prefilter {
    float step;  /* metres between samples */
    float angle; /* the radians between samples, as the light sees them */
    Cone cone;
    float gain; /* keeps the flux of the blurred cone as it was */
} Prefilter;

/* The least that a projector's edge is wide, and a cone's, in sample spacings. */
#define PROJECTOR_BLUR 1.5f
#define CONE_BLUR 2.2f

/* A `step` of 0 leaves the light as it is. `distance` is from the light to the samples. */
Prefilter gobo__prefilter_for(const Emitter *emitter, float step, float distance);

/* `weight` x falloff x cone x gate x profile. `local` is the way from the light, or its lens, to
 * the point along its right, up and forward axes: of length 1, but in metres for a directional
 * light. */
vec3s gobo__emitted_share(const Emitter *emitter, const Prefilter *prefilter, vec3s local,
                          float distance, float weight);
/* The light at a point, unfiltered: its share x colour x intensity. Gives the unit vector to the
 * light too. */
vec3s gobo__deliver(const Emitter *emitter, vec3s point, vec3s *toward_light);
/* gobo__deliver() with no cookies or profile. */
vec3s gobo__light_at(const gobo_light *light, vec3s point, vec3s *toward_light);

/* This and gobo__full_cosine() are what estimates of brightness are made of. */
float gobo__falloff(gobo_falloff falloff, float distance, float range);
/* The cosine of the angle within which a light with a cone counts as at its full strength. */
float gobo__full_cosine(const gobo_light *light, const LightReach *reach);
/* The area that a light would fill if all that it gives to a wide plane, which faces it from this
 * distance, were as bright as `factor` x its intensity. */
float gobo__lit_area(const gobo_light *light, float distance, float factor);

static inline float cone_at(Cone cone, float versine)
{
    float fade = clamp_to((cone.outer - versine) * cone_scale(cone.inner, cone.outer), 0, 1);
    return fade * fade;
}

static inline gobo_falloff falloff_of(const gobo_light *light)
{
    return light->type == GOBO_LIGHT_AREA ? GOBO_FALLOFF_INVERSE_SQUARE : light->falloff;
}

static inline vec3s in_light_axes(const LightAxes *axes, vec3s vector)
{
    return (vec3s){{glms_vec3_dot(vector, axes->right), glms_vec3_dot(vector, axes->up),
                    glms_vec3_dot(vector, axes->forward)}};
}

#endif
