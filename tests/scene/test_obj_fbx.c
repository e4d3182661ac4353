#include "workshop.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define OBJ_QUAD                                                                                   \
    "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"

static gobo_frame load_obj(const char *material, const char *more)
{
    write_json("paint.mtl", "newmtl paint\n%s\n", material);
    write_json("model.obj", "mtllib paint.mtl\nusemtl paint\n" OBJ_QUAD "%s", more);
    return load_file("model.obj");
}

static void obj_with_its_materials(void **state)
{
    (void)state;
    assert_upright_quadrants(load_obj("map_Kd quadrants.png", ""));
    assert_string_equal(gobo_get_scene_info(workshop.scene).files[1], "paint.mtl");
    assert_upright_quadrants(load_obj("map_Kd C:\\Users\\Art\\QUADRANTS.PNG", ""));
    assert_int_equal(workshop.log.warnings, 0);
    gobo_frame frame = load_obj("Kd 1 0.5 0\nNs 30", "");
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, 0, 0), 1, 0.5, 0, 0.01);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.5, 1, 0.01);
    assert_near(color_at(frame, GOBO_VIEW_GLOSS, 0, 0)[0], 0.5, 0.005);
    frame = load_obj("Kd 0 0 0\nKe 2 0 0\nd 0.5", "");
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], 1, 0.02);
}

static void obj_warnings(void **state)
{
    (void)state;
    load_obj("map_Kd gone.png\nmap_Ke gone.png", "");
    assert_one_warning("model.obj: gone.png: missing");
    load_obj("bump tilt.png", "");
    assert_one_warning("bump");
    assert_int_equal(load_obj("", "l 1/1 2/2\nl 2/2 3/3\n").draw_count, 1);
    assert_one_warning("lines are not drawn");
    write_json("cloud.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\n");
    load_file("cloud.obj");
    assert_one_warning("points are not drawn");
    write_json("lone.obj", "mtllib gone.mtl\n" OBJ_QUAD);
    load_file("lone.obj");
    assert_one_warning("lone.obj: gone.mtl: missing");
}

/* A square of 2 m in a file whose unit is the centimetre, and a spot 3 m above it. */
static void write_fbx(const char *path, int up_axis)
{
    write_json(path,
               "; FBX 7.4.0 project file\n"
               "FBXHeaderExtension: {\n FBXVersion: 7400\n}\n"
               "GlobalSettings: {\n Properties70: {\n P: 'UpAxis', 'int', 'Integer', '',%d\n"
               " P: 'FrontAxis', 'int', 'Integer', '',%d\n"
               " P: 'FrontAxisSign', 'int', 'Integer', '',%d\n"
               " P: 'UnitScaleFactor', 'double', 'Number', "
               "'',1\n}\n}\n"
               "Objects: {\n"
               " Geometry: 1, 'Geometry::', 'Mesh' {\n"
               "  Vertices: *12 {\n a: -100,-100,0,100,-100,0,100,100,0,-100,100,0\n}\n"
               "  PolygonVertexIndex: *4 {\n a: 0,1,2,-4\n}\n }\n"
               " Model: 2, 'Model::square', 'Mesh' {\n Version: 232\n}\n"
               " NodeAttribute: 3, 'NodeAttribute::', 'Light' {\n Properties70: {\n"
               "  P: 'LightType', 'enum', '', '',2\n"
               "  P: 'OuterAngle', 'Number', '', 'A',60\n"
               "  P: 'Intensity', 'Number', '', 'A',500\n}\n}\n"
               " Model: 4, 'Model::spot', 'Light' {\n Version: 232\n Properties70: {\n"
               "  P: 'Lcl Translation', 'Lcl Translation', '', 'A',0,300,0\n}\n}\n"
               "}\n"
               "Connections: {\n C: 'OO',2,0\n C: 'OO',1,2\n C: 'OO',4,0\n C: 'OO',3,4\n}\n",
               up_axis, 3 - up_axis, up_axis == 2 ? -1 : 1);
}

static void fbx_is_in_metres_with_its_lights(void **state)
{
    (void)state;
    write_fbx("model.FBX", 1);
    gobo_frame frame = load_file("model.FBX");
    assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 1, 1, 0, 1e-5);
    assert_int_equal(frame.light_count, 1);
    assert_vector(frame.lights[0].position, 0, 3, 0, 1e-5);
    assert_vector(frame.lights[0].direction, 0, -1, 0, 1e-5);
    assert_near(frame.lights[0].color[0] * frame.lights[0].intensity, 3.14159 * 3 * 3, 1e-3);
    assert_near(frame.lights[0].outer_angle, 0.5236, 1e-4);
    write_fbx("z_up.fbx", 2);
    assert_vector(load_file("z_up.fbx").lights[0].position, 0, 0, -3, 1e-5);
}

static void broken_files(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"index.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"},
        {"huge.obj", "v 1e30 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"},
        {"prose.obj", "This is no model at all, only some words.\n"},
        {"prose.fbx", "This is no model at all, only some words.\n"},
        {"short.fbx", "Kaydara FBX Binary  "},
        {"video.fbx",
         "FBXHeaderExtension: {\n}\nObjects: {\nVideo: 1 {\nContent: ,\n'AA#A'\n}\n}\n"},
        {"open.fbx", "FBXHeaderExtension: {\n FBXVersion: 7400\n"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        write_json(cases[i][0], "%s", cases[i][1]);
        assert_refused(&workshop.log, try_file(cases[i][0]), GOBO_ERROR_FORMAT, cases[i][0]);
    }
}

static void put_word(char *bytes, size_t word)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (char)(word >> 8 * i);
}

static void fbx_that_would_exhaust_assimp(void **state)
{
    (void)state;
    enum { HEADER = 27, RECORD = 13, DEPTH = 100000 };
    static char bytes[HEADER + RECORD * DEPTH];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = "A:{\n"[i % 4];
    write_bytes("deep.fbx", bytes, sizeof bytes);
    assert_refused(&workshop.log, try_file("deep.fbx"), GOBO_ERROR_LIMIT, "nested more than");

    memset(bytes, 0, sizeof bytes);
    snprintf(bytes, HEADER, "Kaydara FBX Binary  ");
    put_word(bytes + HEADER - 4, 7400);
    for (size_t i = 0; i < DEPTH; i++)
        put_word(bytes + HEADER + RECORD * i, sizeof bytes);
    write_bytes("deep.fbx", bytes, sizeof bytes);
    assert_refused(&workshop.log, try_file("deep.fbx"), GOBO_ERROR_LIMIT, "nested more than");

    put_word(bytes + HEADER + 8, 13); /* one property: an array that holds no bytes */
    bytes[HEADER + RECORD] = 'd';
    put_word(bytes + HEADER + RECORD + 1, 500000000);
    write_bytes("huge.fbx", bytes, sizeof bytes);
    assert_refused(&workshop.log, try_file("huge.fbx"), GOBO_ERROR_FORMAT, "claims more than");
}

static void obj_numbers_as_people_write_them(void **state)
{
    (void)state;
    write_json("model.obj",
               "v -.5 -.25 0\n  v\t.5 -25e-2 .0\nv +.5 .75 0.\nv -5.E-1 .075e1 \\\n.0\n"
               "vt .0 .0\nvt 1. .0\nvt 1 1\nvn .0 .0 1\nf 1.0/1/1 2.00/2./1 3/3/1 4/3/1\n");
    gobo_frame frame = load_file("model.obj");
    gobo_scene_info info = gobo_get_scene_info(workshop.scene);
    assert_vector(info.bounds_min, -0.5, -0.25, 0, 1e-6);
    assert_vector(info.bounds_max, 0.5, 0.75, 0, 1e-6);
    assert_vector(color_at(frame, GOBO_VIEW_NORMALS, -0.4f, 0.6f), 0.5, 0.5, 1, 0.01);
    assert_vector(top_left(load_obj("Kd .5 .25 1.", "")), 0.5, 0.25, 1, 0.01);
}

static void blanks_may_end_any_name(void **state)
{
    (void)state;
    write_json("paint.mtl", "newmtl red paint \t\r\nmap_Kd quadrants.png \t ");
    write_json("model.obj", "mtllib paint.mtl \nusemtl red paint  \n" OBJ_QUAD);
    assert_upright_quadrants(load_file("model.obj"));
    assert_int_equal(workshop.log.warnings, 0);
}

static void an_unreadable_texture_is_one_warning(void **state)
{
    (void)state;
    write_json("map.tif", "II*, and so on");
    assert_vector(top_left(load_obj("Kd 1 0.5 0\nmap_Kd map.tif\nmap_Ke map.tif", "")), 1, 0.5, 0,
                  0.01);
    assert_one_warning("map.tif: it is TIFF");
}

static void colours_are_srgb_only_where_that_is_said(void **state)
{
    (void)state;
    load_obj("Kd 1 0.5 0\nKe 4 2 0", "");
    gobo_frame frame =
        load_scene("{'objects': [{'model': 'model.obj', 'position': [-1, 0, 0]},"
                   " {'model': 'model.obj', 'position': [1, 0, 0], 'model_colors': 'srgb'}]}");
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, -0.5f, 0), 1, 0.5, 0, 0.005);
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, 0.5f, 0), 1, 0.214, 0, 0.005);
    assert_vector(color_at(frame, GOBO_VIEW_LIT, 0.5f, 0), 4, 0.856, 0, 0.005);
    write_json("painted.obj", "mtllib paint.mtl\nusemtl paint\nv -3 -1 0 1 .5 1\nv 3 -1 0 1 .5 "
                              "1\nv 0 3 0 1 .5 1\nf 1 2 3\n");
    frame = load_scene("{'objects': [{'model': 'painted.obj', 'model_colors': 'srgb'}]}");
    assert_vector(color_at(frame, GOBO_VIEW_ALBEDO, 0, 0), 1, 0.214 * 0.214, 0, 0.005);
    assert_refused(&workshop.log,
                   try_scene("{'objects': [{'shape': 'box', 'model_colors': 'srgb'}]}"),
                   GOBO_ERROR_FORMAT, "OBJ or FBX");
}

/* In the CPU's time, which other programs do not stretch. */
static double seconds_for_objects(int count)
{
    FILE *file = fopen("many.obj", "w");
    fputs("v 0 0 0\nv 1 0 0\nv 0 1 0\n", file);
    for (int i = 0; i < count; i++)
        fprintf(file, "o part_%06d\n%s", i, i % 500 ? "" : "f 1 2 3\n");
    fclose(file);
    clock_t start = clock();
    assert_int_equal(load_file("many.obj").draw_count, count / 500);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void named_objects_load_in_linear_time(void **state)
{
    (void)state;
    assert_true(seconds_for_objects(50000) < 30 * seconds_for_objects(5000) + 0.2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(obj_with_its_materials),
        cmocka_unit_test(obj_warnings),
        cmocka_unit_test(fbx_is_in_metres_with_its_lights),
        cmocka_unit_test(broken_files),
        cmocka_unit_test(fbx_that_would_exhaust_assimp),
        cmocka_unit_test(obj_numbers_as_people_write_them),
        cmocka_unit_test(blanks_may_end_any_name),
        cmocka_unit_test(an_unreadable_texture_is_one_warning),
        cmocka_unit_test(colours_are_srgb_only_where_that_is_said),
        cmocka_unit_test(named_objects_load_in_linear_time),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
