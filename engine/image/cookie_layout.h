/* From the images that artists make to the faces of a cookie. */
#ifndef GOBO_IMAGE_COOKIE_LAYOUT_H
#define GOBO_IMAGE_COOKIE_LAYOUT_H

#include "image/image.h"

#define ASKED_CHANNEL "it was asked for" /* as gobo_cookie_info.reason */

typedef struct CookieSource {
    const gobo_image *images;
    gobo_cookie_info info;
    int face_count; /* 1 or 6 */
    int channels;   /* 1 when the light that passes has no hue, else 3 */
    float scale;    /* a factor on float texels as they are read; 1 at first */
} CookieSource;

/* Checks one image or six, and works out the layout and the channel. Six images are always a cube.
 * Messages start with `name`. */
gobo_result gobo__inspect_cookie(const gobo_hooks *hooks, const gobo_image *images,
                                 size_t image_count, const gobo_cookie_options *options,
                                 const char *name, CookieSource *source);

/* Fills info.width x info.height x channels floats with the light that passes one face, as
 * glTexImage2D takes GL_TEXTURE_CUBE_MAP_POSITIVE_X + face. */
void gobo__read_cookie_face(const CookieSource *source, int face, float *texels);

/* The direction through the centre of a texel of an OpenGL cube map. Its largest coordinate is 1 or
 * -1. */
vec3s gobo__cube_direction(int face, int x, int y, int size);

#endif
