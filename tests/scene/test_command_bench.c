/* gobo bench: its reports and its traces. */
#include "command.h"

#include <jansson.h>
#include <stdio.h>

static double number_in(const json_t *object, const char *key)
{
    if (!json_is_number(json_object_get(object, key)))
        fail_msg("\"%s\" is not a number", key);
    return json_number_value(json_object_get(object, key));
}

static void bench_json_has_both_shadow_costs(void **state)
{
    (void)state;
    assert_works("gobo bench shadowed.json --size 64x48 --frames 3 --json");
    json_t *report = json_loads(output, 0, NULL);
    assert_non_null(report);
    assert_true(number_in(report, "frame_ms") >= number_in(report, "cpu_ms"));
    assert_true(number_in(report, "cpu_ms") >= number_in(report, "prepare_ms"));
    assert_true(number_in(json_object_get(report, "gpu_ms"), "gbuffer") > 0);
    assert_true(json_is_string(json_object_get(report, "renderer")));
    assert_near(number_in(report, "lights_visible"), 1, 0);
    assert_true(number_in(report, "light_fragments") > 100);
    assert_true(number_in(report, "gpu_bytes") > number_in(report, "target_bytes"));
    assert_near(number_in(report, "shadow_maps_drawn"), 0, 0);
    assert_true(number_in(report, "shadow_maps_redrawn") > 0);
    assert_true(number_in(report, "frame_ms_shadows_redrawn") > 0);
    assert_true(number_in(report, "draw_calls_shadows_redrawn") > number_in(report, "draw_calls"));
    json_decref(report);

    assert_works("gobo bench shadowed.json --size 64x48 --frames 1 --path forward");
    assert_has(output, gobo_pass_name(GOBO_PASS_FORWARD_BASE));
    assert_has(output, "shadows redrawn");
    assert_null(strstr(output, "gbuffer"));
}

static json_t *bench_report(const char *flags)
{
    char words[128];
    snprintf(words, sizeof words, "gobo bench played.json --size 64x48 --json %s", flags);
    assert_works(words);
    return json_loads(output, 0, NULL);
}

static void bench_plays_a_scene(void **state)
{
    (void)state;
    /* The box, which is last, is in view from where the camera starts and not once it has turned.
     */
    write_json("played.json",
               "{'camera': {'position': [0, 1, 6], 'target': [0, 1, 0], 'fov': 20}, 'objects':"
               " [{'shape': 'plane', 'scale': [40, 1, 40]}, {'shape': 'box'}], 'lights':"
               " [{'type': 'spot', 'position': [0, 4, 0], 'direction': [0, -1, 0], 'up': [1, 0, 0],"
               " 'shadow': true}]}");
    json_t *moved = bench_report("--movers 1 --frames 3"), *walked = bench_report("--walk");
    assert_near(number_in(moved, "moving_shadow_maps"), 1, 0);
    assert_near(number_in(moved, "moving_shadow_triangles"), 12, 0);
    assert_near(number_in(moved, "shadow_triangles"), 12, 0);
    assert_near(number_in(moved, "draws_visible"), 2, 0);
    assert_true(number_in(moved, "worst_frame_ms") >= number_in(moved, "mean_frame_ms"));
    assert_null(json_object_get(moved, "frame_ms_shadows_redrawn"));
    assert_near(number_in(walked, "draws_visible"), 1, 0);
    assert_near(number_in(walked, "moving_shadow_maps"), 0, 0);
    json_decref(moved);
    json_decref(walked);
    json_t *torchlit = bench_report("--walk --torch --frames 2");
    assert_true(number_in(torchlit, "lights") == 2 && number_in(torchlit, "shadow_maps_drawn") > 0);
    json_decref(torchlit);
    assert_works("gobo bench played.json --size 64x48 --frames 1 --movers 1");
    assert_has(output, "for what moves, 1 with 12");
    assert_fails("gobo bench played.json --movers 3", 1, "--movers: played.json has only 2 draws");
}

static void names_stay_text_in_json_and_traces(void **state)
{
    (void)state;
    static const char mended[] = "\"\\\xEF\xBF\xBD\xC3\xA9.json";
    write_json("\"\\\xFF\xC3\xA9.json", "{'objects': [{'shape': 'box'}]}");
    assert_works("gobo bench '\"\\\xFF\xC3\xA9.json' --size 8x8 --frames 2 --json --trace trace");
    json_t *report = json_loads(output, 0, NULL), *trace = json_load_file("trace", 0, NULL);
    assert_true(report && trace);
    assert_string_equal(json_string_value(json_object_get(report, "scene")), mended);
    assert_null(json_object_get(report, "frame_ms_shadows_redrawn"));
    const json_t *events = json_object_get(trace, "traceEvents");
    const json_t *process = json_object_get(json_array_get(events, 0), "args");
    assert_string_equal(json_string_value(json_object_get(process, "name")), mended);
    int frames = 0;
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        if (strcmp(json_string_value(json_object_get(event, "name")), "frame") == 0)
            frames += number_in(event, "dur") > 0;
    }
    assert_int_equal(frames, 2);
    json_decref(report);
    json_decref(trace);
}

static void bench_lists_the_dearest_lights(void **state)
{
    (void)state;
    write_json("three.json",
               "{'camera': {'position': [0, 6, 6], 'target': [0, 0, 0]}, 'objects': [{'shape':"
               " 'plane', 'scale': [20, 1, 20]}], 'lights': [{'type': 'point', 'position': [0, 1,"
               " 0], 'range': 2}, {'type': 'point', 'position': [0, 1, 90], 'range': 2}, {'type':"
               " 'point', 'position': [1, 1, 0], 'range': 5, 'shadow': true}]}");
    assert_works(
        "gobo bench three.json --size 64x48 --frames 1 --warm-up 0 --light-costs 9 --json");
    json_t *report = json_loads(output, 0, NULL), *costs = json_object_get(report, "light_costs");
    assert_int_equal(json_array_size(costs), 2);
    const json_t *first = json_array_get(costs, 0), *second = json_array_get(costs, 1);
    assert_true(number_in(first, "light") == 2 && number_in(first, "shadow_maps") > 0);
    assert_true(number_in(first, "pixels") > 4 * number_in(second, "pixels"));
    assert_true(number_in(first, "gpu_ms") > number_in(second, "gpu_ms"));
    assert_true(number_in(report, "throughput_frame_ms") > 0);
    json_decref(report);
    assert_works("gobo bench three.json --size 64x48 --frames 1 --warm-up 0 --light-costs 1");
    assert_has(output, "1.00 1.00 0.00\n");
    assert_has(output, "3 in flight");
    assert_null(strstr(output, "0.00 1.00 0.00\n"));
}

/* Gives the first slice or counter of that name on that track; a counter's is 0. */
static const json_t *find_event(const json_t *trace, const char *name, int track)
{
    const json_t *events = json_object_get(trace, "traceEvents");
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        if (strcmp(json_string_value(json_object_get(event, "name")), name) == 0 &&
            json_integer_value(json_object_get(event, "tid")) == track)
            return event;
    }
    fail_msg("track %d has no \"%s\"", track, name);
    return NULL;
}

static void a_trace_has_slices_and_counters_after_a_timed_warm_up(void **state)
{
    (void)state;
    enum { COUNTERS, CPU, GPU };
    for (int warm_up = 0; warm_up <= 1000; warm_up += 1000) {
        char words[128];
        snprintf(words, sizeof words,
                 "gobo bench shadowed.json --size 32x32 --frames 2 --warm-up %d --trace trace",
                 warm_up);
        assert_works(words);
        json_t *trace = json_load_file("trace", 0, NULL);
        double frame = number_in(json_object_get(find_event(trace, "frame", CPU), "args"), "frame");
        assert_true(warm_up ? frame > 4 : frame == 4);
        const json_t *uploads = find_event(trace, "uploads", CPU);
        assert_true(number_in(uploads, "ts") >=
                    number_in(find_event(trace, "planning", CPU), "dur"));
        assert_true(number_in(find_event(trace, "uploads", GPU), "ts") >= number_in(uploads, "ts"));
        assert_true(json_is_real(json_object_get(find_event(trace, "gbuffer", GPU), "dur")));
        assert_true(number_in(find_event(trace, "frame, in flight", CPU), "ts") > 0);
        const json_t *lights = find_event(trace, "lights visible", COUNTERS);
        assert_near(number_in(json_object_get(lights, "args"), "count"), 1, 0);
        json_decref(trace);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bench_json_has_both_shadow_costs),
        cmocka_unit_test(bench_plays_a_scene),
        cmocka_unit_test(names_stay_text_in_json_and_traces),
        cmocka_unit_test(bench_lists_the_dearest_lights),
        cmocka_unit_test(a_trace_has_slices_and_counters_after_a_timed_warm_up),
    };
    return cmocka_run_group_tests(tests, open_command_folder, close_command_folder);
}
