/* Times a floor under 400 small cookie spots. */
#include "selftest/stage.h"

#include <math.h>
#include <time.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#endif

enum { RACE_SIDE = 512, MOST_FRAMES = 50, ENOUGH_MS = 250 };

static double milliseconds(void)
{
#ifdef _WIN32
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart * 1e3 / (double)frequency.QuadPart;
#else
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
#endif
}

static void scatter_spots(Stage *stage)
{
    static const uint8_t PIXELS[4][4] = {{255, 90, 0}, {0, 255, 90}, {90, 0, 255}, {200, 200, 200}};
    gobo_cookie cookie;
    gobo_create_cookie(stage->renderer, &(gobo_image){2, 2, GOBO_PIXELS_RGBA8, PIXELS}, 1,
                       &(gobo_cookie_options){.channel = GOBO_CHANNEL_RGB}, &cookie);
    for (int i = 0; i < MOST_LIGHTS; i++) {
        gobo_light *light = hang_light(stage, GOBO_LIGHT_SPOT);
        light->position[0] = FLOOR_SIDE * (fmodf(0.7549f * (float)i, 1) - 0.5f);
        light->position[1] = 0.25f;
        light->position[2] = FLOOR_SIDE * (fmodf(0.5698f * (float)i, 1) - 0.5f);
        light->range = 0.5f;
        light->intensity = 0.05f;
        light->cookie = cookie;
    }
}

/* Reading a pixel waits for the frame, which glFinish does not do in a browser. */
static void finish_frame(Stage *stage)
{
    uint8_t pixel[4];
    draw_stage(stage);
    glBindFramebuffer(GL_FRAMEBUFFER, stage->canvas.framebuffer);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

double time_route(Stage *stage, Route route)
{
    clear_stage(stage, route);
    replace_canvas(stage, RACE_SIDE, false);
    scatter_spots(stage);
    finish_frame(stage);
    double best = INFINITY, spent = 0;
    for (int i = 0; i < MOST_FRAMES && spent < ENOUGH_MS && !stage->fault[0]; i++) {
        double start = milliseconds();
        finish_frame(stage);
        double taken = fmax(milliseconds() - start, 0.001);
        best = fmin(best, taken);
        spent += taken;
    }
    return stage->fault[0] ? 0 : best;
}
