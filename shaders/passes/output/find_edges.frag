// Passes where depth breaks or bends. So text in a cookie or a texture is left alone.
#include "common/constants.glsl"
// c_settings: see find_tolerance() in engine/passes/edges.c

uniform sampler2D u_depth;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy), next = min(pixel + 1, ivec2(c_size) - 1);
    float here = GOBO_FETCH(u_depth, pixel).r;
    // On a plane, the steps to these three sum to 0.
    vec3 steps = vec3(GOBO_FETCH(u_depth, ivec2(next.x, pixel.y)).r,
                      GOBO_FETCH(u_depth, ivec2(pixel.x, next.y)).r,
                      GOBO_FETCH(u_depth, max(pixel - 1, 0)).r) - here;
    float bend = abs(steps.x + steps.y + steps.z) - 0.05 * abs(steps.z);
    if (bend <= c_settings.x + c_settings.y * abs(here - c_settings.z))
        discard;
}
