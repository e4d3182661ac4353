/* The extensions that give a material layers: ior, specular, diffuse_transmission, sheen, clearcoat
 * and volume. One that is broken is left out, with a warning. */
#ifndef GOBO_SCENE_GLTF_LAYERS_H
#define GOBO_SCENE_GLTF_LAYERS_H

#include "scene/gltf/document.h"

/* The material's transmission and double_sided must have been read. Thickness is left in the mesh's
 * units. */
bool gobo__gltf_read_layers(Gltf *gltf, const Place *material, gobo_material_desc *desc);

#endif
