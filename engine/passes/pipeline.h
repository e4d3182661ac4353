/* What the passes share: the plan of the frame, and the GL objects that they draw with. */
#ifndef GOBO_PASSES_PIPELINE_H
#define GOBO_PASSES_PIPELINE_H

#include "frame/plan.h"
#include "gl/targets.h"
#include "gl/timers.h"

typedef enum FramebufferUse {
    FRAMEBUFFER_SHADOWS,
    FRAMEBUFFER_GBUFFER,
    FRAMEBUFFER_BOUNDS,
    FRAMEBUFFER_BOUNDS_LEVEL,
    FRAMEBUFFER_FITTED,
    FRAMEBUFFER_LIGHTS,
    FRAMEBUFFER_FORWARD,
    FRAMEBUFFER_BEAMS,
    FRAMEBUFFER_BLURRED_BEAMS,
    FRAMEBUFFER_HDR,
    FRAMEBUFFER_USES
} FramebufferUse;

typedef struct VolumeMeshes {
    GLuint vertex_array, buffers[2];
    Range triangles[VOLUME_SHAPES], lines[VOLUME_SHAPES]; /* of indices */
    size_t bytes;
} VolumeMeshes;

typedef struct Pipeline {
    Device *device;
    Plan plan;
    Programs programs;
    Targets targets;
    Timers timers;
    Framebuffer framebuffers[FRAMEBUFFER_USES];
    Surface light_table, detail_table, cell_table, fitted_cells;
    Surface depth_bounds, bounds_level, shadow_atlas, beams[2];
    Stream frame_block, instances, staging;
    VolumeMeshes volumes;
    float light_scale;
    const Material *bound_material; /* in the current program and texture units */
    gobo_stats stats;
    gobo_textures drawn; /* of the last frame; zero when it failed */
} Pipeline;

gobo_result gobo__create_pipeline(Pipeline *pipeline, gobo_renderer *renderer,
                                  const gobo_renderer_desc *desc);
void gobo__delete_pipeline(Pipeline *pipeline, bool context_alive);
/* Sizes the targets for the plan, and sends its lights, cells and instances to the GPU. */
gobo_result gobo__upload_plan(Pipeline *pipeline);
gobo_textures gobo__textures_of(const Pipeline *pipeline);
/* Fills in the byte counts of the statistics, less the resources'. */
void gobo__count_bytes(const Pipeline *pipeline, gobo_stats *stats);

typedef enum DepthUse {
    DEPTH_OFF,
    DEPTH_WRITE,   /* passes where nearer, and writes */
    DEPTH_VISIBLE, /* passes where not farther */
    DEPTH_EQUAL,
    DEPTH_HIDDEN /* passes where not nearer */
} DepthUse;

typedef enum Blending { BLEND_OFF, BLEND_ADD, BLEND_OVER } Blending;

/* Forgets what a host's callback or an earlier frame left, and binds what every pass reads. */
void gobo__start_drawing(Pipeline *pipeline);
/* Binds a framebuffer with the view's viewport and depth range. */
void gobo__draw_to(Pipeline *pipeline, FramebufferUse use, Attachments attachments);
void gobo__set_raster(Pipeline *pipeline, DepthUse depth, Blending blending);
/* `face` is GL_BACK, GL_FRONT or GL_NONE. */
void gobo__set_culling(Pipeline *pipeline, GLenum face, bool mirrored);
void gobo__scissor(Pipeline *pipeline, Rect rect, int margin); /* switch it off afterwards */
bool gobo__use_shader(Pipeline *pipeline, Shader shader, Features features);
void gobo__set_vectors(Pipeline *pipeline, Uniform uniform, const void *floats, int vectors);
void gobo__draw_fullscreen(Pipeline *pipeline);

static inline Attachments scene_attachments(const Pipeline *pipeline)
{
    return (Attachments){{&pipeline->targets.hdr}, .depth = &pipeline->targets.depth};
}

/* objects.c */
void gobo__draw_batch(Pipeline *pipeline, Batch batch);
void gobo__set_object_culling(Pipeline *pipeline, const Object *object);
void gobo__set_ambient(Pipeline *pipeline, const Object *object);
/* Clears the bound framebuffer's depth and HDR target to the far plane and the background. */
void gobo__clear_scene(Pipeline *pipeline);
/* Afterwards the state is as gobo__start_drawing() leaves it: set the pass up again. */
void gobo__call_host(Pipeline *pipeline, const gobo_custom_draw *custom, bool shadow,
                     const float matrix[16], vec3s origin);
/* Calls the custom draws that are in view, into `use`. */
void gobo__draw_custom(Pipeline *pipeline, FramebufferUse use, Attachments attachments);

/* volumes.c */
gobo_result gobo__create_volume_meshes(Device *device, VolumeMeshes *meshes);
/* Binds a kind's cookie, profile and shadows for the current program. */
void gobo__bind_light_kind(Pipeline *pipeline, const LightKind *kind);
void gobo__set_cell_range(Pipeline *pipeline, Range cells);
/* Draws a run's back faces or quads with the current program. */
void gobo__draw_volumes(Pipeline *pipeline, const CellRun *run, GLenum primitive);

#endif
