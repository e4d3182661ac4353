/* Draco's decoder, for C. A build without it has draco_absent.c in place of draco.cpp. */
#ifndef GOBO_SCENE_GLTF_DRACO_H
#define GOBO_SCENE_GLTF_DRACO_H

#include <gobo/gobo.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct DracoSize {
    uint64_t vertices, triangles;
} DracoSize;

typedef struct DracoMesh DracoMesh;

/* The size that a mesh's header claims, before anything is allocated. Seams add vertices to
 * that. */
gobo_result gobo__measure_draco(const char *bytes, size_t size, DracoSize *claimed);
gobo_result gobo__decode_draco(const char *bytes, size_t size, DracoMesh **mesh,
                               DracoSize *decoded);
void gobo__free_draco(DracoMesh *mesh); /* NULL is fine */

/* These are false when the mesh has no such thing, or it is damaged. `stride` is in bytes. */
bool gobo__read_draco_indices(const DracoMesh *mesh, uint32_t *indices);
bool gobo__read_draco_floats(DracoMesh *mesh, uint32_t id, size_t components, bool normalized,
                             void *floats, size_t stride);

#ifdef __cplusplus
}
#endif

#endif
