// How a surface is packed. Low bits come first.
//
//   albedo   RGBA8   albedo, gloss
//   normals  RG32UI  x                                          y
//   PBR           normal 16 + 16                           metallic 11, 0, phase 12, layers 8
//   with an index (index 3, normal 13) x 2                 index 4, metallic 7, 1, coat 4, phase 8, layers 8
//   Phong, Blinn  normal 12 + 12, red 7, 0                 green 7, blue 7, shininess 10, layers 8
//   those, far    normal 11 + 11, phase 7, shininess 2, 1  specular 3 x 6, shininess 6, layers 8
//   with an index normal 12 + 12, phase 7, 0               index 14, all ones 10, layers 8
// The index is into the material table, and a plain material's pixel has none. Under PBR it takes
// the lowest bits of the normal, so a reader that ignores it is off by a hundredth of a degree.
// `coat` is the logarithm of gobo_coat_variance, or 0 for none.
// Colours are stored as square roots, which are as fine as sRGB and cheaper to undo, and
// shininess as a logarithm. The phase is that of DEPTH_CYCLE.
#include "common/frame.glsl"
#include "common/surface.glsl"

// A little over log2(1 + 8192), so that no shininess is all ones.
const float GOBO_SHININESS_OCTAVES = 13.013;
const float COAT_OCTAVES = 16.0; // down from MOST_VARIANCE to the square of the least alpha
const uint PBR_INDEXED = 0x800u, CLASSIC_INDEXED = 0xffc000u; // flags in the second word

// A pass that runs for each light defines PLAIN_PIXELS when no pixel of the frame has an index, and
// so skips the test.
#ifdef PLAIN_PIXELS
#define MAY_BE_INDEXED false
#else
#define MAY_BE_INDEXED true
#endif

uint gobo_to_bits(float value, int bits, int shift)
{
    return uint(int(clamp(value, 0.0, 1.0) * float((1 << bits) - 1) + 0.5)) << uint(shift);
}

float gobo_from_bits(uint word, int bits, int shift)
{
    int most = (1 << bits) - 1;
    return float(int(word >> uint(shift)) & most) * (1.0 / float(most));
}

// Octahedral, with an odd number of steps so that the axes are exact.
uint gobo_pack_normal(vec3 normal, int bits)
{
    vec3 n = normal / max(abs(normal.x) + abs(normal.y) + abs(normal.z), 1e-20);
    vec2 signs = vec2(n.x < 0.0 ? -1.0 : 1.0, n.y < 0.0 ? -1.0 : 1.0);
    vec2 folded = n.z < 0.0 ? (1.0 - abs(n.yx)) * signs : n.xy;
    float middle = float((1 << (bits - 1)) - 1);
    uvec2 steps = uvec2(ivec2(folded * middle + (middle + 0.5)));
    return steps.x | steps.y << uint(bits);
}

vec3 gobo_unpack_normal(uint word, int bits)
{
    ivec2 steps = ivec2(uvec2(word, word >> uint(bits))) & ((1 << bits) - 1);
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

// Where a pixel lies in its cycle of depth, and the error that may be left in that, both in cycles.
struct DepthPhase {
    float phase, doubt;
};

const float NO_PHASE = 0.25; // the doubt of window depth alone

uint pack_phase(DepthPhase depth, int bits, int shift)
{
    return uint(int(depth.phase * float(1 << bits) + 0.5) & ((1 << bits) - 1)) << uint(shift);
}

DepthPhase unpack_phase(uint word, int bits, int shift)
{
    float step = 1.0 / float(1 << bits);
    return DepthPhase(float(int(word >> uint(shift)) & ((1 << bits) - 1)) * step, step);
}

uvec2 pack_with_index(GoboSurface surface, DepthPhase depth)
{
    uint index = surface.gobo_index, layers = surface.layers << 24u;
    if (SHADING != GOBO_SHADING_PBR)
        return uvec2(gobo_pack_normal(surface.normal, 12) | pack_phase(depth, 7, 24),
                     index | CLASSIC_INDEXED | layers);
    float coat = 1.0 + log2(max(surface.gobo_coat_variance, 1e-9) / MOST_VARIANCE) / COAT_OCTAVES;
    uint normal = gobo_pack_normal(surface.normal, 16) & 0xfff8fff8u;
    return uvec2(normal | index & 7u | (index >> 3u & 7u) << 16u,
                 index >> 6u | gobo_to_bits(surface.metallic, 7, 4) | PBR_INDEXED |
                     gobo_to_bits(coat, 4, 12) | pack_phase(depth, 8, 16) | layers);
}

uvec2 gobo_pack_surface(GoboSurface surface, DepthPhase depth)
{
    if (surface.gobo_index != 0u)
        return pack_with_index(surface, depth);
    uint layers = surface.layers << 24u;
    if (SHADING == GOBO_SHADING_PBR)
        return uvec2(gobo_pack_normal(surface.normal, 16),
                     gobo_to_bits(surface.metallic, 11, 0) | pack_phase(depth, 12, 12) | layers);
    vec3 specular = sqrt(max(surface.specular, 0.0));
    float shininess = log2(1.0 + surface.shininess) / GOBO_SHININESS_OCTAVES;
    if (depth.doubt == NO_PHASE)
        return uvec2(gobo_pack_normal(surface.normal, 12) | gobo_to_bits(specular.r, 7, 24),
                     gobo_to_bits(specular.g, 7, 0) | gobo_to_bits(specular.b, 7, 7) |
                         gobo_to_bits(shininess, 10, 14) | layers);
    uint shine = gobo_to_bits(shininess, 8, 0);
    return uvec2(gobo_pack_normal(surface.normal, 11) | pack_phase(depth, 7, 22) |
                     (shine | 4u) << 29u,
                 gobo_to_bits(specular.r, 6, 0) | gobo_to_bits(specular.g, 6, 6) |
                     gobo_to_bits(specular.b, 6, 12) | shine >> 2u << 18u | layers);
}

GoboSurface read_pixel(sampler2D albedo, usampler2D normals, ivec2 pixel, out DepthPhase depth)
{
    uvec2 words = GOBO_FETCH(normals, pixel).xy;
    vec4 color = texelFetch(albedo, pixel, 0);
    GoboSurface surface = gobo_default_surface();
    surface.albedo = color.rgb * color.rgb;
    surface.gloss = color.a;
    surface.layers = words.y >> 24u;
    if (SHADING == GOBO_SHADING_PBR) {
        surface.normal = gobo_unpack_normal(words.x, 16);
        surface.metallic = gobo_from_bits(words.y, 11, 0);
        depth = unpack_phase(words.y, 12, 12);
        if (MAY_BE_INDEXED && (words.y & PBR_INDEXED) != 0u) {
            surface.metallic = gobo_from_bits(words.y, 7, 4);
            surface.gobo_index = words.x & 7u | (words.x >> 16u & 7u) << 3u | (words.y & 15u) << 6u;
            float coat = gobo_from_bits(words.y, 4, 12);
            surface.gobo_coat_variance = coat > 0.0 ? MOST_VARIANCE * exp2((coat - 1.0) * COAT_OCTAVES) : 0.0;
            depth = unpack_phase(words.y, 8, 16);
        }
        return surface;
    }
    bool far = words.x >> 31u != 0u;
    vec4 finish = vec4(gobo_from_bits(words.x, 7, 24), gobo_from_bits(words.y, 7, 0),
                       gobo_from_bits(words.y, 7, 7), gobo_from_bits(words.y, 10, 14));
    depth = DepthPhase(0.0, NO_PHASE);
    if (far) {
        finish = vec4(gobo_from_bits(words.y, 6, 0), gobo_from_bits(words.y, 6, 6),
                      gobo_from_bits(words.y, 6, 12),
                      gobo_from_bits(words.y >> 18u << 2u | words.x >> 29u & 3u, 8, 0));
        depth = unpack_phase(words.x, 7, 22);
    }
    surface.normal = gobo_unpack_normal(words.x, far ? 11 : 12);
    surface.specular = finish.rgb * finish.rgb;
    surface.shininess = exp2(finish.a * GOBO_SHININESS_OCTAVES) - 1.0;
    if (MAY_BE_INDEXED && !far && (words.y & CLASSIC_INDEXED) == CLASSIC_INDEXED) {
        surface.gobo_index = words.y & uint((1 << INDEX_BITS) - 1);
        surface.specular = gobo_default_surface().specular;
        surface.shininess = gobo_default_surface().shininess;
        depth = unpack_phase(words.x, 7, 24);
    }
    return surface;
}

GoboSurface gobo_read_surface(sampler2D albedo, usampler2D normals, ivec2 pixel)
{
    DepthPhase unused;
    return read_pixel(albedo, normals, pixel, unused);
}
