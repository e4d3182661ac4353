#include "light/brightness.h"

#include "base/color.h"

#define LEAST_BRIGHTNESS 1e-30f

RankedLight gobo__ranked_light(const gobo_light *lights, uint32_t index)
{
    const gobo_light *light = &lights[index];
    float luminance = luminance_of(vec3_of(light->color));
    RankedLight source = {
        .power = min_of(min_of(luminance, MAX_BRIGHTNESS) * light->intensity, MAX_BRIGHTNESS),
        .index = index,
        .layers = light->layers,
        .type = (uint8_t)light->type,
        .falloff = (uint8_t)falloff_of(light),
        .importance = (uint8_t)light->importance,
    };
    if (light->type != GOBO_LIGHT_DIRECTIONAL)
        source.reach = gobo__light_reach(light);
    if (has_cone(light)) {
        source.type = GOBO_LIGHT_SPOT;
        source.inner_cosine = gobo__full_cosine(light, &source.reach);
    }
    return source;
}

/* A spot's whole sphere: its cone test errs outward, and a tighter box would cut that off. */
Box gobo__brightness_bounds(const RankedLight *source)
{
    return box_around(source->reach.position,
                      glms_vec3_broadcast(source->reach.range + margin_of(source)));
}

/* The falloff at the nearest point, moved out by part of the object's size, since a light that is
 * almost on a surface lights little of it so brightly. The shift dies away at the range. */
static float distance_factor(const RankedLight *source, const Box *bounds, float distance)
{
    float range = source->reach.range, fraction = distance / range;
    if (source->falloff == GOBO_FALLOFF_NONE)
        return glm_pow2(min_of((1 - fraction) / 0.5f, 1));
    float shift = min_of(0.5f * glms_vec3_norm(box_half_size(*bounds)), 0.25f * range);
    float softened = sqrtf(distance * distance + shift * shift * (1 - fraction * fraction));
    return gobo__falloff(source->falloff, softened, range);
}

static float cone_factor(const RankedLight *source, ConeOverlap overlap)
{
    float fade_depth = min_of(overlap.radius, source->reach.range * source->reach.sine);
    float entered = clamp_to(overlap.depth / max_of(fade_depth, FLT_MIN), 0, 1);
    /* The floor is for large objects, which one angle describes poorly. */
    return entered * entered *
           max_of(cone_at((Cone){1 - source->inner_cosine, 1 - source->reach.cosine},
                          1 - overlap.cosine),
                  0.02f);
}

Brightness gobo__brightness_at(const RankedLight *source, const Box *bounds)
{
    const LightReach *reach = &source->reach;
    float distance = sqrtf(squared_distance(source, bounds));
    float depth = reach->range - distance, margin = margin_of(source);
    float factor = 1;
    if (source->type == GOBO_LIGHT_SPOT) {
        ConeOverlap overlap = gobo__cone_overlap(reach, *bounds);
        depth = min_of(depth, overlap.depth);
        factor = depth > 0 ? cone_factor(source, overlap) : 0;
    }
    if (depth <= 0)
        return (Brightness){0, margin > 0 ? max_of(1 + depth / margin, 0) : 0};
    factor *= distance_factor(source, bounds, distance);
    return (Brightness){clamp_to(source->power * factor, LEAST_BRIGHTNESS, MAX_BRIGHTNESS),
                        (float)(source->importance == GOBO_IMPORTANCE_HIGH)};
}
