// Gives the fog's own light, and how much is kept of the surface's.
#include "common/fog.glsl"
#include "common/rays.glsl"

uniform sampler2D u_depth;

layout(location = 0) out vec4 o_fog;

void main()
{
    load_constants();
    float depth = texelFetch(u_depth, ivec2(gl_FragCoord.xy), 0).r;
    Veil veil = fog_veil(unproject(gl_FragCoord.xy, depth));
    o_fog = depth == c_far_depth ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(store_light(veil.glow), veil.kept);
}
