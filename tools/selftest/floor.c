/* What the floor should show, by the manual's formulas, and whether it does. */
#include "selftest/stage.h"

#include <math.h>

static float saturate(float value)
{
    return fminf(fmaxf(value, 0), 1);
}

float share_of_disc_beyond(float distance)
{
    distance = fminf(fmaxf(distance, -1), 1);
    return (acosf(distance) - distance * sqrtf(1 - distance * distance)) / PI;
}

bool is_shaded(const Stage *stage, const gobo_light *light, float x, float z)
{
    if (!light->shadow || light->angular_radius > 0 || stage->frame.draw_count < 2)
        return false;
    const float *shade = stage->draws[1].transform;
    float part = light->type == GOBO_LIGHT_DIRECTIONAL ? 0 : shade[13] / light->position[1];
    return fabsf(x + (light->position[0] - x) * part - shade[12]) < shade[0] / 2 &&
           fabsf(z + (light->position[2] - z) * part - shade[14]) < shade[10] / 2;
}

float cone_fade(const gobo_light *spot, float cosine)
{
    float outer = cosf(spot->outer_angle);
    return powf(saturate((cosine - outer) / (cosf(spot->inner_angle) - outer)), 2);
}

float reach_of(const gobo_light *light, float x, float z)
{
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return 1;
    float across = x - light->position[0], down = light->position[1],
          along = z - light->position[2];
    float squared = across * across + down * down + along * along, cosine = down / sqrtf(squared);
    float window = saturate(1 - powf(squared / (light->range * light->range), 2));
    float cone = 1, half_height = down * tanf(light->outer_angle);
    if (light->type == GOBO_LIGHT_SPOT && light->aspect > 0)
        cone = (float)(fabsf(along) < half_height && fabsf(across) < half_height * light->aspect);
    else if (light->type == GOBO_LIGHT_SPOT)
        cone = cone_fade(light, cosine);
    return window * window / squared * cone * cosine;
}

float lit_floor(const Stage *stage, float x, float z, int channel)
{
    float sum = stage->frame.ambient[channel];
    for (size_t i = 0; i < stage->frame.light_count; i++) {
        const gobo_light *light = &stage->lights[i];
        float filter = i == 0 && stage->filter ? stage->filter(stage, x, z, channel) : 1;
        if (is_shaded(stage, light, x, z))
            filter *= light->tinted_shadow ? stage->draws[1].tint[channel] : 0;
        sum += light->color[channel] * light->intensity * reach_of(light, x, z) * filter;
    }
    return sum * stage->floor.color[channel] * stage->floor.opacity;
}

float even_level(const Stage *stage, float x, float z, int channel)
{
    (void)x, (void)z, (void)channel;
    return stage->level;
}

/* In steps of 8-bit sRGB. A linear picture goes on past 255. */
static float steps_of(float light, bool linear)
{
    light = linear ? fmaxf(light, 0) : saturate(light);
    return 255 * (light <= 0.0031308f ? 12.92f * light : 1.055f * powf(light, 1 / 2.4f) - 0.055f);
}

static float expected_at(const Stage *stage, float column, float row, int channel)
{
    float side = (float)stage->canvas.width;
    return stage->expected(stage, ((column + 0.5f) / side - 0.5f) * FLOOR_SIDE,
                           ((row + 0.5f) / side - 0.5f) * FLOOR_SIDE, channel);
}

/* How many steps `seen` is from anything expected within `reach` pixels, give or take 4%, the
 * dither and the tail of a blur. */
static float error_near(const Stage *stage, float seen, int column, int row, int channel, int reach)
{
    float low = INFINITY, high = -INFINITY;
    for (int y = row - reach; y <= row + reach; y++)
        for (int x = column - reach; x <= column + reach; x++) {
            float value = expected_at(stage, (float)x, (float)y, channel);
            low = fminf(low, value), high = fmaxf(high, value);
        }
    bool linear = stage->canvas.linear;
    float error =
        fmaxf(steps_of(0.96f * low, linear) - seen, seen - steps_of(1.04f * high + 0.006f, linear));
    return isnan(seen) ? INFINITY : error - 2;
}

void compare_with_expected(Stage *stage)
{
    gobo_image picture;
    if (!read_canvas(&stage->canvas, &picture)) {
        complain(stage, "the picture cannot be read");
        return;
    }
    int wrong = 0;
    float worst = 0;
    char where[128] = "", text[FAULT_BYTES];
    for (int i = 0; i < picture.width * picture.height * 4; i++) {
        int channel = i % 4, column = i / 4 % picture.width, row = i / 4 / picture.width;
        bool linear = stage->canvas.linear;
        float value = linear ? ((const float *)picture.pixels)[i] : 0;
        float seen = !linear        ? (float)((const uint8_t *)picture.pixels)[i]
                     : isnan(value) ? value
                                    : steps_of(value, true);
        if (channel == 3 || error_near(stage, seen, column, row, channel, 0) <= 0)
            continue;
        float error = error_near(stage, seen, column, row, channel, 2);
        wrong += error > 0;
        if (error > worst)
            snprintf(where, sizeof where, "%c at (%d, %d) is %.0f, not %.0f", "RGB"[channel],
                     column, row, seen,
                     steps_of(expected_at(stage, (float)column, (float)row, channel), linear));
        worst = fmaxf(worst, error);
    }
    free_picture(&picture);
    snprintf(text, sizeof text, "%d values are wrong: %s", wrong, where);
    if (wrong)
        complain(stage, text);
}
