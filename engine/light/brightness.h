/* How bright a light is at an object, as one number that is continuous as either moves. */
#ifndef GOBO_LIGHT_BRIGHTNESS_H
#define GOBO_LIGHT_BRIGHTNESS_H

#include "light/light.h"

typedef struct RankedLight {
    LightReach reach; /* unset for a directional light */
    float margin;     /* metres outside its reach where a high light starts to claim a slot */
    float power;      /* luminance x intensity */
    uint32_t index;   /* into the frame's lights */
    uint8_t layers;
    const gobo_light *light;
} RankedLight;

typedef struct Brightness {
    float value; /* above 0 wherever the light may touch the object */
    float claim; /* of a per-pixel slot, by a high light: 1 by the time it touches */
} Brightness;

RankedLight gobo__ranked_light(const gobo_light *lights, uint32_t index);
/* Of a point or spot light: it gives nothing to bounds that are outside this. */
Box gobo__brightness_bounds(const RankedLight *source);
Brightness gobo__brightness_at(const RankedLight *source, const Box *bounds);

#endif
