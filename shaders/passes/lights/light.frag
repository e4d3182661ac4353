// A deferred light, on whatever the G-buffer holds under its volume. It writes black rather than
// discarding: early depth tests stay on, and the fragment count stays honest.
#include "common/position.glsl"
#include "light/light_varyings.glsl"
#include "light/shade.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform sampler2D u_depth;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(u_depth, pixel, 0).r;
    DepthPhase phase;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, phase); // no layers where empty
    vec3 position = rebuild_position(gl_FragCoord.xy, depth, phase);
    Extent extent = Extent(pixel_footprint(gl_FragCoord.xy, position, surface.normal),
                           position_slack(gl_FragCoord.xy, position, surface.normal, phase));
    Reflection reflection = shade(receive_light(), surface, position, extent);
    o_light =
        vec4(min(surface.albedo * reflection.diffuse + reflection.specular, c_light_limit), 0.0);
}
