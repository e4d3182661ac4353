/* Features together: every pair of options' values meets in some choice, and each choice must give
 * one picture, however the renderer came to it. GOBO_TEST_SEED takes other choices, and
 * GOBO_TEST_CHOICE only the one of that number, after the one before it. */
#include "fields.h"
#include "inside.h"
#include "options.h"

/* Another shader variant may sum in another order, and a byte may then round the other way. */
static const Tolerance ALIKE = {0.01, 1.01 / 255, 0};

static uint32_t number_in(const char *variable, uint32_t otherwise)
{
    const char *text = SDL_getenv(variable);
    return text ? (uint32_t)SDL_strtoul(text, NULL, 10) : otherwise;
}

/* Each kind of driver gets choices of its own. */
static size_t make_choices(Choice **choices)
{
    uint32_t seed = 1 + (rig.api == API_GLES) + 2 * spy.poses_as_gpu;
    return cover_all_pairs(number_in("GOBO_TEST_SEED", seed), choices);
}

TEST(the_table_has_every_field)
{
    for (size_t i = 0; i < COUNT(FIELDS); i++) {
        size_t found = 0;
        for (size_t k = 0; k < OPTION_COUNT; k++)
            found += strcmp(OPTIONS[k].field, FIELDS[i]) == 0;
        if (found != 1)
            fail_msg("options.c must list %s, once", FIELDS[i]);
    }
    assert_int_equal(OPTION_COUNT, COUNT(FIELDS));
}

TEST(every_pair_of_values_meets)
{
    Choice *choices;
    size_t count = make_choices(&choices);
    for (size_t a = 0; a < OPTION_COUNT; a++)
        for (size_t b = 0; b < a; b++) {
            bool met[MOST_VALUES][MOST_VALUES] = {0};
            int pairs = 0;
            for (const Choice *choice = choices; choice < choices + count; choice++) {
                pairs += !met[choice->values[a]][choice->values[b]];
                met[choice->values[a]][choice->values[b]] = true;
            }
            assert_int_equal(pairs, OPTIONS[a].values * OPTIONS[b].values);
        }
}

/* One that it missed would stay as it was, in a picture that has settled. */
TEST(temporal_notices_every_option_that_changes_the_light)
{
    /* These are dealt with by other means, or change nothing until another option is set. A
     * material is hashed whole, so one of its fields stands for all. */
    static const char ELSEWHERE[] =
        " frame.exposure frame.tone_map frame.render_scale frame.anti_aliasing frame.jitter"
        " frame.custom_draws frame.custom_draw_count frame.bounce_spacing light.bounce"
        " frame.reflection_probes frame.reflection_probe_count frame.haze_volumes"
        " draw.joints draw.morph_weights ";
    Show *show = open_show();
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        const char *field = OPTIONS[i].field;
        NOTE(" %s ", field);
        if (OPTIONS[i].unseen || OPTIONS[i].values == 1 || strstr(ELSEWHERE, rig.note) ||
            strncmp(field, "map.", 4) == 0 ||
            (strncmp(field, "material.", 9) == 0 && strcmp(field, "material.color") != 0))
            continue;
        set_show(show, &(Choice){0});
        gobo_frame frame = frame_of(show);
        uint64_t before = fingerprint_of(show->renderer, &frame);
        assert_int_equal(fingerprint_of(show->renderer, &frame), before);
        bool noticed = false;
        for (int value = 1; value < OPTIONS[i].values && !noticed; value++) {
            set_field(show, field, value);
            assert_ok(gobo_update_material(show->renderer, show->draw.material, &show->material));
            frame = frame_of(show);
            noticed = fingerprint_of(show->renderer, &frame) != before;
        }
        if (!noticed)
            fail_msg("fingerprints.c must hash %s", field);
    }
    close_show(show);
}

/* ---- Pictures ---- */

static Canvas canvases[2]; /* of bytes, and linear */
static size_t choice_number;

#define STEP(what) NOTE("choice %zu: %s", choice_number, what)

static gobo_frame aimed_frame(const Show *show)
{
    gobo_frame frame = frame_of(show);
    frame.target.framebuffer = canvases[frame.target.linear].framebuffer;
    return frame;
}

static void draw(const Show *show, bool cut)
{
    gobo_frame frame = aimed_frame(show);
    frame.cut |= cut;
    glBindFramebuffer(GL_FRAMEBUFFER, frame.target.framebuffer);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0.1f, 0.1f, 0.1f, 1});
    if (gobo_render(show->renderer, &frame))
        fail_msg("%s (%s)", rig.log.message, rig.note);
    forgive_forward_decals();
}

static Shot read_target(const Show *show)
{
    gobo_target target = show->frame.target;
    Shot whole = read_back(&canvases[target.linear]);
    float(*pixels)[4] = scratch(sizeof *pixels * target.width * target.height);
    for (int y = 0; y < target.height; y++)
        for (int x = 0; x < target.width; x++)
            store(pixels[(target.height - 1 - y) * target.width + x],
                  pixel(whole, target.x + x, target.y + y));
    gobo_image *shot = scratch(sizeof *shot);
    *shot = (gobo_image){target.width, target.height, GOBO_PIXELS_RGBA32F, pixels};
    return shot;
}

/* With no jitter, and nothing of an earlier picture. */
static Shot shoot(const Show *show)
{
    draw(show, true);
    return read_target(show);
}

/* An overlay holds no level by itself, but shows one that was prepared. */
static Shot shoot_prepared(const Show *show)
{
    gobo_frame frame = aimed_frame(show);
    assert_ok(gobo_prepare_bounce(show->renderer, &frame, INFINITY, &(float){0}));
    return shoot(show);
}

/* For pictures whose shadow maps or rasterised edges may differ by a texel. */
static void expect_close(Shot shot, Shot expected, double most)
{
    if (!(mean_error(shot, expected) <= most))
        expect_same(shot, expected, ALIKE);
}

/* Gives the choice's debug view, and leaves the show lit. */
static gobo_debug_view set_lit(Show *show, const Choice *choice)
{
    set_show(show, choice);
    gobo_debug_view view = show->frame.debug_view;
    show->frame.debug_view = GOBO_VIEW_LIT;
    return view;
}

/* ---- What must hold for each choice ---- */

static void check_caches(const Show *show, Shot first)
{
    STEP("a later frame");
    int frames = show->frame.anti_aliasing == GOBO_ANTI_ALIASING_TEMPORAL ? 6 : 1;
    while (frames-- > 0)
        draw(show, false);
    assert_near(total(read_target(show)), total(first), 0.2 * total(first)); /* by other samples */
    expect_same(shoot(show), first, ALIKE);

    STEP("every cache dropped");
    drop_caches(show->renderer, true);
    expect_same(shoot_prepared(show), first, ALIKE);

    STEP("after gobo_compile_shaders");
    drop_caches(show->renderer, true);
    gobo_frame frame = aimed_frame(show);
    assert_ok(gobo_compile_shaders(show->renderer, &frame));
    size_t links = spy.links;
    expect_same(shoot_prepared(show), first, ALIKE);
    if (spy.links != links)
        fail_msg("it left %zu programs to be compiled (%s)", spy.links - links, rig.note);
}

/* The maps are drawn again in the very frame that has the extra work, and then kept. */
static void expect_no_trace(Show *show, Shot first)
{
    bool cached = show->frame.cache_shadows;
    show->frame.cache_shadows = false;
    expect_same(shoot(show), first, ALIKE);
    show->frame.cache_shadows = cached;
    expect_same(shoot(show), first, ALIKE);
}

static void check_bystanders(Show *show, gobo_debug_view view, Shot first)
{
    STEP("a sky filtered for a draw out of view");
    show->draws[FAR_BOX].sky = new_sky(show, false);
    expect_no_trace(show, first);

    STEP("a thumbnail of a far lamp's cookie");
    show->lights[FAR_LAMP].cookie = new_cookie(show, 1);
    expect_no_trace(show, first);

    STEP("a debug view in between");
    Show debugged = *show;
    debugged.frame.debug_view = view;
    debugged.frame.cache_shadows = false;
    Shot seen = shoot(&debugged);
    expect_same(shoot(show), first, ALIKE);
    assert_near(largest_change(shoot(&debugged), seen), 0, 0.01);
}

/* The picture with the subject light, less that without. */
static Shot share_of_lamp(Show *show)
{
    Shot lit = shoot(show);
    Show dark = *show;
    dark.light.intensity *= 1e-9f;
    Shot rest = shoot(&dark);
    for (int i = 0; i < 4 * lit->width * lit->height; i++)
        ((float *)lit->pixels)[i] -= ((const float *)rest->pixels)[i];
    return lit;
}

/* In linear light, with nothing that blends pixels by their contrast or carries light further. */
static void check_share(Show *show)
{
    STEP("the lamp's share, under a new sky");
    show->frame.target.linear = true;
    show->frame.bounce_light = show->frame.scene_reflections = false;
    show->frame.anti_aliasing &= ~GOBO_ANTI_ALIASING_EDGES; /* and temporal becomes supersample */
    Shot before = share_of_lamp(show);
    show->frame.sky = new_sky(show, false);
    show->frame.reflections = true;
    show->frame.cache_shadows = false;
    assert_true(total(before) > 10);
    expect_same(share_of_lamp(show), before, (Tolerance){0.02, 0.01, 0});
}

static void check_saved_bounce(const Show *show, const Choice *choice, Shot first)
{
    if (!show->frame.bounce_light)
        return;
    STEP("bounce light that another renderer has saved");
    size_t size;
    assert_ok(gobo_save_bounce(show->renderer, NULL, 0, &size));
    void *bytes = scratch(size);
    assert_ok(gobo_save_bounce(show->renderer, bytes, size, &size));
    Show *other = open_show();
    set_lit(other, choice);
    gobo_frame frame = aimed_frame(other);
    bool used;
    assert_ok(gobo_load_bounce(other->renderer, &frame, bytes, size, &used));
    assert_true(used);
    expect_close(shoot_prepared(other), first, 0.01);
    close_show(other);
}

static void check_unseen_options(Show *show, Choice choice, Shot first)
{
    STEP("the options that promise the same picture, at their defaults");
    for (size_t i = 0; i < OPTION_COUNT; i++)
        choice.values[i] = OPTIONS[i].unseen ? 0 : choice.values[i];
    set_lit(show, &choice);
    drop_caches(show->renderer, false);
    expect_close(shoot_prepared(show), first, 0.01);
}

/* One renderer plays through all choices, and is never told to prepare. */
static void check_in_play(Show *veteran, const Choice *choice, Shot first)
{
    enum {
        FRAMES_TO_YIELD = 22,
        MOST_FRAMES = 600
    }; /* the first, for a view that held the level */
    STEP("in mid-play");
    set_lit(veteran, choice);
    veteran->frame.level_role =
        veteran->frame.target.overlay ? GOBO_LEVEL_HOLDS : veteran->frame.level_role;
    gobo_stats counts;
    int frames = 0;
    do {
        draw(veteran, false);
        glFinish();
        assert_ok(gobo_get_stats(veteran->renderer, &counts));
        assert_true(++frames < MOST_FRAMES);
    } while (counts.shadows_waiting ||
             (veteran->frame.scene_reflections && frames < FRAMES_TO_YIELD) ||
             (veteran->frame.bounce_light && (frames < FRAMES_TO_YIELD || !counts.bounce_settled)));
    expect_close(shoot(veteran), first, veteran->frame.bounce_light ? 0.03 : 0.01);
}

static const Choice *failing;

TEST(each_choice_gives_one_picture)
{
    HostPlane planes[HOST_STAGES];
    add_every_stage(planes);
    for (int i = 0; i < HOST_STAGES; i++) {
        bound_host_plane(&planes[i]);
        planes[i].custom->revision = 1;
    }
    for (int linear = 0; linear < 2; linear++)
        assert_true(create_canvas(WIDTH + 8, HEIGHT + 8, linear, &canvases[linear]));
    Choice *choices;
    size_t count = make_choices(&choices), only = number_in("GOBO_TEST_CHOICE", UINT32_MAX);
    Show *veteran = open_show();
    for (choice_number = 0; choice_number < count; choice_number++) {
        if (only < count && choice_number != only && choice_number + 1 != only)
            continue;
        const Choice *choice = failing = &choices[choice_number];
        Show *show = open_show();
        gobo_debug_view view = set_lit(show, choice);
        STEP("the first frame");
        Shot first = shoot_prepared(show);
        check_saved_bounce(show, choice, first);
        check_caches(show, first);
        check_bystanders(show, view, first);
        check_share(show);
        check_unseen_options(show, *choice, first);
        close_show(show);
        check_in_play(veteran, choice, first);
    }
    failing = NULL;
    close_show(veteran);
    for (int linear = 0; linear < 2; linear++)
        destroy_canvas(&canvases[linear]);
    delete_every_stage(planes);
}

static int name_the_choice(void **state)
{
    if (failing)
        fprintf(stderr, "%s, with %s\n", rig.note, describe_choice(failing));
    return tear_down(state);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_table_has_every_field),
        CASE(every_pair_of_values_meets),
        CASE(temporal_notices_every_option_that_changes_the_light),
        cmocka_unit_test_setup_teardown(each_choice_gives_one_picture, set_up, name_the_choice),
    };
    return RUN(cases);
}
