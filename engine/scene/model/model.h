/* A model as it was loaded, ready to be placed any number of times. */
#ifndef GOBO_SCENE_MODEL_MODEL_H
#define GOBO_SCENE_MODEL_MODEL_H

#include "scene/model/rig.h"

/* The range of a light that has none, until every object is there. */
#define ENDLESS_RANGE INFINITY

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
    OMIT_LIGHT_TYPES,
    OMIT_COUNT
} Omission;

/* A mesh, with the material that it came with. */
typedef struct Surface {
    gobo_mesh mesh; /* none, when it had no triangles */
    Box bounds;
    size_t triangles;
    gobo_material_desc material; /* its thickness is in the mesh's units, which its node scales */
    bool skinned;                /* its joints have placed it, so its node does not */
    gobo_mesh posable; /* in an animated model: the mesh with its skin and morph targets */
} Surface;

typedef struct Part {
    Matrix transform;
    size_t surface;
} Part;

/* What a part of an animated model hangs from. */
typedef struct Mount {
    size_t node, skin; /* `skin` counts only if the part's surface is skinned */
    Matrix instance;
} Mount;

/* A node as a game finds it. Those below it follow it in Model.nodes. */
typedef struct ModelNode {
    size_t name;      /* where it starts in Model.names */
    size_t source;    /* its index in the file, and in the rig */
    size_t parent;    /* in Model.nodes, plus 1; 0 for a root */
    size_t end;       /* one past the last node below it */
    Matrix transform; /* to the model, with no animation playing */
    Range draws, lights;
    bool left_out; /* the file hides it, so its meshes and lights were not read */
} ModelNode;

typedef struct Model {
    ARRAY(Surface) surfaces;
    ARRAY(Part) parts;
    size_t draw_count; /* the parts that have a mesh */
    ARRAY(gobo_light) lights;
    ARRAY(ModelNode) nodes; /* only a glTF model has them */
    ARRAY(char) names;
    gobo_camera camera; /* its first, or the one that was asked for */
    bool has_camera;
    bool has_hidden_nodes;
    bool real_units; /* its lights are in candela and lux */
    bool omitted[OMIT_COUNT];
    size_t camera_count;
    /* The rest is empty unless it has animations. */
    Rig rig;
    ARRAY(Mount) mounts; /* by part */
    ARRAY(size_t) light_nodes;
    size_t camera_node;
} Model;

/* The transforms are to the model's own space. */
bool gobo__add_part(const Place *asker, Model *model, size_t surface, mat4s transform);
bool gobo__add_model_light(const Place *asker, Model *model, gobo_light light, mat4s transform);
/* Copies `name`, which may be NULL. */
bool gobo__add_model_node(const Place *asker, Model *model, ModelNode node, const char *name);
bool gobo__check_depth(const Place *node, int depth);
bool gobo__check_model_size(const Place *asker, uint64_t vertices, uint64_t triangles);
/* Refuses a model that holds nothing, and warns of what is not drawn. */
bool gobo__finish_model(const Place *file, const Model *model);
void gobo__free_model(const gobo_hooks *hooks, Model *model);

#endif
