/* What a callback is told and finds, held to what real hosts' libraries do with it. */
#include "host.h"

static gobo_draw_context seen[2]; /* in a view, and in a shadow */
static int calls;

static void take_note(const gobo_draw_context *context, void *user)
{
    (void)user;
    seen[context->shadow] = *context;
    calls++;
}

static void expect_direction(const float found[3], Vec expected)
{
    assert_near(norm(sub(load(found), unit(expected))), 0, 1e-5);
}

TEST(the_context_has_the_view_and_its_axes_and_callbacks_are_counted)
{
    Vec eye = vec(100, 3, 4), target = vec(100, 0, 0);
    add_spot(vec(100, 5, 0), vec(101, 0, 0), 9, 40)->light->shadow = true;
    add_custom(GOBO_STAGE_GBUFFER, take_note, NULL);
    for (int moved_origin = 0; moved_origin < 2; moved_origin++) {
        look(eye, target);
        for (size_t i = 0; i < 9 && moved_origin; i++)
            scene.frame.view[12 + i % 3] -=
                scene.frame.view[i / 3 * 4 + i % 3] * scene.frame.view_origin[i / 3];
        store(scene.frame.view_origin, moved_origin ? grey(0) : eye);
        calls = 0;
        assert_ok(submit());
        assert_true(calls >= 2 && stats().callbacks == (size_t)calls);
        expect_direction(seen[0].right, vec(1, 0, 0));
        expect_direction(seen[0].up, vec(0, 4, -3));
        expect_direction(seen[0].forward, vec(0, -3, -4));
        expect_direction(seen[1].forward, vec(1, -5, 0));
        Vec relative = sub(target, load(seen[0].origin)), viewed = load(seen[0].view + 12);
        for (size_t k = 0; k < 3; k++)
            viewed = along(viewed, load(seen[0].view + 4 * k), part(relative, (int)k));
        assert_near(norm(sub(viewed, vec(0, 0, -5))), 0, 1e-4);
    }
}

/* sokol's sg_reset_state_cache() does this, and sets no box. */
static void switch_scissor_on(void)
{
    glEnable(GL_SCISSOR_TEST);
}

TEST(a_host_that_switches_the_scissor_test_on_loses_nothing)
{
    HostPlane planes[HOST_STAGES];
    add_everything();
    add_every_stage(planes);
    scene.frame.cache_shadows = false;
    Shot expected = render();
    for (int i = 0; i < HOST_STAGES; i++)
        planes[i].beforehand = switch_scissor_on;
    expect_same(render(), expected, IDENTICAL);
    delete_every_stage(planes);
}

/* rlgl and sokol bind only what their caches say has changed, and switch blending on by itself. */
static void expect_harmless_state(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
    static const GLint STATE[][2] = {{GL_VERTEX_ARRAY_BINDING, 0},
                                     {GL_ARRAY_BUFFER_BINDING, 0},
                                     {GL_PIXEL_UNPACK_BUFFER_BINDING, 0},
                                     {GL_ACTIVE_TEXTURE, GL_TEXTURE0},
                                     {GL_SAMPLER_BINDING, 0},
                                     {GL_BLEND_DST_RGB, GL_ZERO}};
    for (size_t i = 0; i < COUNT(STATE); i++) {
        GLint value = -1;
        glGetIntegerv((GLenum)STATE[i][0], &value);
        assert_int_equal(value, STATE[i][1]);
    }
    calls++;
}

TEST(a_callback_finds_nothing_of_gobos_in_its_way)
{
    add_everything();
    add_custom(GOBO_STAGE_GBUFFER, expect_harmless_state, NULL);
    add_custom(GOBO_STAGE_OPAQUE, expect_harmless_state, NULL);
    calls = 0;
    assert_ok(submit());
    assert_true(calls > 2);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_context_has_the_view_and_its_axes_and_callbacks_are_counted),
        CASE(a_host_that_switches_the_scissor_test_on_loses_nothing),
        CASE(a_callback_finds_nothing_of_gobos_in_its_way),
    };
    return RUN(cases);
}
