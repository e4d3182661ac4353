// A light on its way from the vertex stage, which fetches it once, to the fragments.
// The linker drops what a variant does not read.
#include "light/optics.glsl"

flat VARYING vec4 v_light_place;
flat VARYING vec4 v_light_color; // and its layers
flat VARYING vec4 v_light_forward;
flat VARYING vec4 v_light_right;
flat VARYING vec4 v_light_cookie;
#if WITH_TRAIT(LOCAL_SHADOW)
flat VARYING vec4 v_shadow_block;
flat VARYING vec4 v_shadow_lens;
#endif
#if WITH_TRAIT(ANY_RADIUS)
flat VARYING float v_light_radius;
#endif
#ifdef SPOT_OPTICS
flat VARYING int v_light_detail;
#endif

#ifdef VERTEX_STAGE

void send_light(Light light)
{
    v_light_place = vec4(light.position, light.inverse_range_squared);
    v_light_color = vec4(light.color, light.layers);
    v_light_forward = vec4(light.forward, light.cone_versine);
    v_light_right = vec4(light.right, light.cone_scale);
    v_light_cookie = light.cookie;
#if WITH_TRAIT(LOCAL_SHADOW)
    v_shadow_block = light.shadow_block;
    v_shadow_lens = light.shadow_lens;
#endif
#if WITH_TRAIT(ANY_RADIUS)
    v_light_radius = light.radius;
#endif
#ifdef SPOT_OPTICS
    v_light_detail = light.detail;
#endif
}

#else

Light receive_light()
{
    Light light = Light(variant_traits(), v_light_place.xyz, v_light_place.w,
                        v_light_color.rgb, uint(int(v_light_color.w)), v_light_forward.xyz,
                        v_light_forward.w, v_light_right.xyz, v_light_right.w,
                        cross(v_light_right.xyz, v_light_forward.xyz), v_light_cookie, vec4(0.0),
                        vec4(0.0), 0, 0.0);
#if WITH_TRAIT(LOCAL_SHADOW)
    light.shadow_block = v_shadow_block;
    light.shadow_lens = v_shadow_lens;
#endif
#if WITH_TRAIT(ANY_RADIUS)
    light.radius = v_light_radius;
#endif
#ifdef SPOT_OPTICS
    light.detail = v_light_detail;
    load_optics(light);
#endif
    return light;
}

#endif
