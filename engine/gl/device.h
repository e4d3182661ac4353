/* One GL context as gobo sees it: its functions, what it can do, and what gobo holds in it. */
#ifndef GOBO_GL_DEVICE_H
#define GOBO_GL_DEVICE_H

#include "gl/capabilities.h"
#include "gl/raster.h"
#include "gl/report.h"
#include "gl/samplers.h"

#define UNKNOWN_BINDING UINT32_MAX

typedef void *(*CurrentContext)(void);

typedef struct Device {
    Gl gl;
    Capabilities can;
    Reporter reporter;
    const gobo_hooks *hooks; /* the reporter's */
    int callback_bindings;
    bool restore_state;
    bool lost;
    bool trusting; /* a steady frame without restore_state is running: ask the driver nothing */
    bool timing;   /* queries may be pending */
    CurrentContext current_context; /* CGL's query for the current context on macOS, or NULL */
    void(GLAD_API_PTR *provoking_vertex)(
        GLenum convention); /* ANGLE's, which glad lacks; or NULL */
    struct HostState
        *borrowed; /* between gobo__enter() and gobo__leave(), if it is to be restored */
    /* What the last frame bound: a bit for each unit's 2D texture, and then for its cube. */
    uint32_t used_bindings[2];
    unsigned used_extras; /* the Extra bits of host_state.h that the last frame used */
    GLint active_texture; /* as gobo__has_context() found it */
    TextureBinding sampled[SAMPLER_COUNT], bound[TEXTURE_UNITS];
    RasterState raster;
    GLuint vertex_array, array_buffer; /* the bound ones, or UNKNOWN_BINDING */
    float anisotropy;
    GLuint map_samplers[4][3][3]; /* by gobo_filter, and gobo_wrap along u and v; made on demand */
} Device;

/* Loads the context's functions, and refuses one that is too old. Changes no GL state. */
gobo_result gobo__open_device(Device *device, const gobo_renderer_desc *desc);
void gobo__close_device(Device *device);
/* Whether GL may be called. gobo__check_context() also reports when it may not. */
bool gobo__has_context(Device *device);
gobo_result gobo__check_context(Device *device);

GLenum gobo__take_errors(const Gl *gl); /* clears them, and gives the first */
/* Bracket GL allocations with these. Steady frames call neither: glGetError can stall. */
void gobo__begin_allocating(Device *device);
gobo_result gobo__end_allocating(Device *device, const char *what);
gobo_result gobo__report_gl_error(Device *device, GLenum error,
                                  const char *what); /* GOBO_OK for GL_NO_ERROR */

/* Waits for llvmpipe between passes, and does nothing on a GPU. Left with two passes in flight,
 * llvmpipe goes on believing that the second writes its targets, and then flushes at every change
 * of cookie: a walk over the whole screen each time. Its passes share the caller's cores, so
 * waiting loses little. */
void gobo__settle_software_driver(Device *device);

/* Call it before unbinding or deleting a framebuffer: see Capabilities.flushes_queries. */
void gobo__leave_framebuffer(const Device *device);

/* Skips the call if `name` is the array buffer already. The array buffer must be bound, and every
 * buffer deleted, through these two: GL unbinds a deleted buffer, and may hand its name out again.
 */
void gobo__bind_buffer(Device *device, GLenum target, GLuint name);
void gobo__delete_buffers(Device *device, GLsizei count, const GLuint *names);

GLuint gobo__sampler(Device *device, gobo_filter filter, gobo_wrap wrap_u, gobo_wrap wrap_v);
void gobo__set_enabled(const Gl *gl, GLenum capability, bool enabled);
/* Names an object for GPU debuggers. `label` may be NULL. */
void gobo__label(Device *device, GLenum kind, GLuint name, const char *label);

#endif
