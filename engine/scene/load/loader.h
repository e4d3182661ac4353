/* A scene, and the state of loading one. Every step of a load gives false when it has failed: its
 * one message has then been logged, and its code is in Loader.result. */
#ifndef GOBO_SCENE_LOADER_H
#define GOBO_SCENE_LOADER_H

#include "base/array.h"
#include "base/vector.h"
#include "scene/load/table.h"

#include <gobo/scene.h>
#include <string.h>

/* Gives an empty array `wanted` items of zero. False when there is no memory. */
#define ARRAY_ZEROED(hooks, array, wanted)                                                         \
    ((wanted) == 0 || (ARRAY_RESIZE(hooks, array, wanted) &&                                       \
                       memset((array)->items, 0, (array)->count * sizeof *(array)->items)))

#define NO_CAMERA "none"

typedef enum AssetKind {
    ASSET_MESH,
    ASSET_MATERIAL,
    ASSET_TEXTURE,
    ASSET_COOKIE,
    ASSET_IES,
    ASSET_SKY,
    ASSET_SHADER
} AssetKind;

typedef struct Asset {
    AssetKind kind;
    uint64_t id;
} Asset;

struct gobo_scene {
    gobo_renderer *renderer;
    gobo_hooks hooks;
    gobo_frame settings; /* all but the target, the view, the lights and the draws */
    gobo_camera camera;
    bool framed; /* the camera was placed to see the objects, and backs off for a tall picture */
    bool bare_model, default_lights, measured_exposure;
    Box bounds;
    size_t triangles;
    ARRAY(gobo_light) lights;
    ARRAY(gobo_draw) draws;
    ARRAY(gobo_haze_volume) haze_volumes;
    ARRAY(gobo_reflection_probe) reflection_probes;
    ARRAY(Asset) assets;
    ARRAY(char *) files;
    ARRAY(struct Model) models; /* once it is loaded, only those with animations hold meshes */
    ARRAY(struct Actor) actors;
    ARRAY(struct PlacedModel) placed_models; /* those with nodes, in the order of their objects */
    size_t node_count;
};

typedef struct Loader {
    gobo_scene *scene;
    const gobo_hooks *hooks;
    gobo_result result;
    const char *excuses[4]; /* what follows from an error in each TRY() that is under way */
    int excuse_count, excused;
    bool draws_lines;    /* a model's lines and points are drawn */
    bool srgb_colors;    /* the next OBJ or FBX model's colours are sRGB */
    Table assets;        /* what was asked for -> its handle */
    Table files;         /* the paths in gobo_scene.files */
    Table model_indices; /* path -> index in gobo_scene.models */
    const char *camera;  /* which of a model's cameras to keep: see gobo_scene_options */
} Loader;

#endif
