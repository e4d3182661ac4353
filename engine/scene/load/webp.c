#include "scene/load/decoders.h"

#include "image/image.h"

#if HAVE_WEBP
#include <webp/decode.h>

static bool refuse_webp(const Place *asker, const char *name, VP8StatusCode status)
{
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        return REFUSE(asker, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    return REJECT(asker, "%s: the WebP image is %s", name,
                  status == VP8_STATUS_NOT_ENOUGH_DATA ? "cut short" : "damaged");
}

bool gobo__decode_webp(const Place *asker, Span file, const char *name, gobo_image *image)
{
    const uint8_t *bytes = (const uint8_t *)file.data;
    gobo_hooks hooks = gobo__hooks_at(asker);
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config))
        return REFUSE(asker, GOBO_ERROR_UNSUPPORTED, "%s: libwebp is of another version", name);
    VP8StatusCode status = WebPGetFeatures(bytes, file.size, &config.input);
    if (status == VP8_STATUS_OK && little_endian(file.data + 4, 4) > file.size - 8)
        status = VP8_STATUS_NOT_ENOUGH_DATA;
    if (status != VP8_STATUS_OK)
        return refuse_webp(asker, name, status);
    int width = config.input.width, height = config.input.height;
    if (gobo__check_image_size(&hooks, width, height, name) != GOBO_OK)
        return false;
    if (config.input.has_animation)
        return REFUSE(asker, GOBO_ERROR_UNSUPPORTED,
                      "%s: the WebP image is animated; save one frame of it", name);
    size_t size = 4 * (size_t)width * (size_t)height;
    uint8_t *pixels = gobo__allocate(&hooks, size, 1);
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){pixels, 4 * width, size};
    status = pixels ? WebPDecode(bytes, file.size, &config) : VP8_STATUS_OUT_OF_MEMORY;
    if (status != VP8_STATUS_OK) {
        gobo__release(&hooks, pixels);
        return refuse_webp(asker, name, status);
    }
    *image = (gobo_image){width, height, GOBO_PIXELS_RGBA8, pixels};
    return true;
}
#else
bool gobo__decode_webp(const Place *asker, Span file, const char *name, gobo_image *image)
{
    (void)file, (void)image;
    return REFUSE(asker, GOBO_ERROR_UNSUPPORTED,
                  "%s: this gobo was built without libwebp; convert the image to PNG", name);
}
#endif
