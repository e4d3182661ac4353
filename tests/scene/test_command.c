/* gobo render, and the flags that all of the command's verbs share. */
#include "command.h"

#include <stdlib.h>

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
        cmocka_unit_test(threads_change_no_picture),
        cmocka_unit_test(devices_are_listed_and_chosen),
        cmocka_unit_test(falling_back_to_software_is_said),
        cmocka_unit_test(a_bare_model_is_exposed_and_says_so),
        cmocka_unit_test(a_broken_shader_still_renders_and_fails_the_check),
        cmocka_unit_test(model_flags_change_a_bare_model),
    };
    return cmocka_run_group_tests(tests, open_command_folder, close_command_folder);
}
