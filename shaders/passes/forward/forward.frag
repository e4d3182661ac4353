#define HAS_SCENE_SOURCE
#include "air/veil.glsl"
#include "common/rays.glsl"
#include "light/indirect_light.glsl"
#include "light/occlusion.glsl"
#include "passes/forward/forward.glsl"
#ifdef SCENE_REFLECTIONS
#include "reflections/forward_source.glsl"
#endif

uniform vec4 u_sh_lights[9];
uniform vec4 u_color;

layout(location = 0) out vec4 o_light;

#define THIS_SIDE(pair) (gl_FrontFacing ? pair[0] : pair[1])

#ifdef LOWER_TIERS
// Adds the vertex and SH lights, which give only diffuse light.
Reflection add_lower_tiers(GoboSurface surface, Reflection sum)
{
    float matte = matte_reflectance(surface.metallic);
    vec3 front = THIS_SIDE(v_matte) + PI * gobo_irradiance(u_sh_lights, surface.normal);
    Reflection lit = Reflection(front * matte, vec3(0.0));
#if WITH_LAYER(ANY_LAYER)
    Lobes lobes = base_lobe(lit);
    vec3 behind = gl_FrontFacing ? v_matte[1] : v_matte[0];
    lobes.behind = (behind + PI * gobo_irradiance(u_sh_lights, -surface.normal)) * matte;
    lit = stack_layers(surface, toward_eye(v_position), lobes);
#endif
    return Reflection(sum.diffuse + lit.diffuse, sum.specular + lit.specular);
}
#endif

void main()
{
    vec3 face = vec3(0.0);
#if defined(PCSS) && WITH_TRAIT(ANY_SHADOW)
    face = face_normal(dFdx(v_position), dFdy(v_position), gl_FrontFacing ? v_normal : -v_normal, 0.0);
#endif
#ifdef HIDDEN_SIDES
    if ((v_layers & uint(gl_FrontFacing ? HIDES_FRONT : HIDES_BACK)) != 0u)
        discard;
#endif
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    Reflection sum = Reflection(vec3(0.0), vec3(0.0));

#if WITH_LAYER(OWN_SHADING)
    // A material's own shader sees only the albedo that glass leaves to diffuse light.
    GoboSurface whole = surface;
    surface = begin_own_shading(surface, OwnValues_AT(u_layering, LayerValues_ROWS), v_position);
    surface.albedo *= 1.0 - finish.clear;
#endif
    Extent extent = Extent(pixel_footprint(gl_FragCoord.xy, v_position, surface.normal), 0.0, face);
#if defined(LIGHT_GRID)
    sum = shade_all(surface, v_position, gl_FragCoord.xy, extent);
#elif defined(LIGHT_AT_PIXELS)
    sum = shade(receive_light(), surface, v_position, extent);
#elif defined(LIGHT_AT_VERTICES)
    // The vertices used the material's full gloss; its maps take their part away here.
    float gloss_left = surface.gloss / max(plain_surface(v_normal, v_layers).gloss, 1e-6);
    sum = Reflection(THIS_SIDE(v_diffuse), THIS_SIDE(v_specular) * min(gloss_left, 1.0));
#endif

#ifdef LOWER_TIERS
    sum = add_lower_tiers(surface, sum);
#endif
    Reflection indirect = Reflection(vec3(0.0), vec3(0.0));
#ifdef BASE_PASS
    finish.ambient_occlusion *= screen_occlusion(gl_FragCoord.xy, dot(v_position, c_forward));
    indirect = indirect_light(draw_surroundings(surface), finish.ambient_occlusion, finish.baked);
#endif
#if WITH_LAYER(OWN_SHADING)
    sum = Reflection(vec3(0.0), end_own_shading(surface, toward_eye(v_position), sum, indirect.diffuse));
    if (WITH_LAYER(HAS_AFTER_LIGHTS))
        indirect = Reflection(vec3(0.0), vec3(0.0));
    surface = whole;
#endif
    vec3 light = sum.specular + indirect.specular +
                 surface.albedo * (sum.diffuse + indirect.diffuse) * (1.0 - finish.clear);
#ifdef BASE_PASS
    light += surface.emissive;
#endif

#ifdef FLAT_COLOR
    light = u_color.rgb * (0.4 + 0.6 * abs(dot(surface.normal, toward_eye(v_position))));
#endif
#ifndef ALPHA_BLEND
    finish.alpha = 1.0;
#elif defined(CHOOSES)
    finish.alpha = max(finish.alpha, material().least_alpha);
#endif
#ifdef FOG
    Veil veil = veil_before(v_position);
#endif
#if defined(BASE_PASS) && defined(TRANSMISSION)
    float cover = 0.0; // the tint pass has made room
#ifdef FOG
    vec3 stopped = 1.0 - transmitted(surface, finish, unreflected(surface));
    light = light * veil.kept + veil.glow * stopped;
#endif
#elif defined(BASE_PASS) && !defined(ALPHA_ADD)
    float cover = finish.alpha;
#ifdef FOG
    light = seen_through(veil, light);
#endif
#else
    float cover = 0.0;
#ifdef FOG
    light *= USES(FOG) ? veil.kept : 1.0;
#endif
#endif
    o_light = vec4(store_light(light) * finish.alpha, cover);
}
