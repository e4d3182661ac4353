// The face of a cube that is being drawn.
#include "common/variant.glsl"

// The steps along a row and a column, and the first texel's direction. u_face[0].w is a setting,
// whose meaning each shader gives.
uniform vec4 u_face[3];
// A SkySun: its direction and cosine, then its irradiance and ceiling.
uniform vec4 u_sky[2];

// `offset` is in texels.
vec3 face_direction(vec2 offset)
{
    vec2 texel = gl_FragCoord.xy - 0.5 + offset;
    return u_face[0].xyz * texel.x + u_face[1].xyz * texel.y + u_face[2].xyz;
}
