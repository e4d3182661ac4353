/* Raster state. Every draw, clear, blit and callback is given all of it as one value, so none can
 * inherit any from what ran before. Only raster.c sets it, and only where it differs. */
#ifndef GOBO_GL_RASTER_H
#define GOBO_GL_RASTER_H

#include "base/rect.h"
#include "gl/glad.h"

typedef enum DepthUse {
    DEPTH_OFF,
    DEPTH_WRITE,     /* passes where nearer, and writes */
    DEPTH_REPLACE,   /* passes where not farther, and writes */
    DEPTH_OVERWRITE, /* always passes, and writes */
    DEPTH_VISIBLE,   /* passes where not farther */
    DEPTH_EQUAL,
    DEPTH_HIDDEN /* passes where not nearer */
} DepthUse;

/* Colours are premultiplied, and the HDR target's alpha is how much of the pixel is covered. */
typedef enum Blending {
    BLEND_OFF,
    BLEND_ADD,          /* with an alpha of 0 */
    BLEND_ADD_TO_COVER, /* adds, but only as far as the pixel is covered */
    BLEND_OVER,
    BLEND_TINT,       /* the colour is how much is kept of the light that was there */
    BLEND_FILTER,     /* multiplies as BLEND_TINT does, and alphas add up */
    BLEND_FILTER_MAX, /* multiplies too, and the largest alpha stays */
    BLEND_DIM         /* alpha is how much is kept of the light that was there */
} Blending;

typedef enum Culling { CULL_NONE, CULL_BACK, CULL_FRONT } Culling;

/* A framebuffer that remembers its attachments; see targets.h. The host's has only a name. */
typedef struct Framebuffer {
    GLuint name;
    GLuint colors[4], depth;
    unsigned depth_allocations;
} Framebuffer;

/* With only `framebuffer` and `viewport` set, a draw replaces every pixel that it covers. */
typedef struct Raster {
    const Framebuffer *framebuffer;
    Rect viewport;
    DepthUse depth;
    Blending blending;
    Culling culling;
    bool clockwise;      /* front faces wind clockwise */
    bool reversed_depth; /* nearer is greater */
    bool zero_to_one;    /* clip depth runs from 0 to 1; it needs Capabilities.clip_control */
    bool raw_srgb; /* an sRGB target takes colours as they are, where the driver can do that */
    bool clip_distances; /* the first four clip distances apply; OpenGL ES has none */
    bool scissored;
    Rect scissor;
    float offset_slope, offset_steps; /* of depth, as glPolygonOffset() takes them */
    int line_width;                   /* pixels; 0 for a draw that has no lines */
} Raster;

/* A Raster in GL's own terms. The device keeps the one that the context has. */
typedef struct RasterState {
    GLuint framebuffer;
    Rect viewport, scissor;
    GLenum depth_func, cull_face, blend_factors[4], alpha_equation;
    bool depth_test, depth_write, culls, clockwise, blends, zero_to_one, raw_srgb;
    bool clip_distances, scissored;
    float offset_slope, offset_steps;
    int line_width;
} RasterState;

struct Device;

/* All of these need the state of STATE_DRAW. */
void gobo__set_raster(struct Device *device, const Raster *raster);
/* These three clear what the raster's scissor lets through. `buffer` is a draw buffer. */
void gobo__clear_color(struct Device *device, const Raster *raster, int buffer,
                       const float color[4]);
void gobo__clear_words(struct Device *device, const Raster *raster, int buffer);
void gobo__clear_depth(struct Device *device, const Raster *raster, float depth);
/* Copies `from` of a framebuffer to the raster's viewport. `what` is a GL_*_BUFFER_BIT. */
void gobo__blit(struct Device *device, const Raster *raster, GLuint source, Rect from,
                GLbitfield what);

/* For attaching to a framebuffer, reading it or asking about it. */
void gobo__bind_framebuffer(struct Device *device, GLuint name);
void gobo__forget_framebuffer(struct Device *device); /* after deleting one */
/* For gobo__reset_draw_state(), once that has set the switches. */
void gobo__reset_raster(struct Device *device);
/* Call it after each job. In the tests' build of the library it sets a state that would spoil any
 * job that relied on it; in other builds it does nothing. */
void gobo__spoil_raster(struct Device *device);

static inline Raster with_scissor(Raster raster, Rect scissor)
{
    raster.scissored = true;
    raster.scissor = scissor;
    return raster;
}

/* `mirrored` says that the object's transform mirrors, which flips the view's winding. */
static inline Raster with_culling(Raster raster, Culling culling, bool mirrored)
{
    raster.culling = culling;
    raster.clockwise ^= mirrored;
    return raster;
}

#endif
