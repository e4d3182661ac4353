/* Tinted shadows. */
#include "host.h"

static const gobo_light_type TYPES[] = {GOBO_LIGHT_DIRECTIONAL, GOBO_LIGHT_POINT, GOBO_LIGHT_SPOT};
static const Tolerance TINT_EDGES = {0.03, 0.01, 2};

/* Hidden, so that all of its shadow shows. */
static Solid *add_pane(Vec position, Vec color)
{
    Solid *pane = add_solid(GOBO_SHAPE_PLANE, position, vec(1.8, 1, 1.4));
    store(pane->material.color, color);
    pane->material.transmission = 1;
    pane->draw->layers = 2;
    scene.frame.layers = 1;
    return pane;
}

static gobo_light *hang(gobo_light_type type)
{
    gobo_light *light = add_spot(vec(0.2, 5, -0.3), vec(0, 0, 0), 60, 50)->light;
    light->type = type;
    light->intensity = type == GOBO_LIGHT_DIRECTIONAL ? 2 : light->intensity;
    light->range = 20;
    light->shadow = light->tinted_shadow = true;
    return light;
}

static gobo_light *stage(gobo_light_type type)
{
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    clear_scene();
    add_floor();
    add_pane(vec(0, 2, 0), vec(1, 0.4, 0.1));
    return hang(type);
}

static const gobo_image *picture;

static void paint_picture(Surface *surface)
{
    Texel texel = sample(picture, surface->u, surface->v, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP, true);
    surface->albedo = times(surface->albedo, texel.color);
}

TEST(glass_and_curtains_colour_each_type_of_light_on_every_route)
{
    picture = make_image(32, 32, GOBO_PIXELS_RGBA8, opaque_gradient);
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        NOTE("type %d", TYPES[i]);
        stage(TYPES[i]);
        Solid *painted = add_pane(vec(0.9, 2.4, 0.5), grey(1));
        painted->material.texture.texture = make_texture(picture, true);
        painted->material.texture.wrap_u = painted->material.texture.wrap_v = GOBO_WRAP_CLAMP;
        painted->material.metallic = 0.3f;
        painted->paint = paint_picture;
        gobo_material_desc *curtain = &add_pane(vec(-1.3, 1.5, 0.6), grey(1))->material;
        curtain->transmission = 0, curtain->alpha_mode = GOBO_ALPHA_BLEND, curtain->opacity = 0.6f;
        add_pane(vec(0, 3, -1), grey(0))->material.alpha_mode = GOBO_ALPHA_ADD;
        add_pane(vec(0, 3, 1), grey(0))->draw->cast_shadow = false;
        if (TYPES[i] == GOBO_LIGHT_SPOT)
            give_cookie(&scene.lamps[0], picture, GOBO_CHANNEL_RGB);
        expect_on_every_route(TINT_EDGES);
    }
}

TEST(only_glass_between_the_light_and_the_point_counts)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        stage(TYPES[i]);
        add_pane(vec(0, -0.5, 0), vec(0, 0, 1));    /* under the floor, behind other glass */
        add_pane(vec(-2.5, -0.5, 0), vec(0, 0, 1)); /* and behind none */
        add_solid(GOBO_SHAPE_BOX, vec(0.4, 3, 0), vec(0.3, 0.05, 3)); /* a bar: no white fringe */
        expect_reference(TINT_EDGES);
        Shot shot = render();
        for (int x = WIDTH - 8; x < WIDTH + 10; x++)
            assert_true(pixel(shot, x, HEIGHT).z <= 0.12 * pixel(shot, x, HEIGHT).x + 1e-3);
    }
}

TEST(a_curtain_does_not_shade_itself)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        gobo_light *light = stage(TYPES[i]);
        Solid *curtain = &scene.solids[1];
        curtain->material.transmission = 0, curtain->material.alpha_mode = GOBO_ALPHA_BLEND;
        curtain->draw->layers = 1;
        turn(curtain, vec(1, 0, 0.3), 50);
        expect_reference(TINT_EDGES);
        scene.draws[0].layers = 2;
        Shot hard = render();
        light->radius = light->angular_radius = 0.02f;
        expect_same(render(), hard, FILTERED);
    }
}

/* The manual's approximation. */
TEST(a_point_between_two_panes_takes_the_colour_of_both)
{
    stage(GOBO_LIGHT_SPOT);
    scene.draws[0].cast_shadow = false;
    Vec behind_one = pixel(render(), WIDTH, HEIGHT);
    add_pane(vec(0, -0.5, 0), grey(0.5));
    assert_near(pixel(render(), WIDTH, HEIGHT).x / behind_one.x, 0.5, 0.01);
}

TEST(black_glass_casts_the_soft_shadow_of_a_solid)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_AREA; type++) {
        NOTE("type %d", type);
        gobo_light *light = stage(type);
        store(scene.solids[1].material.color, grey(0));
        Shot hard = render();
        light->radius = 0.5f, light->angular_radius = radians(8);
        scene.solids[1].material.transmission = 0;
        Shot solid = render();
        scene.solids[1].material.transmission = 1;
        double most = type == GOBO_LIGHT_AREA ? 0.015 : 0.5 * mean_error(hard, solid);
        for (Route route = TILES; route < ROUTES; route++) {
            take_route(route);
            expect_mean_error(render(), solid, most);
        }
    }
}

TEST(a_beam_takes_the_colour_past_the_glass)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        gobo_light *light = stage(TYPES[i]);
        light->beam = true;
        scene.frame.haze = 0.5f;
        scene.frame.layers = 4;
        scene.frame.shadow_distance = 20;
        scene.draws[1].transform[0] = scene.draws[1].transform[10] = 100;
        gobo_camera camera = camera_at(vec(0, 2, 6), vec(0, 2, 0));
        camera.ortho_height = 3;
        use_camera(camera);
        Shot shot = render();
        Vec above = pixel(shot, WIDTH, 3 * HEIGHT / 2), below = pixel(shot, WIDTH, HEIGHT / 2);
        assert_near(above.z / above.x, 1, 0.01);
        assert_near(below.z / below.x, 0.1, 0.01);
    }
}

static void expect_as_if_redrawn(void)
{
    Shot kept = render();
    scene.frame.cache_shadows = false;
    expect_same(kept, render(), IDENTICAL);
    scene.frame.cache_shadows = true;
    expect_reference(TINT_EDGES);
}

TEST(it_is_cached_and_follows_each_change)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        stage(TYPES[i]);
        Solid *pane = &scene.solids[1],
              *crate = add_solid(GOBO_SHAPE_BOX, vec(0, 0.2, 0), grey(0.4));
        gobo_frame *frame = &scene.frame;
        render();
        assert_ok(gobo_render(rig.renderer, frame));
        assert_int_equal(stats().shadow_maps_drawn, 0);
        for (int step = 0; step < 3; step++) {
            crate->draw->transform[12] += 0.01f;
            assert_ok(gobo_render(rig.renderer, frame));
        }
        assert_int_equal(stats().shadow_triangles, stats().moving_shadow_triangles);
        expect_as_if_redrawn();
        pane->draw->transform[12] = 0.5f;
        expect_as_if_redrawn();
        store(pane->draw->tint, vec(0.3, 1, 1));
        assert_ok(gobo_render(rig.renderer, frame));
        expect_pixels(read_back(&rig.canvas), reference_color, TINT_EDGES);
        pane->material.metallic = 0.5f;
        expect_as_if_redrawn();
        frame->shading = GOBO_SHADING_BLINN; /* which knows no metal */
        assert_ok(gobo_render(rig.renderer, frame));
        expect_pixels(read_back(&rig.canvas), reference_color, TINT_EDGES);
        pane->draw->cast_shadow = false;
        expect_as_if_redrawn();
    }
}

TEST(both_panes_tint_once_the_shutter_between_them_is_gone)
{
    stage(GOBO_LIGHT_SPOT);
    add_pane(vec(0, 3.5, 0), vec(0.5, 1, 1));
    add_solid(GOBO_SHAPE_BOX, vec(0, 3, 0), vec(3, 0.1, 3))->draw->layers = 2;
    render();
    scene.frame.draw_count = --scene.solid_count;
    assert_ok(gobo_render(rig.renderer, &scene.frame)); /* with no material updated */
    expect_pixels(read_back(&rig.canvas), reference_color, TINT_EDGES);
}

TEST(it_costs_nothing_until_a_tinted_light_has_glass)
{
    gobo_light *light = stage(GOBO_LIGHT_SPOT);
    light->tinted_shadow = false;
    expect_reference(PENUMBRA);
    size_t plain = stats().shadow_bytes, others = stats().gpu_bytes - plain;
    scene.draws[1].transform[12] = 0.1f;
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    assert_int_equal(stats().shadow_maps_drawn, 0);
    light->tinted_shadow = true;
    scene.draws[1].cast_shadow = false;
    render();
    assert_int_equal(stats().shadow_bytes, plain);
    scene.draws[1].cast_shadow = true;
    assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
    size_t links = spy.links;
    render();
    assert_int_equal(spy.links, links);
    assert_int_equal(stats().shadow_bytes, plain + plain / 2);
    assert_true(stats().gpu_bytes >= others + stats().shadow_bytes);
}

TEST(a_hosts_shader_takes_it_when_it_asks_and_can_cast_it)
{
    HostPlane floor, curtain;
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    add_pane(vec(0.8, 2, 0), vec(1, 0.4, 0.1));
    hang(GOBO_LIGHT_POINT);
    Solid *cloth = add_pane(vec(-0.6, 2.5, 0.3), grey(1));
    cloth->material.transmission = 0, cloth->material.alpha_mode = GOBO_ALPHA_BLEND;
    cloth->material.opacity = 0.7f;
    add_host_floor(&floor, GOBO_STAGE_OPAQUE, WRITE_LIT);
    stage_host_plane(&curtain, cloth, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    glDeleteProgram(curtain.program);
    curtain.program =
        host_program(PLANE_VERTEX, gobo_get_glsl(GOBO_GLSL_TINT),
                     "uniform vec4 finish; void main() { gobo_write_tint(vec3(1.0 - finish.w)); }");
    curtain.custom->layers = 2;
    curtain.custom->revision = 1;
    bound_host_plane(&curtain);
    scene.lights[0].tinted_shadow = false;
    Shot plain = render();
    scene.lights[0].tinted_shadow = true;
    expect_same(render(), plain, IDENTICAL);
    assert_int_equal(curtain.shadow_draws, 0);

    define_for_host_plane(&floor, "GOBO_TINTED_SHADOWS", WRITE_LIT);
    curtain.custom->tinted_shadow = true;
    expect_reference(TINT_EDGES);
    int draws = curtain.shadow_draws;
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    assert_true(draws > 0 && curtain.shadow_draws == draws);
    delete_host_plane(&floor);
    delete_host_plane(&curtain);
}

TEST(eight_bit_targets_have_it_too)
{
    spy.refuses_floats = true;
    restart(rig_desc());
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        use_canvas(2 * WIDTH, 2 * HEIGHT, false);
        clear_scene();
        take_route(GRID);
        scene.frame.tone_map = GOBO_TONE_MAP_NONE;
        add_floor();
        add_pane(vec(0, 0.7, 0), vec(1, 0.4, 0.1));
        hang(TYPES[i]);
        Vec seen = pixel(render(), WIDTH, HEIGHT);
        assert_near(from_srgb(seen.y) / from_srgb(seen.x), 0.4, 0.03);
    }
}

TEST(each_allocation_may_fail)
{
    for (int on_gpu = 0; on_gpu <= 1; on_gpu++) {
        size_t *count = on_gpu ? &spy.storage : &rig.log.allocations, failures = 0;
        size_t *fail_at = on_gpu ? &spy.fail_storage_at : &rig.log.fail_at;
        for (gobo_result result = GOBO_ERROR_MEMORY; result; failures++) {
            restart(rig_desc());
            stage(GOBO_LIGHT_SPOT)->tinted_shadow = false;
            render();
            scene.lights[0].tinted_shadow = true;
            *fail_at = *count + failures + 1;
            result = gobo_render(rig.renderer, &scene.frame);
            *fail_at = 0;
            if (result)
                assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
            expect_reference(TINT_EDGES);
        }
        assert_true(failures > 1);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(glass_and_curtains_colour_each_type_of_light_on_every_route),
        CASE(only_glass_between_the_light_and_the_point_counts),
        CASE(a_curtain_does_not_shade_itself),
        CASE(a_point_between_two_panes_takes_the_colour_of_both),
        CASE(black_glass_casts_the_soft_shadow_of_a_solid),
        CASE(a_beam_takes_the_colour_past_the_glass),
        CASE(it_is_cached_and_follows_each_change),
        CASE(both_panes_tint_once_the_shutter_between_them_is_gone),
        CASE(it_costs_nothing_until_a_tinted_light_has_glass),
        CASE(a_hosts_shader_takes_it_when_it_asks_and_can_cast_it),
        CASE(eight_bit_targets_have_it_too),
        CASE(each_allocation_may_fail),
    };
    return RUN(cases);
}
