/* A game that includes the bundle after the system's headers, and is built with -ffast-math. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <string.h>

#include "gobo.c" /* NOLINT(bugprone-suspicious-include) */

static void *find_gl_function(const char *name)
{
    union {
        void (*function)(void);
        void *object;
    } address = {eglGetProcAddress(name)};
    return address.object;
}

int main(void)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = find_gl_function;
    gobo_renderer *renderer;
    gobo_mesh box;
    if (!eglInitialize(display, NULL, NULL) ||
        !eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, version)) ||
        gobo_create_renderer(&desc, &renderer) ||
        gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &box))
        return 1;

    static const uint32_t NAN_AND_INFINITY[] = {0x7fc00000, 0x7f800000, 0xff800000};
    int missed = 0;
    for (int i = 0; i < 3 * 8; i++) {
        gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
        gobo_draw draw = gobo_default_draw(box, (gobo_material){0});
        gobo_camera camera = gobo_default_camera();
        gobo_frame frame = gobo_default_frame(8, 8);
        light.shadow = true;
        frame.lights = &light, frame.light_count = 1;
        frame.draws = &draw, frame.draw_count = 1;
        gobo_set_camera(&frame, &camera);
        float *fields[8] = {draw.transform + 12, draw.transform,   light.position, light.direction,
                            light.color,         &light.intensity, frame.view,     camera.position};
        memcpy(fields[i / 3], &NAN_AND_INFINITY[i % 3], sizeof(float));
        float exposure; /* which needs no framebuffer */
        gobo_result result = i / 3 == 7 ? gobo_set_camera(&frame, &camera)
                                        : gobo_measure_exposure(renderer, &frame, &exposure);
        if (result != (i / 3 < 6 ? GOBO_ERROR_SKIPPED : GOBO_ERROR_ARGUMENT))
            missed += printf("field %d, value %d: %s\n", i / 3, i % 3, gobo_result_name(result));
    }
    gobo_destroy_renderer(renderer);
    return missed > 0;
}
