// A blended surface, as the beams' coarse rays meet it.
#include "material/material.glsl"
#include "passes/beams/coarse.glsl"

uniform sampler2D u_coarse_depth; // keys, in alpha

// What the surface keeps of the light behind it, as in the picture; and in alpha its depth key.
vec4 read_occluder()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    float key = depth_key(dot(v_position, c_forward));
    bool hidden = key > 1.001 * texelFetch(u_coarse_depth, ivec2(gl_FragCoord.xy), 0).a ||
                  (v_layers & uint(gl_FrontFacing ? HIDES_FRONT : HIDES_BACK)) != 0u;
    return vec4(hidden ? vec3(1.0) : transmittance(surface, finish, unreflected(surface)), key);
}
