/* What a "uri" holds or names. */
#ifndef GOBO_SCENE_GLTF_URI_H
#define GOBO_SCENE_GLTF_URI_H

#include "scene/load/paths.h"

/* If `bytes` is left empty, the URI names the file at `path`. Otherwise the caller releases
 * them. */
bool gobo__gltf_read_uri(const Place *uri, Path *path, Bytes *bytes);

#endif
