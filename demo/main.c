#include "common/bounce_cache.h"
#include "common/console.h"
#include "common/picture.h"
#include "common/thread_pool.h"
#include "concert/cues.h"
#include "panels.h"
#include "program_cache.h"
#include "world.h"

#include <stdio.h>
#include <stdlib.h>

enum { FEW_FRAMES = 8, FEW_LIGHTS = 8 };

#define FIXED_STEP (1.0 / 60) /* seconds */
#define LONGEST_STEP 0.5      /* seconds: a stall must not throw the camera across the scene */
#define SLOW_STEP 0.04        /* seconds */
#define COSTS_PERIOD                                                                               \
    1.0                  /* seconds between measurements of the lights, each of which is a hitch   \
                          */
#define BOUNCE_UNIT 2e-6 /* seconds, roughly, for one unit of bounce_work_budget */

typedef struct Demo {
    Options options;
    Display display;
    ProgramFolder programs;
    gobo_threads threads;
    World world;
    Overlay overlay;
    Controls controls;
    Timings timings;
    DearestLights dearest;
    double costs_due; /* by wall_seconds() */
    gobo_frame frame; /* the last one staged */
    double seconds;   /* of animation */
    double step;      /* seconds that the last frame took, up to LONGEST_STEP */
} Demo;

static double wall_seconds(void)
{
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

static bool stage(Demo *demo, const Canvas *canvas)
{
    bool staged = stage_world(&demo->world, &demo->controls.settings, (float)demo->seconds,
                              canvas_target(canvas), &demo->frame);
    demo->frame.view_id = 1; /* a screenshot has a canvas of its own, and the window's history */
    demo->frame.cut = demo->controls.wants_home;
    return staged;
}

/* A run of a few frames would be over before bounce light was ready, and a slow driver would take
 * minutes over it at the default budget. */
static void hasten_bounce_light(Demo *demo)
{
    gobo_renderer *renderer = demo->world.renderer;
    gobo_stats stats;
    float progress;
    if (demo->options.frames && demo->timings.count == 0)
        gobo_prepare_bounce(renderer, &demo->frame, INFINITY, &progress);
    else if (demo->step > SLOW_STEP && gobo_get_stats(renderer, &stats) == GOBO_OK &&
             stats.bounce_progress < 1)
        demo->frame.bounce_work_budget = (size_t)(demo->step / 2 / BOUNCE_UNIT);
}

/* Draws the frame in place of gobo_render(), and measures its lights. */
static bool measure_lights(Demo *demo)
{
    size_t most = demo->options.light_costs ? (size_t)demo->options.light_costs : FEW_LIGHTS;
    bool measured = find_dearest_lights(demo->world.renderer, &demo->frame, most, &demo->dearest);
    demo->costs_due = wall_seconds() + COSTS_PERIOD;
    return measured;
}

static bool render(Demo *demo, const Canvas *canvas, bool with_costs)
{
    if (!stage(demo, canvas))
        return false;
    hasten_bounce_light(demo);
    if (demo->options.frames && demo->timings.count == 0)
        demo->frame.probe_face_budget = SIZE_MAX; /* a short run cannot wait for probes either */
    gobo_result result = with_costs ? GOBO_OK : gobo_render(demo->world.renderer, &demo->frame);
    bool drawn =
        with_costs ? measure_lights(demo) : result == GOBO_OK || result == GOBO_ERROR_SKIPPED;
    gobo_end_frame(demo->world.renderer);
    return drawn;
}

/* Draws the frame again: a window may be covered, or not the size that was asked for. */
static bool save_screenshot(Demo *demo, const char *path, int width, int height, bool linear)
{
    Canvas canvas;
    bool saved = create_canvas(width, height, linear, &canvas) && render(demo, &canvas, false) &&
                 save_canvas(&canvas, path);
    destroy_canvas(&canvas);
    if (saved)
        printf("Saved %s\n", path);
    return saved;
}

static void save_numbered_screenshot(Demo *demo)
{
    char path[32];
    for (int number = 1;; number++) {
        snprintf(path, sizeof path, "gobo-demo-%d.png", number);
        FILE *taken = fopen(path, "rb");
        if (!taken)
            break;
        fclose(taken);
    }
    save_screenshot(demo, path, demo->display.canvas.width, demo->display.canvas.height, false);
}

static void follow_user(Demo *demo)
{
    World *world = &demo->world;
    read_controls(&demo->controls, &demo->frame);
    measure_display(&demo->display);
    if (demo->controls.wants_home)
        world->camera = world->home;
    fly_camera(&demo->controls, world->speed, (float)demo->step, &world->camera);
    if (demo->controls.wants_screenshot)
        save_numbered_screenshot(demo);
}

static bool run_frame(Demo *demo, bool last)
{
    if (demo->display.windowed)
        follow_user(demo);
    refresh_world(&demo->world);
    if (!demo->controls.paused)
        demo->seconds += demo->options.frames ? FIXED_STEP : demo->step;
    /* A run of so many frames is there to be timed, so only its last is measured. */
    bool costs_due = demo->options.frames ? last : wall_seconds() >= demo->costs_due;
    if (!render(demo, &demo->display.canvas, demo->controls.show_light_costs && costs_due))
        return false;
    if (demo->display.windowed)
        draw_panels(&demo->overlay, &demo->display, &demo->controls, &demo->frame, &demo->timings,
                    &demo->dearest, demo->world.live.error);
    show_frame(&demo->display);
    return true;
}

static bool run(Demo *demo)
{
    const Options *options = &demo->options;
    for (int left = options->frames; !demo->controls.quit;) {
        double start = wall_seconds();
        if (!run_frame(demo, left == 1))
            return false;
        double taken = wall_seconds() - start;
        demo->step = fmin(taken, LONGEST_STEP);
        record_timings(&demo->timings, demo->world.renderer, 1000 * taken);
        demo->controls.quit |= left > 0 && --left == 0;
    }
    if (options->frames) {
        printf("%zu lights at %dx%d on %s\n", demo->frame.light_count, demo->frame.target.width,
               demo->frame.target.height, (const char *)glGetString(GL_RENDERER));
        print_timings(&demo->timings);
        gobo_stats stats;
        if (gobo_get_stats(demo->world.renderer, &stats) == GOBO_OK)
            printf("%zu programs, %zu of them from the cache\n", stats.programs,
                   stats.programs_loaded);
        if (demo->controls.show_light_costs)
            print_dearest_lights(&demo->dearest);
    }
    return !options->screenshot || save_screenshot(demo, options->screenshot, options->width,
                                                   options->height, options->linear_screenshot);
}

static bool settle_exposure(Demo *demo)
{
    float *exposure = &demo->controls.settings.overrides.exposure;
    if (*exposure != MEASURED)
        return true;
    /* The swarm follows the exposure of a model's own lights, and so must not decide it. */
    gobo_frame frame = demo->frame;
    gobo_scene_info info = gobo_get_scene_info(demo->world.live.scene);
    if (info.bare_model && !info.default_lights)
        frame =
            gobo_get_scene_frame(demo->world.live.scene, frame.target.width, frame.target.height);
    gobo_result result = gobo_measure_exposure(demo->world.renderer, &frame, exposure);
    if (result != GOBO_OK && result != GOBO_ERROR_SKIPPED)
        return false;
    print_exposure(*exposure);
    return true;
}

static bool compile_staged(Demo *demo)
{
    gobo_result compiled = gobo_compile_shaders(demo->world.renderer, &demo->frame);
    return compiled == GOBO_OK || compiled == GOBO_ERROR_SKIPPED;
}

/* Later cues use other parts of the optics, whose shaders would stall the show at their first use.
 */
static bool compile_later_cues(Demo *demo)
{
    bool compiled = true;
    for (int cue = 1; compiled && cue < CUE_COUNT; cue++) {
        demo->seconds = CUE_SECONDS * (float)cue;
        compiled = stage(demo, &demo->display.canvas) && compile_staged(demo);
    }
    demo->seconds = 0;
    return compiled;
}

static bool start(Demo *demo)
{
    Options *options = &demo->options;
    demo->controls.settings = options->settings;
    demo->controls.paused = options->paused;
    demo->controls.show_light_costs = options->light_costs > 0;
    if (!open_thread_pool(options->threads, &demo->threads) ||
        !open_display(options->width, options->height, !options->frames, &demo->display) ||
        !open_world(options, open_program_cache(options->program_cache, &demo->programs),
                    demo->threads, &demo->world))
        return false;
    if (!demo->display.windowed && !options->screenshot)
        options->screenshot = "gobo-demo.png";
    if (options->screenshot && !options->frames)
        options->frames = FEW_FRAMES;
    if (!demo->display.windowed)
        printf("No display: drawing off screen, and saving %s\n", options->screenshot);
    if (!stage(demo, &demo->display.canvas) ||
        !load_bounce_cache(options->bounce_cache, demo->world.renderer, &demo->frame) ||
        !settle_exposure(demo))
        return false;
    bool plays_on = options->show == SHOW_CONCERT && !options->frames;
    return compile_staged(demo) && (!plays_on || compile_later_cues(demo)) &&
           (!demo->display.windowed || create_overlay(&demo->overlay));
}

int main(int argc, char **argv)
{
    static Demo demo;
    setvbuf(stdout, NULL, _IONBF, 0); /* so that a pipe hears of each reload as it happens */
    if (!parse_options(argc, argv, &demo.options))
        return EXIT_USAGE;
    bool worked = true;
    if (demo.options.help)
        print_help();
    else if (demo.options.version)
        printf("gobo-demo %s\n", gobo_version());
    else
        worked = start(&demo) && run(&demo) &&
                 save_bounce_cache(demo.options.bounce_cache, demo.world.renderer);
    destroy_overlay(&demo.overlay);
    close_world(&demo.world);
    close_thread_pool(&demo.threads);
    free_dearest_lights(&demo.dearest);
    close_display(&demo.display);
    if (ferror(stdout))
        worked = print_error("cannot write to standard output");
    return worked ? EXIT_SUCCESS : EXIT_FAILURE;
}
