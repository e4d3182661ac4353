/* The gobo command, run as a user runs it. The environment's GOBO is its absolute path. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): access */
#include "fixtures.h"
#include "test_hooks.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char *output, *errors; /* of the last command */

/* Runs shell words in which `gobo` is the command, and gives the exit status. */
static int run(const char *words)
{
    char line[1024];
    snprintf(line, sizeof line, "gobo() { \"$GOBO\" \"$@\"; }; (%s) >output 2>errors", words);
    int status = system(line);
    size_t size;
    free(output), free(errors);
    output = read_bytes("output", &size), errors = read_bytes("errors", &size);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void assert_has(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}

static void assert_works(const char *words)
{
    if (run(words) != 0)
        fail_msg("%s: %s", words, errors);
}

static void assert_fails(const char *words, int status, const char *message)
{
    assert_int_equal(run(words), status);
    assert_has(errors, message);
    assert_string_equal(strchr(errors, '\n'), "\n");
    assert_string_equal(output, "");
}

static int set_up(void **state)
{
    (void)state;
    enter_fixture_folder();
    /* The top half of the picture glows (2, 0.5, 0), and the rest is (0, 0, 0.25). */
    write_json("halves.json",
               "{'camera': {'position': [0, 0, 9], 'target': [0, 0, 0], 'ortho_height': 2},"
               " 'background': [0, 0, 0.25], 'exposure': 0.25, 'tone_map': 'none',"
               " 'objects': [{'shape': 'box', 'position': [0, 1, 0], 'scale': [9, 2, 1],"
               " 'material': {'color': [0, 1, 0], 'emissive': [2, 0.5, 0]}}]}");
    write_json(
        "shadowed.json",
        "{'objects': [{'shape': 'plane', 'scale': [4, 1, 4]}, {'shape': 'box'}], 'lights':"
        " [{'type': 'point', 'position': [1, 2, 0], 'shadow': true, 'cookie': 'strip.png'}]}");
    return getenv("GOBO") == NULL;
}

static int tear_down(void **state)
{
    (void)state;
    free(output), free(errors);
    leave_fixture_folder();
    return 0;
}

static void help_and_version(void **state)
{
    (void)state;
    assert_works("gobo render --help");
    assert_has(output, "--pixel-lights");
    assert_has(output, "albedo");
    assert_works("gobo --version");
    assert_has(output, gobo_version());
}

static void wrong_command_lines(void **state)
{
    (void)state;
    assert_fails("gobo", 2, "--help");
    assert_fails("gobo draw", 2,
                 "expected render, bench, check, preview or selftest, not \"draw\"");
    assert_fails("gobo render -o a.png", 2, "needs a file");
    assert_fails("gobo render halves.json", 2, "-o FILE");
    assert_fails("gobo render halves.json -o a.gif", 2, "a.gif: the picture's name must end in");
    assert_fails("gobo render halves.json -o a.png --json", 2, "gobo render has no option --json");
    assert_fails("gobo bench a.json b.json", 2, "takes one file");
    assert_fails("gobo bench a.json --size 0x4", 2, "--size: expected WIDTHxHEIGHT");
    assert_fails("gobo bench a.json --size=4x99999999999", 2, "each from 1 to 16384");
    assert_fails("gobo bench a.json --frames 3.5", 2, "--frames: expected a whole number");
    assert_fails("gobo bench a.json --view", 2, "--view needs a value");
    assert_fails("gobo bench a.json --api vulkan", 2, "--api: expected gl or gles");
}

/* Checks the first pixel of each row of a 4 x 2 picture. */
static void assert_pfm(const char *path, const float top[3], const float bottom[3])
{
    static const char header[] = "PF\n4 2\n-1.0\n";
    float rows[2][12];
    size_t size;
    char *bytes = read_bytes(path, &size);
    assert_int_equal(size, strlen(header) + sizeof rows);
    assert_memory_equal(bytes, header, strlen(header));
    memcpy(rows, bytes + strlen(header), sizeof rows);
    free(bytes);
    for (int i = 0; i < 3; i++) {
        assert_near(rows[1][i], top[i], 0.01);
        if (bottom)
            assert_near(rows[0][i], bottom[i], 0.01);
    }
}

static void linear_pictures_come_before_exposure(void **state)
{
    (void)state;
    const float glow[3] = {2, 0.5f, 0}, background[3] = {0, 0, 0.25f};
    assert_works("DISPLAY=$PWD/no-display gobo render halves.json --size 4x2 -o gl.pfm");
    assert_string_equal(errors, "");
    assert_pfm("gl.pfm", glow, background);
    assert_works("gobo render halves.json --size 4x2 -o es.PFM --api gles --path forward");
    assert_pfm("es.PFM", glow, background);
    assert_works("gobo render halves.json --size 4x2 -o albedo.pfm --view albedo");
    assert_pfm("albedo.pfm", (const float[]){0, 1, 0}, NULL);

    gobo_image image;
    assert_works("gobo render halves.json --size 4x2 -o a.hdr");
    assert_int_equal(gobo_load_image(NULL, "a.hdr", &image), GOBO_OK);
    assert_near(((const float *)image.pixels)[0], 2, 0.02);
    gobo_free_image(NULL, &image);
}

static void png_is_exposed_srgb(void **state)
{
    (void)state;
    const char *const lines[] = {
        "gobo render halves.json --size 4x2 -o a.png",
        "MESA_GLES_VERSION_OVERRIDE=3.0 MESA_EXTENSION_OVERRIDE='-GL_EXT_color_buffer_float"
        " -GL_EXT_color_buffer_half_float' gobo render halves.json --size 4x2 -o a.png --api gles",
    };
    for (size_t i = 0; i < 2; i++) {
        assert_works(lines[i]);
        gobo_image image;
        assert_int_equal(gobo_load_image(NULL, "a.png", &image), GOBO_OK);
        const uint8_t(*pixels)[4] = (const uint8_t(*)[4])image.pixels;
        assert_near(pixels[0][0], 188, 2);
        assert_near(pixels[4][2], 71, 2);
        assert_int_equal(pixels[4][3], 255);
        gobo_free_image(NULL, &image);
    }
}

static void failures_leave_the_previous_picture(void **state)
{
    (void)state;
    write_json("kept.pfm", "previous");
    write_json("wrong.json", "{'lihgts': []}");
    assert_fails("gobo render wrong.json -o kept.pfm", 1, "wrong.json:1: lihgts: unknown key");
    assert_fails("gobo render no.json -o kept.pfm", 1, "no.json: no such file");
    assert_fails("ulimit -f 2; MESA_SHADER_CACHE_DISABLE=true gobo render halves.json"
                 " --size 64x64 -o kept.pfm",
                 1, "kept.pfm: cannot write");
    assert_fails("gobo render halves.json --size 4x2 -o no/a.png", 1, "no/a.png: cannot write");
    assert_fails("MESA_GL_VERSION_OVERRIDE=3.1 gobo render halves.json -o kept.pfm", 1,
                 "OpenGL 3.3");
    assert_works("cat kept.pfm");
    assert_string_equal(output, "previous");
    assert_works("ls -a");
    assert_null(strstr(output, ".gobo"));
}

static void links_and_pipes_are_written_through(void **state)
{
    (void)state;
    assert_works("echo old >real.png && ln -s real.png link.png &&"
                 " gobo render halves.json --size 4x2 -o link.png && test -L link.png &&"
                 " head -c 4 real.png");
    assert_string_equal(output, "\x89PNG");
    assert_works("mkfifo pipe.pfm && { timeout 60 cat pipe.pfm >piped.pfm & } &&"
                 " gobo render halves.json --size 4x2 -o pipe.pfm && wait && test -p pipe.pfm");
    assert_pfm("piped.pfm", (const float[]){2, 0.5f, 0}, NULL);
}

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

static void threads_change_no_picture(void **state)
{
    (void)state;
    assert_works("for n in 1 3; do gobo render shadowed.json --size 64x48 --threads $n -o $n.pfm"
                 " || exit; done; cmp 1.pfm 3.pfm");
    assert_works("gobo bench halves.json --size 8x8 --frames 1 --warm-up 0 --threads 3 --json");
    assert_has(output, "\"threads\": 3");
    assert_fails("gobo bench halves.json --threads 0", 2, "--threads");
}

static void devices_are_listed_and_chosen(void **state)
{
    (void)state;
    assert_works("gobo --device list");
    assert_has(output, "0: ");
    assert_works("gobo bench halves.json --size 8x8 --frames 1 --warm-up 0 --device 0");
    assert_fails("gobo bench halves.json --device 99", 1, "there is no device 99");
    assert_fails("gobo --device 0", 2, "after what to do");
}

/* Any library will do for NVIDIA's, since one that gives no EGL is just what the notice is for. */
static void falling_back_to_software_is_said(void **state)
{
    (void)state;
    assert_works("gobo bench halves.json --size 8x8 --frames 1 --warm-up 0");
    if (!strstr(output, "llvmpipe"))
        skip();
    assert_works("mkdir nvidia && cp \"$(ldd \"$GOBO\" | grep -o '/.*/libjansson[^ ]*')\""
                 " nvidia/libEGL_nvidia.so.0");
#define BESIDE_NVIDIA                                                                              \
    "unset LIBGL_ALWAYS_SOFTWARE GALLIUM_DRIVER; export LD_LIBRARY_PATH=nvidia:$LD_LIBRARY_PATH; "
    assert_works(BESIDE_NVIDIA "gobo render halves.json --size 8x8 -o out.png");
    assert_has(errors, "drawing in software, on llvmpipe");
    assert_works(BESIDE_NVIDIA
                 "LIBGL_ALWAYS_SOFTWARE=1 gobo render halves.json --size 8x8 -o out.png");
    assert_string_equal(errors, "");
}

static void check_says_how_files_are_read(void **state)
{
    (void)state;
    assert_works("gobo check strip.png");
    assert_has(output, "6x1, 8-bit");
    assert_has(output, "layout: 6:1 strip; faces 1x1; channel rgb");
    assert_works("gobo check odd.png --channel alpha");
    assert_has(output, "alpha: white light");
    assert_has(output, "not usable");
    assert_string_equal(errors, "");
    assert_works("gobo check lamp.ies");
    assert_has(output, "LM-63-2002, type C");
    assert_has(output, "250 candela");
    assert_works("gobo check shadowed.json");
    assert_has(output, "2 placed, 14 triangles");
    assert_has(output, "lights[0]: 6:1 strip");
    write_gltf(
        "named.gltf",
        (GltfParts){.nodes = "{'name': 'arm', 'children': [1, 2]}, {'mesh': 0}, {'name': 'hand'}"});
    assert_works("gobo check named.gltf");
    assert_has(output, "nodes        \"arm\" \"hand\"\n");
    write_glb("avatar.vrm");
    assert_works("gobo check avatar.vrm");
    assert_has(output, "1 placed, 2 triangles");
    assert_fails("gobo check quad.bin", 1, "quad.bin: ");
}

/* The channel that is brightest at a place in a 64 x 36 picture. */
static int hue_at(const char *path, size_t x, size_t y)
{
    gobo_image image;
    assert_int_equal(gobo_load_image(NULL, path, &image), GOBO_OK);
    const uint8_t *pixel = (const uint8_t *)image.pixels + 4 * (64 * y + x);
    int hue = -1;
    for (int i = 0; i < 3; i++)
        if (pixel[i] > pixel[(i + 1) % 3] + 30 && pixel[i] > pixel[(i + 2) % 3] + 30)
            hue = i;
    gobo_free_image(NULL, &image);
    return hue;
}

static void preview_lights_the_room(void **state)
{
    (void)state;
    assert_works("gobo preview quadrants.png --size 64x36 -o flat.png");
    assert_int_equal(hue_at("flat.png", 26, 10), 0);
    assert_int_equal(hue_at("flat.png", 38, 10), 1);
    assert_int_equal(hue_at("flat.png", 26, 21), 2);
    assert_works("gobo preview strip.png --size 64x36 -o cube.png");
    assert_int_equal(hue_at("cube.png", 61, 15), 0);
    assert_int_equal(hue_at("cube.png", 2, 15), 1);
    assert_works("gobo preview quadrants.png --light area --size 64x36 -o area.png");
    assert_works("gobo preview lamp.ies --size 64x36 -o lamp.png");
    assert_fails("gobo preview odd.png --light point -o odd-cube.png", 1, "odd.png: ");
    assert_int_not_equal(access("odd-cube.png", F_OK), 0);
}

static void preview_takes_the_optics(void **state)
{
    (void)state;
    assert_works("gobo preview quadrants.png --size 64x36 -o a.png --cookie-mirrored");
    assert_int_equal(hue_at("a.png", 38, 10), 0);
    assert_works("gobo preview quadrants.png --size 64x36 -o a.png --cookie-rotation 90");
    assert_int_equal(hue_at("a.png", 26, 21), 0);
    /* Each flag is added to those before it, and must change the picture. */
    assert_works(
        "draw() { mv a.png b.png; gobo preview quadrants.png --size 64x36 -o a.png $all; };"
        "for flag in '' '--second-cookie quadrants.png' '--second-cookie-rotation 20'"
        " '--second-cookie-offset 0.2,0' '--second-cookie-channel alpha' '--iris 0.2'"
        " '--shutters 0,0.3,90,0.3' '--shutters 180,0.3' '--blur 0.1' '--lens-radius 0.3'"
        " '--focus 1' '--prism 3,10,90'; do"
        " all=\"$all $flag\"; draw && ! cmp -s a.png b.png || exit 1; done");
    assert_fails("gobo preview a.png -o b.png --prism 1,10", 2, "--prism: expected 2 to 16 facets");
    assert_fails("gobo preview a.png -o b.png --iris nan", 2, "--iris: expected a number from 0");
    assert_fails("gobo preview a.png -o b.png --shutters 0,0,0,0,0,0 --shutters 0,0,0,0", 2,
                 "up to four pairs");
    assert_fails("gobo preview strip.png -o b.png --iris 0.5", 1, "only a spot below 90 degrees");
}

static void a_bare_model_is_exposed_and_says_so(void **state)
{
    (void)state;
    write_gltf("sunny.gltf",
               (GltfParts){.nodes = "{'mesh': 0, " LIGHT_0 "}",
                           .more = LIGHTS("{'type': 'directional', 'intensity': 1000}")});
    assert_works("gobo render sunny.gltf --size 16x16 -o auto.png");
    assert_has(errors, "note: exposure 0.0011");
    assert_works("gobo render sunny.gltf --size 16x16 -o asked.png --exposure auto --quality low");
    assert_has(errors, "note: exposure 0.0011");
    assert_works("gobo check sunny.gltf");
    assert_has(output, "exposure     0.0011");
    /* Each pair is the same picture, and no note is printed. */
    assert_works(
        "gobo render sunny.gltf --size 16x16 -o one.png --exposure 1 --anti-aliasing none &&"
        " gobo render sunny.gltf --size 16x16 -o low.png --quality low && cmp one.png low.png &&"
        " gobo render sunny.gltf --size 16x16 -o a.pfm &&"
        " gobo render sunny.gltf --size 16x16 -o b.pfm --exposure 5 && cmp a.pfm b.pfm");
    assert_string_equal(errors, "");
    assert_int_equal(run("cmp auto.png one.png"), 1);
    assert_fails("gobo render sunny.gltf -o x.png --exposure -1", 2,
                 "--exposure: expected a number above 0");
    assert_fails("gobo render sunny.gltf -o x.png --exposure 2x", 2, "not \"2x\"");
}

static void a_broken_shader_still_renders_and_fails_the_check(void **state)
{
    (void)state;
    write_json("own.glsl", "vec3 gobo_each_light;");
    write_json("own.json", "{'objects': [{'shape': 'box', 'material': {'shader': 'own.glsl'}}]}");
    assert_works("gobo render own.json --size 8x8 -o own.png --multiscatter on --refraction on");
    assert_has(errors, "own.glsl does not compile");
    assert_int_equal(run("gobo check own.json"), 1);
}

static void check_counts_area_lights(void **state)
{
    (void)state;
    write_json("screen.json", "{'lights': [{'type': 'area'}, {'type': 'area'}]}");
    assert_works("gobo check screen.json");
    assert_has(output, "2: 0 directional, 0 point, 0 spot, 2 area");
}

static void lighting_files_are_known_by_content(void **state)
{
    (void)state;
    assert_works("cp '" FUZZ_SEEDS "/ies/half.ldt' lamp.txt && gobo check lamp.txt");
    assert_has(output, "EULUMDAT\n");
    assert_has(output, " 500.5 candela");
    assert_works("gobo preview lamp.txt -o a.png --size 16x16");
    assert_works("gobo check '" FUZZ_SEEDS "/cookie/turned.jpg'");
    assert_has(output, " 8x16,");
    assert_works("gobo check '" FUZZ_SEEDS "/cookie/gobo.png'");
    assert_has(output, "stencil: a plate");
    assert_has(output, "a dark, opaque rim encloses a pattern\n  to change    --channel");
    assert_has(errors, "read as a stencil");
    assert_works("gobo check --channel alpha '" FUZZ_SEEDS "/cookie/gobo.png'");
    assert_has(output, "why          it was asked for");
}

static void model_flags_change_a_bare_model(void **state)
{
    (void)state;
    write_json("grey.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    write_gltf(
        "filmed.gltf",
        (GltfParts){
            .nodes = "{'mesh': 0, 'children': [1]}, {'camera': 0, 'translation': [0, 0, 9]}",
            .more =
                ", 'cameras': [{'type': 'perspective', 'perspective': {'yfov': 1, 'znear': 1}}]"});
    assert_works("draw() { gobo render --size 8x8 --view albedo --quality low \"$@\"; };"
                 "draw grey.obj -o a.pfm && draw grey.obj --model-colors linear -o b.pfm && cmp "
                 "a.pfm b.pfm &&"
                 "draw grey.obj --model-colors srgb -o b.pfm && ! cmp a.pfm b.pfm");
    assert_works("gobo check filmed.gltf");
    assert_has(output, "at (0, 0, 9)");
    assert_works("gobo check filmed.gltf --camera none --time 1");
    assert_null(strstr(output, "at (0, 0, 9)"));
    assert_fails("gobo check filmed.gltf --animation Run", 1, "no animation \"Run\"");
    write_json("empty.json", "{}");
    assert_fails("gobo check empty.json --model-colors srgb", 1, "for a bare model");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_version),
        cmocka_unit_test(wrong_command_lines),
        cmocka_unit_test(linear_pictures_come_before_exposure),
        cmocka_unit_test(png_is_exposed_srgb),
        cmocka_unit_test(failures_leave_the_previous_picture),
        cmocka_unit_test(links_and_pipes_are_written_through),
        cmocka_unit_test(bench_json_has_both_shadow_costs),
        cmocka_unit_test(bench_plays_a_scene),
        cmocka_unit_test(names_stay_text_in_json_and_traces),
        cmocka_unit_test(bench_lists_the_dearest_lights),
        cmocka_unit_test(a_trace_has_slices_and_counters_after_a_timed_warm_up),
        cmocka_unit_test(threads_change_no_picture),
        cmocka_unit_test(devices_are_listed_and_chosen),
        cmocka_unit_test(falling_back_to_software_is_said),
        cmocka_unit_test(check_says_how_files_are_read),
        cmocka_unit_test(preview_lights_the_room),
        cmocka_unit_test(preview_takes_the_optics),
        cmocka_unit_test(a_bare_model_is_exposed_and_says_so),
        cmocka_unit_test(a_broken_shader_still_renders_and_fails_the_check),
        cmocka_unit_test(check_counts_area_lights),
        cmocka_unit_test(lighting_files_are_known_by_content),
        cmocka_unit_test(model_flags_change_a_bare_model),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
