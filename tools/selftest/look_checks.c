/* Lights with a size, reflections, glass, anti-aliasing and the light meter. */
#include "selftest/stage.h"

#include <math.h>
#include <string.h>

static float past_an_edge(const Stage *stage, float x, float z, int channel)
{
    (void)z, (void)channel;
    return share_of_disc_beyond(-x / tanf(stage->lights[0].angular_radius));
}

static void soft_shadow(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    light->shadow = true;
    light->angular_radius = 0.2f;
    add_shade(stage);
    float *shade = stage->draws[1].transform;
    shade[0] = shade[10] = 8, shade[12] = -4; /* its edge is over x = 0 */
    stage->frame.ambient[0] = stage->frame.ambient[1] = stage->frame.ambient[2] = 0.15f;
    stage->filter = past_an_edge;
}

/* The form factor of a rectangle from under one of its corners, in units of its height. */
static float under_corner(float width, float length)
{
    float across = sqrtf(1 + width * width), along = sqrtf(1 + length * length);
    return (width / across * atanf(length / across) + length / along * atanf(width / along)) / 2;
}

static float under_rectangle(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    float sum = 0, height = light->position[1];
    for (int corner = 0; corner < 4; corner++) {
        float right = corner % 2 ? 1.0f : -1.0f, up = corner < 2 ? 1.0f : -1.0f;
        sum += under_corner((light->size[0] / 2 + right * (light->position[0] - x)) / height,
                            (light->size[1] / 2 + up * (light->position[2] - z)) / height);
    }
    return sum * light->color[channel] * light->intensity / (light->size[0] * light->size[1]);
}

static void area_light(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_AREA);
    light->size[0] = 3;
    light->range = 100;
    stage->expected = under_rectangle;
}

static float under_grey_screen(const Stage *stage, float x, float z, int channel)
{
    return 0.4f * under_rectangle(stage, x, z, channel);
}

/* Its light comes from the mip levels of a copy. */
static void wrapped_screen(Stage *stage)
{
    area_light(stage);
    make_grey_texture(stage, GL_TEXTURE_2D, GL_RGBA8, GL_RGBA);
    gobo_wrap_cookie(stage->renderer,
                     &(gobo_gl_texture){stage->texture, GREY_SIDE, .height = GREY_SIDE},
                     GOBO_CHANNEL_RGB, &stage->lights[0].cookie);
    stage->expected = under_grey_screen;
}

static float mirrored_halves(const Stage *stage, float x, float z, int channel)
{
    (void)stage, (void)z;
    return (float)(channel == (x > 0));
}

static void reflection(Stage *stage)
{
    static uint8_t halves[256][4];
    for (size_t i = 0; i < COUNT_OF(halves); i++)
        halves[i][i >= COUNT_OF(halves) / 2] = 255;
    gobo_create_sky(stage->renderer, &(gobo_image){COUNT_OF(halves), 1, GOBO_PIXELS_RGBA8, halves},
                    NULL, &stage->frame.sky);
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->frame.reflections = true;
    stage->floor.gloss = stage->floor.metallic = 1;
    stage->expected = mirrored_halves;
}

static float mirrored_panel(const Stage *stage, float x, float z, int channel)
{
    (void)z;
    return x < 0 ? stage->draws[1].tint[channel] : 0;
}

/* A glowing panel hangs over the left half of a polished floor, above the camera. */
static void reflect_panel(Stage *stage, bool mirror)
{
    if (!needs_floats(stage))
        return;
    gobo_material_desc glow = gobo_default_material_desc();
    glow.unlit = glow.double_sided = true;
    add_shade(stage);
    gobo_draw *panel = &stage->draws[1];
    gobo_create_material(stage->renderer, &glow, &panel->material);
    memcpy(panel->tint, (float[]){0.2f, 0.8f, 0.5f, 1}, sizeof panel->tint);
    panel->transform[0] = panel->transform[10] = 40;
    panel->transform[12] = -20, panel->transform[13] = 2.5f;
    look_from(stage, 2);
    /* It is off the panel's edge, since SwiftShader misplaces a triangle with a corner at w = 0. */
    static const gobo_reflection_probe ABOVE = {{0.3f, 1, 0}};
    stage->frame.reflection_probes = &ABOVE, stage->frame.reflection_probe_count = 1;
    stage->frame.probe_face_budget = SIZE_MAX;
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->frame.reflections = stage->frame.scene_reflections = true;
    stage->floor.gloss = stage->floor.metallic = 1;
    stage->floor.mirror = mirror;
    stage->expected = mirrored_panel;
}

static void reflection_probe(Stage *stage)
{
    reflect_panel(stage, false);
}

static float panel_all_over(const Stage *stage, float x, float z, int channel)
{
    (void)x, (void)z;
    return stage->draws[1].tint[channel];
}

static void blurred_reflection(Stage *stage)
{
    reflect_panel(stage, false);
    stage->draws[1].transform[12] = 0;
    stage->floor.gloss = 0.92f;
    stage->expected = panel_all_over;
}

static void flat_mirror(Stage *stage)
{
    reflect_panel(stage, true);
}

/* A floor that ends in a slanted edge, and should leave about one grey pixel in each row. */
static void smooth_edge(Stage *stage, gobo_anti_aliasing method)
{
    const float slope = 0.125f, *white = (const float[]){1, 1, 1};
    memcpy(stage->frame.ambient, white, sizeof stage->frame.ambient);
    stage->draws[0].transform[8] = slope * 2 * FLOOR_SIDE;
    stage->draws[0].transform[12] = -FLOOR_SIDE;
    stage->frame.anti_aliasing = method;
    stage->expected = NULL;
    for (int frame = 0; method == GOBO_ANTI_ALIASING_TEMPORAL && frame < 8; frame++) {
        draw_stage(stage);
        stage->frame.view_origin[0] += 1e-4f; /* so that the history is reprojected */
    }
    gobo_image picture;
    if (!draw_stage(stage) || !read_canvas(&stage->canvas, &picture))
        return;
    int between = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        uint8_t red = ((const uint8_t *)picture.pixels)[4 * i];
        between += red > 40 && red < 250;
    }
    free_picture(&picture);
    if (between < SIDE / 3 || between > 2 * SIDE)
        complain(stage, "an edge is jagged, or blurred too widely");
}

static void edges(Stage *stage)
{
    smooth_edge(stage, GOBO_ANTI_ALIASING_EDGES);
}

static void supersampling(Stage *stage)
{
    smooth_edge(stage, GOBO_ANTI_ALIASING_SUPERSAMPLE);
}

/* The floor slides into place, so that a draw's own motion vectors are used too. */
static void temporal(Stage *stage)
{
    enum { FRAMES = 12 };
    if (!needs_floats(stage))
        return;
    hang_light(stage, GOBO_LIGHT_POINT);
    stage->frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    stage->frame.render_scale = 0.75f;
    for (int frame = FRAMES; frame-- > 0;) {
        stage->draws[0].transform[12] = frame > FRAMES / 2 ? 0.01f * (float)frame : 0;
        draw_stage(stage);
    }
}

static void temporal_edge(Stage *stage)
{
    smooth_edge(stage, GOBO_ANTI_ALIASING_TEMPORAL);
}

static void temporal_outline(Stage *stage)
{
    stage->floor.alpha_mode = GOBO_ALPHA_BLEND;
    smooth_edge(stage, GOBO_ANTI_ALIASING_TEMPORAL);
}

static void stretching(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT);
    stage->frame.render_scale = 0.75f;
}

static float grey_through_agx(const Stage *stage, float x, float z, int channel)
{
    (void)stage, (void)x, (void)z, (void)channel;
    return powf(0.5f, 2.2f);
}

/* Bloom leaves an even picture as it is, and AgX encodes middle grey as a half. */
static void bloom_and_agx(Stage *stage)
{
    stage->frame.ambient[0] = stage->frame.ambient[1] = stage->frame.ambient[2] = 0.18f;
    stage->frame.bloom = 0.5f;
    stage->frame.tone_map = GOBO_TONE_MAP_AGX;
    stage->expected = grey_through_agx;
}

static float tinted_background(const Stage *stage, float x, float z, int channel)
{
    (void)x, (void)z;
    return stage->frame.background[channel] * stage->floor.color[channel];
}

static void tinted_glass(Stage *stage)
{
    memcpy(stage->frame.background, (float[]){0.8f, 0.8f, 0.8f}, sizeof stage->frame.background);
    memcpy(stage->floor.color, (float[]){1, 0.5f, 0.2f}, sizeof stage->floor.color);
    stage->floor.transmission = 1;
    stage->expected = tinted_background;
}

static void measured_exposure(Stage *stage)
{
    stage->frame.ambient[0] = stage->frame.ambient[1] = stage->frame.ambient[2] = 500;
    gobo_measure_exposure(stage->renderer, &stage->frame, &stage->frame.exposure);
    stage->level = 0.35f;
    stage->expected = even_level;
}

/* The lamp is 2 m up, so its range meets the floor in a disc of radius 1 m. */
static void light_cost(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_POINT);
    light->position[0] = light->position[2] = 0;
    light->range = sqrtf(5);
    draw_stage(stage);
    gobo_light_cost cost;
    gobo_measure_lights(stage->renderer, &stage->frame, &cost);
    float disc = PI * SIDE * SIDE / (FLOOR_SIDE * FLOOR_SIDE);
    if (fabsf((float)cost.pixels / disc - 1) > 0.05f)
        complain(stage, "the light's pixels are miscounted");
    stage->expected = NULL;
}

const Check LOOK_CHECKS[] = {
    {"soft shadow", soft_shadow, ON_BOTH_PATHS},
    {"area light", area_light, ON_BOTH_PATHS},
    {"wrapped picture on an area light", wrapped_screen, ON_BOTH_PATHS},
    {"reflection", reflection, ON_BOTH_PATHS},
    {"reflection probe", reflection_probe, ON_BOTH_PATHS},
    {"blurred reflection", blurred_reflection, ON_TILES},
    {"mirror", flat_mirror, ON_TILES},
    {"smooth edges", edges, ON_TILES},
    {"supersampling", supersampling, ON_TILES},
    {"temporal anti-aliasing", temporal_edge, ON_TILES},
    {"temporal outline of a blended surface", temporal_outline, ON_TILES},
    {"temporal upscaling", temporal, ON_BOTH_PATHS},
    {"render scale", stretching, ON_TILES},
    {"bloom and AgX", bloom_and_agx, ON_TILES},
    {"tinted glass", tinted_glass, ON_BOTH_PATHS},
    {"measured exposure", measured_exposure, ON_TILES},
    {"a light's cost", light_cost, ON_BOTH_PATHS},
    {NULL, NULL, 0},
};
