#include "frame/view/setup.h"

#include <stdlib.h>

enum { MAX_ITEMS = 1 << 24 }; /* a light's index must be exact in a float */

static const char *settings_fault(const gobo_frame *frame)
{
    enum { FARTHEST_CORNER = 1 << 20 };
    const struct {
        bool holds;
        const char *otherwise;
    } rules[] = {
        {frame->target.width > 0 && frame->target.height > 0, "its target has no pixels"},
        {llabs(frame->target.x) < FARTHEST_CORNER && llabs(frame->target.y) < FARTHEST_CORNER,
         "its target's corner is far outside any framebuffer"},
        {frame->lights || !frame->light_count, "it has a light_count, and lights is NULL"},
        {frame->draws || !frame->draw_count, "it has a draw_count, and draws is NULL"},
        {frame->custom_draws || !frame->custom_draw_count,
         "it has a custom_draw_count, and custom_draws is NULL"},
        {all_within(frame->ambient, 3, 0, MAX_LENGTH), "its ambient is not from 0 to 1e15"},
        {all_within(frame->background, 3, 0, MAX_LENGTH), "its background is not from 0 to 1e15"},
        {all_within(&frame->exposure, 1, 0, MAX_LENGTH), "its exposure is not from 0 to 1e15"},
        {frame->shadow_distance > 0 && frame->shadow_distance <= MAX_LENGTH,
         "its shadow_distance is not above 0 and at most 1e15"},
        {!frame->sh || is_usable_sh(frame->sh), "its sh is not finite, or is beyond 1e15"},
        {frame->pixel_lights >= 0, "its pixel_lights is negative"},
        {(unsigned)frame->shading <= GOBO_SHADING_BLINN, "its shading is not a gobo_shading"},
        {(unsigned)frame->path <= GOBO_PATH_FORWARD, "its path is not a gobo_path"},
        {(unsigned)frame->cookie_filter <= GOBO_FILTER_LINEAR,
         "its cookie_filter is neither mipmap nor linear"},
        {(unsigned)frame->light_geometry <= GOBO_GEOMETRY_GRID,
         "its light_geometry is not a gobo_light_geometry"},
        {(unsigned)frame->beam_quality <= GOBO_QUALITY_HIGH,
         "its beam_quality is not low, medium or high"},
        {frame->penumbra_taps >= FEWEST_PENUMBRA_TAPS, "its penumbra_taps is under 6"},
        {frame->penumbra_taps <= MOST_PENUMBRA_TAPS, "its penumbra_taps is over 768"},
        {(unsigned)frame->tone_map <= GOBO_TONE_MAP_AGX, "its tone_map is not a gobo_tone_map"},
        {(unsigned)frame->anti_aliasing <= GOBO_ANTI_ALIASING_TEMPORAL,
         "its anti_aliasing is not a gobo_anti_aliasing"},
        {all_within(&frame->sky_rotation, 1, -MAX_LENGTH, MAX_LENGTH),
         "its sky_rotation is not from -1e15 to 1e15"},
        {all_within(&frame->sky_intensity, 1, 0, 1e9f), "its sky_intensity is not from 0 to 1e9"},
        {all_within(&frame->bounce_spacing, 1, 0, 1e6f), "its bounce_spacing is not from 0 to 1e6"},
        {all_within(&frame->ambient_occlusion, 1, 0, 1e6f),
         "its ambient_occlusion is not from 0 to 1e6"},
        {all_within(&frame->render_scale, 1, 0.5f, 1), "its render_scale is not from 0.5 to 1"},
        {all_within(&frame->bloom, 1, 0, 1), "its bloom is not from 0 to 1"},
        {frame->mirror_depth >= 0 && frame->mirror_depth <= GOBO_MAX_MIRROR_DEPTH,
         "its mirror_depth is not from 0 to 4"},
        {frame->reflection_probes || !frame->reflection_probe_count,
         "it has a reflection_probe_count, and reflection_probes is NULL"},
        {(unsigned)frame->level_role <= GOBO_LEVEL_BORROWS,
         "its level_role is not a gobo_level_role"},
        {(unsigned)frame->debug_view < GOBO_VIEW_COUNT, "its debug_view is not a gobo_debug_view"},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i].holds)
            return rules[i].otherwise;
    for (size_t i = 0; i < frame->reflection_probe_count; i++)
        if (!all_within(frame->reflection_probes[i].position, 3, -MAX_LENGTH, MAX_LENGTH))
            return "the position of one of its reflection_probes is not within 1e15 m";
    return gobo__haze_fault(frame);
}

static gobo_result check_limits(Device *device, const gobo_frame *frame)
{
    int most = device->can.max_target_side / samples_across(frame);
    if (frame->target.width > most || frame->target.height > most)
        return REFUSE(device, GOBO_ERROR_LIMIT,
                      "the frame is refused: its target is more than %d pixels a side%s", most,
                      samples_across(frame) > 1 ? ", and supersampled" : "");
    if (frame->light_count > MAX_ITEMS || frame->draw_count > MAX_ITEMS ||
        frame->custom_draw_count > MAX_ITEMS)
        return REFUSE(device, GOBO_ERROR_LIMIT,
                      "the frame is refused: it has more than %d lights or draws", MAX_ITEMS);
    if (frame->haze_volume_count > GOBO_MAX_HAZE_VOLUMES)
        return REFUSE(device, GOBO_ERROR_LIMIT,
                      "the frame is refused: it has more than %d haze volumes",
                      GOBO_MAX_HAZE_VOLUMES);
    return GOBO_OK;
}

static gobo_result choose_path(Setup *setup, bool can_defer)
{
    Device *device = &setup->renderer->device;
    const gobo_frame *frame = setup->frame;
    setup->lit_path = can_defer ? frame->path : GOBO_PATH_FORWARD;
    if (setup->lit_path != frame->path)
        gobo__report(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_UNSUPPORTED,
                     "the driver cannot render to the deferred targets: drawing forward instead");
    setup->path = setup->lit_path;
    if (frame->debug_view == GOBO_VIEW_TIERS)
        setup->path = GOBO_PATH_FORWARD;
    else if (shows_gbuffer(frame->debug_view))
        setup->path = GOBO_PATH_DEFERRED;
    if (setup->path == GOBO_PATH_DEFERRED && !can_defer)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED,
                      "the %s view needs a G-buffer, which this driver cannot render to",
                      gobo_debug_view_name(frame->debug_view));
    return GOBO_OK;
}

static void choose_smoothing(Setup *setup)
{
    const gobo_frame *frame = setup->frame;
    setup->smoothing =
        shows_light(frame->debug_view) ? frame->anti_aliasing : GOBO_ANTI_ALIASING_NONE;
    setup->writes_motion =
        is_temporal(setup) || frame->motion_vectors || frame->debug_view == GOBO_VIEW_MOTION;
    if (setup->has_float_color || !setup->writes_motion)
        return;
    gobo__report_state(&setup->renderer->device.reporter, GOBO_LOG_WARNING, GOBO_ERROR_UNSUPPORTED,
                       "the driver cannot render to half floats: there are no motion vectors, and "
                       "temporal anti-aliasing becomes edges");
    setup->smoothing = is_temporal(setup) ? GOBO_ANTI_ALIASING_EDGES : setup->smoothing;
    setup->writes_motion = false;
}

static Sampling sampling_at(const gobo_frame *frame, float share)
{
    float scale = share * (float)samples_across(frame);
    return (Sampling){.size = {(int)roundf(scale * (float)frame->target.width),
                               (int)roundf(scale * (float)frame->target.height)}};
}

/* NULL, or what is wrong with the matrices. */
static const char *set_up_views(Setup *setup, const gobo_frame *frame)
{
    bool clip_control = setup->renderer->device.can.clip_control;
    const char *fault =
        gobo__set_up_view(&setup->steady, frame, sampling_at(frame, 1), clip_control);
    setup->view = setup->steady;
    if (fault || shaded_share(frame) == 1)
        return fault;
    return gobo__set_up_view(&setup->view, frame, sampling_at(frame, shaded_share(frame)),
                             clip_control);
}

static bool can_reflect_scene(const Setup *setup)
{
    const gobo_frame *frame = setup->frame;
    bool asks = frame->scene_reflections && has_reflections(frame) &&
                (shows_light(frame->debug_view) || frame->debug_view == GOBO_VIEW_REFLECTIONS);
    if (asks && !setup->has_float_color)
        gobo__report_state(&setup->renderer->device.reporter, GOBO_LOG_WARNING,
                           GOBO_ERROR_UNSUPPORTED,
                           "the driver cannot render to half floats: only the sky is reflected");
    return asks && setup->has_float_color;
}

gobo_result gobo__accept_frame(Setup *setup, const gobo_frame *frame, bool can_defer)
{
    Device *device = &setup->renderer->device;
    const char *fault = frame ? settings_fault(frame) : "it is NULL";
    gobo_result result = fault ? GOBO_OK : check_limits(device, frame);
    if (result)
        return result;
    if (!fault)
        fault = set_up_views(setup, frame);
    if (fault)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "the frame is refused: %s", fault);
    setup->frame = frame;
    const Sky *sky = find_resource(setup->renderer, RESOURCE_SKY, frame->sky.id);
    if (frame->sky.id && !sky)
        return REFUSE(device, GOBO_ERROR_HANDLE,
                      "the frame is refused: its sky is destroyed, or another renderer's");
    setup->shading =
        WITH_IF(SHADING_PHONG, frame->shading == GOBO_SHADING_PHONG) |
        WITH_IF(SHADING_BLINN, frame->shading == GOBO_SHADING_BLINN) |
        WITH_IF(MULTISCATTER, frame->multiscatter && frame->shading == GOBO_SHADING_PBR);
    setup->reflects_scene = can_reflect_scene(setup);
    setup->inner = (InnerView){0};
    setup->around = gobo__frame_surroundings(frame, sky);
    setup->air = gobo__accept_air(frame, shows_light(frame->debug_view), &device->reporter);
    choose_smoothing(setup);
    return choose_path(setup, can_defer);
}

void gobo__jitter_view(Setup *setup, const float jitter[2])
{
    View moved;
    Sampling sampling = {{setup->view.size[0], setup->view.size[1]}, {jitter[0], jitter[1]}};
    /* Matrices at the very edge of what floats hold go without jitter. */
    if (!gobo__set_up_view(&moved, setup->frame, sampling,
                           setup->renderer->device.can.clip_control))
        setup->view = moved;
}
