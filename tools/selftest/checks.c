/* Lights, cookies, shadows and materials. */
#include "selftest/stage.h"

#include <math.h>
#include <string.h>

enum { TEXELS = 256 };

typedef uint8_t Rgba[4];

static const Rgba COLORS[6] = {{255, 0, 0, 255},   {0, 255, 0, 0},     {0, 0, 255, 0},
                               {255, 255, 0, 255}, {0, 255, 255, 255}, {255, 0, 255, 255}};

/* Valid until the next call. `which` gives a texel's place in COLORS. */
static gobo_image paint(int width, int height, int (*which)(int x, int y))
{
    static Rgba pixels[TEXELS * TEXELS];
    for (int i = 0; i < width * height; i++)
        memcpy(pixels[i], COLORS[which(i % width, i / width)], sizeof(Rgba));
    return (gobo_image){width, height, GOBO_PIXELS_RGBA8, pixels};
}

static int quarters(int x, int y)
{
    return (x >= TEXELS / 2) + 2 * (y >= TEXELS / 2);
}

static int faces(int x, int y)
{
    (void)y;
    return x / 40;
}

/* Red and cyan, which are grey together. */
static int fine_checks(int x, int y)
{
    return (x + y) % 2 * 4;
}

static gobo_cookie make_cookie(Stage *stage, gobo_image image, gobo_cookie_channel channel)
{
    gobo_cookie_options options = {.cube = image.width != image.height, .channel = channel};
    gobo_cookie cookie;
    gobo_create_cookie(stage->renderer, &image, 1, &options, &cookie);
    return cookie;
}

static float through_quarters(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    x -= light->position[0], z -= light->position[2];
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        x = remainderf(x, light->cookie_size), z = remainderf(z, light->cookie_size);
    return (float)COLORS[(x > 0) + 2 * (z > 0)][channel] / 255;
}

static float through_alpha(const Stage *stage, float x, float z, int channel)
{
    (void)channel;
    return through_quarters(stage, x, z, 3);
}

static float through_faces(const Stage *stage, float x, float z, int channel)
{
    const float *place = stage->lights[0].position;
    float right = x - place[0], up = place[2] - z;
    int face = fabsf(right) > fabsf(up) ? right < 0 : 2 + (up < 0);
    return (float)COLORS[fmaxf(fabsf(right), fabsf(up)) < place[1] ? 4 : face][channel] / 255;
}

static float half(const Stage *stage, float x, float z, int channel)
{
    (void)stage, (void)x, (void)z, (void)channel;
    return 0.5f;
}

static void sun(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    stage->floor.color[1] = 0.5f;
}

static void point(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT)->range = 3;
    stage->frame.ambient[2] = 0.1f;
}

static void spot(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT);
}

static void projector(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT)->aspect = 0.5f;
}

static void spot_cookie(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT)->cookie =
        make_cookie(stage, paint(TEXELS, TEXELS, quarters), GOBO_CHANNEL_RGB);
    stage->filter = through_quarters;
}

static void alpha_cookie(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT)->cookie =
        make_cookie(stage, paint(TEXELS, TEXELS, quarters), GOBO_CHANNEL_ALPHA);
    stage->filter = through_alpha;
}

static void sun_cookie(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    light->cookie = make_cookie(stage, paint(TEXELS, TEXELS, quarters), GOBO_CHANNEL_RGB);
    light->cookie_size = 2.5f;
    stage->filter = through_quarters;
}

static void cube_cookie(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_POINT);
    light->cookie = make_cookie(stage, paint(240, 40, faces), GOBO_CHANNEL_RGB);
    light->position[1] = light->intensity = 0.8f;
    light->range = 1.9f;
    stage->filter = through_faces;
}

static void cookie_mips(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    light->cookie = make_cookie(stage, paint(TEXELS, TEXELS, fine_checks), GOBO_CHANNEL_RGB);
    light->cookie_size = 1.3f;
    stage->filter = half;
}

static void cube_cookie_mips(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_POINT);
    light->cookie = make_cookie(stage, paint(576, 96, fine_checks), GOBO_CHANNEL_RGB);
    light->position[1] = light->intensity = 0.4f;
    light->range = 0.6f;
    stage->filter = half;
}

static float through_profile(const Stage *stage, float x, float z, int channel)
{
    const float *place = stage->lights[0].position;
    (void)channel;
    return 1 - atan2f(hypotf(x - place[0], z - place[2]), place[1]) / (PI / 2);
}

static void profile(Stage *stage)
{
    static const char TEXT[] = "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 1\n"
                               "0 90\n0\n100 0\n";
    gobo_create_ies(stage->renderer, TEXT, strlen(TEXT), NULL,
                    &hang_light(stage, GOBO_LIGHT_POINT)->ies);
    stage->filter = through_profile;
}

static void spot_shadow(Stage *stage)
{
    spot_cookie(stage);
    stage->lights[0].shadow = true;
    add_shade(stage);
}

static void point_shadow(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT)->shadow = true;
    add_shade(stage);
}

static void sun_shadow(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_DIRECTIONAL)->shadow = true;
    add_shade(stage);
}

/* A shader that keeps positions in 16 bits, as some Adreno drivers do in structs, fails this. */
static void far_away(Stage *stage)
{
    spot_shadow(stage);
    look_from(stage, 300.13f);
}

/* A rasteriser with few subpixel bits tilts a wide floor, which must not shade itself. */
static void wide_floor(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    memcpy(light->direction, (float[]){0.6f, -1, 0.3f}, sizeof light->direction);
    light->color[1] = light->color[2] = 1;
    light->shadow = true;
    stage->draws[0].transform[0] = stage->draws[0].transform[10] = 400;
    gobo_camera camera = gobo_default_camera();
    memcpy(camera.position, (float[]){0, 1.5f, 0}, sizeof camera.position);
    memcpy(camera.target, (float[]){0, 0.5f, -6}, sizeof camera.target);
    gobo_set_camera(&stage->frame, &camera);
    stage->level = light->intensity / sqrtf(1.45f);
    stage->expected = even_level;
    for (int i = 0; i < 3; i++)
        stage->frame.background[i] = stage->level;
}

static void pile(Stage *stage)
{
    for (int i = 0; i < MOST_LIGHTS; i++)
        hang_light(stage, GOBO_LIGHT_POINT)->intensity /= MOST_LIGHTS;
}

static void overflow(Stage *stage)
{
    for (int i = 0; i < 2; i++)
        hang_light(stage, GOBO_LIGHT_POINT)->intensity = 200000;
}

/* With the sun straight above, the half vector makes half the view's angle with the normal. */
static float polished_metal(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    float to_eye = 3 / sqrtf(x * x + 9 + z * z), half_squared = (1 + to_eye) / 2;
    float alpha2 = powf(1 - stage->floor.gloss, 4);
    float spread = alpha2 / (PI * powf(half_squared * (alpha2 - 1) + 1, 2));
    float seen = 0.5f / (to_eye + sqrtf(to_eye * to_eye * (1 - alpha2) + alpha2));
    return light->color[channel] * light->intensity * spread * seen;
}

static void highlight(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    stage->frame.shading = GOBO_SHADING_PBR;
    stage->floor.gloss = 0.4f;
    stage->floor.metallic = 1;
    stage->expected = polished_metal;
}

static void texture_mips(Stage *stage)
{
    gobo_image image = paint(TEXELS, TEXELS, fine_checks);
    gobo_create_texture(stage->renderer, &image, NULL, &stage->floor.texture.texture);
    stage->floor.texture.transform[0] = stage->floor.texture.transform[3] = 7.3f;
    hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    stage->filter = half;
}

static void blended(Stage *stage)
{
    spot_cookie(stage);
    stage->floor.alpha_mode = GOBO_ALPHA_BLEND;
    stage->floor.opacity = 0.6f;
}

static void sky(Stage *stage)
{
    static const float GREY[2][4] = {{0.3f, 0.3f, 0.3f, 1}, {0.3f, 0.3f, 0.3f, 1}};
    gobo_create_sky(stage->renderer, &(gobo_image){2, 1, GOBO_PIXELS_RGBA32F, GREY}, NULL,
                    &stage->frame.sky);
    stage->draws[0].transform[0] = 2; /* so that the sky shows beside it */
    stage->level = 0.3f;
    stage->expected = even_level;
}

static float hazy_air(const Stage *stage, float x, float z, int channel)
{
    const gobo_light *light = &stage->lights[0];
    return light->color[channel] * light->intensity * stage->frame.haze / (4 * PI) *
           sqrtf(x * x + 9 + z * z);
}

static void beam(Stage *stage)
{
    gobo_light *light = hang_light(stage, GOBO_LIGHT_DIRECTIONAL);
    light->beam = true;
    light->layers = 0;
    stage->frame.haze = 2;
    stage->expected = hazy_air;
}

const Check LIGHT_CHECKS[] = {
    {"directional light", sun, ON_BOTH_PATHS},
    {"point light", point, ON_ALL},
    {"spot light", spot, ON_BOTH_PATHS},
    {"projector", projector, ON_BOTH_PATHS},
    {"spot cookie", spot_cookie, ON_BOTH_PATHS},
    {"alpha cookie", alpha_cookie, ON_BOTH_PATHS},
    {"directional cookie", sun_cookie, ON_BOTH_PATHS},
    {"cube cookie", cube_cookie, ON_BOTH_PATHS},
    {"cookie mips", cookie_mips, ON_BOTH_PATHS},
    {"cube cookie mips", cube_cookie_mips, ON_BOTH_PATHS},
    {"IES profile", profile, ON_BOTH_PATHS},
    {"spot shadow", spot_shadow, ON_ALL},
    {"point shadow", point_shadow, ON_BOTH_PATHS},
    {"sun shadow", sun_shadow, ON_BOTH_PATHS},
    {"precision at 300 m", far_away, ON_BOTH_PATHS},
    {"wide floor in the sun", wide_floor, ON_TILES},
    {"400 lights on one spot", pile, ON_BOTH_PATHS},
    {"light past 65,504", overflow, ON_TILES},
    {"PBR highlight", highlight, ON_BOTH_PATHS},
    {"sRGB texture mips", texture_mips, ON_TILES},
    {"blending", blended, ON_TILES},
    {"sky", sky, ON_TILES},
    {"beam", beam, ON_TILES},
    {NULL, NULL, 0},
};
