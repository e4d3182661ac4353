/* KHR_materials_pbrSpecularGlossiness, converted to the metallic-roughness that looks most like it.
 */
#ifndef GOBO_SCENE_GLTF_SPEC_GLOSS_H
#define GOBO_SCENE_GLTF_SPEC_GLOSS_H

#include "scene/gltf/document.h"

/* Sets the colour, opacity, gloss and metallic, and their maps; or fails and leaves them alone. */
bool gobo__gltf_read_spec_gloss(Gltf *gltf, const Place *source, gobo_material_desc *desc);

#endif
