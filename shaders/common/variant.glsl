// What gobo's own shaders start with, after the #defines of their variant.
#include "common/frame.glsl"
#include "layouts/lights.h"

#ifdef GL_ES
precision highp samplerCube;
precision highp sampler2DShadow;
#endif

#ifdef VERTEX_STAGE
#define VARYING out
#else
#define VARYING in
#endif

// TRAITS holds the traits of the light that this variant draws; with LIGHT_GRID, of all lights.
#define WITH_TRAIT(traits) ((TRAITS & (traits)) != 0)

const float PI = 3.14159265;

float saturate(float value)
{
    return clamp(value, 0.0, 1.0);
}

// GLSL leaves atan() undefined at the origin, and SwiftShader's is half a turn out where y is -0.
float angle_of(vec2 vector)
{
    return atan(vector.y + 1e-30, vector.x + 1e-20);
}

float square(float value)
{
    return value * value;
}

// From the world to the axes of a sky that is turned about +Y by this cosine and sine.
vec3 into_sky(vec3 ray, vec2 turn)
{
    return vec3(ray.x * turn.x - ray.z * turn.y, ray.y, ray.z * turn.x + ray.x * turn.y);
}
