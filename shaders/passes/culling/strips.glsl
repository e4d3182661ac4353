// The strips of engine/frame/lights/strips.h, and the depth bounds that they are fitted to.
#include "common/constants.glsl"
#include "layouts/strips.h"

uniform usampler2D u_strips;
uniform ivec2 u_strip_range; // this draw call's first strip, and the one after its last

struct Strip {
    int light;
    int level;  // of the depth bounds to test it against
    ivec4 rect; // low x, low y, high x, high y; the high ones are just outside
};

ivec2 strip_texel(int index)
{
    return ivec2(index & (STRIPS_IN_ROW - 1), uint(index) / uint(STRIPS_IN_ROW));
}

ivec4 unpack_rect(uvec2 corners)
{
    return ivec4(corners.x & 0xffffu, corners.x >> 16u, corners.y & 0xffffu, corners.y >> 16u);
}

uvec2 pack_rect(ivec4 rect)
{
    return uvec2(rect.xz | rect.yw << 16);
}

Strip fetch_strip(ivec2 texel)
{
    uvec3 words = GOBO_FETCH(u_strips, texel).xyz;
    return Strip(int(words.x >> uint(LEVEL_BITS)), int(words.x) & WHOLE_STRIP, unpack_rect(words.yz));
}

// The depth bounds' levels lie side by side: level 0, then the others in a column beside it, where
// store_level() copies them. Mip levels would not do: OpenGL ES cannot draw to one while it reads
// another of a mutable texture.
ivec2 level_corner(usampler2D bounds, int level)
{
    ivec2 size = textureSize(bounds, 0);
    return level == 0 ? ivec2(0) : ivec2(size.x / 3 * 2, size.y - (size.y >> (level - 1)));
}

// A tile's surfaces lie in two spans of view depth, since at a silhouette there is nothing between.
struct DepthBounds {
    vec2 front, back;
};

const vec2 NO_SURFACE = vec2(1e30, -1e30);

// Packs the outer ends as floats, whose low bytes say how much of the whole each span takes. They
// are stored as bits, since OpenGL ES may not be able to render to 32-bit floats.
uvec2 pack_bounds(DepthBounds bounds)
{
    vec2 ends = vec2(bounds.front.x, bounds.back.y);
    vec2 taken =
        vec2(bounds.front.y - ends.x, ends.y - bounds.back.x) / max(ends.y - ends.x, 1e-20);
    return floatBitsToUint(ends) & ~255u | uvec2(ivec2(ceil(clamp(taken, 0.0, 1.0) * 255.0)));
}

// The ends move apart by more than their low bytes were worth, so that no span turns inside out.
DepthBounds unpack_bounds(uvec2 words)
{
    vec2 ends = uintBitsToFloat(words & ~255u);
    ends += abs(ends) * vec2(-4e-5, 4e-5);
    vec2 taken = vec2(ivec2(words & 255u)) * ((ends.y - ends.x) / 255.0);
    vec2 gap =
        vec2(min(ends.x + taken.x, ends.y), max(ends.y - taken.y, ends.x)); // empty stays empty
    return DepthBounds(vec2(ends.x, gap.x), vec2(gap.y, ends.y));
}
