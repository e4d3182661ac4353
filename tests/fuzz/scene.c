/* Reads the input as a scene file, or as a glTF model when it has an "asset". What is refused must
 * get one error, and what is accepted must be a frame that the renderer draws whole. */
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
static char folder[512];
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
    char corpus_folder[4096];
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

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    /* No separator, plain or escaped, so that every path stays in the fixtures' folder. */
    if (contains(bytes, size, "/") || contains(bytes, size, "\\") || contains(bytes, size, "%"))
        return 0;
    if (!renderer)
        start();
    char path[sizeof folder + 16];
    SDL_snprintf(path, sizeof path, "%s/input.%s", folder,
                 contains(bytes, size, "\"asset\"") ? "gltf" : "json");
    write_bytes(path, bytes, size);
    errors = 0;
    gobo_scene *scene;
    gobo_result result = gobo_load_scene(renderer, path, &scene);
    REQUIRE(errors == (result != GOBO_OK) && (scene != NULL) == (result == GOBO_OK));
    if (scene) {
        gobo_frame frame = gobo_get_scene_frame(scene, canvas.width, canvas.height);
        frame.target = canvas_target(&canvas);
        result = gobo_render(renderer, &frame);
        REQUIRE(result == GOBO_OK || result == GOBO_ERROR_MEMORY);
    }
    gobo_destroy_scene(scene);
    return 0;
}
