// A coarse pixel keeps its full-size pixel's depth in alpha, so that filtering can stop at
// silhouettes.
#include "passes/beams/coarse.glsl"

uniform sampler2D u_depth;

float scene_depth(ivec2 pixel)
{
    return finite_depth(vec2(pixel) + 0.5, GOBO_FETCH(u_depth, pixel).r);
}

// A bilateral weight for two depth keys: near 1 on one surface, and near 0 across a silhouette.
float likeness(float key, float other)
{
    return 1.0 / (1.0 + square(square((key - other) * 100.0)));
}
