/* Reads the input as a scene file, a glTF model, or what one of the decoders takes. What
 * is refused must get one error, and what is accepted must be a frame that the renderer draws
 * whole. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): getcwd */
#include "common/canvas.h"
#include "common/context.h"
#include "fixtures.h"
#include "fuzz.h"

#include <gobo/scene.h>
#include <string.h>
#include <unistd.h>

static HiddenContext context;
static gobo_renderer *renderer;
static Canvas canvas;
static char folder[512], corpus_folder[4096];
static int errors;

/* Mesa's software driver now and then loses a buffer of its own. */
const char *__lsan_default_suppressions(void); /* NOLINT(bugprone-reserved-identifier) */
const char *__lsan_default_suppressions(void)  /* NOLINT(bugprone-reserved-identifier) */
{
    return "leak:swrast_dri.so\n";
}

static void finish(void)
{
    gobo_destroy_renderer(renderer);
    destroy_canvas(&canvas);
    close_hidden_context(&context);
    leave_fixture_folder();
}

static void start(void)
{
    REQUIRE(getcwd(corpus_folder, sizeof corpus_folder));
    enter_fixture_folder();
    write_glb("quad.glb");
    REQUIRE(getcwd(folder, sizeof folder) && chdir(corpus_folder) == 0);
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = fuzz_hooks(&errors);
    desc.shadow_budget = 1 << 20;
    REQUIRE(open_hidden_context(API_GL, false, &context) && create_canvas(4, 4, false, &canvas));
    REQUIRE(gobo_create_renderer(&desc, &renderer) == GOBO_OK && atexit(finish) == 0);
}

static bool contains(const uint8_t *bytes, size_t size, const char *text)
{
    size_t length = strlen(text);
    for (size_t i = 0; i + length <= size; i++)
        if (memcmp(bytes + i, text, length) == 0)
            return true;
    return false;
}

static bool starts_with(const uint8_t *bytes, size_t size, const char *text)
{
    return size >= strlen(text) && memcmp(bytes, text, strlen(text)) == 0;
}

/* A separator, plain or escaped, could lead out of the fixtures' folder. Comments' slashes cannot.
 */
static bool may_leave_folder(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] == '/' && !starts_with(bytes + i, size - i, "/*") &&
            !starts_with(bytes + i, size - i, "/ ") && !starts_with(bytes + i, size - i, "// "))
            return true;
    return contains(bytes, size, "\\") || contains(bytes, size, "%");
}

static void write_meshopt_gltf(bool indices, size_t size)
{
    char views[256];
    SDL_snprintf(
        views, sizeof views,
        ", {'extensions': {'EXT_meshopt_compression': {'buffer': 1, 'byteLength': %zu, %s}}, "
        "'buffer': 2}",
        size,
        indices ? "'mode': 'TRIANGLES', 'count': 6, 'byteStride': 2"
                : "'mode': 'ATTRIBUTES', 'count': 4, 'byteStride': 12, 'filter': 'EXPONENTIAL'");
    write_gltf(
        "input.gltf",
        (GltfParts){indices ? "'attributes': {" QUAD_POSITION "}, 'indices': 8"
                            : PRIMITIVE("'POSITION': 8"),
                    .accessor =
                        indices
                            ? "'bufferView': 3, 'componentType': 5123, 'count': 6, 'type': 'SCALAR'"
                            : "'bufferView': 3, 'componentType': 5126, 'count': 4, 'type': 'VEC3'",
                    .views = views, .buffers = ", {'uri': 'input.bin'}, {}"});
}

/* Gives the name of the file to load, or NULL. */
static const char *write_input(const uint8_t *bytes, size_t size)
{
    write_bytes("input.bin", bytes, size);
    if (starts_with(bytes, size, "DRACO")) {
        write_draco_gltf("input.gltf", "input.bin", 100, 100);
    } else if (starts_with(bytes, size, "RIFF")) {
        write_gltf("input.gltf",
                   (GltfParts){.material = TEXTURED(""), .image = "'uri': 'input.bin'"});
    } else if (size > 0 && (bytes[0] == 0xA0 || bytes[0] == 0xE1)) {
        write_meshopt_gltf(bytes[0] == 0xE1, size);
    } else {
        const char *name = contains(bytes, size, "\"asset\"") ? "input.gltf" : "input.json";
        write_bytes(name, bytes, size);
        return may_leave_folder(bytes, size) ? NULL : name;
    }
    return "input.gltf";
}

static void load_and_draw(const char *path, bool at_its_best)
{
    errors = 0;
    gobo_scene *scene;
    gobo_scene_options options = {.light_shadows = at_its_best, .lines = at_its_best};
    gobo_result result = gobo_load_scene_with(renderer, path, &options, &scene);
    REQUIRE(errors == (result != GOBO_OK) && (scene != NULL) == (result == GOBO_OK));
    if (scene) {
        gobo_frame frame = gobo_get_scene_frame(scene, canvas.width, canvas.height);
        frame.target = canvas_target(&canvas);
        result = gobo_render(renderer, &frame);
        REQUIRE(result == GOBO_OK || result == GOBO_ERROR_MEMORY);
        if (gobo_get_scene_info(scene).actor_count > 0) { /* a pose may reach past the limits */
            REQUIRE(gobo_pose_actor(scene, 0, 0, 0.3) == GOBO_OK);
            result = gobo_render(renderer, &frame);
            REQUIRE(result == GOBO_OK || result == GOBO_ERROR_MEMORY ||
                    result == GOBO_ERROR_SKIPPED);
        }
    }
    gobo_destroy_scene(scene);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (!renderer)
        start();
    REQUIRE(chdir(folder) == 0);
    const char *name = write_input(bytes, size);
    if (name)
        load_and_draw(name, size % 4 == 0);
    REQUIRE(chdir(corpus_folder) == 0);
    return 0;
}
