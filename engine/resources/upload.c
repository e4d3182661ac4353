#include "resources/upload.h"

#include <stdio.h>

static void *allocate_for_host(size_t bytes, void *user)
{
    return gobo__allocate(((Labelled *)user)->host, 1, bytes);
}

static void release_for_host(void *memory, void *user)
{
    gobo__release(((Labelled *)user)->host, memory);
}

static void log_with_label(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    const Labelled *labelled = user;
    char text[MESSAGE_BYTES];
    gobo__log(labelled->host, level, code, "%s", gobo__join_name(text, labelled->label, message));
}

void gobo__label_hooks(Labelled *labelled, const gobo_hooks *host, const char *label)
{
    *labelled =
        (Labelled){{allocate_for_host, release_for_host, log_with_label, labelled}, host, label};
}

const char *gobo__join_name(char name[MESSAGE_BYTES], const char *label, const char *path)
{
    snprintf(name, MESSAGE_BYTES, "%s%s%s", label ? label : "", label && path ? ": " : "",
             path ? path : "");
    return name;
}

gobo_result gobo__begin_texture(Device *device, HostState *saved, Image *image, const char *name)
{
    int most = image->cube ? device->can.max_cube_side : device->can.max_texture_side;
    if (image->width > most || image->height > most)
        return REFUSE(device, GOBO_ERROR_LIMIT, "%s: %d x %d is more than this driver's %d a side",
                      name, image->width, image->height, most);
    gobo_result result = gobo__enter(device, STATE_UPLOAD, saved);
    if (result)
        return result;
    gobo__begin_allocating(device);
    device->gl.GenTextures(1, &image->name);
    gobo__bind_texture(device, UNIT_UPLOAD, image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                       image->name, 0);
    gobo__label(device, GL_TEXTURE, image->name, name);
    return GOBO_OK;
}

gobo_result gobo__end_texture(Device *device, const HostState *saved, const char *name)
{
    gobo_result result = gobo__end_allocating(device, name);
    gobo__leave(device, saved);
    return result;
}

size_t gobo__upload_linear(Device *device, GLenum face, LinearImage image, bool mipmapped)
{
    const Gl *gl = &device->gl;
    bool grey = image.channels == 1;
    if (grey && !device->can.web) {
        GLenum target = face == GL_TEXTURE_2D ? face : GL_TEXTURE_CUBE_MAP;
        gl->TexParameteri(target, GL_TEXTURE_SWIZZLE_G, GL_RED);
        gl->TexParameteri(target, GL_TEXTURE_SWIZZLE_B, GL_RED);
    }
    size_t bytes = 0;
    for (int level = 0;; level++) {
        gl->TexImage2D(face, level, grey ? GL_R16F : GL_RGB16F, image.width, image.height, 0,
                       grey ? GL_RED : GL_RGB, GL_FLOAT, image.texels);
        bytes += (size_t)image.width * image.height * (grey ? 2 : 8); /* drivers pad RGB */
        if (!mipmapped || (image.width == 1 && image.height == 1))
            return bytes;
        gobo__halve_image(&image);
    }
}

gobo_result gobo__upload_cookie_source(Device *device, const CookieSource *source, const char *name,
                                       Image *image, Owned *owned)
{
    image->width = source->info.width;
    image->height = source->info.height;
    image->cube = source->face_count > 1;
    HostState saved;
    gobo_result result = gobo__begin_texture(device, &saved, image, name);
    if (result)
        return result;
    owned->texture = image->name;

    CookieSource read = *source;
    read.channels = device->can.web ? 3 : source->channels; /* with no swizzle, grey would be red */
    LinearImage face = {image->width, image->height, read.channels, NULL};
    face.texels = gobo__allocate(device->hooks, (size_t)face.width * face.height,
                                 face.channels * sizeof(float));
    for (int i = 0; face.texels && i < source->face_count; i++) {
        gobo__read_cookie_face(&read, i, face.texels);
        GLenum target = image->cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + i : GL_TEXTURE_2D;
        owned->bytes += gobo__upload_linear(device, target, face, image->mipmapped);
    }
    result = gobo__end_texture(device, &saved, name);
    if (!result && !face.texels)
        result = REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    gobo__release(device->hooks, face.texels);
    return result;
}

gobo_gl_texture gobo_default_gl_texture(uint32_t name, int width, int height)
{
    return (gobo_gl_texture){.name = name, .width = width, .height = height};
}

gobo_result gobo__wrap_image(Device *device, const char *function, const gobo_gl_texture *source,
                             Image *image)
{
    if (!device->gl.IsTexture(source->name))
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: %u is not a texture of this context",
                      function, (unsigned)source->name);
    if (source->width < 1 || source->height < 1)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: the texture's size is %d x %d", function,
                      source->width, source->height);
    *image = (Image){source->name, source->width,     source->height,
                     source->cube, source->mipmapped, source->bottom_up && !source->cube,
                     source->srgb};
    return GOBO_OK;
}
