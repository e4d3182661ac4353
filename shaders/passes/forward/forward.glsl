// What the two stages of the forward path share. BASE_PASS adds ambient, SH and vertex lights;
// a LIGHT_* variant adds one per-pixel light, or evaluates it at the vertices with PER_VERTEX.
#include "light/shade.glsl"
#include "material/material.glsl"

#if defined(ANY_LIGHT) && !defined(PER_VERTEX)
#define PIXEL_LIGHT
#include "light/light_varyings.glsl"
#endif

// Light for the front and the back of a face, which the vertex stage cannot tell apart.
#ifdef BASE_PASS
VARYING vec3 v_matte[2];
#endif
#if defined(ANY_LIGHT) && defined(PER_VERTEX)
VARYING vec3 v_diffuse[2];
VARYING vec3 v_specular[2];
#endif
