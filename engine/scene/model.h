/* A model as it was loaded, ready to be placed any number of times. */
#ifndef GOBO_SCENE_MODEL_H
#define GOBO_SCENE_MODEL_H

#include "scene/paths.h"
#include "scene/stage.h"

/* What a model can hold that gobo does not draw. Each gets one warning. */
typedef enum Omission {
    OMIT_ANIMATION,
    OMIT_SKINNING,
    OMIT_MORPH_TARGETS,
    OMIT_LINES,
    OMIT_POINTS,
    OMIT_OCCLUSION_MAPS,
    OMIT_HEIGHT_MAPS,
    OMIT_SPECULAR_MAPS,
    OMIT_OPACITY_MAPS,
    OMIT_SEPARATE_PBR_MAPS,
    OMIT_UV_SETS,
    OMIT_UNLIT_VERTEX_COLORS,
    OMIT_LIGHT_TYPES,
    OMIT_COUNT
} Omission;

typedef struct Part {
    float transform[16]; /* not a mat4s, which needs more alignment than the hooks promise */
    size_t surface;
} Part;

typedef struct Model {
    ARRAY(Surface) surfaces;
    ARRAY(Part) parts;
    ARRAY(gobo_light) lights;
    gobo_camera camera; /* its first */
    bool has_camera;
    bool omitted[OMIT_COUNT];
} Model;

bool gobo__is_model(const char *path);
/* Loads it once. NULL when that fails; otherwise valid until the next call. */
const Model *gobo__share_model(const Place *asker, Path *path);
bool gobo__add_model(const Place *asker, const Model *model, const Placement *placement);
void gobo__free_models(Loader *loader);

/* For the readers of each format. The transforms are to the model's own space. */
bool gobo__add_part(const Place *asker, Model *model, size_t surface, mat4s transform);
bool gobo__add_model_light(const Place *asker, Model *model, gobo_light light, mat4s transform);
bool gobo__check_depth(const Place *node, int depth);
bool gobo__check_model_size(const Place *asker, uint64_t vertices, uint64_t triangles);

bool gobo__read_gltf(const Place *asker, Path *path, Model *model);
bool gobo__read_obj_or_fbx(const Place *asker, Path *path, Model *model);

#endif
