#include "gl/read_back.h"

#include "gl/host_state.h"
#include "gl/targets.h"

/* No other call of gobo's reads pixels, so this keeps the host's state for that itself. */
void gobo__read_pixels(Device *device, int width, int height, TexelFormat format, void *pixels)
{
    static const GLenum PACKING[] = {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS,
                                     GL_PACK_SKIP_PIXELS, GL_PACK_SWAP_BYTES};
    size_t count = COUNT_OF(PACKING) - device->can.es; /* which lacks the last */
    const Gl *gl = &device->gl;
    GLint saved[COUNT_OF(PACKING)], buffer = 0;
    gl->GetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &buffer);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    for (size_t i = 0; i < count; i++) {
        gl->GetIntegerv(PACKING[i], &saved[i]);
        gl->PixelStorei(PACKING[i], PACKING[i] == GL_PACK_ALIGNMENT);
    }
    gl->ReadPixels(0, 0, width, height, format.format, format.type, pixels);
    for (size_t i = 0; i < count; i++)
        gl->PixelStorei(PACKING[i], saved[i]);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
}

/* The bytes of an RGBA8 or sRGB texture's level, undecoded. */
static void read_level(Device *device, GLuint texture, int level, int width, int height,
                       uint8_t *pixels)
{
    const Gl *gl = &device->gl;
    Framebuffer framebuffer = {0};
    gobo__bind_framebuffer(device, &framebuffer,
                           (Attachments){.colors = {&(Surface){.name = texture}}}, 1, 1);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, level);
    if (device->can.srgb_switch)
        gl->Disable(GL_FRAMEBUFFER_SRGB);
    gobo__read_pixels(device, width, height, (TexelFormat){GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
                      pixels);
    gobo__delete_framebuffer(device, &framebuffer);
    gobo__reset_draw_state(device);
}

gobo_result gobo__probe_srgb_mipmaps(Device *device, bool *right)
{
    static const uint8_t BLACK_AND_WHITE[2][4] = {{0, 0, 0, 255}, {255, 255, 255, 255}};
    const Gl *gl = &device->gl;
    *right = true;
    if (device->can.web) /* browsers mend it themselves, and warn of every read */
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
