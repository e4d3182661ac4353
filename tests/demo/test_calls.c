/* What the nave asks of a GPU's driver, call by call. */
#include "common/canvas.h"
#include "common/context.h"
#include "nave/effects.h"
#include "nave/nave.h"
#include "tally.h"
#include "test_hooks.h"

static size_t calls_before, transparent_calls;
static bool in_transparent_pass;

static void GLAD_API_PTR push_group(GLenum source, GLuint pass, GLsizei length, const GLchar *name)
{
    (void)source, (void)length, (void)name;
    in_transparent_pass = pass == GOBO_PASS_TRANSPARENT;
    calls_before = calls_to("gl");
}

static void GLAD_API_PTR pop_group(void)
{
    transparent_calls = in_transparent_pass ? calls_to("gl") - calls_before : transparent_calls;
}

static void *get_proc_address(const char *name)
{
    union {
        void *object;
        GlFunction function;
    } address = {counting_get_proc_address(name)};
    if (strstr(name, "DebugGroup"))
        address.function = strstr(name, "Push") ? (GlFunction)push_group : pop_group;
    return address.object;
}

static void draw_the_nave(gobo_renderer *renderer, const Canvas *canvas)
{
    static Nave nave;
    Patterns patterns;
    Effects effects;
    Cast cast = {0};
    assert_true(create_patterns(renderer, &patterns) && create_nave(renderer, &patterns, &nave) &&
                create_effects(renderer, &effects));
    gobo_frame frame = gobo_default_frame(1, 1);
    stage_nave(&nave, 500, 0, &cast, &frame);
    stage_effects(&effects, 0, &frame);
    frame.draws = cast.draws, frame.draw_count = cast.draw_count;
    frame.lights = cast.lights, frame.light_count = cast.light_count;
    frame.target = canvas_target(canvas);
    gobo_camera camera = nave_camera();
    assert_int_equal(gobo_set_camera(&frame, &camera), GOBO_OK);
    for (int i = 0; i < 2; i++)
        assert_int_equal(gobo_render(renderer, &frame), GOBO_OK);
    destroy_effects(&effects);
    free_cast(&cast);
}

static void the_transparent_pass_takes_under_400_calls(void **state)
{
    enum { OWN_CALLS = 30 }; /* of the dust and the water, which do not go through gobo's loader */
    (void)state;
    HiddenContext context;
    Canvas canvas;
    gobo_renderer *renderer;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = get_proc_address;
    spy.poses_as_gpu = true;
    assert_true(open_hidden_context(API_GL, false, &context) &&
                create_canvas(160, 90, false, &canvas));
    assert_int_equal(gobo_create_renderer(&desc, &renderer), GOBO_OK);
    draw_the_nave(renderer, &canvas);
    gobo_destroy_renderer(renderer);
    destroy_canvas(&canvas);
    close_hidden_context(&context);
    print_message("%zu calls\n", transparent_calls);
    assert_in_range(transparent_calls, 100, 399 - OWN_CALLS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_transparent_pass_takes_under_400_calls)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
