#include "world.h"

#include "swarm.h"

#include <SDL.h>

#define SWARM_BESIDE_OWN 0.3f /* so that a model's own lights still lead */

static bool same_view(const gobo_camera *first, const gobo_camera *second)
{
    return glms_vec3_eqv(from_floats(first->position), from_floats(second->position)) &&
           glms_vec3_eqv(from_floats(first->target), from_floats(second->target));
}

static bool adopt_scene(World *world)
{
    world->played = 0;
    if (!apply_animation(&world->overrides, true, world->live.scene))
        return false;
    gobo_scene_info info = gobo_get_scene_info(world->live.scene);
    gobo_camera camera = info.camera;
    if (same_view(&info.camera, &world->home)) {
        glm_vec3_copy(world->camera.position, camera.position);
        glm_vec3_copy(world->camera.target, camera.target);
    }
    world->camera = camera;
    world->home = info.camera;
    float diagonal = glm_vec3_distance(info.bounds_min, info.bounds_max);
    world->speed = diagonal > 0 ? diagonal / 8 : 1;
    return true;
}

static bool open_show(World *world)
{
    bool concert = world->show == SHOW_CONCERT;
    world->camera = world->home = concert ? concert_camera() : nave_camera();
    world->speed = 4;
    if (concert)
        return create_concert(world->renderer, &world->patterns, &world->concert);
    return create_nave(world->renderer, &world->patterns, &world->nave) &&
           create_effects(world->renderer, &world->effects);
}

bool open_world(const Options *options, gobo_program_cache cache, gobo_threads threads,
                World *world)
{
    const char *path = options->scene;
    const Overrides *overrides = &options->settings.overrides;
    *world = (World){.show = options->show == UNSET ? SHOW_NAVE : (Show)options->show,
                     .overrides = *overrides};
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = live_scene_hooks(&world->live);
    desc.program_cache = cache;
    desc.threads = threads;
    desc.bounce_budget *= 2; /* so that all of the nave has the finest cells */
    if (gobo_create_renderer(&desc, &world->renderer) != GOBO_OK ||
        !create_patterns(world->renderer, &world->patterns))
        return false;
    if (!path)
        return open_show(world);
    if (!open_live_scene(world->renderer, path, bare_model_options(overrides), &world->live) ||
        !adopt_scene(world))
        return false;
    if (gobo_get_scene_info(world->live.scene).measured_exposure && overrides->exposure == UNSET)
        print_exposure(gobo_get_scene_frame(world->live.scene, 1, 1).exposure);
    return true;
}

void close_world(World *world)
{
    destroy_effects(&world->effects);
    gobo_destroy_scene(world->live.scene);
    gobo_destroy_renderer(world->renderer);
    free_cast(&world->cast);
}

void refresh_world(World *world)
{
    if (world->live.scene && refresh_live_scene(world->renderer, &world->live))
        adopt_scene(world);
}

/* The scene is set at dusk, so that the swarm shows. All of it is as bright as the model's own
 * lights need. */
static void stage_swarm_around(World *world, const Settings *settings, float seconds,
                               gobo_frame *frame)
{
    gobo_scene_info info = gobo_get_scene_info(world->live.scene);
    float exposure =
        settings->overrides.exposure > 0 ? settings->overrides.exposure : frame->exposure;
    float scale = info.default_lights ? 1 : 1 / exposure;
    apply_bare_model_quality(&settings->overrides, frame);
    glm_vec3_scale((vec3){0.14f, 0.17f, 0.27f}, frame->sky.id ? 0.25f : scale, frame->ambient);
    glm_vec3_scale((vec3){0.012f, 0.016f, 0.035f}, scale, frame->background);
    frame->sky_intensity = settings->lights > 0 ? 0.5f : 1;
    size_t first = world->cast.light_count;
    stage_swarm(&world->patterns, from_floats(info.bounds_min), from_floats(info.bounds_max),
                settings->lights, seconds, &world->cast);
    for (size_t i = first; i < world->cast.light_count; i++)
        world->cast.lights[i].intensity *= info.default_lights ? 1 : SWARM_BESIDE_OWN * scale;
}

/* A model's camera takes the user along, until the user flies off. */
static void play_scene(World *world, float seconds)
{
    bool riding = same_view(&world->camera, &world->home);
    gobo_advance_scene(world->live.scene, (double)seconds - world->played);
    world->played = seconds;
    world->home = gobo_get_scene_info(world->live.scene).camera;
    if (riding)
        world->camera = world->home;
}

static void stage_scene(World *world, const Settings *settings, float seconds, gobo_frame *frame)
{
    gobo_scene_info info = gobo_get_scene_info(world->live.scene);
    *frame = gobo_get_scene_frame(world->live.scene, frame->target.width, frame->target.height);
    for (size_t i = 0; i < frame->light_count && !info.default_lights; i++)
        *add_light(&world->cast, GOBO_LIGHT_POINT, GLMS_VEC3_ZERO, GLMS_VEC3_ZERO) =
            frame->lights[i];
    if (info.bare_model)
        stage_swarm_around(world, settings, seconds, frame);
}

static void stage_show(World *world, const Settings *settings, float seconds, gobo_frame *frame)
{
    Cast *cast = &world->cast;
    size_t lights = (size_t)settings->lights;
    if (world->show == SHOW_CONCERT) {
        float start = (float)settings->overrides.time;
        stage_concert(&world->concert, lights, start + seconds, cast, frame);
    } else {
        stage_nave(&world->nave, lights, seconds, cast, frame);
        if (settings->effects)
            stage_effects(&world->effects, seconds, frame);
    }
    frame->draws = cast->draws;
    frame->draw_count = cast->draw_count;
}

static void apply_settings(const Settings *settings, Cast *cast, gobo_frame *frame)
{
    for (size_t i = 0; i < cast->light_count; i++) {
        gobo_light *light = &cast->lights[i];
        light->shadow &= settings->shadows;
        light->beam &= settings->beams;
        if (!settings->soft)
            light->radius = light->angular_radius = 0;
        if (!settings->area && light->type == GOBO_LIGHT_AREA)
            light->intensity = 0;
        if (!settings->profiles)
            light->ies = (gobo_ies){0};
    }
    frame->lights = cast->lights;
    frame->light_count = cast->light_count;
    apply_overrides(&settings->overrides, frame);
}

bool stage_world(World *world, const Settings *settings, float seconds, gobo_target target,
                 gobo_frame *frame)
{
    Cast *cast = &world->cast;
    cast->light_count = cast->draw_count = 0;
    *frame = gobo_default_frame(target.width, target.height);
    if (world->live.scene) {
        play_scene(world, seconds);
        stage_scene(world, settings, seconds, frame);
    } else {
        stage_show(world, settings, seconds, frame);
    }
    apply_settings(settings, cast, frame);
    frame->target = target;
    return gobo_set_camera(frame, &world->camera) == GOBO_OK;
}
