/* The public functions that fill in a frame's description. */
#include "base/hooks.h"
#include "light/light.h"

#include <float.h>
#include <string.h>

/* clang-format off */
#define IDENTITY {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}
/* clang-format on */

gobo_draw gobo_default_draw(gobo_mesh mesh, gobo_material material)
{
    return (gobo_draw){mesh,
                       material,
                       IDENTITY,
                       .layers = 1,
                       .cast_shadow = true,
                       .tint = {1, 1, 1, 1},
                       .cast_bounce = true,
                       .uv_rect = {0, 0, 1, 1}};
}

gobo_custom_draw gobo_default_custom_draw(void)
{
    return (gobo_custom_draw){.bounds_min = {-FLT_MAX, -FLT_MAX, -FLT_MAX},
                              .bounds_max = {FLT_MAX, FLT_MAX, FLT_MAX},
                              .cast_shadow = true,
                              .layers = 1,
                              .lit = true};
}

gobo_frame gobo_default_frame(int width, int height)
{
    return (gobo_frame){
        .target = {.width = width, .height = height},
        .view = IDENTITY,
        .projection = IDENTITY,
        .pixel_lights = 4,
        .beam_quality = GOBO_QUALITY_MEDIUM,
        .shadow_distance = 200,
        .cache_shadows = true,
        .exposure = 1,
        .layers = 255,
        .sky_intensity = 1,
        .shadow_work_budget = 150000,
        .penumbra_taps = 96,
        .haze_noise.size = 1,
        .render_scale = 1,
        .reflected_layers = 255,
        .mirror_depth = 2,
    };
}

gobo_result gobo_set_quality(gobo_frame *frame, gobo_quality quality)
{
    static const gobo_anti_aliasing SMOOTHING[] = {
        GOBO_ANTI_ALIASING_NONE, GOBO_ANTI_ALIASING_EDGES, GOBO_ANTI_ALIASING_SUPERSAMPLE,
        GOBO_ANTI_ALIASING_TEMPORAL};
    if (!frame || (unsigned)quality > GOBO_QUALITY_ULTRA)
        return GOBO_ERROR_ARGUMENT;
    gobo_frame plain = gobo_default_frame(1, 1);
    frame->anti_aliasing = SMOOTHING[quality];
    frame->reflections = quality > GOBO_QUALITY_LOW;
    frame->pixel_lights = quality > GOBO_QUALITY_LOW ? GOBO_ALL_LIGHTS : plain.pixel_lights;
    frame->beam_quality = quality >= GOBO_QUALITY_HIGH ? GOBO_QUALITY_HIGH : plain.beam_quality;
    frame->penumbra_taps = quality >= GOBO_QUALITY_HIGH ? 144 : plain.penumbra_taps;
    if (quality == GOBO_QUALITY_ULTRA) {
        frame->scene_reflections = frame->multiscatter = frame->refraction = frame->bounce_light =
            true;
        frame->ambient_occlusion = frame->ambient_occlusion > 0 ? frame->ambient_occlusion : 0.5f;
    }
    return GOBO_OK;
}

const char *gobo_debug_view_name(gobo_debug_view view)
{
    static const char *const NAMES[GOBO_VIEW_COUNT] = {
        "lit",      "albedo", "gloss",  "normals", "depth",     "position",    "volumes",
        "overdraw", "tiers",  "bounce", "cells",   "occlusion", "reflections", "motion"};
    return (unsigned)view < GOBO_VIEW_COUNT ? NAMES[view] : NULL;
}

gobo_camera gobo_default_camera(void)
{
    return (gobo_camera){.target = {0, 0, -1},
                         .up = {0, 1, 0},
                         .fov = GLM_PIf / 3,
                         .near_plane = 0.1f,
                         .far_plane = 1000};
}

static bool has_lens(const gobo_camera *camera)
{
    if (!isfinite(camera->near_plane) || !(camera->far_plane > camera->near_plane))
        return false;
    if (camera->ortho_height == 0)
        return camera->near_plane > 0 && camera->fov > 0 && camera->fov < GLM_PIf;
    return camera->ortho_height > 0 && isfinite(camera->ortho_height) &&
           isfinite(camera->far_plane);
}

static void set_projection(gobo_frame *frame, const gobo_camera *camera)
{
    bool orthographic = camera->ortho_height > 0;
    double nearest = camera->near_plane;
    double ratio = nearest / camera->far_plane;
    double length = camera->far_plane - nearest;
    double zoom = orthographic ? 2 / camera->ortho_height : 1 / tan(camera->fov / 2.0);
    /* Clip z = scale x distance + offset, for depth from 0 to 1. */
    double scale = orthographic ? 1 / length : 1 / (1 - ratio);
    double offset = -nearest * scale;
    if (!frame->depth_zero_to_one) {
        scale = 2 * scale - !orthographic;
        offset = 2 * offset - orthographic;
    }
    float *projection = memset(frame->projection, 0, sizeof frame->projection);
    projection[0] = (float)(zoom * frame->target.height / frame->target.width);
    projection[5] = (float)zoom;
    projection[10] = (float)-scale;
    projection[11] = orthographic ? 0 : -1;
    projection[14] = (float)offset;
    projection[15] = orthographic ? 1 : 0;
}

gobo_result gobo_set_camera(gobo_frame *frame, const gobo_camera *camera)
{
    if (!frame || !camera || frame->target.width < 1 || frame->target.height < 1 ||
        !has_lens(camera))
        return GOBO_ERROR_ARGUMENT;
    /* A camera turns as a light does, straight up or down included. */
    gobo_light aim = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    for (int i = 0; i < 3; i++) {
        aim.position[i] = camera->position[i];
        aim.direction[i] = camera->target[i] - camera->position[i];
        aim.up[i] = camera->up[i];
    }
    if (gobo__light_fault(&aim))
        return GOBO_ERROR_ARGUMENT;
    LightAxes axes = gobo__light_axes(&aim);
    memcpy(frame->view, (float[16])IDENTITY, sizeof frame->view);
    for (size_t i = 0; i < 3; i++) {
        frame->view[4 * i] = axes.right.raw[i];
        frame->view[4 * i + 1] = axes.up.raw[i];
        frame->view[4 * i + 2] = -axes.forward.raw[i];
        frame->view_origin[i] = camera->position[i];
    }
    set_projection(frame, camera);
    return GOBO_OK;
}
