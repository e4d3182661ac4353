#include "common/canvas.h"

#include "common/console.h"
#include "host_gl.h"

#include <stdlib.h>
#include <string.h>

/* Gives GL_NO_ERROR once the bound framebuffer can be drawn to. */
static GLenum attach_color(const Canvas *canvas, GLenum format)
{
    glRenderbufferStorage(GL_RENDERBUFFER, format, canvas->width, canvas->height);
    GLenum error = glGetError();
    if (error != GL_NO_ERROR)
        return error;
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, canvas->color);
    GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
    return status == GL_FRAMEBUFFER_COMPLETE ? GL_NO_ERROR : status;
}

bool create_canvas(int width, int height, bool linear, Canvas *canvas)
{
    *canvas = (Canvas){.width = width, .height = height, .linear = linear};
    GLint largest = 0;
    glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &largest);
    if (width > largest || height > largest)
        return print_error("%dx%d is larger than the driver's limit of %d pixels a side", width,
                           height, largest);
    glGenFramebuffers(1, &canvas->framebuffer);
    glGenRenderbuffers(1, &canvas->color);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, canvas->color);
    GLenum error = attach_color(canvas, linear ? GL_RGBA32F : GL_RGBA8);
    if (linear && error != GL_NO_ERROR)
        error = attach_color(canvas, GL_RGBA16F);
    if (error == GL_NO_ERROR)
        return true;
    destroy_canvas(canvas);
    if (linear && error == GL_INVALID_ENUM)
        return print_error("the driver has no float colour buffers, which linear output needs");
    return print_error("the driver has no room for a %dx%d picture (GL code 0x%x)", width, height,
                       error);
}

void destroy_canvas(Canvas *canvas)
{
    if (canvas->framebuffer) {
        glDeleteFramebuffers(1, &canvas->framebuffer);
        glDeleteRenderbuffers(1, &canvas->color);
    }
    *canvas = (Canvas){0};
}

gobo_target canvas_target(const Canvas *canvas)
{
    return (gobo_target){.framebuffer = canvas->framebuffer,
                         .width = canvas->width,
                         .height = canvas->height,
                         .linear = canvas->linear};
}

/* `rows` has a spare row after the last. */
static void flip_rows(char *rows, size_t row_bytes, size_t count)
{
    char *spare = rows + count * row_bytes;
    for (char *top = rows, *bottom = spare - row_bytes; top < bottom;
         top += row_bytes, bottom -= row_bytes) {
        memcpy(spare, top, row_bytes);
        memcpy(top, bottom, row_bytes);
        memcpy(bottom, spare, row_bytes);
    }
}

bool read_canvas(const Canvas *canvas, gobo_image *picture)
{
    *picture = (gobo_image){0};
    size_t row_bytes = (size_t)canvas->width * 4 * (canvas->linear ? sizeof(float) : 1);
    char *pixels = calloc((size_t)canvas->height + 1, row_bytes);
    if (!pixels)
        return print_error("no memory for a %dx%d picture", canvas->width, canvas->height);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas->framebuffer);
    glReadPixels(0, 0, canvas->width, canvas->height, GL_RGBA,
                 canvas->linear ? GL_FLOAT : GL_UNSIGNED_BYTE, pixels);
    GLenum error = glGetError();
    if (error != GL_NO_ERROR) {
        free(pixels);
        return print_error("GL error 0x%x while drawing or reading the picture", error);
    }
    flip_rows(pixels, row_bytes, (size_t)canvas->height);
    *picture = (gobo_image){canvas->width, canvas->height,
                            canvas->linear ? GOBO_PIXELS_RGBA32F : GOBO_PIXELS_RGBA8, pixels};
    return true;
}

void free_picture(gobo_image *picture)
{
    free((void *)picture->pixels);
    *picture = (gobo_image){0};
}
