/* Part of gobo.h: making a renderer, and the handles of what it holds. */
#ifndef GOBO_RENDERER_API_H
#define GOBO_RENDERER_API_H

#include "base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gobo_renderer gobo_renderer;

/* Keeps compiled programs between runs, where the driver has program binaries; WebGL has none. gobo
 * checks the bytes that it is given back, and compiles afresh if they are stale, cut short or from
 * another driver. */
typedef struct gobo_program_cache {
    /* Gives the size of what was stored under `key`, or 0, and copies it if `capacity` holds it. */
    size_t (*load)(uint64_t key, void *bytes, size_t capacity, void *user);
    void (*store)(uint64_t key, const void *bytes, size_t size, void *user);
    void *user;
} gobo_program_cache;

/* Does gobo's tasks from `first` up to, but not including, `end`. It calls no GL and none of your
 * hooks. `thread` only labels the profile's spans: 0 on the thread that called gobo, and from 1 up
 * on yours. */
typedef void gobo_task(size_t first, size_t end, int thread, void *context);

/* gobo makes no threads. With these hooks it hands work to yours, and draws the very same
 * pictures. */
typedef struct gobo_threads {
    /* Must have `task` called, on any threads and in any order, for ranges that together hold each
     * of `count` tasks once. Returns a handle to be passed to `wait`, or NULL if all the tasks are
     * done already. At most GOBO_MAX_STARTED_TASKS starts are under way at once, and one may
     * outlast a frame. */
    void *(*start)(gobo_task *task, size_t count, void *context, void *user);
    /* Returns once the tasks of that start are done. It should run some of them itself
     * meanwhile. */
    void (*wait)(void *started, void *user);
    void *user;
} gobo_threads;

#define GOBO_MAX_STARTED_TASKS 4

typedef struct gobo_renderer_desc {
    /* Required: SDL_GL_GetProcAddress, or a wrapper of the like in GLFW, EGL, WGL or Emscripten.
     * The context must be OpenGL 3.3, OpenGL ES 3.0 or WebGL 2, or later. */
    void *(*get_proc_address)(const char *name);
    gobo_hooks hooks;
    size_t shadow_budget; /* 64 MiB of GPU memory, taken when the first shadow is drawn */
    int anisotropy;       /* 8; 1 to 16, for maps and cookies. llvmpipe gets 1 */
    /* True: each call puts the GL state back. False leaves it changed, and a frame with the same
     * target as the last then asks the driver nothing: not whether that target or the context is
     * still there, or what queries run. */
    bool restore_state;
    bool timers;          /* true: GPU timer and fragment queries for gobo_get_stats() */
    size_t cookie_budget; /* 128 MiB at most for the light grid's cookies; past it they blur */
    gobo_program_cache program_cache; /* none. Either hook may be NULL, and neither may call gobo */
    size_t bounce_budget; /* 64 MiB, the CPU's and the GPU's together; past it, bounce light
                             coarsens */
    gobo_threads threads; /* none: all work is done in place. Set both hooks or neither */
    /* 32; at least 0. Your callbacks promise to change only the texture units and uniform bindings
     * below this number. In a frame that has a callback, saving each of those costs six GL
     * queries. */
    int callback_bindings;
    /* 24 MiB of GPU memory at most, taken when the first reflection probe is drawn. Each probe
     * takes 2.6 MiB, and there are at most 8. */
    size_t probe_budget;
} gobo_renderer_desc;

GOBO_API gobo_renderer_desc gobo_default_renderer_desc(void);
GOBO_API gobo_result gobo_create_renderer(const gobo_renderer_desc *desc, gobo_renderer **renderer);
GOBO_API void gobo_destroy_renderer(gobo_renderer *renderer); /* and its resources; NULL is fine */
/* Says that the context is gone. gobo makes no further GL call: destroy the renderer next. */
GOBO_API void gobo_forget_context(gobo_renderer *renderer);
GOBO_API gobo_hooks gobo_get_hooks(const gobo_renderer *renderer);

/* Handles. An id of 0 is "none"; one that was destroyed, or is another renderer's, gives
 * GOBO_ERROR_HANDLE and never a crash. */
/* clang-format off */
typedef struct gobo_mesh     { uint64_t id; } gobo_mesh;
typedef struct gobo_texture  { uint64_t id; } gobo_texture;
typedef struct gobo_material { uint64_t id; } gobo_material;
typedef struct gobo_cookie   { uint64_t id; } gobo_cookie;
typedef struct gobo_ies      { uint64_t id; } gobo_ies;
typedef struct gobo_sky      { uint64_t id; } gobo_sky;
typedef struct gobo_shader   { uint64_t id; } gobo_shader;
/* clang-format on */

#ifdef __cplusplus
}
#endif

#endif
