/* A scene file's keys for layers and for a material's own shader. */
#include "workshop.h"

#define CARD(keys) "{'shape': 'box', 'scale': [2, 2, 0.01], 'material': {" keys "}}"
#define AFTER "vec3 gobo_after_lights(GoboSurface s, vec3 v, vec3 direct, vec3 indirect)\n"

static gobo_material_desc desc_of(gobo_draw draw)
{
    gobo_material_desc desc;
    assert_int_equal(gobo_get_material(workshop.renderer, draw.material, &desc), GOBO_OK);
    return desc;
}

static void every_layers_key_reaches_its_field(void **state)
{
    (void)state;
    gobo_frame frame = load_scene("{'multiscatter': true, 'refraction': true, 'objects': [" CARD(
        "'ior': 2, 'reflectance': 0.1, 'translucency': 0.2, 'sheen_gloss': 0.3,"
        "'clearcoat': 0.4, 'clearcoat_gloss': 0.6, 'clearcoat_normal_scale': -2,"
        "'thickness': 7, 'reflectance_color': [3, 1, 0], 'sheen': [0, 0.5, 1],"
        "'translucency_color': [1, 0, 0.5, 0.25], 'absorption': [4, 5, 6],"
        "'sheen_map': 'tilt.png', 'clearcoat_map': {'file': 'tilt.png', 'uv_set': 1}") "," CARD("") "]}");
    gobo_material_desc desc = desc_of(frame.draws[0]);
    assert_true(frame.multiscatter && frame.refraction);
    assert_vector(((float[]){desc.ior, desc.reflectance, desc.translucency}), 2, 0.1, 0.2, 1e-6);
    assert_vector(((float[]){desc.sheen_gloss, desc.clearcoat, desc.clearcoat_gloss}), 0.3, 0.4,
                  0.6, 1e-6);
    assert_vector(
        ((float[]){desc.clearcoat_normal_scale, desc.thickness, desc.translucency_color[3]}), -2, 7,
        0.25, 0);
    assert_vector(desc.reflectance_color, 3, 1, 0, 0);
    assert_vector(desc.sheen, 0, 0.5, 1, 0);
    assert_vector(desc.absorption, 4, 5, 6, 0);
    assert_true(desc.clearcoat_map.uv_set == 1 && desc.sheen_map.texture.id &&
                desc.sheen_map.texture.id != desc.clearcoat_map.texture.id);
    assert_near(desc_of(frame.draws[1]).ior, 1.5, 0);
}

static void write_shader(const char *text)
{
    write_bytes("own.glsl", text, strlen(text));
}

static void a_shader_has_its_numbers_and_its_ramp(void **state)
{
    (void)state;
    write_shader(AFTER
                 "{ return gobo_ramp(vec2(0.55, 0)).rgb * gobo_numbers[1] + gobo_numbers[2]; }");
    gobo_frame frame =
        load_scene("{'objects': [" CARD("'shader': 'own.glsl', 'shader_numbers': [9, 0.5],"
                                        "'ramp': 'quadrants.png', 'ramp_filter': 'nearest'") "]}");
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 0, 0.5, 0, 0.001);
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    assert_string_equal(info.files[1], "own.glsl");
    write_json("own.json", "{'objects': [" CARD("'shader': 'own.glsl'") "]}");
    assert_true(fail_each_allocation(load_with_hooks, "own.json") > 10);
}

static void a_broken_shader_is_one_error_and_the_scene_has_stock_shading(void **state)
{
    (void)state;
    write_shader("\n\n" AFTER "{ return nothing; }");
    assert_int_equal(try_scene("{'ambient': [0.5, 0.5, 0.5], 'objects': [" CARD(
                         "'shader': 'own.glsl'") "," CARD("'shader': 'own.glsl', 'gloss': 0") "]}"),
                     GOBO_OK);
    assert_non_null(strstr(workshop.log.message, "objects[0].material.shader: own.glsl"));
    assert_refused(&workshop.log, GOBO_ERROR_FORMAT, GOBO_ERROR_FORMAT, "0:4");
    assert_near(color_at(gobo_get_scene_frame(workshop.scene, 64, 64), GOBO_VIEW_LIT, 0, 0)[0], 0.5,
                0.005);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    assert_refused(&workshop.log, try_scene("{'objects': [" CARD("'shader': 'gone.glsl'") "]}"),
                   GOBO_ERROR_FILE, "gone.glsl");
    assert_refused(
        &workshop.log,
        try_scene("{'objects': [" CARD("'shader_numbers': [1, 2, 3, 4, 5, 6, 7, 8, 9]") "]}"),
        GOBO_ERROR_FORMAT, "up to 8 numbers");
    assert_refused(&workshop.log, try_scene("{'objects': [" CARD("'ramp_filter': 'mipmap'") "]}"),
                   GOBO_ERROR_FORMAT, "nearest");
    assert_refused(&workshop.log, try_scene("{'objects': [" CARD("'clearcoat': 2") "]}"),
                   GOBO_ERROR_FORMAT, "clearcoat");
}

/* Its left ball, seen straight on. From the side that the sun is on, the ramp's tones fall in
 * steps. */
static void the_toon_example_has_bands_and_a_rim(void **state)
{
    (void)state;
    gobo_frame frame = load_file(EXAMPLES "/toon/toon.json");
    assert_int_equal(workshop.log.errors + workshop.log.warnings, 0);
    gobo_draw ball = frame.draws[1];
    ball.transform[12] = ball.transform[13] = 0;
    frame.draws = &ball, frame.draw_count = frame.light_count = 1;
    frame.anti_aliasing = GOBO_ANTI_ALIASING_NONE;
    int steps = 0;
    float last = color_at(frame, GOBO_VIEW_LIT, -0.48f, 0.48f)[2], inner = last;
    for (int i = -11; i < 12; i++) {
        float tone = color_at(frame, GOBO_VIEW_LIT, 0.04f * (float)i, -0.04f * (float)i)[2];
        steps += fabsf(tone - last) > 0.005f;
        last = tone;
    }
    assert_int_equal(steps, 3);
    assert_true(color_at(frame, GOBO_VIEW_LIT, -0.55f, 0.55f)[2] > 2 * inner);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layers_key_reaches_its_field),
        cmocka_unit_test(a_shader_has_its_numbers_and_its_ramp),
        cmocka_unit_test(a_broken_shader_is_one_error_and_the_scene_has_stock_shading),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(the_toon_example_has_bands_and_a_rim),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
