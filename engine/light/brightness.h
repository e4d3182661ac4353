/* How bright a light is at an object, as one number that is continuous as either moves. */
#ifndef GOBO_LIGHT_BRIGHTNESS_H
#define GOBO_LIGHT_BRIGHTNESS_H

#include "light/emitter.h"

/* All that ranking reads of a light, so that thousands of them stay in the cache. */
typedef struct RankedLight {
    LightReach reach;   /* unset for a directional light */
    float inner_cosine; /* of a spot; a projector's is that of its corners */
    float power;        /* luminance x intensity */
    uint32_t index;     /* into the frame's lights */
    uint8_t layers, type, falloff, importance;
} RankedLight;

typedef struct Brightness {
    float value; /* above 0 wherever the light may touch the object */
    float claim; /* how much of a per-pixel slot a high light takes: all, once it touches */
} Brightness;

/* Metres outside its reach where a high light starts to claim a slot. */
static inline float margin_of(const RankedLight *source)
{
    return 0.1f * (float)(source->importance == GOBO_IMPORTANCE_HIGH) * source->reach.range;
}

static inline float squared_distance(const RankedLight *source, const Box *bounds)
{
    float sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        float position = source->reach.position.raw[axis];
        float gap = position - clamp_to(position, bounds->min.raw[axis], bounds->max.raw[axis]);
        sum += gap * gap;
    }
    return sum;
}

static inline bool within_range(const RankedLight *source, const Box *bounds)
{
    float range = source->reach.range + margin_of(source);
    return squared_distance(source, bounds) < range * range;
}

RankedLight gobo__ranked_light(const gobo_light *lights, uint32_t index);
/* A point or spot light gives nothing to bounds that are outside this box. */
Box gobo__brightness_bounds(const RankedLight *source);
Brightness gobo__brightness_at(const RankedLight *source, const Box *bounds);

#endif
