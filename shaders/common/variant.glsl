// What gobo's own shaders start with, after the #defines of their variant.
#include "common/frame.glsl"

#ifdef GL_ES
precision highp samplerCube;
precision highp sampler2DShadow;
#endif

#ifdef VERTEX_STAGE
#define VARYING out
#else
#define VARYING in
#endif

#if defined(LIGHT_POINT) || defined(LIGHT_SPOT) || defined(LIGHT_PROJECTOR)
#define LOCAL_LIGHT
#endif
#if defined(LOCAL_LIGHT) || defined(LIGHT_DIRECTIONAL)
#define ANY_LIGHT
#endif
#if defined(COOKIE_FLAT) || defined(COOKIE_CUBE)
#define ANY_COOKIE
#endif
#if defined(SHADOW_MAP) || defined(SHADOW_CUBE)
#define LOCAL_SHADOW
#endif
#if defined(LOCAL_SHADOW) || defined(SHADOW_CASCADES)
#define ANY_SHADOW
#endif

const float PI = 3.14159265;

float saturate(float value)
{
    return clamp(value, 0.0, 1.0);
}

float square(float value)
{
    return value * value;
}
