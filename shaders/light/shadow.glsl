// Reading the shadow atlas. Positions and normals are along the light's right, up and forward axes.
#include "light/cube.glsl"
#include "light/light_record.glsl"

const int CASCADES = 4;
const float SHADOW_BORDER = 2.0; // texels around each map that only the filter reads

uniform sampler2DShadow u_shadow_atlas;
// For each cascade: (scale, offset x, offset y, bias), (depth scale, depth offset, 0, 0),
// and its block as in Light.shadow_block.
uniform vec4 u_cascades[3 * CASCADES];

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

#ifdef SHADOW_CASCADES

vec2 cascade_place(int cascade, vec3 local)
{
    vec4 lens = u_cascades[3 * cascade];
    return local.xy * lens.x + lens.yz;
}

// 0 at the cascade's centre and 1 at its edge.
float cascade_extent(int cascade, vec3 local)
{
    vec2 place = abs(cascade_place(cascade, local));
    return max(place.x, place.y);
}

float cascade_shadow(int cascade, vec3 local, vec3 normal)
{
    vec4 lens = u_cascades[3 * cascade];
    vec4 depth = u_cascades[3 * cascade + 1];
    vec4 block = u_cascades[3 * cascade + 2];
    vec3 lifted = lift(local, normal, vec3(0.0, 0.0, -1.0), lens.w);
    float lit = filter_shadow(block.xy, block.zz, cascade_place(cascade, lifted),
                              saturate(lifted.z * depth.x + depth.y));
    return mix(1.0, lit, block.w);
}

float shadow(Light light, vec3 local, vec3 normal)
{
    const float BLEND = 0.1; // the rim where a cascade gives way to the next
    int cascade = CASCADES;
    float extent = 0.0;
    for (int i = CASCADES - 1; i >= 0; i--) {
        float here = cascade_extent(i, local);
        cascade = here < 1.0 ? i : cascade;
        extent = here < 1.0 ? here : extent;
    }
    if (cascade == CASCADES)
        return 1.0;
    float lit = cascade_shadow(cascade, local, normal);
#ifndef IN_HAZE
    float rim = saturate((extent - (1.0 - BLEND)) / BLEND);
    if (rim > 0.0) {
        int next = min(cascade + 1, CASCADES - 1);
        bool covered = next > cascade && cascade_extent(next, local) < 1.0;
        lit = mix(lit, covered ? cascade_shadow(next, local, normal) : 1.0, rim);
    }
#endif
    return lit;
}

#else

float shadow(Light light, vec3 local, vec3 normal)
{
    vec4 block = light.shadow_block;
    vec4 lens = light.shadow_lens;
    float distance = length(local);
    vec3 lifted = lift(local, normal, -local / max(distance, 1e-12), lens.w * distance);
#ifdef SHADOW_CUBE
    // Faces lie three across and two down.
    CubePoint point = cube_point(lifted);
    vec2 size = floor(block.z / vec2(3.0, 2.0));
    vec2 corner = block.xy + size * vec2(point.face >> 1, point.face & 1);
    float lit = filter_shadow(corner, size, point.place, 1.0 - lens.z / point.forward);
#else
    float inverse = 1.0 / max(lifted.z, 1e-12);
    float lit = filter_shadow(block.xy, block.zz, lifted.xy * lens.xy * inverse,
                              1.0 - lens.z * inverse);
#endif
    return mix(1.0, lit, block.w);
}

#endif
