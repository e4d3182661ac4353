/* One GL context as gobo sees it: its functions, what it can do, and what gobo holds in it. */
#ifndef GOBO_GL_DEVICE_H
#define GOBO_GL_DEVICE_H

#include "gl/glad.h"
#include "gl/report.h"

/* Every texture has a fixed unit, so a program's samplers are set once. */
typedef enum TextureUnit {
    UNIT_BASE_MAP,
    UNIT_NORMAL_MAP,
    UNIT_METALLIC_ROUGHNESS_MAP,
    UNIT_EMISSIVE_MAP,
    UNIT_OCCLUSION_MAP,
    UNIT_LIGHT_MAP,
    UNIT_COOKIE,
    UNIT_IES,
    UNIT_LIGHT_TABLE = GOBO_FIRST_TEXTURE_UNIT,
    UNIT_DETAIL_TABLE,
    UNIT_SHADOW_ATLAS,
    UNIT_GRID,
    UNIT_COOKIE_ATLAS,
    UNIT_SCENE_DEPTH, /* from here on, only the host's shaders read them */
    UNIT_SCENE_ALBEDO,
    UNIT_SCENE_NORMALS,
    UNIT_COUNT,
    /* Screen-space passes draw no materials, and borrow their units. */
    UNIT_ALBEDO = UNIT_BASE_MAP,
    UNIT_NORMALS = UNIT_NORMAL_MAP,
    UNIT_DEPTH = UNIT_METALLIC_ROUGHNESS_MAP,
    UNIT_SOURCE = UNIT_EMISSIVE_MAP, /* what the pass before made */
    UNIT_CELLS = UNIT_OCCLUSION_MAP,
    UNIT_DECAL_ALBEDO = UNIT_DEPTH,
    UNIT_DECAL_NORMALS = UNIT_SOURCE,
    UNIT_DECAL_GLOSS = UNIT_CELLS,
    UNIT_DECAL_OCCLUSION = UNIT_LIGHT_MAP,
    UNIT_COARSE_DEPTH = UNIT_IES, /* beside a material, and no light */
    UNIT_UPLOAD = 0
} TextureUnit;

typedef struct Capabilities {
    bool es;
    bool compatibility; /* a desktop context that still has alpha test and stipples */
    bool software;      /* Mesa's llvmpipe */
    bool debug_labels;
    bool timestamps;
    bool clip_control;
    bool indexed_masks, indexed_blending; /* for each draw buffer */
    bool fixed_restart_index;
    bool query_buffers;
    bool read_while_attached; /* a depth texture may be sampled while it is tested, not written */
    int max_texture_side, max_cube_side, max_target_side;
    int subpixel_bits;
    bool float_sums;     /* RGBA32F can be blended and filtered, if it can be drawn to */
    int block_alignment; /* of offsets into a uniform buffer */
} Capabilities;

typedef struct Device {
    Gl gl;
    Capabilities can;
    Reporter reporter;
    const gobo_hooks *hooks; /* the reporter's */
    bool restore_state;
    bool lost;
    float anisotropy;
    GLuint map_samplers[3][3][3]; /* by gobo_filter, and gobo_wrap along u and v; made on demand */
} Device;

/* Loads the context's functions, and refuses one that is too old. Changes no GL state. */
gobo_result gobo__open_device(Device *device, const gobo_renderer_desc *desc);
void gobo__close_device(Device *device);
/* Whether GL may be called; the second reports when not. */
bool gobo__has_context(const Device *device);
gobo_result gobo__check_context(Device *device);

GLenum gobo__take_errors(const Gl *gl); /* gives the first */
/* Bracket GL allocations with these. Steady frames call neither: glGetError can stall. */
void gobo__begin_allocating(Device *device);
gobo_result gobo__end_allocating(Device *device, const char *what);

/* Between passes; does nothing on a GPU. Mesa's llvmpipe, left with two passes in flight, goes on
 * believing that the second writes its targets, and then flushes at every change of cookie: a walk
 * over the whole screen each time. Its passes share the caller's cores, so waiting loses little. */
void gobo__settle_software_driver(Device *device);

GLuint gobo__sampler(Device *device, gobo_filter filter, gobo_wrap wrap_u, gobo_wrap wrap_v);
/* Sampler 0 leaves the filtering to the texture's own parameters. */
void gobo__bind_texture(Device *device, TextureUnit unit, GLenum target, GLuint name,
                        GLuint sampler);
void gobo__set_enabled(const Gl *gl, GLenum capability, bool enabled);
/* Names an object for GPU debuggers. `label` may be NULL. */
void gobo__label(Device *device, GLenum kind, GLuint name, const char *label);

#endif
