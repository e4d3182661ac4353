#include "display.h"

#include "common/console.h"

#include <string.h>

/* SDL falls back on drivers that show nothing, so starting one proves little. */
static bool start_visible_video(void)
{
#if !defined(_WIN32) && !defined(__APPLE__)
    if (!SDL_getenv("DISPLAY") && !SDL_getenv("WAYLAND_DISPLAY") && !SDL_getenv("SDL_VIDEODRIVER"))
        return false;
#endif
    SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1");
    if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0)
        return false;
    const char *driver = SDL_GetCurrentVideoDriver();
    if (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0 &&
        strcmp(driver, "evdev") != 0)
        return true;
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return false;
}

static bool open_window(int width, int height, bool vsync, HiddenContext *context)
{
    request_context(API_GL, false);
    /* SDL 2 would settle for 3, 3 and 2 bits, and gobo dithers for 8. */
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    context->window =
        SDL_CreateWindow("gobo", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                         SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (context->window)
        context->gl = SDL_GL_CreateContext(context->window);
    if (!context->gl)
        return print_error("cannot open a window with OpenGL 3.3 or later: %s", SDL_GetError());
    SDL_GL_SetSwapInterval(vsync);
    SDL_StopTextInput(); /* or an input method takes the letter keys */
    return load_host_gl(API_GL);
}

bool open_display(int width, int height, bool vsync, Display *display)
{
    *display = (Display){.windowed = start_visible_video(), .scale = 1};
    if (!display->windowed)
        return open_hidden_context(API_GL, false, &display->context) &&
               create_canvas(width, height, false, &display->canvas);
    if (!open_window(width, height, vsync, &display->context))
        return false;
    measure_display(display);
    return true;
}

void close_display(Display *display)
{
    destroy_canvas(&display->canvas);
    close_hidden_context(&display->context);
}

void measure_display(Display *display)
{
    int units, width, height;
    SDL_GetWindowSize(display->context.window, &units, NULL);
    SDL_GL_GetDrawableSize(display->context.window, &width, &height);
    if (units <= 0 || width <= 0 || height <= 0)
        return;
    display->canvas = (Canvas){.width = width, .height = height};
    display->scale = (float)width / (float)units;
}

void show_frame(const Display *display)
{
    if (display->windowed)
        SDL_GL_SwapWindow(display->context.window);
    else
        glFinish();
}
