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

LitPixel read_lit_pixel()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = GOBO_FETCH(u_depth, pixel).r;
    DepthPhase phase;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, phase);
    vec3 position = rebuild_position(gl_FragCoord.xy, depth, phase);
    return LitPixel(surface, position,
                    Extent(pixel_footprint(gl_FragCoord.xy, position, surface.normal),
                           position_slack(gl_FragCoord.xy, position, surface.normal, phase)));
}

void write_light(LitPixel pixel, Reflection reflection)
{
    vec3 light = pixel.surface.albedo * reflection.diffuse + reflection.specular;
    o_light = vec4(min(light, c_light_limit), 0.0);
}
