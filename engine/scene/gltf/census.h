/* A small file can name the same vertices again and again, so its size is summed before any of
 * them is read. */
#ifndef GOBO_SCENE_GLTF_CENSUS_H
#define GOBO_SCENE_GLTF_CENSUS_H

#include "scene/gltf/document.h"

/* Refuses a scene that is past the limits. Whatever else is wrong is left for its readers to say.
 */
bool gobo__gltf_check_size(const Gltf *gltf, const Place *scene);

#endif
