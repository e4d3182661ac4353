#include "command/studio.h"

#include "command/devices.h"
#include "common/bounce_cache.h"
#include "common/console.h"
#include "common/picture.h"
#include "common/thread_pool.h"

#include <stdio.h>
#include <unistd.h>

static void log_unless_quiet(gobo_log_level level, gobo_result code, const char *message,
                             void *user)
{
    Studio *studio = user;
    studio->logged_error |= !studio->quiet && level == GOBO_LOG_ERROR;
    if (!studio->quiet)
        console_hooks().log(level, code, message, NULL);
}

bool open_studio(const Options *options, Studio *studio)
{
    *studio = (Studio){.options = options};
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = (gobo_hooks){.log = log_unless_quiet, .user = studio};
    desc.timers = options->verb == VERB_BENCH;
    if (!open_thread_pool(options->threads, &studio->threads))
        return false;
    desc.threads = studio->threads;
    return open_device(options->device, (GraphicsApi)options->api, &studio->context) &&
           gobo_create_renderer(&desc, &studio->renderer) == GOBO_OK;
}

void close_studio(Studio *studio)
{
    gobo_destroy_scene(studio->scene);
    gobo_destroy_renderer(studio->renderer);
    close_thread_pool(&studio->threads);
    destroy_canvas(&studio->canvas);
    close_hidden_context(&studio->context);
}

bool load_scene_frame(Studio *studio, gobo_frame *frame)
{
    const Options *options = studio->options;
    gobo_scene_options shown = bare_model_options(&options->overrides);
    shown.auto_exposure &= !options->linear_output;
    if (gobo_load_scene_with(studio->renderer, options->input, &shown, &studio->scene) != GOBO_OK ||
        !apply_animation(&options->overrides, false, studio->scene))
        return false;
    *frame = gobo_get_scene_frame(studio->scene, options->width, options->height);
    if (gobo_get_scene_info(studio->scene).bare_model)
        apply_bare_model_quality(&options->overrides, frame);
    return true;
}

static bool settle_bounce(Studio *studio, const gobo_frame *frame)
{
    const double between_reports = 200; /* milliseconds */
    bool watched = isatty(STDERR_FILENO), told = false, worked;
    float progress;
    uint64_t start = SDL_GetTicks64();
    if (!load_bounce_cache(studio->options->bounce_cache, studio->renderer, frame))
        return false;
    while ((worked = gobo_prepare_bounce(studio->renderer, frame, between_reports, &progress) ==
                     GOBO_OK) &&
           progress < 1)
        told |= watched && fprintf(stderr, "bounce light %2d%%\r", (int)(100 * progress)) > 0;
    if (told)
        fputs("                \r", stderr);
    studio->bounce_wait_ms = (double)(SDL_GetTicks64() - start);
    return worked && save_bounce_cache(studio->options->bounce_cache, studio->renderer);
}

/* A model's exposure was measured as it was loaded, with no bounce light. */
static bool settle_exposure(Studio *studio, gobo_frame *frame)
{
    const Options *options = studio->options;
    float asked = options->overrides.exposure;
    if (asked == UNSET && options->overrides.bounce_light != UNSET &&
        gobo_get_scene_info(studio->scene).measured_exposure)
        asked = MEASURED;
    if (options->linear_output || options->verb == VERB_CHECK || asked > 0)
        return true;
    if (asked == MEASURED &&
        gobo_measure_exposure(studio->renderer, frame, &frame->exposure) != GOBO_OK)
        return false;
    if (asked == MEASURED || gobo_get_scene_info(studio->scene).measured_exposure)
        print_exposure(frame->exposure);
    return true;
}

bool prepare_frame(Studio *studio, gobo_frame *frame)
{
    apply_overrides(&studio->options->overrides, frame);
    if (!create_canvas(frame->target.width, frame->target.height, studio->options->linear_output,
                       &studio->canvas))
        return false;
    frame->target = canvas_target(&studio->canvas);
    return (studio->options->verb == VERB_CHECK || settle_bounce(studio, frame)) &&
           settle_exposure(studio, frame);
}

static bool render_until_settled(gobo_renderer *renderer, const gobo_frame *frame)
{
    enum { MOST_FRAMES = 1024 }; /* four times what half scale needs */
    gobo_stats stats = {0};
    for (int count = 0; count < MOST_FRAMES && !stats.temporal_settled; count++)
        if (gobo_render(renderer, frame) != GOBO_OK || gobo_get_stats(renderer, &stats) != GOBO_OK)
            return false;
    if (!stats.temporal_settled)
        fprintf(stderr, "warning: the picture was still changing after %d frames\n", MOST_FRAMES);
    return true;
}

bool render_picture(Studio *studio, gobo_frame *frame)
{
    frame->probe_face_budget = SIZE_MAX;
    return prepare_frame(studio, frame) && render_until_settled(studio->renderer, frame) &&
           save_canvas(&studio->canvas, studio->options->output);
}

bool is_profile(Studio *studio)
{
    const char *path = studio->options->input;
    gobo_ies profile;
    studio->quiet = true;
    bool loads = gobo_load_ies(studio->renderer, path, &profile) == GOBO_OK;
    studio->quiet = false;
    if (loads)
        gobo_destroy_ies(studio->renderer, profile);
    return loads || has_extension(path, ".ies") || has_extension(path, ".ldt");
}

bool load_cookie_image(const char *path, gobo_image *image)
{
    gobo_hooks hooks = console_hooks();
    if (gobo_load_scene_image(&hooks, path, image) != GOBO_OK)
        return false;
    size_t size;
    void *bytes = SDL_LoadFile(path, &size);
    bool upright = !bytes || gobo_turn_image_upright(&hooks, bytes, size, path, image) == GOBO_OK;
    SDL_free(bytes);
    if (!upright)
        gobo_free_image(&hooks, image);
    return upright;
}

bool read_as_cube(Studio *studio, const gobo_image *image, gobo_cookie_info *info)
{
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = true;
    options.channel = (gobo_cookie_channel)studio->options->channel;
    gobo_cookie cookie;
    studio->quiet = true;
    bool cube = gobo_create_cookie(studio->renderer, image, 1, &options, &cookie) == GOBO_OK;
    studio->quiet = false;
    if (cube) {
        gobo_get_cookie_info(studio->renderer, cookie, info);
        gobo_destroy_cookie(studio->renderer, cookie);
    }
    return cube;
}

const char *layout_name(gobo_cookie_layout layout)
{
    static const char *const names[] = {
        [GOBO_LAYOUT_FLAT] = "flat",
        [GOBO_LAYOUT_SIX_IMAGES] = "six images",
        [GOBO_LAYOUT_STRIP] = "6:1 strip",
        [GOBO_LAYOUT_COLUMN] = "1:6 strip",
        [GOBO_LAYOUT_CROSS] = "4:3 cross",
        [GOBO_LAYOUT_VERTICAL_CROSS] = "3:4 vertical cross",
        [GOBO_LAYOUT_EQUIRECTANGULAR] = "2:1 equirectangular",
        [GOBO_LAYOUT_EVERY_FACE] = "the same image on every face",
    };
    return names[layout];
}
