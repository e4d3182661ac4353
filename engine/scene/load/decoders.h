/* The image formats that optional libraries read. Without its library, each says how to convert. */
#ifndef GOBO_SCENE_LOAD_DECODERS_H
#define GOBO_SCENE_LOAD_DECODERS_H

#include "scene/load/bytes.h"
#include "scene/load/place.h"

bool gobo__decode_webp(const Place *asker, Span file, const char *name, gobo_image *image);
bool gobo__decode_svg(const Place *asker, Span file, const char *name, gobo_image *image);
/* OpenEXR's colours are premultiplied. Whoever ignores alpha, as a sky does, wants them left so. */
bool gobo__decode_exr(const Place *asker, Span file, const char *name, bool divide_by_alpha,
                      gobo_image *image);

#endif
