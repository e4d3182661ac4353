/* The stage between the G-buffer and the lights. */
#include "host.h"

static const char DECAL[] = "GoboDecal decal = gobo_default_decal();\n"
                            "decal.albedo = vec3(1.0, 0.1, 0.0), decal.albedo_opacity = 0.6;\n"
                            "decal.normal = vec3(3, 4, 0), decal.normal_opacity = 0.5;\n"
                            "decal.gloss = 0.0, decal.gloss_opacity = 0.5;\n"
                            "gobo_write_decal(decal);";

static bool is_under_decal(const Surface *surface)
{
    return fabs(surface->position.x) < 1.5 && fabs(surface->position.z - 1) < 1.5;
}

static void paint_decal(Surface *surface)
{
    if (!is_under_decal(surface))
        return;
    surface->albedo = mix(surface->albedo, vec(1, 0.1, 0), 0.6);
    surface->normal = unit(mix(surface->normal, vec(0.6, 0.8, 0), 0.5));
    surface->gloss *= 0.5;
}

/* The reference knows of it through the floor's paint. */
static void add_decal(HostPlane *plane, const char *ending)
{
    stage_host_plane(plane, add_solid(GOBO_SHAPE_PLANE, vec(0, 1e-4, 1), grey(3)),
                     GOBO_STAGE_DECALS, ending);
    scene.solid_count--;
}

static void expect_on_deferred_routes(Tolerance tolerance)
{
    for (Route route = TILES; route < FORWARD; route++) {
        take_route(route);
        expect_reference(tolerance);
    }
}

static gobo_sh sky_light;

static Vec from_sky(const Solid *solid, Vec normal)
{
    float direction[3], color[3];
    store(direction, normal);
    assert_ok(gobo_sh_evaluate(solid->draw->sh ? solid->draw->sh : &sky_light, direction, color));
    return load(color);
}

TEST(a_decal_changes_albedo_gloss_and_normal_under_every_light)
{
    HostPlane decal;
    gobo_light slant = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    store(slant.direction, vec(-1, -0.3, 0));
    sky_light = (gobo_sh){0};
    assert_ok(gobo_sh_add_light(&sky_light, &slant, (float[3]){0}));
    add_still_life();
    add_three_lights();
    scene.frame.sh = &sky_light;
    scene.ambient = from_sky;
    scene.solids[0].paint = paint_decal;
    store(scene.solids[0].material.emissive, vec(0, 0, 0.2));
    add_decal(&decal, DECAL);
    for (scene.frame.shading = 0; scene.frame.shading <= GOBO_SHADING_BLINN; scene.frame.shading++)
        expect_on_deferred_routes(FILTERED);
    assert_int_equal(decal.shadow_draws, 0);
    delete_host_plane(&decal);
}

static void paint_occluded(Surface *surface)
{
    surface->baked = grey(0.3);
    surface->occlusion = (is_under_decal(surface) ? 0.4 * 0.4 : 1) * 0.8;
}

TEST(occlusion_darkens_ambient_light_and_nothing_else)
{
    const gobo_image map = {1, 1, GOBO_PIXELS_RGBA8, (const uint8_t[]){204, 204, 204, 255}};
    HostPlane decal;
    Solid *floor = add_floor();
    floor->paint = paint_occluded;
    floor->material.occlusion_map.texture = floor->material.light_map.texture =
        make_texture(&map, false);
    floor->material.light_map_scale = 0.3f / 0.8f;
    store(floor->material.emissive, vec(0.2, 0, 0));
    add_solid(GOBO_SHAPE_PLANE, vec(1, 5e-5, 1), grey(2))->material.unlit = true;
    add_three_lights();
    store(scene.frame.ambient, grey(0.8));
    add_decal(
        &decal,
        "GoboDecal decal = gobo_default_decal(); decal.occlusion = 0.4; gobo_write_decal(decal);");
    scene.custom_draws[scene.frame.custom_draw_count++] = *decal.custom; /* they multiply */
    expect_on_deferred_routes(FILTERED);

    gobo_sh probe = sky_light = (gobo_sh){0};
    assert_ok(gobo_sh_add_ambient(&probe, (float[]){90, 20, 300}));
    floor->draw->sh = &probe;
    scene.ambient = from_sky;
    expect_on_deferred_routes(FILTERED);
    delete_host_plane(&decal);
}

static void paint_by_place(Surface *surface)
{
    if (surface->position.x > 0.5 && surface->normal.y > 0.9)
        surface->albedo = times(surface->albedo, vec(0.2, 1, 0.2));
}

static void draw_screen(const gobo_draw_context *context, void *user)
{
    GLuint program = *(GLuint *)user;
    glUseProgram(program);
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, context->origin);
    draw_fullscreen(program, 0);
}

TEST(a_decal_reads_what_lies_under_it_the_hosts_geometry_too)
{
    HostPlane plane;
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(1, 0.5, 0), grey(1));
    add_host_plane(&plane, vec(0.5, 0.3, 2), grey(1.5));
    for (size_t i = 0; i < scene.solid_count; i++)
        scene.solids[i].paint = paint_by_place;
    add_three_lights();
    store(scene.frame.ambient, grey(0.3));
    GLuint program = fullscreen_program(
        gobo_get_glsl(GOBO_GLSL_DECAL),
        "uniform vec3 origin;\n"
        "void main() {\n"
        "    GoboSurface under = gobo_scene_surface(gl_FragCoord.xy);\n"
        "    vec3 world = gobo_scene_position(gl_FragCoord.xy) + origin;\n"
        "    GoboDecal decal = gobo_default_decal();\n"
        "    decal.albedo = under.albedo * vec3(0.2, 1, 0.2);\n"
        "    decal.albedo_opacity = float(world.x > 0.5 && under.normal.y > 0.9);\n"
        "    gobo_write_decal(decal);\n"
        "}\n");
    add_custom(GOBO_STAGE_DECALS, draw_screen, &program);
    expect_on_deferred_routes(FILTERED);
    glDeleteProgram(program);
    delete_host_plane(&plane);
}

TEST(decals_cost_memory_only_while_in_view_and_the_forward_path_says_that_it_has_none)
{
    HostPlane decal;
    Shot bare = render_still_life();
    size_t bytes = stats().target_bytes;
    add_decal(&decal, DECAL);
    render();
    assert_int_equal(stats().target_bytes - bytes, 39 * WIDTH * HEIGHT);
    store(decal.custom->bounds_min, grey(100));
    store(decal.custom->bounds_max, grey(101));
    for (int frame = 0; frame < 20; frame++)
        expect_same(render(), bare, IDENTICAL);
    assert_int_equal(stats().target_bytes, bytes);

    bound_host_plane(&decal);
    take_route(GRID);
    for (int frame = 0; frame < 3; frame++)
        expect_same(render(), bare, CLOSE);
    assert_int_equal(rig.log.warnings, 1);
    forgive_forward_decals();
    assert_int_equal(decal.colour_draws, 1);
    delete_host_plane(&decal);
}

static Texel white_sky(double u, double v)
{
    (void)u, (void)v;
    return (Texel){grey(1), 1};
}

TEST(a_decal_changes_what_a_draw_reflects_of_its_own_sky)
{
    HostPlane decal;
    gobo_sky sky;
    assert_ok(
        gobo_create_sky(rig.renderer, make_image(8, 4, GOBO_PIXELS_RGBA8, white_sky), NULL, &sky));
    Solid *floor = add_floor();
    floor->material.gloss = 0.8f;
    add_decal(&decal, "GoboDecal decal = gobo_default_decal();\n"
                      "decal.albedo = vec3(0.0), decal.albedo_opacity = 0.5;\n"
                      "decal.occlusion = 0.8;\n"
                      "gobo_write_decal(decal);");
    scene.frame.reflections = scene.frame.hide_sky = true;
    for (int halves = 1; halves <= 2; halves++) {
        floor->material.metallic = 0.5f * (float)halves;
        floor->draw->sky = (gobo_sky){0};
        scene.frame.sky = sky;
        Shot by_the_frames = render();
        floor->draw->sky = sky;
        scene.frame.sky = (gobo_sky){0};
        expect_same(render(), by_the_frames, (Tolerance){0.04, 0.002, 0});
    }
    delete_host_plane(&decal);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_decal_changes_albedo_gloss_and_normal_under_every_light),
        CASE(a_decal_changes_what_a_draw_reflects_of_its_own_sky),
        CASE(occlusion_darkens_ambient_light_and_nothing_else),
        CASE(a_decal_reads_what_lies_under_it_the_hosts_geometry_too),
        CASE(decals_cost_memory_only_while_in_view_and_the_forward_path_says_that_it_has_none),
    };
    return RUN(cases);
}
