#include "workshop.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRANSFORMED(members) TEXTURED(", 'extensions': {'KHR_texture_transform': {" members "}}")

static void bare_model_is_framed_and_lit(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf((GltfParts){0});
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    assert_true(info.bare_model && info.default_lights);
    assert_int_equal(info.triangles, 2);
    assert_vector(info.bounds_max, 1, 1, 0, 0);
    assert_true(info.camera.position[2] > 1);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], 0.7, 0.2);
    assert_int_equal(workshop.log.warnings, 0);
}

static void images_come_from_files_uris_and_chunks(void **state)
{
    (void)state;
    assert_upright_quadrants(load_gltf((GltfParts){.material = TEXTURED("")}));
    assert_string_equal(gobo_get_scene_info(workshop.scene).files[2], "quadrants.png");
    assert_upright_quadrants(
        load_gltf((GltfParts){.material = TEXTURED(""), .image = "'uri': 'qu%61drants%2epng'"}));
    write_glb("MODEL.GLB");
    assert_upright_quadrants(load_file("MODEL.GLB"));
    /* A TGA of one magenta pixel. */
    const char *uri = "'uri': 'data:image/tga;base64,AAACAAAAAAAAAAAAAQABABgA/wD/AA=='";
    assert_vector(top_left(load_gltf((GltfParts){.material = TEXTURED(""), .image = uri})), 1, 0, 1,
                  0.01);
}

static void texture_transform_and_wrap(void **state)
{
    (void)state;
    GltfParts parts = {.material = TRANSFORMED("'offset': [0.5, 0]")};
    assert_vector(top_left(load_gltf(parts)), 0, 1, 0, 0.01);
    parts.material = TRANSFORMED("'scale': [1, 3]");
    assert_vector(top_left(load_gltf(parts)), 0, 0, 1, 0.01);
    parts.material = TRANSFORMED("'rotation': 1.5708"); /* (u, v) becomes (v, -u) */
    assert_vector(top_left(load_gltf(parts)), 0, 0, 1, 0.01);
    parts.material = TRANSFORMED("'offset': [1, 1.5]");
    parts.sampler = "'magFilter': 9728, 'wrapS': 33071, 'wrapT': 33648";
    assert_vector(top_left(load_gltf(parts)), 0, 1, 0, 0.01);
}

static void second_uv_set_of_normalised_bytes(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf(
        (GltfParts){.primitive = PRIMITIVE(QUAD_ATTRIBUTES ", 'TEXCOORD_1': " QUAD_UV_BYTES),
                    .material = TEXTURED(", 'texCoord': 1")});
    assert_vector(top_left(frame), 1, 1, 1, 0.01);
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, 0.5f, -0.5f), 1, 0, 0, 0.01);
}

static void tangents_keep_their_handedness(void **state)
{
    (void)state;
    const struct {
        const char *primitive;
        float y;
    } cases[] = {
        {PRIMITIVE(QUAD_ATTRIBUTES), 0.854f},
        {PRIMITIVE(QUAD_ATTRIBUTES ", 'TANGENT': " QUAD_TANGENT), 0.854f},
        {PRIMITIVE(QUAD_ATTRIBUTES ", 'TANGENT': " QUAD_MIRRORED_TANGENT), 0.146f},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        gobo_frame frame =
            load_gltf((GltfParts){cases[i].primitive, .material = "'normalTexture': {'index': 1}"});
        assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.5, cases[i].y, 0.854, 0.01);
    }
}

static void strips_without_normals_or_indices(void **state)
{
    (void)state;
    gobo_frame frame =
        load_gltf((GltfParts){.primitive = "'attributes': {" QUAD_POSITION "}, 'mode': 5"});
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, -0.5f, -0.5f), 0.5, 0.5, 1, 0.01);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0.5f, 0.5f), 0.5, 0.5, 1, 0.01);
}

static void interleaved_up_to_the_end_of_the_view(void **state)
{
    (void)state;
    write_json(
        "model.gltf",
        "{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}], 'nodes': [{'mesh': 0}],"
        " 'meshes': [{'primitives': [{'attributes': {'POSITION': 0}}]}],"
        " 'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'}],"
        " 'bufferViews': [{'buffer': 0, 'byteLength': 60, 'byteStride': 24}],"
        " 'buffers': [{'uri': 'quad.bin'}]}");
    load_file("model.gltf"); /* the square's left corners, and its first normal */
    assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 0, 1, 1, 0);
}

static void sparse_positions(void **state)
{
    (void)state;
    /* Moves vertex 0 to the first normal, (0, 0, 1). */
    load_gltf((GltfParts){
        .primitive = PRIMITIVE("'POSITION': 8"),
        .accessor = "'bufferView': 0, 'componentType': 5126, 'count': 4, 'type': 'VEC3', 'sparse':"
                    " {'count': 1, 'values': {'bufferView': 0, 'byteOffset': 48},"
                    " 'indices': {'bufferView': 0, 'componentType': 5123}}"});
    assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 1, 1, 1, 0);
}

static void colors_and_alpha(void **state)
{
    (void)state;
    GltfParts parts = {PRIMITIVE(QUAD_ATTRIBUTES ", " QUAD_COLOR),
                       .material = "'alphaMode': 'MASK'"};
    assert_vector(top_left(load_gltf(parts)), 1, 0.5, 0, 0.01);
    parts.material = "'alphaMode': 'MASK', 'alphaCutoff': 0.8,"
                     " 'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 0.7]}";
    assert_vector(color_at(load_gltf(parts), GOBO_VIEW_LIT, 0, 0), 0, 0, 0, 0);

    parts =
        (GltfParts){.material = "'alphaMode': 'BLEND', 'extensions': {'KHR_materials_unlit': {}},"
                                " 'pbrMetallicRoughness': {'baseColorFactor': [1, 0.5, 0, 0.5]}"};
    assert_vector(color_at(load_gltf(parts), GOBO_VIEW_LIT, 0, 0), 0.5, 0.25, 0, 0.01);
}

static void emissive_strength_roughness_and_sides(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf((GltfParts){
        .nodes = "{'mesh': 0, 'rotation': [0, 1, 0, 0]}",
        .material =
            "'doubleSided': true, 'emissiveFactor': [1, 0.5, 0], 'extensions':"
            " {'KHR_materials_emissive_strength': {'emissiveStrength': 8}},"
            " 'pbrMetallicRoughness': {'roughnessFactor': 0.75, 'baseColorFactor': [0, 0, 0, 1]}"});
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 8, 4, 0, 0.02);
    assert_near(color_at(frame, GOBO_VIEW_GLOSS, 0, 0)[0], 0.25, 0.005);
}

static void nodes_instance_meshes_and_lights(void **state)
{
    (void)state;
    write_gltf(
        "model.gltf",
        (GltfParts){.nodes =
                        "{'translation': [1, 0, 0], 'children': [1, 2, 3]},"
                        "{'mesh': 0, 'translation': [0, 2, 0], " LIGHT_0 "},"
                        "{'mesh': 0, 'matrix': [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,3,1], " LIGHT_0 "},"
                        "{'mesh': 0, 'scale': [0, 0, 0]}",
                    .more = LIGHTS("{'type': 'spot', 'color': [1, 0.5, 0], 'intensity': 20,"
                                   " 'range': 4, 'spot': {'outerConeAngle': 0.5}}")});
    gobo_frame frame = load_scene("{'objects': [{'model': 'model.gltf'}, {'model': 'model.gltf',"
                                  " 'rotation': [0, 1, 0, 1], 'scale': [2, 2, 2]}]}");
    assert_int_equal(frame.draw_count, 4);
    assert_true(frame.draws[0].mesh.id == frame.draws[3].mesh.id);
    assert_true(frame.draws[0].material.id == frame.draws[3].material.id);
    assert_vector(&frame.draws[1].transform[12], 1, 0, 3, 1e-6);
    assert_int_equal(frame.light_count, 4);
    const gobo_light *light = &frame.lights[2];
    assert_vector(light->position, 0, 4, -2, 1e-5);
    assert_vector(light->direction, -1, 0, 0, 1e-5);
    assert_vector(light->color, 1, 0.5, 0, 0);
    assert_true(light->intensity == 20 && light->range == 4 && light->outer_angle == 0.5f);
}

static void light_with_no_range_is_inverse_square(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf((GltfParts){
        .nodes = "{'mesh': 0, 'children': [1]}, {'translation': [0, 0, 50], " LIGHT_0 "}",
        .more = LIGHTS("{'type': 'point', 'intensity': 2500}")});
    assert_false(gobo_get_scene_info(workshop.scene).default_lights);
    frame.shading = GOBO_SHADING_BLINN;
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], 1, 0.015);
}

static void object_material_overrides_only_its_keys(void **state)
{
    (void)state;
    write_gltf("model.gltf", (GltfParts){.material = TEXTURED("")});
    gobo_frame frame =
        load_scene("{'objects': [{'model': 'model.gltf', 'material': {'color': [0.5, 1, 1]}}]}");
    assert_vector(top_left(frame), 0.5, 0, 0, 0.01);
    assert_int_equal(frame.light_count, 0);
}

static void bare_model_uses_its_camera(void **state)
{
    (void)state;
    GltfParts parts = {
        .nodes = "{'mesh': 0, 'children': [1]}, {'camera': 0, 'translation': [4, 0, 0], "
                 "'rotation': [0, 1, 0, 1]}",
        .more = ", 'cameras': [{'perspective': {'yfov': 0.7, 'aspectRatio': 2, 'znear': 0.5}}]"};
    load_gltf(parts);
    gobo_camera camera = gobo_get_scene_info(workshop.scene).camera;
    assert_vector(camera.position, 4, 0, 0, 0);
    assert_vector(camera.target, -1, 0, 0, 1e-5);
    assert_true(camera.fov == 0.7f && camera.near_plane == 0.5f && isinf(camera.far_plane));
    parts.more = ", 'cameras': [{'orthographic': {'xmag': 1, 'ymag': 3, 'znear': 0, 'zfar': 9}}]";
    load_gltf(parts);
    assert_near(gobo_get_scene_info(workshop.scene).camera.ortho_height, 6, 0);
}

static void what_is_not_drawn_gets_one_warning(void **state)
{
    (void)state;
    const struct {
        GltfParts parts;
        const char *warning;
    } cases[] = {
        {{.more = ", 'animations': [{'channels': [{'target': {'node': 0}}]}]"},
         "the channel is left out"},
        {{.primitive = "'attributes': {" QUAD_POSITION "}, 'mode': 1"}, "lines"},
        {{.primitive = "'attributes': {" QUAD_POSITION "}, 'mode': 0"}, "points"},
        {{.more = ", 'extensionsRequired': ['KHR_texture_basisu'], 'extensionsUsed': "
                  "['KHR_texture_basisu']"},
         "KTX2, so the textures that only KHR_texture_basisu has are left out; convert the model "
         "with"},
        {{.more = ", 'extensionsRequired': ['ACME_fur']"},
         "ACME_fur is not drawn, though the model requires it"},
        {{.material = TEXTURED(", 'texCoord': 2")}, "third or later set"},
        {{.more = ", 'extensionsUsed': ['KHR_materials_unlit', 'KHR_materials_iridescence']"},
         "KHR_materials_iridescence"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        write_gltf("model.gltf", cases[i].parts);
        load_scene("{'objects': [{'model': 'model.gltf'}, {'model': 'model.gltf'}]}");
        assert_one_warning(cases[i].warning);
    }
}

#define VECTORS(members) "'bufferView': 0, 'componentType': 5126, 'type': 'VEC3', " members

static void broken_models(void **state)
{
    (void)state;
    const struct {
        GltfParts parts;
        const char *message;
    } cases[] = {
        {{.nodes = "{'mesh': 3}"},
         "model.gltf:2: nodes[0].mesh: refers to meshes[3], and the model has 1"},
        {{.nodes = "{'children': [1]}, {'children': [0]}"}, "nodes[0] is inside itself"},
        {{.nodes = "{}"}, "no meshes and no lights"},
        {{.buffer = "'uri': 'odd.png'"}, "bufferViews[0]: runs past the end of buffers[0]"},
        {{.buffer = "'uri': 'data:;base64,a b'"}, "buffers[0].uri: the data is not valid base64"},
        {{.primitive = PRIMITIVE("'POSITION': 2")}, "accessors[2].type: expected VEC3"},
        {{PRIMITIVE("'POSITION': 8"), .accessor = VECTORS("'count': 4000000000")},
         "accessors[8]: its 4000000000 elements run past the end"},
        {{PRIMITIVE("'POSITION': 8"), .accessor = VECTORS("'count': 3")},
         "accessors[7]: index 5 is 3, and there are only 3 vertices"},
        {{PRIMITIVE(QUAD_POSITION ", 'NORMAL': 8"), .accessor = VECTORS("'count': 3")},
         "NORMAL: has 3 elements, and POSITION has 4"},
        {{.primitive = "'attributes': {" QUAD_POSITION "}"}, "do not make whole triangles"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        write_gltf("model.gltf", cases[i].parts);
        assert_refused(&workshop.log, try_file("model.gltf"), GOBO_ERROR_FORMAT, cases[i].message);
    }
    write_gltf("model.gltf", (GltfParts){.buffer = "'uri': 'no.bin'"});
    assert_refused(&workshop.log, try_scene("{'objects': [{'model': 'model.gltf'}]}"),
                   GOBO_ERROR_FILE,
                   "scene.json:1: objects[0].model: model.gltf:7: buffers[0].uri: no.bin: no such");
    write_json("old.gltf", "{'asset': {'version': '1.0'}}");
    assert_refused(&workshop.log, try_file("old.gltf"), GOBO_ERROR_UNSUPPORTED, "glTF 1.0");
}

static void truncated_glb(void **state)
{
    (void)state;
    write_glb("model.glb");
    size_t size;
    char *bytes = read_bytes("model.glb", &size);
    for (size_t kept = 1; kept < size; kept += 97) {
        write_bytes("model.glb", bytes, kept);
        assert_refused(&workshop.log, try_file("model.glb"), GOBO_ERROR_FORMAT, "model.glb: ");
    }
    free(bytes);
}

static void limits_come_before_memory(void **state)
{
    (void)state;
    write_gltf("model.gltf",
               (GltfParts){"'attributes': {'POSITION': 8}",
                           .accessor = "'componentType': 5126, 'type': 'VEC3', 'count': 3000000000,"
                                       " 'sparse': {'count': 1, 'values': {'bufferView': 0},"
                                       " 'indices': {'bufferView': 0, 'componentType': 5123}}"});
    assert_refused(&workshop.log, try_file("model.gltf"), GOBO_ERROR_LIMIT,
                   "vertices or triangles");

    char nodes[32 * GOBO_MAX_MODEL_DEPTH] = "";
    for (int i = 1; i <= GOBO_MAX_MODEL_DEPTH; i++)
        snprintf(nodes + strlen(nodes), 32, "{'children': [%d]},", i);
    SDL_strlcat(nodes, "{'mesh': 0}", sizeof nodes);
    write_gltf("model.gltf", (GltfParts){.nodes = nodes});
    assert_refused(&workshop.log, try_file("model.gltf"), GOBO_ERROR_LIMIT, "nested more than");
}

static void an_accessor_with_no_view_is_zeros(void **state)
{
    (void)state;
    GltfParts parts = {PRIMITIVE(QUAD_ATTRIBUTES ", 'COLOR_0': 8"),
                       .accessor = "'componentType': 5126, 'count': 4, 'type': 'VEC3'"};
    assert_vector(top_left(load_gltf(parts)), 0, 0, 0, 0);
    parts.primitive = PRIMITIVE(QUAD_POSITION ", 'NORMAL': 8");
    assert_vector(color_at(load_gltf(parts), GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.5, 1, 0.01);
    parts.primitive = PRIMITIVE("'POSITION': 8");
    assert_vector(color_at(load_gltf(parts), GOBO_VIEW_ALBEDO, 0, 0), 0, 0, 0, 0);
}

static void shared_vertices_are_summed_before_any_is_read(void **state)
{
    (void)state;
    char nodes[2000] = "{'children': [", *end = nodes + strlen(nodes);
    for (int i = 1; i <= 40; i++)
        end += sprintf(end, i < 40 ? "%d, " : "%d]}", i);
    for (int i = 0; i < 40; i++) /* each has a pose of its own, and so its own copy */
        end += sprintf(end, ", {'mesh': 0, 'weights': [0]}");
    write_gltf("model.gltf",
               (GltfParts){PRIMITIVE("'POSITION': 8"), .nodes = nodes,
                           .accessor = "'componentType': 5126, 'count': 1000000, 'type': 'VEC3'"});
    workshop.log.largest = 0;
    assert_refused(&workshop.log, try_file("model.gltf"), GOBO_ERROR_LIMIT, "30000000");
    assert_in_range(workshop.log.largest, 1, 1 << 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bare_model_is_framed_and_lit),
        cmocka_unit_test(images_come_from_files_uris_and_chunks),
        cmocka_unit_test(texture_transform_and_wrap),
        cmocka_unit_test(second_uv_set_of_normalised_bytes),
        cmocka_unit_test(tangents_keep_their_handedness),
        cmocka_unit_test(strips_without_normals_or_indices),
        cmocka_unit_test(interleaved_up_to_the_end_of_the_view),
        cmocka_unit_test(sparse_positions),
        cmocka_unit_test(colors_and_alpha),
        cmocka_unit_test(emissive_strength_roughness_and_sides),
        cmocka_unit_test(nodes_instance_meshes_and_lights),
        cmocka_unit_test(light_with_no_range_is_inverse_square),
        cmocka_unit_test(object_material_overrides_only_its_keys),
        cmocka_unit_test(bare_model_uses_its_camera),
        cmocka_unit_test(what_is_not_drawn_gets_one_warning),
        cmocka_unit_test(broken_models),
        cmocka_unit_test(truncated_glb),
        cmocka_unit_test(limits_come_before_memory),
        cmocka_unit_test(an_accessor_with_no_view_is_zeros),
        cmocka_unit_test(shared_vertices_are_summed_before_any_is_read),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
