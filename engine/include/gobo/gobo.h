/* gobo: deferred lighting with cookie lights, for a game that owns its OpenGL context.
 *
 * Space is right-handed, +Y up, in metres. Colours are linear RGB, angles are radians and
 * matrices are column-major. Images start at their top left. Paths are UTF-8.
 *
 * Start every struct from its gobo_default_*() function: structs grow at the end.
 * A function that takes a renderer needs that renderer's context current on the calling thread,
 * and leaves the GL state as it found it. Only hooks and wrapped textures are kept after a call.
 * A call that fails zeroes its output and leaves the renderer usable. It tells the log why, if it
 * has one: from a renderer, or from hooks. */
#ifndef GOBO_GOBO_H
#define GOBO_GOBO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(GOBO_BUILDING_DLL)
#define GOBO_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define GOBO_API __attribute__((visibility("default")))
#else
#define GOBO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version, limits and errors ------------------------------------------------------------ */

#define GOBO_VERSION_MAJOR 1
#define GOBO_VERSION_MINOR 3
#define GOBO_VERSION_PATCH 0

#define GOBO_MAX_IMAGE_SIDE 16384         /* pixels; the driver's own limit may be lower */
#define GOBO_MAX_IMAGE_PIXELS 134217728   /* 16384 x 8192 */
#define GOBO_MAX_FILE_BYTES 536870912     /* 512 MiB, for an image */
#define GOBO_MAX_TARGET_SIDE 16384        /* pixels; the driver's own limit may be lower */
#define GOBO_MAX_SHUTTERS 4               /* of a spot */
#define GOBO_MAX_FACETS 16                /* of a prism */
#define GOBO_MAX_SUBDIVISIONS 1024        /* quads along a side of GOBO_SHAPE_PLANE */
#define GOBO_MAX_JOINTS 65536             /* of a mesh */
#define GOBO_MAX_VERTEX_WEIGHTS 32        /* joints that move one vertex */
#define GOBO_MAX_HAZE_VOLUMES 1024        /* in a frame */
#define GOBO_MAX_SHADER_BYTES 1048576     /* 1 MiB, of a material's own GLSL */
#define GOBO_MAX_SHADERS 2048             /* of a renderer, at one time */
#define GOBO_MAX_MIRROR_DEPTH 4           /* mirrors in mirrors */
#define GOBO_MAX_HISTORIES 8              /* views that have temporal or motion_vectors at once */
#define GOBO_MAX_MORPHED_VERTICES 4194304 /* a mesh's vertices times its morph targets */

typedef enum gobo_result {
    GOBO_OK,
    GOBO_ERROR_ARGUMENT,    /* NULL, out of range, not finite or singular */
    GOBO_ERROR_HANDLE,      /* null, destroyed or another renderer's */
    GOBO_ERROR_FILE,        /* missing or unreadable */
    GOBO_ERROR_FORMAT,      /* read, but broken or of an unknown kind */
    GOBO_ERROR_LIMIT,       /* larger than a GOBO_MAX_* or the driver allows */
    GOBO_ERROR_MEMORY,      /* the allocator or the driver had none left */
    GOBO_ERROR_UNSUPPORTED, /* the context is too old or lacks a feature */
    GOBO_ERROR_DRIVER,      /* a shader or framebuffer was refused, or the context is lost */
    GOBO_ERROR_SKIPPED      /* the frame was drawn, less the bad parts that the log names */
} gobo_result;

GOBO_API const char *gobo_version(void);                   /* of the linked library: "1.3.0" */
GOBO_API const char *gobo_result_name(gobo_result result); /* "GOBO_ERROR_FILE" */

/* ---- Memory and log ------------------------------------------------------------------------ */

typedef enum gobo_log_level { GOBO_LOG_INFO, GOBO_LOG_WARNING, GOBO_LOG_ERROR } gobo_log_level;

/* Zero, or a NULL pointer to it, means malloc, free and silence. */
typedef struct gobo_hooks {
    void *(*allocate)(size_t bytes, void *user); /* aligned as malloc does; NULL when it fails */
    void (*release)(void *memory, void *user);   /* set both or neither; never given NULL */
    /* One line with no newline. A misuse that repeats every frame is reported once. */
    void (*log)(gobo_log_level level, gobo_result code, const char *message, void *user);
    void *user;
} gobo_hooks;

/* ---- Renderer ------------------------------------------------------------------------------ */

typedef struct gobo_renderer gobo_renderer;

/* Keeps compiled programs between runs, where the driver has program binaries; WebGL has none.
 * gobo checks what it is given back, and compiles afresh if that is stale, cut or another's. */
typedef struct gobo_program_cache {
    /* Gives the size of what was stored under `key`, or 0, and copies it if `capacity` holds it. */
    size_t (*load)(uint64_t key, void *bytes, size_t capacity, void *user);
    void (*store)(uint64_t key, const void *bytes, size_t size, void *user);
    void *user;
} gobo_program_cache;

/* Does gobo's tasks from `first` up to `end`. It calls no GL and none of your hooks. `thread` is
 * for the profile alone: 0 on the thread that called gobo, and from 1 up on yours. */
typedef void gobo_task(size_t first, size_t end, int thread, void *context);

/* gobo makes no threads. With these it hands work to yours, and draws the very same pictures. */
typedef struct gobo_threads {
    /* Has `task` called, on any threads and in any order, for ranges that together hold each of
     * `count` tasks once. Gives what `wait` will be told, or NULL if all are done already. At most
     * GOBO_MAX_STARTED_TASKS of these are under way at once, and one may outlast a frame. */
    void *(*start)(gobo_task *task, size_t count, void *context, void *user);
    /* Returns once those are done. It should do some of them itself meanwhile. */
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
    /* True. False leaves GL state changed, and a frame with the last one's target then asks the
     * driver nothing: not whether that target or the context is still there, or what queries run.
     */
    bool restore_state;
    bool timers;          /* true: GPU timer and fragment queries for gobo_get_stats() */
    size_t cookie_budget; /* 128 MiB at most for the light grid's cookies; past it they blur */
    gobo_program_cache program_cache; /* none. Either hook may be NULL, and neither may call gobo */
    size_t bounce_budget; /* 64 MiB, the CPU's and the GPU's together; past it, bounce light
                             coarsens */
    gobo_threads threads; /* none: all work is done in place. Set both hooks or neither */
    /* 32, and from 0. Your callbacks promise to change only the texture units and uniform bindings
     * below this. Each costs a frame that has a callback six queries, to put it back. */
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

/* Handles. Zero is "none"; a stale or foreign one is GOBO_ERROR_HANDLE, never a crash. */
/* clang-format off */
typedef struct gobo_mesh     { uint64_t id; } gobo_mesh;
typedef struct gobo_texture  { uint64_t id; } gobo_texture;
typedef struct gobo_material { uint64_t id; } gobo_material;
typedef struct gobo_cookie   { uint64_t id; } gobo_cookie;
typedef struct gobo_ies      { uint64_t id; } gobo_ies;
typedef struct gobo_sky      { uint64_t id; } gobo_sky;
typedef struct gobo_shader   { uint64_t id; } gobo_shader;
/* clang-format on */

/* ---- Images: pixels in memory; no context needed ------------------------------------------- */

typedef enum gobo_pixel_format {
    GOBO_PIXELS_RGBA8,  /* uint8_t; sRGB-encoded where it is a colour */
    GOBO_PIXELS_RGBA16, /* uint16_t, likewise */
    GOBO_PIXELS_RGBA32F /* float, linear */
} gobo_pixel_format;

typedef struct gobo_image {
    int width, height;
    gobo_pixel_format format;
    const void *pixels; /* top row first, no padding, alpha not premultiplied */
} gobo_image;

/* PNG, JPEG, TGA, BMP or Radiance HDR, known by content. `name` is for messages. */
GOBO_API gobo_result gobo_load_image(const gobo_hooks *hooks, const char *path, gobo_image *image);
GOBO_API gobo_result gobo_decode_image(const gobo_hooks *hooks, const void *bytes, size_t size,
                                       const char *name, gobo_image *image);
/* Turns an image from those as the EXIF in its JPEG file's bytes says; others stay as they are.
 * Loading a cookie or a sky does this. After a failure the image is unchanged. */
GOBO_API gobo_result gobo_turn_image_upright(const gobo_hooks *hooks, const void *bytes,
                                             size_t size, const char *name, gobo_image *image);
GOBO_API void gobo_free_image(const gobo_hooks *hooks, gobo_image *image); /* from any of those */

/* ---- Meshes -------------------------------------------------------------------------------- */

typedef struct gobo_stream {
    const float *data; /* NULL when the mesh has none */
    size_t stride;     /* bytes from one vertex to the next; 0 when they are packed */
} gobo_stream;

/* The NORM ones are integers whose largest stands for 1. */
typedef enum gobo_number {
    GOBO_FLOAT,
    GOBO_HALF,
    GOBO_INT8,
    GOBO_UINT8,
    GOBO_INT16,
    GOBO_UINT16,
    GOBO_SNORM8,
    GOBO_UNORM8,
    GOBO_SNORM16,
    GOBO_UNORM16
} gobo_number;

typedef struct gobo_typed_stream {
    const void *data; /* NULL when the mesh has none */
    size_t stride;    /* as in gobo_stream */
    gobo_number type;
} gobo_typed_stream;

/* x y z to add to each vertex, times the target's weight. Any may be absent. */
typedef struct gobo_morph_target {
    gobo_typed_stream positions, normals, tangents;
} gobo_morph_target;

/* Four more joints and weights for each vertex, as in glTF's JOINTS_1 and WEIGHTS_1. */
typedef struct gobo_joint_set {
    gobo_typed_stream joints, weights;
} gobo_joint_set;

/* Triangles, counter-clockwise from outside. The streams may share one interleaved array. */
typedef struct gobo_mesh_desc {
    size_t vertex_count;
    gobo_stream positions; /* x y z; required */
    gobo_stream normals;   /* x y z; averaged from the triangles when absent */
    gobo_stream tangents;  /* x y z w as in glTF; derived for each pixel when absent */
    gobo_stream uvs[2];    /* u v; (0, 0) is an image's top left */
    gobo_stream colors;    /* r g b a, linear, 0 to 1; multiplies albedo and alpha */
    const void *indices;   /* NULL takes the vertices three at a time */
    size_t index_count;
    size_t index_size; /* 4 bytes, or 2 */
    const char *label; /* optional: starts messages, and names the object in a GPU debugger */
    /* For numbers that are not floats. Each takes the place of its namesake above. */
    struct {
        gobo_typed_stream positions, normals, tangents, uvs[2], colors;
    } typed;
    /* Four of each, for skinning. Weights are scaled to sum to 1. */
    gobo_typed_stream joints, weights;
    const gobo_morph_target *morph_targets;
    size_t morph_target_count;
    bool faceted; /* false. True keeps a posed mesh's triangles flat, however they are bent */
    /* NULL. For vertices that follow more than four joints; only those vertices cost more. */
    const gobo_joint_set *more_joints;
    size_t more_joint_set_count;
} gobo_mesh_desc;

typedef enum gobo_shape {
    GOBO_SHAPE_PLANE, /* 1 x 1 in XZ, facing +Y */
    GOBO_SHAPE_BOX,   /* 1 x 1 x 1 */
    GOBO_SHAPE_SPHERE /* diameter 1, 32 x 16 segments */
} gobo_shape;

GOBO_API gobo_mesh_desc gobo_default_mesh_desc(void);
GOBO_API gobo_result gobo_create_mesh(gobo_renderer *renderer, const gobo_mesh_desc *desc,
                                      gobo_mesh *mesh);
/* Centred on the origin. `subdivisions` is the plane's quads a side: pass 1 for the others. */
GOBO_API gobo_result gobo_create_shape(gobo_renderer *renderer, gobo_shape shape, int subdivisions,
                                       gobo_mesh *mesh);
/* Replaces all of it, at any size, without waiting for frames in flight. */
GOBO_API gobo_result gobo_update_mesh(gobo_renderer *renderer, gobo_mesh mesh,
                                      const gobo_mesh_desc *desc);
GOBO_API gobo_result gobo_destroy_mesh(gobo_renderer *renderer, gobo_mesh mesh);

/* ---- Textures ------------------------------------------------------------------------------ */

typedef struct gobo_texture_options {
    bool srgb; /* true, for colour, emissive and light maps. False for maps that hold data */
    const char *label;
} gobo_texture_options;

/* A texture of yours, sampled as it is: never copied, changed or deleted. */
typedef struct gobo_gl_texture {
    uint32_t name;     /* from glGenTextures */
    int width, height; /* of level 0 */
    bool cube;         /* false: GL_TEXTURE_2D. True: GL_TEXTURE_CUBE_MAP, for a point's cookie */
    bool mipmapped;    /* false. True promises that you keep its mip levels current */
    bool bottom_up;    /* false. True when row 0 is the bottom, as in a 2D texture you render to */
    bool srgb; /* false. True decodes colours that are sRGB in a plain format, such as GL_RGBA8 */
} gobo_gl_texture;

GOBO_API gobo_texture_options gobo_default_texture_options(void); /* NULL options mean these */
GOBO_API gobo_gl_texture gobo_default_gl_texture(uint32_t name, int width, int height);
GOBO_API gobo_result gobo_load_texture(gobo_renderer *renderer, const char *path,
                                       const gobo_texture_options *options, gobo_texture *texture);
GOBO_API gobo_result gobo_create_texture(gobo_renderer *renderer, const gobo_image *image,
                                         const gobo_texture_options *options,
                                         gobo_texture *texture);
GOBO_API gobo_result gobo_wrap_texture(gobo_renderer *renderer, const gobo_gl_texture *source,
                                       gobo_texture *texture);
GOBO_API gobo_result gobo_destroy_texture(gobo_renderer *renderer, gobo_texture texture);

/* ---- Materials ----------------------------------------------------------------------------- */

typedef enum gobo_wrap { GOBO_WRAP_REPEAT, GOBO_WRAP_CLAMP, GOBO_WRAP_MIRROR } gobo_wrap;

typedef enum gobo_filter {
    GOBO_FILTER_MIPMAP,  /* trilinear */
    GOBO_FILTER_LINEAR,  /* the top level only: faster, and sparkles at a distance */
    GOBO_FILTER_NEAREST, /* hard texels, of the top level only. This and the next: not for cookies
                          */
    GOBO_FILTER_NEAREST_MIPMAP /* hard texels close up, and trilinear at a distance */
} gobo_filter;

typedef struct gobo_map {
    gobo_texture texture;     /* none */
    int uv_set;               /* 0, or 1 */
    gobo_wrap wrap_u, wrap_v; /* repeat */
    gobo_filter filter;       /* mipmap */
    float transform[6];       /* identity: u' = t0 u + t2 v + t4, v' = t1 u + t3 v + t5 */
} gobo_map;

typedef enum gobo_gloss_source {
    GOBO_GLOSS_CONSTANT,
    GOBO_GLOSS_ALPHA,        /* gloss x the texture's alpha */
    GOBO_GLOSS_INVERSE_ALPHA /* gloss x (1 - the texture's alpha) */
} gobo_gloss_source;

typedef enum gobo_alpha_mode {
    GOBO_ALPHA_OPAQUE,
    GOBO_ALPHA_MASK,  /* cut out where alpha < alpha_cutoff */
    GOBO_ALPHA_BLEND, /* drawn forward, far to near; casts only a tinted shadow */
    GOBO_ALPHA_ADD    /* likewise, but hides nothing: alpha x itself + what is behind */
} gobo_alpha_mode;

typedef enum gobo_lighting {
    GOBO_LIGHTING_PIXEL,   /* through the G-buffer, on the deferred path */
    GOBO_LIGHTING_FORWARD, /* always through the forward fallback */
    GOBO_LIGHTING_VERTEX   /* forward, with every light evaluated at the vertices */
} gobo_lighting;

typedef struct gobo_material_desc {
    float color[3];                  /* white; 0 to 1 */
    gobo_map texture;                /* multiplies color; its alpha is opacity or gloss */
    float gloss;                     /* 0.5. PBR: 1 - roughness. Phong, Blinn: specular strength */
    gobo_gloss_source gloss_source;  /* constant */
    float specular[3];               /* white; 0 to 1. Phong and Blinn */
    float shininess;                 /* 32; 0 to 8192. Phong and Blinn */
    float metallic;                  /* 0. PBR */
    gobo_map metallic_roughness_map; /* as in glTF: G scales 1 - gloss, B scales metallic */
    float emissive[3];               /* black */
    gobo_map emissive_map;           /* multiplies emissive */
    gobo_map normal_map;             /* as in glTF: tangent space, green is up */
    float normal_scale;              /* 1 */
    bool double_sided;               /* false */
    gobo_alpha_mode alpha_mode;      /* opaque */
    float opacity;                   /* 1; alpha = opacity x the texture's and the vertex's alpha */
    float alpha_cutoff;              /* 0.5 */
    gobo_lighting lighting;          /* pixel */
    const char *label;
    bool unlit;             /* false. True shows albedo + emissive, whatever the light */
    gobo_map occlusion_map; /* its red scales ambient light */
    gobo_map light_map;     /* baked light: adds albedo x the map x light_map_scale */
    float light_map_scale;  /* 1 */
    float depth_offset;     /* 0; up to 1000. At 1 a decal wins over the surface that it lies on */
    float occlusion_strength; /* 1; 0 to 1: how much of the occlusion map applies */
    /* 0. Above it, thin glass: this share of its matte light is replaced by what lies behind,
     * tinted by albedo. It is drawn among the blended surfaces, casts only a tinted shadow and
     * has no light map. */
    float transmission;
    gobo_map transmission_map; /* its red scales transmission */

    /* Layers, for PBR. Each map is read as its glTF extension says. An opaque material that has one
     * of these maps, or a clearcoat over a normal map, is drawn forward with all lights per pixel.
     */
    float ior;                      /* 1.5; 0 to 1000. Sets what a non-metal reflects head on */
    float reflectance;              /* 1; 0 to 1. Scales all that a non-metal reflects */
    gobo_map reflectance_map;       /* its alpha scales reflectance */
    float reflectance_color[3];     /* white; may pass 1. Scales what it reflects head on */
    gobo_map reflectance_color_map; /* multiplies reflectance_color */
    float translucency;             /* 0; this share of its matte light leaves by the other side */
    gobo_map translucency_map;      /* its alpha scales translucency */
    /* (1, 1, 1, 0). Light that comes through has this colour by its alpha, and else the albedo. */
    float translucency_color[4];
    gobo_map translucency_color_map;  /* multiplies that colour */
    float sheen[3];                   /* black; the colour of cloth's soft rim */
    gobo_map sheen_map;               /* multiplies sheen */
    float sheen_gloss;                /* 0.5 */
    gobo_map sheen_roughness_map;     /* its alpha scales 1 - sheen_gloss */
    float clearcoat;                  /* 0; up to 1, a varnish over all the rest */
    gobo_map clearcoat_map;           /* its red scales clearcoat */
    float clearcoat_gloss;            /* 1 */
    gobo_map clearcoat_roughness_map; /* its green scales 1 - clearcoat_gloss */
    gobo_map clearcoat_normal_map;    /* without it the coat is smooth, whatever normal_map says */
    float clearcoat_normal_scale;     /* 1 */
    /* For glass, under any shading. With gobo_frame.refraction, a ray bends by ior and runs this
     * far. The draw's transform does not scale it. */
    float thickness;        /* 0 m */
    gobo_map thickness_map; /* its green scales thickness */
    float absorption[3];    /* 0 for each metre: glass passes exp(-absorption x thickness) */

    gobo_shader shader;      /* none. Takes the place of the frame's shading */
    float shader_numbers[8]; /* 0; that shader's gobo_numbers */
    gobo_texture ramp;       /* none, which is white; what that shader's gobo_ramp() reads */
    gobo_filter ramp_filter; /* linear, or nearest */

    /* False. True, with gobo_frame.scene_reflections: the mesh is flat, and the scene is drawn
     * again for its reflection. Its gloss, metallic and normal map apply as ever. */
    bool mirror;
} gobo_material_desc;

GOBO_API gobo_material_desc gobo_default_material_desc(void);
GOBO_API gobo_result gobo_create_material(gobo_renderer *renderer, const gobo_material_desc *desc,
                                          gobo_material *material);
GOBO_API gobo_result gobo_update_material(gobo_renderer *renderer, gobo_material material,
                                          const gobo_material_desc *desc); /* makes no GL call */
/* As it was created or last updated, less its label. Makes no GL call. */
GOBO_API gobo_result gobo_get_material(gobo_renderer *renderer, gobo_material material,
                                       gobo_material_desc *desc);
GOBO_API gobo_result gobo_destroy_material(gobo_renderer *renderer, gobo_material material);

/* ---- A material's own shading -------------------------------------------------------------- */

/* GLSL with no #version line, valid as both 330 and 300 es, that defines either or both of:
 *     vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered);
 *     vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect);
 * The first gives what one light adds to `direct`, whichever side it is on. The second gives what
 * the surface shows, before emission, fog and blending. They can use:
 *     float gobo_numbers[8];   vec4 gobo_ramp(float u), gobo_ramp(vec2 uv);   vec3 gobo_position;
 *     vec3 gobo_stock_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered);
 * A mistake is GOBO_ERROR_FORMAT, and the log has the driver's words with your line numbers. The
 * handle is then none, which gives a material the stock shading. These wait for the compiler. */
GOBO_API gobo_result gobo_load_shader(gobo_renderer *renderer, const char *path,
                                      gobo_shader *shader);
GOBO_API gobo_result gobo_create_shader(gobo_renderer *renderer, const char *source,
                                        const char *label, gobo_shader *shader);
GOBO_API gobo_result gobo_destroy_shader(gobo_renderer *renderer, gobo_shader shader);

/* ---- Cookies ------------------------------------------------------------------------------- */

typedef enum gobo_cookie_channel {
    /* RGB if it is opaque. Otherwise a stencil, if it is one plate: a single rim, dark or of
     * coloured or grey glass, encloses a pattern and nearly all that is opaque. Lettering and a
     * white disc are no plates. Then RGBA, if it has a hue or is opaque in both dark and bright;
     * and else alpha. */
    GOBO_CHANNEL_AUTO,
    GOBO_CHANNEL_RGB,    /* sRGB-decoded, unless the image is float */
    GOBO_CHANNEL_ALPHA,  /* white light, scaled by alpha */
    GOBO_CHANNEL_RGBA,   /* RGB x alpha */
    GOBO_CHANNEL_STENCIL /* a stage gobo: over white inside its rim, and over black outside */
} gobo_cookie_channel;

typedef enum gobo_cookie_layout {
    GOBO_LAYOUT_FLAT,
    GOBO_LAYOUT_SIX_IMAGES,      /* +X -X +Y -Y +Z -Z, as in an OpenGL cube map; +Z lies ahead */
    GOBO_LAYOUT_STRIP,           /* 6:1, in that order */
    GOBO_LAYOUT_COLUMN,          /* 1:6 */
    GOBO_LAYOUT_CROSS,           /* 4:3 */
    GOBO_LAYOUT_VERTICAL_CROSS,  /* 3:4 */
    GOBO_LAYOUT_EQUIRECTANGULAR, /* 2:1 */
    GOBO_LAYOUT_EVERY_FACE       /* 1:1 */
} gobo_cookie_layout;

typedef struct gobo_cookie_options {
    /* False: a flat cookie, for spot and directional lights (and points, if it is square).
     * True: a point light's cube, its layout known by the image's proportions. */
    bool cube;
    gobo_cookie_channel channel; /* auto */
    const char *label;
} gobo_cookie_options;

typedef struct gobo_cookie_info {
    gobo_cookie_layout layout;
    gobo_cookie_channel channel; /* never auto */
    int width, height;           /* of the flat image, or of one face */
    const char *reason;          /* for the channel, in words; it is never freed */
} gobo_cookie_info;

GOBO_API gobo_cookie_options gobo_default_cookie_options(void); /* NULL options mean these */
GOBO_API gobo_result gobo_load_cookie(gobo_renderer *renderer, const char *path,
                                      const gobo_cookie_options *options, gobo_cookie *cookie);
GOBO_API gobo_result gobo_load_cookie_faces(gobo_renderer *renderer, const char *const paths[6],
                                            const gobo_cookie_options *options,
                                            gobo_cookie *cookie);
/* From one image, or from the six faces of a cube. */
GOBO_API gobo_result gobo_create_cookie(gobo_renderer *renderer, const gobo_image *images,
                                        size_t image_count, const gobo_cookie_options *options,
                                        gobo_cookie *cookie);
/* What you draw into the texture before gobo_render() shows in that frame. Auto means RGB. */
GOBO_API gobo_result gobo_wrap_cookie(gobo_renderer *renderer, const gobo_gl_texture *source,
                                      gobo_cookie_channel channel, gobo_cookie *cookie);
GOBO_API gobo_result gobo_get_cookie_info(gobo_renderer *renderer, gobo_cookie cookie,
                                          gobo_cookie_info *info);
GOBO_API gobo_result gobo_destroy_cookie(gobo_renderer *renderer, gobo_cookie cookie);

/* ---- IES profiles: LM-63, 1986 to 2019, or EULUMDAT; known by content ---------------------- */

typedef struct gobo_ies_info {
    float peak_candela;    /* as a light's intensity, makes the lamp shine at its rated strength */
    int year;              /* of the file's edition of LM-63; 0 for EULUMDAT */
    char photometric_type; /* 'C', 'B' or 'A' */
    int vertical_angles, horizontal_angles; /* how many the file lists */
} gobo_ies_info;

GOBO_API gobo_result gobo_load_ies(gobo_renderer *renderer, const char *path, gobo_ies *ies);
GOBO_API gobo_result gobo_create_ies(gobo_renderer *renderer, const void *bytes, size_t size,
                                     const char *label, gobo_ies *ies);
GOBO_API gobo_result gobo_get_ies_info(gobo_renderer *renderer, gobo_ies ies, gobo_ies_info *info);
GOBO_API gobo_result gobo_destroy_ies(gobo_renderer *renderer, gobo_ies ies);

/* ---- Lights -------------------------------------------------------------------------------- */

typedef enum gobo_light_type {
    GOBO_LIGHT_DIRECTIONAL,
    GOBO_LIGHT_POINT,
    GOBO_LIGHT_SPOT,
    /* A rectangle that shines from one side, and shows its cookie. It is not drawn. Its intensity
     * is its candela straight ahead, and it always falls off as the inverse square. */
    GOBO_LIGHT_AREA
} gobo_light_type;

/* At distance d, with q = (d / range)^2 and W = sat(1 - q^2)^2. All are 0 from `range` on. */
typedef enum gobo_falloff {
    GOBO_FALLOFF_INVERSE_SQUARE, /* W / d^2: physical */
    GOBO_FALLOFF_INVERSE_LINEAR, /* W / d */
    GOBO_FALLOFF_SOFT,           /* sat((1 - q) / 0.36) / (1 + 25 q) */
    GOBO_FALLOFF_RANGE_SQUARED,  /* (1 - d / range)^2 */
    GOBO_FALLOFF_NONE
} gobo_falloff;

/* On forward-drawn objects: high is always per pixel, low never is. */
typedef enum gobo_importance {
    GOBO_IMPORTANCE_AUTO,
    GOBO_IMPORTANCE_HIGH,
    GOBO_IMPORTANCE_LOW
} gobo_importance;

/* A straight blade that is pushed into a spot's gate. */
typedef struct gobo_shutter {
    float angle; /* of the side that it comes from: 0 is the right, and pi / 2 the top */
    float depth; /* 0 at the gate's edge, 0.5 at its middle and 1 at its far edge */
} gobo_shutter;

/* Copies of a spot that fan out from its lens, and share its light and its shadow map. */
typedef struct gobo_prism {
    int facets;     /* 0 for no prism, or 2 to GOBO_MAX_FACETS */
    float spread;   /* each copy's angle from the axis, below 90 degrees */
    float rotation; /* where the first copy leans: 0 is right, and pi / 2 up */
} gobo_prism;

/* Lights that share a type, falloff, cookie, profile and kind of shadow share a draw call. */
typedef struct gobo_light {
    gobo_light_type type;
    float position[3];  /* origin. For a directional light it anchors the cookie */
    float direction[3]; /* -Z; any length but zero */
    float up[3];        /* +Y; the top of the cookie */
    float color[3];     /* white */
    float intensity;    /* 1. With PBR and inverse square: candela, or lux if directional */
    float range;        /* 10 m. A light costs what its range covers on screen */
    gobo_falloff falloff;
    float inner_angle;      /* 0; the half-angle where a spot starts to fade */
    float outer_angle;      /* pi / 4; up to 179 degrees, below 90 with a cookie or an aspect */
    float aspect;           /* 0. Width / height makes a spot a rectangular projector */
    float cookie_size;      /* 10 m for each repeat of a directional cookie */
    float cookie_offset[2]; /* 0; added to (u, v) of a flat cookie */
    gobo_cookie cookie;
    gobo_ies ies;               /* point and spot lights; scaled so that its peak is 1 */
    gobo_importance importance; /* auto */
    float shadow_bias;          /* 1; scales the built-in offsets. More: less acne, more leaks */
    uint8_t layers;             /* 255; lights the draws that share a bit */
    bool shadow;                /* false. Redrawn only when the light or a caster changes */
    bool beam;                  /* false. Visible in gobo_frame.haze */
    uint8_t shadow_layers;      /* 255: all cast. Otherwise only the draws that share a bit */
    /* With these, shadows soften with distance and highlights widen. */
    float radius;         /* 0 m; of a point or spot light */
    float angular_radius; /* 0; of a directional light, below 90 degrees. The sun's is 0.0047 */
    float size[2];        /* 1 x 1 m; an area light's width and height */
    /* False. With `shadow`, glass and blended surfaces dim and colour it. The first that has any
     * takes half as much memory again as the shadows have. */
    bool tinted_shadow;
    float bounce; /* 1; scales the light that it gives to gobo_frame.bounce_light */

    /* The optics of a spot below 90 degrees. All are 0, which is off, and may change in any frame;
     * only the lens and the prism's spread redraw a shadow. They stand in the spot's gate, whose
     * edge is 1 from its middle. Angles there run counter-clockwise, seen from behind the light. */
    gobo_cookie second_cookie; /* multiplies the first. It repeats, so its offset scrolls it */
    float second_cookie_rotation;
    float second_cookie_offset[2];
    float cookie_rotation; /* of a directional light's cookie too */
    float iris;            /* to 1, where it is shut: only the middle 1 - iris of the gate passes */
    float blur;            /* to 1: frost, as the radius of a disc in the gate */
    float lens_radius;     /* metres: the light leaves a disc at `position`, and not a point */
    float focus;           /* metres past a lens where the gate is sharp; 0 is everywhere */
    gobo_prism prism;
    int shutter_count;
    gobo_shutter shutters[GOBO_MAX_SHUTTERS];
    /* Flips the cookie left to right, before it is turned. Directional and area lights take it. */
    bool cookie_mirrored;

    float beam_intensity; /* 1; scales its beam alone */
} gobo_light;

GOBO_API gobo_light gobo_default_light(gobo_light_type type);

/* ---- Sky and spherical harmonics ----------------------------------------------------------- */

/* Radiance in world axes: RGB for each real harmonic, whose shapes are, in order,
 * 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy (orthonormal, all signs positive). Zero is darkness. */
typedef struct gobo_sh {
    float coefficients[9][3];
} gobo_sh;

/* These need no context. Each adds to `sh`, or fails and leaves it alone. */
GOBO_API gobo_result gobo_sh_add_ambient(gobo_sh *sh, const float radiance[3]);
/* The light as a distant one, as bright as it is at `position`; no cookie, profile or shadow. */
GOBO_API gobo_result gobo_sh_add_light(gobo_sh *sh, const gobo_light *light,
                                       const float position[3]);
GOBO_API gobo_result gobo_sh_add_equirectangular(gobo_sh *sh, const gobo_image *image);
/* The faces of an OpenGL cube map, +X -X +Y -Y +Z -Z, read along world directions. */
GOBO_API gobo_result gobo_sh_add_cube(gobo_sh *sh, const gobo_image faces[6]);
/* What a white matte surface that faces `normal` shows: irradiance / pi, at least 0. */
GOBO_API gobo_result gobo_sh_evaluate(const gobo_sh *sh, const float normal[3], float color[3]);

/* An equirectangular image, -Z at its centre: the background, and ambient light through SH9. */
GOBO_API gobo_result gobo_load_sky(gobo_renderer *renderer, const char *path, gobo_sky *sky);
GOBO_API gobo_result gobo_create_sky(gobo_renderer *renderer, const gobo_image *image,
                                     const char *label, gobo_sky *sky);
/* The same from a cube's faces, as for gobo_sh_add_cube(). */
GOBO_API gobo_result gobo_load_sky_faces(gobo_renderer *renderer, const char *const paths[6],
                                         gobo_sky *sky);
GOBO_API gobo_result gobo_create_sky_faces(gobo_renderer *renderer, const gobo_image faces[6],
                                           const char *label, gobo_sky *sky);
/* From a cube map of yours, read along world directions. The background is always its present
 * contents; its light is taken now, and again at each refresh. Both wait for the GPU. */
GOBO_API gobo_result gobo_wrap_sky(gobo_renderer *renderer, const gobo_gl_texture *source,
                                   gobo_sky *sky);
GOBO_API gobo_result gobo_refresh_sky(gobo_renderer *renderer, gobo_sky sky);
GOBO_API gobo_result gobo_destroy_sky(gobo_renderer *renderer, gobo_sky sky);

/* ---- Draws --------------------------------------------------------------------------------- */

/* Draws are culled for you, and those that share a mesh and a material are instanced. */
typedef struct gobo_draw {
    gobo_mesh mesh;
    gobo_material material; /* none means the default material */
    float transform[16];    /* identity; affine, model to world. A mirror keeps the outside out */
    const gobo_sh *sh;      /* NULL. A light probe: replaces the frame's ambient, sky and sh */
    uint8_t layers;         /* 1 */
    bool cast_shadow;       /* true */
    float tint[4]; /* all 1; multiplies albedo and alpha, which stop at 1. Free to differ */
    gobo_sky sky;  /* none. Lights it and is reflected in it, in place of the frame's */
    /* NULL, the rest pose. 16 floats for each joint, from the mesh as it was given to its pose;
     * `transform` comes after. Draws are instanced whatever their poses. */
    const float *joints;
    size_t joint_count;
    /* NULL. They apply before the joints, and targets past their count have none. */
    const float *morph_weights;
    size_t morph_weight_count;
    /* True. It reflects bounce light and hides it, unless it is posed, or is narrow and moving. */
    bool cast_bounce;
    /* 0: gobo matches it to one of the last frame's draws by its mesh, material and place.
     * Otherwise any number that this draw keeps from frame to frame, and that no other has. */
    uint64_t id;
    bool hidden; /* false. True leaves it out of the view, the shadows and bounce light */
    /* 0 0 1 1. The mesh's first UVs are scaled by the last two, and then moved by the first two:
     * a frame of a sprite sheet. Draws are instanced whatever theirs are. */
    float uv_rect[4];
} gobo_draw;

GOBO_API gobo_draw gobo_default_draw(gobo_mesh mesh, gobo_material material);

/* ---- Custom draws: your own shaders, between gobo's passes --------------------------------- */

/* In the order that they run. Each says what its callbacks find set up, and which include suits. */
typedef enum gobo_stage {
    /* Opaque geometry for gobo to light: depth is tested and written. GOBO_GLSL_WRITE_GBUFFER.
     * The forward path has no G-buffer, and gives it ambient light only. */
    GOBO_STAGE_GBUFFER,
    /* Changes to the G-buffer before it is lit: depth is tested. GOBO_GLSL_DECAL. Deferred only. */
    GOBO_STAGE_DECALS,
    /* A skybox, or geometry that lights itself: depth is tested, passing where it is equal, and
     * written. GOBO_GLSL_LIGHT. */
    GOBO_STAGE_OPAQUE,
    /* Sorted among the blended draws by the centre of its bounds, or last if it has none: depth is
     * tested, and premultiplied colour is blended over. GOBO_GLSL_LIGHT. */
    GOBO_STAGE_TRANSPARENT,
    /* The whole picture, before exposure: there is no depth buffer, and no blending. */
    GOBO_STAGE_HDR
} gobo_stage;

/* A view's GL textures, row 0 at the bottom. */
typedef struct gobo_textures {
    uint32_t hdr;      /* linear light before exposure */
    uint32_t depth;    /* window depth, by the frame's projection */
    uint32_t albedo;   /* its square root, with gloss in alpha; 0 on the forward path */
    uint32_t normals;  /* packed: read it with GOBO_GLSL_READ_GBUFFER; 0 on the forward path */
    int width, height; /* the view fills this much of them, from (0, 0) */
    int texture_width, texture_height; /* larger, while a larger view shares the renderer */
    /* In red and green, the pixels that each opaque surface has moved by since the view's last
     * frame, less jitter. 0 unless the frame has motion_vectors or temporal; a callback has it from
     * GOBO_STAGE_TRANSPARENT on. */
    uint32_t motion;
    float jitter[2]; /* pixels that the picture in all of these is moved right and up by */
} gobo_textures;

/* What a custom draw is told. Its vertex shader ends with
 * gl_Position = view_projection * vec4(world_position - origin, 1). */
typedef struct gobo_draw_context {
    bool shadow; /* only depth is kept: the same program will do, and a leaner one is faster */
    float view_projection[16];
    float origin[3];      /* near the camera or the light, so that floats stay precise */
    uint32_t framebuffer; /* the one that is bound, to come back to after passes of your own */
    /* As they are now, from GOBO_STAGE_DECALS on; otherwise zero. Sample `hdr` only while
     * `framebuffer` is not bound. */
    gobo_textures textures;
    /* For billboards. In a shadow they are the light's. */
    float view[16];                    /* from the world less `origin` */
    float right[3], up[3], forward[3]; /* in the world, of length 1 */
    bool motion; /* it is called for its motion vectors: draw with GOBO_GLSL_MOTION */
} gobo_draw_context;

/* The callback finds the framebuffer, viewport, depth test, blending and back-face culling set up.
 * It need not put back what it changes, and may call nothing of gobo but gobo_rebind_includes(). */
typedef struct gobo_custom_draw {
    void (*draw)(const gobo_draw_context *context, void *user);
    void *user;
    float bounds_min[3], bounds_max[3]; /* in the world, for culling; everywhere by default */
    uint64_t revision; /* 0 redraws its shadows every frame. Else they last until this changes */
    bool cast_shadow;  /* true. Only the G-buffer and opaque stages can */
    uint8_t layers;    /* 1; for gobo_light.shadow_layers and gobo_frame.layers */
    gobo_stage stage;  /* the G-buffer */
    const gobo_sh *sh; /* NULL. A light probe: replaces the frame's ambient, sky and sh */
    bool lit; /* true. False gives GOBO_GLSL_LIGHT ambient light only, and asks for no light grid */
    gobo_sky sky; /* none; as a draw's */
    /* False. True, in the transparent stage: it is called for tinted shadows too, and must then
     * draw with GOBO_GLSL_TINT. */
    bool tinted_shadow;
    /* None. In the G-buffer stage, with GOBO_LAYERED: its pixels take this material's layers, less
     * their maps, and its shader. */
    gobo_material material;
    /* False: its pixels count as standing still in the world. True: in a frame that has motion
     * vectors it is called for those too, with depth tested, and the context says `motion`. */
    bool motion;
} gobo_custom_draw;

/* What is costly is compiled only if you #define it before the include:
 *     GOBO_REFLECTIONS   G-buffer and light: the frame's `reflections`
 *     GOBO_OPTICS        light: turned cookies and spots' optics. Define it if any light has them
 *     GOBO_SOFT_LIGHTS   light: radii and area lights, which otherwise shine from their centres
 *     GOBO_SMOOTH_GLOSS  light, in a fragment shader: anti-aliased highlights, as in the G-buffer
 *     GOBO_TINTED_SHADOWS  light: those of glass, which it reads from unit 16
 *     GOBO_ABSORBING_HAZE  light: the frame's `haze_absorbs`, after the opaque stage
 *     GOBO_BOUNCE_LIGHT  light, and G-buffer on the forward path: bounce light, from unit 17
 *     GOBO_SCENE_REFLECTIONS  likewise, with GOBO_REFLECTIONS: reflection probes, from unit 18
 *     GOBO_LAYERED       the frame's `multiscatter`. G-buffer: the custom draw's `material`. Light:
 *                        GoboSurface's ior, reflectance, translucency, sheen, clearcoat and so on
 */
typedef enum gobo_glsl {
    /* For a fragment shader with no outputs of its own:
     *     GoboSurface surface = gobo_default_surface();
     *     surface.normal = ...; surface.albedo = ...;
     *     gobo_write_surface(surface);
     * Fields: vec3 albedo, normal (world), emissive, specular; float gloss, metallic, shininess;
     * uint layers. Two more arguments, float occlusion and vec3 baked_light, are optional. */
    GOBO_GLSL_WRITE_GBUFFER,
    /* For post-processing gobo_get_textures(), with ivec2 pixel coordinates:
     *     GoboSurface gobo_read_surface(sampler2D albedo, usampler2D normals, ivec2 pixel);
     *     vec3 gobo_read_position(sampler2D depth, ivec2 pixel);   in the world
     * Call gobo_bind_frame_block() before you draw. Emissive is not stored, and reads 0. */
    GOBO_GLSL_READ_GBUFFER,
    /* For a vertex shader, or a fragment shader with no outputs of its own. Positions are in view,
     * and are the world's less the context's origin.
     *     vec3 gobo_light_surface(GoboSurface surface, vec3 position);   all that gobo would show
     *     vec3 gobo_light_smoke(vec3 position, float blur);   white, with no normal; blur in metres
     *     void gobo_write_light(vec3 light, float alpha, vec3 position);   fogs it and writes it
     *     void gobo_add_light(vec3 light, float alpha, vec3 position);     as GOBO_ALPHA_ADD
     *     void gobo_write_sky(vec3 light);                                 with no fog
     *     vec4 gobo_at_far_plane(vec4 clip);                               for a skybox
     *     vec3 gobo_scene_position(vec2 pixel);   of the opaque scene at gl_FragCoord.xy
     *     float gobo_scene_depth(vec2 pixel), gobo_view_depth(vec3 position);   metres ahead
     * The first takes occlusion and baked_light as above, and the second uint layers. */
    GOBO_GLSL_LIGHT,
    /* For a fragment shader with no outputs of its own:
     *     GoboDecal decal = gobo_default_decal();   which changes nothing
     *     decal.albedo = ...; decal.albedo_opacity = ...;
     *     gobo_write_decal(decal);
     * Fields: vec3 albedo, normal (world); float gloss; an _opacity for each of those; and float
     * occlusion, which scales ambient light. It has the last three functions above, and
     *     GoboSurface gobo_scene_surface(vec2 pixel);   before any decal */
    GOBO_GLSL_DECAL,
    /* For a fragment shader with no outputs of its own, while the context says `shadow`:
     *     void gobo_write_tint(vec3 passed);   the share of a light that gets through */
    GOBO_GLSL_TINT,
    /* For a fragment shader with no outputs of its own, while the context says `motion`:
     *     void gobo_write_motion(vec3 before);   where this point was in the view's last frame,
     *                                            in the world less the context's present origin */
    GOBO_GLSL_MOTION
} gobo_glsl;

GOBO_API gobo_custom_draw gobo_default_custom_draw(void);
/* GLSL 330 or 300 es, to pass to glShaderSource between your #version line and your code. */
GOBO_API const char *gobo_get_glsl(gobo_glsl which);
/* Call once after linking such a program: it points the include at gobo's block and textures. */
GOBO_API gobo_result gobo_attach_program(gobo_renderer *renderer, uint32_t program);
/* In a callback that has unbound them, as resetting a state cache does: binds the block and the
 * texture units of the includes again, and makes unit 0 the active one. */
GOBO_API gobo_result gobo_rebind_includes(gobo_renderer *renderer);
/* Binds the last frame's uniform block to GOBO_UNIFORM_BINDING, and leaves it so. */
GOBO_API gobo_result gobo_bind_frame_block(gobo_renderer *renderer);
#define GOBO_UNIFORM_BINDING 23
/* The light and decal includes take this one and the next seven. */
#define GOBO_FIRST_TEXTURE_UNIT 8

/* ---- Frames -------------------------------------------------------------------------------- */

typedef enum gobo_shading { GOBO_SHADING_PBR, GOBO_SHADING_PHONG, GOBO_SHADING_BLINN } gobo_shading;

typedef enum gobo_path {
    GOBO_PATH_DEFERRED, /* becomes forward, with a log line, where the driver cannot do it */
    GOBO_PATH_FORWARD   /* allocates no G-buffer */
} gobo_path;

/* How the deferred path finds a light's pixels. All give the same image. */
typedef enum gobo_light_geometry {
    GOBO_GEOMETRY_TILES,  /* each volume cut to the screen tiles where it meets a surface */
    GOBO_GEOMETRY_MESHES, /* spheres and cones, depth-tested */
    GOBO_GEOMETRY_GRID    /* one pass, in which each pixel loops over its lights */
} gobo_light_geometry;

typedef enum gobo_tone_map {
    GOBO_TONE_MAP_NEUTRAL, /* Khronos PBR Neutral */
    GOBO_TONE_MAP_ACES,
    GOBO_TONE_MAP_NONE,
    GOBO_TONE_MAP_AGX /* keeps hues in dim light, and takes bright colours to white */
} gobo_tone_map;

typedef enum gobo_anti_aliasing {
    GOBO_ANTI_ALIASING_NONE,
    GOBO_ANTI_ALIASING_EDGES,       /* smooths the edges of opaque geometry, and nothing else */
    GOBO_ANTI_ALIASING_SUPERSAMPLE, /* 2 x 2 samples a pixel: all of gobo_textures are that size */
    /* Gathers samples over frames, and rebuilds what render_scale leaves out. A view keeps 24 bytes
     * for each pixel. It becomes edges, with a log line, where the driver has no half floats. */
    GOBO_ANTI_ALIASING_TEMPORAL
} gobo_anti_aliasing;

typedef enum gobo_quality {
    GOBO_QUALITY_LOW,
    GOBO_QUALITY_MEDIUM,
    GOBO_QUALITY_HIGH,
    GOBO_QUALITY_ULTRA /* only for gobo_set_quality(): beams have none */
} gobo_quality;

/* Lit and volumes take the frame's path, tiers the forward one, and the rest the deferred one. */
typedef enum gobo_debug_view {
    GOBO_VIEW_LIT,
    GOBO_VIEW_ALBEDO,
    GOBO_VIEW_GLOSS,
    GOBO_VIEW_NORMALS,  /* world normal / 2 + 1 / 2 */
    GOBO_VIEW_DEPTH,    /* linear output: metres along the view axis */
    GOBO_VIEW_POSITION, /* rebuilt from depth. Linear output: world position; else its fraction */
    GOBO_VIEW_VOLUMES,  /* the lit frame under the wireframes of the light volumes */
    GOBO_VIEW_OVERDRAW, /* heat map. Linear output: how many light fragments the pixel ran */
    GOBO_VIEW_TIERS,    /* forward objects: red per pixel, green per vertex, blue SH; others grey */
    GOBO_VIEW_BOUNCE,   /* the indirect light that arrives, as a white surface would show it */
    GOBO_VIEW_CELLS, /* a colour for each region of bounce light's cells; grey where there is none
                      */
    GOBO_VIEW_OCCLUSION, /* ambient occlusion alone */
    /* Where scene reflections come from: white from a mirror's image, red from the screen, a green
     * for each probe, and blue from the sky. */
    GOBO_VIEW_REFLECTIONS,
    GOBO_VIEW_MOTION, /* linear output: pixels in red and green. Else grey, and 8 pixels to full */
    GOBO_VIEW_COUNT
} gobo_debug_view;

typedef struct gobo_target {
    uint32_t framebuffer; /* 0, the window's */
    int x, y;             /* 0; the viewport's lower left corner. Pixels outside it are kept */
    int width, height;
    bool linear;      /* false: exposed, tone-mapped, dithered sRGB. True: HDR before exposure */
    bool write_depth; /* false. True also writes the scene's depth, so that you can draw on top */
    /* False. True blends the frame over what is there, with premultiplied alpha. It draws no sky
     * or background, and leaves the colour and depth of empty pixels alone. */
    bool overlay;
} gobo_target;

/* As pixel_lights: one pass through the light grid gives an object every light but the low ones.
 * Any number that holds all of the frame's lights does the same. */
#define GOBO_ALL_LIGHTS INT32_MAX

/* A surface keeps T = exp(-density x distance) of its light, and gains (1 - T) x color. Beams and
 * added surfaces only lose; the sky and the background are left alone. */
typedef struct gobo_fog {
    float density;  /* 0; per metre */
    float color[3]; /* black; radiance */
} gobo_fog;

/* Above `base`, a density is scaled by exp(-(y - base) / falloff). */
typedef struct gobo_height_falloff {
    float base;    /* 0 m */
    float falloff; /* 0 m, which leaves the density even */
} gobo_height_falloff;

/* A box adds its density to the haze. A sphere adds that times 1 - r^2, with r 1 at its surface. */
typedef struct gobo_haze_volume {
    gobo_shape shape;    /* a box or a sphere */
    float transform[16]; /* identity; places the shape, as a draw's does */
    float density;       /* 0; per metre */
} gobo_haze_volume;

GOBO_API gobo_haze_volume gobo_default_haze_volume(gobo_shape shape);

/* Clouds that multiply the density of the haze and of its volumes, by 1 on average. */
typedef struct gobo_haze_noise {
    float amount;    /* 0; up to 1, at which the gaps between clouds are clear */
    float size;      /* 1 m; about that of a cloud */
    float offset[3]; /* 0 m; the clouds drift with it */
} gobo_haze_noise;

/* Whether a view's draws and lights are the level, which bounce light is worked out for. */
typedef enum gobo_level_role {
    /* Unless another view holds the level, it is the first after gobo_end_frame(). Without that
     * call it is the first one drawn, until a view comes that is larger and has no fewer draws. */
    GOBO_LEVEL_AUTO,
    GOBO_LEVEL_HOLDS,  /* give this view all of the level's draws and lights, in view or not */
    GOBO_LEVEL_BORROWS /* it shows the level's bounce light, and may be given anything */
} gobo_level_role;

/* A point from which the level is kept as it looks, for reflections of what is out of view. */
typedef struct gobo_reflection_probe {
    float position[3]; /* origin; in the open air of its room */
} gobo_reflection_probe;

GOBO_API gobo_reflection_probe gobo_default_reflection_probe(void);

typedef struct gobo_frame {
    gobo_target target;
    /* Both identity. Any invertible pair will do: off-centre, oblique, mirrored, orthographic,
     * infinite or reversed. An orthographic view looks along its -Z. */
    float view[16], projection[16];
    float view_origin[3];   /* 0; subtracted before `view`. The camera's position ends jitter */
    bool depth_zero_to_one; /* false: the projection's depth spans -1..1. True: 0..1 */

    const gobo_light *lights;
    size_t light_count;
    const gobo_draw *draws;
    size_t draw_count;
    const gobo_custom_draw *custom_draws;
    size_t custom_draw_count;

    float ambient[3];    /* black; uniform radiance from all directions */
    gobo_sky sky;        /* none; adds to ambient */
    const gobo_sh *sh;   /* NULL; adds to ambient */
    float background[3]; /* black; where there is no sky and no object */
    float haze;          /* 0; scattering per metre, for lights with `beam` */

    gobo_shading shading; /* PBR */
    gobo_path path;       /* deferred */
    int pixel_lights; /* 4 for each object drawn forward, each a pass on it; or GOBO_ALL_LIGHTS */
    gobo_filter cookie_filter;          /* mipmap, or linear */
    gobo_light_geometry light_geometry; /* tiles */
    gobo_quality beam_quality;          /* medium */
    float shadow_distance;              /* 200 m: the reach of sun shadows and beams, unzoomed */
    bool cache_shadows;                 /* true. False redraws every map, to measure that */
    float exposure;                     /* 1 */
    gobo_tone_map tone_map;             /* neutral */
    gobo_debug_view debug_view;         /* lit */

    gobo_fog fog;
    uint8_t layers; /* 255: all. Otherwise draws that share no bit are hidden, and still cast */

    gobo_anti_aliasing anti_aliasing; /* none. The others also keep highlights from sparkling */
    bool reflections;    /* false. True: PBR surfaces reflect the sky and the ambient light */
    bool hide_sky;       /* false. True shows the background, and keeps the sky's light */
    float sky_rotation;  /* 0; about +Y, counter-clockwise from above */
    float sky_intensity; /* 1 */

    /* 150,000 triangles in a frame, for making shadow maps sharper or smaller; 32 texels count as
     * one. Each view may still resize one shadow, unless this is 0. SIZE_MAX puts nothing off. */
    size_t shadow_work_budget;
    int penumbra_taps; /* 96; 6 to 768, for each pixel in the shadow of a light with a size */

    /* False. True: surfaces light each other, and hide the sky from each other. See level_role for
     * the view whose draws and lights count. */
    bool bounce_light;
    float bounce_spacing; /* 0: chosen for the level. Otherwise the side of its cells, in metres */
    /* 0: 4,000. The work that a frame may spend on bounce light, in units of
     * about a microsecond of one core. A level where nothing changes spends none. */
    size_t bounce_work_budget;
    float ambient_occlusion; /* 0 m; how far what is in view hides indirect light from a point */

    /* 0: a view is known by its target and its camera. Otherwise any number that names this view
     * from frame to frame, however those change. Each name is drawn once in a frame. */
    uint64_t view_id;
    gobo_level_role level_role; /* auto */

    /* 0; within +-0.95. Above 0, haze scatters light onward: a lamp blazes as it points at you. */
    float haze_anisotropy;
    gobo_height_falloff haze_height, fog_height;
    const gobo_haze_volume *haze_volumes;
    size_t haze_volume_count;
    gobo_haze_noise haze_noise;
    bool haze_absorbs; /* false. True: it hides what is behind it, and ambient light shows it */

    /* 1; from 0.5: the share of the target's width and height that is shaded, and that
     * gobo_textures have. It may change in every frame. Debug views of the G-buffer ignore it. */
    float render_scale;
    float bloom;       /* 0; up to 1: the share of each pixel's light that is spread round it */
    bool multiscatter; /* false. True: rough PBR highlights and reflections keep their energy */
    bool refraction;   /* false. True: glass bends what is behind it, and rough glass blurs that */

    /* False. True, with `reflections`: glossy surfaces reflect each other too. Probes show the
     * draws and lights of the view that holds the level: see level_role. */
    bool scene_reflections;
    uint8_t reflected_layers; /* 255; as `layers`, for probes and mirrors */
    /* 2; up to GOBO_MAX_MIRROR_DEPTH. Mirrors that face each other end after so many images, and
     * then reflect as any other surface does. */
    int mirror_depth;
    /* 0: 6. The faces of probes that a frame may draw. SIZE_MAX puts nothing off, as for a still.
     */
    size_t probe_face_budget;
    /* NULL: gobo places probes by itself. Otherwise it keeps those that are nearest the camera. */
    const gobo_reflection_probe *reflection_probes;
    size_t reflection_probe_count;

    /* All false. The first two are for an upscaler or a motion blur of your own, and temporal
     * implies both: see gobo_textures. */
    bool jitter, motion_vectors;
    bool cut; /* true for one frame: the view's last picture is dropped, and nothing has moved */
} gobo_frame;

/* For a game with no matrices of its own. */
typedef struct gobo_camera {
    float position[3], target[3], up[3]; /* origin, -Z, +Y */
    float fov;                           /* pi / 3, vertical */
    float near_plane, far_plane;         /* 0.1 and 1000 m; far may be INFINITY in perspective */
    float ortho_height;                  /* 0. In metres, makes it orthographic */
} gobo_camera;

GOBO_API gobo_frame gobo_default_frame(int width, int height);
GOBO_API gobo_camera gobo_default_camera(void);
/* Sets the frame's view, projection and view_origin, for its target's proportions and its
 * depth_zero_to_one. Leaves the frame alone when it fails. */
GOBO_API gobo_result gobo_set_camera(gobo_frame *frame, const gobo_camera *camera);
/* Sets anti_aliasing, reflections, pixel_lights, beam_quality and penumbra_taps. Low is their
 * defaults; medium has smooth edges, reflections and all lights per pixel; high supersamples, with
 * finer beams and penumbras. Ultra is high with temporal anti-aliasing, and also switches on
 * scene_reflections, multiscatter, refraction, bounce_light and ambient_occlusion, which the other
 * three leave as they are. */
GOBO_API gobo_result gobo_set_quality(gobo_frame *frame, gobo_quality quality);
/* Draws one view; call it for each. Allocates only when a frame outgrows those before it. */
GOBO_API gobo_result gobo_render(gobo_renderer *renderer, const gobo_frame *frame);
/* Optional, after a frame's last view; without it gobo guesses where frames end. A custom draw with
 * no revision then has its shadows drawn once for all views. Makes no GL call. */
GOBO_API gobo_result gobo_end_frame(gobo_renderer *renderer);
/* The exposure that suits what the frame shows, its background apart; 1 if that is all black. It
 * renders a small view, leaves the target alone and waits for the GPU: call it at a load or a cut.
 */
GOBO_API gobo_result gobo_measure_exposure(gobo_renderer *renderer, const gobo_frame *frame,
                                           float *exposure);
/* Draws nothing, and compiles every shader that this frame's settings, lights and draws can need,
 * in view or not. Pass it one light of each kind on a loading screen. */
GOBO_API gobo_result gobo_compile_shaders(gobo_renderer *renderer, const gobo_frame *frame);
/* The same without waiting for the driver. Then poll once a frame until none are `left`; a render
 * that needs one sooner waits for it. With no KHR_parallel_shader_compile, a poll waits for one. */
GOBO_API gobo_result gobo_start_shaders(gobo_renderer *renderer, const gobo_frame *frame);
GOBO_API gobo_result gobo_poll_shaders(gobo_renderer *renderer, size_t *left);
/* Optional. Draws nothing, and works on the frame's bounce light for about that long, which may be
 * INFINITY, or until it has settled: `progress` is then 1. All draws that are not posed count as
 * still. Without it, renders prepare bounce light bit by bit, and show ambient light meanwhile. */
GOBO_API gobo_result gobo_prepare_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                         double milliseconds, float *progress);
/* Optional. Finishes the bounce light that is under way, and sets `size` to the bytes that it would
 * take, or 0 if none is shown. They are written if `capacity` holds them; `bytes` may be NULL for
 * 0. */
GOBO_API gobo_result gobo_save_bounce(gobo_renderer *renderer, void *bytes, size_t capacity,
                                      size_t *size);
/* Shows saved bounce light from the next render on. It is a cache: whatever differs in the frame is
 * made again. Bytes that are cut, damaged, or of another level, version, bounce_spacing or
 * bounce_budget are no error; they change nothing, and `used` is false. */
GOBO_API gobo_result gobo_load_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                      const void *bytes, size_t size, bool *used);
GOBO_API const char *gobo_debug_view_name(gobo_debug_view view); /* "albedo"; NULL past the end */

/* The last view's, valid until the next gobo_render(). */
GOBO_API gobo_result gobo_get_textures(gobo_renderer *renderer, gobo_textures *textures);

/* ---- Profiling ----------------------------------------------------------------------------- */

typedef enum gobo_pass {
    GOBO_PASS_SHADOWS,
    GOBO_PASS_GBUFFER,
    GOBO_PASS_LIGHT_CULLING,
    GOBO_PASS_LIGHTS,
    GOBO_PASS_IES_LIGHTS,
    GOBO_PASS_FORWARD_BASE,
    GOBO_PASS_FORWARD_LIGHTS,
    GOBO_PASS_SKY,
    GOBO_PASS_TRANSPARENT,
    GOBO_PASS_BEAMS,
    GOBO_PASS_OUTPUT,
    GOBO_PASS_FOG,
    GOBO_PASS_COOKIES, /* copying them for the light grid, and for area lights */
    GOBO_PASS_DECALS,
    GOBO_PASS_CUSTOM_OPAQUE,
    GOBO_PASS_CUSTOM_HDR,
    GOBO_PASS_EDGES,
    GOBO_PASS_OCCLUSION,
    GOBO_PASS_INDIRECT, /* bounce light on the G-buffer; or ambient light, after decals or occlusion
                         */
    GOBO_PASS_HAZE,     /* where it absorbs */
    GOBO_PASS_BLOOM,
    GOBO_PASS_OWN_SHADING, /* the G-buffer's pixels whose materials have a shader */
    GOBO_PASS_PROBES,      /* all passes of the faces that are drawn */
    GOBO_PASS_MIRRORS,     /* all passes of their images */
    GOBO_PASS_REFLECTIONS, /* of the scene, on the G-buffer */
    GOBO_PASS_MOTION,
    GOBO_PASS_TEMPORAL,
    GOBO_PASS_COUNT
} gobo_pass;

#define GOBO_MAX_PASSES 32 /* room for later passes */

typedef struct gobo_stats {
    /* Of the last gobo_render(). */
    uint64_t frame;    /* counts renders, from 1 */
    gobo_path path;    /* the one taken */
    double cpu_ms;     /* the whole call, the driver's share included */
    double prepare_ms; /* gobo's own share: checking, culling, sorting, ranking and packing */
    size_t draw_calls; /* shadow_draw_calls included */
    size_t lights_visible, lights_skipped;
    size_t draws_visible, draws_skipped;
    size_t beams;
    size_t shadows;           /* visible lights that have one */
    size_t shadows_shrunk;    /* of those, with a smaller map than their size on screen deserves */
    size_t shadows_faded;     /* visible lights whose shadow is fading or gone for lack of room */
    size_t shadow_maps_drawn; /* redrawn spot maps, cube faces and cascades */
    size_t shadow_draw_calls;

    /* Of the newest render that the GPU has finished: a few frames old, so that nothing waits. */
    uint64_t gpu_frame;             /* which render; 0 until there is one, or with no timers */
    double gpu_ms[GOBO_MAX_PASSES]; /* by gobo_pass; 0 for one that did not run */
    uint64_t light_fragments;       /* shaded by deferred lights; OpenGL ES cannot count them */

    /* Held now. */
    size_t gpu_bytes;    /* all of it */
    size_t target_bytes; /* G-buffer, HDR and the other targets that grow with the screen */
    size_t light_bytes;  /* buffers that grow with the lights */
    size_t shadow_bytes;
    size_t programs;     /* shader variants compiled */
    size_t cookie_bytes; /* the light grid's copy of cookies and profiles */

    /* Of the last gobo_render(); 0 when it built no light grid. */
    size_t grid_entries;   /* the lengths of its froxels' lists, summed */
    size_t cookies_shrunk; /* cookies and profiles that it holds at a lower resolution */

    size_t soft_lights,
        area_lights;         /* visible in the last gobo_render(), with a radius or a size */
    int samples;             /* shaded for each of its pixels: 1 or 4 */
    size_t reflection_bytes; /* held now: the skies' prefiltered copies */

    /* Of the last gobo_render(). */
    size_t lights_hidden;   /* of lights_visible, shadowed lamps that light nothing that it shows */
    size_t shadows_waiting; /* of `shadows`, those whose new size has been put off */
    size_t moving_shadow_maps; /* of shadow_maps_drawn, those that kept their still casters */
    size_t shadow_triangles, moving_shadow_triangles; /* drawn into maps; custom draws apart */

    size_t programs_loaded; /* of `programs`, those that came from the program cache */

    /* Of the last gobo_render(). */
    size_t callbacks;      /* calls of custom draws, those for shadows included */
    size_t poses_uploaded; /* that no view had had lately */
    double bounce_ms;      /* of cpu_ms, on bounce light */
    size_t bounce_rays;    /* cast to find what its surfaces see */

    /* Of bounce light, as it is now. */
    float bounce_progress;                    /* from 0 to 1, when it is shown */
    bool bounce_settled;                      /* it has caught up with every change */
    float bounce_spacing, bounce_far_spacing; /* metres; the second is 0 if all cells are fine */
    size_t bounce_regions, bounce_patches;
    size_t bounce_bytes; /* the CPU's and the GPU's */

    /* Of the last gobo_render(), if it had a shadow: the casters that have changed since the view
     * before, and those that it did not have. What should stand still and is counted here costs. */
    size_t casters_moved, casters_arrived;

    double gpu_upload_ms; /* of gpu_frame: taking its lights and draws in, before the first pass */

    /* Of the last gobo_render(). Its draw calls and shadow maps count those of these views too. */
    size_t probe_faces_drawn;
    size_t mirrors_drawn, mirror_pixels; /* images, at every depth */
    /* Of scene reflections, as they are now. */
    size_t probes;
    bool probes_settled; /* none is waiting to be placed, drawn or faded */
    size_t probe_bytes;
    size_t mirror_bytes; /* of target_bytes */
    /* Of the last gobo_render(). */
    bool temporal_settled; /* more frames of the same would not change it; true with no temporal */
    size_t moving_draws;   /* in view, that were drawn again for their motion vectors */
    size_t history_bytes;  /* held now, of target_bytes: the pictures that temporal keeps */
} gobo_stats;

GOBO_API gobo_result gobo_get_stats(gobo_renderer *renderer, gobo_stats *stats);
GOBO_API const char *gobo_pass_name(gobo_pass pass); /* "gbuffer"; NULL past the end */
GOBO_API gobo_pass gobo_pass_in_order(int place);    /* as they run; GOBO_PASS_COUNT past the end */

/* What one light cost in one render; all zero for a light that is out of view or hidden. A pixel
 * counts four times when it is supersampled. */
typedef struct gobo_light_cost {
    uint64_t pixels;      /* whose opaque surface lies within the light's range and cone */
    uint64_t beam_pixels; /* whose ray passes through the light's beam */
    size_t shadow_maps;   /* that it holds: a spot's map, a cube's faces or a sun's cascades */
    size_t shadow_maps_drawn, shadow_triangles; /* in this render */
    size_t whole_shadow_triangles; /* when its maps were last drawn whole, as moving it has them */
    /* An estimate: the times of the light, shadow and beam passes, shared out by `pixels`,
     * `shadow_triangles` and `beam_pixels`. 0 with no timers. */
    double gpu_ms;
} gobo_light_cost;

/* Draws the view as gobo_render() does, and fills in a cost for each of its lights. It waits for
 * the GPU and then counts on the CPU, which takes several frames' time: call it now and then. */
GOBO_API gobo_result gobo_measure_lights(gobo_renderer *renderer, const gobo_frame *frame,
                                         gobo_light_cost *costs);

#define GOBO_GPU_THREAD (-1)
#define GOBO_MAX_SPANS 1024 /* that gobo_take_spans() can have to give */

/* When one part of a render ran: a slice of a trace. Those of one thread nest. */
typedef struct gobo_span {
    const char *name; /* "gobo_render", "planning", "uploads", a pass's and so on; never freed */
    int thread;       /* as gobo_task has it, or GOBO_GPU_THREAD */
    uint64_t frame;   /* as gobo_stats has it */
    /* By CLOCK_MONOTONIC, or QueryPerformanceCounter() on Windows; the GPU's too. */
    double start_ms, end_ms;
} gobo_span;

/* Gives each span once: the CPU's of the last render, and the GPU's of those among the last eight
 * that it has finished. Call it after each render. Spans past `capacity` are dropped. */
GOBO_API gobo_result gobo_take_spans(gobo_renderer *renderer, gobo_span *spans, size_t capacity,
                                     size_t *count);

#ifdef __cplusplus
}
#endif

#endif
