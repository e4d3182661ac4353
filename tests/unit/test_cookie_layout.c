#include "image/cookie_layout.h"
#include "test_hooks.h"

enum { SIDE = 4, PANORAMA_WIDTH = 128 };

static const gobo_cookie_options cube = {.cube = true};

/* Faces in the order of OpenGL, as seen from inside: ahead, right and down. */
static const vec3s frames[6][3] = {
    {{{1, 0, 0}}, {{0, 0, -1}}, {{0, -1, 0}}}, {{{-1, 0, 0}}, {{0, 0, 1}}, {{0, -1, 0}}},
    {{{0, 1, 0}}, {{1, 0, 0}}, {{0, 0, 1}}},   {{{0, -1, 0}}, {{1, 0, 0}}, {{0, 0, -1}}},
    {{{0, 0, 1}}, {{1, 0, 0}}, {{0, -1, 0}}},  {{{0, 0, -1}}, {{-1, 0, 0}}, {{0, -1, 0}}},
};

/* Each texel's colour is its direction, so any turned or misplaced face shows. */
static vec3s direction_color(int face, int x, int y, int side)
{
    vec3s ray = vec3_along(frames[face][0], frames[face][1], (float)(2 * x + 1) / (float)side - 1);
    ray = vec3_along(ray, frames[face][2], (float)(2 * y + 1) / (float)side - 1);
    return glms_vec3_adds(glms_vec3_normalize(ray), 1);
}

static void put(float *pixel, vec3s color)
{
    glm_vec3_copy(color.raw, pixel);
    pixel[3] = 1;
}

/* A digit is a face, 'v' is face 5 upside down, and '.' is transparent. */
static gobo_image paint(const char *cells, int columns, int rows, float (*pixels)[4])
{
    for (int y = 0; y < rows * SIDE; y++) {
        for (int x = 0; x < columns * SIDE; x++) {
            char cell = cells[y / SIDE * columns + x / SIDE];
            float *pixel = pixels[y * columns * SIDE + x];
            if (cell == 'v')
                put(pixel, direction_color(5, SIDE - 1 - x % SIDE, SIDE - 1 - y % SIDE, SIDE));
            else if (cell != '.')
                put(pixel, direction_color(cell - '0', x % SIDE, y % SIDE, SIDE));
        }
    }
    return (gobo_image){columns * SIDE, rows * SIDE, GOBO_PIXELS_RGBA32F, pixels};
}

static void assert_directions(const gobo_image *images, size_t count, gobo_cookie_layout layout,
                              double tolerance)
{
    static float texels[PANORAMA_WIDTH * PANORAMA_WIDTH * 3];
    CookieSource source;
    assert_int_equal(gobo__inspect_cookie(NULL, images, count, &cube, "c", &source), GOBO_OK);
    assert_int_equal(source.info.layout, layout);
    assert_true(source.info.channel == GOBO_CHANNEL_RGB && source.face_count == 6 &&
                source.channels == 3);
    int side = source.info.width;
    for (int face = 0; face < 6; face++) {
        gobo__read_cookie_face(&source, face, texels);
        for (int i = 0; i < side * side; i++) {
            vec3s expected = direction_color(layout == GOBO_LAYOUT_EVERY_FACE ? 0 : face, i % side,
                                             i / side, side);
            assert_near(glms_vec3_distance(vec3_of(texels + (ptrdiff_t)3 * i), expected), 0,
                        tolerance);
        }
    }
}

static void every_grid_gives_the_same_cube(void **state)
{
    (void)state;
    static const struct {
        const char *cells;
        int columns, rows;
        gobo_cookie_layout layout;
    } cases[] = {
        {"012345", 6, 1, GOBO_LAYOUT_STRIP},
        {"012345", 1, 6, GOBO_LAYOUT_COLUMN},
        {".2..1405.3..", 4, 3, GOBO_LAYOUT_CROSS},
        {".2.140.3..v.", 3, 4, GOBO_LAYOUT_VERTICAL_CROSS},
        {"0", 1, 1, GOBO_LAYOUT_EVERY_FACE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        float pixels[12 * SIDE * SIDE][4] = {{0}};
        gobo_image image = paint(cases[i].cells, cases[i].columns, cases[i].rows, pixels);
        assert_directions(&image, 1, cases[i].layout, 1e-6);
    }
    float pixels[6][SIDE * SIDE][4];
    gobo_image faces[6];
    for (int face = 0; face < 6; face++)
        faces[face] = paint(&"012345"[face], 1, 1, pixels[face]);
    assert_directions(faces, 6, GOBO_LAYOUT_SIX_IMAGES, 1e-6);
}

static void a_panorama_has_ahead_at_its_centre(void **state)
{
    (void)state;
    static float pixels[PANORAMA_WIDTH / 2][PANORAMA_WIDTH][4];
    for (int y = 0; y < PANORAMA_WIDTH / 2; y++) {
        for (int x = 0; x < PANORAMA_WIDTH; x++) {
            float step = 2 * GLM_PIf / PANORAMA_WIDTH;
            float turn = ((float)x + 0.5f) * step - GLM_PIf, polar = ((float)y + 0.5f) * step;
            put(pixels[y][x], (vec3s){{1 + sinf(polar) * sinf(turn), 1 + cosf(polar),
                                       1 + sinf(polar) * cosf(turn)}});
        }
    }
    gobo_image image = {PANORAMA_WIDTH, PANORAMA_WIDTH / 2, GOBO_PIXELS_RGBA32F, pixels};
    assert_directions(&image, 1, GOBO_LAYOUT_EQUIRECTANGULAR,
                      0.014); /* the poles are furthest off */
}

static void channels_follow_transparency_and_hue(void **state)
{
    (void)state;
    static const struct {
        uint8_t pixels[8];
        gobo_cookie_channel asked, chosen;
        int channels;
        float first;
    } cases[] = {
        {{128, 128, 128, 255, 0, 0, 0, 255}, GOBO_CHANNEL_AUTO, GOBO_CHANNEL_RGB, 1, 0.21586f},
        {{128, 128, 128, 255, 0, 1, 0, 255}, GOBO_CHANNEL_AUTO, GOBO_CHANNEL_RGB, 3, 0.21586f},
        {{0, 0, 0, 51, 200, 201, 200, 255}, GOBO_CHANNEL_AUTO, GOBO_CHANNEL_ALPHA, 1, 0.2f},
        {{0, 0, 0, 51, 255, 0, 0, 0}, GOBO_CHANNEL_AUTO, GOBO_CHANNEL_ALPHA, 1, 0.2f},
        {{128, 0, 0, 51, 0, 0, 0, 255}, GOBO_CHANNEL_AUTO, GOBO_CHANNEL_RGBA, 3, 0.04317f},
        {{128, 0, 0, 51, 0, 0, 0, 255}, GOBO_CHANNEL_RGB, GOBO_CHANNEL_RGB, 3, 0.21586f},
        {{128, 0, 0, 51, 0, 0, 0, 255}, GOBO_CHANNEL_ALPHA, GOBO_CHANNEL_ALPHA, 1, 0.2f},
        {{128, 128, 128, 51, 0, 0, 0, 0}, GOBO_CHANNEL_RGBA, GOBO_CHANNEL_RGBA, 1, 0.04317f},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gobo_image image = {2, 1, GOBO_PIXELS_RGBA8, cases[i].pixels};
        gobo_cookie_options options = {.channel = cases[i].asked};
        CookieSource source;
        assert_int_equal(gobo__inspect_cookie(NULL, &image, 1, &options, "c", &source), GOBO_OK);
        assert_true(source.info.layout == GOBO_LAYOUT_FLAT && source.face_count == 1);
        assert_int_equal(source.info.channel, cases[i].chosen);
        assert_int_equal(source.channels, cases[i].channels);
        float texels[6];
        gobo__read_cookie_face(&source, 0, texels);
        assert_near(texels[0], cases[i].first, 1e-5);
    }
}

static void assert_no_cookie(const gobo_image *images, size_t count, gobo_result code,
                             const char *text)
{
    TestHooks test;
    test_hooks_init(&test);
    CookieSource source;
    assert_refused(&test, gobo__inspect_cookie(&test.hooks, images, count, &cube, "c", &source),
                   code, text);
}

static void refuses_what_is_no_cube(void **state)
{
    (void)state;
    const uint8_t pixels[64] = {0};
    gobo_image faces[6];
    for (int face = 0; face < 6; face++)
        faces[face] = (gobo_image){2, 2, GOBO_PIXELS_RGBA8, pixels};
    assert_no_cookie(faces, 5, GOBO_ERROR_ARGUMENT, "not 5");
    assert_no_cookie(NULL, 6, GOBO_ERROR_ARGUMENT, "NULL");
    faces[3].width = 3;
    assert_no_cookie(faces, 6, GOBO_ERROR_FORMAT, "-Y face is 3 x 2");
    assert_no_cookie(&faces[3], 1, GOBO_ERROR_FORMAT, "c: 3 x 2 is no layout");
    faces[3].height = 3;
    assert_no_cookie(faces, 6, GOBO_ERROR_FORMAT, "+X face is 2 x 2");
    faces[5].pixels = NULL;
    assert_no_cookie(faces, 6, GOBO_ERROR_ARGUMENT, "pixels");
    faces[0].width = GOBO_MAX_IMAGE_SIDE + 1;
    assert_no_cookie(faces, 1, GOBO_ERROR_LIMIT, "16385");
    faces[0].height = 0;
    assert_no_cookie(faces, 1, GOBO_ERROR_ARGUMENT, "empty");
}

static void a_layout_may_be_a_pixel_or_two_off(void **state)
{
    (void)state;
    static const struct {
        int width, height, face;
        gobo_cookie_layout layout;
    } cases[] = {{127, 64, 127, GOBO_LAYOUT_EQUIRECTANGULAR},
                 {128, 66, 128, GOBO_LAYOUT_EQUIRECTANGULAR},
                 {190, 32, 31, GOBO_LAYOUT_STRIP},
                 {192, 34, 32, GOBO_LAYOUT_STRIP},
                 {31, 192, 31, GOBO_LAYOUT_COLUMN},
                 {130, 95, 31, GOBO_LAYOUT_CROSS},
                 {96, 127, 31, GOBO_LAYOUT_VERTICAL_CROSS},
                 {63, 61, 61, GOBO_LAYOUT_EVERY_FACE}};
    static uint8_t pixels[130 * 127][4];
    static float texels[128 * 128];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gobo_image image = {cases[i].width, cases[i].height, GOBO_PIXELS_RGBA8, pixels};
        for (int k = 0; k < image.width * image.height; k++) /* a strip's faces differ */
            pixels[k][3] = (uint8_t)((12 * (k % image.width) + 6) / (2 * image.width));
        CookieSource source;
        assert_int_equal(gobo__inspect_cookie(NULL, &image, 1, &cube, "c", &source), GOBO_OK);
        assert_true(source.info.layout == cases[i].layout && source.info.width == cases[i].face);
        for (int face = 0; face < 6; face++) {
            gobo__read_cookie_face(&source, face, texels);
            for (int x = 1; cases[i].layout == GOBO_LAYOUT_STRIP && x < cases[i].face - 1; x++)
                assert_near(255 * texels[x], face, 1e-4);
        }
    }
    assert_no_cookie(&(gobo_image){120, 64, GOBO_PIXELS_RGBA8, pixels}, 1, GOBO_ERROR_FORMAT,
                     "no layout");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_grid_gives_the_same_cube),
        cmocka_unit_test(a_panorama_has_ahead_at_its_centre),
        cmocka_unit_test(channels_follow_transparency_and_hue),
        cmocka_unit_test(refuses_what_is_no_cube),
        cmocka_unit_test(a_layout_may_be_a_pixel_or_two_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
