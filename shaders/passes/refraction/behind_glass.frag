// Level 0 of what one piece of glass refracts: the scene, less whatever stands in front of that
// glass. Alpha is 1 where a pixel counts, and colours are multiplied by it.
// c_settings: x is the view depth of the glass's nearest corner.
#include "common/rays.glsl"
#include "common/sound_light.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
uniform sampler2D u_glass_depth;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float glass = GOBO_FETCH(u_glass_depth, pixel).r, scene = GOBO_FETCH(u_depth, pixel).r;
    bool behind = abs(scene - c_far_depth) <= abs(glass - c_far_depth);
    if (glass == c_far_depth)
        behind = scene == c_far_depth || finite_depth(gl_FragCoord.xy, scene) >= c_settings.x;
    vec3 light = sound_light(texelFetch(u_source, pixel, 0).rgb, c_light_limit, c_light_limit);
    o_light = behind ? vec4(light, 1.0) : vec4(0.0);
}
