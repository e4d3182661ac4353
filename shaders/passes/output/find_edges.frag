// Whether there is an edge to the right of a pixel, and above it: a step in light where the depth
// breaks or bends. So text in a cookie or a texture is left alone.
#include "common/constants.glsl"
// c_settings: see find_tolerance() in engine/passes/edges.c

uniform sampler2D u_source;
uniform sampler2D u_depth;

layout(location = 0) out vec2 o_edges;

ivec2 beside(ivec2 pixel, int x, int y)
{
    return clamp(pixel + ivec2(x, y), ivec2(0), ivec2(c_size) - 1);
}

// So many pixels away along x, and along y.
vec2 depths_at(ivec2 pixel, int offset)
{
    return vec2(texelFetch(u_depth, beside(pixel, offset, 0), 0).r,
                texelFetch(u_depth, beside(pixel, 0, offset), 0).r);
}

// From 0 to 1.
float contrast(vec4 first, vec4 second)
{
    vec4 change = abs(first - second);
    vec3 larger = max(first.rgb, second.rgb);
    float light = max(change.r, max(change.g, change.b));
    return max(light / max(max(larger.r, max(larger.g, larger.b)), 1e-9), change.a);
}

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float here = texelFetch(u_depth, pixel, 0).r;
    vec2 next = depths_at(pixel, 1), slope = next - here;
    vec2 before = here - depths_at(pixel, -1), after = depths_at(pixel, 2) - next;
    vec2 bend = abs(slope - before) + abs(after - slope);
    float tolerance = c_settings.x + c_settings.y * abs(here - c_settings.z);
    vec2 broken = step(tolerance + 0.05 * abs(slope), bend);
    if (broken == vec2(0.0))
        discard;
    vec4 light = texelFetch(u_source, pixel, 0);
    vec2 steps = vec2(contrast(light, texelFetch(u_source, beside(pixel, 1, 0), 0)),
                      contrast(light, texelFetch(u_source, beside(pixel, 0, 1), 0)));
    o_edges = broken * step(0.12, steps);
}
