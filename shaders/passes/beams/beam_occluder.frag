// Where along each coarse ray blended surfaces stop light. Blending them far to near leaves how
// much they stop in alpha, and the first three moments of its depth key beside that.
#include "material/material.glsl"
#include "passes/beams/coarse.glsl"

uniform sampler2D u_coarse_depth; // keys, in alpha

layout(location = 0) out vec4 o_moments;

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    float alpha = 1.0 - dot(transmittance(surface, finish, vec3(1.0)), vec3(1.0 / 3.0));
    float key = depth_key(dot(v_position, c_forward));
    bool hidden = key > 1.001 * texelFetch(u_coarse_depth, ivec2(gl_FragCoord.xy), 0).a ||
                  (v_layers & uint(gl_FrontFacing ? HIDES_FRONT : HIDES_BACK)) != 0u;
    o_moments = hidden ? vec4(0.0) : vec4(key, key * key, key * key * key, 1.0) * alpha;
}
