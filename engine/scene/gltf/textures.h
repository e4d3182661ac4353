/* A material's use of a texture: its image, sampler and coordinates. */
#ifndef GOBO_SCENE_GLTF_TEXTURES_H
#define GOBO_SCENE_GLTF_TEXTURES_H

#include "scene/gltf/document.h"

/* These two leave their outputs with no image when `use` is absent, or has none that can be
 * used. */
bool gobo__gltf_read_map(Gltf *gltf, Place use, bool srgb, gobo_map *map);
/* For an image that must be converted first. Free it with gobo_free_image(). */
bool gobo__gltf_read_pixels(Gltf *gltf, Place use, gobo_map *map, gobo_image *pixels);

#endif
