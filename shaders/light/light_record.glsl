// A light, unpacked from the tables.
#include "common/constants.glsl"

uniform usampler2D u_light_table;
uniform usampler2D u_detail_table;

// Without it, lights that have a size shine from their centres.
#ifdef GOBO_VARIANT
#if WITH_TRAIT(ANY_SIZE)
#define SIZED_LIGHTS
#endif
#elif defined(GOBO_SOFT_LIGHTS)
#define SIZED_LIGHTS
#endif

// Without it, glass casts no shadow.
#ifdef GOBO_VARIANT
#if WITH_TRAIT(TRAIT_TINT)
#define TINTED_SHADOWS
#endif
#elif defined(GOBO_TINTED_SHADOWS)
#define TINTED_SHADOWS
#endif

// Whether some spot may have a gate. With suns alone, TRAIT_OPTICS only turns a cookie.
#if WITH_TRAIT(TRAIT_OPTICS) && WITH_TRAIT(TRAIT_SPOT | TRAIT_PROJECTOR)
#define SPOT_OPTICS
#endif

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
    float cone_versine;
    vec3 right;
    float cone_scale;
    vec3 up;
    vec4 cookie; // scale and offset of (u, v)
    vec4 shadow_block;
    vec4 shadow_lens;
    int detail; // its place in that table
    float radius;
};

// Of an area light.
vec2 half_size(Light light)
{
    return 0.5 / abs(light.cookie.xy);
}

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

LightDetail fetch_detail(int index)
{
    return fetch_LightDetail(u_detail_table, detail_texel(index));
}

// In the grid, its actual traits are in the detail table.
Light unpack_light(LightRecord record, Traits known)
{
    Light light = Light(known, record.position, 1.0 / square(record.range), record.color,
                        record.layers_and_detail & uint(LAYER_MASK), record.forward,
                        record.cone_versine, record.right, record.cone_scale,
                        cross(record.right, record.forward),
                        vec4(record.cookie_scale, record.cookie_offset), vec4(0.0), vec4(0.0),
                        int(record.layers_and_detail >> uint(DETAIL_SHIFT)), 0.0);
#ifdef LIGHT_GRID
    light.traits.actual = fetch_detail(light.detail).traits;
#endif
    if (has(light.traits, ANY_RADIUS))
        light.radius = fetch_detail(light.detail).radius;
    if (has(light.traits, LOCAL_SHADOW)) {
        LightDetail detail = fetch_detail(light.detail);
        light.shadow_block = detail.shadow_block;
        light.shadow_lens = detail.shadow_lens;
    }
    return light;
}

// Outside the grid, a variant is for one kind of light. But the forward base pass takes any sun
// within TRAITS, or none.
Traits variant_traits()
{
#ifdef BASE_PASS
    return Traits(TRAIT_DIRECTIONAL, TRAITS, int(c_settings.x));
#else
    return Traits(TRAITS, 0, 0);
#endif
}

Light fetch_light(int index)
{
    return unpack_light(fetch_record(index), variant_traits());
}
