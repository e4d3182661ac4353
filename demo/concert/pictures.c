#include "concert/pictures.h"

static vec3s paint_spokes(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s spoke = fold(xy(2 * uv.x - 1, 1 - 2 * uv.y), 6);
    float wedge = fmaxf(fabsf(spoke.x) - 0.17f * spoke.y, fabsf(spoke.y - 0.62f) - 0.32f);
    return glms_vec3_broadcast(inside(wedge, 0.02f));
}

static vec3s paint_dots(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s dot = fold(xy(2 * uv.x - 1, 1 - 2 * uv.y), 8);
    return glms_vec3_broadcast(inside(circle(xy(dot.x, dot.y - 0.78f), 0.15f), 0.02f));
}

static vec3s paint_bars(vec2s uv, const void *subject)
{
    (void)subject;
    return glms_vec3_broadcast(inside(fabsf(repeat(uv.x, 0.25f)) - 0.06f, 0.015f));
}

static vec3s paint_flames(vec2s uv, const void *subject)
{
    (void)subject;
    float heat = glm_smoothstep(-0.25f, 0.35f, noise(uv, 4, 2));
    return xyz(heat, heat * heat, heat * heat * heat);
}

static float stroke(vec2s point, float x, float low, float high)
{
    return glms_vec2_distance(point, xy(x, glm_clamp(point.y, low, high)));
}

static float bowl(vec2s point, float x, float y)
{
    return fabsf(circle(xy(point.x - x, point.y - y), 1));
}

/* The distance to the middle of the pen that wrote "gobo", in bowls of radius 1. */
static float from_lettering(vec2s point)
{
    float bowls = bowl(xy(repeat(glm_clamp(point.x, -5.6f, 5.6f) + 1.4f, 2.8f), point.y), 0, 0);
    float tail = point.y < -1.1f && point.x > -4.9f ? bowl(point, -4.2f, -1.1f) : INFINITY;
    return fminf(fminf(bowls, tail),
                 fminf(stroke(point, -3.2f, -1.1f, 1), stroke(point, 0.4f, -1, 2.2f)));
}

/* Rings that run from magenta on the left to blue on the right, behind the library's name. */
static vec3s paint_backdrop(vec2s uv, const void *subject)
{
    (void)subject;
    vec2s point = xy(24 * (uv.x - 0.5f), 10 * (0.5f - uv.y) - 0.6f);
    vec3s hue = glms_vec3_lerp(xyz(0.9f, 0.02f, 0.3f), xyz(0.02f, 0.25f, 1), uv.x);
    float rings = glm_smoothstep(-0.2f, 0.2f, sinf(2.6f * circle(point, 0)));
    vec3s ground = glms_vec3_scale(hue, 0.2f + 0.3f * rings);
    return glms_vec3_lerp(ground, GLMS_VEC3_ONE, inside(from_lettering(point) - 0.2f, 0.05f));
}

bool create_pictures(gobo_renderer *renderer, const Patterns *patterns, Concert *concert)
{
    const Painting wheel[SLOT_COUNT] = {
        [SPOKES] = {"spokes", 128, 128, paint_spokes, NULL},
        [DOTS] = {"dots", 128, 128, paint_dots, NULL},
        [BARS] = {"bars", 128, 128, paint_bars, NULL},
        [FLAMES] = {"flames", 128, 128, paint_flames, NULL},
    };
    for (int i = 0; i < GOBO_WHEEL_SLOTS; i++)
        concert->slots[SUNBURST + i] = patterns->wheel[i];
    for (int slot = SPOKES; slot < SLOT_COUNT; slot++)
        if (!paint_flat_cookie(renderer, wheel[slot], &concert->slots[slot]))
            return false;
    Painting backdrop = {"backdrop", 768, 320, paint_backdrop, NULL};
    gobo_material_desc screen = gobo_default_material_desc();
    screen.unlit = true;
    return paint_flat_cookie(renderer, backdrop, &concert->picture_cookie) &&
           paint_texture(renderer, backdrop, &screen.texture.texture) &&
           gobo_create_material(renderer, &screen, &concert->picture) == GOBO_OK;
}
