#include "scene/gltf/textures.h"

#include "scene/gltf/buffers.h"
#include "scene/gltf/extensions.h"
#include "scene/load/assets.h"

/* glTF's samplers use OpenGL's numbers. */
enum { NEAREST = 9728, LINEAR = 9729, CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

static bool is_set_to(const Place *sampler, const char *key, int value)
{
    return json_number_value(json_object_get(sampler->json, key)) == value;
}

static gobo_wrap wrap_of(const Place *sampler, const char *key)
{
    if (is_set_to(sampler, key, CLAMP_TO_EDGE))
        return GOBO_WRAP_CLAMP;
    return is_set_to(sampler, key, MIRRORED_REPEAT) ? GOBO_WRAP_MIRROR : GOBO_WRAP_REPEAT;
}

static gobo_filter filter_of(const Place *sampler)
{
    bool top_level =
        is_set_to(sampler, "minFilter", NEAREST) || is_set_to(sampler, "minFilter", LINEAR);
    if (is_set_to(sampler, "magFilter", NEAREST))
        return top_level ? GOBO_FILTER_NEAREST : GOBO_FILTER_NEAREST_MIPMAP;
    return top_level ? GOBO_FILTER_LINEAR : GOBO_FILTER_MIPMAP;
}

static bool read_coordinates(const Place *use, size_t *uv_set, gobo_map *map)
{
    Place extensions, source = gobo__gltf_extension(use, "KHR_texture_transform", &extensions);
    float scale[2] = {1, 1}, rotation = 0;
    if (!gobo__read_integer(gobo__member(use, "texCoord"), 0, UINT16_MAX, uv_set) ||
        !gobo__read_integer(gobo__member(&source, "texCoord"), 0, UINT16_MAX, uv_set) ||
        !gobo__read_numbers(gobo__member(&source, "scale"), &gobo__any, scale, 2) ||
        !gobo__read_numbers(gobo__member(&source, "rotation"), &gobo__any, &rotation, 1) ||
        !gobo__read_numbers(gobo__member(&source, "offset"), &gobo__any, &map->transform[4], 2))
        return false;
    /* Anticlockwise as the image is seen, in which v runs down. */
    map->transform[0] = scale[0] * cosf(rotation);
    map->transform[1] = 0 - scale[0] * sinf(rotation);
    map->transform[2] = scale[1] * sinf(rotation);
    map->transform[3] = scale[1] * cosf(rotation);
    return true;
}

/* What is to be made of an image: a texture in the map, unless there is a place for its pixels. */
typedef struct Wanted {
    gobo_map *map;
    bool srgb;
    gobo_image *pixels;
} Wanted;

static bool load_attachment(Attachment *file, Wanted wanted, gobo_texture *texture)
{
    static const char name[] = "the embedded image";
    const Place *place = &file->place;
    if (!file->bytes.data)
        return wanted.pixels ? gobo__load_pixels(place, &file->path, wanted.pixels)
                             : gobo__share_texture(place, &file->path, wanted.srgb, texture);
    return wanted.pixels
               ? gobo__decode_pixels(place, file->bytes, name, wanted.pixels)
               : gobo__share_encoded_texture(place, file->bytes, name, wanted.srgb, texture);
}

static bool load_source(Gltf *gltf, Place reference, Wanted wanted)
{
    Place image;
    if (!gobo__gltf_follow(reference, &gltf->images, &image))
        return false;
    if (!image.json)
        return true; /* only an extension has the image, and that gets a warning */
    gobo_texture *kept = &gltf->image_textures.items[2 * image.index + wanted.srgb];
    Attachment file = {0};
    bool loaded =
        (kept->id && !wanted.pixels) ||
        (gobo__gltf_find_attachment(gltf, &image, &file) && load_attachment(&file, wanted, kept));
    gobo__release(image.loader->hooks, file.owned.data);
    if (loaded && !wanted.pixels)
        wanted.map->texture = *kept;
    return loaded;
}

/* An unreadable image gets one warning, however many materials use it. */
static bool load_if_readable(Gltf *gltf, Place reference, Wanted wanted)
{
    Place image;
    uint64_t unused;
    if (reference.loader->excuse_count > 0) /* the caller has a fallback of its own */
        return load_source(gltf, reference, wanted);
    if (!gobo__gltf_follow(reference, &gltf->images, &image))
        return false;
    if (image.json &&
        gobo__table_find(&gltf->unreadable_images, &image.index, sizeof image.index, &unused))
        return true;
    return TRY(&image, UNREADABLE_TEXTURE, load_source(gltf, reference, wanted)) ||
           (is_loading(&image) && (gobo__table_add(image.loader->hooks, &gltf->unreadable_images,
                                                   &image.index, sizeof image.index, 0) ||
                                   NO_MEMORY(&image)));
}

static bool load_best_source(Gltf *gltf, const Place *texture, Wanted wanted)
{
    Place extensions, extension = gobo__gltf_extension(texture, WEBP, &extensions);
    Place webp = gobo__member(&extension, "source"), plain = gobo__member(texture, "source");
    if (!HAVE_WEBP || !webp.json)
        return load_if_readable(gltf, plain, wanted);
    if (!plain.json)
        return load_if_readable(gltf, webp, wanted);
    return TRY(texture, "the texture's other image is used", load_source(gltf, webp, wanted)) ||
           (is_loading(texture) && load_if_readable(gltf, plain, wanted));
}

static bool read_use(Gltf *gltf, const Place *use, Wanted wanted)
{
    if (!use->json)
        return true;
    gobo_map *map = wanted.map;
    Place reference = gobo__member(use, "index"), texture, sampler;
    size_t uv_set = 0;
    if (!gobo__check_object(use) || !gobo__require(reference) ||
        !gobo__gltf_follow(reference, &gltf->textures, &texture) ||
        !gobo__gltf_follow(gobo__member(&texture, "sampler"), &gltf->samplers, &sampler) ||
        !read_coordinates(use, &uv_set, map))
        return false;
    if (uv_set > 1)
        return gltf->model->omitted[OMIT_UV_SETS] = true;
    map->uv_set = (int)uv_set;
    map->wrap_u = wrap_of(&sampler, "wrapS");
    map->wrap_v = wrap_of(&sampler, "wrapT");
    map->filter = filter_of(&sampler);
    return load_best_source(gltf, &texture, wanted);
}

bool gobo__gltf_read_map(Gltf *gltf, Place use, bool srgb, gobo_map *map)
{
    return read_use(gltf, &use, (Wanted){map, srgb, NULL});
}

bool gobo__gltf_read_pixels(Gltf *gltf, Place use, gobo_map *map, gobo_image *pixels)
{
    return read_use(gltf, &use, (Wanted){map, true, pixels});
}
