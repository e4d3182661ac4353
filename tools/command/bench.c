#include "command/bench.h"

#include "command/play.h"
#include "common/console.h"

#include <stdlib.h>
#include <string.h>

/* The first frames compile shaders, grow buffers and draw the shadow maps. */
enum { WARM_UP_FRAMES = 3, PLAYED_WARM_UP_FRAMES = 12 };

static double now_ms(void)
{
    return 1000 * (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

/* What the runs of a benchmark share. */
typedef struct Bench {
    Studio *studio;
    Play play;
    gobo_frame frame;
    Recording *recording; /* NULL with no trace */
} Bench;

static bool draw_step(Bench *bench, int step, int ticks)
{
    if (!play_step(&bench->play, step, ticks, &bench->frame) ||
        gobo_render(bench->studio->renderer, &bench->frame) != GOBO_OK)
        return false;
    glFinish();
    return true;
}

/* Until `milliseconds` have passed after the first frame, it goes to and fro between the first two
 * steps. So what moves keeps moving, and the timed frames are the same on a machine of any speed.
 */
static bool warm_up(Bench *bench, int milliseconds)
{
    int first = is_played(bench->studio->options) ? -PLAYED_WARM_UP_FRAMES : -WARM_UP_FRAMES;
    bool drawn = draw_step(bench, first, 1);
    for (double end = now_ms() + milliseconds; drawn && now_ms() < end;)
        drawn = draw_step(bench, first + 1, 1) && draw_step(bench, first, -1);
    for (int step = first + 1; drawn && step < 0; step++)
        drawn = draw_step(bench, step, 1);
    drop_spans(bench->studio->renderer); /* which also frees the timers */
    return drawn;
}

static bool time_frame(Bench *bench, const char *name, Times *times, gobo_stats *stats)
{
    gobo_renderer *renderer = bench->studio->renderer;
    double start = now_ms();
    if (gobo_render(renderer, &bench->frame) != GOBO_OK)
        return false;
    glFinish();
    double end = now_ms();
    if (gobo_get_stats(renderer, stats) != GOBO_OK)
        return false;
    *times = (Times){end - start,      stats->cpu_ms,        stats->prepare_ms,
                     stats->bounce_ms, stats->gpu_upload_ms, {0}};
    memcpy(times->gpu, stats->gpu_ms, sizeof times->gpu);
    return !bench->recording || record_frame(bench->recording, renderer, name, times->frame);
}

static int compare_numbers(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The median of the double that lies `offset` bytes into each sample. */
static double median_at(const Run *run, size_t offset, double *scratch)
{
    for (int i = 0; i < run->count; i++)
        memcpy(&scratch[i], (const char *)&run->samples[i] + offset, sizeof *scratch);
    qsort(scratch, (size_t)run->count, sizeof *scratch, compare_numbers);
    return (scratch[(run->count - 1) / 2] + scratch[run->count / 2]) / 2;
}

static void summarise(Run *run, double *scratch)
{
    run->median.frame = median_at(run, offsetof(Times, frame), scratch);
    run->worst_frame = scratch[run->count - 1];
    for (int i = 0; i < run->count; i++) {
        run->mean_frame += run->samples[i].frame / run->count;
        run->mean_cpu += run->samples[i].cpu / run->count;
        run->mean_prepare += run->samples[i].prepare / run->count;
    }
    run->median.cpu = median_at(run, offsetof(Times, cpu), scratch);
    run->median.prepare = median_at(run, offsetof(Times, prepare), scratch);
    run->median.bounce = median_at(run, offsetof(Times, bounce), scratch);
    run->median.gpu_uploads = median_at(run, offsetof(Times, gpu_uploads), scratch);
    for (size_t pass = 0; pass < GOBO_PASS_COUNT; pass++)
        run->median.gpu[pass] =
            median_at(run, offsetof(Times, gpu) + pass * sizeof(double), scratch);
}

static bool time_run(Bench *bench, const char *name, int warm_up_ms, Run *run)
{
    run->count = bench->studio->options->frames;
    run->samples = calloc((size_t)run->count, sizeof *run->samples);
    double *scratch = calloc((size_t)run->count, sizeof *scratch);
    bool timed = run->samples && scratch;
    if (!timed)
        print_error("no memory to time %d frames", run->count);
    timed = timed && warm_up(bench, warm_up_ms);
    for (int i = 0; timed && i < run->count; i++)
        timed = play_step(&bench->play, i, 1, &bench->frame) &&
                time_frame(bench, name, &run->samples[i], &run->stats);
    if (timed)
        summarise(run, scratch);
    free(scratch);
    return timed;
}

static void await_fence(GLsync *fence)
{
    const GLuint64 second = 1000000000;
    while (*fence &&
           glClientWaitSync(*fence, GL_SYNC_FLUSH_COMMANDS_BIT, second) == GL_TIMEOUT_EXPIRED)
        continue;
    glDeleteSync(*fence);
    *fence = NULL;
}

/* The same frames again, with the CPU running ahead of the GPU as it does in a game. */
static bool time_throughput(Bench *bench, double *frame_ms)
{
    gobo_renderer *renderer = bench->studio->renderer;
    int count = bench->studio->options->frames;
    GLsync fences[FRAMES_IN_FLIGHT] = {0};
    bool timed = warm_up(bench, 0);
    double began = now_ms();
    for (int i = 0; timed && i < count; i++) {
        timed = play_step(&bench->play, i, 1, &bench->frame);
        double start = now_ms();
        timed = timed && gobo_render(renderer, &bench->frame) == GOBO_OK;
        fences[i % FRAMES_IN_FLIGHT] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glFlush();
        await_fence(&fences[(i + 1) % FRAMES_IN_FLIGHT]);
        timed = timed && (!bench->recording || record_frame(bench->recording, renderer,
                                                            "frame, in flight", now_ms() - start));
    }
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        await_fence(&fences[i]);
    *frame_ms = (now_ms() - began) / count;
    return timed && (!bench->recording || record_late_spans(bench->recording, renderer));
}

/* Measures the lights in the frame that follows the last timed one. */
static bool measure_lights(Bench *bench, DearestLights *dearest)
{
    const Options *options = bench->studio->options;
    return !options->light_costs || (play_step(&bench->play, options->frames, 1, &bench->frame) &&
                                     find_dearest_lights(bench->studio->renderer, &bench->frame,
                                                         (size_t)options->light_costs, dearest));
}

static bool measure(Studio *studio, Benchmark *benchmark)
{
    const Options *options = studio->options;
    Bench bench = {.studio = studio, .recording = options->trace ? &benchmark->recording : NULL};
    if (!load_scene_frame(studio, &bench.frame) || !prepare_frame(studio, &bench.frame))
        return false;
    benchmark->bounce_wait_ms = studio->bounce_wait_ms;
    bool timed = begin_play(&bench.play, studio, &bench.frame) &&
                 time_run(&bench, "frame", options->warm_up_ms, &benchmark->cached) &&
                 measure_lights(&bench, &benchmark->dearest) &&
                 time_throughput(&bench, &benchmark->throughput_ms);
    bench.frame.cache_shadows = false;
    if (timed && benchmark->cached.stats.shadows > 0 && !is_played(options))
        timed = time_run(&bench, "frame, shadows redrawn", 0, &benchmark->redrawn);
    benchmark->lights = bench.frame.light_count;
    end_play(&bench.play);
    return timed;
}

bool run_bench(Studio *studio)
{
    const Options *options = studio->options;
    Benchmark benchmark = {
        .options = options,
        .renderer = (const char *)glGetString(GL_RENDERER),
        .version = (const char *)glGetString(GL_VERSION),
    };
    bool worked =
        measure(studio, &benchmark) && (!options->trace || write_trace(&benchmark, options->trace));
    if (worked && options->json)
        worked = print_json(&benchmark);
    else if (worked)
        print_table(&benchmark);
    free(benchmark.cached.samples);
    free(benchmark.redrawn.samples);
    free_dearest_lights(&benchmark.dearest);
    free_recording(&benchmark.recording);
    return worked;
}
