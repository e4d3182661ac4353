#include "gl/read_back.h"

#include "gl/host_state.h"
#include "gl/targets.h"

#include <string.h>

static GLuint swap_pack_buffer(const Gl *gl, GLuint buffer)
{
    GLint bound = 0;
    gl->GetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &bound);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    return (GLuint)bound;
}

/* No other call of gobo's reads pixels, so this saves and restores the host's pack state itself. */
static void read_into(Device *device, GLuint into, const Raster *source, TexelFormat format,
                      void *pixels)
{
    static const GLenum PACKING[] = {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS,
                                     GL_PACK_SKIP_PIXELS, GL_PACK_SWAP_BYTES};
    size_t count = COUNT_OF(PACKING) - device->can.es; /* OpenGL ES lacks the last */
    const Gl *gl = &device->gl;
    GLint saved[COUNT_OF(PACKING)];
    GLuint buffer = swap_pack_buffer(gl, into);
    for (size_t i = 0; i < count; i++) {
        gl->GetIntegerv(PACKING[i], &saved[i]);
        gl->PixelStorei(PACKING[i], PACKING[i] == GL_PACK_ALIGNMENT);
    }
    Rect rect = source->viewport;
    gobo__set_raster(device, source);
    gl->ReadPixels(rect.low[0], rect.low[1], rect_side(rect, 0), rect_side(rect, 1), format.format,
                   format.type, pixels);
    for (size_t i = 0; i < count; i++)
        gl->PixelStorei(PACKING[i], saved[i]);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
}

void gobo__read_pixels(Device *device, const Raster *source, TexelFormat format, void *pixels)
{
    read_into(device, 0, source, format, pixels);
}

gobo_result gobo__begin_read(Device *device, PendingRead *read, const Raster *source,
                             TexelFormat format)
{
    const Gl *gl = &device->gl;
    size_t bytes =
        (size_t)rect_side(source->viewport, 0) * rect_side(source->viewport, 1) * format.bytes;
    if (bytes > read->bytes) {
        gobo__begin_allocating(device);
        if (!read->buffer)
            gl->GenBuffers(1, &read->buffer);
        GLuint hosts = swap_pack_buffer(gl, read->buffer);
        gl->BufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_READ);
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, hosts);
        gobo_result result = gobo__end_allocating(device, "a buffer to read into");
        read->bytes = result ? 0 : bytes;
        if (result)
            return result;
    }
    read_into(device, read->buffer, source, format, NULL);
    read->fence = gl->FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    return GOBO_OK;
}

bool gobo__end_read(Device *device, PendingRead *read, bool waits, void *pixels, size_t bytes)
{
    const Gl *gl = &device->gl;
    if (!waits &&
        gl->ClientWaitSync(read->fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0) == GL_TIMEOUT_EXPIRED)
        return false;
    gl->DeleteSync(read->fence);
    read->fence = NULL;
    GLuint hosts = swap_pack_buffer(gl, read->buffer);
    const void *mapped =
        gl->MapBufferRange(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)bytes, GL_MAP_READ_BIT);
    if (mapped) {
        memcpy(pixels, mapped, bytes);
        gl->UnmapBuffer(GL_PIXEL_PACK_BUFFER);
    } else {
        memset(pixels, 0, bytes);
    }
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, hosts);
    return true;
}

void gobo__delete_read(Device *device, PendingRead *read)
{
    if (read->fence)
        device->gl.DeleteSync(read->fence);
    gobo__delete_buffers(device, 1, &read->buffer);
    *read = (PendingRead){0};
}

/* The bytes of an RGBA8 or sRGB texture's level, undecoded. */
static void read_level(Device *device, GLuint texture, int level, int width, int height,
                       uint8_t *pixels)
{
    Framebuffer framebuffer = {0};
    gobo__attach_level(device, &framebuffer, GL_TEXTURE_2D, texture, level);
    gobo__read_pixels(device,
                      &(Raster){&framebuffer, rect_of_size(width, height), .raw_srgb = true},
                      PLAIN_COLOR, pixels);
    gobo__delete_framebuffer(device, &framebuffer);
}

gobo_result gobo__probe_srgb_mipmaps(Device *device, bool *right)
{
    static const uint8_t BLACK_AND_WHITE[2][4] = {{0, 0, 0, 255}, {255, 255, 255, 255}};
    const Gl *gl = &device->gl;
    *right = true;
    if (device->can.web) /* browsers mend sRGB mipmaps themselves, and warn of every read */
        return GOBO_OK;
    GLuint texture = 0;
    uint8_t mean[4] = {0};
    gobo__begin_allocating(device);
    gl->GenTextures(1, &texture);
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, texture, 0);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   BLACK_AND_WHITE);
    gobo_result result = gobo__end_allocating(device, "a trial texture");
    if (!result) {
        gl->GenerateMipmap(GL_TEXTURE_2D);
        read_level(device, texture, 1, 1, 1, mean);
        *right = gobo__take_errors(gl) == GL_NO_ERROR && mean[0] >= 184 && mean[0] <= 192;
    }
    gl->DeleteTextures(1, &texture);
    return result;
}
