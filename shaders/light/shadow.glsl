// Reading the shadow atlas. Positions and normals are along the light's right, up and forward axes.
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

float shadow_tap(vec2 texel, float depth)
{
    return textureLod(u_shadow_atlas, vec3(texel / vec2(textureSize(u_shadow_atlas, 0)), depth),
                      0.0);
}

// `place` spans -1 to 1 inside the map's border.
float filter_shadow(vec2 corner, vec2 size, vec2 place, float depth)
{
    vec2 texel = corner + 0.5 * size + clamp(place, -1.0, 1.0) * (0.5 * size - SHADOW_BORDER);
#ifdef IN_HAZE
    return shadow_tap(texel, depth);
#else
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
#endif
}

// Moves a point off its surface by as much as the filter's reach can climb it. `texel` is in
// metres.
vec3 lift(vec3 local, vec3 normal, vec3 to_light, float texel)
{
    float sine = sqrt(saturate(dot(normal, normal) - square(dot(normal, to_light))));
    return local + (normal * (1.5 * sine) + to_light * 0.5) * texel;
}

// 0 at the cascade's centre and 1 at its edge.
float cascade_extent(Cascade cascade, vec3 local)
{
    vec2 place = abs(local.xy * cascade.scale + cascade.offset);
    return max(place.x, place.y);
}

float cascade_shadow(Cascade cascade, vec3 local, vec3 normal)
{
    vec3 lifted = lift(local, normal, vec3(0.0, 0.0, -1.0), cascade.bias);
    vec2 place = lifted.xy * cascade.scale + cascade.offset;
    float lit = filter_shadow(cascade.block.xy, cascade.block.zz, place,
                              saturate(lifted.z * cascade.depth_scale + cascade.depth_offset));
    return mix(1.0, lit, cascade.block.w);
}

// In haze, `stretch` is the piece of the ray that the point stands for.
float sun_shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
    const float BLEND = 0.1; // the rim where a cascade gives way to the next
    int finest = CASCADES;
    float extent = 0.0;
    for (int i = CASCADES - 1; i >= 0; i--) {
        float here = cascade_extent(cascade_of(light, i), local);
        finest = here < 1.0 ? i : finest;
        extent = here < 1.0 ? here : extent;
    }
    if (finest == CASCADES)
        return 1.0;
    Cascade cascade = cascade_of(light, finest);
    float lit = cascade_shadow(cascade, local, normal);
#ifdef IN_HAZE
    lit = (lit + cascade_shadow(cascade, local - stretch / 3.0, normal) +
           cascade_shadow(cascade, local + stretch / 3.0, normal)) / 3.0;
#else
    float rim = saturate((extent - (1.0 - BLEND)) / BLEND);
    if (rim > 0.0) {
        Cascade next = cascade_of(light, min(finest + 1, CASCADES - 1));
        bool covered = finest + 1 < CASCADES && cascade_extent(next, local) < 1.0;
        lit = mix(lit, covered ? cascade_shadow(next, local, normal) : 1.0, rim);
    }
#endif
    return lit;
}

float lamp_shadow(Light light, vec3 local, vec3 normal)
{
    vec4 block = light.shadow_block;
    vec4 lens = light.shadow_lens;
    float distance = length(local);
    vec3 lifted = lift(local, normal, -local / max(distance, 1e-12), lens.w * distance);
    vec2 corner = block.xy, size = block.zz;
    float inverse = 1.0 / max(lifted.z, 1e-12);
    vec3 place = vec3(lifted.xy * lens.xy * inverse, 1.0 - lens.z * inverse);
    if (has(light.traits, TRAIT_SHADOW_CUBE)) { // faces lie three across and two down
        CubePoint point = cube_point(lifted);
        size = floor(block.z / vec2(3.0, 2.0));
        corner += size * vec2(point.face >> 1, point.face & 1);
        place = vec3(point.place, 1.0 - lens.z / point.forward);
    }
    return mix(1.0, filter_shadow(corner, size, place.xy, place.z), block.w);
}

float shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return sun_shadow(light, local, normal, stretch);
    return lamp_shadow(light, local, normal);
}
