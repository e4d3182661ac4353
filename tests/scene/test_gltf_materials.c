/* glTF's samplers, and the materials of its extensions. */
#include "workshop.h"

#define MATTE "'pbrMetallicRoughness': {'metallicFactor': 0}"
#define WITH(extensions) "'extensions': {" extensions "}"
#define SPEC_GLOSS(members) WITH("'KHR_materials_pbrSpecularGlossiness': {" members "}")
#define GLASS(members) "'KHR_materials_transmission': {" members "}"

/* Under an even light of 1, and nothing else. */
static const float *in_ambient(GltfParts parts, float x, float y)
{
    gobo_frame frame = load_gltf(parts);
    frame.light_count = 0;
    frame.ambient[0] = frame.ambient[1] = frame.ambient[2] = 1;
    return color_at(frame, GOBO_VIEW_LIT, x, y);
}

/* With no light, against a background of 1. */
static const float *seen_through(GltfParts parts, float x, float y)
{
    gobo_frame frame = load_gltf(parts);
    frame.light_count = 0;
    for (int k = 0; k < 3; k++)
        frame.ambient[k] = 0, frame.background[k] = 1;
    return color_at(frame, GOBO_VIEW_LIT, x, y);
}

static void hard_texels_keep_their_mip_levels(void **state)
{
    (void)state;
    GltfParts parts = {.material =
                           TEXTURED(", " WITH("'KHR_texture_transform': {'scale': [77, 77]}"))};
    static const char *const mipmapped[] = {"'magFilter': 9728",
                                            "'magFilter': 9728, 'minFilter': 9984",
                                            "'magFilter': 9728.0, 'minFilter': 9.987e3"};
    for (size_t i = 0; i < SDL_arraysize(mipmapped); i++) {
        parts.sampler = mipmapped[i];
        assert_vector(top_left(load_gltf(parts)), 0.5, 0.5, 0.5, 0.02);
        gobo_frame near = load_gltf((GltfParts){.material = TEXTURED(""), .sampler = mipmapped[i]});
        assert_vector(color_at(near, GOBO_VIEW_ALBEDO, -0.05f, 0.05f), 1, 0, 0, 0.01);
    }
    parts.sampler = "'magFilter': 9728, 'minFilter': 9728";
    assert_true(top_left(load_gltf(parts))[0] < 0.01f || top_left(load_gltf(parts))[0] > 0.99f);
}

static void whole_numbers_may_be_spelt_as_reals(void **state)
{
    (void)state;
    GltfParts parts = {.nodes = "{'mesh': 0.0}",
                       .material =
                           TEXTURED(", " WITH("'KHR_texture_transform': {'offset': [1, 1.5]}")),
                       .sampler = "'magFilter': 9728.0, 'wrapS': 33071.0, 'wrapT': 3.3648e4"};
    assert_vector(top_left(load_gltf(parts)), 0, 1, 0, 0.01);
}

static void extras_and_names_may_hold_anything(void **state)
{
    (void)state;
    load_gltf((GltfParts){
        .nodes = "{'name': 'half \\ud83d \\u0000 }', 'extras': NaN, 'mesh': 0,"
                 " 'extensions': {'ACME_ids': {'id': 340282366920938463463374607431768211455}}}",
        .more = ", 'extras': {'id': 18446744073709551615, 'far': [1e999, -Infinity, {'a': ']'}]}"});
    assert_int_equal(gobo_get_scene_info(workshop.scene).triangles, 2);
}

static void a_cutoff_above_one_hides_everything(void **state)
{
    (void)state;
    assert_near(
        seen_through((GltfParts){.material = "'alphaMode': 'MASK', 'alphaCutoff': 1"}, 0, 0)[0], 0,
        0);
    assert_near(
        seen_through((GltfParts){.material = "'alphaMode': 'MASK', 'alphaCutoff': 1.1"}, 0, 0)[0],
        1, 0);
    GltfParts parts = {.material = TEXTURED("") ", 'alphaMode': 'MASK', 'alphaCutoff': 7"};
    assert_near(seen_through(parts, 0, 0)[0], 1, 0);
}

static void unlit_is_its_colour_times_its_vertices_whatever_else_it_has(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf((GltfParts){
        PRIMITIVE(QUAD_ATTRIBUTES ", " QUAD_COLOR),
        .material = "'pbrMetallicRoughness': {'baseColorFactor': [0.5, 0.5, 0.5, 1], "
                    "'roughnessFactor': 0.3},"
                    " 'emissiveFactor': [1, 1, 1], " WITH("'KHR_materials_unlit': {}")});
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 0.5, 0.25, 0, 0.005);
    assert_int_equal(workshop.log.warnings, 0);
}

static void occlusion_has_its_strength(void **state)
{
    (void)state;
    GltfParts parts = {.material = MATTE ", 'occlusionTexture': {'index': 0, 'strength': 0.75}"};
    assert_near(in_ambient(parts, -0.5f, 0.5f)[0], 1, 0.005);
    assert_near(in_ambient(parts, 0.5f, 0.5f)[0], 0.25, 0.005);
}

static void transmission_is_tinted_glass(void **state)
{
    (void)state;
    GltfParts parts = {.material =
                           "'pbrMetallicRoughness': {'metallicFactor': 0, 'baseColorFactor': [1, "
                           "0.5, 0, 1]}, " WITH(GLASS("'transmissionFactor': 0.5"))};
    assert_vector(seen_through(parts, 0, 0), 0.48, 0.24, 0, 0.005);
    parts.material =
        MATTE ", " WITH(GLASS("'transmissionFactor': 1, 'transmissionTexture': {'index': 0}"));
    assert_near(seen_through(parts, -0.5f, 0.5f)[1], 0.96, 0.005);
    assert_near(seen_through(parts, 0.5f, 0.5f)[1], 0, 0.005);
    parts.material = MATTE
        ", " WITH(GLASS("'transmissionFactor': 1") ", 'KHR_materials_volume':"
                                                   " {'thicknessFactor': 2, 'attenuationDistance': "
                                                   "1, 'attenuationColor': [1, 0.5, 0]}");
    assert_vector(seen_through(parts, 0, 0), 0.96, 0.24, 0, 0.005);
}

/* Of a white sun along the view, a metal mirrors its colour times what a white one does. */
static float highlight(const char *material, int channel, float x, float y)
{
    gobo_frame frame = load_gltf((GltfParts){.material = material, .image = "'uri': 'shine.tga'"});
    gobo_light sun = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    frame.lights = &sun, frame.light_count = 1;
    frame.ambient[0] = frame.ambient[1] = frame.ambient[2] = 0;
    return color_at(frame, GOBO_VIEW_LIT, x, y)[channel];
}

static void specular_and_glossiness_become_their_like(void **state)
{
    (void)state;
    const float peak = 1 / (4 * 3.14159f * 0.0625f); /* D Vis, head on, at a gloss of 0.5 */
    const char *gold = SPEC_GLOSS("'diffuseFactor': [0, 0, 0, 1], 'specularFactor': [1, 0.7, 0.3],"
                                  " 'glossinessFactor': 0.5") ", " MATTE;
    assert_near(highlight(gold, 1, 0, 0), 0.7 * peak, 0.02);
    const char *plastic =
        SPEC_GLOSS("'diffuseFactor': [0.6, 0, 0, 1], 'specularFactor': [0.04, 0.04, 0.04],"
                   " 'glossinessFactor': 0.5");
    assert_near(highlight(plastic, 0, 0, 0), 0.6 * 0.96 / 3.14159 + 0.04 * peak, 0.005);
    const char *mapped =
        SPEC_GLOSS("'diffuseFactor': [0, 0, 0, 1], 'specularGlossinessTexture': {'index': 0},"
                   " 'glossinessFactor': 0.5");
    /* A TGA with its top row first, in BGRA: the quadrants, the white one with no gloss. */
    write_bytes("shine.tga",
                "\0\0\2\0\0\0\0\0\0\0\0\0\2\0\2\0\x20\x28"
                "\0\0\xFF\xFF\0\xFF\0\xFF\xFF\0\0\xFF\xFF\xFF\xFF\0",
                34);
    assert_near(highlight(mapped, 1, 0.5f, 0.5f), peak, 0.03);
    assert_near(highlight(mapped, 0, 0.5f, 0.5f), 0, 0.01);
    assert_near(highlight(mapped, 0, 0.5f, -0.5f), peak / 16, 0.005);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
    assert_upright_quadrants(load_gltf((GltfParts){
        .material = SPEC_GLOSS("'diffuseTexture': {'index': 0}, 'specularFactor': [0, 0, 0]")}));
    /* A specular image that is laid on another way counts as its mean. */
    assert_upright_quadrants(load_gltf((GltfParts){
        .material =
            SPEC_GLOSS("'diffuseTexture': {'index': 0}, 'specularFactor': [0.04, 0.04, 0.04],"
                       " 'specularGlossinessTexture': {'index': 0, 'texCoord': 1}")}));
}

static void a_fault_in_what_a_material_can_do_without_is_a_warning(void **state)
{
    (void)state;
    const struct {
        const char *material, *warning;
    } cases[] = {
        {"'occlusionTexture': {'index': 0}", "gone.png: no such file; it is left out"},
        {WITH(GLASS("'transmissionFactor': 'clear'")), "transmissionFactor: expected a number"},
        {SPEC_GLOSS("'specularGlossinessTexture': {'index': 0}"), "gone.png"},
        {SPEC_GLOSS("'diffuseTexture': {'index': 0}") ", " MATTE,
         "pbrMetallicRoughness is used instead"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        load_gltf((GltfParts){.material = cases[i].material, .image = "'uri': 'gone.png'"});
        assert_one_warning(cases[i].warning);
        assert_int_equal(workshop.log.errors, 0);
    }
}

static void a_volumes_thickness_scales_with_its_node(void **state)
{
    (void)state;
    GltfParts parts = {
        .material = MATTE
        ", " WITH(GLASS("'transmissionFactor': 1") ", 'KHR_materials_volume': {'thicknessFactor': "
                                                   "4, 'attenuationDistance': 1, "
                                                   "'attenuationColor': [1, 0.5, 0]}"),
        .nodes = "{'children': [1, 2], 'scale': [0.5, 0.5, 0.5]}, {'mesh': 0, 'translation': [-1, "
                 "0, 0]}, {'mesh': 0, 'translation': [1, 0, 0], 'scale': [-0.5, 0.5, 0.5]}"};
    assert_vector(seen_through(parts, -0.5f, 0), 0.96, 0.24, 0, 0.005);
    assert_vector(seen_through(parts, 0.5f, 0), 0.96, 0.48, 0, 0.005);
}

static void an_unreadable_image_is_one_warning_and_does_not_glow(void **state)
{
    (void)state;
    write_json("map.dds", "DDS |");
    gobo_frame frame = load_gltf((GltfParts){
        .material = TEXTURED("") ", 'emissiveFactor': [9, 9, 9], 'emissiveTexture': {'index': 0}",
        .image = "'uri': 'map.dds'"});
    assert_one_warning("map.dds: gobo does not read DDS");
    assert_vector(top_left(frame), 1, 1, 1, 0.005);

    assert_true(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0] < 2);
    load_gltf((GltfParts){.material = TEXTURED(""), .image = "'bufferView': 0"});
    assert_one_warning("images[0]: the embedded image");
}

static gobo_material_desc material_of(gobo_frame frame)
{
    gobo_material_desc desc;
    assert_int_equal(gobo_get_material(workshop.renderer, frame.draws[0].material, &desc), GOBO_OK);
    return desc;
}

static void each_layers_extension_is_read_with_its_maps(void **state)
{
    (void)state;
    gobo_material_desc desc = material_of(load_gltf((GltfParts){
        .material = WITH(GLASS(
            "'transmissionFactor': 1") ", 'KHR_materials_ior': {'ior': 2.4},"
                                       "'KHR_materials_specular': {'specularFactor': 0.3, "
                                       "'specularColorFactor': [2, 1, 0],"
                                       " 'specularTexture': {'index': 0}, 'specularColorTexture': "
                                       "{'index': 0}},"
                                       "'KHR_materials_diffuse_transmission': "
                                       "{'diffuseTransmissionFactor': 0.4,"
                                       " 'diffuseTransmissionColorFactor': [1, 0.5, 0], "
                                       "'diffuseTransmissionTexture': "
                                       "{'index': 0}, 'diffuseTransmissionColorTexture': {'index': "
                                       "0, 'texCoord': 1}},"
                                       "'KHR_materials_sheen': {'sheenColorFactor': [0, 1, 0.5], "
                                       "'sheenRoughnessFactor': 0.2,"
                                       " 'sheenColorTexture': {'index': 0}, "
                                       "'sheenRoughnessTexture': {'index': 0}},"
                                       "'KHR_materials_clearcoat': {'clearcoatFactor': 0.6, "
                                       "'clearcoatRoughnessFactor': 0.3,"
                                       " 'clearcoatTexture': {'index': 0}, "
                                       "'clearcoatRoughnessTexture': {'index': 0},"
                                       " 'clearcoatNormalTexture': {'index': 1, 'scale': 0.5}},"
                                       "'KHR_materials_volume': {'thicknessFactor': 2, "
                                       "'thicknessTexture': {'index': 0}}"),
        .more = ", 'extensionsRequired': ['KHR_materials_ior', 'KHR_materials_specular',"
                " 'KHR_materials_diffuse_transmission', 'KHR_materials_sheen',"
                " 'KHR_materials_clearcoat']"}));
    assert_int_equal(workshop.log.warnings, 0);
    assert_vector(((float[]){desc.ior, desc.reflectance, desc.translucency}), 2.4, 0.3, 0.4, 1e-6);
    assert_vector(((float[]){desc.sheen_gloss, desc.clearcoat, desc.clearcoat_gloss}), 0.8, 0.6,
                  0.7, 1e-6);
    assert_vector(
        ((float[]){desc.clearcoat_normal_scale, desc.thickness, desc.translucency_color[3]}), 0.5,
        2, 1, 1e-6);
    assert_vector(desc.reflectance_color, 2, 1, 0, 0);
    assert_vector(desc.translucency_color, 1, 0.5, 0, 0);
    assert_vector(desc.sheen, 0, 1, 0.5, 0);
    assert_int_equal(desc.translucency_color_map.uv_set, 1);
    /* One image makes two textures: one of colours, and one of data. */
    uint64_t colors = desc.sheen_map.texture.id, data = desc.clearcoat_map.texture.id;
    assert_true(colors && data && colors != data && desc.clearcoat_normal_map.texture.id != data);
    assert_true(desc.reflectance_color_map.texture.id == colors &&
                desc.translucency_color_map.texture.id == colors);
    assert_true(
        desc.reflectance_map.texture.id == data && desc.translucency_map.texture.id == data &&
        desc.sheen_roughness_map.texture.id == data && desc.thickness_map.texture.id == data &&
        desc.clearcoat_roughness_map.texture.id == data);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
}

static void a_layers_map_lies_upright_and_a_broken_layer_alone_is_left_out(void **state)
{
    (void)state;
    GltfParts parts = {
        .material = MATTE ", " WITH(
            "'KHR_materials_clearcoat': {'clearcoatFactor': 1, 'clearcoatRoughnessFactor': 'no'},"
            "'KHR_materials_diffuse_transmission': {'diffuseTransmissionFactor': 0.75,"
            " 'diffuseTransmissionColorTexture': {'index': 0}}")};
    assert_vector(in_ambient(parts, -0.5f, 0.5f), 1, 0.25, 0.25, 0.01);
    assert_vector(in_ambient(parts, -0.5f, -0.5f), 0.25, 0.25, 1, 0.01);
    assert_one_warning("clearcoatRoughnessFactor: expected a number");
    assert_near(material_of(load_gltf(parts)).clearcoat, 0, 0);
}

static void a_model_that_is_placed_larger_is_thicker_and_no_darker(void **state)
{
    (void)state;
    write_gltf(
        "thick.gltf",
        (GltfParts){
            .material = WITH(
                GLASS("'transmissionFactor': 1") ", 'KHR_materials_volume':"
                                                 " {'thicknessFactor': 2, 'attenuationDistance': 4,"
                                                 " 'attenuationColor': [1, 0.5, 0.25]}")});
    gobo_material_desc desc =
        material_of(load_scene("{'objects': [{'model': 'thick.gltf', 'scale': [3, 3, 3]}]}"));
    assert_near(desc.thickness, 6, 1e-5);
    assert_vector(desc.absorption, 0, log(2) / 12, log(4) / 12, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_texels_keep_their_mip_levels),
        cmocka_unit_test(whole_numbers_may_be_spelt_as_reals),
        cmocka_unit_test(extras_and_names_may_hold_anything),
        cmocka_unit_test(a_cutoff_above_one_hides_everything),
        cmocka_unit_test(unlit_is_its_colour_times_its_vertices_whatever_else_it_has),
        cmocka_unit_test(occlusion_has_its_strength),
        cmocka_unit_test(transmission_is_tinted_glass),
        cmocka_unit_test(specular_and_glossiness_become_their_like),
        cmocka_unit_test(a_fault_in_what_a_material_can_do_without_is_a_warning),
        cmocka_unit_test(a_volumes_thickness_scales_with_its_node),
        cmocka_unit_test(an_unreadable_image_is_one_warning_and_does_not_glow),
        cmocka_unit_test(each_layers_extension_is_read_with_its_maps),
        cmocka_unit_test(a_layers_map_lies_upright_and_a_broken_layer_alone_is_left_out),
        cmocka_unit_test(a_model_that_is_placed_larger_is_thicker_and_no_darker),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
