#include "scene/gltf/draco.h"

gobo_result gobo__measure_draco(const char *bytes, size_t size, DracoSize *claimed)
{
    (void)bytes, (void)size, (void)claimed;
    return GOBO_ERROR_UNSUPPORTED;
}

gobo_result gobo__decode_draco(const char *bytes, size_t size, DracoMesh **mesh, DracoSize *decoded)
{
    (void)bytes, (void)size, (void)mesh, (void)decoded;
    return GOBO_ERROR_UNSUPPORTED;
}

void gobo__free_draco(DracoMesh *mesh)
{
    (void)mesh;
}

bool gobo__read_draco_indices(const DracoMesh *mesh, uint32_t *indices)
{
    (void)mesh, (void)indices;
    return false;
}

bool gobo__read_draco_floats(DracoMesh *mesh, uint32_t id, size_t components, bool normalized,
                             void *floats, size_t stride)
{
    (void)mesh, (void)id, (void)components, (void)normalized, (void)floats, (void)stride;
    return false;
}
