/* The shapes that put lights on screen. */
#ifndef GOBO_PASSES_VOLUME_MESHES_H
#define GOBO_PASSES_VOLUME_MESHES_H

#include "frame/lights/strips.h"

typedef struct VolumeMeshes {
    GLuint vertex_array, buffers[2];
    Range triangles[VOLUME_SHAPES], lines[VOLUME_SHAPES]; /* ranges of indices */
    size_t bytes;
} VolumeMeshes;

gobo_result gobo__create_volume_meshes(Device *device, VolumeMeshes *meshes);
void gobo__delete_volume_meshes(Device *device, VolumeMeshes *meshes);

#endif
