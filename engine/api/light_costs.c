/* What each light costs in one view. Pixels are counted on the CPU, from the view's depths: a query
 * for each light would need a draw call for each, and OpenGL ES has none that counts. */
#include "gl/read_back.h"
#include "light/ray_span.h"
#include "passes/passes.h"
#include "renderer.h"

/* Fills `depths` with metres along the view axis, which are infinite where there is no surface. */
static gobo_result read_view_depths(Pipeline *pipeline, float *depths)
{
    Device *device = pipeline->device;
    const int *size = pipeline->setup.view.size;
    HostState saved;
    gobo_result result = gobo__enter(device, STATE_DRAW, &saved);
    if (result)
        return result;
    Surface bytes = {0};
    Framebuffer framebuffer = {0};
    result = gobo__resize_surface(device, &bytes, PLAIN_COLOR, size[0], size[1], "view depths");
    if (!result) {
        size_t draw_calls = pipeline->stats.draw_calls;
        gobo__attach_surfaces(device, &framebuffer, (Attachments){.colors = {&bytes}});
        Raster raster = {.framebuffer = &framebuffer, .viewport = rect_of_size(size[0], size[1])};
        gobo__start_drawing(pipeline);
        gobo__start_pass(pipeline);
        gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
        if (gobo__use_shader(pipeline, SHADER_VIEW_DEPTHS, 0))
            gobo__draw_fullscreen(pipeline, &raster);
        gobo__read_pixels(device, &raster, PLAIN_COLOR, depths);
        pipeline->stats.draw_calls = draw_calls;
        result = pipeline->programs.failure;
    }
    gobo__delete_framebuffer(device, &framebuffer);
    gobo__delete_surface(device, &bytes);
    gobo__leave(device, &saved);
    return result;
}

static bool is_in_volume(const LightRecord *lamp, vec3s point)
{
    vec3s offset = glms_vec3_sub(point, lamp->position);
    float distance = glms_vec3_norm(offset);
    return distance < lamp->range &&
           glms_vec3_dot(offset, lamp->forward) >= (1 - lamp->cone_versine) * distance;
}

/* Whether a pixel's ray passes through the lamp's volume before it reaches `depth`. */
static bool crosses_volume(const LightRecord *lamp, const View *view, float x, float y, float depth)
{
    TileRay ray = tile_ray(view, x, y, 0);
    RaySpan span = span_near_light(glms_vec3_sub(ray.origin, lamp->position), ray.direction,
                                   lamp->forward, lamp->range, 1 - lamp->cone_versine, 0);
    /* An orthographic view also sees what is behind its origin. */
    double first = view->orthographic ? span.from : fmax(span.from, 0);
    return first < fmin(span.to, depth / ray.depth_in_metre);
}

typedef enum Reach { REACH_OF_LIGHT, REACH_OF_BEAM } Reach;

static uint64_t count_reached(const Pipeline *pipeline, const float *depths, uint32_t record,
                              Reach reach)
{
    const Lights *lights = &pipeline->plan.lights;
    const View *view = &pipeline->setup.view;
    const LightRecord *lamp = &lights->records.items[record];
    const VisibleLight *light = &lights->packed.items[record];
    bool sun = lights->kinds.all.items[light->kind].traits & TRAIT_DIRECTIONAL;
    uint64_t count = 0;
    for (int row = light->rect[1]; row < light->rect[3]; row++)
        for (int column = light->rect[0]; column < light->rect[2]; column++) {
            float depth = depths[(size_t)row * view->size[0] + column];
            float x = (float)column + 0.5f, y = (float)row + 0.5f;
            if (reach == REACH_OF_BEAM)
                count += sun || crosses_volume(lamp, view, x, y, depth);
            else if (depth < INFINITY)
                count += sun || is_in_volume(lamp, point_on_ray(view, x, y, depth));
        }
    return count;
}

static void count_shadow(const ShadowCache *cache, const ShadowRequest *request,
                         gobo_light_cost *cost)
{
    cost->shadow_maps_drawn = request->maps_drawn;
    cost->shadow_triangles = request->triangles;
    for (int i = 0; i < request->count; i++) {
        const Shadow *shadow = &cache->shadows.items[request->shadows[i]];
        if (!shadow->fair_side)
            continue;
        cost->whole_shadow_triangles += shadow->triangles;
        for (int face = 0; face < CUBE_FACES; face++)
            cost->shadow_maps += shadow->maps[face].drawn;
    }
}

static void count_each_light(const Pipeline *pipeline, const float *depths, gobo_light_cost *costs)
{
    const Lights *lights = &pipeline->plan.lights;
    const ShadowPlan *shadows = &pipeline->plan.shadows;
    const VisibleLight *packed = lights->packed.items;
    for (uint32_t record = 0; record < lights->visible; record++)
        costs[packed[record].index].pixels +=
            count_reached(pipeline, depths, record, REACH_OF_LIGHT);
    for (size_t i = 0; i < lights->beams.count; i++)
        costs[packed[lights->beams.items[i]].index].beam_pixels +=
            count_reached(pipeline, depths, lights->beams.items[i], REACH_OF_BEAM);
    for (size_t i = 0; i < shadows->requests.count; i++)
        count_shadow(&pipeline->caches.shadows, &shadows->requests.items[i],
                     &costs[packed[shadows->requests.items[i].record].index]);
}

static double time_for_part(double milliseconds, uint64_t part, uint64_t whole)
{
    return whole ? milliseconds * (double)part / (double)whole : 0;
}

static void share_out_passes(const Pipeline *pipeline, gobo_light_cost *costs, size_t count)
{
    const double *passes = pipeline->timers.pass_ms;
    double lighting = passes[GOBO_PASS_LIGHTS] + passes[GOBO_PASS_IES_LIGHTS] +
                      passes[GOBO_PASS_OWN_SHADING] + passes[GOBO_PASS_FORWARD_BASE] +
                      passes[GOBO_PASS_FORWARD_LIGHTS];
    gobo_light_cost all = {0};
    for (size_t i = 0; i < count; i++) {
        all.pixels += costs[i].pixels;
        all.shadow_triangles += costs[i].shadow_triangles;
        all.beam_pixels += costs[i].beam_pixels;
    }
    for (size_t i = 0; i < count; i++)
        costs[i].gpu_ms =
            time_for_part(lighting, costs[i].pixels, all.pixels) +
            time_for_part(passes[GOBO_PASS_SHADOWS], costs[i].shadow_triangles,
                          all.shadow_triangles) +
            time_for_part(passes[GOBO_PASS_BEAMS], costs[i].beam_pixels, all.beam_pixels);
}

/* Measures the lights of the render that has just been made. */
static gobo_result measure_lights(Pipeline *pipeline, gobo_light_cost *costs, size_t count)
{
    Device *device = pipeline->device;
    const int *size = pipeline->setup.view.size;
    float *depths = gobo__allocate(device->hooks, (size_t)size[0] * size[1], sizeof *depths);
    if (!depths)
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for the lights' costs");
    gobo_result result = read_view_depths(pipeline, depths);
    if (!result) {
        count_each_light(pipeline, depths, costs);
        gobo__collect_timers(device, &pipeline->timers);
        if (pipeline->timers.frame == pipeline->stats.frame)
            share_out_passes(pipeline, costs, count);
    }
    gobo__release(device->hooks, depths);
    return result;
}

gobo_result gobo_measure_lights(gobo_renderer *renderer, const gobo_frame *frame,
                                gobo_light_cost *costs)
{
    size_t count = frame ? frame->light_count : 0;
    if (costs)
        memset(costs, 0, count * sizeof *costs);
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    if (count && !costs)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: its output is NULL", __func__);
    gobo_result drawn = gobo_render(renderer, frame);
    if ((drawn && drawn != GOBO_ERROR_SKIPPED) || count == 0)
        return drawn;
    gobo_result result = measure_lights(renderer->pipeline, costs, count);
    return result ? result : drawn;
}
