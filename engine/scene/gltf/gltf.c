#include "scene/gltf/gltf.h"

#include "scene/gltf/animations.h"
#include "scene/gltf/extensions.h"
#include "scene/gltf/nodes.h"

bool gobo__read_gltf(const Place *asker, Path *path, Model *model)
{
    Gltf gltf;
    bool read = gobo__gltf_open(asker, path, model, &gltf) && gobo__gltf_read_rig(&gltf) &&
                gobo__gltf_read_nodes(&gltf);
    if (read)
        gobo__gltf_warn_of_extensions(&gltf.root);
    model->real_units = true;
    gobo__gltf_close(&gltf);
    return read;
}
