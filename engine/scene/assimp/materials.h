/* Assimp's materials and their textures. */
#ifndef GOBO_SCENE_ASSIMP_MATERIALS_H
#define GOBO_SCENE_ASSIMP_MATERIALS_H

#include "scene/load/paths.h"
#include "scene/model/model.h"

#include <assimp/scene.h>

typedef struct ImportedModel {
    Place file;
    const struct aiScene *scene;
    Model *model;
    ARRAY(gobo_texture) embedded; /* two for each of the scene's textures: linear, then sRGB */
    Table missing;                /* textures that have been warned about */
} ImportedModel;

bool gobo__convert_material(ImportedModel *imported, const struct aiMaterial *material,
                            gobo_material_desc *desc);

#endif
