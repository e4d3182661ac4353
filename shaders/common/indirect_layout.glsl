// The ambient and baked light of a pixel, kept for the pass that adds it. Each is a
// word: three channels of 9 bits that share an exponent. The frame's own ambient light is not
// stored, only how open the point is to it, so that it can follow a decal's normal. Under
// decals a third word has the radiance that a draw's own sky or probe sends along its lobe.
// It is never 0, and says that the first word, too, is yet to be weighed by the surface.
#include "common/frame.glsl"

const int LIGHT_EXPONENT_BIAS = 21; // the least step is 2^-this, and the most light 2^18
const uint FRAME_AMBIENT = 31u;     // in place of an exponent

uint pack_shared_exponent(vec3 light)
{
    light = clamp(light, 0.0, 261000.0);
    // The brightest channel is below 2^above.
    int above = (floatBitsToInt(max(light.r, max(light.g, light.b))) >> 23) - 126;
    int exponent = max(above - 9 + LIGHT_EXPONENT_BIAS, 0);
    ivec3 steps = min(ivec3(light * exp2(float(LIGHT_EXPONENT_BIAS - exponent)) + 0.5), 511);
    return uint(steps.r | steps.g << 9 | steps.b << 18) | uint(exponent) << 27u;
}

vec3 unpack_shared_exponent(uint word)
{
    vec3 steps = vec3(ivec3(uvec3(word, word >> 9u, word >> 18u) & 511u));
    return steps * intBitsToFloat((int(word >> 27u) - LIGHT_EXPONENT_BIAS + 127) << 23);
}

uint pack_ambient(bool from_probe, vec3 ambient, float ambient_occlusion)
{
    uint open_to_frame = FRAME_AMBIENT << 27u | uint(int(ambient_occlusion * 65535.0 + 0.5));
    return from_probe ? pack_shared_exponent(ambient * ambient_occlusion) : open_to_frame;
}

bool is_frame_ambient(uint word)
{
    return word >> 27u == FRAME_AMBIENT;
}

float unpack_ambient_occlusion(uint word)
{
    return float(int(word & 65535u)) / 65535.0;
}
