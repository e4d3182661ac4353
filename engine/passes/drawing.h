/* The steps that passes are made of. */
#ifndef GOBO_PASSES_DRAWING_H
#define GOBO_PASSES_DRAWING_H

#include "passes/pipeline.h"

typedef enum DepthUse {
    DEPTH_OFF,
    DEPTH_WRITE,   /* passes where nearer, and writes */
    DEPTH_REPLACE, /* passes where not farther, and writes */
    DEPTH_VISIBLE, /* passes where not farther */
    DEPTH_EQUAL,
    DEPTH_HIDDEN /* passes where not nearer */
} DepthUse;

/* Colours are premultiplied, and the HDR target's alpha is how much of the pixel is covered. */
typedef enum Blending {
    BLEND_OFF,
    BLEND_ADD,          /* with an alpha of 0 */
    BLEND_ADD_TO_COVER, /* likewise, as far as the pixel is covered */
    BLEND_OVER,
    BLEND_TINT,   /* the colour is how much is kept of the light that was there */
    BLEND_FILTER, /* likewise, and alphas are not weighed */
    BLEND_DIM     /* alpha is how much is kept of the light that was there */
} Blending;

typedef struct DrawCall {
    GLenum primitive;
    size_t count;
    size_t instances;  /* 0 when it is not instanced */
    GLenum index_type; /* 0 when it has no indices */
    size_t index_offset;
    bool base_instance;
    size_t first_instance;
} DrawCall;

/* Forgets what a host's callback or an earlier frame left. */
void gobo__start_drawing(Pipeline *pipeline);
/* The tables and atlases, which are the same for every pass. */
void gobo__sample_tables(Pipeline *pipeline);
/* Binds the framebuffer that has these attachments, with a viewport of width x height. */
void gobo__aim_at(Pipeline *pipeline, Attachments attachments, int width, int height);
/* The same with the view's viewport and depth range. */
void gobo__draw_to(Pipeline *pipeline, Attachments attachments);
/* The same, for a pass that replaces all of the colours that will be read. */
void gobo__draw_afresh(Pipeline *pipeline, Attachments attachments);
void gobo__set_raster(Pipeline *pipeline, DepthUse depth, Blending blending);
/* Until GL_POLYGON_OFFSET_FILL is disabled. */
void gobo__offset_depth(Pipeline *pipeline, float pixels_of_slope, float steps);
/* `face` is GL_BACK, GL_FRONT or GL_NONE. */
void gobo__set_culling(Pipeline *pipeline, GLenum face, bool mirrored);
void gobo__scissor(Pipeline *pipeline, Rect rect, int margin); /* switch it off afterwards */
/* These are false when there is no such program: draw nothing then. */
bool gobo__use_variant(Pipeline *pipeline, Variant variant);
bool gobo__use_shader(Pipeline *pipeline, Shader shader, Features features);
/* Every draw call: binds what the program samples, and counts it. */
void gobo__draw(Pipeline *pipeline, DrawCall call);
void gobo__draw_quads(Pipeline *pipeline, size_t count); /* that the vertex shader places */
void gobo__set_vectors(Pipeline *pipeline, Uniform uniform, const void *floats, int vectors);
void gobo__draw_fullscreen(Pipeline *pipeline);
/* Brings Targets.depth_copy up to date. Bind a framebuffer afterwards. */
void gobo__copy_depth(Pipeline *pipeline);
void gobo__bind_block(Pipeline *pipeline, uint32_t block); /* as Callback.block */
/* For drawing outside a frame: WebGL draws with no shader that declares an unbound block. */
gobo_result gobo__bind_any_block(Pipeline *pipeline);

static inline Attachments scene_attachments(const Pipeline *pipeline)
{
    return (Attachments){{&pipeline->targets.hdr}, .depth = &pipeline->targets.depth};
}

/* objects.c */
void gobo__draw_batch(Pipeline *pipeline, Batch batch);
/* The same for the camera, with the material's depth offset. */
void gobo__draw_in_view(Pipeline *pipeline, Batch batch);
void gobo__set_object_culling(Pipeline *pipeline, const Object *object);
void gobo__set_ambient(Pipeline *pipeline, const Object *object);
/* Clears the bound framebuffer's depth and HDR target to the far plane and the background. */
void gobo__clear_scene(Pipeline *pipeline);

/* callbacks.c. Afterwards the state is as gobo__start_drawing() leaves it: set the pass up again.
 */
void gobo__call_for_shadow(Pipeline *pipeline, const gobo_custom_draw *custom, const MapDraw *map);
void gobo__call_in_view(Pipeline *pipeline, const Callback *callback);
void gobo__call_stage(Pipeline *pipeline, gobo_stage stage);
void gobo__bind_for_call(Pipeline *pipeline); /* what the includes read, while one runs */
/* Binds the framebuffer, depth test and blending that a stage's callbacks find. Gives the first. */
GLuint gobo__set_up_stage(Pipeline *pipeline, gobo_stage stage);

/* reflections.c. In the state of STATE_DRAW, and outside a pass. */
/* Prefilters a sky for reflections. With `measures`, it also takes its SH from the result. */
gobo_result gobo__prefilter_sky(Pipeline *pipeline, Sky *sky, bool measures);
TextureBinding gobo__reflected_texture(Device *device, const Sky *sky);
void gobo__sample_sky_source(Device *device, const Sky *sky);

/* shadow_copies.c */
gobo_result gobo__upload_shadow_copies(Pipeline *pipeline);
/* `first` is their place among those. Bind a framebuffer afterwards. */
void gobo__copy_shadow_texels(Pipeline *pipeline, const TexelCopies *copies, size_t first);

/* shadow_tints.c */
gobo_result gobo__allocate_shadow_tints(Pipeline *pipeline);
Variant gobo__shadow_tint_variant(const Setup *setup, Features caster);
void gobo__draw_shadow_tints(Pipeline *pipeline); /* bind a framebuffer afterwards */

/* volumes.c */
/* Sets a kind's cookie, profile and cascades for the current program. */
void gobo__bind_light_kind(Pipeline *pipeline, const LightKind *kind);
void gobo__bind_strips(Pipeline *pipeline, Range strips);
/* Draws a run's back faces or quads with the current program. */
void gobo__draw_volumes(Pipeline *pipeline, const StripRun *run, GLenum primitive);

#endif
