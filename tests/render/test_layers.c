/* A material's layers under point lights and ambient light, their maps, and the material table. */
#include "host.h"

/* The library's fits of directional albedo are within a few percent. */
static const Tolerance FITTED = {0.035, 0.003, 0.08};

static Solid *stage_ball(void)
{
    clear_scene();
    look(vec(0.4, 0.8, 2.2), grey(0));
    Solid *ball = add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(2));
    store(ball->material.color, srgb8(120, 150, 200));
    add_sun(vec(0.6, -0.5, -1), 2);
    store(add_point(vec(2.2, 0.6, -1), 12, 9)->light->color, vec(1, 0.7, 0.4));
    store(scene.frame.ambient, grey(0.05));
    return ball;
}

TEST(each_layer_follows_its_formula)
{
    stage_ball();
    Shot plain = render();
    for (Layer layer = 0; layer < ALL_LAYERS; layer++) {
        NOTE("layer %d", layer);
        give_layer(stage_ball(), layer);
        take_route(layer % 2 ? TILES : GRID);
        Shot shot = render();
        expect_pixels(shot, reference_color, FITTED);
        expect_mean_error(shot, picture_of(reference_color), 0.008);
        assert_true(mean_error(shot, plain) > 0.03);
    }
}

TEST(all_layers_stack_in_order_on_every_route_beside_plain_surfaces)
{
    add_still_life();
    give_layer(&scene.solids[2], ALL_LAYERS);
    give_layer(&scene.solids[1], SHEEN);
    add_three_lights();
    store(scene.frame.ambient, grey(0.1));
    expect_on_every_route(FITTED);
    scene.solids[2].material.transmission = 0.6f;
    scene.solids[2].material.thickness = 0.5f;
    store(scene.solids[2].material.absorption, vec(0.2, 1, 3));
    take_route(TILES);
    expect_reference(FITTED);
}

/* The highlight of a polished coat is far smaller than a pixel, and would be hit or missed. */
TEST(with_anti_aliasing_a_coats_highlight_holds_steady_as_it_moves)
{
    Solid *ball = stage_ball();
    store(ball->material.color, grey(0));
    ball->material.reflectance = 0, ball->material.clearcoat = 1;
    scene.frame.light_count = 1;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
    double first = total(render());
    assert_true(first > 1);
    for (int step = 0; step < 8; step++) {
        take_route(step % 2 ? GRID : TILES);
        ball->draw->transform[12] += 0.005f, ball->draw->transform[13] += 0.003f;
        assert_near(total(render()) / first, 1, 0.25);
    }
}

TEST(phong_and_blinn_have_no_layers)
{
    Solid *ball = stage_ball();
    scene.frame.shading = GOBO_SHADING_BLINN;
    Shot plain = render();
    size_t links = spy.links;
    give_layer(ball, ALL_LAYERS);
    expect_same(render(), plain, IDENTICAL);
    assert_int_equal(spy.links, links);
}

static Solid *stage_screen(void)
{
    look(vec(0, 2, 5), vec(0, 1.8, 0));
    add_floor();
    Solid *screen = add_solid(GOBO_SHAPE_PLANE, vec(0, 2, 0), vec(4, 1, 3.5));
    turn(screen, vec(1, 0, 0), 90);
    screen->material.double_sided = true;
    screen->material.translucency = 0.6f;
    return screen;
}

TEST(a_cookie_and_a_shadow_show_through_paper_from_behind)
{
    stage_screen();
    add_solid(GOBO_SHAPE_BOX, vec(0.4, 2, -1.5), grey(0.5));
    Lamp *lamp = add_spot(vec(0.3, 2.5, -4), vec(0, 2, 0), 60, 25);
    give_cookie(lamp, make_image(32, 32, GOBO_PIXELS_RGBA8, opaque_gradient), GOBO_CHANNEL_RGB);
    lamp->light->shadow = true;
    add_sun(vec(0.3, -1, 0.6), 1)->light->shadow = true;
    expect_on_every_route(PENUMBRA);
    assert_true(pixel(render(), WIDTH / 2 - 5, HEIGHT / 2 + 5).y > 0.15);
}

static Vec brighter_from_behind(const Solid *solid, Vec normal)
{
    (void)solid;
    return grey(0.5 - 0.3 * normal.z);
}

TEST(ambient_light_comes_through_whichever_pass_adds_it)
{
    /* The first two harmonics are 0.2821 and 0.4886 z, and the second keeps 2 / 3 as irradiance. */
    static const gobo_sh SLOPE = {{{1.7725f, 1.7725f, 1.7725f}, {0}, {-0.921f, -0.921f, -0.921f}}};
    Solid *screen = stage_screen();
    give_layer(screen, ALL_LAYERS);
    scene.ambient = brighter_from_behind;
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        scene.frame.sh = &SLOPE;
        screen->draw->sh = i & 1 ? &SLOPE : NULL;
        /* Occlusion of no reach, and a surface that glows, leave ambient light to its own pass. */
        scene.frame.ambient_occlusion = i & 2 ? 1e-4f : 0;
        store(scene.solids[0].material.emissive, grey(0.1));
        expect_reference(FITTED);
    }
    take_route(GRID);
    expect_reference(FITTED);
}

TEST(the_lower_tiers_and_vertex_lighting_pass_light_too)
{
    Solid *ball = stage_ball();
    ball->material.translucency = 0.5f, ball->material.gloss = 0, ball->material.ior = 1;
    Shot expected = render();
    ball->material.lighting = GOBO_LIGHTING_VERTEX;
    expect_mean_error(render(), expected, 0.02);
    ball->material.lighting = GOBO_LIGHTING_FORWARD;
    scene.lights[1].importance = GOBO_IMPORTANCE_LOW;
    expect_mean_error(render(), expected, 0.03);
    scene.lights[0].importance = GOBO_IMPORTANCE_LOW;
    expect_mean_error(render(), expected, 0.07);
}

/* ---- Maps ---- */

static const Texel FLAT = {{0.8, 0.4, 0.6}, 0.2}; /* exact in 8 bits */

static Texel flat(double u, double v)
{
    (void)u, (void)v;
    return FLAT;
}

static void scale_color(float color[3])
{
    store(color, times(load(color), FLAT.color));
}

/* Gives the map of that number, and does to `scaled` what that map should. */
static gobo_map *map_and_its_effect(gobo_material_desc *mapped, gobo_material_desc *scaled,
                                    int number)
{
    gobo_map *maps[] = {&mapped->reflectance_map,  &mapped->reflectance_color_map,
                        &mapped->translucency_map, &mapped->translucency_color_map,
                        &mapped->sheen_map,        &mapped->sheen_roughness_map,
                        &mapped->clearcoat_map,    &mapped->clearcoat_roughness_map,
                        &mapped->thickness_map};
    if (number == 0)
        scaled->reflectance *= (float)FLAT.alpha;
    if (number == 1)
        scale_color(scaled->reflectance_color);
    if (number == 2)
        scaled->translucency *= (float)FLAT.alpha;
    if (number == 3)
        scale_color(scaled->translucency_color);
    if (number == 4)
        scale_color(scaled->sheen);
    if (number == 5)
        scaled->sheen_gloss = 1 - (1 - scaled->sheen_gloss) * (float)FLAT.alpha;
    if (number == 6)
        scaled->clearcoat *= (float)FLAT.color.x;
    if (number == 7)
        scaled->clearcoat_gloss = 1 - (1 - scaled->clearcoat_gloss) * (float)FLAT.color.y;
    if (number == 8)
        scaled->thickness *= (float)FLAT.color.y;
    return maps[number];
}

TEST(each_map_scales_its_factor_by_the_channel_that_gltf_names)
{
    gobo_texture texture = make_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, flat), false);
    for (int number = 0; number < 9; number++) {
        NOTE("map %d", number);
        Solid *ball = stage_ball();
        give_layer(ball, ALL_LAYERS);
        ball->material.lighting = GOBO_LIGHTING_FORWARD;
        ball->material.transmission = number == 8 ? 0.8f : 0;
        ball->material.thickness = ball->material.absorption[0] = 1;
        store(scene.frame.background, grey(0.3));
        scene.lights[0].intensity = 20;
        Shot unscaled = render();
        gobo_material_desc mapped = ball->material;
        map_and_its_effect(&mapped, &ball->material, number)->texture = texture;
        Shot expected = render();
        ball->material = mapped;
        expect_same(render(), expected, ROUNDING);
        assert_true(largest_change(expected, unscaled) > 0.004);
    }
}

static Texel clear_on_the_right(double u, double v)
{
    (void)v;
    return (Texel){grey(1), u > 0.5};
}

/* It has left the G-buffer, and must not show that by falling to the forward tiers. */
TEST(a_map_is_placed_by_its_transform_and_takes_every_light_per_pixel)
{
    Solid *screen = stage_screen();
    for (int i = 0; i < 8; i++)
        add_point(vec(0.4 * i - 1.4, 2, -1), 1, 4)->light->importance = i % 3;
    scene.frame.pixel_lights = 1;
    Shot whole = render();
    gobo_map *map = &screen->material.translucency_map;
    map->texture = make_texture(make_image(2, 1, GOBO_PIXELS_RGBA8, clear_on_the_right), false);
    map->filter = GOBO_FILTER_NEAREST;
    for (int flipped = 0; flipped < 2; flipped++) {
        map->transform[0] = flipped ? -1.0f : 1.0f;
        Shot shot = render();
        int clear = WIDTH / 2 + (flipped ? -6 : 6), y = HEIGHT / 2;
        assert_near(pixel(shot, clear, y).x / pixel(whole, clear, y).x, 1, 0.01);
        assert_near(pixel(shot, WIDTH - clear, y).x, 0, 0);
    }
}

static Texel bumps(double u, double v)
{
    return (Texel){vec(0.5 + 0.15 * sin(4 * PI * u), 0.5 + 0.1 * cos(2 * PI * v), 0.97), 1};
}

/* Seen from straight above, a coat over black is 4% of a white metal with its normals. */
TEST(the_coat_follows_its_own_normal_map_and_not_the_bases)
{
    gobo_camera camera = camera_at(vec(0, 9, 0), grey(0));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = 5;
    use_camera(camera);
    add_point(vec(1, 3, 0.5), 20, 20);
    gobo_material_desc *material = &add_floor()->material;
    gobo_texture texture = make_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, bumps), false);
    for (int coated = 0; coated < 2; coated++) {
        *material = gobo_default_material_desc();
        material->metallic = 1, material->gloss = 0.6f;
        material->normal_map.texture = coated ? texture : (gobo_texture){0};
        material->normal_scale = 0.7f;
        scene.lights[0].intensity = 20;
        Shot expected = render();
        store(material->color, grey(0));
        material->metallic = material->reflectance = 0;
        material->normal_map.texture = texture, material->normal_scale = -1;
        material->clearcoat = 1, material->clearcoat_gloss = 0.6f;
        material->clearcoat_normal_map.texture = coated ? texture : (gobo_texture){0};
        material->clearcoat_normal_scale = 0.7f;
        scene.lights[0].intensity /= 0.04f;
        expect_same(render(), expected, CLOSE);
    }
}

TEST(maps_past_the_drivers_samplers_are_left_out_with_one_warning)
{
    spy.fragment_samplers = 16;
    restart(rig_desc());
    Solid *ball = stage_ball();
    give_layer(ball, ALL_LAYERS);
    gobo_material_desc *material = &ball->material, unused = *material;
    gobo_texture texture = make_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, flat), false);
    for (int number = 0; number < 8; number++)
        map_and_its_effect(material, &unused, number)->texture = texture;
    render();
    assert_int_equal(rig.log.warnings, 0);
    material->texture.texture = material->emissive_map.texture = material->light_map.texture =
        material->occlusion_map.texture = material->metallic_roughness_map.texture = texture;
    render(), render();
    assert_int_equal(rig.log.warnings, 1);
    assert_non_null(strstr(rig.log.message, "samplers"));
    test_hooks_clear_log(&rig.log);
}

TEST(thick_glass_absorbs_in_its_tinted_shadow_too)
{
    add_floor();
    Solid *pane = add_solid(GOBO_SHAPE_PLANE, vec(0, 2, -1), grey(2.5));
    pane->material.transmission = pane->material.thickness = 1;
    store(pane->material.absorption, vec(0.1, 0.7, 2));
    gobo_light *sun = add_sun(vec(0, -1, 0.6), 3)->light;
    sun->shadow = sun->tinted_shadow = true;
    expect_pixels(render(), reference_color, (Tolerance){0.03, 0.004, 3});
    Shot expected = render();
    pane->material.thickness = 1 / (float)FLAT.color.y;
    pane->material.thickness_map.texture =
        make_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, flat), false);
    expect_same(render(), expected, ROUNDING);
}

/* ---- The table ---- */

TEST(layers_take_no_memory_for_each_pixel_and_none_out_of_view_compiles)
{
    Shot plain = render_still_life();
    gobo_stats before = stats();
    give_layer(add_solid(GOBO_SHAPE_BOX, vec(0, 0, 50), grey(1)), CLEARCOAT);
    expect_same(render(), plain, IDENTICAL);
    assert_int_equal(stats().programs, before.programs);
    size_t storage = spy.storage;
    store(scene.draws[3].transform + 12, vec(0, 0.5, 2));
    assert_ok(gobo_update_material(rig.renderer, rig.materials[3], &scene.solids[3].material));
    assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
    size_t allocations = rig.log.allocations, links = spy.links;
    render();
    assert_int_equal(stats().target_bytes, before.target_bytes);
    assert_int_equal(stats().draw_calls, before.draw_calls + 1);
    assert_true(spy.links == links && spy.storage == storage && rig.log.allocations == allocations);
}

/* Each tile has a translucency of its own, and there are more than the table has entries. */
TEST(every_index_finds_its_entry_and_what_overflows_looks_the_same)
{
    enum { ACROSS = 32, DOWN = 24, TILES_IN_ALL = ACROSS * DOWN };
    static gobo_draw draws[TILES_IN_ALL];
    gobo_camera camera = camera_at(vec(0, 9, 0), grey(0));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = DOWN;
    use_camera(camera);
    for (int i = 0; i < TILES_IN_ALL; i++) {
        gobo_material_desc desc = gobo_default_material_desc();
        desc.translucency = (float)(i * 37 % TILES_IN_ALL + 1) / TILES_IN_ALL;
        draws[i] = gobo_default_draw(rig.shapes[GOBO_SHAPE_PLANE], (gobo_material){0});
        assert_ok(gobo_create_material(rig.renderer, &desc, &draws[i].material));
        int row = i / ACROSS;
        store(draws[i].transform + 12, vec(i % ACROSS - 15.5, 0, 11.5 - row));
    }
    scene.frame.draws = draws, scene.frame.draw_count = TILES_IN_ALL;
    add_sun(vec(0, 1, 0), PI)->light->importance = GOBO_IMPORTANCE_LOW;
    Shot shot = render();
    for (int i = 0; i < TILES_IN_ALL; i++)
        assert_near(pixel(shot, i % ACROSS * 2, i / ACROSS * 2).x,
                    (i * 37 % TILES_IN_ALL + 1.0) / TILES_IN_ALL, 0.001);
}

/* ---- The host's includes ---- */

TEST(the_hosts_surfaces_take_layers)
{
    static const char *const ENDINGS[] = {
        "gobo_write_surface(surface);",
        "surface.ior = 2.6, surface.reflectance = 0.7;"
        "surface.reflectance_color = vec3(9, 4, 0.5), surface.translucency = 0.6;"
        "surface.translucency_color = vec4(0.2, 0.9, 0.4, 0.7);"
        "surface.sheen = vec3(0.9, 0.3, 0.6), surface.sheen_gloss = 0.35;"
        "surface.clearcoat = 0.9, surface.clearcoat_gloss = 0.55;" WRITE_LIT};
    for (int lit = 0; lit < 2; lit++) {
        NOTE("include %d", lit);
        clear_scene();
        HostPlane floor;
        add_host_floor(&floor, lit ? GOBO_STAGE_OPAQUE : GOBO_STAGE_GBUFFER, ENDINGS[lit]);
        define_for_host_plane(&floor, "GOBO_LAYERED", ENDINGS[lit]);
        give_layer(floor.solid, ALL_LAYERS);
        floor.custom->material = lit ? (gobo_material){0} : floor.solid->draw->material;
        add_three_lights();
        add_point(vec(1, -1, 0), 4, 5);
        store(scene.frame.ambient, grey(0.1));
        expect_reference(FITTED);
        delete_host_plane(&floor);
    }
}

TEST(a_decal_keeps_the_layers_under_it)
{
    static const char PAINT[] = "GoboDecal decal = gobo_default_decal(); decal.albedo = vec3(0.25);"
                                "decal.albedo_opacity = 1.0; gobo_write_decal(decal);";
    Solid *floor = add_floor();
    give_layer(floor, ALL_LAYERS);
    store(floor->material.color, grey(0.25));
    add_three_lights();
    store(scene.frame.ambient, grey(0.1));
    Shot expected = render();
    store(floor->material.color, grey(1));
    HostPlane decal;
    stage_host_plane(&decal, add_solid(GOBO_SHAPE_PLANE, vec(0, 0.01, 0), grey(30)),
                     GOBO_STAGE_DECALS, PAINT);
    expect_same(render(), expected, CLOSE);
    delete_host_plane(&decal);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(each_layer_follows_its_formula),
        CASE(all_layers_stack_in_order_on_every_route_beside_plain_surfaces),
        CASE(with_anti_aliasing_a_coats_highlight_holds_steady_as_it_moves),
        CASE(phong_and_blinn_have_no_layers),
        CASE(a_cookie_and_a_shadow_show_through_paper_from_behind),
        CASE(ambient_light_comes_through_whichever_pass_adds_it),
        CASE(the_lower_tiers_and_vertex_lighting_pass_light_too),
        CASE(each_map_scales_its_factor_by_the_channel_that_gltf_names),
        CASE(a_map_is_placed_by_its_transform_and_takes_every_light_per_pixel),
        CASE(the_coat_follows_its_own_normal_map_and_not_the_bases),
        CASE(maps_past_the_drivers_samplers_are_left_out_with_one_warning),
        CASE(thick_glass_absorbs_in_its_tinted_shadow_too),
        CASE(layers_take_no_memory_for_each_pixel_and_none_out_of_view_compiles),
        CASE(every_index_finds_its_entry_and_what_overflows_looks_the_same),
        CASE(the_hosts_surfaces_take_layers),
        CASE(a_decal_keeps_the_layers_under_it),
    };
    return RUN(cases);
}
