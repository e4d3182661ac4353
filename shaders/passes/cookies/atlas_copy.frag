#include "light/cube.glsl"
#include "passes/cookies/atlas_copy.glsl"

#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
uniform samplerCube u_cookie;

// Past one edge of a cube's face, a place folds over onto the next face. Past two edges, it takes
// the corner where three faces meet.
vec3 source_place(vec2 place)
{
    place = 2.0 * place - 1.0;
    vec2 past = max(abs(place) - 1.0, 0.0);
    float beyond = abs(past.x - past.y);
    return cube_position(CubePoint(v_face_and_level.x, clamp(place, -1.0, 1.0), 1.0 - beyond));
}
#else
uniform sampler2D u_cookie;

vec2 source_place(vec2 place)
{
    return fract(place);
}
#endif

layout(location = 0) out vec4 o_texel;

void main()
{
    AtlasCopy copy = AtlasCopy_AT(u_atlas_copy, 0);
    int taps = int(copy.taps);
    float level = copy.first_level + float(v_face_and_level.y);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps * taps; i++) {
        vec2 texel = floor(gl_FragCoord.xy) + (vec2(i % taps, i / taps) + 0.5) / copy.taps;
        sum += textureLod(u_cookie, source_place((texel - v_rect.xy) / v_rect.zw), level);
    }
    // A NaN in a host's texture would reach the next image through a weight of 0.
    sum /= square(copy.taps);
    o_texel = mix(vec4(0.0), min(sum, GOBO_HALF_MAX), greaterThan(sum, vec4(0.0)));
}
