#include "base/color.h"
#include "resources/cutouts.h"
#include "resources/upload.h"

#include <string.h>

gobo_texture_options gobo_default_texture_options(void)
{
    return (gobo_texture_options){.srgb = true};
}

/* 16 bits become 8, which GL can decode as sRGB; floats lose their NaNs and infinities. */
static void *convert_pixels(const gobo_hooks *hooks, const gobo_image *image)
{
    size_t values = (size_t)image->width * image->height * 4;
    if (image->format == GOBO_PIXELS_RGBA16) {
        const uint16_t *wide = image->pixels;
        uint8_t *narrow = gobo__allocate(hooks, values, sizeof *narrow);
        for (size_t i = 0; narrow && i < values; i++)
            narrow[i] = (uint8_t)((wide[i] + 128) / 257);
        return narrow;
    }
    const float *raw = image->pixels;
    float *finite = gobo__allocate(hooks, values, sizeof *finite);
    for (size_t i = 0; finite && i < values; i++)
        finite[i] = clamp_to(raw[i], 0, HALF_FLOAT_MAX);
    return finite;
}

/* Makes the mip levels on the CPU, where glGenerateMipmap gets sRGB wrong. False when there is no
 * memory. */
static bool upload_srgb_levels(Device *device, const gobo_image *source)
{
    size_t count = (size_t)source->width * source->height;
    LinearImage image = {source->width, source->height, 4,
                         gobo__allocate(device->hooks, count, 4 * sizeof(float) + 4)};
    if (!image.texels)
        return false;
    uint8_t *bytes = (uint8_t *)(image.texels + 4 * count);
    TexelReader reader;
    gobo__begin_reading(&reader, source);
    for (size_t i = 0; i < count; i++) {
        Texel texel = texel_at(&reader, (int)(i % source->width), (int)(i / source->width));
        memcpy(image.texels + 4 * i, texel.color.raw, sizeof texel.color.raw);
        image.texels[4 * i + 3] = texel.alpha;
    }
    for (int level = 1; image.width > 1 || image.height > 1; level++) {
        gobo__halve_image(&image);
        for (size_t i = 0; i < (size_t)4 * image.width * image.height; i++)
            bytes[i] = encode_byte(min_of(image.texels[i], 1), i % 4 < 3);
        device->gl.TexImage2D(GL_TEXTURE_2D, level, GL_SRGB8_ALPHA8, image.width, image.height, 0,
                              GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    }
    gobo__release(device->hooks, image.texels);
    return true;
}

static gobo_result upload(gobo_renderer *renderer, const void *pixels, bool is_float, bool srgb,
                          const char *name, Texture *texture)
{
    Device *device = &renderer->device;
    Image *image = &texture->image;
    HostState saved;
    gobo_result result = gobo__begin_texture(device, &saved, image, name);
    if (result)
        return result;
    GLint format = texture->format = is_float ? GL_RGBA16F : srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8;
    device->gl.TexImage2D(GL_TEXTURE_2D, 0, format, image->width, image->height, 0, GL_RGBA,
                          is_float ? GL_FLOAT : GL_UNSIGNED_BYTE, pixels);
    size_t bytes = (size_t)image->width * image->height * (is_float ? 8 : 4);
    image->mipmapped = !is_float || renderer->float_mipmaps;
    bool has_memory = true;
    if (format == GL_SRGB8_ALPHA8 && !renderer->srgb_mipmaps)
        has_memory = upload_srgb_levels(
            device, &(gobo_image){image->width, image->height, GOBO_PIXELS_RGBA8, pixels});
    else if (image->mipmapped)
        device->gl.GenerateMipmap(GL_TEXTURE_2D);
    bytes += image->mipmapped ? bytes / 3 : 0;
    texture->owned = (Owned){.texture = image->name, .bytes = bytes};
    has_memory = has_memory && (is_float || gobo__keep_mask_pixels(device->hooks, texture, pixels));
    result = gobo__end_texture(device, &saved, name);
    return result || has_memory ? result
                                : REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", name);
}

gobo_result gobo_create_texture(gobo_renderer *renderer, const gobo_image *image,
                                const gobo_texture_options *options, gobo_texture *texture)
{
    gobo_result result = gobo__check_creation(renderer, __func__, image, texture);
    if (result)
        return result;
    Device *device = &renderer->device;
    gobo_texture_options chosen = options ? *options : gobo_default_texture_options();
    const char *name = chosen.label ? chosen.label : "texture";
    gobo_hooks reporting = gobo__reporting_hooks(&device->reporter);
    result = gobo__check_image(&reporting, image, name);
    if (result)
        return result;

    void *converted = NULL;
    if (image->format != GOBO_PIXELS_RGBA8 && !(converted = convert_pixels(device->hooks, image)))
        return REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    Texture made = {.image = {.width = image->width, .height = image->height}};
    result = upload(renderer, converted ? converted : image->pixels,
                    image->format == GOBO_PIXELS_RGBA32F, chosen.srgb, name, &made);
    gobo__release(device->hooks, converted);
    return gobo__keep_resource(renderer, result, RESOURCE_TEXTURE, &made, sizeof made,
                               &texture->id);
}

gobo_result gobo_load_texture(gobo_renderer *renderer, const char *path,
                              const gobo_texture_options *options, gobo_texture *texture)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, texture);
    if (result)
        return result;
    gobo_texture_options chosen = options ? *options : gobo_default_texture_options();
    Labelled labelled;
    gobo__label_hooks(&labelled, renderer->device.hooks, chosen.label);
    gobo_image image;
    result = gobo_load_image(&labelled.hooks, path, &image);
    if (result)
        return result;
    char name[MESSAGE_BYTES];
    chosen.label = gobo__join_name(name, chosen.label, path);
    result = gobo_create_texture(renderer, &image, &chosen, texture);
    gobo_free_image(&labelled.hooks, &image);
    return result;
}

gobo_result gobo_wrap_texture(gobo_renderer *renderer, const gobo_gl_texture *source,
                              gobo_texture *texture)
{
    gobo_result result = gobo__check_creation(renderer, __func__, source, texture);
    if (result)
        return result;
    if (source->cube)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT,
                      "%s: a cube map can be a cookie, but not a material's map", __func__);
    Texture made = {0};
    result = gobo__wrap_image(&renderer->device, __func__, source, &made.image);
    return gobo__keep_resource(renderer, result, RESOURCE_TEXTURE, &made, sizeof made,
                               &texture->id);
}
