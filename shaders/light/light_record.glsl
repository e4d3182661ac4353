// A light as the CPU packed it: the twin of LightRecord in engine/frame/lights.h.
#include "common/constants.glsl"

const int LIGHT_TEXELS = 5;
const int LIGHTS_IN_ROW = 64;
const int SHADOWS_IN_ROW = 64;

uniform sampler2D u_light_table;
uniform sampler2D u_shadow_table;

struct Light {
    vec3 position;
    float inverse_range_squared;
    vec3 color; // x intensity
    uint layers;
    vec3 forward;
    float cone_cosine; // of the outer angle; a projector's, through its corners
    vec3 right;
    float cone_scale; // 1 / (cos inner - cos outer)
    vec3 up;
    vec4 cookie;       // scale and offset of (u, v)
    vec4 shadow_block; // x, y and side in atlas texels; strength
    vec4 shadow_lens;  // scale of x and y, near plane, bias
};

vec4 light_texel(int index, int texel)
{
    ivec2 record = ivec2(index & (LIGHTS_IN_ROW - 1), uint(index) / uint(LIGHTS_IN_ROW));
    return texelFetch(u_light_table, ivec2(record.x * LIGHT_TEXELS + texel, record.y), 0);
}

Light fetch_light(int index)
{
    vec4 place = light_texel(index, 0);
    vec4 color = light_texel(index, 1);
    vec4 forward = light_texel(index, 2);
    vec4 right = light_texel(index, 3);
    int layers_and_shadow = int(color.w);
    Light light = Light(place.xyz, 1.0 / (place.w * place.w), color.rgb,
                        uint(layers_and_shadow & 255), forward.xyz, forward.w, right.xyz, right.w,
                        cross(right.xyz, forward.xyz), light_texel(index, 4), vec4(0.0), vec4(0.0));
#ifdef LOCAL_SHADOW
    int shadow = layers_and_shadow >> 8;
    ivec2 texel = ivec2((shadow & (SHADOWS_IN_ROW - 1)) * 2, shadow / SHADOWS_IN_ROW);
    light.shadow_block = texelFetch(u_shadow_table, texel, 0);
    light.shadow_lens = texelFetch(u_shadow_table, texel + ivec2(1, 0), 0);
#endif
    return light;
}
