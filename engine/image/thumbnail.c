#include "image/thumbnail.h"

#include "base/hash.h"

void gobo__fill_thumbnail(Thumbnail *thumbnail, const Rgba *texels, uint64_t seed)
{
    Rgba *level = thumbnail->texels;
    for (int i = 0; i < THUMBNAIL_SIDE * THUMBNAIL_SIDE; i++)
        for (int k = 0; k < 4; k++)
            level[i].values[k] = clamp_to(texels[i].values[k], 0, 1e5f);
    thumbnail->contents = hash_bytes(seed, level, sizeof(Rgba[THUMBNAIL_SIDE][THUMBNAIL_SIDE])) | 1;
    for (int side = THUMBNAIL_SIDE; side > 1; level += side * side, side /= 2) {
        Rgba *next = memset(level + side * side, 0, sizeof(Rgba) * side * side / 4);
        for (int i = 0; i < side * side; i++)
            add_rgba(&next[i / side / 2 * (side / 2) + i % side / 2], &level[i], 0.25f);
    }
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
    return (TexelPair){repeats ? (high - 1) & last : greatest_of(high - 1, 0),
                       repeats ? high & last : least_of(high, last), place - (float)high};
}

Rgba gobo__sample_thumbnail(const Thumbnail *thumbnail, float u, float v, float footprint,
                            gobo_wrap wrap_u, gobo_wrap wrap_v)
{
    const Rgba *level = thumbnail->texels;
    int side = THUMBNAIL_SIDE;
    for (; side > 1 && footprint * (float)side > GLM_SQRT2f; side /= 2)
        level += side * side;
    TexelPair x = texels_around(u, side, wrap_u), y = texels_around(v, side, wrap_v);
    Rgba sum = {0};
    add_rgba(&sum, &level[y.low * side + x.low], (1 - x.part) * (1 - y.part));
    add_rgba(&sum, &level[y.low * side + x.high], x.part * (1 - y.part));
    add_rgba(&sum, &level[y.high * side + x.low], (1 - x.part) * y.part);
    add_rgba(&sum, &level[y.high * side + x.high], x.part * y.part);
    return sum;
}
