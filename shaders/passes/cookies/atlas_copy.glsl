// Copies an image into the cookie atlas. Each instance is one mip level of one face.
#include "light/atlas_layout.glsl"

uniform vec4 u_atlas_copy[AtlasCopy_ROWS];

flat VARYING vec4 v_rect; // inside the border
flat VARYING ivec2 v_face_and_level;
