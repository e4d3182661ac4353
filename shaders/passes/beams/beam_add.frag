// Bilateral upsampling of the beams, from the coarse pixels that lie at this one's depth.
#include "passes/beams/beam_depth.glsl"

uniform sampler2D u_source;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    float key = depth_key(scene_depth(ivec2(gl_FragCoord.xy)));
    vec2 place = (gl_FragCoord.xy - 0.5 - floor(0.5 * c_settings.x)) / c_settings.x;
    ivec2 corner = ivec2(floor(place));
    vec2 part = place - floor(place);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 side = ivec2(i & 1, i >> 1);
        vec4 coarse = GOBO_FETCH(u_source, clamp(corner + side, ivec2(0), last_coarse_pixel()));
        vec2 nearness = mix(1.0 - part, part, vec2(side));
        sum += vec4(coarse.rgb, 1.0) * ((nearness.x * nearness.y + 1e-3) * likeness(key, coarse.a));
    }
    o_light = vec4(sum.rgb / sum.a, 0.0);
}
