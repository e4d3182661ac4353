// Percentage-closer filtering (PCF) of the shadow atlas, with normal offset. Positions and normals
// are along the light's right, up and forward axes.
#include "light/cube.glsl"
#include "light/light_record.glsl"

uniform sampler2DShadow u_shadow_atlas;
#ifndef LIGHT_GRID
uniform vec4 u_cascades[CASCADES * Cascade_ROWS];
#endif

Cascade cascade_of(Light light, int index)
{
#ifdef LIGHT_GRID
    return fetch_Cascade(u_detail_table, detail_texel(light.detail + 1 + index));
#else
    return Cascade_AT(u_cascades, index * Cascade_ROWS);
#endif
}

// While the sun turns, a far cascade shows it as it was a frame or three ago.
vec3 as_drawn(Cascade cascade, vec3 local)
{
    return local + cross(cascade.turn, local);
}

float shadow_tap(vec2 texel, float depth)
{
    vec3 place = vec3(texel * c_shadow_texel, min(depth, 1.0));
#ifdef GL_ES // ANGLE makes a level a gradient, which Direct3D refuses in loops and at vertices
    return textureGrad(u_shadow_atlas, place, vec2(0.0), vec2(0.0));
#else
    return textureLod(u_shadow_atlas, place, 0.0);
#endif
}

// Moves a point off its surface by as much as the filter's reach can climb it. `texel` is in
// metres.
vec3 lift(vec3 local, vec3 normal, vec3 to_light, float texel)
{
    float sine = sqrt(saturate(dot(normal, normal) - square(dot(normal, to_light))));
    return local + (normal * (1.5 * sine) + to_light * 0.5) * texel;
}

// Where a point lies in a map: its rectangle of the atlas, and its place there.
struct MapPoint {
    vec2 corner, size;
    vec3 place; // and depth, which passes 1 beyond a cascade's last caster
};

MapPoint in_cascade(Cascade cascade, vec3 local)
{
    return MapPoint(cascade.block.xy, cascade.block.zz,
                    vec3(local.xy * cascade.scale + cascade.offset,
                         local.z * cascade.depth_scale + cascade.depth_offset));
}

MapPoint in_lamp_map(Light light, vec3 local)
{
    vec4 block = light.shadow_block, lens = light.shadow_lens;
    if (has(light.traits, TRAIT_SHADOW_CUBE)) { // faces lie three across and two down
        CubePoint point = cube_point(local);
        vec2 size = floor(block.z / vec2(3.0, 2.0));
        return MapPoint(block.xy + size * vec2(point.face >> 1, point.face & 1), size,
                        vec3(point.place, 1.0 - lens.z / point.forward));
    }
    float inverse = 1.0 / max(local.z, 1e-12);
    return MapPoint(block.xy, block.zz, vec3(local.xy * lens.xy * inverse, 1.0 - lens.z * inverse));
}

MapPoint in_map(Light light, Cascade cascade, vec3 local)
{
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return in_cascade(cascade, local);
    return in_lamp_map(light, local);
}

// `place` spans -1 to 1 inside the map's border.
vec2 map_texel(MapPoint point)
{
    return point.corner + 0.5 * point.size +
           clamp(point.place.xy, -1.0, 1.0) * (0.5 * point.size - SHADOW_BORDER);
}

float filter_shadow(MapPoint point)
{
    vec2 texel = map_texel(point);
    float depth = point.place.z;
    // Four bilinear comparisons, placed and weighted to make a tent three texels wide.
    vec2 nearest = floor(texel + 0.5);
    vec2 part = texel + 0.5 - nearest;
    vec2 low_weight = 3.0 - 2.0 * part;
    vec2 high_weight = 1.0 + 2.0 * part;
    vec2 low = nearest - 1.5 + (2.0 - part) / low_weight;
    vec2 high = nearest + 0.5 + part / high_weight;
    return (low_weight.y * (low_weight.x * shadow_tap(low, depth) +
                            high_weight.x * shadow_tap(vec2(high.x, low.y), depth)) +
            high_weight.y * (low_weight.x * shadow_tap(vec2(low.x, high.y), depth) +
                             high_weight.x * shadow_tap(high, depth))) / 16.0;
}
