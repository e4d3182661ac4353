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

static bool time_frame(Studio *studio, const gobo_frame *frame, double epoch_ms, Sample *sample,
                       gobo_stats *stats)
{
    double start = now_ms();
    if (gobo_render(studio->renderer, frame) != GOBO_OK)
        return false;
    glFinish();
    double end = now_ms();
    if (gobo_get_stats(studio->renderer, stats) != GOBO_OK)
        return false;
    *sample = (Sample){start - epoch_ms,
                       {end - start, stats->cpu_ms, stats->prepare_ms, stats->bounce_ms, {0}}};
    memcpy(sample->times.gpu, stats->gpu_ms, sizeof sample->times.gpu);
    return true;
}

static int compare_numbers(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* Of the double that lies `offset` bytes into each sample's Times. */
static double median_at(const Run *run, size_t offset, double *scratch)
{
    for (int i = 0; i < run->count; i++)
        memcpy(&scratch[i], (const char *)&run->samples[i].times + offset, sizeof *scratch);
    qsort(scratch, (size_t)run->count, sizeof *scratch, compare_numbers);
    return (scratch[(run->count - 1) / 2] + scratch[run->count / 2]) / 2;
}

static void summarise(Run *run, double *scratch)
{
    run->median.frame = median_at(run, offsetof(Times, frame), scratch);
    run->worst_frame = scratch[run->count - 1];
    for (int i = 0; i < run->count; i++)
        run->mean_frame += scratch[i] / run->count;
    run->median.cpu = median_at(run, offsetof(Times, cpu), scratch);
    run->median.prepare = median_at(run, offsetof(Times, prepare), scratch);
    run->median.bounce = median_at(run, offsetof(Times, bounce), scratch);
    for (size_t pass = 0; pass < GOBO_PASS_COUNT; pass++)
        run->median.gpu[pass] =
            median_at(run, offsetof(Times, gpu) + pass * sizeof(double), scratch);
}

static bool time_run(Studio *studio, const Play *play, gobo_frame *frame, double epoch_ms, Run *run)
{
    run->count = studio->options->frames;
    run->samples = calloc((size_t)run->count, sizeof *run->samples);
    double *scratch = calloc((size_t)run->count, sizeof *scratch);
    bool timed = run->samples && scratch;
    if (!timed)
        print_error("no memory to time %d frames", run->count);
    int warm_up = is_played(studio->options) ? PLAYED_WARM_UP_FRAMES : WARM_UP_FRAMES;
    for (int i = -warm_up; timed && i < run->count; i++)
        timed = play_step(play, i, frame) &&
                time_frame(studio, frame, epoch_ms, &run->samples[i > 0 ? i : 0], &run->stats);
    if (timed)
        summarise(run, scratch);
    free(scratch);
    return timed;
}

static bool measure(Studio *studio, Benchmark *benchmark)
{
    gobo_frame frame;
    if (!load_scene_frame(studio, &frame) || !prepare_frame(studio, &frame))
        return false;
    benchmark->lights = frame.light_count;
    benchmark->bounce_wait_ms = studio->bounce_wait_ms;
    double epoch_ms = now_ms();
    Play play;
    bool timed = begin_play(&play, studio, &frame) &&
                 time_run(studio, &play, &frame, epoch_ms, &benchmark->cached);
    frame.cache_shadows = false;
    if (timed && benchmark->cached.stats.shadows > 0 && !is_played(studio->options))
        timed = time_run(studio, &play, &frame, epoch_ms, &benchmark->redrawn);
    end_play(&play);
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
    return worked;
}
