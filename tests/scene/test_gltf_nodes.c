/* What glTF's nodes do to meshes and lights: instances, visibility, skins, morphs and profiles. */
#include "workshop.h"

#include <stdlib.h>
#include <string.h>

/* Accessor 8 and those after it read numbers.bin. */
#define FLOATS(offset, count, type)                                                                \
    "'bufferView': 3, 'byteOffset': " #offset ", 'componentType': 5126, 'count': " #count          \
    ", 'type': '" type "'"
#define NEXT "}, {"
#define INSTANCES(attributes)                                                                      \
    "'extensions': {'EXT_mesh_gpu_instancing': {'attributes': {" attributes "}}}"
#define HIDDEN "'extensions': {'KHR_node_visibility': {'visible': false}}"

static gobo_frame load_with_numbers(GltfParts parts, const float *numbers, size_t size)
{
    float padded[100] = {0};
    write_bytes("numbers.bin", memcpy(padded, numbers, size), sizeof padded);
    parts.buffers = ", {'uri': 'numbers.bin'}";
    parts.views = ", {'buffer': 1, 'byteLength': 400}";
    return load_gltf(parts);
}

#define assert_bounds(left, bottom, back, right, top, front)                                       \
    do {                                                                                           \
        gobo_scene_info info = gobo_get_scene_info(workshop.scene);                                \
        assert_vector(info.bounds_min, left, bottom, back, 1e-5);                                  \
        assert_vector(info.bounds_max, right, top, front, 1e-5);                                   \
    } while (0)

static void instances_stand_within_their_node(void **state)
{
    (void)state;
    const float numbers[] = {1, 0, 0, 0, 3, 0, /**/ 0, 0, 0, 1, 0, 0, 1, 1, /**/ 1, 1, 1, 2, 1, 1};
    GltfParts parts = {.nodes = "{'mesh': 0, 'scale': [10, 10, 10], " INSTANCES(
                           "'TRANSLATION': 8, 'ROTATION': 9, 'SCALE': 10") "}",
                       .accessor = FLOATS(0, 2, "VEC3") NEXT FLOATS(24, 2, "VEC4")
                           NEXT FLOATS(56, 2, "VEC3")};
    gobo_frame frame = load_with_numbers(parts, numbers, sizeof numbers);
    assert_int_equal(frame.draw_count, 2);
    assert_true(frame.draws[0].mesh.id == frame.draws[1].mesh.id);
    assert_vector(&frame.draws[0].transform[12], 10, 0, 0, 0);
    assert_vector(&frame.draws[1].transform[12], 0, 30, 0, 0);
    assert_vector(&frame.draws[1].transform[0], 0, 20, 0, 1e-5);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);

    parts.nodes = "{'mesh': 0, " INSTANCES("'TRANSLATION': 8, 'SCALE': 0") "}";
    assert_int_equal(load_with_numbers(parts, numbers, sizeof numbers).draw_count, 1);
    assert_one_warning("has 4 instances, and the attribute before it 2; the mesh is placed once");
}

static void a_hidden_node_hides_its_meshes_and_lights_and_not_its_camera(void **state)
{
    (void)state;
    GltfParts parts = {
        .nodes = "{'children': [1, 3]}, {'mesh': 0, 'children': [2], " HIDDEN "},"
                 "{'mesh': 0, 'camera': 0, 'translation': [0, 0, 7], " LIGHT_0 "}, {'mesh': 0}",
        .more =
            LIGHTS("{'type': 'point'}") ", 'cameras': [{'perspective': {'yfov': 1, 'znear': 1}}]"};
    assert_int_equal(load_gltf(parts).draw_count, 1);
    assert_true(gobo_get_scene_info(workshop.scene).default_lights);
    assert_vector(gobo_get_scene_info(workshop.scene).camera.position, 0, 0, 7, 0);
    assert_int_equal(load_gltf((GltfParts){.nodes = "{'mesh': 0, " HIDDEN "}"}).draw_count, 0);
}

static void morph_targets_have_the_nodes_weights_or_else_the_meshs(void **state)
{
    (void)state;
    /* The first target is the square again, and the second its normals. */
    GltfParts parts = {
        .primitive = PRIMITIVE(QUAD_ATTRIBUTES) ", 'targets': [{'POSITION': 0}, {'POSITION': 1}]"};
    load_gltf(parts);
    assert_bounds(-1, -1, 0, 1, 1, 0);
    parts.mesh = ", 'weights': [0.5, 2]";
    load_gltf(parts);
    assert_bounds(-1.5, -1.5, 2, 1.5, 1.5, 2);
    parts.nodes = "{'mesh': 0, 'children': [1]}, {'mesh': 0, 'weights': [0, -3]}";
    load_gltf(parts);
    assert_bounds(-1.5, -1.5, -3, 1.5, 1.5, 2);
    assert_int_equal(workshop.log.warnings, 0);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

/* The bottom corners follow joint 0, and the top ones both joints alike. Joint 1 was bound at y
 * = 1. */
static gobo_frame load_skinned(const char *joints, const char *skin)
{
    const float numbers[4][16] = {
        {0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1},
        {1, 0, 0, 0, 1, 0, 0, 0, 0.4f, 0.4f, 0, 0, 0.5f, 0.5f},
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, 1},
    };
    char nodes[512];
    SDL_snprintf(nodes, sizeof nodes, "{'mesh': 0, 'skin': 0, 'translation': [100, 0, 0]}, %s",
                 joints);
    GltfParts parts = {PRIMITIVE(QUAD_ATTRIBUTES ", 'JOINTS_0': 8, 'WEIGHTS_0': 9"), .nodes = nodes,
                       .accessor = FLOATS(0, 4, "VEC4") NEXT FLOATS(64, 4, "VEC4")
                           NEXT FLOATS(128, 2, "MAT4"),
                       .more = skin};
    return load_with_numbers(parts, numbers[0], sizeof numbers);
}

#define SKIN ", 'skins': [{'joints': [1, 2], 'inverseBindMatrices': 10}]"
#define AT_REST "{'translation': [0, 1, 0]}"

static void a_skin_follows_its_joints_and_not_its_node(void **state)
{
    (void)state;
    load_skinned("{'children': [2], 'translation': [0, 0, 1]}, {'translation': [0, 5, 0]}", SKIN);
    assert_bounds(-1, -1, 1, 1, 3, 1);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
    gobo_frame frame =
        load_skinned("{'children': [2], 'rotation': [0, 0.3827, 0, 0.9239]}, " AT_REST, SKIN);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.854, 0.5, 0.854, 0.01);
    frame = load_skinned("{'children': [2], 'scale': [-1, 1, 1]}, " AT_REST, SKIN);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.5, 1, 0.01);
    assert_int_equal(workshop.log.warnings, 0);
}

static void a_broken_skin_leaves_the_bind_pose(void **state)
{
    (void)state;
    const struct {
        const char *joints, *skin, *warning;
    } cases[] = {
        {"{}, {}", "", "refers to skins[0], and the model has 0; the mesh keeps its bind pose"},
        {"{}, {}", ", 'skins': [{'joints': [1]}]", "vertex 2 has joint 1, and the skin has 1"},
        {"{'children': [2]}, {'children': [1]}", SKIN, "nested more than"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        load_skinned(cases[i].joints, cases[i].skin);
        assert_one_warning(cases[i].warning);
        assert_bounds(99, -1, 0, 101, 1, 0);
    }
}

#define PROFILES(members) ", 'extensions': {'EXT_lights_ies': {'lights': [{" members "}]}}"

static void a_profile_shines_at_its_rated_strength_along_its_node(void **state)
{
    (void)state;
    GltfParts parts = {
        .nodes = "{'mesh': 0, 'children': [1]}, {'translation': [0, 0, 10], 'extensions':"
                 " {'EXT_lights_ies': {'light': 0, 'multiplier': 0.2, 'color': [1, 0.5, 2]}}}",
        .more = PROFILES("'uri': 'lamp.ies'")};
    gobo_frame frame = load_gltf(parts);
    frame.shading = GOBO_SHADING_BLINN;
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 0.5, 0.25, 0.5,
                  0.01); /* 250 cd x 0.2 / 100 */
    parts.more = PROFILES("'bufferView': 3");
    parts.views = ", {'buffer': 1, 'byteLength': 75}";
    parts.buffers = ", {'uri': 'lamp.ies'}";
    assert_near(load_gltf(parts).lights[0].intensity, 50, 1e-3);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
    parts.more = PROFILES("'uri': 'gone.ies'");
    load_gltf(parts);
    assert_one_warning("gone.ies: no such file; the light is left out");
    parts.more = PROFILES("'uri': 'quad.bin'");
    assert_int_equal(load_gltf(parts).draw_count, 1);
    assert_one_warning("; the light is left out");
}

static void a_node_may_be_scaled_to_next_to_nothing(void **state)
{
    (void)state;
    for (int power = 3; power < 48; power++)
        for (int axes = 1; axes <= 3; axes += 2) {
            char nodes[200];
            int other = axes > 1 ? power : 0;
            snprintf(nodes, sizeof nodes,
                     "{'mesh': 0, 'children': [1]}, {'mesh': 0, 'scale': [1e-%d, 1e-%d, 1e-%d]}",
                     power, other, other);
            write_gltf("model.gltf", (GltfParts){.nodes = nodes});
            gobo_frame frame = load_scene("{'objects': [{'model': 'model.gltf'}, {'model': "
                                          "'model.gltf', 'scale': [1e-4, 1e-4, 1e-4]}]}");
            assert_vector(top_left(frame), 1, 1, 1, 0.01);
        }
}

static void a_flattened_node_shows_its_front_however_it_is_mirrored_or_turned(void **state)
{
    (void)state;
    static const char *const nodes[] = {
        "{'mesh': 0, 'scale': [1, 1, 0]}",
        "{'mesh': 0, 'scale': [-1, 1, 0]}",
        "{'children': [1], 'scale': [1, -1, 1]}, {'mesh': 0, 'scale': [1, 1, 0]}",
        "{'children': [1], 'scale': [-1, 1, 0]}, {'mesh': 0, 'rotation': [0.2, 0.3, 0.1, 1]}",
        "{'mesh': 0, 'matrix': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]}",
    };
    for (size_t i = 0; i < SDL_arraysize(nodes); i++)
        assert_vector(color_at(load_gltf((GltfParts){.nodes = nodes[i]}), GOBO_VIEW_NORMALS, 0, 0),
                      0.5, 0.5, 1, 0.01);
    assert_int_equal(load_gltf((GltfParts){.nodes = "{'mesh': 0, 'scale': [1, 0, 0]}"}).draw_count,
                     0);
}

/* Between two turns, the determinant is left with nothing but rounding, of either sign. */
static void a_card_or_a_skin_that_is_flattened_between_two_turns_keeps_its_side(void **state)
{
    (void)state;
    for (int turn = 1; turn <= 12; turn++) {
        char chain[300], nodes[400];
        SDL_snprintf(chain, sizeof chain,
                     "{'children': [2], 'rotation': [0, 0.3827, 0, 0.9239], 'scale': [1, 1, 0]},"
                     "{'mesh': 0, 'rotation': [%d, 7, 3, 40]}",
                     turn);
        SDL_snprintf(nodes, sizeof nodes, "{'children': [1]}, %s", chain);
        assert_vector(color_at(load_gltf((GltfParts){.nodes = nodes}), GOBO_VIEW_NORMALS, 0, 0),
                      0.854, 0.5, 0.854, 0.01);
        gobo_frame skinned = load_skinned(chain, ", 'skins': [{'joints': [2, 2]}]");
        assert_vector(color_at(skinned, GOBO_VIEW_NORMALS, 0, 0), 0.854, 0.5, 0.854, 0.01);
    }
}

static void a_flattened_ball_is_lit_as_a_disc_and_casts_its_shadow(void **state)
{
    (void)state;
    gobo_frame frame = load_scene(
        "{'shading': 'blinn', 'objects': [{'shape': 'sphere', 'position': [-0.5, 0, 1], 'scale': "
        "[0.8, 0.8, 0], 'material': {'gloss': 0}}, {'shape': 'box', 'scale': [4, 4, 0], "
        "'material': {'gloss': 0}}], 'lights': [{'type': 'directional', 'direction': [1, 0, -1], "
        "'shadow': true}]}");
    assert_near(color_at(frame, GOBO_VIEW_LIT, -0.75f, 0.1f)[1], 0.707, 0.01);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0.5f, 0.8f)[1], 0.707, 0.01);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0.5f, 0)[1], 0, 0.01);
    /* Half a metre from a large ball's rim is within its last ring of triangles. */
    static const char *const rims[] = {
        "{'objects': [{'shape': 'sphere', 'scale': [400, 400, 0], 'position': [199.5, 0, 0]}]}",
        "{'objects': [{'shape': 'sphere', 'scale': [400, 0, 400], 'position': [199.5, 0, 0], "
        "'rotation': [1, 0, 0, 1]}]}"};
    for (size_t i = 0; i < SDL_arraysize(rims); i++)
        assert_vector(color_at(load_scene(rims[i]), GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.5, 1, 0.01);
}

static uint64_t texture_of(gobo_draw draw)
{
    gobo_material_desc desc;
    assert_int_equal(gobo_get_material(workshop.renderer, draw.material, &desc), GOBO_OK);
    assert_true(desc.texture.texture.id != 0);
    return desc.texture.texture.id;
}

static void the_pieces_of_a_kit_share_one_atlas_wherever_they_keep_it(void **state)
{
    (void)state;
    size_t size;
    char *atlas = read_bytes("quadrants.png", &size);
    write_bytes("copy.png", atlas, size);
    free(atlas);
    write_glb("wall.glb");
    write_glb("door.glb");
    write_gltf("roof.gltf", (GltfParts){.material = TEXTURED(""), .image = "'uri': 'copy.png'"});
    write_gltf("other.gltf", (GltfParts){.material = TEXTURED(""), .image = "'uri': 'strip.png'"});
    GltfParts baked = {.material = "'extensions': {'KHR_materials_pbrSpecularGlossiness': "
                                   "{'diffuseTexture': {'index': 0}}}"};
    write_gltf("old.gltf", baked);
    write_gltf("older.gltf", baked);
    gobo_frame frame = load_scene(
        "{'objects': [{'model': 'wall.glb'}, {'model': 'door.glb'}, {'model': 'roof.gltf'},"
        "{'model': 'other.gltf'}, {'model': 'old.gltf'}, {'model': 'older.gltf'}]}");
    const gobo_draw *draws = frame.draws;
    assert_true(texture_of(draws[0]) == texture_of(draws[1]) &&
                texture_of(draws[0]) == texture_of(draws[2]));
    assert_true(texture_of(draws[3]) != texture_of(draws[0]) &&
                texture_of(draws[4]) != texture_of(draws[0]));
    assert_true(texture_of(draws[4]) == texture_of(draws[5]));
    assert_true(fail_each_allocation(load_with_hooks, "scene.json") > 80);
}

static void an_avatar_is_a_glb_file_by_another_name(void **state)
{
    (void)state;
    write_glb("avatar.VRM");
    assert_upright_quadrants(load_file("avatar.VRM"));
    assert_upright_quadrants(load_scene("{'objects': [{'model': 'avatar.VRM'}]}"));
    write_json("notes.vrm", "Some other program has this extension.");
    assert_refused(&workshop.log, try_file("notes.vrm"), GOBO_ERROR_FORMAT, "not a GLB file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instances_stand_within_their_node),
        cmocka_unit_test(a_hidden_node_hides_its_meshes_and_lights_and_not_its_camera),
        cmocka_unit_test(morph_targets_have_the_nodes_weights_or_else_the_meshs),
        cmocka_unit_test(a_skin_follows_its_joints_and_not_its_node),
        cmocka_unit_test(a_broken_skin_leaves_the_bind_pose),
        cmocka_unit_test(a_profile_shines_at_its_rated_strength_along_its_node),
        cmocka_unit_test(a_node_may_be_scaled_to_next_to_nothing),
        cmocka_unit_test(a_flattened_node_shows_its_front_however_it_is_mirrored_or_turned),
        cmocka_unit_test(a_card_or_a_skin_that_is_flattened_between_two_turns_keeps_its_side),
        cmocka_unit_test(a_flattened_ball_is_lit_as_a_disc_and_casts_its_shadow),
        cmocka_unit_test(the_pieces_of_a_kit_share_one_atlas_wherever_they_keep_it),
        cmocka_unit_test(an_avatar_is_a_glb_file_by_another_name),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
