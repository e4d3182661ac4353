#include "fixture.h"

#include <stdlib.h>

Rig rig;
Scene scene;

typedef struct Block {
    struct Block *next;
    max_align_t memory[];
} Block;

static Block *blocks;
static char gl_complaint[512];

void *scratch(size_t bytes)
{
    Block *block = calloc(1, sizeof *block + bytes);
    if (!block)
        abort();
    block->next = blocks;
    blocks = block;
    return block->memory;
}

static void free_scratch(void)
{
    while (blocks) {
        Block *next = blocks->next;
        free(blocks);
        blocks = next;
    }
}

void choose_tests(int argc, char **argv)
{
    rig.api = argc > 1 && strcmp(argv[1], "gles") == 0 ? API_GLES : API_GL;
    if (argc > 2)
        cmocka_set_test_filter(argv[2]);
}

static void GLAD_API_PTR hear_driver(GLenum source, GLenum type, GLuint id, GLenum severity,
                                     GLsizei length, const GLchar *message, const void *user)
{
    (void)source, (void)id, (void)severity, (void)length, (void)user;
    if ((type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR) &&
        !gl_complaint[0])
        snprintf(gl_complaint, sizeof gl_complaint, "%s", message);
}

int open_gl(void **state)
{
    (void)state;
    if (!open_hidden_context(rig.api, true, &rig.context))
        return -1;
    if (GLAD_GL_KHR_debug) {
        glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
        glDebugMessageCallback(hear_driver, NULL);
    }
    return 0;
}

int close_gl(void **state)
{
    (void)state;
    close_hidden_context(&rig.context);
    return 0;
}

void assert_no_gl_error(void)
{
    GLenum error = glGetError();
    if (error != GL_NO_ERROR || gl_complaint[0])
        fail_msg("GL error 0x%x: %s (%s)", error, gl_complaint, rig.note);
}

void listen_to_driver(bool listening)
{
    if (GLAD_GL_KHR_debug)
        (listening ? glEnable : glDisable)(GL_DEBUG_OUTPUT);
}

bool has_gl_extension(const char *name)
{
    return SDL_GL_ExtensionSupported(name);
}

gobo_renderer_desc rig_desc(void)
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = spy_get_proc_address;
    desc.hooks = rig.log.hooks;
    desc.anisotropy = 1;
    return desc;
}

void restart(gobo_renderer_desc desc)
{
    gobo_destroy_renderer(rig.renderer);
    size_t links = spy.links;
    assert_ok(gobo_create_renderer(&desc, &rig.renderer));
    spy.stalls = 0, spy.links = links; /* making a renderer tries the driver */
    memset(rig.materials, 0, sizeof rig.materials);
    create_shapes();
    clear_scene();
}

void restart_as_gpu(void)
{
    spy.poses_as_gpu = true;
    restart(rig_desc());
}

void use_canvas(int width, int height, bool linear)
{
    destroy_canvas(&rig.canvas);
    assert_true(create_canvas(width, height, linear, &rig.canvas));
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0}); /* zink leaves rubbish in new memory */
    scene.frame.target = canvas_target(&rig.canvas);
}

void use_viewport(const int rect[4])
{
    gobo_target *target = &scene.frame.target;
    target->x = rect[0];
    target->y = rect[1];
    target->width = rect[2];
    target->height = rect[3];
}

gobo_stats stats(void)
{
    gobo_stats counts;
    assert_ok(gobo_get_stats(rig.renderer, &counts));
    return counts;
}

int set_up(void **state)
{
    (void)state;
    spy = (Spy){.poses_as_gpu = SDL_getenv("GOBO_TEST_AS_GPU") != NULL};
    rig.note[0] = gl_complaint[0] = 0;
    listen_to_driver(true);
    test_hooks_init(&rig.log);
    use_canvas(WIDTH, HEIGHT, true);
    restart(rig_desc());
    return 0;
}

int tear_down(void **state)
{
    (void)state;
    gobo_destroy_renderer(rig.renderer);
    rig.renderer = NULL;
    destroy_canvas(&rig.canvas);
    free_scratch();
    assert_no_gl_error();
    if (rig.log.errors || rig.log.warnings)
        fail_msg("the log has \"%s\" (%s)", rig.log.message, rig.note);
    assert_int_equal(rig.log.live, 0);
    assert_int_equal(spy.objects, 0);
    assert_int_equal(spy.open_groups, 0);
    return 0;
}
