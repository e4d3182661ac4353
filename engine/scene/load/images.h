/* Image files: those that the core reads, WebP, SVG and OpenEXR. */
#ifndef GOBO_SCENE_LOAD_IMAGES_H
#define GOBO_SCENE_LOAD_IMAGES_H

#include "scene/load/bytes.h"
#include "scene/load/paths.h"

/* Free the image with gobo_free_image(). */
bool gobo__decode_pixels(const Place *asker, Span file, const char *name, gobo_image *image);
bool gobo__load_pixels(const Place *asker, Path *path, gobo_image *image);
/* Turns the image as its EXIF says, for a cookie or a sky. A model's textures are not turned, since
 * its UVs were laid out on the pixels as they are stored. */
bool gobo__load_upright_pixels(const Place *asker, Path *path, bool for_sky, gobo_image *image);

#endif
