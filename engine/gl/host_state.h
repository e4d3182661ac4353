/* Borrowing the host's context: save its state, start from a known one, and put it back. */
#ifndef GOBO_GL_HOST_STATE_H
#define GOBO_GL_HOST_STATE_H

#include "gl/host_blending.h"

typedef enum StateScope {
    STATE_UPLOAD,   /* enough to fill buffers, and textures on UNIT_UPLOAD */
    STATE_DRAW,     /* all that gobo itself changes */
    STATE_CALLBACKS /* that, and the bindings that a host's callback may change */
} StateScope;

enum { MAX_SWITCHES = 32, PIXEL_STORE_COUNT = 5 };

/* The block bindings and texture targets saved for callbacks: as many as every context has. */
enum { SAVED_BLOCKS = 24, TEXTURE_TARGETS = 4 };

typedef struct BlockBinding {
    GLint buffer;
    GLint64 start, size;
} BlockBinding;

/* State that many frames have no use for, and that is saved only when it is needed. With all else
 * set as gobo sets it, it has no effect. */
typedef enum Extra {
    EXTRA_SCISSOR = 1,
    EXTRA_OFFSET = 2,
    EXTRA_LINES = 4,
    EXTRA_SAMPLES = 8,
    EXTRA_RESTART = 16 /* for callbacks alone: no mesh of gobo's has the fixed index */
} Extra;

typedef struct HostState {
    StateScope scope;
    GLint vertex_array, array_buffer, unpack_buffer, active_texture;
    GLint pixel_store[PIXEL_STORE_COUNT];
    struct {
        GLint textures[TEXTURE_TARGETS], sampler;
    } units[TEXTURE_UNITS];
    uint32_t saved_bindings[TEXTURE_TARGETS]; /* a bit for each unit */

    GLint program, draw_framebuffer, read_framebuffer, viewport[4], scissor[4];
    GLint uniform_buffer, renderbuffer, pack_buffer;
    BlockBinding blocks[SAVED_BLOCKS];
    GLboolean switches[MAX_SWITCHES];
    HostBlending blending;
    unsigned extras; /* the Extra bits that are saved */
    GLboolean depth_mask;
    GLint depth_func, cull_face, front_face, polygon_mode[2], clip_origin, clip_depth;
    GLint provoking_vertex;
    GLfloat depth_range[2], offset_factor, offset_units, line_width;
} HostState;

/* Saves the host's state, and sets a known one. It fails, and needs no gobo__leave(), when the
 * context is gone. */
gobo_result gobo__enter(Device *device, StateScope scope, HostState *saved);
void gobo__leave(Device *device, const HostState *saved);
/* Binds a texture and a sampler, which are as in a TextureBinding. */
void gobo__bind_texture(Device *device, int unit, GLenum target, GLuint name, GLuint sampler);
/* Needs the state of STATE_DRAW. */
void gobo__bind_vertex_array(Device *device, GLuint name);
/* Saves and resets the host's Extra, once. Call it before changing or depending on that state. */
void gobo__borrow(Device *device, Extra extra);
void gobo__restore_program(const Gl *gl, GLint program);

/* The state that gobo__enter() gives STATE_DRAW: GL's defaults, with seamless cube maps, sRGB
 * writes and no dithering. */
void gobo__reset_draw_state(Device *device);

#endif
