#include "paint.h"

#include "cast.h"

#include <stdatomic.h>
#include <stdlib.h>

#ifndef __EMSCRIPTEN__
#include <SDL.h>
#endif

#define STB_PERLIN_IMPLEMENTATION
#include <stb_perlin.h>

static void *allocate_texels(Painting painting, size_t size)
{
    size_t capacity = 0;
    return reserve(NULL, &capacity, (size_t)painting.width * (size_t)painting.height, size);
}

typedef struct Easel {
    Painting painting;
    vec3s *colors;
    atomic_int next_row;
} Easel;

static int paint_rows(void *shared)
{
    Easel *easel = shared;
    Painting painting = easel->painting;
    for (int y; (y = atomic_fetch_add(&easel->next_row, 1)) < painting.height;)
        for (int x = 0; x < painting.width; x++) {
            vec2s uv = xy(((float)x + 0.5f) / (float)painting.width,
                          ((float)y + 0.5f) / (float)painting.height);
            easel->colors[y * painting.width + x] = painting.painter(uv, painting.subject);
        }
    return 0;
}

/* Rows go to whichever thread is free, so one that fails to start is not missed. */
static vec3s *run_painter(Painting painting)
{
    Easel easel = {painting, allocate_texels(painting, sizeof(vec3s)), 0};
#ifdef __EMSCRIPTEN__
    paint_rows(&easel);
#else
    SDL_Thread *threads[7] = {0};
    for (int i = 0; i < COUNT_OF(threads) && i + 1 < SDL_GetCPUCount(); i++)
        threads[i] = SDL_CreateThread(paint_rows, "painter", &easel);
    paint_rows(&easel);
    for (int i = 0; i < COUNT_OF(threads); i++)
        SDL_WaitThread(threads[i], NULL);
#endif
    return easel.colors;
}

static float encode_srgb(float linear)
{
    return linear < 0.0031308f ? 12.92f * linear : 1.055f * powf(linear, 1 / 2.4f) - 0.055f;
}

/* Frees `colors`. */
static gobo_image to_image(Painting painting, vec3s *colors, bool srgb)
{
    uint8_t(*texels)[4] = allocate_texels(painting, sizeof *texels);
    for (int i = 0; i < painting.width * painting.height; i++) {
        for (int channel = 0; channel < 3; channel++) {
            float value = glm_clamp_zo(colors[i].raw[channel]);
            texels[i][channel] = (uint8_t)lrintf(255 * (srgb ? encode_srgb(value) : value));
        }
        texels[i][3] = 255;
    }
    free(colors);
    return (gobo_image){painting.width, painting.height, GOBO_PIXELS_RGBA8, texels};
}

static bool make_texture(gobo_renderer *renderer, Painting painting, vec3s *colors, bool srgb,
                         gobo_texture *texture)
{
    gobo_image image = to_image(painting, colors, srgb);
    gobo_texture_options options = gobo_default_texture_options();
    options.srgb = srgb;
    options.label = painting.label;
    gobo_result result = gobo_create_texture(renderer, &image, &options, texture);
    free((void *)image.pixels);
    return result == GOBO_OK;
}

bool paint_texture(gobo_renderer *renderer, Painting painting, gobo_texture *texture)
{
    return make_texture(renderer, painting, run_painter(painting), true, texture);
}

bool paint_normal_map(gobo_renderer *renderer, Painting painting, gobo_texture *texture)
{
    int width = painting.width, height = painting.height;
    vec3s *heights = run_painter(painting);
    vec3s *normals = allocate_texels(painting, sizeof *normals);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            float left = heights[y * width + (x + width - 1) % width].x;
            float right = heights[y * width + (x + 1) % width].x;
            float above = heights[(y + height - 1) % height * width + x].x;
            float below = heights[(y + 1) % height * width + x].x;
            vec3s normal = glms_normalize(xyz(left - right, below - above, 2 / (float)width));
            normals[y * width + x] = along(xyz(0.5f, 0.5f, 0.5f), normal, 0.5f);
        }
    free(heights);
    return make_texture(renderer, painting, normals, false, texture);
}

static bool make_cookie(gobo_renderer *renderer, Painting painting, bool cube, gobo_cookie *cookie)
{
    gobo_image image = to_image(painting, run_painter(painting), true);
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = cube;
    options.label = painting.label;
    gobo_result result = gobo_create_cookie(renderer, &image, 1, &options, cookie);
    free((void *)image.pixels);
    return result == GOBO_OK;
}

bool paint_flat_cookie(gobo_renderer *renderer, Painting painting, gobo_cookie *cookie)
{
    return make_cookie(renderer, painting, false, cookie);
}

bool paint_cube_cookie(gobo_renderer *renderer, Painting panorama, gobo_cookie *cookie)
{
    return make_cookie(renderer, panorama, true, cookie);
}

bool paint_sky(gobo_renderer *renderer, Painting panorama, gobo_sky *sky)
{
    gobo_image image = to_image(panorama, run_painter(panorama), true);
    gobo_result result = gobo_create_sky(renderer, &image, panorama.label, sky);
    free((void *)image.pixels);
    return result == GOBO_OK;
}

float noise(vec2s uv, int cells, int octaves)
{
    float sum = 0, weight = 1;
    for (int octave = 0; octave < octaves; octave++) {
        int period = cells << octave;
        sum += weight * stb_perlin_noise3(uv.x * (float)period, uv.y * (float)period,
                                          (float)period + 0.37f, period, period, 0);
        weight /= 2;
    }
    return sum;
}

float circle(vec2s point, float radius)
{
    return glms_vec2_norm(point) - radius;
}

vec2s fold(vec2s point, int count)
{
    float angle = repeat(atan2f(point.x, point.y), TURN / (float)count);
    return glms_vec2_scale(xy(sinf(angle), cosf(angle)), glms_vec2_norm(point));
}

float foil(vec2s point, int lobes, float radius)
{
    float gap = 1.1f * sinf(GLM_PIf / (float)lobes);
    float offset = radius / (1 + gap);
    vec2s folded = fold(point, lobes);
    return fminf(circle(xy(folded.x, folded.y - offset), radius - offset), circle(point, offset));
}

float star(vec2s point, int rays, float radius)
{
    vec2s folded = fold(point, rays);
    return 0.95f * fabsf(folded.x) + 0.3f * (folded.y - radius);
}

float pointed_arch(vec2s point, float half_width, float spring)
{
    vec2s from_centre = xy(fabsf(point.x) + half_width, fmaxf(point.y - spring, 0));
    return fmaxf(circle(from_centre, 2 * half_width), -point.y);
}

float inside(float distance, float softness)
{
    return glm_clamp_zo(0.5f - distance / softness);
}
