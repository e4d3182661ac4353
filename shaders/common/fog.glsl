// Fog, as gobo_fog describes it.
#include "common/constants.glsl"

float fog_keeps_over(float metres)
{
    return exp(-c_fog.w * max(metres, 0.0));
}

// An orthographic camera is a plane.
float fog_keeps(vec3 position)
{
    return fog_keeps_over(c_eye.w > 0.0 ? distance(position, c_eye.xyz) : dot(position, c_forward));
}

vec3 fogged(vec3 light, vec3 position)
{
    float kept = fog_keeps(position);
    return light * kept + c_fog.rgb * (1.0 - kept);
}
