#include "command/bench.h"
#include "common/console.h"
#include "common/context.h"
#include "common/thread_pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool has_gpu_times(const Run *run)
{
    return run->stats.gpu_frame > 0;
}

static bool counts_fragments(const Benchmark *benchmark)
{
    return benchmark->options->api == API_GL && has_gpu_times(&benchmark->cached);
}

/* ---- The table */

static void print_row(const Benchmark *benchmark, const char *name, double cached, double redrawn)
{
    printf("%-24s %10.3f", name, cached);
    if (benchmark->redrawn.samples)
        printf(" %18.3f", redrawn);
    putchar('\n');
}

static void print_times(const Benchmark *benchmark)
{
    const Times *cached = &benchmark->cached.median, *redrawn = &benchmark->redrawn.median;
    printf("%-24s %10s%s\n", "pass", "median ms",
           benchmark->redrawn.samples ? "    shadows redrawn" : "");
    if (has_gpu_times(&benchmark->cached))
        print_row(benchmark, "uploads", cached->gpu_uploads, redrawn->gpu_uploads);
    for (int place = 0; place < GOBO_PASS_COUNT; place++) {
        gobo_pass pass = gobo_pass_in_order(place);
        if (cached->gpu[pass] > 0 || redrawn->gpu[pass] > 0)
            print_row(benchmark, gobo_pass_name(pass), cached->gpu[pass], redrawn->gpu[pass]);
    }
    if (!has_gpu_times(&benchmark->cached))
        puts("(the driver has no GPU timers)");
    putchar('\n');
    print_row(benchmark, "frame", cached->frame, redrawn->frame);
    print_row(benchmark, "the slowest frame", benchmark->cached.worst_frame,
              benchmark->redrawn.worst_frame);
    print_row(benchmark, "CPU, with the driver", cached->cpu, redrawn->cpu);
    print_row(benchmark, "CPU, gobo's own", cached->prepare, redrawn->prepare);
    if (benchmark->cached.stats.bounce_bytes)
        print_row(benchmark, "CPU, bounce light", cached->bounce, redrawn->bounce);
    printf("%-24s %10.3f  (%.1f a second, with %d in flight)\n", "frame, not waited for",
           benchmark->throughput_ms, 1000 / benchmark->throughput_ms, FRAMES_IN_FLIGHT);
}

static double mebibytes(size_t bytes)
{
    return (double)bytes / (1024 * 1024);
}

void print_table(const Benchmark *benchmark)
{
    const Options *options = benchmark->options;
    const gobo_stats *stats = &benchmark->cached.stats;
    printf("%s at %dx%d, %s, %d frames\n%s, %s\n\n", options->input, options->width,
           options->height, path_names[stats->path], options->frames, benchmark->renderer,
           benchmark->version);
    print_times(benchmark);
    printf("\nlights visible   %zu of %zu\n", stats->lights_visible, benchmark->lights);
    if (stats->lights_hidden)
        printf("lights hidden    %zu of those\n", stats->lights_hidden);
    printf("draw calls       %zu\n", stats->draw_calls);
    if (counts_fragments(benchmark))
        printf("light fragments  %llu\n", (unsigned long long)stats->light_fragments);
    if (stats->grid_entries)
        printf("light grid       %zu entries; cookies take %.1f MiB (%zu shrunk)\n",
               stats->grid_entries, mebibytes(stats->cookie_bytes), stats->cookies_shrunk);
    if (benchmark->redrawn.samples)
        printf("shadows          %zu (%zu shrunk, %zu faded); redrawing takes %zu maps and %zu "
               "draw calls\n",
               stats->shadows, stats->shadows_shrunk, stats->shadows_faded,
               benchmark->redrawn.stats.shadow_maps_drawn,
               benchmark->redrawn.stats.shadow_draw_calls);
    else if (stats->shadows)
        printf("shadows          %zu (%zu shrunk, %zu faded, %zu waiting)\n"
               "maps drawn       %zu with %zu triangles; for what moves, %zu with %zu\n",
               stats->shadows, stats->shadows_shrunk, stats->shadows_faded, stats->shadows_waiting,
               stats->shadow_maps_drawn, stats->shadow_triangles, stats->moving_shadow_maps,
               stats->moving_shadow_triangles);
    if (stats->bounce_bytes)
        printf("bounce light     cells of %.3g m, %zu patches, %.1f MiB; ready in %.1f s\n",
               stats->bounce_spacing, stats->bounce_patches, mebibytes(stats->bounce_bytes),
               benchmark->bounce_wait_ms / 1000);
    if (stats->probes || stats->mirrors_drawn)
        printf(
            "reflections      %zu probes in %.1f MiB, %zu faces drawn; %zu mirrors of %zu pixels\n",
            stats->probes, mebibytes(stats->probe_bytes), stats->probe_faces_drawn,
            stats->mirrors_drawn, stats->mirror_pixels);
    printf("GPU memory       %.1f MiB (targets %.1f, lights %.2f, shadows %.1f)\n",
           mebibytes(stats->gpu_bytes), mebibytes(stats->target_bytes),
           mebibytes(stats->light_bytes), mebibytes(stats->shadow_bytes));
    if (options->light_costs)
        print_dearest_lights(&benchmark->dearest);
}

/* ---- JSON */

/* The bytes in the character at `text`, or 0 when it is not one. Jansson is the judge. */
static size_t character_length(const char *text)
{
    for (size_t length = 1; length <= 4 && text[length - 1]; length++) {
        json_t *character = json_stringn(text, length);
        bool valid = character != NULL;
        json_decref(character);
        if (valid)
            return length;
    }
    return 0;
}

json_t *json_text(const char *bytes)
{
    static const char replacement[3] = {'\xEF', '\xBF', '\xBD'};
    char *text = malloc(sizeof replacement * strlen(bytes) + 1);
    size_t size = 0;
    while (text && *bytes) {
        size_t length = character_length(bytes), copied = length ? length : sizeof replacement;
        memcpy(text + size, length ? bytes : replacement, copied);
        size += copied;
        bytes += length ? length : 1;
    }
    json_t *string = json_stringn(text, size);
    free(text);
    return string;
}

static json_t *json_count(uint64_t count)
{
    return json_integer((json_int_t)count);
}

static json_t *json_passes(const Run *run)
{
    json_t *passes = json_object();
    for (int pass = 0; has_gpu_times(run) && pass < GOBO_PASS_COUNT; pass++)
        if (json_object_set_new(passes, gobo_pass_name((gobo_pass)pass),
                                json_real(run->median.gpu[pass])) != 0) {
            json_decref(passes);
            return NULL;
        }
    return passes;
}

typedef struct Entry {
    const char *key;
    json_t *value;
} Entry;

/* Takes every value, even after a failure. */
static bool add_entries(json_t *object, const Entry *entries, size_t count)
{
    bool added = true;
    for (size_t i = 0; i < count; i++)
        added &= json_object_set_new(object, entries[i].key, entries[i].value) == 0;
    return added;
}

static bool add_cached_run(json_t *object, const Benchmark *benchmark)
{
    const Options *options = benchmark->options;
    const Run *run = &benchmark->cached;
    const gobo_stats *stats = &run->stats;
    const Entry entries[] = {
        {"scene", json_text(options->input)},
        {"renderer", json_text(benchmark->renderer)},
        {"gl_version", json_text(benchmark->version)},
        {"width", json_integer(options->width)},
        {"height", json_integer(options->height)},
        {"frames", json_integer(run->count)},
        {"path", json_string(path_names[stats->path])},
        {"frame_ms", json_real(run->median.frame)},
        {"cpu_ms", json_real(run->median.cpu)},
        {"prepare_ms", json_real(run->median.prepare)},
        {"gpu_ms", json_passes(run)},
        {"draw_calls", json_count(stats->draw_calls)},
        {"draws_visible", json_count(stats->draws_visible)},
        {"lights", json_count(benchmark->lights)},
        {"lights_visible", json_count(stats->lights_visible)},
        {"light_fragments",
         counts_fragments(benchmark) ? json_count(stats->light_fragments) : json_null()},
        {"beams", json_count(stats->beams)},
        {"shadows", json_count(stats->shadows)},
        {"shadows_shrunk", json_count(stats->shadows_shrunk)},
        {"shadows_faded", json_count(stats->shadows_faded)},
        {"shadow_maps_drawn", json_count(stats->shadow_maps_drawn)},
        {"gpu_bytes", json_count(stats->gpu_bytes)},
        {"target_bytes", json_count(stats->target_bytes)},
        {"light_bytes", json_count(stats->light_bytes)},
        {"shadow_bytes", json_count(stats->shadow_bytes)},
        {"cookie_bytes", json_count(stats->cookie_bytes)},
        {"reflection_bytes", json_count(stats->reflection_bytes)},
        {"soft_lights", json_count(stats->soft_lights)},
        {"area_lights", json_count(stats->area_lights)},
        {"samples", json_count((size_t)stats->samples)},
        {"cookies_shrunk", json_count(stats->cookies_shrunk)},
        {"grid_entries", json_count(stats->grid_entries)},
        {"walk", json_boolean(options->walk)},
        {"movers", json_integer(options->movers)},
        {"mean_frame_ms", json_real(run->mean_frame)},
        {"worst_frame_ms", json_real(run->worst_frame)},
        {"lights_hidden", json_count(stats->lights_hidden)},
        {"shadows_waiting", json_count(stats->shadows_waiting)},
        {"moving_shadow_maps", json_count(stats->moving_shadow_maps)},
        {"shadow_triangles", json_count(stats->shadow_triangles)},
        {"moving_shadow_triangles", json_count(stats->moving_shadow_triangles)},
        {"bounce_ms", json_real(run->median.bounce)},
        {"bounce_ready_ms", json_real(benchmark->bounce_wait_ms)},
        {"bounce_bytes", json_count(stats->bounce_bytes)},
        {"bounce_spacing", json_real(stats->bounce_spacing)},
        {"bounce_far_spacing", json_real(stats->bounce_far_spacing)},
        {"bounce_regions", json_count(stats->bounce_regions)},
        {"bounce_patches", json_count(stats->bounce_patches)},
        {"probes", json_count(stats->probes)},
        {"probe_faces_drawn", json_count(stats->probe_faces_drawn)},
        {"probe_bytes", json_count(stats->probe_bytes)},
        {"mirrors_drawn", json_count(stats->mirrors_drawn)},
        {"mirror_pixels", json_count(stats->mirror_pixels)},
        {"mirror_bytes", json_count(stats->mirror_bytes)},
        {"gpu_upload_ms", has_gpu_times(run) ? json_real(run->median.gpu_uploads) : json_null()},
        {"throughput_frame_ms", json_real(benchmark->throughput_ms)},
        {"frames_in_flight", json_integer(FRAMES_IN_FLIGHT)},
        {"mean_cpu_ms", json_real(run->mean_cpu)},
        {"mean_prepare_ms", json_real(run->mean_prepare)},
        {"torch", json_boolean(options->torch)},
        {"threads", json_integer(threads_for(options->threads))},
    };
    return add_entries(object, entries, SDL_arraysize(entries));
}

static bool add_redrawn_run(json_t *object, const Run *run)
{
    const Entry entries[] = {
        {"frame_ms_shadows_redrawn", json_real(run->median.frame)},
        {"cpu_ms_shadows_redrawn", json_real(run->median.cpu)},
        {"gpu_ms_shadows_redrawn", json_passes(run)},
        {"draw_calls_shadows_redrawn", json_count(run->stats.draw_calls)},
        {"shadow_maps_redrawn", json_count(run->stats.shadow_maps_drawn)},
    };
    return add_entries(object, entries, SDL_arraysize(entries));
}

static json_t *json_light_costs(const DearestLights *dearest)
{
    json_t *list = json_array();
    for (size_t i = 0; i < dearest->count; i++) {
        const DearLight *item = &dearest->items[i];
        const Entry entries[] = {
            {"light", json_count(item->index)},
            {"type", json_string(light_names[item->light.type])},
            {"gpu_ms", json_real(item->cost.gpu_ms)},
            {"pixels", json_count(item->cost.pixels)},
            {"beam_pixels", json_count(item->cost.beam_pixels)},
            {"shadow_maps", json_count(item->cost.shadow_maps)},
            {"shadow_maps_drawn", json_count(item->cost.shadow_maps_drawn)},
            {"shadow_triangles", json_count(item->cost.shadow_triangles)},
            {"whole_shadow_triangles", json_count(item->cost.whole_shadow_triangles)},
        };
        json_t *object = json_object();
        bool whole = add_entries(object, entries, SDL_arraysize(entries));
        if (json_array_append_new(list, object) != 0 || !whole) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

bool print_json(const Benchmark *benchmark)
{
    json_t *report = json_object();
    bool whole =
        add_cached_run(report, benchmark) &&
        (!benchmark->redrawn.samples || add_redrawn_run(report, &benchmark->redrawn)) &&
        (!benchmark->options->light_costs ||
         json_object_set_new(report, "light_costs", json_light_costs(&benchmark->dearest)) == 0);
    char *text = whole ? json_dumps(report, JSON_INDENT(2) | JSON_REAL_PRECISION(6)) : NULL;
    json_decref(report);
    if (!text)
        return print_error("no memory for the report");
    puts(text);
    free(text);
    return true;
}
