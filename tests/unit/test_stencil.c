/* Stage gobos, and the alpha cookies that must not be taken for them. */
#include "image/cookie_layout.h"
#include "test_hooks.h"

#include <stdlib.h>
#include <string.h>

typedef struct Pixel {
    uint8_t red, green, blue, alpha;
} Pixel;

#define GREY(value) ((Pixel){value, value, value, 255})
#define CLEAR ((Pixel){0, 0, 0, 0})

typedef Pixel Pattern(float x, float y); /* each from -1 to 1 */

static int side;
static Pixel hole, glass;
static uint8_t metal;
static float rim, letter_height, letter_stroke;

typedef struct Projection {
    gobo_cookie_info info;
    size_t notes;
    float *light;
} Projection;

static Projection shown;

static void project(Pattern *pattern, gobo_cookie_options options)
{
    Pixel *pixels = malloc(sizeof *pixels * side * side);
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++)
            pixels[y * side + x] =
                pattern((float)(2 * x + 1) / (float)side - 1, (float)(2 * y + 1) / (float)side - 1);
    TestHooks test;
    test_hooks_init(&test);
    CookieSource source;
    gobo_image image = {side, side, GOBO_PIXELS_RGBA8, pixels};
    assert_int_equal(gobo__inspect_cookie(&test.hooks, &image, 1, &options, "c", &source), GOBO_OK);
    free(shown.light);
    shown = (Projection){source.info, test.infos, malloc(sizeof(float) * side * side)};
    source.channels = 1;
    gobo__read_cookie_face(&source, 0, shown.light);
    free(pixels);
}

static gobo_cookie_channel chosen_for(Pattern *pattern)
{
    project(pattern, (gobo_cookie_options){0});
    return shown.info.channel;
}

static float light_at(float x, float y)
{
    return shown.light[(int)((y + 1) / 2 * (float)side) * side + (int)((x + 1) / 2 * (float)side)];
}

static float most_light_beyond(float radius)
{
    float most = 0;
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++)
            if (hypotf((float)(2 * x + 1 - side), (float)(2 * y + 1 - side)) > radius * (float)side)
                most = fmaxf(most, shown.light[y * side + x]);
    return most;
}

/* With a soft edge, which must not become a ring of light. */
static Pixel disc(float x, float y)
{
    float cover = clamp_to((rim - hypotf(x, y)) * (float)side / 2, 0, 1);
    return hypotf(fabsf(x) - 0.4f, y) < 0.2f ? hole
                                             : (Pixel){metal, metal, metal, (uint8_t)(255 * cover)};
}

static int set_up(void **state)
{
    (void)state;
    side = 64, hole = CLEAR, metal = 0, rim = 0.95f;
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    free(shown.light);
    shown.light = NULL;
    return 0;
}

static void white_and_clear_holes_pass_light_at_every_size(void **state)
{
    (void)state;
    static const int SIDES[] = {24, 64, 129, 700};
    for (size_t i = 0; i < 4 * COUNT_OF(SIDES); i++) {
        side = SIDES[i / 4], hole = i % 2 ? CLEAR : GREY(255);
        metal = i & 2 ? 40 : 0, rim = i & 2 ? 0.85f : 1.02f;
        project(disc, (gobo_cookie_options){.cube = i % 3 == 0});
        assert_true(shown.info.channel == GOBO_CHANNEL_STENCIL && shown.notes == 1);
        assert_non_null(strstr(shown.info.reason, "rim"));
        assert_near(light_at(0.4f, 0), 1, 1e-6);
        assert_near(light_at(0, 0.5f), metal ? 0.0212 : 0, 1e-4);
        assert_near(most_light_beyond(0.7f), 0, 0.022);
    }
}

static Pixel fan(float x, float y)
{
    return sinf(5 * atan2f(y, x)) > 0.4f && hypotf(x, y) > 0.2f ? CLEAR : disc(x, y);
}

static Pixel fringed_and_framed(float x, float y)
{
    bool on_edge = fmaxf(x, y) > 0.98f, on_rim = fabsf(hypotf(x, y) - 0.985f) < 0.015f;
    return on_edge || on_rim ? GREY(230) : disc(x, y);
}

static Pixel cross(float x, float y)
{
    bool plate = fminf(fabsf(x), fabsf(y)) < 0.25f && fmaxf(fabsf(x), fabsf(y)) < 0.9f;
    return plate && hypotf(x, y) > 0.15f ? GREY(0) : CLEAR;
}

static void a_rim_may_be_broken_fringed_or_of_any_shape(void **state)
{
    (void)state;
    assert_int_equal(chosen_for(fan), GOBO_CHANNEL_STENCIL);
    assert_near(light_at(0.8f, 0.26f), 1, 0);
    assert_near(most_light_beyond(0.95f), 0, 0);
    rim = 1;
    assert_int_equal(chosen_for(fringed_and_framed), GOBO_CHANNEL_STENCIL);
    assert_near(most_light_beyond(1.03f), 0, 0);
    assert_int_equal(chosen_for(cross), GOBO_CHANNEL_STENCIL);
    assert_near(light_at(0, 0), 1, 0);
    assert_near(most_light_beyond(0.3f), 0, 0);
}

static Pixel black_panes(float x, float y)
{
    return fminf(fabsf(x), fabsf(y)) > 0.05f && fmaxf(fabsf(x), fabsf(y)) < 0.8f ? GREY(0) : CLEAR;
}

static Pixel black_torch(float x, float y)
{
    return (Pixel){0, 0, 0, (uint8_t)(255 * clamp_to(1 - 3 * fabsf(hypotf(x, y) - 0.5f), 0, 1))};
}

static Pixel red_ring(float x, float y)
{
    return fabsf(hypotf(x, y) - 0.7f) < 0.2f ? (Pixel){140, 0, 0, 255} : CLEAR;
}

static Pixel frosted(float x, float y)
{
    return hypotf(x, y) < 0.9f ? GREY(sinf(20 * x) > 0 ? 240 : 120) : CLEAR;
}

static void other_cookies_keep_their_channel(void **state)
{
    (void)state;
    assert_int_equal(chosen_for(black_panes), GOBO_CHANNEL_ALPHA);
    assert_int_equal(chosen_for(black_torch), GOBO_CHANNEL_ALPHA);
    assert_int_equal(chosen_for(frosted), GOBO_CHANNEL_RGBA);
    metal = 255;
    assert_int_equal(chosen_for(disc), GOBO_CHANNEL_ALPHA);
    metal = 0, hole = GREY(0); /* a plain black disc encloses nothing */
    assert_int_equal(chosen_for(disc), GOBO_CHANNEL_ALPHA);
    assert_int_equal(shown.notes, 0);
}

static Pixel glass_disc(float x, float y)
{
    return disc(x, y).alpha > 127 ? glass : CLEAR;
}

static Pixel glass_square(float x, float y)
{
    return hypotf(fabsf(x) - 0.4f, y) < 0.2f ? CLEAR : glass;
}

static void the_clear_holes_of_glass_pass_white_light(void **state)
{
    (void)state;
    static const struct {
        Pixel glass;
        float red;
    } CASES[] = {{{220, 30, 40, 255}, 0.7157f},
                 {{255, 240, 0, 255}, 1},
                 {{128, 128, 128, 255}, 0.2159f},
                 {{220, 220, 220, 255}, 0.7157f}};
    for (size_t i = 0; i < 2 * COUNT_OF(CASES); i++) {
        glass = CASES[i / 2].glass, side = i % 2 ? 32 : 300;
        assert_int_equal(chosen_for(glass_disc), GOBO_CHANNEL_STENCIL);
        assert_true(shown.notes == 1 && strstr(shown.info.reason, "glass"));
        assert_true(light_at(0.4f, 0) == 1 && most_light_beyond(0.96f) == 0);
        assert_near(light_at(0, 0.5f), CASES[i / 2].red, 1e-4);
        assert_int_equal(chosen_for(glass_square), GOBO_CHANNEL_STENCIL);
        assert_near(light_at(0.4f, 0), 1, 0);
        assert_near(light_at(-1, 0), CASES[i / 2].red, 1e-4);
    }
    assert_int_equal(chosen_for(red_ring), GOBO_CHANNEL_STENCIL);
}

static bool in_letter_o(float x, float y, float half_width, float half_height, float stroke)
{
    return hypotf(x / (half_width + stroke / 2), y / (half_height + stroke / 2)) < 1 &&
           hypotf(x / (half_width - stroke / 2), y / (half_height - stroke / 2)) > 1;
}

/* They touch once the stroke is 0.18. */
static Pixel two_letters(float x, float y)
{
    return in_letter_o(fabsf(x) - 0.45f, y, 0.36f, letter_height, letter_stroke) ? glass : CLEAR;
}

static Pixel letter_p(float x, float y)
{
    bool stem = fabsf(x + 0.4f) < 0.08f && fabsf(y) < 0.9f;
    return stem || in_letter_o(x, y + 0.45f, 0.4f, 0.37f, 0.16f) ? glass : CLEAR;
}

static Pixel letters_in_a_ring(float x, float y)
{
    float along = 0.8f * remainderf(atan2f(y, x), GLM_PIf / 10);
    return in_letter_o(along, hypotf(x, y) - 0.8f, 0.08f, 0.1f, 0.04f) ? glass : CLEAR;
}

static Pixel letters_in_a_frame(float x, float y)
{
    return fmaxf(fabsf(x), fabsf(y)) > 0.96f ? glass : two_letters(1.3f * x, y);
}

static void lettering_is_no_plate_unless_a_rim_encloses_it(void **state)
{
    (void)state;
    side = 256;
    for (int red = 0; red < 2; red++) {
        gobo_cookie_channel channel = red ? GOBO_CHANNEL_RGBA : GOBO_CHANNEL_ALPHA;
        glass = (Pixel){red ? 255 : 0, 0, 0, 255};
        for (int i = 0; i < 18; i++) {
            letter_height = 0.35f + 0.1f * (float)(i % 6);
            letter_stroke = i < 6 ? 0.06f : i < 12 ? 0.14f : 0.2f;
            assert_int_equal(chosen_for(two_letters), channel);
            assert_true(light_at(0.81f, 0) == 1 && light_at(0.45f, 0) == 0);
        }
        assert_int_equal(chosen_for(letter_p), channel);
        assert_int_equal(chosen_for(letters_in_a_ring), channel);
        assert_int_equal(chosen_for(letters_in_a_frame), GOBO_CHANNEL_STENCIL);
    }
}

static Pixel window_with_a_broken_frame(float x, float y)
{
    float out = fmaxf(fabsf(x), fabsf(y));
    bool bar = out > 0.84f || fminf(fabsf(x), fabsf(y)) < 0.03f;
    return bar && out < 0.9f && hypotf(x + 0.87f, y - 0.4f) > 0.07f ? GREY(0) : CLEAR;
}

static Pixel disc_cut_in_three(float x, float y)
{
    return fabsf(fabsf(y) - 0.4f) < 0.05f ? CLEAR : disc(x, y);
}

static void thin_or_severed_plates_are_not_lettering(void **state)
{
    (void)state;
    side = 256;
    assert_int_equal(chosen_for(window_with_a_broken_frame), GOBO_CHANNEL_STENCIL);
    assert_near(light_at(-0.4f, 0.4f), 1, 0);
    assert_int_equal(chosen_for(disc_cut_in_three), GOBO_CHANNEL_STENCIL);
}

static void any_plate_is_a_stencil_when_asked(void **state)
{
    (void)state;
    project(red_ring, (gobo_cookie_options){.channel = GOBO_CHANNEL_STENCIL});
    assert_true(shown.notes == 0 && light_at(0, 0) == 1 && most_light_beyond(0.92f) == 0);
    assert_near(light_at(0.7f, 0), 0.2623, 1e-4);
    metal = 255;
    project(disc, (gobo_cookie_options){.channel = GOBO_CHANNEL_STENCIL});
    assert_near(light_at(0.4f, 0), 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(white_and_clear_holes_pass_light_at_every_size, set_up),
        cmocka_unit_test_setup(a_rim_may_be_broken_fringed_or_of_any_shape, set_up),
        cmocka_unit_test_setup(other_cookies_keep_their_channel, set_up),
        cmocka_unit_test_setup(the_clear_holes_of_glass_pass_white_light, set_up),
        cmocka_unit_test_setup(lettering_is_no_plate_unless_a_rim_encloses_it, set_up),
        cmocka_unit_test_setup(thin_or_severed_plates_are_not_lettering, set_up),
        cmocka_unit_test_setup(any_plate_is_a_stencil_when_asked, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, tear_down);
}
