/* Colours with Rec. 709's primaries, which are sRGB's too. */
#ifndef GOBO_BASE_COLOR_H
#define GOBO_BASE_COLOR_H

#include "base/vector.h"

static inline float luminance_of(vec3s light)
{
    return glms_vec3_dot(light, (vec3s){{0.2126f, 0.7152f, 0.0722f}});
}

/* A linear value as an 8-bit texture holds it. */
static inline uint8_t encode_byte(float value, bool srgb)
{
    if (srgb)
        value = value <= 0.0031308f ? 12.92f * value : 1.055f * powf(value, 1 / 2.4f) - 0.055f;
    return (uint8_t)(255 * clamp_to(value, 0, 1) + 0.5f);
}

#endif
