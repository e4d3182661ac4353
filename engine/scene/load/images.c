#include "scene/load/images.h"

#include "base/foreign_formats.h"
#include "image/image.h"
#include "scene/load/decoders.h"

#include <string.h>

typedef enum ImageUse { IMAGE_AS_STORED, IMAGE_FOR_COOKIE, IMAGE_FOR_SKY } ImageUse;

static bool holds_at(Span file, size_t offset, const char *text)
{
    return file.size >= offset + strlen(text) &&
           memcmp(file.data + offset, text, strlen(text)) == 0;
}

/* A byte-order mark, "<?" or "<s", in UTF-16 or UTF-32. No binary image starts so. */
static bool is_wide_text(Span file)
{
    static const Span STARTS[] = {{"\xFF\xFE", 2}, {"\xFE\xFF", 2}, {"\0\0\xFE\xFF", 4},
                                  {"<\0s\0", 4},   {"\0<\0s", 4},   {"<\0?\0", 4},
                                  {"\0<\0?", 4}};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++)
        if (file.size >= STARTS[i].size && memcmp(file.data, STARTS[i].data, STARTS[i].size) == 0)
            return true;
    return false;
}

/* XML with an svg element, which any amount of comments may precede. librsvg decodes the text. */
static bool is_svg(Span file)
{
    size_t at = holds_at(file, 0, "\xEF\xBB\xBF") ? 3 : 0;
    while (at < file.size && file.data[at] && strchr(" \t\r\n", file.data[at]))
        at++;
    if (!holds_at(file, at, "<"))
        return is_wide_text(file);
    for (; at < file.size && file.data[at]; at++)
        if (holds_at(file, at, "<svg") || holds_at(file, at, ":svg"))
            return true;
    return is_wide_text(file);
}

static bool decode_for(const Place *asker, Span file, const char *name, ImageUse use,
                       gobo_image *image)
{
    *image = (gobo_image){0};
    if (holds_at(file, 0, "RIFF") && holds_at(file, 8, "WEBP"))
        return gobo__decode_webp(asker, file, name, image);
    if (holds_at(file, 0, "\x76\x2F\x31\x01"))
        return gobo__decode_exr(asker, file, name, use != IMAGE_FOR_SKY, image);
    if (is_svg(file))
        return gobo__decode_svg(asker, file, name, image);
    if (holds_at(file, 0, "\xABKTX 20"))
        return REFUSE(asker, GOBO_ERROR_UNSUPPORTED, "%s: %s", name,
                      gobo__foreign_format(file.data, file.size));
    gobo_hooks hooks = gobo__hooks_at(asker);
    return gobo_decode_image(&hooks, file.data, file.size, name, image) == GOBO_OK;
}

bool gobo__decode_pixels(const Place *asker, Span file, const char *name, gobo_image *image)
{
    return decode_for(asker, file, name, IMAGE_AS_STORED, image);
}

gobo_result gobo_load_scene_image(const gobo_hooks *hooks, const char *path, gobo_image *image)
{
    Bytes file = {0};
    Loader loader = {.hooks = hooks};
    loader.result = gobo__check_image_call(hooks, path ? path : "image", image);
    if (loader.result == GOBO_OK)
        loader.result = gobo__read_file(hooks, path, GOBO_MAX_FILE_BYTES, &file);
    if (loader.result == GOBO_OK)
        gobo__decode_pixels(&(Place){.loader = &loader}, (Span){file.data, file.size}, path, image);
    gobo__release(hooks, file.data);
    return loader.result;
}

static bool load_pixels(const Place *asker, Path *path, ImageUse use, gobo_image *image)
{
    Bytes file;
    gobo_hooks hooks = gobo__hooks_at(asker);
    bool loaded = gobo__load_file(asker, path, GOBO_MAX_FILE_BYTES, &file) &&
                  decode_for(asker, (Span){file.data, file.size}, path->text, use, image);
    if (loaded && use != IMAGE_AS_STORED &&
        gobo_turn_image_upright(&hooks, file.data, file.size, path->text, image)) {
        gobo_free_image(&hooks, image);
        loaded = false;
    }
    gobo__release(asker->loader->hooks, file.data);
    return loaded;
}

bool gobo__load_pixels(const Place *asker, Path *path, gobo_image *image)
{
    return load_pixels(asker, path, IMAGE_AS_STORED, image);
}

bool gobo__load_upright_pixels(const Place *asker, Path *path, bool for_sky, gobo_image *image)
{
    return load_pixels(asker, path, for_sky ? IMAGE_FOR_SKY : IMAGE_FOR_COOKIE, image);
}
