// A deferred light, on whatever the G-buffer holds under its volume. It writes black rather than
// discarding: early depth tests stay on, and the fragment count stays honest.
#include "common/gbuffer_layout.glsl"
#include "common/rays.glsl"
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
    GoboSurface surface = gobo_read_surface(u_albedo, u_normals, pixel); // no layers where empty
    vec3 position = unproject(gl_FragCoord.xy, depth);
    mat2x3 footprint = pixel_footprint(gl_FragCoord.xy, position, surface.normal);
    Reflection reflection = shade(receive_light(), surface, position, footprint);
    o_light =
        vec4(min(surface.albedo * reflection.diffuse + reflection.specular, GOBO_HALF_MAX), 0.0);
}
