/* Reading a texture's pixels, which waits for the GPU. All need the state of STATE_DRAW. */
#ifndef GOBO_GL_READ_BACK_H
#define GOBO_GL_READ_BACK_H

#include "gl/storage.h"

/* From the corner of the bound framebuffer. */
void gobo__read_pixels(Device *device, int width, int height, TexelFormat format, void *pixels);
/* Whether glGenerateMipmap averages sRGB as light. Apple's drivers average the bytes. */
gobo_result gobo__probe_srgb_mipmaps(Device *device, bool *right);

#endif
