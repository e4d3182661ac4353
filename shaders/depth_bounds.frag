// The nearest and farthest view depth of the surfaces in each tile; low > high where there is none.
// They are stored as bits, since OpenGL ES may not be able to render to 32-bit floats.
#include "cells.glsl"
#include "rays.glsl"

uniform sampler2D u_depth;
uniform usampler2D u_source; // the levels below
// c_settings: x: this level

out uvec2 o_bounds;

void main()
{
    load_constants();
    ivec2 tile = ivec2(gl_FragCoord.xy);
    vec2 bounds = vec2(ENDLESS, -ENDLESS);
#ifdef FROM_LEVEL
    ivec2 first = level_corner(u_source, int(c_settings.x) - 1) + 2 * tile;
    for (int i = 0; i < 4; i++) {
        vec2 part = uintBitsToFloat(texelFetch(u_source, first + ivec2(i & 1, i >> 1), 0).xy);
        bounds = vec2(min(bounds.x, part.x), max(bounds.y, part.y));
    }
#else
    const int SIDE = 1 << TILE_SHIFT;
    ivec2 last = ivec2(c_size) - 1;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            ivec2 pixel = min(tile * SIDE + ivec2(x, y), last);
            float window_depth = texelFetch(u_depth, pixel, 0).r;
            float depth = view_depth(vec2(pixel) + 0.5, window_depth);
            if (window_depth != c_far_depth)
                bounds = vec2(min(bounds.x, depth), max(bounds.y, depth));
        }
#endif
    o_bounds = floatBitsToUint(bounds);
}
