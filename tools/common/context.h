/* OpenGL and OpenGL ES contexts through SDL2. Failures are printed. */
#ifndef GOBO_COMMON_CONTEXT_H
#define GOBO_COMMON_CONTEXT_H

#include "common/host_gl_load.h"

#include <SDL.h>

typedef struct HiddenContext {
    SDL_Window *window;
    SDL_GLContext gl;
} HiddenContext;

/* Asks SDL for core OpenGL 3.3 or OpenGL ES 3.0, or later. Call it before creating a window. */
void request_context(GraphicsApi api, bool debug);
/* Points host_gl.h's functions at the current context. */
bool load_host_gl(GraphicsApi api);

/* A current context that needs no display, with host_gl.h loaded. Draw to a Canvas with it. */
bool open_hidden_context(GraphicsApi api, bool debug, HiddenContext *context);
void close_hidden_context(HiddenContext *context); /* a zeroed one is fine; SDL stays started */

/* Gives a window with an OpenGL 3.3 context current and loaded, or NULL. It is for the examples. */
SDL_Window *open_plain_window(const char *title, int width, int height);

#endif
