#include "frame/plan.h"

#include <stdlib.h>

enum { MAX_ITEMS = 1 << 24 }; /* a light's index must be exact in a float */

void gobo__init_plan(Plan *plan, gobo_renderer *renderer, const gobo_renderer_desc *desc,
                     const Targets *targets)
{
    *plan = (Plan){
        .renderer = renderer, .hooks = renderer->device.hooks, .can_defer = targets->deferred};
    plan->objects.default_material.desc = gobo_default_material_desc();
    gobo__size_shadow_atlas(&plan->shadows.atlas, desc->shadow_budget,
                            renderer->device.can.max_target_side);
    plan->cookies.budget = desc->cookie_budget / targets->color_format.bytes;
    plan->cookies.max_side = renderer->device.can.max_target_side;
}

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
        {all_within(&frame->haze, 1, 0, MAX_LENGTH), "its haze is not from 0 to 1e15"},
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
         "its beam_quality is not a gobo_quality"},
        {(unsigned)frame->tone_map <= GOBO_TONE_MAP_NONE, "its tone_map is not a gobo_tone_map"},
        {(unsigned)frame->anti_aliasing <= GOBO_ANTI_ALIASING_SUPERSAMPLE,
         "its anti_aliasing is not a gobo_anti_aliasing"},
        {all_within(&frame->sky_rotation, 1, -MAX_LENGTH, MAX_LENGTH),
         "its sky_rotation is not from -1e15 to 1e15"},
        {all_within(&frame->sky_intensity, 1, 0, 1e9f), "its sky_intensity is not from 0 to 1e9"},
        {(unsigned)frame->debug_view < GOBO_VIEW_COUNT, "its debug_view is not a gobo_debug_view"},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i].holds)
            return rules[i].otherwise;
    return NULL;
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
    return GOBO_OK;
}

static gobo_result choose_path(Plan *plan)
{
    Device *device = &plan->renderer->device;
    const gobo_frame *frame = plan->frame;
    plan->lit_path = plan->can_defer ? frame->path : GOBO_PATH_FORWARD;
    if (plan->lit_path != frame->path)
        gobo__report(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_UNSUPPORTED,
                     "the driver cannot render to the deferred targets: drawing forward instead");
    plan->path = plan->lit_path;
    if (frame->debug_view == GOBO_VIEW_TIERS)
        plan->path = GOBO_PATH_FORWARD;
    else if (shows_gbuffer(frame->debug_view))
        plan->path = GOBO_PATH_DEFERRED;
    if (plan->path == GOBO_PATH_DEFERRED && !plan->can_defer)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED,
                      "the %s view needs a G-buffer, which this driver cannot render to",
                      gobo_debug_view_name(frame->debug_view));
    return GOBO_OK;
}

static void accept_fog(Plan *plan)
{
    const gobo_fog *fog = &plan->frame->fog;
    plan->bad_fog =
        !all_within(&fog->density, 1, 0, MAX_LENGTH) || !all_within(fog->color, 3, 0, MAX_LENGTH);
    plan->fog = plan->bad_fog || !shows_light(plan->frame->debug_view) ? (gobo_fog){0} : *fog;
    if (plan->bad_fog)
        gobo__report(&plan->renderer->device.reporter, GOBO_LOG_ERROR, GOBO_ERROR_ARGUMENT,
                     "the fog is skipped: its density or its color is not from 0 to 1e15");
}

gobo_result gobo__accept_frame(Plan *plan, const gobo_frame *frame)
{
    Device *device = &plan->renderer->device;
    const char *fault = frame ? settings_fault(frame) : "it is NULL";
    gobo_result result = fault ? GOBO_OK : check_limits(device, frame);
    if (result)
        return result;
    if (!fault)
        fault =
            gobo__set_up_view(&plan->view, frame, samples_across(frame), device->can.clip_control);
    if (fault)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "the frame is refused: %s", fault);
    plan->frame = frame;
    const Sky *sky = find_resource(plan->renderer, RESOURCE_SKY, frame->sky.id);
    if (frame->sky.id && !sky)
        return REFUSE(device, GOBO_ERROR_HANDLE,
                      "the frame is refused: its sky is destroyed, or another renderer's");
    plan->shading = WITH_IF(SHADING_PHONG, frame->shading == GOBO_SHADING_PHONG) |
                    WITH_IF(SHADING_BLINN, frame->shading == GOBO_SHADING_BLINN);
    plan->around = gobo__frame_surroundings(frame, sky);
    accept_fog(plan);
    return choose_path(plan);
}

/* Decides whether the frame has a light grid, and if so gives the lights' images their places. */
static bool prepare_grid(Plan *plan)
{
    const Lights *lights = &plan->lights;
    plan->all_per_pixel =
        plan->frame->debug_view != GOBO_VIEW_TIERS &&
        (size_t)plan->frame->pixel_lights >= lights->usable.count - lights->low_count;
    bool lights_surfaces =
        shows_light(plan->frame->debug_view) &&
        ((plan->callbacks.lit && plan->host_reads_grid) || gobo__forward_needs_grid(plan));
    plan->uses_grid = lights->visible > 0 && (lights_surfaces || defers_to_grid(plan));
    plan->cookies.images.count = plan->cookies.shrunk = 0;
    gobo__clear_grid(&plan->grid);
    return !plan->uses_grid ||
           gobo__pack_cookies(&plan->cookies, plan->hooks, &plan->lights, plan->frame_number);
}

static bool build_grid(Plan *plan)
{
    size_t most_words = (size_t)plan->renderer->device.can.max_target_side * GRID_WORDS_IN_ROW;
    return !plan->uses_grid ||
           gobo__build_grid(&plan->grid, plan->hooks, &plan->lights, &plan->view, most_words);
}

static float brightest_source(const Plan *plan)
{
    const Lights *lights = &plan->lights;
    float brightest = max_of(glms_vec3_max(vec3_of(plan->around.ambient[0])),
                             glms_vec3_max(vec3_of(plan->frame->background)));
    for (size_t i = 0; i < lights->visible; i++)
        brightest = max_of(brightest, glms_vec3_max(lights->records.items[i].color));
    return brightest;
}

/* Half floats end at 65,504. An exposure can put that within what the tone map shows; linear output
 * has none to go by, so there it is lights in real units that tell. */
static bool may_clip(const gobo_frame *frame, float brightest)
{
    const float least_exposure = 1.0f / 1024, real_units = 8192;
    return frame->target.linear ? brightest >= real_units : frame->exposure < least_exposure;
}

static bool draws_volumes(const Plan *plan)
{
    return plan->path == GOBO_PATH_DEFERRED && !defers_to_grid(plan);
}

/* One pass through the grid sums in the shader, and needs no help. */
static bool choose_precision(Plan *plan)
{
    plan->piles.found = false;
    bool blends = draws_volumes(plan) || plan->forward.runs.count || plan->lights.beams.count;
    bool ok = !blends || gobo__find_pile_ups(&plan->piles, plan->hooks, &plan->lights, &plan->view);
    float brightest = brightest_source(plan);
    plan->may_overflow = brightest > 300; /* candela: 10 cm away, two of those would */
    plan->needs_float_sums = plan->piles.found || may_clip(plan->frame, brightest);
    return ok;
}

/* Lines need a viewport that much larger than the view. */
static int widest_line(const Plan *plan)
{
    const Capabilities *can = &plan->renderer->device.can;
    const int *size = plan->view.size;
    int room = can->max_target_side - (size[0] > size[1] ? size[0] : size[1]);
    return room < can->widest_strip_line ? room : can->widest_strip_line;
}

gobo_result gobo__plan_frame(Plan *plan)
{
    gobo_renderer *renderer = plan->renderer;
    const gobo_frame *frame = plan->frame;
    /* Shadows come before the rest, since they change which lights can be drawn together. */
    bool ok = gobo__gather_lights(&plan->lights, renderer, frame, &plan->view) &&
              gobo__gather_objects(&plan->objects, renderer, frame, &plan->view, plan->path) &&
              gobo__gather_callbacks(plan) && prepare_grid(plan) &&
              gobo__give_radii(&plan->lights, plan->hooks, frame) && gobo__plan_shadows(plan) &&
              gobo__plan_forward(plan) && build_grid(plan) && choose_precision(plan) &&
              gobo__build_strips(&plan->strips, plan->hooks, &plan->lights, frame, &plan->view,
                                 draws_volumes(plan), widest_line(plan));
    return ok ? GOBO_OK : REFUSE(&renderer->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
}

void gobo__abandon_frame(Plan *plan)
{
    gobo__forget_shadows(&plan->shadows);
    plan->cookies.lost = true;
}

void gobo__free_plan(Plan *plan)
{
    gobo__free_lights(plan->hooks, &plan->lights);
    gobo__free_objects(plan->hooks, &plan->objects);
    gobo__free_callbacks(plan->hooks, &plan->callbacks);
    gobo__free_shadow_plan(plan->hooks, &plan->shadows);
    gobo__free_forward_plan(plan->hooks, &plan->forward);
    gobo__free_cookie_atlas(plan->hooks, &plan->cookies);
    gobo__free_grid(plan->hooks, &plan->grid);
    gobo__free_pile_ups(plan->hooks, &plan->piles);
    gobo__free_strips(plan->hooks, &plan->strips);
}
