// GOBO_GLSL_LIGHT: what a host's shader includes to be lit. It uses nothing that a vertex shader
// lacks, which is why its one output has no location and its pixel comes from its position.
#define LIGHT_GRID
#ifdef GOBO_OPTICS
#define TRAITS ANY_TRAIT
#else
#define TRAITS (ANY_TRAIT & ~ANY_OPTICS)
#endif
#include "air/veil.glsl"
#include "common/rays.glsl"
#include "host/scene_depth.glsl"
#include "light/grid.glsl"
#include "light/indirect_light.glsl"
#include "light/surroundings.glsl"
#ifdef GOBO_SMOOTH_GLOSS
#include "material/smooth_gloss.glsl"
#endif
#ifdef SCENE_REFLECTIONS
#include "reflections/forward_source.glsl"
#endif

out vec4 gobo_out_color;

vec2 pixel_of(vec3 position)
{
    vec4 clip = gobo_frame.view_projection * vec4(position, 1.0);
    return (0.5 * clip.xy / max(clip.w, 1e-9) + 0.5) * gobo_frame.size;
}

vec3 gobo_light_surface(GoboSurface surface, vec3 position, float occlusion, vec3 baked_light)
{
    load_constants();
    surface.normal = gobo_unit(surface.normal);
    surface.albedo = clamp(surface.albedo, 0.0, 1.0);
    surface.gloss = saturate(surface.gloss);
    surface.metallic = saturate(surface.metallic);
#ifdef GOBO_LAYERED
    surface.clearcoat_normal = gobo_unit(surface.clearcoat_normal);
#endif
#ifdef GOBO_SMOOTH_GLOSS
    float variance = normal_variance(surface.normal);
    if (gobo_frame.smooth_gloss)
        surface = with_smooth_coat(with_smooth_gloss(surface, variance), variance);
#endif
    vec2 pixel = pixel_of(position);
    Extent extent = Extent(pixel_footprint(pixel, position, surface.normal), 0.0, vec3(0.0));
#ifdef GOBO_SMOOTH_GLOSS // which says that there are derivatives
    extent.face = face_normal(dFdx(position), dFdy(position), surface.normal, 0.0);
#endif
    Reflection sum = shade_all(surface, position, pixel, extent);
    Surroundings around = frame_surroundings(surface, position, toward_eye(position), true);
    Reflection indirect = indirect_light(around, saturate(occlusion), baked_light);
    return surface.emissive + indirect.specular + sum.specular +
           surface.albedo * (indirect.diffuse + sum.diffuse);
}

vec3 gobo_light_surface(GoboSurface surface, vec3 position)
{
    return gobo_light_surface(surface, position, 1.0, vec3(0.0));
}

vec3 sum_deliveries(int at, Traits known, vec3 position, float blur, uint layers)
{
    vec3 sum = vec3(0.0);
    ListCursor list = start_list(at);
    if (list.left > 0)
        do {
            Light light = next_light(list, known);
            Arrival arrival = arrive(light, position);
            Extent extent = Extent(mat2x3(light.right, light.up) * blur, 0.0, vec3(0.0));
            if (arrival.strength > 0.0 && (light.layers & layers) != 0u)
                sum += deliver(light, arrival, vec3(0.0), extent);
        } while (list.left > 0);
    return sum;
}

// What a white matte ball shows, on the mean over its surface: a quarter of the light that arrives.
vec3 gobo_light_smoke(vec3 position, float blur, uint layers)
{
    load_constants();
    // A vertex out of view takes the light of the nearest point in view, and so does not pop.
    vec2 pixel = pixel_of(position), in_view = clamp(pixel, vec2(0.0), c_size);
    float depth = gobo_view_depth(position);
    if (in_view != pixel)
        position =
            ray_origin(in_view) + ray_direction(in_view) * (c_eye.w > 0.0 ? abs(depth) : depth);
    vec3 arriving =
        sum_deliveries(gobo_frame.first_sun, ANY_SUN, position, blur, layers) +
        sum_deliveries(first_lamp(in_view, position), ANY_OTHER, position, blur, layers);
    return mean_radiance(position) + arriving * (0.25 * matte_reflectance(0.0));
}

vec3 gobo_light_smoke(vec3 position, float blur)
{
    return gobo_light_smoke(position, blur, 1u);
}

void gobo_write_light(vec3 light, float alpha, vec3 position)
{
    load_constants();
    alpha = gobo_frame.opaque_stage ? 1.0 : saturate(alpha);
    gobo_out_color = vec4(store_light(seen_through(veil_before(position), light)), 1.0) * alpha;
}

void gobo_add_light(vec3 light, float alpha, vec3 position)
{
    load_constants();
    gobo_out_color = vec4(store_light(light * (veil_before(position).kept * max(alpha, 0.0))), 0.0);
}

void gobo_write_sky(vec3 light)
{
    load_constants();
    gobo_out_color = vec4(store_light(light), 1.0);
}

vec4 gobo_at_far_plane(vec4 clip)
{
    return vec4(clip.xy, gobo_frame.far_clip * clip.w, clip.w);
}
