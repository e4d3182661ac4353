// How much of a pixel belongs to its neighbours, by the shape of the edges that find_edges.frag
// marked. A straight run of edge that ends in a step is part of a line that passes through the
// middle of that step and the middle of the run.
#include "common/constants.glsl"

uniform sampler2D u_edges;

const int LONGEST_RUN = 16; // each way

// Between a pixel and the one a step away, along either axis.
bool has_edge(ivec2 pixel, ivec2 toward)
{
    ivec2 lower = min(pixel, pixel + toward);
    vec2 edges = texelFetch(u_edges, max(lower, 0), 0).xy;
    return (toward.x != 0 ? edges.x : edges.y) > 0.5 && min(lower.x, lower.y) >= 0;
}

// A bit for each side that has one: right, left, above, below.
int sides_of(ivec2 pixel)
{
    ivec2 own = ivec2(texelFetch(u_edges, pixel, 0).xy + 0.5);
    return own.x | int(has_edge(pixel, ivec2(-1, 0))) << 1 | own.y << 2 |
           int(has_edge(pixel, ivec2(0, -1))) << 3;
}

ivec2 side_step(int side)
{
    return side < 2 ? ivec2(1 - 2 * side, 0) : ivec2(0, 5 - 2 * side);
}

// Whether a run ends in a step into this pixel's row, and not in a corner.
bool steps_in(ivec2 last, ivec2 along, ivec2 across)
{
    return has_edge(last, along) && !has_edge(last + across, along) && !has_edge(last - across, along);
}

// The share of the pixel that lies beyond its edge toward `across`.
float share_beyond(ivec2 pixel, ivec2 across)
{
    ivec2 along = abs(across.yx), run = ivec2(0);
    bvec2 going = bvec2(true);
    do {
        going.x = going.x && has_edge(pixel - along * (run.x + 1), across);
        going.y = going.y && has_edge(pixel + along * (run.y + 1), across);
        run += ivec2(going);
    } while (any(going) && max(run.x, run.y) < LONGEST_RUN);
    vec2 stepped = vec2(steps_in(pixel - along * run.x, -along, across),
                        steps_in(pixel + along * run.y, along, across));
    float half_run = 0.5 * float(run.x + run.y + 1);
    vec2 outer = max(half_run - vec2(run), 0.0), inner = max(outer - 1.0, 0.0);
    return dot(stepped, outer * outer - inner * inner) / (4.0 * half_run);
}
