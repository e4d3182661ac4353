/* The steps that passes are made of. */
#ifndef GOBO_PASSES_DRAWING_H
#define GOBO_PASSES_DRAWING_H

#include "passes/pipeline.h"

typedef struct DrawCall {
    GLenum primitive;
    size_t count;
    size_t instances;  /* 0 when it is not instanced */
    GLenum index_type; /* 0 when it has no indices */
    size_t index_offset;
    bool base_instance;
    size_t first_instance;
    GLuint vertex_array; /* 0 for a shader that reads no attribute */
    /* For a multi-draw of one instance, in place of `index_offset`: arrays of `count` runs of
     * indices. */
    const GLsizei *run_counts;
    const void *const *run_offsets;
} DrawCall;

/* Forgets the program and the bindings that a host's callback or an earlier frame left. */
void gobo__start_drawing(Pipeline *pipeline);
/* Before each pass: leaves only the samplers of the tables and atlases, which all passes share. */
void gobo__start_pass(Pipeline *pipeline);

/* A raster that replaces width x height pixels from the corner of these attachments. */
Raster gobo__raster_over(Pipeline *pipeline, Attachments attachments, int width, int height);
/* A raster with the view's size, winding and kind of depth. */
Raster gobo__view_raster(Pipeline *pipeline, Attachments attachments, DepthUse depth,
                         Blending blending);

/* As gobo__resize_surface(), for a texture that is filtered up to the edge of what was drawn in it.
 * New storage is cleared: a tap gives the texel beyond no weight, which would not hide a NaN. */
gobo_result gobo__resize_filtered(Pipeline *pipeline, Surface *surface, TexelFormat format,
                                  int width, int height, const char *label);

/* These are false when there is no such program: draw nothing then. */
bool gobo__use_variant(Pipeline *pipeline, Variant variant);
bool gobo__use_shader(Pipeline *pipeline, Shader shader, Features features);
/* All draw calls go through here: it sets the state, binds what the program samples, and counts the
 * call. */
void gobo__draw(Pipeline *pipeline, const Raster *raster, DrawCall call);
/* Draws quads that have no attributes: the vertex shader places them. */
void gobo__draw_quads(Pipeline *pipeline, const Raster *raster, size_t count);
void gobo__draw_fullscreen(Pipeline *pipeline, const Raster *raster);
/* As gobo__draw_fullscreen(), for a draw that replaces all of the colours that will be read. */
void gobo__draw_afresh(Pipeline *pipeline, const Raster *raster);
void gobo__set_vectors(Pipeline *pipeline, Uniform uniform, const void *floats, int vectors);
void gobo__copy_depth(Pipeline *pipeline); /* brings Targets.depth_copy up to date */
void gobo__copy_depth_to(Pipeline *pipeline, const Surface *surface);
void gobo__bind_block(Pipeline *pipeline, uint32_t block); /* as Callback.block */
/* For drawing outside a frame: WebGL draws with no shader that declares an unbound block. */
gobo_result gobo__bind_any_block(Pipeline *pipeline);

/* A raster into the HDR target, against the scene's depth. */
static inline Raster scene_raster(Pipeline *pipeline, DepthUse depth, Blending blending)
{
    Attachments scene = {{&pipeline->targets.hdr}, .depth = &pipeline->targets.depth};
    return gobo__view_raster(pipeline, scene, depth, blending);
}

/* A raster into the HDR target alone, so that depth can be sampled. */
static inline Raster hdr_raster(Pipeline *pipeline, Blending blending)
{
    return gobo__view_raster(pipeline, (Attachments){.colors = {&pipeline->targets.hdr}}, DEPTH_OFF,
                             blending);
}

static inline bool has_decals(const Pipeline *pipeline)
{
    return has_stage(&pipeline->plan.callbacks, GOBO_STAGE_DECALS);
}

static inline Raster with_object_culling(Raster raster, const Object *object)
{
    return with_culling(raster, object->material->desc.double_sided ? CULL_NONE : CULL_BACK,
                        object->mirrored);
}

/* objects.c */
void gobo__draw_batch(Pipeline *pipeline, const Raster *raster, Batch batch);
/* Draws a batch for the camera, with its material's depth offset. */
void gobo__draw_in_view(Pipeline *pipeline, Raster raster, Batch batch);
void gobo__bind_ramp(Pipeline *pipeline, const gobo_material_desc *desc);
void gobo__set_ambient(Pipeline *pipeline, const Object *object);
/* Clears the raster's depth and HDR target to the far plane and the background. */
void gobo__clear_scene(Pipeline *pipeline, const Raster *raster);

/* callbacks.c. Afterwards no program is current. */
void gobo__call_for_shadow(Pipeline *pipeline, const Raster *raster, const gobo_custom_draw *custom,
                           const MapDraw *map);
void gobo__call_in_view(Pipeline *pipeline, const Callback *callback);
void gobo__call_for_motion(Pipeline *pipeline, const Raster *raster, const Callback *callback);
void gobo__call_stage(Pipeline *pipeline, gobo_stage stage);
/* Binds what the includes read, while a callback runs. */
void gobo__bind_for_call(Pipeline *pipeline);
/* Whether a custom draw's surfaces can show the scene's reflections. */
bool gobo__may_reflect_scene(const Pipeline *pipeline, const gobo_custom_draw *custom);
/* The state that a stage's callbacks find. */
Raster gobo__stage_raster(Pipeline *pipeline, gobo_stage stage);

/* cookies.c. Puts an image in SAMPLER_COOKIE, clamped, for a shader that makes a copy of it. */
void gobo__sample_copy_source(Device *device, const Image *image);

/* reflections.c. In the state of STATE_DRAW, and outside a pass. */
/* Prefilters a sky for reflections. With `measures`, it also takes its SH from the result. */
gobo_result gobo__prefilter_sky(Pipeline *pipeline, Sky *sky, bool measures);
TextureBinding gobo__reflected_texture(Device *device, const Sky *sky);
void gobo__sample_sky_source(Device *device, const Sky *sky);

/* shadows.c. A depth texture that a shadow sampler can read. */
gobo_result gobo__create_shadow_texture(Device *device, Surface *surface, int width, int height,
                                        const char *label);

/* shadow_copies.c */
gobo_result gobo__place_shadow_copies(Pipeline *pipeline);
void gobo__add_shadow_copies(const Pipeline *pipeline, Uploads *uploads); /* after placing them */
/* `first` is where these copies start among all that were uploaded. */
void gobo__copy_shadow_texels(Pipeline *pipeline, const TexelCopies *copies, size_t first);

/* shadow_tints.c */
gobo_result gobo__allocate_shadow_tints(Pipeline *pipeline);
Variant gobo__shadow_tint_variant(const Setup *setup, Features caster, Layering layering);
void gobo__draw_shadow_tints(Pipeline *pipeline);

/* volumes.c */
/* Sets a kind's cookie, profile and cascades for the current program. */
void gobo__bind_light_kind(Pipeline *pipeline, const LightKind *kind);
void gobo__bind_strips(Pipeline *pipeline, Range strips);
/* Draws a run's back faces or quads with the current program. */
void gobo__draw_volumes(Pipeline *pipeline, Raster raster, const StripRun *run, GLenum primitive);

#endif
