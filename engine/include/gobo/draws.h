/* Part of gobo.h: draws, and the host's own shaders between gobo's passes. */
#ifndef GOBO_DRAWS_API_H
#define GOBO_DRAWS_API_H

#include "lights.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Draws --------------------------------------------------------------------------------- */

/* Draws are culled for you, and those that share a mesh and a material are instanced. */
typedef struct gobo_draw {
    gobo_mesh mesh;
    gobo_material material; /* none means the default material */
    /* Identity; affine, model to world. One that mirrors does not turn the mesh inside out. */
    float transform[16];
    const gobo_sh *sh; /* NULL. A light probe: replaces the frame's ambient, sky and sh */
    uint8_t layers;    /* 1 */
    bool cast_shadow;  /* true */
    /* All 1; multiplies albedo and alpha, which stop at 1. Draws are instanced whatever their
     * tints. */
    float tint[4];
    /* None. A sky that lights this draw and is reflected in it, in place of the frame's. */
    gobo_sky sky;
    /* NULL, the rest pose. 16 floats for each joint, from the mesh as it was given to its pose;
     * `transform` comes after. Draws are instanced whatever their poses. */
    const float *joints;
    size_t joint_count;
    /* NULL. A weight for each morph target. Targets apply before the joints, and those past
     * morph_weight_count have a weight of 0. */
    const float *morph_weights;
    size_t morph_weight_count;
    /* True: the draw reflects and blocks bounce light, unless it is posed, or is narrow and
     * moving. */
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

/* The stages, in the order that they run. Each says what its callbacks find set up, and which
 * include suits them. */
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
    /* Pixels that the picture in all of these textures is shifted by, to the right and up. */
    float jitter[2];
} gobo_textures;

/* What a custom draw is told. Its vertex shader ends with
 * gl_Position = view_projection * vec4(world_position - origin, 1). */
typedef struct gobo_draw_context {
    /* True when it is called for a shadow map, where only depth is kept: the same program will do,
     * and a leaner one is faster. */
    bool shadow;
    float view_projection[16];
    float origin[3];      /* near the camera or the light, so that floats stay precise */
    uint32_t framebuffer; /* the one that is bound, to come back to after passes of your own */
    /* The view's textures as they are now, from GOBO_STAGE_DECALS on; otherwise zero. Sample `hdr`
     * only while `framebuffer` is not bound. */
    gobo_textures textures;
    /* The camera's matrix and axes, for billboards. In a shadow they are the light's. */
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
    gobo_sky sky; /* none; as gobo_draw.sky */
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
/* The light and decal includes take this texture unit and the next seven. */
#define GOBO_FIRST_TEXTURE_UNIT 8

#ifdef __cplusplus
}
#endif

#endif
