/* Which shadow maps are redrawn, and how they share their budget. */
#include "fixture.h"

static void stage(void)
{
    add_still_life();
    add_three_lights();
    for (int i = 0; i < 3; i++)
        scene.lights[i].shadow = true;
}

TEST(a_still_frame_draws_no_shadow)
{
    stage();
    Shot first = render();
    gobo_stats cold = stats();
    assert_true(cold.shadows == 3 && cold.shadow_maps_drawn >= 8 && cold.shadow_draw_calls > 0);
    expect_same(render(), first, IDENTICAL);
    assert_int_equal(stats().shadow_maps_drawn + stats().shadow_draw_calls, 0);
    assert_int_equal(stats().draw_calls, cold.draw_calls - cold.shadow_draw_calls);

    scene.lights[1].intensity = 5;
    store(scene.solids[1].material.color, srgb8(255, 0, 0));
    look(vec(0.4, 3.5, 4.5), vec(0.1, 0, 0));
    expect_on_every_route(PENUMBRA);
    assert_int_equal(stats().shadow_maps_drawn, 0);
    scene.frame.cache_shadows = false;
    render();
    assert_int_equal(stats().shadow_maps_drawn, cold.shadow_maps_drawn);
}

static void expect_redrawn(size_t maps)
{
    expect_reference(PENUMBRA);
    assert_int_equal(stats().shadow_maps_drawn, maps);
}

TEST(a_change_redraws_only_the_maps_that_it_touches)
{
    add_floor();
    for (int i = -1; i <= 1; i++) {
        gobo_light *spot = add_spot(vec(2.4 * i, 2, -0.5), vec(2.4 * i, 0, 0), 10, 22)->light;
        spot->shadow = true;
        spot->range = 3;
        add_solid(GOBO_SHAPE_BOX, vec(2.4 * i, 1, -0.25), grey(0.35));
    }
    expect_redrawn(3);
    scene.draws[1].transform[12] += 0.15f;
    expect_redrawn(1);
    scene.draws[1].transform[12] = 2.6f; /* from one light to another */
    expect_redrawn(2);
    scene.lights[1].position[0] += 0.2f;
    expect_redrawn(1);
    scene.draws[2].cast_shadow = false;
    expect_redrawn(1);
    scene.frame.draw_count = --scene.solid_count;
    expect_redrawn(1);
    expect_redrawn(0);
}

TEST(a_hidden_draw_leaves_the_view_and_the_cached_shadows)
{
    add_floor();
    add_spot(vec(0, 4, 0.5), grey(0), 20, 40)->light->shadow = true;
    Shot bare = render();
    gobo_draw *box = add_solid(GOBO_SHAPE_BOX, vec(0, 1, 0), grey(1))->draw;
    Shot shown = render();
    box->hidden = true;
    expect_same(render(), bare, ROUNDING);
    box->hidden = false;
    expect_same(render(), shown, ROUNDING);
}

TEST(a_casters_layers_and_its_tints_alpha_redraw_its_shadow)
{
    add_floor();
    gobo_light *spot = add_spot(vec(0, 4, 0.5), grey(0), 20, 40)->light;
    spot->shadow = true, spot->shadow_layers = 1;
    Solid *sheet = add_solid(GOBO_SHAPE_BOX, vec(0, 2, 0), vec(1, 0.1, 1));
    sheet->material.alpha_mode = GOBO_ALPHA_MASK;
    sheet->draw->layers = 3, scene.draws[0].layers = 4, scene.frame.layers = 4;
    Shot shaded = render();
    for (int step = 0; step < 4; step++) {
        NOTE("step %d", step);
        sheet->draw->layers = step == 0 ? 2 : 3;
        sheet->draw->tint[3] = step == 2 ? 0.1f : 1;
        assert_ok(gobo_render(rig.renderer, &scene.frame)); /* with no material updated */
        double change = largest_change(read_back(&rig.canvas), shaded);
        assert_true(step % 2 ? change == 0 : change > 0.1);
    }
}

TEST(a_projectors_roll_shape_and_layers_redraw_its_shadow)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0.5, 2, 0.2), vec(0.8, 0.1, 0.5))->draw->layers = 2;
    gobo_light *spot = add_spot(vec(0, 4, 0.5), grey(0), 20, 35)->light;
    spot->shadow = true, spot->aspect = 1;
    expect_redrawn(1);
    store(spot->up, vec(1, 0, 0));
    expect_redrawn(1);
    spot->aspect = 0.5f;
    expect_redrawn(1);
    spot->shadow_layers = 1;
    expect_redrawn(1);
}

/* The near plane of all six is brought in for it. */
TEST(a_moth_at_a_far_reaching_lamp_spoils_no_other_face_of_its_cube)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(200));
    add_point(vec(0, 3, 0), 20, 200)->light->shadow = true;
    Shot before = render();
    add_solid(GOBO_SHAPE_BOX, vec(0, 3.1, 0), grey(0.02))->draw->layers = 2;
    scene.frame.layers = 1;
    expect_same(render(), before, ROUNDING);
}

TEST(an_updated_mesh_redraws_its_shadow)
{
    stage();
    scene.frame.draw_count = scene.solid_count = 2;
    render();
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 3;
    desc.positions.data = (float[9]){0};
    assert_ok(gobo_update_mesh(rig.renderer, rig.shapes[GOBO_SHAPE_BOX], &desc));
    scene.solid_count = 1;
    expect_reference(CLOSE);
}

/* Posts on a plain, from the first cascade out to the last. */
static gobo_light *stage_plain(void)
{
    use_canvas(4 * WIDTH, 4 * HEIGHT, true);
    add_solid(GOBO_SHAPE_PLANE, vec(0, 0, 0), grey(900));
    for (int i = 0; i < 6; i++) {
        double away = 1.5 * exp2(i);
        add_solid(GOBO_SHAPE_BOX, vec((i % 2 ? 0.3 : -0.3) * away, 0.05 * away, -away),
                  grey(0.1 * away));
    }
    look(vec(0, 4, 2), vec(0, 0, -12));
    scene.frame.shadow_distance = 100;
    gobo_light *sun = add_sun(vec(0, -1, 0), 3)->light;
    sun->shadow = true;
    return sun;
}

/* Gives how many maps that took. */
static size_t raise_sun(gobo_light *sun, double elevation)
{
    store(sun->direction, vec(0.3 * cos(elevation), -sin(elevation), 0.954 * cos(elevation)));
    assert_ok(submit());
    return stats().shadow_maps_drawn;
}

TEST(under_a_slowly_turning_sun_the_far_cascades_take_turns)
{
    gobo_light *sun = stage_plain();
    double elevation = 0.4;
    Tolerance long_texels = PENUMBRA; /* a low sun stretches them over the ground */
    long_texels.slack *= 2;
    for (int frame = 0; frame < 3; frame++)
        raise_sun(sun, elevation += 0.0012);
    for (Route route = TILES; route < ROUTES; route++)
        for (int frame = 0; frame < 4; frame++) {
            take_route(route);
            assert_int_equal(raise_sun(sun, elevation += 0.0012), 2);
            expect_pixels(read_back(&rig.canvas), reference_color, long_texels);
        }
    Shot at_rest = render();
    assert_int_equal(stats().shadow_maps_drawn, 2);
    scene.frame.cache_shadows = false;
    expect_same(render(), at_rest, IDENTICAL);
}

TEST(a_nudged_or_a_fast_sun_redraws_every_cascade)
{
    gobo_light *sun = stage_plain();
    double elevation = 0.4;
    for (int frame = 0; frame < 4; frame++) {
        assert_int_equal(raise_sun(sun, elevation += 0.001), 4);
        assert_int_equal(raise_sun(sun, elevation), 0);
    }
    for (int frame = 0; frame < 6; frame++)
        assert_int_equal(raise_sun(sun, elevation += 0.01), 4);
}

TEST(nothing_is_spent_until_a_shadow_is_seen)
{
    stage();
    scene.lights[0].shadow = scene.lights[2].shadow = false;
    scene.lights[1].position[2] = 100;
    render();
    assert_int_equal(stats().shadow_bytes + stats().shadows + stats().shadow_draw_calls, 0);
    scene.lights[0].shadow = true;
    render();
    assert_in_range(stats().shadow_bytes, 1, 64 << 20);
}

static void restart_with_budget(size_t bytes)
{
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = bytes;
    restart(desc);
}

static void add_crowd(int count)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), vec(2.5, 0.1, 1));
    uint32_t seed = 3;
    for (int i = 0; i < count; i++) {
        double x = random_between(&seed, -3, 3), z = random_between(&seed, -3, 2);
        gobo_light *spot = add_spot(vec(x, 1.2, z), vec(x, 0, z + 0.2), 40.0 / count, 35)->light;
        spot->shadow = true;
        spot->range = random_between(&seed, 2, 4);
    }
}

TEST(hundreds_of_lights_share_the_default_budget)
{
    add_crowd(300);
    expect_reference(PENUMBRA);
    assert_int_equal(stats().shadows, stats().lights_visible);
    assert_int_equal(stats().shadows_faded, 0);
    assert_in_range(stats().shadows, 250, 300);
    render();
    assert_int_equal(stats().shadow_draw_calls, 0);
}

TEST(over_budget_shadows_shrink_and_then_fade)
{
    static const size_t BUDGETS[] = {64 << 20, 1 << 20, 300000, 70000, 20000, 100, 0};
    bool only_shrank = false;
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    size_t before = SIZE_MAX;
    for (size_t i = 0; i < COUNT(BUDGETS); i++) {
        NOTE("budget %zu", BUDGETS[i]);
        restart_with_budget(BUDGETS[i]);
        add_crowd(40);
        Shot first = render();
        gobo_stats counts = stats();
        assert_true(counts.shadow_bytes <= BUDGETS[i] && counts.shadows <= before);
        assert_true(counts.shadows + counts.shadows_faded >= counts.lights_visible);
        assert_true(i > 0 || counts.shadows_shrunk + counts.shadows_faded == 0);
        only_shrank |= counts.shadows_shrunk > 0 && counts.shadows_faded == 0;
        before = counts.shadows;
        expect_same(render(), first, IDENTICAL);
        assert_int_equal(stats().shadow_maps_drawn, 0);
    }
    assert_true(only_shrank);
    assert_int_equal(before, 0);
    Shot with_no_room = render();
    for (size_t i = 0; i < scene.frame.light_count; i++)
        scene.lights[i].shadow = false;
    expect_pixels(with_no_room, reference_color, FILTERED);
}

TEST(coarse_maps_do_not_shade_a_bare_floor)
{
    for (size_t budget = 4096; budget <= 1 << 20; budget *= 4) {
        NOTE("budget %zu", budget);
        restart_with_budget(budget);
        stage();
        scene.frame.draw_count = scene.solid_count = 1;
        expect_reference(CLOSE);
        assert_true(stats().shadow_bytes <= budget);
    }
}

static void change_something(uint32_t *seed)
{
    size_t index = (size_t)random_between(seed, 0, 1000);
    gobo_light *light = &scene.lights[index % scene.frame.light_count];
    float amount = random_between(seed, -1, 1);
    switch ((int)random_between(seed, 0, 7)) {
    case 0:
        light->position[0] = 3 * amount;
        break;
    case 1:
        light->direction[2] = amount;
        break;
    case 2:
        light->shadow = amount > -0.5f;
        break;
    case 3:
        light->range = 5 + 3 * amount;
        break;
    case 4:
        scene.draws[1 + index % 2].transform[12 + index % 3] = 1 + 2 * amount;
        break;
    default:
        look(scale(vec(sin((double)index), 0.7, cos((double)index)), 6 + 4 * amount), grey(0));
    }
}

/* The budget is small, so that blocks are evicted and reused all the time. */
TEST(a_cached_frame_is_always_the_redrawn_one)
{
    restart_with_budget(2 << 20);
    stage();
    scene.draws[2].mesh = rig.shapes[GOBO_SHAPE_BOX];
    for (int i = 0; i < 6; i++) /* in pairs that need the same map */
        add_spot(vec(2 * (i % 3) - 2, 3, 0), vec(0, 0, 0.5), 5, 40)->light->shadow = true;
    uint32_t seed = 8;
    size_t cached_maps = 0, all_maps = 0, inexact = 0;
    for (int step = 0; step < 100; step++) {
        NOTE("step %d", step);
        scene.frame.cache_shadows = true;
        for (int i = 0; i < 3; i++) {
            change_something(&seed);
            assert_ok(submit());
        }
        cached_maps += stats().shadow_maps_drawn;
        Shot cached = read_back(&rig.canvas);
        scene.frame.cache_shadows = false;
        Shot redrawn = render();
        /* Now and then a cascade drawn from another camera position rounds one texel otherwise. */
        expect_same(cached, redrawn, ((Tolerance){0, 0.04, 0}));
        inexact += largest_change(cached, redrawn) > 0;
        all_maps += stats().shadow_maps_drawn;
    }
    assert_in_range(inexact, 0, 3);
    assert_true(cached_maps < all_maps / 2);
}

TEST(a_shadow_that_loses_its_place_fades_first)
{
    restart_with_budget(70000);
    add_crowd(40);
    for (int i = 1; i < 40; i++)
        scene.lights[i].intensity = 1e-6f;
    gobo_light *leaver = &scene.lights[0];
    store(leaver->position, vec(0, 1.2, -0.6));
    store(leaver->direction, vec(0, -1, 0.6));
    leaver->falloff = GOBO_FALLOFF_NONE;
    leaver->range = 6;
    double first = total(render()), last = first, largest_step = 0;
    while ((leaver->range *= 0.998f) > 2.2f) {
        double now = total(render());
        largest_step = fmax(largest_step, fabs(now - last));
        last = now;
    }
    assert_true(last > first + 5);
    assert_near(largest_step, 0, 0.15 * (last - first));
}

TEST(with_room_for_one_shadow_two_lights_trade_it_gradually)
{
    size_t budget = 1000;
    do {
        restart_with_budget(budget += budget / 4);
        add_crowd(2);
        render();
    } while (stats().shadow_bytes == 0);
    scene.lights[1].intensity = 1e-6f;
    for (int i = 0; i < 2; i++) {
        store(scene.lights[i].position, vec(0, 1.2, -0.6));
        store(scene.lights[i].direction, vec(0, -1, 0.6));
        scene.lights[i].falloff = GOBO_FALLOFF_NONE;
        scene.lights[i].range = i ? 3.5f : 6;
    }
    double first = total(render()), last = first, largest_step = 0;
    assert_int_equal(stats().shadows, 1);
    while ((scene.lights[0].range *= 0.998f) > 2.2f) {
        double now = total(render());
        largest_step = fmax(largest_step, fabs(now - last));
        last = now;
    }
    assert_true(last > first + 5);
    assert_near(largest_step, 0, 0.15 * (last - first));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_still_frame_draws_no_shadow),
        CASE(a_change_redraws_only_the_maps_that_it_touches),
        CASE(a_hidden_draw_leaves_the_view_and_the_cached_shadows),
        CASE(a_casters_layers_and_its_tints_alpha_redraw_its_shadow),
        CASE(a_projectors_roll_shape_and_layers_redraw_its_shadow),
        CASE(a_moth_at_a_far_reaching_lamp_spoils_no_other_face_of_its_cube),
        CASE(an_updated_mesh_redraws_its_shadow),
        CASE(under_a_slowly_turning_sun_the_far_cascades_take_turns),
        CASE(a_nudged_or_a_fast_sun_redraws_every_cascade),
        CASE(nothing_is_spent_until_a_shadow_is_seen),
        CASE(hundreds_of_lights_share_the_default_budget),
        CASE(over_budget_shadows_shrink_and_then_fade),
        CASE(coarse_maps_do_not_shade_a_bare_floor),
        CASE(a_cached_frame_is_always_the_redrawn_one),
        CASE(a_shadow_that_loses_its_place_fades_first),
        CASE(with_room_for_one_shadow_two_lights_trade_it_gradually),
    };
    return RUN(cases);
}
