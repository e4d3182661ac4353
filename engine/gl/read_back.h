/* Reading a texture's pixels, which waits for the GPU. All need the state of STATE_DRAW. */
#ifndef GOBO_GL_READ_BACK_H
#define GOBO_GL_READ_BACK_H

#include "gl/storage.h"

/* From the corner of the bound framebuffer. */
void gobo__read_pixels(Device *device, int width, int height, TexelFormat format, void *pixels);
/* The bytes of an RGBA8 or sRGB texture's level, undecoded. */
void gobo__read_back(Device *device, GLuint texture, int level, int width, int height,
                     uint8_t *pixels);
/* Whether glGenerateMipmap averages sRGB as light. Apple's drivers average the bytes. */
gobo_result gobo__probe_srgb_mipmaps(Device *device, bool *right);

#endif
