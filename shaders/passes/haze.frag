// Gives the light of haze that absorbs, and how much is kept of what lies behind it.
#include "air/veil.glsl"

uniform sampler2D u_depth;

layout(location = 0) out vec4 o_veil;

void main()
{
    load_constants();
    float depth = GOBO_FETCH(u_depth, ivec2(gl_FragCoord.xy)).r;
    vec3 position = ray_origin(gl_FragCoord.xy) +
                    ray_direction(gl_FragCoord.xy) * finite_depth(gl_FragCoord.xy, depth);
    Veil veil = haze_veil(position);
    o_veil = vec4(store_light(veil.glow), veil.kept);
#ifdef OVERLAY // the view behind it has its own haze
    o_veil = depth == c_far_depth ? vec4(0.0, 0.0, 0.0, 1.0) : o_veil;
#endif
}
