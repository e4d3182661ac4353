/* A first cookie light: a stained-glass window turns over a ball, in haze. */
#include <SDL.h>
#include <gobo/gobo.h>

enum { SIDE = 512 };

/* gobo_load_cookie() would take a file. This paints rings of panes, with lead between them. */
static gobo_image paint_window(void)
{
    static const uint8_t GLASS[][3] = {{255, 70, 50}, {255, 200, 70}, {60, 130, 255}};
    static uint8_t pixels[SIDE][SIDE][4];
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            double x = 2.0 * column / SIDE - 1, y = 2.0 * row / SIDE - 1;
            double angle = atan2(y, x), pane = 12 + 12 * angle / 6.283185;
            double ring = hypot(x, y) * (4.7 - 0.6 * fabs(sin(6 * angle)));
            if (ring < 4 && fmod(ring, 1) > 0.14 && fmod(pane + 0.04, 1) > 0.08)
                memcpy(pixels[row][column], GLASS[((int)ring + (int)pane % 2) % 3], 3);
            pixels[row][column][3] = 255;
        }
    }
    return (gobo_image){SIDE, SIDE, GOBO_PIXELS_RGBA8, pixels};
}

static void print_log(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    (void)level, (void)user;
    SDL_Log("%s: %s", gobo_result_name(code), message);
}

int main(void)
{
    SDL_Init(SDL_INIT_VIDEO);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG); /* macOS */
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_Window *window = SDL_CreateWindow("First light", 80, 80, 960, 540, SDL_WINDOW_OPENGL);
    if (!window || !SDL_GL_CreateContext(window))
        return SDL_Log("no OpenGL 3.3: %s", SDL_GetError()), 1;

    gobo_renderer *renderer;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress, desc.hooks.log = print_log;
    if (gobo_create_renderer(&desc, &renderer) != GOBO_OK)
        return 1;

    gobo_draw draws[2];
    draws[0] = draws[1] = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &draws[0].mesh);
    gobo_create_shape(renderer, GOBO_SHAPE_SPHERE, 1, &draws[1].mesh);
    draws[0].transform[0] = draws[0].transform[10] = 100; /* a wide floor */
    draws[1].transform[13] = 0.5f;                        /* and a ball that rests on it */

    gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
    gobo_image glass = paint_window();
    gobo_create_cookie(renderer, &glass, 1, NULL, &light.cookie);
    memcpy(light.position, (float[]){-2.5f, 4, -1}, sizeof light.position);
    memcpy(light.direction, (float[]){2.2f, -4, 0.8f}, sizeof light.direction);
    light.intensity = 90, light.range = 15, light.inner_angle = light.outer_angle = 0.4f;
    light.shadow = light.beam = true;

    gobo_frame frame = gobo_default_frame(960, 540);
    gobo_set_quality(&frame, GOBO_QUALITY_MEDIUM);
    frame.lights = &light, frame.light_count = 1, frame.draws = draws, frame.draw_count = 2;
    frame.haze = 0.12f, frame.ambient[2] = frame.background[2] = 0.015f;
    gobo_camera camera = gobo_default_camera();
    camera.position[1] = 3.2f, camera.position[2] = 5.5f, camera.target[1] = 1;
    gobo_set_camera(&frame, &camera);

    for (; !SDL_QuitRequested(); SDL_FlushEvents(SDL_WINDOWEVENT, SDL_LASTEVENT)) {
        float turn = (float)SDL_GetTicks() / 4000;
        light.up[0] = sinf(turn), light.up[1] = 0, light.up[2] = cosf(turn);
        gobo_render(renderer, &frame);
        SDL_GL_SwapWindow(window);
    }
    gobo_destroy_renderer(renderer);
    SDL_Quit();
}
