/* What a "uri" holds or names. */
#ifndef GOBO_SCENE_GLTF_URI_H
#define GOBO_SCENE_GLTF_URI_H

#include "scene/load/paths.h"

/* With `bytes` left empty, it is the file at `path`. Otherwise release them. */
bool gobo__gltf_read_uri(const Place *uri, Path *path, Bytes *bytes);

#endif
