// A level of the Hi-Z pyramid: where along the view axis each tile's surfaces lie. See DepthBounds
// in strips.glsl.
#include "common/rays.glsl"
#include "passes/culling/strips.glsl"

uniform sampler2D u_depth;
uniform usampler2D u_source; // the levels below
// c_settings: x is this level

layout(location = 0) out uvec2 o_bounds;

#ifdef FROM_LEVEL
const int PARTS = 8;

void read_parts(ivec2 tile, out vec2 parts[PARTS])
{
    ivec2 first = level_corner(u_source, int(c_settings.x) - 1) + 2 * tile;
    for (int i = 0; i < 4; i++) {
        DepthBounds below = unpack_bounds(GOBO_FETCH(u_source, first + ivec2(i & 1, i >> 1)).xy);
        parts[2 * i] = below.front;
        parts[2 * i + 1] = below.back;
    }
}
#else
const int SIDE = 1 << TILE_SHIFT;
const int PARTS = SIDE * SIDE;

void read_parts(ivec2 tile, out vec2 parts[PARTS])
{
    ivec2 last = ivec2(c_size) - 1;
    for (int i = 0; i < PARTS; i++) {
        ivec2 pixel = min(tile * SIDE + ivec2(i % SIDE, i / SIDE), last);
        float window_depth = GOBO_FETCH(u_depth, pixel).r;
        float depth = view_depth(vec2(pixel) + 0.5, window_depth);
        parts[i] = window_depth == c_far_depth ? NO_SURFACE : vec2(depth);
    }
}
#endif

void main()
{
    load_constants();
    vec2 parts[PARTS];
    read_parts(ivec2(gl_FragCoord.xy), parts);
    vec2 all = NO_SURFACE;
    for (int i = 0; i < PARTS; i++)
        all = vec2(min(all.x, parts[i].x), max(all.y, parts[i].y));

    float middle = 0.5 * (all.x + all.y);
    vec2 gap = all;
    for (int i = 0; i < PARTS; i++) {
        gap.x = parts[i].x <= middle ? max(gap.x, parts[i].y) : gap.x;
        gap.y = parts[i].x > middle ? min(gap.y, parts[i].x) : gap.y;
    }
    o_bounds = pack_bounds(DepthBounds(vec2(all.x, gap.x), vec2(gap.y, all.y)));
}
