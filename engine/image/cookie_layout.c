#include "image/cookie_layout.h"

#include "image/cookie_channel.h"
#include "image/stencil.h"

#include <stdlib.h>

enum { FACES = 6, BACK_FACE = 5 };

/* A cube's faces as cells of one image. */
typedef struct Grid {
    int columns, rows;
    struct {
        int column, row;
    } cells[FACES];
} Grid;

static const Grid grids[] = {
    [GOBO_LAYOUT_STRIP] = {6, 1, {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}}},
    [GOBO_LAYOUT_COLUMN] = {1, 6, {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}},
    [GOBO_LAYOUT_CROSS] = {4, 3, {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}},
    [GOBO_LAYOUT_VERTICAL_CROSS] = {3, 4, {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {1, 3}}},
    [GOBO_LAYOUT_EQUIRECTANGULAR] = {.columns = 2, .rows = 1},
    [GOBO_LAYOUT_EVERY_FACE] = {.columns = 1, .rows = 1},
};

/* At width / pi, a face's coarsest texels are as fine as the panorama's. Small panoramas get more,
 * so that filtering twice does not blur them. */
static int panorama_face_size(int width)
{
    return (int)max_of(ceilf((float)width / GLM_PIf), min_of((float)width, 256));
}

/* Each side may have been cropped by a pixel or two, unless it is too small to tell. */
static bool has_proportions(const gobo_image *image, const Grid *grid)
{
    int error = abs(image->width * grid->rows - image->height * grid->columns);
    return error <= 2 * (grid->rows + grid->columns) && 14 * error <= image->width * grid->rows &&
           image->width >= grid->columns && image->height >= grid->rows;
}

static gobo_result find_layout(const gobo_hooks *hooks, const gobo_image *image, const char *name,
                               gobo_cookie_info *info)
{
    for (size_t layout = GOBO_LAYOUT_STRIP; layout < COUNT_OF(grids); layout++) {
        const Grid *grid = &grids[layout];
        if (!has_proportions(image, grid))
            continue;
        info->layout = (gobo_cookie_layout)layout;
        info->width = info->height =
            layout == GOBO_LAYOUT_EQUIRECTANGULAR
                ? panorama_face_size(image->width)
                : least_of(image->width / grid->columns, image->height / grid->rows);
        return GOBO_OK;
    }
    return FAIL(
        hooks, GOBO_ERROR_FORMAT,
        "%s: %d x %d is no layout of a point light's cookie: it must be a 6:1 or 1:6 strip, "
        "a 4:3 or 3:4 cross, 2:1 equirectangular, or 1:1",
        name, image->width, image->height);
}

static gobo_result check_faces(const gobo_hooks *hooks, const gobo_image *images, const char *name)
{
    static const char *const names[FACES] = {"+X", "-X", "+Y", "-Y", "+Z", "-Z"};
    for (int face = 0; face < FACES; face++) {
        const gobo_image *image = &images[face];
        if (image->width != image->height)
            return FAIL(hooks, GOBO_ERROR_FORMAT, "%s: the %s face is %d x %d, which is not square",
                        name, names[face], image->width, image->height);
        if (image->width != images->width)
            return FAIL(hooks, GOBO_ERROR_FORMAT,
                        "%s: the %s face is %d x %d, but the +X face is %d x %d", name, names[face],
                        image->width, image->height, images->width, images->height);
    }
    return GOBO_OK;
}

static ImagePart face_part(const CookieSource *source, int face)
{
    gobo_cookie_layout layout = source->info.layout;
    const gobo_image *image = &source->images[layout == GOBO_LAYOUT_SIX_IMAGES ? face : 0];
    if (layout < GOBO_LAYOUT_STRIP || layout == GOBO_LAYOUT_EQUIRECTANGULAR)
        return (ImagePart){image, 0, 0, image->width, image->height};
    const Grid *grid = &grids[layout];
    int size = source->info.width;
    int x = ((2 * grid->cells[face].column + 1) * image->width / grid->columns - size) / 2;
    int y = ((2 * grid->cells[face].row + 1) * image->height / grid->rows - size) / 2;
    return (ImagePart){image, x, y, size, size};
}

/* Looks only at the faces: the corners of a cross are often transparent. */
static void choose_channel(CookieSource *source)
{
    gobo_cookie_info *info = &source->info;
    bool one_picture = info->layout == GOBO_LAYOUT_FLAT || info->layout == GOBO_LAYOUT_EVERY_FACE;
    int parts = one_picture || info->layout == GOBO_LAYOUT_EQUIRECTANGULAR ? 1 : FACES;
    TexelSurvey survey = {0};
    for (int face = 0; info->channel != GOBO_CHANNEL_ALPHA && face < parts; face++)
        gobo__survey_texels(face_part(source, face), &survey);
    ImagePart first = face_part(source, 0);
    if (info->channel == GOBO_CHANNEL_AUTO)
        info->channel = gobo__choose_channel(&survey, one_picture ? &first : NULL, &info->reason);
    source->channels = info->channel != GOBO_CHANNEL_ALPHA && survey.not_grey ? 3 : 1;
}

gobo_result gobo__inspect_cookie(const gobo_hooks *hooks, const gobo_image *images,
                                 size_t image_count, const gobo_cookie_options *options,
                                 const char *name, CookieSource *source)
{
    *source = (CookieSource){0};
    gobo_cookie_channel asked = options ? options->channel : GOBO_CHANNEL_AUTO;
    gobo_cookie_info info = {.channel = asked, .reason = ASKED_CHANNEL};
    if ((unsigned)info.channel > GOBO_CHANNEL_STENCIL)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the channel is not a gobo_cookie_channel",
                    name);
    if (image_count != 1 && image_count != FACES)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: a cookie takes 1 image or 6, not %zu", name,
                    image_count);
    gobo_result result = gobo__check_image(hooks, images, name);
    for (size_t i = 1; i < image_count && result == GOBO_OK; i++)
        result = gobo__check_image(hooks, &images[i], name);
    if (result != GOBO_OK)
        return result;

    info.width = images->width;
    info.height = images->height;
    if (image_count == FACES) {
        info.layout = GOBO_LAYOUT_SIX_IMAGES;
        result = check_faces(hooks, images, name);
    } else if (options && options->cube) {
        result = find_layout(hooks, images, name, &info);
    }
    if (result != GOBO_OK)
        return result;
    *source = (CookieSource){images, info, info.layout == GOBO_LAYOUT_FLAT ? 1 : FACES, .scale = 1};
    choose_channel(source);
    if (source->info.channel == GOBO_CHANNEL_STENCIL && asked == GOBO_CHANNEL_AUTO)
        gobo__log(hooks, GOBO_LOG_INFO, GOBO_OK,
                  "%s: read as a stencil, since one rim encloses a pattern: white and clear "
                  "holes pass light. The channel alpha or rgba reads it otherwise",
                  name);
    return GOBO_OK;
}

vec3s gobo__cube_direction(int face, int x, int y, int size)
{
    float s = (float)(2 * x + 1 - size) / (float)size, t = (float)(2 * y + 1 - size) / (float)size;
    const vec3s directions[FACES] = {{{1, -t, -s}}, {{-1, -t, s}}, {{s, 1, t}},
                                     {{s, -1, -t}}, {{s, -t, 1}},  {{-s, -t, -1}}};
    return directions[face];
}

typedef struct FaceReader {
    TexelReader texels;
    ImagePart part;
    gobo_cookie_channel channel;
    Plate plate; /* only for a stencil */
} FaceReader;

static vec3s passed_light(const FaceReader *reader, int x, int y)
{
    if (reader->channel == GOBO_CHANNEL_STENCIL)
        return gobo__through_plate(&reader->texels, &reader->plate, x, y);
    Texel texel = texel_at(&reader->texels, reader->part.x + x, reader->part.y + y);
    if (reader->channel == GOBO_CHANNEL_ALPHA)
        return glms_vec3_broadcast(texel.alpha);
    return reader->channel == GOBO_CHANNEL_RGBA ? glms_vec3_scale(texel.color, texel.alpha)
                                                : texel.color;
}

/* Bilinear; it wraps around, and stops at the poles. The cube's +Z is the light's -Z. */
static vec3s sample_panorama(const FaceReader *reader, vec3s ray)
{
    int width = reader->part.width, height = reader->part.height;
    float u = 0.5f + atan2f(ray.x, ray.z) / (2 * GLM_PIf);
    float v = atan2f(sqrtf(ray.x * ray.x + ray.z * ray.z), ray.y) / GLM_PIf;
    float x = u * (float)width - 0.5f, y = clamp_to(v * (float)height - 0.5f, 0, (float)height - 1);
    int left = (int)floorf(x), top = (int)y;
    vec3s rows[2];
    for (int i = 0; i < 2; i++) {
        int row = top + i < height ? top + i : top;
        rows[i] = glms_vec3_lerp(passed_light(reader, (left + width) % width, row),
                                 passed_light(reader, (left + 1) % width, row), x - (float)left);
    }
    return glms_vec3_lerp(rows[0], rows[1], y - (float)top);
}

void gobo__read_cookie_face(const CookieSource *source, int face, float *texels)
{
    const gobo_cookie_info *info = &source->info;
    FaceReader reader;
    reader.part = face_part(source, face), reader.channel = info->channel;
    gobo__begin_reading(&reader.texels, reader.part.image);
    reader.texels.scale = source->scale;
    if (info->channel == GOBO_CHANNEL_STENCIL)
        gobo__find_plate(&reader.texels, reader.part, &reader.plate);
    /* The foot of a vertical cross folds under the cube, and so arrives upside down. */
    bool turned = info->layout == GOBO_LAYOUT_VERTICAL_CROSS && face == BACK_FACE;
    for (int y = 0; y < info->height; y++) {
        for (int x = 0; x < info->width; x++) {
            vec3s light =
                info->layout == GOBO_LAYOUT_EQUIRECTANGULAR
                    ? sample_panorama(&reader, gobo__cube_direction(face, x, y, info->width))
                    : passed_light(&reader, turned ? info->width - 1 - x : x,
                                   turned ? info->height - 1 - y : y);
            for (int channel = 0; channel < source->channels; channel++)
                *texels++ = clamp_to(light.raw[channel], 0, HALF_FLOAT_MAX);
        }
    }
}
