/* Scene files that are wrong: one message with the file, the place and the cause. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): truncate */
#include "workshop.h"

#include <string.h>
#include <unistd.h>

typedef struct Refusal {
    const char *json, *message;
} Refusal;

#define LIGHT(members) "{'lights': [{'type': 'point'},\n{" members "}]}"
#define OBJECT(members) "{'objects': [{" members "}]}"

static void assert_all_refused(const Refusal *cases, size_t count, gobo_result code)
{
    for (size_t i = 0; i < count; i++) {
        assert_refused(&workshop.log, try_scene(cases[i].json), code, cases[i].message);
        assert_null(workshop.scene);
    }
}

static void broken_json(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"{'haze': 1,\n,}", "scene.json:2:1: not valid JSON"},
        {"{'lights': [,]}", "scene.json:1:13: not valid JSON"},
        {"{\n/* 'haze': 1}", "scene.json:2: not valid JSON: the comment never ends"},
        {"/* one\ntwo */ {'haze': -1, // three\n}",
         "scene.json:2: haze: expected a number from 0 to 1e15, not -1"},
        {"{'haze': NaN}", "scene.json:1:12: not valid JSON"},
        {"{'haze': 1} x", "scene.json:1:13: not valid JSON"},
        {"{'haze': 1,\n'haze': 2}", "scene.json:2:6: duplicate object key near '\"haze\"'"},
        {"[1,\n  2]", "scene.json: expected a JSON object, not [1, 2]"},
        {"", "scene.json: the file is empty"},
    };
    assert_all_refused(cases, SDL_arraysize(cases), GOBO_ERROR_FORMAT);
    assert_refused(&workshop.log, try_file("lamp.ies"), GOBO_ERROR_FORMAT,
                   "lamp.ies: not a JSON scene");
}

static void misspelt_keys_get_the_nearest(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"{'light': []}", "scene.json:1: light: unknown key; the nearest valid one is \"lights\""},
        {LIGHT("'type': 'spot',\n'intesnity': 2"),
         "scene.json:3: lights[1].intesnity: unknown key; the nearest valid one is \"intensity\""},
        {LIGHT("'Type': 'spot'"), "lights[1].Type: unknown key; the nearest valid one is \"type\""},
        {LIGHT("'type': 'spot', 'pos': 1"), "\"position\""},
        {OBJECT("'shape': 'box', 'material': {'colour': [1, 1, 1]}"),
         "objects[0].material.colour: unknown key; the nearest valid one is \"color\""},
        {"{'camera': {'fovy': 1}}", "camera.fovy: unknown key; the nearest valid one is \"fov\""},
        {"{'a\\u000ab': 1}", "a b: unknown key"},
        {"{'fgo': 1}", "the nearest valid one is \"fog\""},
        {"{'glare': 1}", "glare: unknown key; those known here are version, camera,"},
        {LIGHT("'type': 'spot', 'name': 'lamp'"), "name: unknown key; those known here are type,"},
        {"{'camera': {'id': 1}}",
         "id: unknown key; those known here are position, target, up, fov,"},
    };
    assert_all_refused(cases, SDL_arraysize(cases), GOBO_ERROR_FORMAT);
}

static void wrong_values(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"{'shading': 'toon'}", "shading: expected \"pbr\", \"phong\" or \"blinn\", not \"toon\""},
        {"{'ambient': [1, 1]}", "ambient: expected a list of 3 numbers, not [1, 1]"},
        {"{'ambient': [1, 1,\n-0.5]}",
         ":2: ambient[2]: expected a number from 0 to 1e15, not -0.5"},
        {"{'exposure': 1e20}", "exposure: expected a number from 0 to 1e15, not 1e20"},
        {"{'exposure': 'bright'}", "exposure: expected a number, or \"auto\""},
        {"{'haze': 99999999999999999999999}", "haze: expected a number from 0 to 1e15"},
        {OBJECT("'shape': 'box', 'material': {'transmission': 2}"), "from 0 to 1, not 2"},
        {OBJECT("'shape': 'box', 'light_shadows': 1"), "expected true or false"},
        {"{'haze': '1'}", "haze: expected a number, not \"1\""},
        {"{'haze': 1e60}", "haze: expected a number within the range of a float, not 1e60"},
        {"{'pixel_lights': 'most'}", "pixel_lights: expected a whole number, or \"all\""},
        {"{'fog': {'density': -1}}", "fog.density: expected a number from 0"},
        {"{'quality': 'best'}", "quality: expected \"low\", \"medium\", \"high\" or \"ultra\""},
        {"{'render_scale': 0.4}", "render_scale: expected a number from 0.5 to 1, not 0.4"},
        {"{'render_scale': 2}", "render_scale: expected a number from 0.5 to 1, not 2"},
        {"{'bloom': 1.5}", "bloom: expected a number from 0 to 1, not 1.5"},
        {"{'bloom': true}", "bloom: expected a number"},
        {"{'tone_map': 'filmic'}", "tone_map: expected \"neutral\", \"aces\", \"none\" or \"agx\""},
        {"{'anti_aliasing': 'taa'}", "\"supersample\" or \"temporal\", not \"taa\""},
        {OBJECT("'shape': 'box', 'uv_rect': [0, 0, 1]"), "uv_rect: expected a list of 4 numbers"},
        {OBJECT("'shape': 'box', 'uv_rect': [0, 0, 1e10, 1]"),
         "uv_rect[2]: expected a number from -1e9 to 1e9"},
        {"{'sky': ['odd.png']}", "sky: a cube needs six files"},
        {LIGHT("'type': 'spot', 'lens_radius': -1"),
         "lights[1].lens_radius: expected a number from 0"},
        {LIGHT("'type': 'spot', 'iris': 2"), "lights[1].iris: expected a number from 0 to 1"},
        {LIGHT("'type': 'spot', 'prism': {'facets': 1}"),
         "prism.facets: expected a whole number from 2 to 16"},
        {LIGHT("'type': 'spot', 'prism': {'spread': 9}"), "prism: the key \"facets\" is missing"},
        {LIGHT("'type': 'spot', 'shutters': [{}, {}, {}, {}, {}]"), "at most 4 shutters"},
        {LIGHT("'type': 'spot', 'shutters': [{'dept': 1}]"), "shutters[0].dept: unknown key"},
        {LIGHT("'type': 'spot', 'outer_angle': 90, 'blur': 0.1"),
         "lights[1].blur: only a spot below 90 degrees"},
        {LIGHT("'type': 'area', 'cookie': 'odd.png', 'cookie_rotation': 9"),
         "lights[1].cookie_rotation: only spots and directional"},
        {LIGHT("'type': 'point', 'radius': -1"), "lights[1].radius: expected a number from 0"},
        {LIGHT("'type': 'area', 'size': [1]"), "size: expected a list of 2 numbers"},
        {"{'fog': {'falloff': 0}}", "fog.falloff: expected a number above 0"},
        {"{'haze_anisotropy': 1}", "haze_anisotropy: expected a number from -0.95 to 0.95"},
        {"{'haze_height': {'base': 1}}", "falloff"},
        {"{'haze_noise': {'amount': 2}}", "haze_noise.amount: expected a number from 0 to 1"},
        {"{'haze_volumes': [{'shape': 'plane', 'density': 1}]}",
         "haze_volumes[0].shape: expected \"box\" or \"sphere\""},
        {"{'reflection_probes': [{}]}", "position"},
        {"{'mirror_depth': 5}", "from 0 to 4"},
        {"{'haze_volumes': [{'shape': 'box'}]}", "density"},
        {LIGHT("'type': 'spot', 'beam_intensity': -1"), "beam_intensity: expected a number from 0"},
        {"{'fog': 0.1}", "fog: expected an object"},
        {"{'objects': [{'shape': 'box', 'tint': [1, 1, 1]}]}",
         "tint: expected a list of 4 numbers"},
        {"{'pixel_lights': 1.5}", "pixel_lights: expected a whole number from 0 to"},
        {"{'lights': {}}", "lights: expected a list in [ ], not {}"},
        {"{'lights': [null]}", "lights[0]: expected an object in { }, not null"},
        {"{'sky': 3}", "sky: expected a file's name, not 3"},
        {"{'camera': {'position': [0, 0, 1], 'near': 0}}",
         "camera.near: expected a number above 0"},
        {"{'camera': {'position': [0, 0, 1], 'far': 0.05}}", "\"far\" must be more than \"near\""},
        {"{'camera': {'position': [1, 1, 1], 'target': [1, 1, 1]}}", "are the same point"},
        {"{'camera': {'fov': 180}}", "camera.fov: expected a number of degrees"},
        {LIGHT(""), "scene.json:2: lights[1]: the key \"type\" is missing"},
        {LIGHT("'type': 'point', 'range': 0"), "lights[1].range: expected a number above 0"},
        {LIGHT("'type': 'point', 'layers': 256"), "from 0 to 255, not 256"},
        {LIGHT("'type': 'point', 'shadow': 1"), "lights[1].shadow: expected true or false, not 1"},
        {LIGHT("'type': 'spot', 'direction': [0, 0, 0]"), "direction: expected a vector with some"},
        {LIGHT("'type': 'spot', 'outer_angle': 180"), "outer_angle: expected a number of degrees"},
        {LIGHT("'type': 'spot', 'outer_angle': 90, 'cookie': 'odd.png'"), "less than 90 degrees"},
        {LIGHT("'type': 'spot', 'outer_angle': 90, 'aspect': 1"), "less than 90 degrees"},
        {LIGHT("'type': 'spot', 'cookie': ['odd.png']"), "cookie: only a point light takes a list"},
        {LIGHT("'type': 'point', 'cookie': ['odd.png']"), "six files"},
        {LIGHT("'type': 'directional', 'ies': 'lamp.ies'"), "ies: only point and spot lights"},
        {OBJECT(""), "objects[0]: an object needs either \"shape\" or \"model\""},
        {OBJECT("'shape': 'box', 'model': 'a.glb'"), "this has both"},
        {OBJECT("'shape': 'box', 'scale': [1, 0, 0]"),
         "scale: expected three numbers, of which at most one is 0"},
        {OBJECT("'shape': 'box', 'scale': [1e-20, 1e-20, 1e-20]"), "its scale is too small"},
        {OBJECT("'shape': 'box', 'rotation': [0, 0, 0, 0]"), "rotation: expected a quaternion"},
        {OBJECT("'shape': 'box', 'subdivisions': 2"), "only a plane can be subdivided"},
        {OBJECT("'shape': 'plane', 'subdivisions': 1025"), "from 1 to 1024, not 1025"},
        {OBJECT("'shape': 'box', 'material': {'color': [255, 0, 0]}"), "from 0 to 1, not 255"},
        {OBJECT("'shape': 'box', 'material': {'texture': {}}"), "the key \"file\" is missing"},
        {OBJECT("'model': 'odd.png'"), "model: odd.png: a model's name must end in"},
    };
    assert_all_refused(cases, SDL_arraysize(cases), GOBO_ERROR_FORMAT);
}

static void files_that_a_scene_names(void **state)
{
    (void)state;
    write_json("twin.png", "a");
    write_json("Twin.png", "b");
    static const Refusal missing[] = {
        {LIGHT("'type': 'spot', 'cookie': 'no.png'"),
         "scene.json:2: lights[1].cookie: no.png: no such file"},
        {LIGHT("'type': 'point', 'cookie': ['tilt.png', 'no.png', 'a', 'b', 'c', 'd']"),
         "lights[1].cookie[1]: no.png: no such file"},
        {OBJECT("'model': 'no.glb'"), "scene.json:1: objects[0].model: no.glb: no such file"},
        {"{'sky': 'TWIN.png'}", "several differ from it only in letter case"},
    };
    assert_all_refused(missing, SDL_arraysize(missing), GOBO_ERROR_FILE);
    static const Refusal broken[] = {
        {"{'sky': 'lamp.ies'}", "scene.json:1: sky: lamp.ies: "},
        {LIGHT("'type': 'point', 'cookie': 'odd.png'"), "scene.json: lights[1].cookie: odd.png: "},
        {LIGHT("'type': 'point', 'ies': 'twin.png'"), "scene.json: lights[1].ies: twin.png"},
    };
    assert_all_refused(broken, SDL_arraysize(broken), GOBO_ERROR_FORMAT);
}

static void later_version_is_named_before_its_keys(void **state)
{
    (void)state;
    assert_refused(&workshop.log, try_scene("{'portals': [], 'version': 2}"),
                   GOBO_ERROR_UNSUPPORTED, "version: the scene is version 2");
}

static void limits(void **state)
{
    (void)state;
    char text[4000] = {0};
    memset(text, '[', sizeof text - 1);
    assert_refused(&workshop.log, try_scene(text), GOBO_ERROR_LIMIT, "nested too deeply");
    assert_refused(&workshop.log, try_file(text), GOBO_ERROR_LIMIT, "the path is longer");
    write_json("scene.json", "{'sky': '%s'}", text);
    assert_refused(&workshop.log, try_file("scene.json"), GOBO_ERROR_LIMIT, "sky: the path is");
    assert_refused(&workshop.log, try_scene(OBJECT("'shape': 'box', 'position': [1e30, 0, 0]")),
                   GOBO_ERROR_LIMIT, "objects[0]: it reaches more than");

    assert_int_equal(truncate("scene.json", GOBO_MAX_SCENE_BYTES + 1), 0);
    workshop.log.largest = 0;
    assert_refused(&workshop.log, try_file("scene.json"), GOBO_ERROR_LIMIT, "scene.json: the file");
    assert_in_range(workshop.log.largest, 1, 1 << 16);
}

static void null_arguments(void **state)
{
    (void)state;
    gobo_scene *scene = (gobo_scene *)&workshop;
    assert_int_equal(gobo_load_scene(NULL, "scene.json", &scene), GOBO_ERROR_ARGUMENT);
    assert_null(scene);
    assert_refused(&workshop.log, try_file(NULL), GOBO_ERROR_ARGUMENT, "path is NULL");
    assert_refused(&workshop.log, gobo_load_scene(workshop.renderer, "scene.json", NULL),
                   GOBO_ERROR_ARGUMENT, "scene is NULL");
    assert_int_equal(gobo_load_scene_with(NULL, "scene.json", NULL, &scene), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_get_scene_frame(NULL, 3, 2).target.width, 3);
    assert_int_equal(gobo_get_scene_info(NULL).file_count, 0);
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    write_glb("a.glb");
    write_gltf(
        "b.gltf",
        (GltfParts){
            .primitive =
                "'attributes': {" QUAD_POSITION ", 'TEXCOORD_0': " QUAD_UV_BYTES "}, " QUAD_INDICES,
            .nodes = "{'mesh': 0, 'extensions': {'KHR_lights_punctual': {'light': 0}}}",
            .more = ", 'extensions': {'KHR_lights_punctual': {'lights': [{'type': 'point'}]}}"});
    write_json("c.mtl", "newmtl m\nmap_Kd odd.png\nmap_Ke gone.png\n");
    write_json("c.obj", "mtllib c.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    write_json("scene.json",
               "{'sky': 'quadrants.png', 'objects': [{'model': 'a.glb'}, {'model': 'b.gltf'},"
               " {'model': 'c.obj'}, {'shape': 'sphere', 'material': {'normal_map': 'tilt.png'}}],"
               " 'lights': [{'type': 'point', 'cookie': 'strip.png', 'ies': 'lamp.ies'}]}");
    assert_true(fail_each_allocation(load_with_hooks, "scene.json") > 80);
    assert_true(fail_each_allocation(load_with_hooks, "a.glb") > 20);
    assert_true(fail_each_allocation(load_with_hooks, "b.gltf") > 20);
}

static size_t gpu_bytes(void)
{
    gobo_stats stats;
    assert_int_equal(gobo_get_stats(workshop.renderer, &stats), GOBO_OK);
    return stats.gpu_bytes;
}

static void failed_load_gives_back_what_it_made(void **state)
{
    (void)state;
    const char *late_failure =
        "{'lights': [{'type': 'point', 'cookie': 'strip.png', 'ies': 'lamp.ies'}],"
        " 'objects': [{'shape': 'box', 'material': {'texture': 'odd.png'}}],"
        " 'sky': 'no.png'}";
    load_scene("{}");
    size_t before = gpu_bytes();
    assert_int_equal(try_scene(late_failure), GOBO_ERROR_FILE);
    assert_int_equal(gpu_bytes(), before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(broken_json),
        cmocka_unit_test(misspelt_keys_get_the_nearest),
        cmocka_unit_test(wrong_values),
        cmocka_unit_test(files_that_a_scene_names),
        cmocka_unit_test(later_version_is_named_before_its_keys),
        cmocka_unit_test(limits),
        cmocka_unit_test(null_arguments),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(failed_load_gives_back_what_it_made),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
