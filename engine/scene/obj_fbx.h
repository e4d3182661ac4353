/* OBJ and FBX models, which Assimp reads whole. */
#ifndef GOBO_SCENE_OBJ_FBX_H
#define GOBO_SCENE_OBJ_FBX_H

#include "scene/importer.h"

typedef struct SourceFile {
    Path path;   /* as Assimp asked for it */
    Bytes bytes; /* empty when it is missing */
} SourceFile;

typedef struct ImportedModel {
    Place file;
    bool obj;
    const struct aiScene *scene;
    Model *model;
    ARRAY(SourceFile) sources;
    ARRAY(gobo_texture) embedded; /* two for each of the scene's textures: linear, then sRGB */
    Table missing;                /* textures that have been warned about */
} ImportedModel;

/* Refuses what would crash Assimp. */
bool gobo__check_fbx(const Place *file, Bytes bytes);
bool gobo__convert_material(ImportedModel *imported, const struct aiMaterial *material,
                            gobo_material_desc *desc);

#endif
