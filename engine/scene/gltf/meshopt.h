/* Views that gltfpack has compressed. */
#ifndef GOBO_SCENE_GLTF_MESHOPT_H
#define GOBO_SCENE_GLTF_MESHOPT_H

#include "base/file.h"
#include "scene/load/bytes.h"
#include "scene/load/place.h"

/* `packing` is the view's extension. `total` counts a model's unpacked bytes, which are limited. */
bool gobo__gltf_unpack_meshopt(const Place *packing, Span packed, uint64_t *total, Bytes *bytes);

#endif
