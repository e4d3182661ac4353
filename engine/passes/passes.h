/* The passes of a frame. Each does nothing, and starts no timer, when the plan has no work for it.
 * Each sets the framebuffer, depth test, blending and culling that it needs. */
#ifndef GOBO_PASSES_PASSES_H
#define GOBO_PASSES_PASSES_H

#include "passes/drawing.h"

/* Before any pass runs, so that a frame that cannot have its memory draws nothing. */
/* Sizes the targets for the plan, and sends its lights, strips and instances to the GPU. */
gobo_result gobo__upload_plan(Pipeline *pipeline);
gobo_result gobo__allocate_shadows(Pipeline *pipeline);
gobo_result gobo__allocate_cookies(Pipeline *pipeline);
gobo_result gobo__allocate_light_culling(Pipeline *pipeline);
gobo_result gobo__allocate_beams(Pipeline *pipeline);
/* Prefilters each of the frame's skies that is reflected for the first time. */
gobo_result gobo__prepare_reflections(Pipeline *pipeline);
bool gobo__knows_target(const Pipeline *pipeline); /* it is the last one inspected */
/* Checks the host's framebuffer, and gives the variant of the output pass that suits it. */
gobo_result gobo__inspect_output(Pipeline *pipeline, Features *features);

void gobo__draw_shadows(Pipeline *pipeline);
void gobo__copy_cookies(Pipeline *pipeline);
void gobo__draw_gbuffer(Pipeline *pipeline);
void gobo__draw_decals(Pipeline *pipeline);
void gobo__cull_lights(Pipeline *pipeline);
void gobo__draw_lights(Pipeline *pipeline);
void gobo__draw_forward(Pipeline *pipeline);
void gobo__draw_fog(Pipeline *pipeline);
void gobo__draw_sky(Pipeline *pipeline);
void gobo__draw_custom_opaque(Pipeline *pipeline);
void gobo__draw_transparent(Pipeline *pipeline);
void gobo__draw_beams(Pipeline *pipeline);
void gobo__draw_wireframes(Pipeline *pipeline);
void gobo__draw_custom_hdr(Pipeline *pipeline);
void gobo__smooth_edges(Pipeline *pipeline, Features output);
void gobo__draw_output(Pipeline *pipeline, Features features);
void gobo__read_hdr(Pipeline *pipeline, void *light); /* in its place; as gobo__render() says */
void gobo__set_output_uniforms(Pipeline *pipeline);   /* of shown.glsl, in the current program */

/* The variants that the passes choose, for compiling them ahead. */
/* An overlay's colour and depth cover different pixels, so its depth takes a draw of its own. */
static inline Features color_output(Features output)
{
    return output & WITH(OVERLAY) ? output & ~WITH(WRITE_DEPTH) : output;
}

static inline Features smoothing_features(Features output)
{
    return output & (WITH(TONE_NEUTRAL) | WITH(TONE_ACES) | WITH(LINEAR_OUTPUT) | WITH(OVERLAY));
}

static inline Features depth_output(Features output)
{
    return WITH(OVERLAY) | WITH(WRITE_DEPTH) | (output & WITH(SUPERSAMPLED));
}

static inline Features gbuffer_features(const Setup *setup, Features object, bool decals)
{
    return setup->shading | object | WITH_IF(BEFORE_DECALS, decals);
}

static inline Features indirect_features(const Setup *setup)
{
    bool reflects = has_reflections(setup->frame);
    return setup->shading | WITH_IF(REFLECTIONS, reflects) |
           WITH_IF(SKY_MAP, reflects && setup->around.sky);
}

static inline bool shows_sky(const Setup *setup)
{
    return setup->around.sky && !setup->frame->hide_sky && !setup->frame->target.overlay;
}

static inline Features deferred_light_features(const Setup *setup, Features light,
                                               VolumeShape shape)
{
    return setup->shading | light | WITH(FITTED) | WITH_IF(VOLUME_MESH, shape != VOLUME_QUAD);
}

static inline Features all_lights_features(const Setup *setup, Features traits)
{
    bool overdraw = setup->frame->debug_view == GOBO_VIEW_OVERDRAW;
    return setup->shading | WITH(LIGHT_GRID) | (overdraw ? WITH(FLAT_COLOR) : traits);
}

static inline bool dims_beams(const Pipeline *pipeline, Features object)
{
    return (object & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD))) == WITH(ALPHA_BLEND) &&
           pipeline->targets.float_color;
}

static inline Features glass_features(Features object)
{
    return object & (WITH(BASE_MAP) | WITH(VERTEX_COLORS));
}

static inline Features tint_features(const Setup *setup, Features object)
{
    return setup->shading |
           (added_light_features(object) & ~(WITH(PER_VERTEX) | WITH(SMOOTH_GLOSS)));
}

static inline Features beam_features(const Setup *setup, Features light, VolumeShape shape,
                                     bool glass)
{
    return (light & ~(Features)(TRAIT_ANISOTROPIC | TRAIT_RADIUS)) | WITH(COARSE) |
           WITH_IF(THROUGH_GLASS, glass) | WITH_IF(FOG, setup->fog.density > 0) |
           WITH_IF(VOLUME_MESH, shape != VOLUME_QUAD);
}

static inline Features forward_features(const Setup *setup, Features object, Features light,
                                        bool base)
{
    return setup->shading | (base ? object : added_light_features(object)) | light |
           WITH_IF(BASE_PASS, base) |
           WITH_IF(FOG, setup->fog.density > 0 && object & WITH(ALPHA_BLEND)) |
           WITH_IF(FLAT_COLOR, setup->frame->debug_view == GOBO_VIEW_TIERS);
}

#endif
