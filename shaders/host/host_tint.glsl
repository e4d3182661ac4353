// GOBO_GLSL_TINT: what a host's fragment shader includes to colour a light's tinted shadow.
#include "light/tint_key.glsl"

layout(location = 0) out vec4 gobo_out_tint;

void gobo_write_tint(vec3 passed)
{
    gobo_out_tint = vec4(clamp(passed, 0.0, 1.0), tint_key(gl_FragCoord.z));
}
