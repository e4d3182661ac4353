// How a surface is packed. Low bits come first.
//
//   albedo   RGBA8   albedo, gloss
//   normals  RG32UI  PBR           x: normal 16 + 16            y: metallic 16, unused 8, layers 8
//                    Phong, Blinn  x: normal 12 + 12, red 8     y: green 7, blue 7, shininess 10,
//                                                                  layers 8
// Colours are stored as square roots, which are as fine as sRGB and cheaper to undo, and
// shininess as a logarithm.
#include "common/frame.glsl"
#include "common/surface.glsl"

const float GOBO_SHININESS_OCTAVES = 13.0002; // log2(1 + 8192)

uint gobo_to_bits(float value, int bits, int shift)
{
    return uint(int(clamp(value, 0.0, 1.0) * float((1 << bits) - 1) + 0.5)) << shift;
}

float gobo_from_bits(uint word, int bits, int shift)
{
    int most = (1 << bits) - 1;
    return float(int(word >> shift) & most) * (1.0 / float(most));
}

// Octahedral, with an odd number of steps so that the axes are exact.
uint gobo_pack_normal(vec3 normal, int bits)
{
    vec3 n = normal / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-20);
    vec2 signs = vec2(n.x < 0.0 ? -1.0 : 1.0, n.y < 0.0 ? -1.0 : 1.0);
    vec2 folded = n.z < 0.0 ? (1.0 - abs(n.yx)) * signs : n.xy;
    float middle = float((1 << (bits - 1)) - 1);
    uvec2 steps = uvec2(ivec2(folded * middle + (middle + 0.5)));
    return steps.x | steps.y << bits;
}

vec3 gobo_unpack_normal(uint word, int bits)
{
    ivec2 steps = ivec2(uvec2(word, word >> bits)) & ((1 << bits) - 1);
    vec2 folded = vec2(steps) * (1.0 / float((1 << (bits - 1)) - 1)) - 1.0;
    float z = 1.0 - abs(folded.x) - abs(folded.y);
    float fold = max(-z, 0.0);
    vec2 xy = folded + vec2(folded.x < 0.0 ? fold : -fold, folded.y < 0.0 ? fold : -fold);
    return normalize(vec3(xy, z));
}

vec4 gobo_pack_albedo(GoboSurface surface)
{
    return vec4(sqrt(surface.albedo), surface.gloss);
}

uvec2 gobo_pack_surface(GoboSurface surface)
{
    uint layers = surface.layers << 24;
    if (SHADING == GOBO_SHADING_PBR)
        return uvec2(gobo_pack_normal(surface.normal, 16),
                     gobo_to_bits(surface.metallic, 16, 0) | layers);
    vec3 specular = sqrt(max(surface.specular, 0.0));
    float shininess = log2(1.0 + surface.shininess) / GOBO_SHININESS_OCTAVES;
    return uvec2(gobo_pack_normal(surface.normal, 12) | gobo_to_bits(specular.r, 8, 24),
                 gobo_to_bits(specular.g, 7, 0) | gobo_to_bits(specular.b, 7, 7) |
                     gobo_to_bits(shininess, 10, 14) | layers);
}

GoboSurface gobo_read_surface(sampler2D albedo, usampler2D normals, ivec2 pixel)
{
    uvec2 words = texelFetch(normals, pixel, 0).xy;
    vec4 color = texelFetch(albedo, pixel, 0);
    GoboSurface surface = gobo_default_surface();
    surface.albedo = color.rgb * color.rgb;
    surface.gloss = color.a;
    surface.layers = words.y >> 24;
    if (SHADING == GOBO_SHADING_PBR) {
        surface.normal = gobo_unpack_normal(words.x, 16);
        surface.metallic = gobo_from_bits(words.y, 16, 0);
    } else {
        vec3 specular = vec3(gobo_from_bits(words.x, 8, 24), gobo_from_bits(words.y, 7, 0),
                             gobo_from_bits(words.y, 7, 7));
        surface.normal = gobo_unpack_normal(words.x, 12);
        surface.specular = specular * specular;
        surface.shininess = exp2(gobo_from_bits(words.y, 10, 14) * GOBO_SHININESS_OCTAVES) - 1.0;
    }
    return surface;
}
