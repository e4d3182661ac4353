/* Short names for the cglm calls that the demo's geometry and paintings are made of. */
#ifndef GOBO_DEMO_MATHS_H
#define GOBO_DEMO_MATHS_H

#include <cglm/struct.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof(array)[0]))
#define TURN (2 * GLM_PIf)

static inline vec2s xy(float x, float y)
{
    return (vec2s){{x, y}};
}

static inline vec3s xyz(float x, float y, float z)
{
    return (vec3s){{x, y, z}};
}

static inline vec3s from_floats(const float values[3])
{
    return xyz(values[0], values[1], values[2]);
}

static inline vec3s along(vec3s start, vec3s direction, float distance)
{
    return glms_vec3_add(start, glms_vec3_scale(direction, distance));
}

/* A point on a level circle. */
static inline vec3s around(vec3s centre, float radius, float angle)
{
    return along(centre, xyz(cosf(angle), 0, sinf(angle)), radius);
}

static inline float fraction(float value)
{
    return value - floorf(value);
}

/* The offset from the nearest multiple of `period`. */
static inline float repeat(float value, float period)
{
    return (fraction(value / period + 0.5f) - 0.5f) * period;
}

/* A random number from 0 to 1, which is always the same for the same pair. */
static inline float chance(int first, int second)
{
    uint32_t bits = (uint32_t)first * 0x9E3779B1U + (uint32_t)second * 0x85EBCA77U + 1;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    bits = (bits ^ bits >> 12) * 0x297A2D39U;
    return (float)(bits >> 8) / (float)(1 << 24);
}

#endif
