/* Finding a model's nodes, reading and hiding them, and the manual's recipes for that. */
#include "common/canvas.h"
#include "workshop.h"

#include <string.h>

#include "node_recipes.h"

/* The arm turns a quarter about +Z in a second. Its hand is 1 m up, with a lamp and a card. */
#define ARM_NODES                                                                                  \
    "{'name': 'body', 'children': [3, 1]}, {'name': 'arm', 'children': [2]},"                      \
    "{'name': 'hand.R', 'translation': [0, 1, 0], 'mesh': 0, " LIGHT_0 "},"                        \
    "{'name': 'cape', 'mesh': 0, 'translation': [0, 0, -1]}, {'name': 'stray', 'translation': "    \
    "[7, 0, 0]}"
#define LAMP LIGHTS("{'type': 'point', 'intensity': 3}")
#define SWING                                                                                      \
    ", 'skins': [{'joints': [1, 4]}], 'animations': [{'channels': [{'sampler': 0, 'target': "      \
    "{'node': 1, 'path': 'rotation'}}], 'samplers': [{'input': 8, 'output': 9}]}]"

static void write_arms(void)
{
    static const float keys[] = {0, 1, /**/ 0, 0, 0, 1, /**/ 0, 0, 0.70710678f, 0.70710678f};
    write_bytes("keys.bin", keys, sizeof keys);
    GltfParts parts = {
        .nodes = ARM_NODES,
        .buffers = ", {'uri': 'keys.bin'}",
        .views = ", {'buffer': 1, 'byteLength': 40}",
        .accessor =
            "'bufferView': 3, 'componentType': 5126, 'count': 2, 'type': 'SCALAR'}, "
            "{'bufferView': 3, 'byteOffset': 8, 'componentType': 5126, 'count': 2, 'type': 'VEC4'",
        .more = LAMP SWING};
    write_gltf("arm.gltf", parts);
    parts.more = LAMP;
    write_gltf("statue.gltf", parts);
}

static gobo_frame load_cast(void)
{
    write_arms();
    return load_scene(
        "{'lights': [{'type': 'point'}], 'objects': [{'shape': 'box'}, {'model': 'statue.gltf', "
        "'position': [0, 0, 5]},"
        "{'model': 'arm.gltf', 'animation': 0, 'time': 9, 'loop': false, 'scale': [2, 2, 2]},"
        "{'model': 'arm.gltf', 'animation': 0, 'position': [10, 0, 0]}]}");
}

static size_t index_of(size_t object, const char *name)
{
    size_t index;
    assert_int_equal(gobo_find_node(workshop.scene, object, name, &index), GOBO_OK);
    return index;
}

static gobo_node node_of(size_t object, const char *name)
{
    gobo_node node;
    assert_int_equal(gobo_get_node(workshop.scene, index_of(object, name), &node), GOBO_OK);
    return node;
}

static void set_hidden(size_t object, const char *name, bool hidden)
{
    assert_int_equal(gobo_set_node_hidden(workshop.scene, index_of(object, name), hidden), GOBO_OK);
}

static void each_object_has_its_own_nodes_where_they_are_now(void **state)
{
    (void)state;
    gobo_frame frame = load_cast();
    size_t allocations = workshop.log.allocations;
    assert_int_equal(gobo_advance_scene(workshop.scene, 1.0 / 3), GOBO_OK);
    const float places[][3] = {{0, 1, 5}, {-2, 0, 0}, {9.5f, 0.8660254f, 0}};
    for (size_t object = 1; object <= 3; object++) {
        gobo_node hand = node_of(object, "hand.R");
        const float *place = places[object - 1];
        assert_vector(hand.transform + 12, place[0], place[1], place[2], 1e-5);
        assert_true(hand.object == object && hand.parent == index_of(object, "arm"));
        assert_true(hand.draw_count == 1 && hand.light_count == 1);
        assert_memory_equal(frame.draws[hand.first_draw].transform, hand.transform,
                            sizeof hand.transform);
        assert_vector(frame.lights[hand.first_light].position, place[0], place[1], place[2], 1e-5);
    }
    assert_true(node_of(2, "body").parent == GOBO_NO_NODE);
    assert_vector(node_of(2, "stray").transform + 12, 14, 0, 0, 0); /* a joint outside the scene */
    assert_int_equal(gobo_get_scene_info(workshop.scene).node_count, 4 + 5 + 5);
    gobo_actor actor;
    assert_true(gobo_get_actor(workshop.scene, 0, &actor) == GOBO_OK && actor.object == 2);
    assert_int_equal(gobo_pose_actor(workshop.scene, 0, GOBO_NO_ANIMATION, 0), GOBO_OK);
    assert_vector(node_of(2, "hand.R").transform + 12, 0, 2, 0, 0);
    assert_int_equal(workshop.log.allocations, allocations);
}

static void hiding_takes_what_hangs_below_in_one_object_and_outlasts_posing(void **state)
{
    (void)state;
    gobo_frame frame = load_cast();
    for (size_t object = 1; object <= 2; object++) {
        gobo_node hand = node_of(object, "hand.R"), cape = node_of(object, "cape");
        set_hidden(object, "cape", true);
        assert_true(frame.draws[cape.first_draw].hidden && !frame.draws[hand.first_draw].hidden);
        set_hidden(object, "body", true);
        set_hidden(object, "hand.R", false);
        assert_int_equal(gobo_advance_scene(workshop.scene, 0.1), GOBO_OK);
        assert_true(node_of(object, "hand.R").hidden && frame.draws[hand.first_draw].hidden);
        assert_near(frame.lights[hand.first_light].intensity, 0, 0);
        assert_false(frame.draws[node_of(3, "hand.R").first_draw].hidden);
        set_hidden(object, "body", false);
        assert_true(frame.draws[cape.first_draw].hidden && !frame.draws[hand.first_draw].hidden);
        assert_near(frame.lights[hand.first_light].intensity, 3, 0);
    }
    frame = load_file("statue.gltf");
    assert_near(color_at(frame, GOBO_VIEW_ALBEDO, 0, -0.5f)[0], 1, 0.01);
    set_hidden(0, "cape", true);
    assert_near(color_at(frame, GOBO_VIEW_ALBEDO, 0, -0.5f)[0], 0, 0);
}

/* The wall's green, 3.4 m above the origin and as far to its left. */
static void read_torchlight(gobo_frame frame, float greens[2])
{
    enum { SIDE = 32 };
    Canvas canvas;
    gobo_image picture;
    gobo_camera camera = gobo_default_camera();
    camera.position[2] = 5, camera.ortho_height = 8;
    assert_true(create_canvas(SIDE, SIDE, true, &canvas));
    frame.target = canvas_target(&canvas);
    assert_int_equal(gobo_set_camera(&frame, &camera), GOBO_OK);
    carry_torch(workshop.renderer, workshop.scene, index_of(0, "hand.R"), frame);
    assert_true(read_canvas(&canvas, &picture));
    const float *pixels = picture.pixels;
    greens[0] = pixels[4 * (2 * SIDE + SIDE / 2) + 1];
    greens[1] = pixels[4 * (SIDE / 2 * SIDE + 2) + 1];
    free_picture(&picture);
    destroy_canvas(&canvas);
}

static void the_manuals_torch_shines_where_the_hand_points(void **state)
{
    (void)state;
    write_arms();
    gobo_frame frame =
        load_scene("{'objects': [{'model': 'arm.gltf', 'animation': 0, 'loop': false},"
                   "{'shape': 'box', 'position': [0, 0, -1], 'scale': [8, 8, 0.5]}]}");
    float above_and_left[2];
    read_torchlight(frame, above_and_left);
    assert_true(above_and_left[0] > 0.002f && above_and_left[1] == 0);
    assert_int_equal(gobo_advance_scene(workshop.scene, 1), GOBO_OK);
    read_torchlight(frame, above_and_left);
    assert_true(above_and_left[0] == 0 && above_and_left[1] > 0.002f);
}

static void the_manuals_glow_keeps_the_rest_of_the_material(void **state)
{
    (void)state;
    gobo_frame frame =
        load_gltf((GltfParts){.nodes = "{'name': 'sign', 'mesh': 0}", .material = TEXTURED("")});
    frame.light_count = 0;
    memset(frame.ambient, 0, sizeof frame.ambient);
    set_glow(workshop.renderer, workshop.scene, index_of(0, "sign"), 2);
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 2, 2, 2, 0.01);
    assert_upright_quadrants(frame);
}

static void misuse_and_ambiguous_names_are_refused(void **state)
{
    (void)state;
    load_cast();
    gobo_scene *scene = workshop.scene;
    TestHooks *log = &workshop.log;
    size_t index = 0;
    gobo_node node = {.draw_count = 1};
    assert_refused(log, gobo_find_node(scene, 1, "Hand", &index), GOBO_ERROR_ARGUMENT,
                   "no node \"Hand\": it has \"body\", \"cape\", \"arm\", \"hand.R\"");
    assert_true(index == GOBO_NO_NODE);
    assert_refused(log, gobo_find_node(scene, 0, "arm", &index), GOBO_ERROR_ARGUMENT,
                   "no object 0 that is a glTF");
    assert_refused(log, gobo_find_node(scene, 4, "arm", &index), GOBO_ERROR_ARGUMENT,
                   "no object 4");
    assert_refused(log, gobo_find_node(scene, 1, NULL, &index), GOBO_ERROR_ARGUMENT,
                   "name is NULL");
    assert_refused(log, gobo_find_node(scene, 1, "arm", NULL), GOBO_ERROR_ARGUMENT,
                   "index is NULL");
    assert_refused(log, gobo_get_node(scene, 14, &node), GOBO_ERROR_ARGUMENT, "no node 14");
    assert_int_equal(node.draw_count, 0);
    assert_refused(log, gobo_get_node(scene, 0, NULL), GOBO_ERROR_ARGUMENT, "node is NULL");
    assert_refused(log, gobo_set_node_hidden(scene, GOBO_NO_NODE, true), GOBO_ERROR_ARGUMENT,
                   "no node");
    assert_true(gobo_find_node(NULL, 0, "arm", &index) && gobo_get_node(NULL, 0, &node) &&
                gobo_set_node_hidden(NULL, 0, true));

    load_gltf((GltfParts){.nodes =
                              "{'name': 'wheel', 'mesh': 0, 'children': [1]}, {'name': 'wheel',"
                              "'extensions': {'KHR_node_visibility': {'visible': false}}}"});
    assert_refused(log, gobo_find_node(workshop.scene, 0, "wheel", &index), GOBO_ERROR_FORMAT,
                   "nodes 0 and 1 of object 0 are both named");
    assert_true(gobo_get_node(workshop.scene, 1, &node) == GOBO_OK && node.hidden);
    assert_refused(log, gobo_set_node_hidden(workshop.scene, 1, false), GOBO_ERROR_UNSUPPORTED,
                   "its file hides");
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    gobo_frame frame = load_cast();
    size_t hand = index_of(2, "hand.R"), draw = node_of(2, "hand.R").first_draw;
    workshop.log.fail_at = workshop.log.allocations + 1;
    assert_refused(&workshop.log, gobo_set_node_hidden(workshop.scene, hand, true),
                   GOBO_ERROR_MEMORY, "memory");
    workshop.log.fail_at = 0;
    assert_false(frame.draws[draw].hidden);
    set_hidden(2, "hand.R", true);
    assert_true(frame.draws[draw].hidden);
    assert_true(fail_each_allocation(load_with_hooks, "scene.json") > 40);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_object_has_its_own_nodes_where_they_are_now),
        cmocka_unit_test(hiding_takes_what_hangs_below_in_one_object_and_outlasts_posing),
        cmocka_unit_test(the_manuals_torch_shines_where_the_hand_points),
        cmocka_unit_test(the_manuals_glow_keeps_the_rest_of_the_material),
        cmocka_unit_test(misuse_and_ambiguous_names_are_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
