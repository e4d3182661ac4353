/* Vectors and colours in doubles. */
#ifndef GOBO_TESTS_VEC_H
#define GOBO_TESTS_VEC_H

#include <gobo/gobo.h>
#include <math.h>

#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct Vec {
    double x, y, z;
} Vec;

static inline Vec vec(double x, double y, double z)
{
    return (Vec){x, y, z};
}

static inline Vec grey(double value)
{
    return vec(value, value, value);
}

static inline Vec load(const float values[3])
{
    return vec(values[0], values[1], values[2]);
}

static inline void store(float values[3], Vec a)
{
    values[0] = (float)a.x;
    values[1] = (float)a.y;
    values[2] = (float)a.z;
}

static inline double part(Vec a, int axis)
{
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

static inline Vec add(Vec a, Vec b)
{
    return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec times(Vec a, Vec b)
{
    return vec(a.x * b.x, a.y * b.y, a.z * b.z);
}

static inline Vec scale(Vec a, double factor)
{
    return times(a, grey(factor));
}

static inline Vec along(Vec from, Vec direction, double distance)
{
    return add(from, scale(direction, distance));
}

static inline Vec sub(Vec a, Vec b)
{
    return along(a, b, -1);
}

static inline Vec mix(Vec a, Vec b, double weight)
{
    return along(a, sub(b, a), weight);
}

static inline double dot(Vec a, Vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec cross(Vec a, Vec b)
{
    return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double norm(Vec a)
{
    return sqrt(dot(a, a));
}

static inline Vec unit(Vec a)
{
    return scale(a, 1 / norm(a));
}

static inline double sat(double value)
{
    return fmin(fmax(value, 0), 1);
}

static inline float radians(double degrees)
{
    return (float)(degrees * PI / 180);
}

static inline double from_srgb(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static inline double to_srgb(double value)
{
    return value <= 0.0031308 ? value * 12.92 : 1.055 * pow(value, 1 / 2.4) - 0.055;
}

/* A colour that 8 bits of sRGB hold exactly. */
static inline Vec srgb8(int red, int green, int blue)
{
    return vec(from_srgb(red / 255.0), from_srgb(green / 255.0), from_srgb(blue / 255.0));
}

#endif
