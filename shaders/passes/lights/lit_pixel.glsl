// What the G-buffer holds under this fragment, and how light on it is written.
#include "common/surface.glsl"
#if LAYERING == 0
#define PLAIN_PIXELS
#endif
#include "common/depth_steps.glsl"
#include "common/material_table.glsl"
#include "common/position.glsl"
#include "light/shade.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;

layout(location = 0) out vec4 o_light;

struct LitPixel {
    GoboSurface surface; // its light layers are 0 where there is no surface
    vec3 position;
    Extent extent;
};

LitPixel read_lit_pixel()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = GOBO_FETCH(u_depth, pixel).r;
    DepthPhase phase;
    GoboSurface surface = with_table_layers(read_pixel(u_albedo, u_normals, pixel, phase));
    surface.layers = shades_itself(surface) ? 0u : surface.layers;
    vec3 position = rebuild_position(gl_FragCoord.xy, depth, phase);
    Extent extent = Extent(pixel_footprint(gl_FragCoord.xy, position, surface.normal),
                           position_slack(gl_FragCoord.xy, position, surface.normal, phase), vec3(0.0));
#if defined(PCSS) && WITH_TRAIT(ANY_SHADOW)
    // Far away, a step of window depth is no longer small beside a pixel.
    float ahead = dot(position, c_forward), rounding = c_depth_cycle.x + c_depth_cycle.y * square(ahead);
    extent.face = face_normal(step_over_surface(pixel, depth, ivec2(1, 0)),
                              step_over_surface(pixel, depth, ivec2(0, 1)), surface.normal,
                              square(rounding) / max(dot(extent.footprint[0], extent.footprint[0]), 1e-30));
#endif
    return LitPixel(surface, position, extent);
}

void write_light(LitPixel pixel, Reflection reflection)
{
    vec3 light = pixel.surface.albedo * reflection.diffuse + reflection.specular;
    o_light = vec4(min(light, c_light_limit), 0.0);
}
