/* Which extensions this build reads, and what to do about the others. */
#ifndef GOBO_SCENE_GLTF_EXTENSIONS_H
#define GOBO_SCENE_GLTF_EXTENSIONS_H

#include "scene/load/place.h"

#define DRACO "KHR_draco_mesh_compression"
#define MESHOPT "EXT_meshopt_compression"
#define LATER_MESHOPT "KHR_meshopt_compression"
#define WEBP "EXT_texture_webp"

/* How to convert a model, with the command line of glTF Transform. */
#define TO_UNCOMPRESS "convert the model with \"gltf-transform copy IN OUT\""

/* Warns of the extensions that were not read. Call it once the model has been read without them. */
void gobo__gltf_warn_of_extensions(const Place *root);

#endif
