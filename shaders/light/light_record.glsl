// A light, unpacked from the tables.
#include "common/constants.glsl"

uniform usampler2D u_light_table;
uniform usampler2D u_detail_table;

// What is known when the shader is compiled is kept apart, so that has() folds away.
struct Traits {
    int certain, possible;
    int actual; // only the possible ones count
};

bool has(Traits traits, int any)
{
    return (traits.certain & any) != 0 || (traits.actual & (traits.possible & any)) != 0;
}

// Most fields are LightRecord's and LightDetail's.
struct Light {
    Traits traits;
    vec3 position;
    float inverse_range_squared;
    vec3 color;
    uint layers;
    vec3 forward;
    float cone_cosine;
    vec3 right;
    float cone_scale;
    vec3 up;
    vec4 cookie; // scale and offset of (u, v)
    vec4 shadow_block;
    vec4 shadow_lens;
};

// `in_row` is a power of two.
ivec2 table_texel(int index, int in_row, int texels)
{
    return ivec2((index & (in_row - 1)) * texels, uint(index) / uint(in_row));
}

LightRecord fetch_record(int index)
{
    return fetch_LightRecord(u_light_table, table_texel(index, LIGHTS_IN_ROW, LightRecord_ROWS));
}

ivec2 detail_texel(int index)
{
    return table_texel(index, DETAILS_IN_ROW, LightDetail_ROWS);
}

Light fetch_light(int index)
{
    LightRecord record = fetch_record(index);
    Light light = Light(Traits(TRAITS, 0, 0), record.position, 1.0 / square(record.range),
                        record.color, record.layers_and_detail & uint((1 << LAYER_BITS) - 1),
                        record.forward, record.cone_cosine, record.right, record.cone_scale,
                        cross(record.right, record.forward),
                        vec4(record.cookie_scale, record.cookie_offset), vec4(0.0), vec4(0.0));
    if (has(light.traits, LOCAL_SHADOW)) {
        ivec2 texel = detail_texel(int(record.layers_and_detail >> DETAIL_SHIFT));
        LightDetail detail = fetch_LightDetail(u_detail_table, texel);
        light.shadow_block = detail.shadow_block;
        light.shadow_lens = detail.shadow_lens;
    }
    return light;
}
