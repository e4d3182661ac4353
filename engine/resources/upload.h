/* What textures, cookies, profiles and skies share on their way to the GPU. */
#ifndef GOBO_RESOURCES_UPLOAD_H
#define GOBO_RESOURCES_UPLOAD_H

#include "image/cookie_layout.h"
#include "resources/store.h"

/* The host's hooks, with a label in front of every message. It must not move once made. */
typedef struct Labelled {
    gobo_hooks hooks;
    const gobo_hooks *host;
    const char *label; /* may be NULL */
} Labelled;

void gobo__label_hooks(Labelled *labelled, const gobo_hooks *host, const char *label);
/* "LABEL: PATH", or whichever of the two there is. Returns `name`. */
const char *gobo__join_name(char name[MESSAGE_BYTES], const char *label, const char *path);

/* Between these two, a new texture is bound to UNIT_UPLOAD. Skip the second if the first fails. */
gobo_result gobo__begin_texture(Device *device, HostState *saved, Image *image, const char *name);
gobo_result gobo__end_texture(Device *device, const HostState *saved, const char *name);

/* Uploads linear light as half floats, with a mip chain if asked, which uses the texels up.
 * Grey reads as (v, v, v, 1), or on WebGL as (v, 0, 0, 1). Gives the GPU bytes. */
size_t gobo__upload_linear(Device *device, GLenum face, LinearImage image, bool mipmapped);
/* A whole flat or cube texture from the light that passes a cookie. */
gobo_result gobo__upload_cookie_source(Device *device, const CookieSource *source, const char *name,
                                       Image *image, Owned *owned);

gobo_result gobo__wrap_image(Device *device, const char *function, const gobo_gl_texture *source,
                             Image *image);

#endif
