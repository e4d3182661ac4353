// What a material's own GLSL defines, and what it can use. Its text comes after all of gobo's.
#include "common/srgb.glsl"
#include "light/layers.glsl"

#if WITH_LAYER(OWN_SHADING)
uniform sampler2D u_ramp;

float gobo_numbers[8];
vec3 gobo_position;
vec2 ramp_form; // OwnValues.ramp and srgb_ramp

#if WITH_LAYER(HAS_EACH_LIGHT)
#ifdef VERTEX_STAGE
#define gobo_each_light gobo_stock_light
#else
vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered);
#endif
#endif
#if WITH_LAYER(HAS_AFTER_LIGHTS)
vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect);
#endif

// Gives the surface as those functions see it, which is the same on every path. It comes
// before the globals are read, or Mesa's warnings would crowd a user's errors out of the log.
GoboSurface begin_own_shading(GoboSurface surface, OwnValues own, vec3 position)
{
    for (int i = 0; i < 4; i++)
        gobo_numbers[i] = own.first_numbers[i], gobo_numbers[4 + i] = own.last_numbers[i];
    gobo_position = gobo_frame.origin + position;
    ramp_form = vec2(own.ramp, own.srgb_ramp);
    surface.specular = own.specular, surface.shininess = own.shininess;
    surface.emissive = vec3(0.0);
    surface.clearcoat_normal = is_coated(surface) ? coat_of(surface).normal : surface.normal;
    return surface;
}

vec4 gobo_ramp(vec2 uv)
{
    vec4 texel = textureLod(u_ramp, vec2(uv.x, ramp_form.x < 0.0 ? 1.0 - uv.y : uv.y), 0.0);
    texel.rgb = ramp_form.y > 0.0 ? decode_srgb(texel.rgb) : texel.rgb;
    return ramp_form.x == 0.0 ? vec4(1.0) : texel;
}

vec4 gobo_ramp(float u)
{
    return gobo_ramp(vec2(u, 0.5));
}

vec3 gobo_stock_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered)
{
    Reflection lit = reflect_layers(surface, to_light, to_eye, 0.0);
    return delivered * (surface.albedo * lit.diffuse + lit.specular);
}

// With no gobo_after_lights(), indirect light is added as it is for any surface.
vec3 end_own_shading(GoboSurface surface, vec3 to_eye, Reflection lights, vec3 indirect)
{
    vec3 shown = surface.albedo * lights.diffuse + lights.specular;
#if WITH_LAYER(HAS_AFTER_LIGHTS) && !defined(VERTEX_STAGE)
    shown = gobo_after_lights(surface, to_eye, shown, indirect);
#endif
    // A NaN becomes 0 too. It would spread through every filter that follows.
    return mix(vec3(0.0), shown, greaterThan(shown, vec3(0.0)));
}
#endif
