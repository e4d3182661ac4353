// Where a point falls on a light's images. `local` is a position along the light's right, up and
// forward axes, and `footprint` how it changes from one pixel to the next.
#include "light/cube.glsl"
#include "light/light_record.glsl"

// (u, v) of a flat cookie.
vec2 cookie_place(Light light, vec3 local)
{
    vec2 place = local.xy;
    if (has(light.traits, TRAIT_POINT))
        place = cube_point(local).place;
    else if (!has(light.traits, TRAIT_DIRECTIONAL | TRAIT_AREA))
        place /= max(local.z, 1e-12);
    return place * light.cookie.xy + light.cookie.zw;
}

// How far a step moves across the image, or across a cube's face, in image widths and heights.
vec3 cookie_change(Light light, vec3 local, vec3 change)
{
    if (has(light.traits, TRAIT_DIRECTIONAL | TRAIT_AREA))
        return vec3(change.xy * light.cookie.xy, 0.0);
    if (has(light.traits, TRAIT_POINT)) {
        vec3 size = abs(local);
        vec2 axis = size.x >= max(size.y, size.z) ? vec2(local.x, change.x)
                    : size.y >= size.z            ? vec2(local.y, change.y)
                                                  : vec2(local.z, change.z);
        float inverse = 1.0 / axis.x;
        return (change - local * (axis.y * inverse)) * (0.5 * inverse);
    }
    float inverse = 1.0 / local.z;
    return vec3((change.xy - local.xy * (change.z * inverse)) * inverse * light.cookie.xy, 0.0);
}

// The squares of the footprint's two sides, in texels of an image of this size.
vec2 cookie_spread(Light light, vec3 local, mat2x3 footprint, vec2 size)
{
    vec3 along_x = cookie_change(light, local, footprint[0]) * size.xyx;
    vec3 along_y = cookie_change(light, local, footprint[1]) * size.xyx;
    return vec2(dot(along_x, along_x), dot(along_y, along_y));
}

float mip_level(float texels_squared)
{
    return texels_squared > 1.0 ? 0.5 * log2(texels_squared) : 0.0;
}

// (u, v) of an IES table, as engine/light/ies.h lays it out.
vec2 profile_place(vec3 local, float width)
{
    float from_axis = atan(length(local.xy) + 1e-20, local.z);
    float around = angle_of(local.xy);
    float column = sqrt(max(from_axis, 0.0) / PI) * (width - 1.0) + 0.5;
    return vec2(column / width, around / (2.0 * PI));
}
