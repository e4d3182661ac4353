/* Checking the host's images, and reading them as linear light. */
#ifndef GOBO_IMAGE_IMAGE_H
#define GOBO_IMAGE_IMAGE_H

#include "base/hooks.h"
#include "base/vector.h"

#define HALF_FLOAT_MAX 65504.0f

/* Linear light in floats, 0 to HALF_FLOAT_MAX, top row first. Free with gobo__release(). */
typedef struct LinearImage {
    int width, height;
    int channels; /* 1 for grey, 3 for colour, 4 with alpha */
    float *texels;
} LinearImage;

/* For a call that fills an image: checks its arguments, and zeroes the image. */
gobo_result gobo__check_image_call(const gobo_hooks *hooks, const char *name, gobo_image *image);
/* For a cookie or a sky: gobo_load_image(), and then gobo_turn_image_upright(). */
gobo_result gobo__load_upright_image(const gobo_hooks *hooks, const char *path, gobo_image *image);

/* Checks an image's size, format and pointer. Messages start with `name`. */
gobo_result gobo__check_image(const gobo_hooks *hooks, const gobo_image *image, const char *name);

/* Checks only the GOBO_MAX_IMAGE_* limits. */
gobo_result gobo__check_image_size(const gobo_hooks *hooks, int64_t width, int64_t height,
                                   const char *name);

/* A colour that is brighter than white keeps its strength, and only its hue is decoded. */
void gobo__decode_srgb_color(float color[3]);

/* A rectangle of an image, such as one face of a cube. */
typedef struct ImagePart {
    const gobo_image *image;
    int x, y, width, height;
} ImagePart;

typedef struct Texel {
    vec3s color; /* linear; NaN reads as 0, and infinity as HALF_FLOAT_MAX */
    float alpha; /* 0 to 1 */
} Texel;

typedef struct TexelReader {
    gobo_image image;
    float from_srgb[257]; /* by 8-bit value, and one more to interpolate toward */
    float scale, most;    /* a factor and a limit for float texels: 1 and HALF_FLOAT_MAX at first */
} TexelReader;

void gobo__begin_reading(TexelReader *reader, const gobo_image *image);
/* Begins reading with a far higher limit, for light that will not be kept in half floats. */
void gobo__begin_reading_light(TexelReader *reader, const gobo_image *image);

Texel gobo__decode_rgba16(const TexelReader *reader, const uint16_t rgba[4]);

static inline float usable_light(const TexelReader *reader, float value)
{
    return clamp_to(reader->scale * (value > FLT_MAX ? HALF_FLOAT_MAX : value), 0, reader->most);
}

static inline Texel texel_at(const TexelReader *reader, int x, int y)
{
    const gobo_image *image = &reader->image;
    size_t first = 4 * ((size_t)y * (size_t)image->width + (size_t)x);
    if (image->format == GOBO_PIXELS_RGBA8) {
        const uint8_t *rgba = (const uint8_t *)image->pixels + first;
        const float *table = reader->from_srgb;
        return (Texel){{{table[rgba[0]], table[rgba[1]], table[rgba[2]]}}, (float)rgba[3] / 255};
    }
    if (image->format == GOBO_PIXELS_RGBA16)
        return gobo__decode_rgba16(reader, (const uint16_t *)image->pixels + first);
    const float *rgba = (const float *)image->pixels + first;
    return (Texel){{{usable_light(reader, rgba[0]), usable_light(reader, rgba[1]),
                     usable_light(reader, rgba[2])}},
                   clamp_to(rgba[3], 0, 1)};
}

/* Halves each side, rounding down and to at least 1, in place. Keeps the mean of odd sizes too. */
void gobo__halve_image(LinearImage *image);

#endif
