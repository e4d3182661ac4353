/* Scene files that are right: every key arrives, and what can be shared is. */
#include "workshop.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEGREES(angle) ((angle)*3.14159265358979 / 180)
/* A plane that fills color_at()'s view, with its image upright. */
#define WALL "'shape': 'plane', 'scale': [2, 1, 2], 'rotation': [1, 0, 0, 1]"

static void empty_scene_has_the_defaults(void **state)
{
    (void)state;
    gobo_frame frame = load_scene("{}");
    assert_int_equal(frame.light_count + frame.draw_count, 0);
    assert_int_equal(frame.shading, GOBO_SHADING_PBR);
    assert_int_equal(frame.pixel_lights, 4);
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 0, 0, 0, 0);
    assert_false(gobo_get_scene_info(workshop.scene).bare_model);
}

static void settings_reach_the_frame(void **state)
{
    (void)state;
    gobo_frame frame = load_scene(
        "{'version': 1, 'shading': 'blinn', 'path': 'forward', 'pixel_lights': 7,"
        " 'cookie_filter': 'linear', 'ambient': [0.1, 0.2, 0.3], 'background': [1, 2, 3],"
        " 'haze': 0.25, 'exposure': 2, 'tone_map': 'aces', 'light_geometry': 'meshes',"
        " 'beam_quality': 'high', 'shadow_distance': 50, 'sky': 'quadrants.png'}");
    assert_int_equal(frame.shading, GOBO_SHADING_BLINN);
    assert_int_equal(frame.path, GOBO_PATH_FORWARD);
    assert_int_equal(frame.pixel_lights, 7);
    assert_int_equal(frame.cookie_filter, GOBO_FILTER_LINEAR);
    assert_vector(frame.ambient, 0.1, 0.2, 0.3, 1e-7);
    assert_vector(frame.background, 1, 2, 3, 0);
    assert_near(frame.haze, 0.25, 0);
    assert_near(frame.exposure, 2, 0);
    assert_int_equal(frame.tone_map, GOBO_TONE_MAP_ACES);
    assert_int_equal(frame.light_geometry, GOBO_GEOMETRY_MESHES);
    assert_int_equal(frame.beam_quality, GOBO_QUALITY_HIGH);
    assert_near(frame.shadow_distance, 50, 0);
    assert_true(frame.sky.id);
}

static void skies_and_light_sizes_arrive(void **state)
{
    (void)state;
    gobo_frame frame =
        load_scene("{'sky': 'quadrants.png', 'sky_rotation': 90, 'sky_intensity': 3,"
                   " 'hide_sky': true, 'lights': [{'type': 'point', 'radius': 0.25},"
                   " {'type': 'directional', 'angular_radius': 2},"
                   " {'type': 'area', 'size': [2, 0.5], 'cookie': 'odd.png'}],"
                   " 'objects': [{'shape': 'box'}, {'shape': 'box', 'sky': 'quadrants.png'},"
                   " {'shape': 'box', 'sky': ['quadrants.png', 'quadrants.png', 'quadrants.png',"
                   " 'quadrants.png', 'quadrants.png', 'quadrants.png']}]}");
    assert_near(frame.sky_rotation, DEGREES(90), 1e-6);
    assert_near(frame.sky_intensity, 3, 0);
    assert_true(frame.hide_sky);
    assert_near(frame.lights[0].radius, 0.25, 0);
    assert_near(frame.lights[1].angular_radius, DEGREES(2), 1e-7);
    assert_int_equal(frame.lights[2].type, GOBO_LIGHT_AREA);
    assert_near(frame.lights[2].size[0], 2, 0);
    assert_near(frame.lights[2].size[1], 0.5, 0);
    assert_true(frame.lights[2].cookie.id);
    assert_false(frame.draws[0].sky.id);
    assert_int_equal(frame.draws[1].sky.id, frame.sky.id);
    assert_true(frame.draws[2].sky.id && frame.draws[2].sky.id != frame.sky.id);
}

static void optics_arrive(void **state)
{
    (void)state;
    const gobo_light *light =
        load_scene("{'lights': [{'type': 'spot', 'cookie_mirrored': true, 'cookie_rotation': 30,"
                   " 'second_cookie': 'odd.png', 'second_cookie_channel': 'alpha',"
                   " 'second_cookie_rotation': -40, 'second_cookie_offset': [2, 3], 'iris': 0.25,"
                   " 'shutters': [{'depth': 0.5}, {'angle': 90, 'depth': 0.125}], 'blur': 0.75,"
                   " 'lens_radius': 4, 'focus': 5,"
                   " 'prism': {'facets': 6, 'spread': 7, 'rotation': 8}}]}")
            .lights;
    const double pairs[][2] = {{light->cookie_mirrored, 1},
                               {light->cookie_rotation, DEGREES(30)},
                               {light->second_cookie_rotation, DEGREES(-40)},
                               {light->second_cookie_offset[1], 3},
                               {light->iris, 0.25},
                               {light->shutter_count, 2},
                               {light->shutters[0].depth, 0.5},
                               {light->shutters[1].angle, DEGREES(90)},
                               {light->blur, 0.75},
                               {light->lens_radius, 4},
                               {light->focus, 5},
                               {light->prism.facets, 6},
                               {light->prism.spread, DEGREES(7)},
                               {light->prism.rotation, DEGREES(8)}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        assert_near(pairs[i][0], pairs[i][1], 1e-6);
    gobo_cookie_info info;
    assert_int_equal(gobo_get_cookie_info(workshop.renderer, light->second_cookie, &info), GOBO_OK);
    assert_int_equal(info.channel, GOBO_CHANNEL_ALPHA);
}

static void keys_win_over_the_quality_that_stands_for_them(void **state)
{
    (void)state;
    gobo_frame frame = load_scene("{'quality': 'high'}");
    assert_true(frame.reflections);
    assert_int_equal(frame.anti_aliasing, GOBO_ANTI_ALIASING_SUPERSAMPLE);
    assert_int_equal(frame.pixel_lights, GOBO_ALL_LIGHTS);
    frame = load_scene("{'reflections': false, 'anti_aliasing': 'edges', 'pixel_lights': 2,"
                       " 'quality': 'high'}");
    assert_false(frame.reflections);
    assert_int_equal(frame.anti_aliasing, GOBO_ANTI_ALIASING_EDGES);
    assert_int_equal(frame.pixel_lights, 2);
}

static void ultra_turns_on_the_best_but_what_the_file_turns_off(void **state)
{
    (void)state;
    gobo_frame frame = load_scene("{'refraction': false, 'quality': 'ultra'}");
    assert_int_equal(frame.anti_aliasing, GOBO_ANTI_ALIASING_TEMPORAL);
    assert_true(frame.reflections && frame.scene_reflections && frame.multiscatter);
    assert_true(frame.bounce_light && frame.ambient_occlusion > 0);
    assert_false(frame.refraction);
}

static void the_keys_of_the_output_and_of_a_sprite_arrive(void **state)
{
    (void)state;
    gobo_frame frame = load_scene(
        "{'render_scale': 0.75, 'bloom': 0.125, 'tone_map': 'agx', 'anti_aliasing': 'temporal',"
        " 'objects': [{'shape': 'plane', 'uv_rect': [0.5, 0.25, -0.125, 2]}, {'shape': 'plane'}]}");
    assert_near(frame.render_scale, 0.75, 0);
    assert_near(frame.bloom, 0.125, 0);
    assert_int_equal(frame.tone_map, GOBO_TONE_MAP_AGX);
    assert_int_equal(frame.anti_aliasing, GOBO_ANTI_ALIASING_TEMPORAL);
    static const float RECTS[2][4] = {{0.5f, 0.25f, -0.125f, 2}, {0, 0, 1, 1}};
    for (int i = 0; i < 2; i++)
        assert_memory_equal(frame.draws[i].uv_rect, RECTS[i], sizeof RECTS[i]);
}

static void the_keys_of_the_air_arrive(void **state)
{
    (void)state;
    gobo_frame frame = load_scene(
        "{'fog': {'density': 1, 'base': 2, 'falloff': 3}, 'haze_anisotropy': -0.5,"
        " 'haze_height': {'falloff': 4}, 'haze_absorbs': true,"
        " 'haze_noise': {'amount': 0.5, 'size': 6, 'offset': [7, 8, 9]},"
        " 'haze_volumes': [{'shape': 'box', 'density': 1}, {'shape': 'sphere', 'density': 2,"
        " 'position': [1, 2, 3], 'scale': [4, 5, 6], 'rotation': [0, 1, 0, 0]}],"
        " 'lights': [{'type': 'spot', 'beam_intensity': 3}]}");
    assert_true(frame.fog_height.base == 2 && frame.fog_height.falloff == 3);
    assert_true(frame.haze_height.base == 0 && frame.haze_height.falloff == 4);
    assert_true(frame.haze_anisotropy == -0.5f && frame.haze_absorbs);
    assert_true(frame.haze_noise.amount == 0.5f && frame.haze_noise.size == 6);
    assert_vector(frame.haze_noise.offset, 7, 8, 9, 0);
    assert_int_equal(frame.haze_volume_count, 2);
    const gobo_haze_volume *sphere = &frame.haze_volumes[1];
    assert_true(frame.haze_volumes[0].shape == GOBO_SHAPE_BOX);
    assert_true(sphere->shape == GOBO_SHAPE_SPHERE && sphere->density == 2);
    assert_vector(sphere->transform, -4, 0, 0, 1e-6);
    assert_vector(sphere->transform + 12, 1, 2, 3, 0);
    assert_near(frame.lights[0].beam_intensity, 3, 0);
}

static void the_keys_of_scene_reflections_arrive(void **state)
{
    (void)state;
    gobo_frame frame =
        load_scene("{'scene_reflections': true, 'mirror_depth': 3,"
                   " 'reflection_probes': [{'position': [1, 2, 3]}, {'position': [4, 5, 6]}]}");
    assert_true(frame.scene_reflections && frame.mirror_depth == 3);
    assert_int_equal(frame.reflection_probe_count, 2);
    assert_vector(frame.reflection_probes[1].position, 4, 5, 6, 0);
}

static void fog_and_the_keys_of_game_surfaces_arrive(void **state)
{
    (void)state;
    gobo_frame frame =
        load_scene("{'pixel_lights': 'all', 'fog': {'density': 0.25, 'color': [1, 2, 3]},"
                   " 'lights': [{'type': 'point', 'shadow_layers': 5}]}");
    assert_int_equal(frame.pixel_lights, GOBO_ALL_LIGHTS);
    assert_near(frame.fog.density, 0.25, 0);
    assert_vector(frame.fog.color, 1, 2, 3, 0);
    assert_int_equal(frame.lights[0].shadow_layers, 5);

    frame = load_scene("{'background': [0.25, 0.25, 0.25], 'objects': [{" WALL
                       ", 'tint': [1, 0.5, 0, 0.5],"
                       " 'material': {'unlit': true, 'alpha_mode': 'add', 'depth_offset': 1}}]}");
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0, 0), 0.75, 0.5, 0.25, 0.002);

    /* The top left of the image is pure red, and the top right pure green. */
    frame = load_scene(
        "{'ambient': [0.5, 0.5, 0.5], 'objects': [{" WALL ", 'material': {"
        "'occlusion_map': {'file': 'quadrants.png', 'filter': 'nearest'},"
        " 'light_map': {'file': 'quadrants.png', 'filter': 'nearest'}, 'light_map_scale': 2}}]}");
    assert_vector(color_at(frame, GOBO_VIEW_LIT, -0.5, 0.5), 2.5, 0.5, 0.5, 0.01);
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0.5, 0.5), 0, 2, 0, 0.01);
}

static void every_light_key_arrives(void **state)
{
    (void)state;
    gobo_light light =
        load_scene("{'lights': [{'type': 'spot', 'position': [1, 2, 3], 'direction': [0, -2, 0],"
                   " 'up': [1, 0, 0], 'color': [4, 5, 6], 'intensity': 7, 'range': 8,"
                   " 'falloff': 'range_squared', 'inner_angle': 10, 'outer_angle': 30,"
                   " 'aspect': 1.5, 'cookie': 'odd.png', 'cookie_channel': 'alpha',"
                   " 'cookie_size': 9, 'cookie_offset': [0.25, -1], 'ies': 'lamp.ies',"
                   " 'shadow': true, 'shadow_bias': 2, 'bounce': 3,"
                   " 'beam': true, 'layers': 6,"
                   " 'importance': 'low'}]}")
            .lights[0];
    assert_int_equal(light.type, GOBO_LIGHT_SPOT);
    assert_vector(light.position, 1, 2, 3, 0);
    assert_vector(light.direction, 0, -2, 0, 0);
    assert_vector(light.up, 1, 0, 0, 0);
    assert_vector(light.color, 4, 5, 6, 0);
    assert_vector(((float[]){light.intensity, light.range, light.cookie_size}), 7, 8, 9, 0);
    assert_int_equal(light.falloff, GOBO_FALLOFF_RANGE_SQUARED);
    assert_near(light.inner_angle, DEGREES(10), 1e-7);
    assert_near(light.outer_angle, DEGREES(30), 1e-7);
    assert_near(light.aspect, 1.5, 0);
    assert_true(light.cookie_offset[0] == 0.25f && light.cookie_offset[1] == -1);
    assert_true(light.ies.id && light.shadow && light.beam && light.shadow_bias == 2 &&
                light.bounce == 3);
    assert_int_equal(light.layers, 6);
    assert_int_equal(light.importance, GOBO_IMPORTANCE_LOW);
    gobo_cookie_info info;
    assert_int_equal(gobo_get_cookie_info(workshop.renderer, light.cookie, &info), GOBO_OK);
    assert_int_equal(info.channel, GOBO_CHANNEL_ALPHA);
    assert_int_equal(info.width, 5);
}

static void widest_cone_renders(void **state)
{
    (void)state;
    gobo_frame frame = load_scene("{'objects': [{" WALL "}], 'lights': [{'type': 'spot',"
                                  " 'position': [0, 0, 1], 'outer_angle': 179}]}");
    assert_true(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0] > 0.2f);
}

static gobo_cookie_layout layout_of(const gobo_light *light)
{
    gobo_cookie_info info;
    assert_int_equal(gobo_get_cookie_info(workshop.renderer, light->cookie, &info), GOBO_OK);
    return info.layout;
}

static void cookies_are_shared_by_file_shape_and_channel(void **state)
{
    (void)state;
    const gobo_light *lights =
        load_scene("{'lights': [{'type': 'spot', 'cookie': 'strip.png', 'ies': 'lamp.ies'},"
                   " {'type': 'directional', 'cookie': './strip.png'},"
                   " {'type': 'point', 'cookie': 'strip.png', 'ies': 'lamp.ies'},"
                   " {'type': 'spot', 'cookie': 'strip.png', 'cookie_channel': 'alpha'},"
                   " {'type': 'point', 'cookie': ['tilt.png', 'tilt.png', 'tilt.png',"
                   " 'tilt.png', 'tilt.png', 'tilt.png']}]}")
            .lights;
    assert_true(lights[0].cookie.id == lights[1].cookie.id);
    assert_true(lights[0].cookie.id != lights[3].cookie.id);
    assert_true(lights[0].ies.id == lights[2].ies.id);
    assert_int_equal(layout_of(&lights[0]), GOBO_LAYOUT_FLAT);
    assert_int_equal(layout_of(&lights[2]), GOBO_LAYOUT_STRIP);
    assert_int_equal(layout_of(&lights[4]), GOBO_LAYOUT_SIX_IMAGES);
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    assert_int_equal(info.file_count, 4);
    assert_string_equal(info.files[0], "scene.json");
    assert_string_equal(info.files[1], "strip.png");
}

static void equal_shapes_and_materials_are_shared(void **state)
{
    (void)state;
    const gobo_draw *draws =
        load_scene(
            "{'objects': [{'shape': 'plane', 'material': {'texture': 'odd.png', 'gloss': 1}},"
            " {'shape': 'plane', 'material': {'gloss': 1.0, 'texture': {'file': 'odd.png'}}},"
            " {'shape': 'plane', 'subdivisions': 2, 'material': {'gloss': 1}}]}")
            .draws;
    assert_true(draws[0].mesh.id == draws[1].mesh.id && draws[0].mesh.id != draws[2].mesh.id);
    assert_true(draws[0].material.id == draws[1].material.id);
    assert_true(draws[0].material.id != draws[2].material.id);
    assert_int_equal(gobo_get_scene_info(workshop.scene).triangles, 2 + 2 + 8);
}

static void objects_are_scaled_then_turned_then_moved(void **state)
{
    (void)state;
    gobo_draw draw = load_scene("{'objects': [{'shape': 'box', 'scale': [2, 4, 6],"
                                " 'rotation': [0, 3, 0, 3], 'position': [10, 20, 30],"
                                " 'layers': 5, 'cast_bounce': false, 'cast_shadow': false}]}")
                         .draws[0];
    assert_vector(&draw.transform[0], 0, 0, -2, 1e-6);
    assert_vector(&draw.transform[8], 6, 0, 0, 1e-6);
    assert_true(draw.layers == 5 && !draw.cast_shadow && !draw.cast_bounce);
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    assert_vector(info.bounds_min, 7, 18, 29, 1e-5);
    assert_vector(info.bounds_max, 13, 22, 31, 1e-5);
}

static void materials_reach_the_picture(void **state)
{
    (void)state;
    assert_upright_quadrants(
        load_scene("{'objects': [{" WALL ", 'material': {'texture': 'quadrants.png'}}]}"));
    gobo_frame frame =
        load_scene("{'objects': [{" WALL ", 'material': {'gloss': 0.25, 'emissive': [2, 3, 4],"
                   " 'normal_map': 'tilt.png', 'emissive_map': {'file': 'quadrants.png',"
                   " 'filter': 'nearest', 'scale': [2, 1], 'offset': [0, 0.5]}}}]}");
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0.25f, 0.5f), 0, 0, 4, 0.01);
    assert_vector(color_at(frame, GOBO_VIEW_LIT, -0.25f, -0.5f), 0, 3, 0, 0.01);
    assert_near(color_at(frame, GOBO_VIEW_GLOSS, 0, 0)[0], 0.25, 0.005);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.854, 0.854, 0.01);
}

static void camera_keys_arrive(void **state)
{
    (void)state;
    load_scene("{'camera': {'position': [1, 2, 3], 'target': [4, 5, 6], 'up': [1, 0, 0],"
               " 'fov': 90, 'near': 2, 'far': 30, 'ortho_height': 7}}");
    gobo_camera camera = gobo_get_scene_info(workshop.scene).camera;
    assert_vector(camera.position, 1, 2, 3, 0);
    assert_vector(camera.target, 4, 5, 6, 0);
    assert_vector(camera.up, 1, 0, 0, 0);
    assert_near(camera.fov, DEGREES(90), 1e-7);
    assert_true(camera.near_plane == 2 && camera.far_plane == 30 && camera.ortho_height == 7);
    load_scene("{'camera': {'position': [0, 9, 0]}, 'objects': [{'shape': 'box'}]}");
    assert_vector(gobo_get_scene_info(workshop.scene).camera.target, 0, 0, 0, 0);
}

static void transform(const float matrix[16], float point[4])
{
    float result[4] = {0};
    for (int i = 0; i < 16; i++)
        result[i % 4] += matrix[i] * point[i / 4];
    memcpy(point, result, sizeof result);
}

/* How far the bounds' corners reach on screen; 1 is the edge. */
static float reach_on_screen(int width, int height)
{
    gobo_frame frame = gobo_get_scene_frame(workshop.scene, width, height);
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    float reach = 0;
    for (int corner = 0; corner < 8; corner++) {
        float point[4] = {0, 0, 0, 1};
        for (int axis = 0; axis < 3; axis++)
            point[axis] = (corner >> axis & 1 ? info.bounds_max : info.bounds_min)[axis] -
                          frame.view_origin[axis];
        transform(frame.view, point);
        transform(frame.projection, point);
        assert_true(fabsf(point[2]) < point[3]);
        reach = fmaxf(reach, fmaxf(fabsf(point[0]), fabsf(point[1])) / point[3]);
    }
    return reach;
}

static void no_camera_frames_the_objects(void **state)
{
    (void)state;
    const char *objects[] = {"'scale': [0.001, 0.002, 0.001]", "'scale': [9000, 10, 3000]",
                             "'position': [500, -70, 90]"};
    for (size_t i = 0; i < SDL_arraysize(objects); i++) {
        write_json("scene.json", "{'objects': [{'shape': 'box', %s}]}", objects[i]);
        load_file("scene.json");
        assert_near(reach_on_screen(1600, 900), 0.9, 0.05);
        assert_near(reach_on_screen(300, 900), 0.9, 0.05);
    }
}

static void many_lights_cost_no_allocation_each(void **state)
{
    (void)state;
    enum { COUNT = 50000 };
    FILE *stream = fopen("many.json", "w");
    assert_non_null(stream);
    for (int i = 0; i < COUNT; i++)
        fprintf(stream, "%s{\"type\": \"spot\", \"position\": [%d, 0, 0], \"cookie\": \"odd.png\"}",
                i ? "," : "{\"lights\": [", i);
    fputs("]}", stream);
    assert_int_equal(fclose(stream), 0);
    size_t before = workshop.log.allocations;
    gobo_frame frame = load_file("many.json");
    assert_int_equal(frame.light_count, COUNT);
    assert_near(frame.lights[COUNT - 1].position[0], COUNT - 1, 0);
    assert_in_range(workshop.log.allocations - before, 1, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(empty_scene_has_the_defaults),
        cmocka_unit_test(settings_reach_the_frame),
        cmocka_unit_test(skies_and_light_sizes_arrive),
        cmocka_unit_test(optics_arrive),
        cmocka_unit_test(keys_win_over_the_quality_that_stands_for_them),
        cmocka_unit_test(ultra_turns_on_the_best_but_what_the_file_turns_off),
        cmocka_unit_test(the_keys_of_the_output_and_of_a_sprite_arrive),
        cmocka_unit_test(the_keys_of_the_air_arrive),
        cmocka_unit_test(fog_and_the_keys_of_game_surfaces_arrive),
        cmocka_unit_test(the_keys_of_scene_reflections_arrive),
        cmocka_unit_test(every_light_key_arrives),
        cmocka_unit_test(widest_cone_renders),
        cmocka_unit_test(cookies_are_shared_by_file_shape_and_channel),
        cmocka_unit_test(equal_shapes_and_materials_are_shared),
        cmocka_unit_test(objects_are_scaled_then_turned_then_moved),
        cmocka_unit_test(materials_reach_the_picture),
        cmocka_unit_test(camera_keys_arrive),
        cmocka_unit_test(no_camera_frames_the_objects),
        cmocka_unit_test(many_lights_cost_no_allocation_each),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
