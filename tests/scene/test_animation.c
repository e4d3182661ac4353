/* glTF's animations: keys, what hangs from the nodes that they move, and the calls that play them.
 */
#include "workshop.h"

#include <string.h>

#define KEYS(offset, count, type)                                                                  \
    "'bufferView': 3, 'byteOffset': " #offset ", 'componentType': 5126, 'count': " #count          \
    ", 'type': '" type "'"
#define NEXT "}, {"
#define TIMES KEYS(0, 2, "SCALAR") NEXT /* accessor 8: 1 s and 3 s */
#define CLIP(name, node, path, interpolation)                                                      \
    "{'name': '" name "', 'channels': [{'sampler': 0, 'target': {'node': " #node                   \
    ", 'path': '" path                                                                             \
    "'}}], 'samplers': [{'input': 8, 'output': 9, 'interpolation': '" interpolation "'}]}"
#define ANIMATIONS(clips) ", 'animations': [" clips "]"
#define NUMBERS(...)                                                                               \
    (const float[100])                                                                             \
    {                                                                                              \
        1, 3, __VA_ARGS__                                                                          \
    }

static void write_animated(GltfParts parts, const float numbers[100])
{
    write_bytes("numbers.bin", numbers, 100 * sizeof *numbers);
    parts.buffers = ", {'uri': 'numbers.bin'}";
    parts.views = ", {'buffer': 1, 'byteLength': 400}";
    write_gltf("model.gltf", parts);
}

static void load_animated(GltfParts parts, const float numbers[100])
{
    write_animated(parts, numbers);
    load_file("model.gltf");
}

static gobo_frame posed(int animation, double time)
{
    assert_int_equal(gobo_pose_actor(workshop.scene, 0, animation, time), GOBO_OK);
    return gobo_get_scene_frame(workshop.scene, 64, 64);
}

static void load_slider(void)
{
    load_animated(
        (GltfParts){.accessor = TIMES KEYS(8, 2, "VEC3"),
                    .more = ANIMATIONS(CLIP("Glide \\u00e9", 0, "translation",
                                            "LINEAR") ", " CLIP("Hop", 0, "translation", "STEP"))},
        NUMBERS(2, 0, 0, 6, 8, 0));
}

static void linear_and_step_keys_hold_before_the_first_and_loop(void **state)
{
    (void)state;
    load_slider();
    gobo_actor actor;
    assert_int_equal(gobo_get_actor(workshop.scene, 0, &actor), GOBO_OK);
    assert_true(actor.animation_count == 2 && actor.animation == GOBO_NO_ANIMATION &&
                actor.draw_count == 1);
    assert_string_equal(actor.animations[0].name, "Glide \xC3\xA9");
    assert_near(actor.animations[1].duration, 3, 0);
    size_t allocations = workshop.log.allocations;
    const double cases[][3] = {{0, 0.5, 2},  {0, 1.5, 3}, {0, 3e9 + 2, 4},
                               {0, -0.5, 5}, {1, 2.9, 2}, {GOBO_NO_ANIMATION, 2, 0}};
    for (size_t i = 0; i < SDL_arraysize(cases); i++)
        assert_near(posed((int)cases[i][0], cases[i][1]).draws[0].transform[12], cases[i][2], 1e-5);
    gobo_frame frame = posed(0, 1.5);
    assert_int_equal(gobo_advance_scene(workshop.scene, 1), GOBO_OK);
    assert_vector(frame.draws[0].transform + 12, 5, 6, 0, 1e-5);
    assert_int_equal(workshop.log.allocations, allocations);
    assert_int_equal(workshop.log.warnings, 0);
}

static void an_actor_that_does_not_loop_holds_its_last_key(void **state)
{
    (void)state;
    load_slider();
    gobo_frame frame = load_scene(
        "{'objects': [{'model': 'model.gltf', 'animation': 'Hop', 'time': 3, 'loop': false},"
        "{'model': 'model.gltf', 'animation': 0, 'time': 5, 'loop': false},"
        "{'model': 'model.gltf', 'animation': 0, 'time': -1, 'loop': false},"
        "{'model': 'model.gltf', 'animation': 0, 'time': 5}]}");
    for (int i = 0; i < 4; i++)
        assert_near(frame.draws[i].transform[12], ((float[]){6, 6, 2, 4})[i], 1e-5);
    assert_int_equal(gobo_set_actor_loop(workshop.scene, 3, false), GOBO_OK);
    assert_near(frame.draws[3].transform[12], 6, 0);
    assert_int_equal(gobo_advance_scene(workshop.scene, 100), GOBO_OK);
    gobo_actor actor;
    assert_int_equal(gobo_get_actor(workshop.scene, 2, &actor), GOBO_OK);
    assert_true(!actor.loop && actor.time == actor.animations[0].duration);
    assert_int_equal(gobo_advance_scene(workshop.scene, -1), GOBO_OK);
    assert_near(frame.draws[2].transform[12], 4, 1e-5);

    load_scene("{'objects': [{'model': 'model.gltf', 'animation': 'Hop', 'loop': false}]}");
    assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 7, 9, 0, 0.01);
}

static void cubic_keys_follow_their_tangents(void **state)
{
    (void)state;
    load_animated(
        (GltfParts){.accessor = TIMES KEYS(8, 6, "VEC3"),
                    .more = ANIMATIONS(CLIP("", 0, "translation", "CUBICSPLINE"))},
        NUMBERS(9, 9, 9, /**/ 0, 0, 0, /**/ 0, 1, 0, /**/ 0, 0, 1, /**/ 1, 0, 0, /**/ 9, 9, 9));
    /* A quarter of the way, over 2 s: 3t^2 - 2t^3, 2 (t^3 - 2t^2 + t) and 2 (t^3 - t^2). */
    assert_vector(posed(0, 1.5).draws[0].transform + 12, 0.15625, 0.28125, -0.09375, 1e-6);
}

static void a_light_and_a_camera_turn_with_their_node_the_short_way(void **state)
{
    (void)state;
    GltfParts parts = {
        .nodes =
            "{'children': [1]}, {'mesh': 0, 'camera': 0, 'translation': [0, 0, 2], " LIGHT_0 "}",
        .accessor = TIMES KEYS(8, 2, "VEC4"),
        .more = LIGHTS("{'type': 'spot'}") ", 'cameras': [{'perspective': {'yfov': 1, 'znear': "
                                           "1}}]" ANIMATIONS(CLIP("", 0, "rotation", "LINEAR"))};
    load_animated(parts, NUMBERS(0, 0, 0, 1, 0, -0.8660254f, 0, -0.5f)); /* 120 degrees about +Y */
    gobo_frame frame = posed(0, 1.5);
    assert_vector(frame.lights[0].position, 1, 0, 1.7320508, 1e-5);
    assert_vector(frame.lights[0].direction, -0.5, 0, -0.8660254, 1e-5);
    assert_vector(frame.view_origin, 1, 0, 1.7320508, 1e-5);
    assert_vector(posed(GOBO_NO_ANIMATION, 0).view_origin, 0, 0, 2, 0);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

static bool covers(gobo_frame frame, float x, float y)
{
    return color_at(frame, GOBO_VIEW_ALBEDO, x, y)[0] > 0;
}

static void a_part_grows_from_nothing_and_shrinks_back(void **state)
{
    (void)state;
    load_animated((GltfParts){.nodes = "{'mesh': 0, 'scale': [0, 0, 0]}",
                              .accessor = TIMES KEYS(8, 2, "VEC3"),
                              .more = ANIMATIONS(CLIP("", 0, "scale", "LINEAR"))},
                  NUMBERS(0, 0, 0, 1, 1, 1));
    assert_true(covers(posed(0, 2), 0.4f, 0.4f) && !covers(posed(0, 2), 0.6f, 0.4f));
    assert_false(covers(posed(0, 0), 0.1f, 0.1f));
}

static void morph_weights_are_played(void **state)
{
    (void)state;
    /* The target is the square again. With no normals, its triangles are taken apart. */
    load_animated(
        (GltfParts){PRIMITIVE(QUAD_POSITION) ", 'targets': [{'POSITION': 1}, {'POSITION': 0}]",
                    .mesh = ", 'weights': [0, -0.8]", .accessor = TIMES KEYS(8, 4, "SCALAR"),
                    .more = ANIMATIONS(CLIP("", 0, "weights", "LINEAR"))},
        NUMBERS(0, 0, 0, -1));
    assert_true(covers(posed(0, 2), -0.4f, 0.4f) && !covers(posed(0, 2), -0.6f, 0.4f));
    assert_false(covers(posed(GOBO_NO_ANIMATION, 2), -0.4f, 0.4f));
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

/* The top corners follow node 2, which was bound at y = 1 and is lowered to 0. */
static void a_skin_is_bent_by_its_joints_in_a_mirror_too(void **state)
{
    (void)state;
    for (int side = -1; side <= 1; side += 2) {
        char nodes[200];
        SDL_snprintf(nodes, sizeof nodes,
                     "{'mesh': 0, 'skin': 0, 'translation': [9, 0, 0]}, {'children': [2], 'scale': "
                     "[%d, 1, 1]}, {}",
                     side);
        GltfParts parts = {
            PRIMITIVE(QUAD_POSITION ", 'JOINTS_0': 10, 'WEIGHTS_0': 11"), .nodes = nodes,
            .accessor = TIMES KEYS(8, 2, "VEC3") NEXT KEYS(32, 4, "VEC4") NEXT KEYS(96, 4, "VEC4")
                NEXT KEYS(160, 2, "MAT4"),
            .more = ", 'skins': [{'joints': [1, 2], 'inverseBindMatrices': 12}]" ANIMATIONS(
                CLIP("", 2, "translation", "LINEAR"))};
        load_animated(parts, NUMBERS(0, 1, 0, 0, -1, 2, /**/[16] = 1, [20] = 1,
                                     /**/[24] = 1, [28] = 1, [32] = 1, [36] = 1,
                                     /**/[40] = 1, [45] = 1, [50] = 1, [55] = 1,
                                     /**/[56] = 1, [61] = 1, [66] = 1, [69] = -1, [71] = 1));
        gobo_frame frame = posed(0, 2);
        assert_false(covers(frame, 0, 0.2f));
        assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, -0.8f), 0.5, 0.146, 0.854, 0.01);
    }
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

/* Three sets, of which the last is on the joint that moves 6 m. With no normals, the square's
 * triangles are taken apart, and each corner needs all its sets. */
static void a_vertex_follows_every_set_of_joints(void **state)
{
    (void)state;
    GltfParts parts = {
        PRIMITIVE(QUAD_POSITION
                  ", 'JOINTS_0': 10, 'WEIGHTS_0': 11, 'JOINTS_1': 10, 'WEIGHTS_1': 11, "
                  "'JOINTS_2': 11, 'WEIGHTS_2': 12"),
        .nodes = "{'mesh': 0, 'skin': 0}, {}, {}",
        .accessor = TIMES KEYS(8, 2, "VEC3") NEXT KEYS(32, 4, "VEC4") NEXT KEYS(96, 4, "VEC4")
            NEXT KEYS(160, 4, "VEC4"),
        .more = ", 'skins': [{'joints': [1, 2]}]" ANIMATIONS(CLIP("", 2, "translation", "STEP"))};
    float numbers[100] = {1, 3, 6};
    for (int i = 0; i < 16; i++)
        numbers[24 + i] = 1, numbers[40 + i] = 0.5f;
    load_animated(parts, numbers);
    gobo_frame frame = posed(0, 0); /* a fifth of the weight, so its left side is at 0.2 */
    for (int side = -1; side <= 1; side += 2)
        assert_true(covers(frame, 0.27f, 0.8f * (float)side) &&
                    !covers(frame, 0.13f, 0.8f * (float)side));
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

static void each_place_in_a_scene_file_has_its_own_animation_and_time(void **state)
{
    (void)state;
    load_slider();
    gobo_frame frame =
        load_scene("{'objects': [{'shape': 'box'}, {'model': 'model.gltf'}, {'model': "
                   "'model.gltf', 'animation': 'Hop'},"
                   "{'model': 'model.gltf', 'animation': 0, 'time': 2, 'position': [10, 0, 0]}]}");
    for (int i = 0; i < 4; i++)
        assert_near(frame.draws[i].transform[12], ((float[]){0, 0, 2, 14})[i], 1e-5);
    assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 17, 9, 0.5, 0.01);
    assert_refused(&workshop.log,
                   try_scene("{'objects': [{'model': 'model.gltf', 'animation': 2}]}"),
                   GOBO_ERROR_FORMAT, "1 \"Hop\"");
    assert_refused(&workshop.log,
                   try_scene("{'objects': [{'model': 'model.gltf', 'animation': []}]}"),
                   GOBO_ERROR_FORMAT, "a name or an index");
    assert_refused(&workshop.log, try_scene("{'objects': [{'shape': 'box', 'animation': 0}]}"),
                   GOBO_ERROR_FORMAT, "only a model");
}

static void broken_keys_are_left_out_with_a_warning(void **state)
{
    (void)state;
    GltfParts parts = {.accessor = TIMES KEYS(8, 3, "VEC3"),
                       .more = ANIMATIONS(CLIP("", 0, "translation", "LINEAR"))};
    load_animated(parts, NUMBERS(5));
    assert_one_warning("its output has 9 numbers, and its 2 keys need 6; the channel is left out");
    assert_near(posed(0, 0).draws[0].transform[12], 0, 0);
    parts.accessor = TIMES KEYS(8, 2, "VEC3");
    load_animated(parts, NUMBERS(NAN));
    assert_one_warning("not finite");
    load_animated(parts, (const float[100]){3, 1});
    assert_one_warning("earlier");
    parts.nodes = "{'mesh': 0}, {'children': [1]}";
    load_animated(parts, NUMBERS(0));
    assert_one_warning("the animations are left out");
}

static void misuse_is_refused_by_name(void **state)
{
    (void)state;
    load_slider();
    gobo_scene *scene = workshop.scene;
    gobo_actor actor = {.draw_count = 1};
    assert_refused(&workshop.log, gobo_get_actor(scene, 1, &actor), GOBO_ERROR_ARGUMENT,
                   "no actor 1");
    assert_int_equal(actor.draw_count, 0);
    assert_refused(&workshop.log, gobo_get_actor(scene, 0, NULL), GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(&workshop.log, gobo_pose_actor(scene, 0, 2, 0), GOBO_ERROR_ARGUMENT,
                   "no animation 2");
    assert_refused(&workshop.log, gobo_pose_actor(scene, 0, 0, NAN), GOBO_ERROR_ARGUMENT, "time");
    assert_refused(&workshop.log, gobo_advance_scene(scene, INFINITY), GOBO_ERROR_ARGUMENT, "step");
    assert_refused(&workshop.log, gobo_set_actor_loop(scene, 1, false), GOBO_ERROR_ARGUMENT,
                   "no actor 1");
    assert_true(gobo_pose_actor(NULL, 0, 0, 0) && gobo_set_actor_loop(NULL, 0, false) &&
                gobo_advance_scene(NULL, 0) && gobo_get_actor(NULL, 0, &actor));
}

static void a_bare_models_camera_is_chosen_or_ignored(void **state)
{
    (void)state;
    write_gltf("model.gltf",
               (GltfParts){.nodes = "{'mesh': 0, 'children': [1, 2]}, {'camera': 0}, {'camera': 1}",
                           .more = ", 'cameras': [{'perspective': {'yfov': 1, 'znear': 1}}, "
                                   "{'name': 'wide', 'perspective': {'yfov': 2, 'znear': 1}}]"});
    const char *const wanted[] = {NULL, "1", "wide", "none"};
    gobo_scene *scene;
    for (size_t i = 0; i < SDL_arraysize(wanted); i++) {
        assert_int_equal(gobo_load_scene_with(workshop.renderer, "model.gltf",
                                              &(gobo_scene_options){.camera = wanted[i]}, &scene),
                         GOBO_OK);
        assert_near(gobo_get_scene_info(scene).camera.fov, ((float[]){1, 2, 2, 0.5236f})[i], 1e-3);
        assert_int_equal(gobo_get_scene_info(scene).camera_count, 2);
        gobo_destroy_scene(scene);
    }
    assert_refused(&workshop.log,
                   gobo_load_scene_with(workshop.renderer, "model.gltf",
                                        &(gobo_scene_options){.camera = "2"}, &scene),
                   GOBO_ERROR_FORMAT, "no camera \"2\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_and_step_keys_hold_before_the_first_and_loop),
        cmocka_unit_test(an_actor_that_does_not_loop_holds_its_last_key),
        cmocka_unit_test(cubic_keys_follow_their_tangents),
        cmocka_unit_test(a_light_and_a_camera_turn_with_their_node_the_short_way),
        cmocka_unit_test(a_part_grows_from_nothing_and_shrinks_back),
        cmocka_unit_test(morph_weights_are_played),
        cmocka_unit_test(a_skin_is_bent_by_its_joints_in_a_mirror_too),
        cmocka_unit_test(a_vertex_follows_every_set_of_joints),
        cmocka_unit_test(each_place_in_a_scene_file_has_its_own_animation_and_time),
        cmocka_unit_test(broken_keys_are_left_out_with_a_warning),
        cmocka_unit_test(misuse_is_refused_by_name),
        cmocka_unit_test(a_bare_models_camera_is_chosen_or_ignored),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
