#include "common/overrides.h"

#include "common/console.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const path_names[] = {"deferred", "forward", NULL};
const char *const geometry_names[] = {"tiles", "meshes", "grid", NULL};
const char *const beam_quality_names[] = {"low", "medium", "high", NULL};
static const char *const quality_names[] = {"low", "medium", "high", "ultra", NULL};
const char *const anti_aliasing_names[] = {"none", "edges", "supersample", "temporal", NULL};
const char *const tone_map_names[] = {"neutral", "aces", "none", "agx", NULL};
static const char *const switch_names[] = {"off", "on", NULL};
static const char *const color_names[] = {"linear", "srgb", NULL};

static bool parse_view(const char *option, const char *text, int *view)
{
    const char *names[GOBO_VIEW_COUNT + 1] = {0};
    for (gobo_debug_view i = 0; i < GOBO_VIEW_COUNT; i++)
        names[i] = gobo_debug_view_name(i);
    return parse_choice(option, text, names, view);
}

static bool parse_pixel_lights(const char *option, const char *text, int *count)
{
    if (strcmp(text, "all") != 0)
        return parse_integer(option, text, 0, GOBO_MAX_SCENE_LIGHTS, count);
    *count = GOBO_ALL_LIGHTS;
    return true;
}

static bool parse_exposure(const char *option, const char *text, float *exposure)
{
    char *end;
    *exposure = strtof(text, &end);
    if (strcmp(text, "auto") == 0)
        *exposure = MEASURED;
    else if (*end || !(*exposure > 0 && *exposure <= 1e15f))
        return print_error("%s: expected a number above 0 and up to 1e15, or auto, not \"%s\"",
                           option, text);
    return true;
}

static bool parse_metres(const char *option, const char *text, float *metres)
{
    char *end;
    *metres = strtof(text, &end);
    return (!*end && *metres >= 0 && *metres <= 1e6f) ||
           print_error("%s: expected metres from 0 to 1e6, not \"%s\"", option, text);
}

static bool parse_share(const char *option, const char *text, float least, float *share)
{
    char *end;
    *share = strtof(text, &end);
    return (end != text && !*end && *share >= least && *share <= 1) ||
           print_error("%s: expected a number from %g to 1, not \"%s\"", option, least, text);
}

static bool parse_time(const char *option, const char *text, double *time)
{
    char *end;
    *time = strtod(text, &end);
    return (!*end && *time >= -1e15 && *time <= 1e15) ||
           print_error("%s: expected a number of seconds, not \"%s\"", option, text);
}

bool parse_override(const char *option, const char *text, Overrides *overrides)
{
    if (strcmp(option, "--view") == 0)
        return parse_view(option, text, &overrides->view);
    if (strcmp(option, "--path") == 0)
        return parse_choice(option, text, path_names, &overrides->path);
    if (strcmp(option, "--pixel-lights") == 0)
        return parse_pixel_lights(option, text, &overrides->pixel_lights);
    if (strcmp(option, "--geometry") == 0)
        return parse_choice(option, text, geometry_names, &overrides->geometry);
    if (strcmp(option, "--anti-aliasing") == 0)
        return parse_choice(option, text, anti_aliasing_names, &overrides->anti_aliasing);
    if (strcmp(option, "--reflections") == 0)
        return parse_choice(option, text, switch_names, &overrides->reflections);
    if (strcmp(option, "--multiscatter") == 0)
        return parse_choice(option, text, switch_names, &overrides->multiscatter);
    if (strcmp(option, "--refraction") == 0)
        return parse_choice(option, text, switch_names, &overrides->refraction);
    if (strcmp(option, "--scene-reflections") == 0)
        return parse_choice(option, text, switch_names, &overrides->scene_reflections);
    if (strcmp(option, "--bounce-light") == 0)
        return parse_choice(option, text, switch_names, &overrides->bounce_light);
    if (strcmp(option, "--occlusion") == 0)
        return parse_metres(option, text, &overrides->ambient_occlusion);
    if (strcmp(option, "--render-scale") == 0)
        return parse_share(option, text, 0.5f, &overrides->render_scale);
    if (strcmp(option, "--bloom") == 0)
        return parse_share(option, text, 0, &overrides->bloom);
    if (strcmp(option, "--tone-map") == 0)
        return parse_choice(option, text, tone_map_names, &overrides->tone_map);
    if (strcmp(option, "--exposure") == 0)
        return parse_exposure(option, text, &overrides->exposure);
    if (strcmp(option, "--animation") == 0)
        return (overrides->animation = text) != NULL;
    if (strcmp(option, "--camera") == 0)
        return (overrides->camera = text) != NULL;
    if (strcmp(option, "--model-colors") == 0)
        return parse_choice(option, text, color_names, &overrides->srgb_colors);
    if (strcmp(option, "--time") == 0)
        return overrides->timed = parse_time(option, text, &overrides->time);
    if (strcmp(option, "--quality") == 0)
        return parse_choice(option, text, quality_names, &overrides->quality);
    return parse_choice(option, text, beam_quality_names, &overrides->beam_quality);
}

void apply_overrides(const Overrides *overrides, gobo_frame *frame)
{
    if (overrides->quality != UNSET)
        gobo_set_quality(frame, (gobo_quality)overrides->quality);
    if (overrides->anti_aliasing != UNSET)
        frame->anti_aliasing = (gobo_anti_aliasing)overrides->anti_aliasing;
    if (overrides->reflections != UNSET)
        frame->reflections = overrides->reflections;
    if (overrides->multiscatter != UNSET)
        frame->multiscatter = overrides->multiscatter;
    if (overrides->refraction != UNSET)
        frame->refraction = overrides->refraction;
    if (overrides->scene_reflections != UNSET) {
        frame->scene_reflections = overrides->scene_reflections;
        frame->reflections |= frame->scene_reflections && overrides->reflections == UNSET;
    }
    if (overrides->bounce_light != UNSET)
        frame->bounce_light = overrides->bounce_light;
    if (overrides->ambient_occlusion != UNSET)
        frame->ambient_occlusion = overrides->ambient_occlusion;
    if (overrides->view != UNSET)
        frame->debug_view = (gobo_debug_view)overrides->view;
    if (overrides->path != UNSET)
        frame->path = (gobo_path)overrides->path;
    if (overrides->pixel_lights != UNSET)
        frame->pixel_lights = overrides->pixel_lights;
    if (overrides->geometry != UNSET)
        frame->light_geometry = (gobo_light_geometry)overrides->geometry;
    if (overrides->beam_quality != UNSET)
        frame->beam_quality = (gobo_quality)overrides->beam_quality;
    if (overrides->render_scale != UNSET)
        frame->render_scale = overrides->render_scale;
    if (overrides->bloom != UNSET)
        frame->bloom = overrides->bloom;
    if (overrides->tone_map != UNSET)
        frame->tone_map = (gobo_tone_map)overrides->tone_map;
    if (overrides->exposure > 0)
        frame->exposure = overrides->exposure;
}

gobo_scene_options bare_model_options(const Overrides *overrides)
{
    gobo_scene_options options = gobo_default_scene_options();
    bool best = overrides->quality != GOBO_QUALITY_LOW;
    options.studio_sky = options.light_shadows = options.lines = best;
    options.auto_exposure = best && overrides->exposure == UNSET;
    options.animation = overrides->animation;
    options.time = overrides->time;
    options.camera = overrides->camera;
    options.srgb_colors = overrides->srgb_colors;
    return options;
}

bool apply_animation(const Overrides *overrides, bool plays, gobo_scene *scene)
{
    gobo_scene_info info = gobo_get_scene_info(scene);
    if (!info.bare_model && (overrides->animation || overrides->camera || overrides->srgb_colors))
        return print_error("--model-colors, --animation and --camera are for a bare model: a scene "
                           "file has keys for them");
    if (!info.bare_model)
        return gobo_advance_scene(scene, overrides->time) == GOBO_OK;
    return overrides->animation || !(plays || overrides->timed) || info.actor_count == 0 ||
           gobo_pose_actor(scene, 0, 0, overrides->time) == GOBO_OK;
}

void apply_bare_model_quality(const Overrides *overrides, gobo_frame *frame)
{
    if (overrides->quality != UNSET)
        return;
    gobo_set_quality(frame, GOBO_QUALITY_MEDIUM);
    frame->refraction = true; /* a model's thick or rough glass is made for it */
}

void print_exposure(float measured)
{
    fprintf(stderr, "note: exposure %.3g, as measured; --exposure sets another\n", measured);
}

void print_view_names(void)
{
    fputs("\nViews:", stdout);
    for (gobo_debug_view view = 0; view < GOBO_VIEW_COUNT; view++)
        printf(" %s", gobo_debug_view_name(view));
    putchar('\n');
}
