/* What page.js calls: the nave, and the self-test. They share the canvas's context. */
#include "common/console.h"
#include "nave/effects.h"
#include "nave/nave.h"
#include "selftest/selftest.h"
#include "timings.h"

#include <emscripten.h>
#include <emscripten/html5.h>

static struct {
    gobo_renderer *renderer;
    Patterns patterns;
    Nave nave;
    Effects effects;
    Cast cast;
    Timings timings;
    SelfTest *test;
} page;

#define FOR_THE_PAGE(declaration)                                                                  \
    declaration;                                                                                   \
    EMSCRIPTEN_KEEPALIVE declaration

FOR_THE_PAGE(bool open_context(void))
{
    EmscriptenWebGLContextAttributes attributes;
    emscripten_webgl_init_context_attributes(&attributes);
    attributes.majorVersion = 2;
    attributes.alpha = attributes.antialias = attributes.depth = false;
    EMSCRIPTEN_WEBGL_CONTEXT_HANDLE context = emscripten_webgl_create_context("#view", &attributes);
    if (context <= 0 || emscripten_webgl_make_context_current(context) != EMSCRIPTEN_RESULT_SUCCESS)
        return print_error("this browser gives no WebGL 2 context");
    return load_host_gl_from(API_GLES, emscripten_webgl_get_proc_address);
}

FOR_THE_PAGE(bool open_nave(void))
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = emscripten_webgl_get_proc_address;
    desc.hooks = console_hooks();
    desc.restore_state = false; /* every question to a browser is dear */
    return !gobo_create_renderer(&desc, &page.renderer) &&
           create_patterns(page.renderer, &page.patterns) &&
           create_nave(page.renderer, &page.patterns, &page.nave) &&
           create_effects(page.renderer, &page.effects);
}

/* The walker is so many metres right of and ahead of the door, and turned by so many radians. */
FOR_THE_PAGE(bool draw_nave(int width, int height, int lights, float seconds, float right,
                            float ahead, float yaw, float pitch))
{
    gobo_frame frame = gobo_default_frame(width, height);
    page.cast.light_count = page.cast.draw_count = 0;
    stage_nave(&page.nave, (size_t)lights, seconds, &page.cast, &frame);
    stage_effects(&page.effects, seconds, &frame);
    frame.lights = page.cast.lights, frame.light_count = page.cast.light_count;
    frame.draws = page.cast.draws, frame.draw_count = page.cast.draw_count;
    gobo_camera camera = nave_camera();
    camera.position[0] += right;
    camera.position[2] -= ahead;
    vec3s facing = xyz(sinf(yaw) * cosf(pitch), sinf(pitch), -cosf(yaw) * cosf(pitch));
    glm_vec3_add(camera.position, facing.raw, camera.target);
    return !gobo_set_camera(&frame, &camera) && !gobo_render(page.renderer, &frame);
}

FOR_THE_PAGE(void print_timers(double frame_milliseconds))
{
    record_timings(&page.timings, page.renderer, frame_milliseconds);
    for (int timer = 0; timer < TIMER_COUNT; timer++)
        if (median_timer(&page.timings, timer, 30) > 0)
            printf("%-16s %8.2f ms\n", timer_name(timer), median_timer(&page.timings, timer, 30));
}

/* Gives -1 until it is over, and then prints the report and gives whether all passed. */
FOR_THE_PAGE(int advance_selftest(bool json))
{
    page.test = page.test ? page.test : start_selftest(emscripten_webgl_get_proc_address);
    if (!page.test)
        return print_error("out of memory");
    if (step_selftest(page.test))
        return -1;
    enum { UNMASKED_VENDOR = 0x9245, UNMASKED_RENDERER };
    if (emscripten_webgl_enable_extension(emscripten_webgl_get_current_context(),
                                          "WEBGL_debug_renderer_info"))
        name_driver(page.test, UNMASKED_VENDOR, UNMASKED_RENDERER);
    bool passed = print_selftest(page.test, json, stdout);
    end_selftest(page.test);
    page.test = NULL;
    return passed;
}
