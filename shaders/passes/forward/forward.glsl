// What the two stages of the forward path share. BASE_PASS adds ambient light, and LOWER_TIERS the
// SH and vertex lights. LIGHT_GRID adds every other light; without it, TRAITS add one.
#include "light/shade.glsl"
#include "material/material.glsl"

#if defined(LIGHT_GRID)
#include "light/grid.glsl"
#elif TRAITS != 0 && defined(PER_VERTEX)
#define LIGHT_AT_VERTICES
#elif TRAITS != 0
#define LIGHT_AT_PIXELS
#include "light/light_varyings.glsl"
#endif

// Light for the front and the back of a face, which the vertex stage cannot tell apart.
#ifdef LOWER_TIERS
VARYING vec3 v_matte[2];
#endif
#ifdef LIGHT_AT_VERTICES
VARYING vec3 v_diffuse[2];
VARYING vec3 v_specular[2];
#endif
