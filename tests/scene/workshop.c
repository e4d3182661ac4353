#include "workshop.h"

#include "common/canvas.h"

#include <string.h>

enum { SIDE = 32 };

Workshop workshop;

int open_workshop(void **state)
{
    (void)state;
    test_hooks_init(&workshop.log);
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = workshop.log.hooks;
    enter_fixture_folder();
    return !open_hidden_context(API_GL, false, &workshop.context) ||
           gobo_create_renderer(&desc, &workshop.renderer) != GOBO_OK;
}

int close_workshop(void **state)
{
    (void)state;
    gobo_destroy_scene(workshop.scene);
    gobo_destroy_renderer(workshop.renderer);
    close_hidden_context(&workshop.context);
    leave_fixture_folder();
    return 0;
}

gobo_result try_file(const char *path)
{
    gobo_destroy_scene(workshop.scene);
    test_hooks_clear_log(&workshop.log);
    return gobo_load_scene(workshop.renderer, path, &workshop.scene);
}

gobo_result try_scene(const char *json)
{
    write_json("scene.json", "%s", json);
    return try_file("scene.json");
}

gobo_frame load_file(const char *path)
{
    if (try_file(path) != GOBO_OK)
        fail_msg("%s", workshop.log.message);
    return gobo_get_scene_frame(workshop.scene, SIDE, SIDE);
}

gobo_frame load_scene(const char *json)
{
    write_json("scene.json", "%s", json);
    return load_file("scene.json");
}

const float *color_at(gobo_frame frame, gobo_debug_view view, float x, float y)
{
    static float color[3];
    Canvas canvas;
    assert_true(create_canvas(SIDE, SIDE, true, &canvas));
    frame.target = canvas_target(&canvas);
    frame.debug_view = view;
    gobo_camera camera = gobo_default_camera();
    camera.position[2] = 5;
    camera.ortho_height = 2;
    assert_int_equal(gobo_set_camera(&frame, &camera), GOBO_OK);
    assert_int_equal(gobo_render(workshop.renderer, &frame), GOBO_OK);
    gobo_image picture;
    assert_true(read_canvas(&canvas, &picture));
    size_t pixel = (size_t)((1 - y) / 2 * SIDE) * SIDE + (size_t)((1 + x) / 2 * SIDE);
    memcpy(color, (const float *)picture.pixels + 4 * pixel, sizeof color);
    free_picture(&picture);
    destroy_canvas(&canvas);
    return color;
}

gobo_frame load_gltf(GltfParts parts)
{
    write_gltf("model.gltf", parts);
    return load_file("model.gltf");
}

const float *top_left(gobo_frame frame)
{
    return color_at(frame, GOBO_VIEW_ALBEDO, -0.5f, 0.5f);
}

gobo_result load_with_hooks(const gobo_hooks *hooks, void *path)
{
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = *hooks;
    gobo_renderer *renderer;
    gobo_scene *scene = NULL;
    gobo_result result = gobo_create_renderer(&desc, &renderer);
    if (result == GOBO_OK)
        result = gobo_load_scene_with(
            renderer, path, &(gobo_scene_options){true, true, true, .lines = true}, &scene);
    gobo_destroy_scene(scene);
    gobo_destroy_renderer(renderer);
    return result;
}

/* Loose, since a filtered texture takes a little from its neighbours. */
void assert_upright_quadrants(gobo_frame frame)
{
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, -0.5f, 0.5f), 1, 0, 0, 0.1);
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, 0.5f, 0.5f), 0, 1, 0, 0.1);
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, -0.5f, -0.5f), 0, 0, 1, 0.1);
}

void assert_one_warning(const char *text)
{
    assert_int_equal(workshop.log.warnings, 1);
    if (!strstr(workshop.log.message, text))
        fail_msg("\"%s\" is not in \"%s\"", text, workshop.log.message);
}
