/* Reading a texture's pixels. All need the state of STATE_DRAW. */
#ifndef GOBO_GL_READ_BACK_H
#define GOBO_GL_READ_BACK_H

#include "gl/storage.h"

/* Reads the raster's viewport, and waits for the GPU. */
void gobo__read_pixels(Device *device, const Raster *source, TexelFormat format, void *pixels);

/* A read that does not wait, which needs Capabilities.reads_later. Zero is none. */
typedef struct PendingRead {
    GLuint buffer;
    size_t bytes;
    GLsync fence;
} PendingRead;

gobo_result gobo__begin_read(Device *device, PendingRead *read, const Raster *source,
                             TexelFormat format);
/* Copies the pixels out. False while the GPU has not finished the read, unless it `waits`. */
bool gobo__end_read(Device *device, PendingRead *read, bool waits, void *pixels, size_t bytes);
void gobo__delete_read(Device *device, PendingRead *read);

/* Whether glGenerateMipmap averages sRGB as light. Apple's drivers average the bytes. */
gobo_result gobo__probe_srgb_mipmaps(Device *device, bool *right);

#endif
