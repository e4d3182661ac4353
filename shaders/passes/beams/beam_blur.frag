// Averages the nine step offsets of 3 x 3 coarse pixels, so that a beam has no bands and no grain.
#include "passes/beams/beam_depth.glsl"

uniform sampler2D u_source;

layout(location = 0) out vec4 o_beams;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float key = GOBO_FETCH(u_source, pixel).a;
    vec4 sum = vec4(0.0);
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++) {
            vec4 other =
                GOBO_FETCH(u_source, clamp(pixel + ivec2(x, y), ivec2(0), last_coarse_pixel()));
            sum += vec4(min(other.rgb, c_light_limit), 1.0) * likeness(key, other.a);
        }
    o_beams = vec4(min(sum.rgb / sum.a, c_light_limit), key);
}
