// What the G-buffer holds under this fragment, and how light on it is written.
#include "common/position.glsl"
#include "light/shade.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform sampler2D u_depth;

layout(location = 0) out vec4 o_light;

struct LitPixel {
    GoboSurface surface; // with no layers where there is none
    vec3 position;
    Extent extent;
};

// To the neighbour that is nearer in depth, and so on the same surface.
vec3 step_over_surface(ivec2 pixel, float depth, ivec2 along)
{
    ivec2 last = ivec2(c_size) - 1;
    vec2 depths = vec2(GOBO_FETCH(u_depth, min(pixel + along, last)).r,
                       GOBO_FETCH(u_depth, max(pixel - along, 0)).r);
    bool onward = any(lessThan(pixel, along)) || (all(lessThanEqual(pixel + along, last)) &&
                                                  abs(depths.x - depth) < abs(depths.y - depth));
    return unproject(gl_FragCoord.xy + vec2(onward ? along : -along), onward ? depths.x : depths.y) -
           unproject(gl_FragCoord.xy, depth);
}

LitPixel read_lit_pixel()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = GOBO_FETCH(u_depth, pixel).r;
    DepthPhase phase;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, phase);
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
