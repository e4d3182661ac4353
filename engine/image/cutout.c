#include "image/cutout.h"

#include "base/color.h"
#include "base/hash.h"

enum { FEWEST_TEXELS = 64, PROBES = 4096, SEARCH_STEPS = 12 };
enum {
    KEPT = 3,
    ALPHA,
    CHANNELS
}; /* A texel's sums: three of the kept texels' colour, then their share, and the alpha of all. */

/* Breaks ties, so that an even grey of alpha can be cut to any share too. */
static const float GRAIN = 0.04f;

typedef struct CutoutLevel CutoutLevel;

MipChain gobo__lay_out_chain(int width, int height, uint8_t *block)
{
    MipChain chain = {0};
    do {
        chain.levels[chain.count++] =
            (CutoutLevel){width, height, block ? block + chain.bytes : NULL};
        chain.bytes += (size_t)width * height * 4;
        width = width > 1 ? width / 2 : 1;
        height = height > 1 ? height / 2 : 1;
    } while (width * height >= FEWEST_TEXELS);
    return chain;
}

static size_t texel_count(const CutoutLevel *level)
{
    return (size_t)level->width * level->height;
}

bool gobo__cuts_anything(const uint8_t *pixels, size_t count, float cutoff)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        kept += (float)pixels[4 * i + 3] >= 255 * cutoff;
    return kept > 0 && kept < count;
}

/* A bilinear sample of a repeating level, at the probe's place in an even sequence. */
typedef struct Taps {
    size_t texels[4];
    float weights[4];
} Taps;

static Taps taps_at(const CutoutLevel *level, int probe)
{
    double x = fmod(0.5 + probe * 0.7548776662466927, 1) * level->width + level->width - 0.5;
    double y = fmod(0.5 + probe * 0.5698402909980532, 1) * level->height + level->height - 0.5;
    float right = (float)(x - floor(x)), down = (float)(y - floor(y));
    Taps taps;
    for (size_t i = 0; i < 4; i++) {
        taps.texels[i] =
            ((size_t)y + i / 2) % level->height * level->width + ((size_t)x + i % 2) % level->width;
        taps.weights[i] = (i % 2 ? right : 1 - right) * (i / 2 ? down : 1 - down);
    }
    return taps;
}

static float stored_alpha(const CutoutLevel *level, int probe)
{
    Taps taps = taps_at(level, probe);
    float alpha = 0;
    for (int i = 0; i < 4; i++)
        alpha += taps.weights[i] * (float)level->pixels[4 * taps.texels[i] + 3];
    return alpha / 255;
}

static float raised_alpha(const LinearImage *sums, size_t texel, float raise)
{
    float grain = (float)(hash_word(sums->width, texel) >> 40) / (1 << 24) - 0.5f;
    return clamp_to(sums->texels[texel * CHANNELS + ALPHA] + GRAIN * grain + raise, 0, 1);
}

/* Finds what to add to a level's alpha so that `cover` of it passes as a GPU samples it: alone, and
 * blended up to half with the level before. */
static float find_raise(const CutoutLevel *level, const LinearImage *sums, float cutoff,
                        float cover)
{
    float low = -1, high = 1;
    for (int step = 0; step < SEARCH_STEPS; step++) {
        float raise = 0.5f * (low + high);
        int passed = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            Taps taps = taps_at(level, probe);
            float alpha = 0;
            for (int i = 0; i < 4; i++)
                alpha += taps.weights[i] * raised_alpha(sums, taps.texels[i], raise);
            passed +=
                glm_lerp(alpha, stored_alpha(level - 1, probe), (float)(probe % 3) / 4) >= cutoff;
        }
        *((float)passed < cover * PROBES ? &low : &high) = raise;
    }
    return 0.5f * (low + high);
}

static void read_first(const CutoutLevel *first, bool srgb, float cutoff, float *sums)
{
    TexelReader reader;
    gobo__begin_reading(&reader, &(gobo_image){0});
    for (size_t i = 0; i < texel_count(first); i++, sums += CHANNELS) {
        const uint8_t *pixel = first->pixels + 4 * i;
        sums[ALPHA] = (float)pixel[3] / 255;
        sums[KEPT] = (float)(sums[ALPHA] >= cutoff);
        for (int k = 0; k < 3; k++)
            sums[k] = sums[KEPT] * (srgb ? reader.from_srgb[pixel[k]] : (float)pixel[k] / 255);
    }
}

/* A texel with nothing kept under it takes its neighbours' colour or, failing that, the level's
 * mean: filtering will show it at an edge. */
static void write_colors(CutoutLevel *level, const LinearImage *sums, bool srgb)
{
    double mean[KEPT + 1] = {0};
    for (size_t i = 0; i < texel_count(level); i++)
        for (int k = 0; k <= KEPT; k++)
            mean[k] += sums->texels[i * CHANNELS + k];
    for (int y = 0; y < level->height; y++)
        for (int x = 0; x < level->width; x++) {
            size_t texel = (size_t)y * level->width + x;
            const float *own = sums->texels + texel * CHANNELS;
            float color[KEPT + 1] = {own[0], own[1], own[2], own[KEPT]};
            for (int i = 0; i < 9 && own[KEPT] == 0; i++) {
                size_t row = (y + level->height + i / 3 - 1) % level->height,
                       column = (x + level->width + i % 3 - 1) % level->width;
                for (int k = 0; k <= KEPT; k++)
                    color[k] += sums->texels[(row * level->width + column) * CHANNELS + k];
            }
            for (int k = 0; k < 3; k++)
                level->pixels[4 * texel + k] = encode_byte(
                    color[KEPT] > 0 ? color[k] / color[KEPT] : (float)(mean[k] / mean[KEPT]), srgb);
        }
}

bool gobo__make_cutout_levels(const gobo_hooks *hooks, MipChain *chain, bool srgb, float cutoff)
{
    const CutoutLevel *first = &chain->levels[0];
    LinearImage sums = {first->width, first->height, CHANNELS,
                        gobo__allocate(hooks, texel_count(first), CHANNELS * sizeof(float))};
    if (!sums.texels)
        return false;
    read_first(first, srgb, cutoff, sums.texels);
    float cover = 0;
    for (int probe = 0; probe < PROBES; probe++)
        cover += (float)(stored_alpha(first, probe) >= cutoff) / PROBES;
    for (CutoutLevel *level = chain->levels + 1; level < chain->levels + chain->count; level++) {
        gobo__halve_image(&sums);
        write_colors(level, &sums, srgb);
        float raise = find_raise(level, &sums, cutoff, cover);
        for (size_t i = 0; i < texel_count(level); i++)
            level->pixels[4 * i + 3] = encode_byte(raised_alpha(&sums, i, raise), false);
    }
    gobo__release(hooks, sums.texels);
    return true;
}
