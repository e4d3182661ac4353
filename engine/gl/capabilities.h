/* What a context can do, and where its driver strays. */
#ifndef GOBO_GL_CAPABILITIES_H
#define GOBO_GL_CAPABILITIES_H

#include "gl/glad.h"

#include <stdbool.h>

typedef enum Clock { NO_CLOCK, TIMESTAMPS, ELAPSED_TIME } Clock;

typedef struct Capabilities {
    bool es;
    bool web;             /* WebGL, which has no swizzle and always restarts primitives */
    bool compatibility;   /* a desktop context that still has alpha test and stipples */
    bool software;        /* Mesa's llvmpipe */
    bool flushes_queries; /* Mali, which crashes if queries are pending as a framebuffer goes */
    /* Tables are filled through a pixel-unpack buffer. Not on WebGL, which copies the pixels
     * anyway; nor on zink, whose threads race over the surface that it makes for each such upload,
     * and corrupt the heap. */
    bool stages_uploads;
    /* The widest line that strips may be drawn as, in pixels; 0 on a GPU. llvmpipe shades the
     * blocks along a quad's diagonal twice, which is a fifth of the light pass, and a wide line is
     * a rectangle with no diagonal. */
    int widest_strip_line;
    bool debug_labels;
    Clock clock;
    bool clip_control;
    bool base_instance, multi_draw;
    bool indexed_masks, indexed_blending; /* for each draw buffer */
    int draw_buffers; /* how many draw buffers have blending state of their own */
    bool fixed_restart_index;
    bool srgb_switch; /* GL_FRAMEBUFFER_SRGB */
    bool query_buffers;
    bool invalidation;
    bool parallel_compiling;
    bool program_binaries;
    bool reads_later; /* pixels can be read through a buffer and a fence; WebGL cannot map one */
    bool read_while_attached; /* a depth texture may be sampled while it is tested, not written */
    /* A draw may read some texels of a depth texture and write others. The extension allows it, but
     * zink gets it wrong and a GPU must decompress the texture; llvmpipe saves a flush. */
    bool copies_in_place;
    int max_texture_side, max_cube_side, max_target_side;
    int fragment_samplers;
    int subpixel_bits; /* what the driver says, until subpixel_probe.c measures them */
    /* SwiftShader rounds vertices before it clips, and a browser may be running on that. */
    bool snaps_before_clipping;
    bool float_sums;     /* RGBA32F can be blended and filtered, if it can be drawn to */
    int block_alignment; /* of offsets into a uniform buffer */
} Capabilities;

bool gobo__is_webgl(const Gl *gl);
/* This makes queries that some drivers refuse, so no GL error may be pending. It leaves none. */
Capabilities gobo__find_capabilities(const Gl *gl);

#endif
