#include "scene/gltf/gltf.h"

#include "scene/gltf/extensions.h"
#include "scene/gltf/nodes.h"

bool gobo__read_gltf(const Place *asker, Path *path, Model *model)
{
    Gltf gltf;
    bool read = gobo__gltf_open(asker, path, model, &gltf) && gobo__gltf_read_nodes(&gltf);
    if (read)
        gobo__gltf_warn_of_extensions(&gltf.root);
    model->real_units = true;
    model->omitted[OMIT_ANIMATION] =
        json_array_size(json_object_get(gltf.root.json, "animations")) > 0;
    gobo__gltf_close(&gltf);
    return read;
}
