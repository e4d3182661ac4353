/* Materials with a shader of their own. */
#include "rooms.h"

#define EACH "vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered)"
#define AFTER "vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect)"

/* Its names are those that gobo's own GLSL has too, of functions, constants, structs and macros.
 * Its first line is the habit of those who write for phones. */
static const char STOCK_PBR[] =
    "precision mediump float;\n"
    "#define saturate(x) clamp(x, 0.0, 1.0)\n"
    "#define FOG 5.0\n"
    "const float PI = 3.14159265, CASCADES = 0.04;\n"
    "struct Light { vec3 way, color; };\n"
    "float square(float x) { return x * x; }\n"
    "float reflectance(float x, float y) { return x + y; }\n"
    "float smith(float n_l, float n_v, float a2) {\n"
    "    return 0.5 / reflectance(n_l * sqrt(square(n_v) * (1.0 - a2) + a2),\n"
    "                             n_v * sqrt(square(n_l) * (1.0 - a2) + a2));\n"
    "}\n"
    "vec3 fresnel(GoboSurface s, float v_h) {\n"
    "    return mix(mix(vec3(CASCADES), s.albedo, s.metallic), vec3(1), pow(1.0 - v_h, FOG));\n"
    "}\n" EACH "{\n"
    "    Light light = Light(to_light, delivered);\n"
    "    vec3 n = surface.normal, h = normalize(light.way + to_eye);\n"
    "    float n_l = dot(n, light.way), n_v = max(dot(n, to_eye), 1e-4);\n"
    "    if (n_l <= 0.0) return vec3(0);\n"
    "    float a2 = square(max(square(1.0 - surface.gloss), 0.002));\n"
    "    float d = a2 / (PI * square(square(dot(n, h)) * (a2 - 1.0) + 1.0));\n"
    "    vec3 f = fresnel(surface, saturate(dot(to_eye, h)));\n"
    "    return light.color * n_l * ((1.0 - f) * surface.albedo * (1.0 - surface.metallic) / PI +\n"
    "                                f * d * smith(n_l, n_v, a2));\n"
    "}\n" AFTER "{ return direct + surface.albedo * indirect; } // no line end";

static void shade_solids(gobo_shader shader)
{
    for (size_t i = 0; i < scene.solid_count; i++)
        scene.solids[i].material.shader = shader;
}

TEST(the_stock_formula_as_a_shader_gives_the_stock_picture)
{
    add_everything();
    scene.frame.pixel_lights = MAX_LIGHTS;
    scene.frame.haze = 0;
    scene.frame.fog = (gobo_fog){0.05f, {0.2f, 0.1f, 0.3f}};
    store(scene.solids[2].material.emissive, vec(0.1, 0, 0.2));
    scene.solids[1].material.occlusion_map = scene.solids[1].material.light_map =
        scene.solids[0].material.texture;
    gobo_shader shader = make_shader(STOCK_PBR);
    for (Route route = TILES; route <= GRID; route += GRID) {
        take_route(route);
        shade_solids((gobo_shader){0});
        Shot expected = render();
        shade_solids(shader);
        expect_same(render(), expected, CLOSE);
    }
}

TEST(the_function_that_is_left_out_stays_as_it_is_under_any_shading)
{
    const gobo_shader shaders[] = {
        make_shader("/* gobo_after_lights */ // gobo_after_lights\n" EACH
                    "{ return gobo_stock_light(surface, to_eye, to_light, delivered); }"),
        make_shader(AFTER "{ return direct + surface.albedo * indirect; }")};
    static const gobo_sh PROBE = {{{0.5f, 0.4f, 0.3f}, {0.1f, 0.2f, 0.1f}}};
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_still_life();
        add_three_lights();
        store(scene.frame.ambient, grey(0.2));
        scene.frame.shading = i / 2;
        scene.frame.reflections = i == 0;
        scene.frame.ambient_occlusion = i == 1 ? 1 : 0;
        scene.draws[1].sh = &PROBE;
        if (i == 0)
            give_layer(&scene.solids[2], ALL_LAYERS);
        store(scene.solids[2].material.specular, vec(1, 0.25, 0));
        scene.solids[2].material.shininess = 7;
        Shot expected = render();
        scene.solids[1].material.shader = scene.solids[2].material.shader = shaders[i % 2];
        expect_same(render(), expected, FILTERED);
    }
}

static Vec banded(const Scene *world, double x, double y)
{
    return grey(floor(8 * reference_color(world, x, y).y) / 8);
}

TEST(bands_follow_the_sum_of_500_cookie_lights_in_one_draw_call)
{
    Solid *floor = add_floor();
    floor->material.gloss = 0;
    scene.frame.shading = GOBO_SHADING_BLINN;
    scene.frame.cookie_filter = GOBO_FILTER_LINEAR;
    uint32_t seed = 3;
    for (int i = 0; i < 500; i++) {
        Vec place = add(times(random_vec(&seed), vec(4, 0, 3)), vec(0, 2, 0));
        Lamp *lamp = add_spot(place, sub(place, vec(0, 1, 0)), 0.4, 35);
        if (i == 0)
            give_cookie(lamp, make_image(8, 8, GOBO_PIXELS_RGBA8, opaque_gradient),
                        GOBO_CHANNEL_RGB);
        lamp->light->cookie = scene.lights[0].cookie;
        lamp->flat = scene.lamps[0].flat, lamp->channel = GOBO_CHANNEL_RGB;
    }
    floor->material.shader = make_shader(AFTER "{ return floor(8.0 * direct.ggg) / 8.0; }");
    scene.frame.pixel_lights = 2;
    Shot expected = picture_of(banded);
    expect_mean_error(render(), expected, 0.005);
    render();
    size_t draw_calls = stats().draw_calls;
    scene.frame.light_count = 1;
    render();
    assert_int_equal(stats().draw_calls, draw_calls);
    scene.frame.light_count = 500;
    take_route(FORWARD);
    expect_mean_error(render(), expected, 0.005);
}

static Texel two_tones(double u, double v)
{
    return (Texel){u < 0.5 ? vec(0.2, 0.4, 0.6) : vec(1, 0.8, v < 0.5), 1};
}

/* A row of tiles, seen from above. */
static Vec tile_color(Shot shot, int number)
{
    return pixel(shot, 4 + 8 * number, HEIGHT / 2);
}

static void stage_tiles(void)
{
    gobo_camera camera = camera_at(vec(0, 9, 0), grey(0));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = 6;
    use_camera(camera);
    for (int i = 0; i < 8; i++)
        add_solid(GOBO_SHAPE_PLANE, vec(i - 3.5, 0, 0), grey(1));
}

#define expect_tile(shot, number, color)                                                           \
    assert_near(norm(sub(tile_color(shot, number), color)), 0, 0.02)

TEST(several_shaders_and_stock_ones_share_a_frame_each_with_its_numbers_and_ramp)
{
    stage_tiles();
    add_sun(vec(0, -1, 0), 1);
    Vec stock = tile_color(render(), 0);
    gobo_shader numbers = make_shader(
        AFTER "{ return vec3(gobo_numbers[0], gobo_numbers[7], gobo_position.x + 4.0); }");
    gobo_shader ramped = make_shader(EACH "{ return gobo_ramp(vec2(gobo_numbers[3], 0.25)).rgb; }");
    const gobo_image *image = make_image(2, 2, GOBO_PIXELS_RGBA8, two_tones);
    gobo_texture ramps[] = {{0}, make_texture(image, false), make_texture(image, true)};
    for (int i = 1; i < 8; i++) {
        gobo_material_desc *material = &scene.solids[i].material;
        material->shader = i < 3 ? numbers : ramped;
        material->shader_numbers[0] = (float)i, material->shader_numbers[7] = i == 1 ? -3 : 0.5f;
        material->shader_numbers[3] = i == 4 ? 7 : i == 7 ? 0 : 0.45f;
        material->ramp = ramps[i < 4 ? 0 : i < 7 ? 1 : 2];
        material->ramp_filter = i == 6 ? GOBO_FILTER_NEAREST : GOBO_FILTER_LINEAR;
    }
    for (Route route = TILES; route < ROUTES; route++) {
        NOTE("route %d", route);
        take_route(route);
        Shot shot = render();
        expect_tile(shot, 0, stock);
        expect_tile(shot, 1, vec(1, 0, 1.5625));
        expect_tile(shot, 2, vec(2, 0.5, 2.5625));
        expect_tile(shot, 3, grey(1));
        expect_tile(shot, 4, vec(1, 0.8, 1));
        expect_tile(shot, 5, mix(vec(0.2, 0.4, 0.6), vec(1, 0.8, 1), 0.4));
        expect_tile(shot, 6, vec(0.2, 0.4, 0.6));
        expect_tile(shot, 7, srgb8(51, 102, 153));
    }
    take_route(TILES);
    scene.frame.debug_view = GOBO_VIEW_ALBEDO; /* which shows only what is deferred */
    assert_near(tile_color(render(), 5).x, 1, 0.001);
}

TEST(a_light_is_delivered_on_either_side_with_its_shadow_and_its_layers)
{
    stage_tiles();
    shade_solids(make_shader(EACH "{ return delivered * vec3(1, 0.5 + 0.5 * to_light.y, 0); }"));
    scene.draws[1].layers = 2;
    add_solid(GOBO_SHAPE_BOX, vec(-1.5, -1, 0), grey(0.8));
    gobo_light *light = add_sun(vec(0, 1, 0), 2)->light;
    light->shadow = true, light->layers = 1;
    for (Route route = TILES; route <= GRID; route += GRID) {
        take_route(route);
        Shot shot = render();
        expect_tile(shot, 0, vec(2, 0, 0));
        expect_tile(shot, 1, grey(0));
        expect_tile(shot, 2, grey(0));
    }
}

TEST(an_area_light_gives_the_matte_light_that_it_gives_any_surface)
{
    add_still_life();
    scene.frame.shading = GOBO_SHADING_BLINN;
    for (int i = 0; i < 3; i++)
        scene.solids[i].material.gloss = 0;
    gobo_light *light = add_spot(vec(0, 1, 2), vec(0, 0.5, 0), 9, 45)->light;
    light->type = GOBO_LIGHT_AREA, light->size[0] = 3, light->shadow = true;
    add_point(vec(2, 2, 1), 2, 6)->light->radius = 0.02f;
    Shot expected = render();
    shade_solids(make_shader(
        EACH "{ return surface.albedo * delivered * max(dot(surface.normal, to_light), 0.0); }"));
    expect_mean_error(render(), expected, 0.01);
}

TEST(indirect_is_bounce_light_where_there_is_that_and_never_a_reflection)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 5), 0.6);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(0.2));
    look(vec(0.3, 1.6, 2), vec(0, 1, -2));
    use_bounce(GOBO_VIEW_LIT);
    scene.frame.reflections = true;
    shade_solids(make_shader(AFTER "{ return indirect; }"));
    for (Route route = TILES; route <= GRID; route += GRID) {
        take_route(route);
        Shot shot = settled();
        assert_near(darkest(shot), 0.7, 0.015);
        assert_near(brightest(shot), 0.7, 0.015);
    }
}

TEST(the_hosts_gbuffer_draw_takes_a_materials_shader)
{
    static const char ENDING[] = "gobo_write_surface(surface);";
    HostPlane floor;
    add_host_floor(&floor, GOBO_STAGE_GBUFFER, ENDING);
    add_three_lights();
    store(scene.frame.ambient, grey(0.2));
    floor.solid->material.shader = make_shader(AFTER "{ return direct.bgr + 2.0 * indirect; }");
    floor.custom->material = floor.solid->draw->material;
    expect_reference(CLOSE); /* its program has not asked for that */
    define_for_host_plane(&floor, "GOBO_LAYERED", ENDING);
    scene.frame.reflections = true;
    Shot hosts = render();
    scene.frame.custom_draw_count = 0, scene.frame.draw_count = 1;
    expect_same(hosts, render(), CLOSE);
    delete_host_plane(&floor);
}

/* ---- Mistakes ---- */

#define REFUSED(call, code, text) assert_refused(&rig.log, call, GOBO_ERROR_##code, text)

TEST(a_mistake_comes_back_once_with_its_own_line_number)
{
    listen_to_driver(false);
    Shot stock = render_still_life();
    size_t programs = stats().programs;
    long objects = spy.objects;
    gobo_shader shader = {1};
    gobo_result result = gobo_create_shader(rig.renderer,
                                            "// one\n\n" EACH "\n{\n\n\n"
                                            "    return delivred;\n}",
                                            "toon.glsl", &shader);
    assert_non_null(strstr(rig.log.message, "0:7"));
    assert_null(strstr(rig.log.message, "gobo_private_"));
    REFUSED(result, FORMAT, "toon.glsl");
    assert_int_equal(shader.id, 0);
    REFUSED(gobo_create_shader(rig.renderer, "vec3 gobo_each_light(vec3 e) { return e; }", NULL,
                               &shader),
            FORMAT, "gobo_each_light");
    REFUSED(gobo_create_shader(rig.renderer, "// gobo_each_light\nint my_gobo_each_light; /*", "x",
                               &shader),
            FORMAT, "x defines neither");
    REFUSED(gobo_create_shader(rig.renderer, NULL, NULL, &shader), ARGUMENT, "NULL");
    REFUSED(gobo_create_shader(rig.renderer, STOCK_PBR, NULL, NULL), ARGUMENT, "NULL");
    REFUSED(gobo_load_shader(rig.renderer, "no.glsl", &shader), FILE, "no.glsl");
    char *huge = memset(scratch(GOBO_MAX_SHADER_BYTES + 2), ' ', GOBO_MAX_SHADER_BYTES + 1);
    REFUSED(gobo_create_shader(rig.renderer, huge, NULL, &shader), LIMIT, "1 MiB");
    assert_int_equal(gobo_create_shader(NULL, "", NULL, &shader), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_load_shader(NULL, "", &shader), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_destroy_shader(NULL, shader), GOBO_ERROR_ARGUMENT);
    shade_solids(shader);
    expect_same(render(), stock, IDENTICAL);
    assert_true(stats().programs == programs && spy.objects == objects);
}

/* That name is a forward shader's uniform, and so passes the first compile. */
TEST(one_that_the_driver_refuses_later_is_reported_once_and_drawn_as_stock)
{
    listen_to_driver(false);
    take_route(GRID);
    store(scene.frame.ambient, grey(0.2));
    Shot stock = render_still_life();
    shade_solids(make_shader("\nconst float u_color = 9.0;\n" AFTER "{ return vec3(u_color); }"));
    expect_same(render(), stock, CLOSE);
    scene.solids[0].material.alpha_mode = GOBO_ALPHA_MASK;
    expect_same(render(), stock, CLOSE);
    REFUSED(GOBO_ERROR_FORMAT, FORMAT, "0:2");
}

TEST(a_shader_from_a_file_can_be_replaced_for_ever)
{
    stage_tiles();
    render();
    long objects = 0;
    size_t programs = 0;
    for (int i = 0; i < 3; i++) {
        char path[64];
        snprintf(path, sizeof path, "own-shading-%u.glsl", (unsigned)SDL_GetPerformanceCounter());
        FILE *file = fopen(path, "wb");
        assert_non_null(file);
        fprintf(file, "\xef\xbb\xbf// caf\xc3\xa9\r\n" AFTER "\r\n{ return vec3(%d); }", i);
        fclose(file);
        gobo_shader shader;
        assert_ok(gobo_load_shader(rig.renderer, path, &shader));
        remove(path);
        shade_solids(shader);
        expect_tile(render(), 3, grey(i));
        assert_ok(gobo_destroy_shader(rig.renderer, shader));
        assert_true(i == 0 || (spy.objects == objects && stats().programs == programs));
        objects = spy.objects, programs = stats().programs;
    }
    REFUSED(gobo_render(rig.renderer, &scene.frame) == GOBO_ERROR_SKIPPED ? GOBO_ERROR_HANDLE
                                                                          : GOBO_OK,
            HANDLE, "shader of its material is destroyed");
    REFUSED(gobo_update_material(rig.renderer, rig.materials[0], &scene.solids[0].material), HANDLE,
            "shader");
    REFUSED(gobo_destroy_shader(rig.renderer, scene.solids[0].material.shader), HANDLE, "shader");
}

TEST(a_nan_from_a_shader_is_black)
{
    stage_tiles();
    shade_solids(make_shader(AFTER "{ return vec3(1, 1, 0.0 / gobo_numbers[0]); }"));
    expect_tile(render(), 2, vec(1, 1, 0));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_stock_formula_as_a_shader_gives_the_stock_picture),
        CASE(the_function_that_is_left_out_stays_as_it_is_under_any_shading),
        CASE(bands_follow_the_sum_of_500_cookie_lights_in_one_draw_call),
        CASE(several_shaders_and_stock_ones_share_a_frame_each_with_its_numbers_and_ramp),
        CASE(a_light_is_delivered_on_either_side_with_its_shadow_and_its_layers),
        CASE(an_area_light_gives_the_matte_light_that_it_gives_any_surface),
        CASE(indirect_is_bounce_light_where_there_is_that_and_never_a_reflection),
        CASE(the_hosts_gbuffer_draw_takes_a_materials_shader),
        CASE(a_mistake_comes_back_once_with_its_own_line_number),
        CASE(one_that_the_driver_refuses_later_is_reported_once_and_drawn_as_stock),
        CASE(a_shader_from_a_file_can_be_replaced_for_ever),
        CASE(a_nan_from_a_shader_is_black),
    };
    return RUN(cases);
}
