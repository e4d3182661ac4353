/* A primitive's indices, as plain triangles or as the ends of wires. */
#ifndef GOBO_SCENE_GLTF_CORNERS_H
#define GOBO_SCENE_GLTF_CORNERS_H

#include "scene/gltf/primitive.h"
#include "scene/model/geometry.h"

typedef enum PrimitiveMode {
    MODE_POINTS,
    MODE_LINES,
    MODE_LINE_LOOP,
    MODE_LINE_STRIP,
    MODE_TRIANGLES,
    MODE_STRIP,
    MODE_FAN
} PrimitiveMode;

/* Fills the geometry's indices, and counts the primitive toward the model's limits. */
bool gobo__gltf_list_corners(const Primitive *primitive, PrimitiveMode mode, Geometry *geometry);

#endif
