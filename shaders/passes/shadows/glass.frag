// Draws glass into the tint atlas: see engine/passes/shadow_tints.c.
#include "light/tint_key.glsl"
#include "material/material.glsl"

uniform sampler2D u_shadow_depths;
uniform vec4 u_color; // the scale and offset from a fragment to its texel of u_shadow_depths
// c_settings: whether it leaves out what opaque casters hide, and whether it only wipes

layout(location = 0) out vec4 o_tint;

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    ivec2 texel = ivec2(gl_FragCoord.xy * u_color.xy + u_color.zw);
    if (c_settings.x > 0.0 && gl_FragCoord.z > texelFetch(u_shadow_depths, texel, 0).r)
        discard;
    vec4 tint = vec4(transmittance(surface, finish, vec3(1.0)), tint_key(gl_FragCoord.z));
    o_tint = c_settings.y > 0.0 ? vec4(1.0, 1.0, 1.0, 0.0) : tint;
}
