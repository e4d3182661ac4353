#include "image/thumbnail.h"

#include "base/hash.h"

static int next_level_side(int side)
{
    return (side + 1) / 2;
}

size_t gobo__texels_with_levels(int width, int height)
{
    size_t texels = 1;
    for (; width * height > 1; width = next_level_side(width), height = next_level_side(height))
        texels += (size_t)width * (size_t)height;
    return texels;
}

/* Copies the top level and makes the rest. Gives a hash of the top level. */
static uint64_t fill_levels(Rgba *level, int width, int height, const Rgba *texels, uint64_t seed)
{
    for (int i = 0; i < width * height; i++)
        for (int k = 0; k < 4; k++)
            level[i].values[k] = clamp_to(texels[i].values[k], 0, 1e5f);
    uint64_t contents = hash_bytes(seed, level, sizeof(Rgba) * (size_t)width * (size_t)height) | 1;
    while (width * height > 1) {
        int next_width = next_level_side(width), next_height = next_level_side(height);
        Rgba *next = level + width * height;
        memset(next, 0, sizeof(Rgba) * (size_t)next_width * (size_t)next_height);
        for (int y = 0; y < 2 * next_height; y++)
            for (int x = 0; x < 2 * next_width; x++)
                add_rgba(&next[y / 2 * next_width + x / 2],
                         &level[least_of(y, height - 1) * width + least_of(x, width - 1)], 0.25f);
        level = next, width = next_width, height = next_height;
    }
    return contents;
}

void gobo__fill_thumbnail(Thumbnail *thumbnail, const Rgba *texels, uint64_t seed)
{
    thumbnail->contents =
        fill_levels(thumbnail->texels, THUMBNAIL_SIDE, THUMBNAIL_SIDE, texels, seed);
}

void gobo__fill_texture_copy(TextureCopy *copy, const Rgba *texels)
{
    copy->contents =
        fill_levels(copy->texels, copy->width, copy->height, texels, (uint64_t)copy->width);
    copy->least_alpha = 1;
    for (int i = 0; i < copy->width * copy->height; i++)
        copy->least_alpha = min_of(copy->least_alpha, copy->texels[i].values[3]);
}

typedef struct TexelPair {
    int low, high;
    float part;
} TexelPair;

static TexelPair texels_around(float place, int side, gobo_wrap wrap)
{
    bool repeats = wrap == GOBO_WRAP_REPEAT;
    if (wrap == GOBO_WRAP_MIRROR)
        place = fabsf(place - 2 * floorf(0.5f * place + 0.5f));
    place = clamp_to(repeats ? place - floorf(place) : place, 0, 1) * (float)side + 0.5f;
    int high = (int)place, last = side - 1;
    return (TexelPair){high > 0 ? high - 1 : repeats * last, high <= last ? high : !repeats * last,
                       place - (float)high};
}

Rgba gobo__sample_texture_copy(const TextureCopy *copy, float u, float v, float footprint,
                               gobo_wrap wrap_u, gobo_wrap wrap_v)
{
    const Rgba *level = copy->texels;
    int width = copy->width, height = copy->height;
    while (width * height > 1 && footprint * footprint * (float)(width * height) > 2) {
        level += width * height;
        width = next_level_side(width), height = next_level_side(height);
    }
    TexelPair x = texels_around(u, width, wrap_u), y = texels_around(v, height, wrap_v);
    Rgba sum = {0};
    add_rgba(&sum, &level[y.low * width + x.low], (1 - x.part) * (1 - y.part));
    add_rgba(&sum, &level[y.low * width + x.high], x.part * (1 - y.part));
    add_rgba(&sum, &level[y.high * width + x.low], (1 - x.part) * y.part);
    add_rgba(&sum, &level[y.high * width + x.high], x.part * y.part);
    if (copy->reduced && footprint == 0)
        sum.values[3] =
            level[(y.part < 0.5f ? y.low : y.high) * width + (x.part < 0.5f ? x.low : x.high)]
                .values[3];
    return sum;
}

Rgba gobo__sample_thumbnail(const Thumbnail *thumbnail, float u, float v, float footprint,
                            gobo_wrap wrap_u, gobo_wrap wrap_v)
{
    const TextureCopy square = {
        .width = THUMBNAIL_SIDE, .height = THUMBNAIL_SIDE, .texels = (Rgba *)thumbnail->texels};
    return gobo__sample_texture_copy(&square, u, v, footprint, wrap_u, wrap_v);
}
