#include "common/context.h"

#include "common/console.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

void request_context(GraphicsApi api, bool debug)
{
    bool gles = api == API_GLES;
    SDL_GL_ResetAttributes();
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK,
                        gles ? SDL_GL_CONTEXT_PROFILE_ES : SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, gles ? 0 : 3);
    int flags = debug ? SDL_GL_CONTEXT_DEBUG_FLAG : 0;
#ifdef __APPLE__
    flags |= gles ? 0 : SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG; /* or there is no core context */
#endif
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, flags);
}

/* Mesa's software driver frees some megabytes every frame. Left alone, glibc hands them back to the
 * kernel each time, and faulting them in again takes 3 ms. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

bool load_host_gl(GraphicsApi api)
{
    keep_freed_memory();
    return load_host_gl_from(api, SDL_GL_GetProcAddress);
}

bool open_hidden_context(GraphicsApi api, bool debug, HiddenContext *context)
{
    *context = (HiddenContext){0};
#if !defined(_WIN32) && !defined(__APPLE__)
    /* EGL's device platform, which never looks at DISPLAY. Elsewhere a hidden window does. */
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    /* With no address, D-Bus would have SDL try to start a bus through DISPLAY. */
    SDL_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", false);
#endif
    /* Nothing reads SDL's events, so its handler would swallow Ctrl-C. */
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    if (!SDL_WasInit(SDL_INIT_VIDEO) && SDL_InitSubSystem(SDL_INIT_VIDEO) != 0)
        return print_error("cannot start SDL's video: %s", SDL_GetError());
    request_context(api, debug);
    /* Never unloaded: a leak checker would take a driver's globals for lost memory. */
    if (SDL_GL_LoadLibrary(NULL) == 0)
        context->window =
            SDL_CreateWindow("gobo", 0, 0, 64, 64, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    if (context->window)
        context->gl = SDL_GL_CreateContext(context->window);
    if (context->gl && load_host_gl(api))
        return true;
    if (!context->gl)
        print_error("gobo needs %s or later, and the driver gives no such context: %s",
                    api_name(api), SDL_GetError());
    close_hidden_context(context);
    return false;
}

void close_hidden_context(HiddenContext *context)
{
    if (context->gl)
        SDL_GL_DeleteContext(context->gl);
    if (context->window)
        SDL_DestroyWindow(context->window);
    *context = (HiddenContext){0};
}

SDL_Window *open_plain_window(const char *title, int width, int height)
{
    SDL_Init(SDL_INIT_VIDEO);
    request_context(API_GL, false);
    SDL_Window *window =
        SDL_CreateWindow(title, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                         SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window && SDL_GL_CreateContext(window))
        return load_host_gl(API_GL) ? window : NULL;
    print_error("cannot open a window with OpenGL 3.3: %s", SDL_GetError());
    return NULL;
}
