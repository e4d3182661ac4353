/* gobo_scene_options, and what a scene file says in their place. */
#include "workshop.h"

#include <stdio.h>

#define SUN(lux) LIGHTS("{'type': 'directional', 'intensity': " #lux "}")
#define LIT_SQUARE "{'mesh': 0, " LIGHT_0 "}"

static const gobo_scene_options BEST = {true, true, true, .lines = true};

static gobo_frame load_with(GltfParts parts, gobo_scene_options options)
{
    write_gltf("model.gltf", parts);
    gobo_destroy_scene(workshop.scene);
    test_hooks_clear_log(&workshop.log);
    assert_int_equal(
        gobo_load_scene_with(workshop.renderer, "model.gltf", &options, &workshop.scene), GOBO_OK);
    return gobo_get_scene_frame(workshop.scene, 32, 32);
}

static void unasked_there_is_no_sky_shadow_or_exposure(void **state)
{
    (void)state;
    gobo_frame frame = load_gltf((GltfParts){.nodes = LIT_SQUARE, .more = SUN(683)});
    assert_true(frame.exposure == 1 && !frame.lights[0].shadow && frame.ambient[0] == 0);
    assert_false(gobo_get_scene_info(workshop.scene).measured_exposure);
    frame = load_with((GltfParts){0}, gobo_default_scene_options());
    assert_true(!frame.sky.id && !frame.reflections && frame.ambient[0] == 0.2f);
    assert_true(frame.light_count == 2 && frame.lights[0].intensity == 2.6f);
}

static void real_units_are_exposed_in_a_bare_model_or_by_a_key(void **state)
{
    (void)state;
    gobo_frame frame = load_with((GltfParts){.nodes = LIT_SQUARE, .more = SUN(68300)}, BEST);
    assert_true(gobo_get_scene_info(workshop.scene).measured_exposure && !frame.sky.id);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0] * frame.exposure, 0.35, 0.01);
    float bare = frame.exposure;
    frame = load_scene("{'objects': [{'model': 'model.gltf'}], 'exposure': 'auto'}");
    assert_near(frame.exposure / bare, 1, 0.02);
    assert_true(gobo_get_scene_info(workshop.scene).measured_exposure);
}

static void a_mirror_with_no_lights_reflects_a_hidden_sky(void **state)
{
    (void)state;
    GltfParts parts = {.material = "'pbrMetallicRoughness': {'roughnessFactor': 0}",
                       .nodes = "{'mesh': 0, 'scale': [0.5, 1, 1]}"};
    gobo_frame frame = load_with(parts, BEST);
    assert_true(frame.sky.id && frame.exposure == 1 && !frame.lights[0].shadow);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], 0.4, 0.05);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0.9f, 0)[0], 0, 0);
}

/* The sun slants from the right, so the small square's shadow falls on the middle of the large one.
 */
#define SHADED(scale)                                                                              \
    "{'mesh': 0, 'children': [1, 2]}, {'rotation': [0, 0.3827, 0, 0.9239], " LIGHT_0 "},"          \
    "{'mesh': 0, 'translation': [5, 0, 5], 'scale': [" scale ", 1]}"

static void a_models_lights_cast_shadows_when_asked(void **state)
{
    (void)state;
    gobo_frame frame = load_with((GltfParts){.nodes = SHADED("0.4, 0.4"), .more = SUN(3)}, BEST);
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], 0, 0);
    assert_true(color_at(frame, GOBO_VIEW_LIT, 0.8f, 0)[0] > 0.5f);
    frame = load_scene(
        "{'objects': [{'model': 'model.gltf', 'light_shadows': true}, {'model': 'model.gltf'}]}");
    assert_true(frame.lights[0].shadow && !frame.lights[1].shadow);
}

static void a_bulb_in_a_closed_lamp_casts_none(void **state)
{
    (void)state;
    /* Just before the bulb is a small square that faces it, and shades all of the large one. */
    GltfParts parts = {
        .nodes = "{'mesh': 0, 'children': [1, 2]}, {'translation': [0, 0, 2], " LIGHT_0 "},"
                 "{'mesh': 0, 'translation': [0, 0, 1.9], 'scale': [0.1, 0.1, 1], 'rotation': [0, "
                 "1, 0, 0]}",
        .more = LIGHTS("{'type': 'point', 'intensity': 500}")};
    gobo_frame frame = load_with(parts, BEST);
    assert_false(frame.lights[0].shadow);
    assert_int_equal(workshop.log.infos, 1);
}

static void lines_and_points_become_thin_solids(void **state)
{
    (void)state;
    const size_t wires[] = {4, 2, 4, 3}; /* points, lines, a loop and a strip, of four vertices */
    for (int mode = 0; mode < 4; mode++) {
        char primitive[64];
        SDL_snprintf(primitive, sizeof primitive, "'attributes': {" QUAD_POSITION "}, 'mode': %d",
                     mode);
        load_with((GltfParts){.primitive = primitive}, BEST);
        gobo_scene_info info = gobo_get_scene_info(workshop.scene);
        assert_int_equal(info.triangles, 8 * wires[mode]);
        assert_vector(info.bounds_max, 1.02, 1.02, 0.02, 0.02);
        assert_int_equal(workshop.log.warnings, 0);
    }
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
    /* The strip's slant passes through the middle, where its outside is seen, unlit. */
    gobo_frame frame = gobo_get_scene_frame(workshop.scene, 32, 32);
    gobo_draw thick = frame.draws[0];
    thick.transform[0] = thick.transform[5] = thick.transform[10] = 20;
    frame.draws = &thick;
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 1, 1, 1, 0.001);
    assert_true(color_at(frame, GOBO_VIEW_POSITION, 0, 0)[2] > 0);
}

static void of_lights_that_all_reach_all_meshes_the_strongest_cast_shadows(void **state)
{
    (void)state;
    enum { COUNT = 400 };
    static char nodes[COUNT * 140];
    char *end =
        nodes +
        sprintf(nodes, "{'extensions': {'KHR_lights_punctual': {'light': 0}}, 'children': [");
    for (int i = 1; i <= COUNT; i++)
        end += sprintf(end, i < COUNT ? "%d, " : "%d]}", i);
    for (int i = 0; i < COUNT; i++)
        end += sprintf(end,
                       ", {'mesh': 0, 'translation': [%d, %d, %d], 'extensions': "
                       "{'KHR_lights_punctual': {'light': %d}}}",
                       i % 20 * 3, i / 20 * 3, i % 3, i == COUNT - 1);
    const char *const lights[] = {
        LIGHTS("{'type': 'point', 'intensity': 9}, {'type': 'point', 'intensity': 10}"),
        LIGHTS("{'type': 'point', 'range': 4}, {'type': 'point', 'range': 4}")};
    for (int ranged = 0; ranged < 2; ranged++) {
        gobo_frame frame = load_with((GltfParts){.nodes = nodes, .more = lights[ranged]},
                                     (gobo_scene_options){.light_shadows = true});
        size_t shadows = 0;
        for (size_t i = 0; i < frame.light_count; i++)
            shadows += frame.lights[i].shadow;
        assert_int_equal(shadows, ranged ? COUNT + 1 : 124);
        assert_true(frame.lights[COUNT].shadow && workshop.log.infos == !ranged);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unasked_there_is_no_sky_shadow_or_exposure),
        cmocka_unit_test(real_units_are_exposed_in_a_bare_model_or_by_a_key),
        cmocka_unit_test(a_mirror_with_no_lights_reflects_a_hidden_sky),
        cmocka_unit_test(a_models_lights_cast_shadows_when_asked),
        cmocka_unit_test(a_bulb_in_a_closed_lamp_casts_none),
        cmocka_unit_test(lines_and_points_become_thin_solids),
        cmocka_unit_test(of_lights_that_all_reach_all_meshes_the_strongest_cast_shadows),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
