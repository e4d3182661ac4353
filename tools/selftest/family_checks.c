/* Shadows where shader compilers differ most, in loops and at vertices; and every shader that the
 * other lists do not reach. */
#include "selftest/stage.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static gobo_light *shadowed(Stage *stage, gobo_light_type type)
{
    gobo_light *light = hang_light(stage, type);
    light->shadow = true;
    add_shade(stage);
    return light;
}

static void blended_in_shadow(Stage *stage)
{
    shadowed(stage, GOBO_LIGHT_SPOT);
    stage->floor.alpha_mode = GOBO_ALPHA_BLEND;
    stage->floor.opacity = 0.6f;
}

/* Its penumbra is under a pixel wide. */
static void soft_lamp(Stage *stage)
{
    shadowed(stage, GOBO_LIGHT_POINT)->radius = 0.02f;
}

static void tinted(Stage *stage)
{
    shadowed(stage, GOBO_LIGHT_SPOT)->tinted_shadow = true;
    gobo_material_desc glass = gobo_default_material_desc();
    glass.transmission = 1;
    gobo_create_material(stage->renderer, &glass, &stage->draws[1].material);
    memcpy(stage->draws[1].tint, (const float[]){0.9f, 0.5f, 0.1f}, 3 * sizeof(float));
}

static void soft_and_tinted(Stage *stage)
{
    tinted(stage);
    stage->lights[0].radius = 0.02f;
}

static void vertices_in_shadow(Stage *stage)
{
    shadowed(stage, GOBO_LIGHT_POINT);
    gobo_create_shape(stage->renderer, GOBO_SHAPE_PLANE, 4 * SIDE, &stage->draws[0].mesh);
    stage->floor.lighting = GOBO_LIGHTING_VERTEX;
}

static void moving_shade(Stage *stage)
{
    shadowed(stage, GOBO_LIGHT_SPOT);
    for (int frame = 0; frame < 4 && draw_stage(stage); frame++)
        stage->draws[1].transform[12] -= 0.2f;
}

/* Only once morphed, and then skinned, are the floor and its shade the squares expected. */
static void posed_shade(Stage *stage)
{
    static const float CORNERS[][3] = {{-1, 0, -1}, {-1, 0, 1}, {1, 0, 1},
                                       {-1, 0, -1}, {1, 0, 1},  {1, 0, -1}};
    static const float POSE[2][16] = {{0}, {[0] = 0.25f, [5] = 0.25f, [10] = 0.25f, [15] = 1}},
                       WEIGHT = 1;
    static const uint8_t SECOND[6][4] = {{1}, {1}, {1}, {1}, {1}, {1}};
    shadowed(stage, GOBO_LIGHT_SPOT);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = COUNT_OF(CORNERS);
    desc.positions.data = CORNERS[0];
    desc.joints = desc.weights = (gobo_typed_stream){SECOND, 0, GOBO_UINT8};
    desc.morph_targets = &(gobo_morph_target){.positions.data = CORNERS},
    desc.morph_target_count = 1;
    for (gobo_draw *draw = stage->draws; draw < stage->draws + 2; draw++) {
        gobo_create_mesh(stage->renderer, &desc, &draw->mesh);
        draw->joints = POSE[0], draw->joint_count = COUNT_OF(POSE);
        draw->morph_weights = &WEIGHT, draw->morph_weight_count = 1;
    }
}

static gobo_texture one_texel(Stage *stage, const uint8_t texel[4])
{
    gobo_texture texture;
    gobo_create_texture(stage->renderer, &(gobo_image){1, 1, GOBO_PIXELS_RGBA8, texel},
                        &(gobo_texture_options){0}, &texture);
    return texture;
}

/* None of them changes anything. */
static void every_map(Stage *stage)
{
    gobo_texture white = one_texel(stage, (const uint8_t[]){255, 255, 255, 255});
    gobo_material_desc *floor = &stage->floor;
    shadowed(stage, GOBO_LIGHT_SPOT);
    floor->texture.texture = floor->metallic_roughness_map.texture = white;
    floor->occlusion_map.texture = floor->emissive_map.texture = white;
    floor->light_map.texture = one_texel(stage, (const uint8_t[]){0, 0, 0, 255});
    floor->normal_map.texture = one_texel(stage, (const uint8_t[]){128, 128, 255, 255});
    floor->alpha_mode = GOBO_ALPHA_MASK;
    gobo_create_material(stage->renderer, floor, &stage->draws[1].material);
}

static float haze_under_a_roof(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    float lit_part = (3 - stage->draws[1].transform[13]) / 3;
    return light->color[channel] * light->intensity * stage->frame.haze / (4 * PI) *
           sqrtf(x * x + 9 + z * z) * lit_part;
}

/* The floor is blended, and ends the beam as a pane does. */
static void shadowed_beam(Stage *stage)
{
    gobo_light *light = shadowed(stage, GOBO_LIGHT_DIRECTIONAL);
    light->beam = true;
    light->layers = 0;
    stage->draws[1].transform[0] = stage->draws[1].transform[10] = 5 * FLOOR_SIDE;
    stage->floor.alpha_mode = GOBO_ALPHA_BLEND;
    stage->frame.shadow_distance = 8;
    stage->frame.haze = 2;
    stage->frame.beam_quality = GOBO_QUALITY_HIGH;
    stage->expected = haze_under_a_roof;
}

/* There are 3 m of air over the glass, and 1 m under it. */
static float haze_through_glass(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = stage->lights;
    float passed = 0.96f * stage->floor.color[channel];
    return light->color[channel] * light->intensity * stage->frame.haze / (4 * PI) *
           sqrtf(x * x + 9 + z * z) * (1 + passed / 3);
}

static void beam_behind_glass(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    light->beam = true;
    light->layers = 0;
    stage->floor.transmission = 1;
    memcpy(stage->floor.color, (const float[]){0.9f, 0.5f, 0.1f}, 3 * sizeof(float));
    gobo_draw *ground = &stage->draws[stage->frame.draw_count++];
    *ground = gobo_default_draw(stage->plane, (gobo_material){0});
    ground->transform[0] = ground->transform[10] = 2 * FLOOR_SIDE;
    ground->transform[13] = -1;
    stage->frame.haze = 2;
    stage->expected = haze_through_glass;
}

static float fog_over_black(const Stage *stage, float x, float z, int channel)
{
    const gobo_fog *fog = &stage->frame.fog;
    return fog->color[channel] * (1 - expf(-fog->density * sqrtf(x * x + 9 + z * z)));
}

static void fog(Stage *stage)
{
    stage->frame.fog = (gobo_fog){.color = {0.8f, 0.5f, 0.2f}, .density = 0.2f};
    stage->expected = fog_over_black;
}

/* The camera looks straight down from 3 m, so the height falls evenly along each ray. */
static float smoke_over_black(const Stage *stage, float x, float z, int channel)
{
    const gobo_frame *frame = &stage->frame;
    float falloff = frame->haze_height.falloff;
    float upright = frame->haze * falloff * (1 - expf(-3 / falloff)) + frame->haze_volumes->density;
    return frame->ambient[channel] * (1 - expf(-upright * sqrtf(x * x + 9 + z * z) / 3));
}

/* The clouds are far smaller than a ray is long, and come to their mean. */
static void absorbing_smoke(Stage *stage)
{
    static gobo_haze_volume layer;
    layer = gobo_default_haze_volume(GOBO_SHAPE_BOX);
    layer.transform[0] = layer.transform[10] = 5 * FLOOR_SIDE;
    layer.transform[13] = 1;
    layer.density = 0.3f;
    memset(stage->floor.color, 0, 3 * sizeof(float));
    memcpy(stage->frame.ambient, (const float[]){0.8f, 0.5f, 0.2f}, sizeof stage->frame.ambient);
    stage->frame.haze = 0.3f;
    stage->frame.haze_height.falloff = 1.5f;
    stage->frame.haze_volumes = &layer;
    stage->frame.haze_volume_count = 1;
    stage->frame.haze_noise = (gobo_haze_noise){.amount = 0.1f, .size = 0.01f};
    stage->frame.haze_absorbs = true;
    stage->expected = smoke_over_black;
}

/* Down a ray that misses a lamp by h, the integral of 1 / d^2 is an angle over h. */
static float haze_in_a_cone(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = stage->lights;
    float length = sqrtf(x * x + 9 + z * z), above = light->position[1] - 3;
    float miss = above * sqrtf(x * x + z * z) / length, behind = above * 3 / length;
    return light->color[channel] * light->intensity * light->beam_intensity * stage->frame.haze /
           (4 * PI) * (atan2f(miss, behind) - atan2f(miss, behind + length)) / miss;
}

/* The lamp is over the camera, and its cone holds all that is in view. */
static void tabled_beam(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
    memcpy(light->position, (const float[]){0, 7, 0}, sizeof light->position);
    light->inner_angle = light->outer_angle = 0.5f;
    light->range = 100;
    light->beam = light->shadow = true;
    light->beam_intensity = 2;
    light->layers = 0;
    stage->frame.haze = 2;
    stage->frame.beam_quality = GOBO_QUALITY_HIGH;
    stage->expected = haze_in_a_cone;
}

static void wrapped_sky(Stage *stage)
{
    if (!needs_floats(stage))
        return;
    make_grey_texture(stage, GL_TEXTURE_CUBE_MAP, GL_RGBA8, GL_RGBA);
    gobo_wrap_sky(stage->renderer,
                  &(gobo_gl_texture){stage->texture, GREY_SIDE, GREY_SIDE, .cube = true},
                  &stage->frame.sky);
    stage->level = 0.4f;
    stage->expected = even_level;
}

/* Under an even sky, a white metal is as bright as that unless it is very rough. */
static void rough_reflection(Stage *stage)
{
    static const float GREY[2][4] = {{0.3f, 0.3f, 0.3f, 1}, {0.3f, 0.3f, 0.3f, 1}};
    gobo_create_sky(stage->renderer, &(gobo_image){2, 1, GOBO_PIXELS_RGBA32F, GREY}, NULL,
                    &stage->frame.sky);
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->frame.reflections = true;
    stage->floor.gloss = 0.75f;
    stage->floor.metallic = 1;
    stage->level = 0.3f;
    stage->expected = even_level;
}

/* A hidden box glows all round the floor, and keeps a bright sky off it. */
static void bounce_light(Stage *stage)
{
    gobo_material_desc glowing = gobo_default_material_desc();
    memset(glowing.color, 0, sizeof glowing.color);
    glowing.emissive[0] = glowing.emissive[1] = glowing.emissive[2] = 1;
    glowing.emissive_map.texture = one_texel(stage, (const uint8_t[]){102, 102, 102, 255});
    glowing.double_sided = true;
    gobo_draw *box = &stage->draws[stage->frame.draw_count++];
    *box = stage->draws[0];
    gobo_create_shape(stage->renderer, GOBO_SHAPE_BOX, 1, &box->mesh);
    gobo_create_material(stage->renderer, &glowing, &box->material);
    box->transform[5] = 3, box->layers = 2;
    stage->frame.ambient[0] = 1;
    stage->frame.bounce_light = true;
    stage->level = 0.4f;
    stage->expected = even_level;
    if (draw_stage(stage))
        gobo_prepare_bounce(stage->renderer, &stage->frame, INFINITY, &(float){0});
}

/* Another spacing throws the light away, so only what is loaded can light the next frame. */
static void saved_bounce_light(Stage *stage)
{
    bounce_light(stage);
    size_t size = 0;
    gobo_save_bounce(stage->renderer, NULL, 0, &size);
    void *bytes = malloc(size + 1);
    bool used = false;
    if (bytes && !gobo_save_bounce(stage->renderer, bytes, size, &size)) {
        stage->frame.bounce_spacing = 2;
        draw_stage(stage);
        stage->frame.bounce_spacing = 0;
        gobo_load_bounce(stage->renderer, &stage->frame, bytes, size, &used);
    }
    free(bytes);
    if (!used)
        complain(stage, "what was saved could not be loaded");
}

/* An open floor keeps all of its light. */
static void ambient_occlusion(Stage *stage)
{
    stage->frame.ambient[0] = stage->frame.ambient[1] = stage->frame.ambient[2] = stage->level =
        0.5f;
    stage->frame.ambient_occlusion = 1;
    stage->expected = even_level;
}

/* WebGL refuses a draw if a texture does not suit a sampler, even one that is never read. */
static void crowded_units(Stage *stage, GLenum format, GLenum layout)
{
    make_grey_texture(stage, GL_TEXTURE_2D, format, layout);
    for (GLenum unit = 32; unit-- > 0;) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, stage->texture);
    }
    hang_light(stage, GOBO_LIGHT_SPOT);
    hang_light(stage, GOBO_LIGHT_DIRECTIONAL)->intensity = 0.2f;
}

static void plain_textures(Stage *stage)
{
    crowded_units(stage, GL_RGBA8, GL_RGBA);
}

static void integer_textures(Stage *stage)
{
    crowded_units(stage, GL_RGBA8UI, GL_RGBA_INTEGER);
}

/* Each must draw, and the last is the lit picture. */
static void debug_views(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT);
    for (gobo_debug_view view = GOBO_VIEW_COUNT; view-- > GOBO_VIEW_LIT && !stage->fault[0];) {
        stage->frame.debug_view = view;
        draw_stage(stage);
    }
}

const Check FAMILY_CHECKS[] = {
    {"blending in shadow", blended_in_shadow, 1 << FORWARD_PASSES | 1 << FORWARD_GRID},
    {"soft lamp", soft_lamp, ON_TILES | 1 << GRID},
    {"tinted shadow", tinted, ON_BOTH_PATHS},
    {"soft tinted shadow", soft_and_tinted, ON_TILES},
    {"vertices in shadow", vertices_in_shadow, 1 << FORWARD_PASSES},
    {"moving caster", moving_shade, ON_TILES},
    {"skinning and morphs", posed_shade, ON_BOTH_PATHS},
    {"every map", every_map, ON_TILES | 1 << FORWARD_PASSES},
    {"shadowed beam", shadowed_beam, ON_TILES},
    {"beam behind glass", beam_behind_glass, ON_TILES},
    {"a spot's beam", tabled_beam, ON_TILES},
    {"fog", fog, ON_TILES},
    {"smoke that absorbs", absorbing_smoke, ON_TILES},
    {"wrapped sky", wrapped_sky, ON_TILES},
    {"rough reflection of a sky", rough_reflection, ON_TILES},
    {"bounce light", bounce_light, ON_BOTH_PATHS},
    {"saved bounce light", saved_bounce_light, ON_TILES},
    {"ambient occlusion", ambient_occlusion, ON_BOTH_PATHS},
    {"the host's plain textures", plain_textures, ON_TILES | 1 << FORWARD_PASSES},
    {"the host's integer textures", integer_textures, ON_ALL},
    {"debug views", debug_views, ON_TILES},
    {NULL, NULL, 0},
};
