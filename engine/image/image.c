#include "image/image.h"

#include <float.h>

gobo_result gobo__check_image_call(const gobo_hooks *hooks, const char *name, gobo_image *image)
{
    if (!image)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the image to fill is NULL", name);
    *image = (gobo_image){0};
    if (hooks && !hooks->allocate != !hooks->release)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT,
                    "%s: the hooks need both allocate and release, or neither", name);
    return GOBO_OK;
}

gobo_result gobo__check_image_size(const gobo_hooks *hooks, int64_t width, int64_t height,
                                   const char *name)
{
    if (width <= GOBO_MAX_IMAGE_SIDE && height <= GOBO_MAX_IMAGE_SIDE &&
        width * height <= GOBO_MAX_IMAGE_PIXELS)
        return GOBO_OK;
    return FAIL(hooks, GOBO_ERROR_LIMIT,
                "%s: the image is %lld x %lld, and the limit is %d a side and %d pixels", name,
                (long long)width, (long long)height, GOBO_MAX_IMAGE_SIDE, GOBO_MAX_IMAGE_PIXELS);
}

gobo_result gobo__check_image(const gobo_hooks *hooks, const gobo_image *image, const char *name)
{
    if (!image)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the image is NULL", name);
    if (image->width < 1 || image->height < 1)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the image is %d x %d, which is empty", name,
                    image->width, image->height);
    if ((unsigned)image->format > GOBO_PIXELS_RGBA32F)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the image's format is not a gobo_pixel_format",
                    name);
    if (!image->pixels)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the image's pixels are NULL", name);
    return gobo__check_image_size(hooks, image->width, image->height, name);
}

static float from_srgb(double value)
{
    return (float)(value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4));
}

void gobo__decode_srgb_color(float color[3])
{
    float strength = max_of(glms_vec3_max(vec3_of(color)), 1);
    for (int k = 0; k < 3; k++)
        color[k] = strength * from_srgb(color[k] / strength);
}

void gobo__begin_reading(TexelReader *reader, const gobo_image *image)
{
    reader->image = *image;
    reader->scale = 1;
    reader->most = HALF_FLOAT_MAX;
    for (size_t i = 0; i < COUNT_OF(reader->from_srgb); i++)
        reader->from_srgb[i] = from_srgb((double)i / 255);
}

void gobo__begin_reading_light(TexelReader *reader, const gobo_image *image)
{
    gobo__begin_reading(reader, image);
    reader->most = 1e15f;
}

/* Interpolating the table is within 0.00001 of the curve. */
static float from_srgb_16(const TexelReader *reader, uint16_t value)
{
    const float *below = &reader->from_srgb[value / 257];
    return below[0] + (below[1] - below[0]) * (float)(value % 257) / 257;
}

Texel gobo__decode_rgba16(const TexelReader *reader, const uint16_t rgba[4])
{
    return (Texel){{{from_srgb_16(reader, rgba[0]), from_srgb_16(reader, rgba[1]),
                     from_srgb_16(reader, rgba[2])}},
                   (float)rgba[3] / 65535};
}

/* The share of a halved texel that each of the old ones, from twice its index on, covers. */
typedef struct Taps {
    size_t count;
    float weights[3];
} Taps;

static Taps halving_taps(size_t index, size_t size)
{
    if (size == 1)
        return (Taps){1, {1}};
    if (size % 2 == 0)
        return (Taps){2, {0.5f, 0.5f}};
    size_t half = size / 2;
    float whole = (float)size;
    return (Taps){3,
                  {(float)(half - index) / whole, (float)half / whole, (float)(index + 1) / whole}};
}

/* The usual case, in which every texel is the mean of four. */
static void halve_even(LinearImage *image, size_t width)
{
    size_t channels = (size_t)image->channels, row = width * channels;
    float *out = image->texels;
    for (size_t y = 0; y < (size_t)image->height; y++)
        for (size_t x = 0; x < (size_t)image->width; x++) {
            const float *corner = image->texels + 2 * (y * row + x * channels);
            for (const float *at = corner; at < corner + channels; at++)
                *out++ = min_of(0.25f * (at[0] + at[channels] + at[row] + at[row + channels]),
                                HALF_FLOAT_MAX);
        }
}

void gobo__halve_image(LinearImage *image)
{
    size_t width = (size_t)image->width, height = (size_t)image->height;
    size_t channels = (size_t)image->channels;
    image->width = width > 1 ? image->width / 2 : 1;
    image->height = height > 1 ? image->height / 2 : 1;
    if (width % 2 == 0 && height % 2 == 0) {
        halve_even(image, width);
        return;
    }
    float *out = image->texels;
    for (size_t y = 0; y < (size_t)image->height; y++) {
        Taps down = halving_taps(y, height);
        for (size_t x = 0; x < (size_t)image->width; x++) {
            Taps across = halving_taps(x, width);
            const float *corner = image->texels + 2 * (y * width + x) * channels;
            for (size_t channel = 0; channel < channels; channel++) {
                float sum = 0;
                for (size_t j = 0; j < down.count; j++)
                    for (size_t i = 0; i < across.count; i++)
                        sum += down.weights[j] * across.weights[i] *
                               corner[(j * width + i) * channels + channel];
                *out++ = min_of(sum, HALF_FLOAT_MAX);
            }
        }
    }
}
