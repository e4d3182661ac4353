// Fog, as gobo_fog describes it.
#include "air/height.glsl"

// Air in front of a surface: the light that it adds, and the share that it keeps of the surface's.
struct Veil {
    vec3 glow;
    float kept;
};

#define NO_VEIL Veil(vec3(0.0), 1.0)

Veil veil_over(Veil front, Veil back)
{
    return Veil(front.glow + back.glow * front.kept, front.kept * back.kept);
}

vec3 seen_through(Veil veil, vec3 light)
{
    return light * veil.kept + veil.glow;
}

float fog_keeps(Sightline line)
{
    vec2 air = gathered_air(line, c_fog_height);
    return exp(-c_fog.w * air.x * air.y);
}

Veil fog_veil(vec3 position)
{
    float kept = fog_keeps(sightline_to(position));
    return Veil(c_fog.rgb * (1.0 - kept), kept);
}
