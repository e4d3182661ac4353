/* A spot's wheels, blades, blur, lens and prism. */
#include "selftest/stage.h"

#include <math.h>

/* Where a place on the floor is in the first light's gate, from the left and from the bottom. */
static float in_gate(const Stage *stage, float x, float z, bool upward)
{
    const gobo_light *light = &stage->lights[0];
    float metres = upward ? light->position[2] - z : x - light->position[0];
    return metres / (light->position[1] * tanf(light->outer_angle));
}

static float past_blades(const Stage *stage, float x, float z, int channel)
{
    (void)channel;
    float right = in_gate(stage, x, z, false), up = in_gate(stage, x, z, true);
    return (float)(hypotf(right, up) < 0.7f && up < 0.3f);
}

static void iris_and_shutter(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    light->iris = 0.3f;
    light->shutters[light->shutter_count++] = (gobo_shutter){PI / 2, 0.35f};
    stage->filter = past_blades;
}

/* Its left half is red, and its right half is yellow. */
static gobo_cookie make_halves(Stage *stage)
{
    static uint8_t texels[SIDE * SIDE][4];
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        texels[i][0] = texels[i][3] = 255, texels[i][1] = i % SIDE < SIDE / 2 ? 0 : 255;
    gobo_cookie cookie = {0};
    gobo_create_cookie(stage->renderer, &(gobo_image){SIDE, SIDE, GOBO_PIXELS_RGBA8, texels}, 1,
                       NULL, &cookie);
    return cookie;
}

static float through_wheels(const Stage *stage, float x, float z, int channel)
{
    bool yellow = in_gate(stage, x, z, true) > 0 && in_gate(stage, x, z, false) < 0;
    return (float)(channel == 0 || (channel == 1 && yellow));
}

static void two_wheels(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    light->cookie = light->second_cookie = make_halves(stage);
    light->cookie_rotation = PI / 2;
    light->second_cookie_offset[0] = 0.5f;
    stage->filter = through_wheels;
}

static float through_frost(const Stage *stage, float x, float z, int channel)
{
    float yellow = share_of_disc_beyond(-in_gate(stage, x, z, false) / stage->lights[0].blur);
    return channel == 0 ? 1 : channel == 1 ? yellow : 0;
}

static void frost(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    light->cookie = make_halves(stage);
    light->blur = 0.3f;
    stage->frame.ambient[0] = stage->frame.ambient[1] = stage->frame.ambient[2] = 0.15f;
    stage->filter = through_frost;
}

/* The same floor under the same light, moved back to the apex behind its lens. */
static float under_lens(const Stage *stage, float x, float z, int channel)
{
    gobo_light moved = stage->lights[0];
    float setback = moved.lens_radius / tanf(moved.outer_angle);
    moved.position[1] += setback, moved.range += setback;
    return is_shaded(stage, &moved, x, z)
               ? 0
               : moved.color[channel] * moved.intensity * reach_of(&moved, x, z);
}

static void lens(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    light->inner_angle = 0.2f, light->outer_angle = 0.4f;
    light->lens_radius = 0.5f;
    light->intensity = 8;
    light->shadow = true;
    add_shade(stage);
    stage->expected = under_lens;
}

/* Its two facets are narrow, and lean to the left and to the right. */
static float through_prism(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    float across = fabsf(x - light->position[0]), down = light->position[1];
    float distance = hypotf(hypotf(across, down), z - light->position[2]);
    float cosine =
        (across * sinf(light->prism.spread) + down * cosf(light->prism.spread)) / distance;
    gobo_light bare = *light;
    bare.type = GOBO_LIGHT_POINT;
    return is_shaded(stage, light, x, z) ? 0
                                         : light->color[channel] * light->intensity / 2 *
                                               cone_fade(light, cosine) * reach_of(&bare, x, z);
}

static void prism(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    light->inner_angle = 0.15f, light->outer_angle = 0.3f;
    light->prism = (gobo_prism){2, 0.45f, 0};
    light->intensity = 7;
    light->shadow = true;
    add_shade(stage);
    stage->expected = through_prism;
}

const Check OPTICS_CHECKS[] = {
    {"iris and shutter", iris_and_shutter, ON_BOTH_PATHS},
    {"two wheels", two_wheels, ON_BOTH_PATHS},
    {"frost", frost, ON_BOTH_PATHS},
    {"lens", lens, ON_BOTH_PATHS},
    {"prism", prism, ON_BOTH_PATHS | 1 << FORWARD_PASSES},
    {NULL, NULL, 0},
};
