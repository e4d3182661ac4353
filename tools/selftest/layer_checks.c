/* A material's layers, its own shader, and refraction. */
#include "selftest/stage.h"

#include <string.h>

/* The sun is under the floor. Seen from near its normal, the coat takes 4%. */
static void backlit_paper(Stage *stage)
{
    gobo_light *sun = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    sun->direction[1] = 1, sun->intensity = PI;
    memcpy(sun->color, (float[]){1, 1, 1}, sizeof sun->color);
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->floor.translucency = 0.5f;
    stage->floor.clearcoat = 1;
    stage->level = 0.5f * 0.96f;
    stage->expected = even_level;
}

static gobo_texture make_plain_texture(Stage *stage, const uint8_t texel[4])
{
    gobo_texture texture;
    gobo_create_texture(stage->renderer, &(gobo_image){1, 1, GOBO_PIXELS_RGBA8, texel},
                        &(gobo_texture_options){.srgb = false}, &texture);
    return texture;
}

static void layer_map(Stage *stage)
{
    backlit_paper(stage);
    stage->floor.translucency_map.texture =
        make_plain_texture(stage, (const uint8_t[]){0, 0, 0, 153});
    stage->level *= 0.6f;
}

/* Even light has no direction, so the sheen takes from the base just what it adds. */
static void white_furnace(Stage *stage)
{
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->frame.reflections = stage->frame.multiscatter = true;
    for (int k = 0; k < 3; k++)
        stage->frame.ambient[k] = stage->floor.sheen[k] = stage->level = 0.6f;
    stage->floor.metallic = 1, stage->floor.gloss = stage->floor.sheen_gloss = 0;
    stage->expected = even_level;
}

static float dimmed_floor(const Stage *stage, float x, float z, int channel)
{
    return 0.8f * 0.75f * lit_floor(stage, x, z, channel);
}

static void own_shading(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT);
    gobo_create_shader(stage->renderer,
                       "vec3 gobo_each_light(GoboSurface s, vec3 to_eye, vec3 to_light, vec3 e)\n"
                       "{ return e * max(dot(s.normal, to_light), 0.0) * gobo_numbers[6]; }\n"
                       "vec3 gobo_after_lights(GoboSurface s, vec3 to_eye, vec3 direct, vec3 a)\n"
                       "{ return s.albedo * (direct * gobo_ramp(0.5).g + a); }\n",
                       NULL, &stage->floor.shader);
    stage->floor.shader_numbers[6] = 0.75f;
    stage->floor.ramp = make_plain_texture(stage, (const uint8_t[]){0, 204, 0, 255});
    stage->expected = dimmed_floor;
}

/* Every level of the blur must hold the even background, which the glass then halves. */
static void frosted_glass(Stage *stage)
{
    stage->frame.refraction = true;
    for (int k = 0; k < 3; k++)
        stage->frame.background[k] = 0.8f, stage->floor.absorption[k] = 0.6931f;
    stage->floor.transmission = stage->floor.thickness = 1;
    stage->floor.gloss = 0.3f;
    stage->level = 0.4f;
    stage->expected = even_level;
}

const Check LAYER_CHECKS[] = {
    {"backlit paper under a coat", backlit_paper, ON_ALL},
    {"a layer's map", layer_map, ON_TILES},
    {"sheen over rough metal", white_furnace, ON_BOTH_PATHS},
    {"a material's own shading", own_shading, ON_BOTH_PATHS},
    {"frosted glass", frosted_glass, ON_BOTH_PATHS},
    {NULL, NULL, 0},
};
