/* A caster that moves costs its own triangles, and no frame is wrong as it starts or stops. */
#include "host.h"
#include "hostile.h"

enum { BOX_TRIANGLES = 12, RESTING_FRAMES = 20 };

static const gobo_light_type TYPES[] = {GOBO_LIGHT_SPOT, GOBO_LIGHT_POINT, GOBO_LIGHT_DIRECTIONAL};

/* Gives the place of a crate that hangs over the still life, whose ball has 9,216 triangles. */
static float *stage(gobo_light_type type)
{
    clear_scene();
    add_still_life();
    gobo_light *light = add_spot(vec(0.5, 5, 0.5), grey(0), 30, 45)->light;
    light->type = type;
    light->intensity = type == GOBO_LIGHT_DIRECTIONAL ? 1.5f : 30;
    light->shadow = true;
    return add_solid(GOBO_SHAPE_BOX, vec(0, 2.2, 0.4), vec(0.9, 0.1, 0.9))->draw->transform + 12;
}

static void expect_as_if_redrawn(void)
{
    Shot kept = read_back(&rig.canvas);
    scene.frame.cache_shadows = false;
    expect_same(kept, render(), IDENTICAL);
    scene.frame.cache_shadows = true;
}

static void expect_only_the_crate_drawn(void)
{
    gobo_stats counts = stats();
    assert_true(counts.shadow_maps_drawn > 0);
    assert_int_equal(counts.moving_shadow_maps, counts.shadow_maps_drawn);
    assert_int_equal(counts.moving_shadow_triangles, counts.shadow_triangles);
    assert_in_range(counts.shadow_triangles, 1, BOX_TRIANGLES * counts.shadow_maps_drawn);
}

TEST(a_walker_costs_its_own_triangles)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        NOTE("light type %d", TYPES[i]);
        restart(rig_desc());
        float *crate = stage(TYPES[i]);
        render();
        assert_true(stats().shadow_triangles > 9216 && stats().moving_shadow_triangles == 0);
        for (int frame = 0; frame < 8; frame++) {
            crate[0] -= 0.2f;
            expect_reference(PENUMBRA);
            if (frame > 0)
                expect_only_the_crate_drawn();
        }
        expect_as_if_redrawn();
    }
}

TEST(a_crate_stops_and_starts_with_no_wrong_frame)
{
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        NOTE("light type %d", TYPES[i]);
        restart(rig_desc());
        float *crate = stage(TYPES[i]), *box = scene.draws[1].transform + 12;
        /* NOLINTNEXTLINE(cert-flp30-c): the counter is an int */
        for (int frame = 0; frame < 3; frame++, crate[2] -= 0.3f)
            assert_ok(submit());
        Shot stopped = render();
        for (int frame = 0; frame < RESTING_FRAMES; frame++) {
            expect_same(render(), stopped, IDENTICAL);
            assert_int_equal(stats().shadow_maps_drawn, 0);
        }
        /* The box starts, and the crate is by now among the still ones. */
        for (int frame = 0; frame < 3; frame++) {
            box[0] += 0.25f;
            expect_reference(PENUMBRA);
        }
        expect_only_the_crate_drawn();
        expect_as_if_redrawn();
    }
}

TEST(a_door_that_starts_redraws_only_what_was_behind_it)
{
    float *crate = stage(GOBO_LIGHT_SPOT);
    crate[0] = -1.2f; /* away from the ball */
    render();
    crate[2] += 0.1f;
    expect_reference(PENUMBRA);
    assert_in_range(stats().shadow_triangles, BOX_TRIANGLES + 1, 100);
    expect_as_if_redrawn();
}

TEST(a_custom_draw_moves_over_casters_that_are_kept)
{
    HostPlane plane;
    stage(GOBO_LIGHT_SPOT);
    add_host_plane(&plane, vec(-1, 2.6, 0), grey(0.7));
    for (int frame = 0; frame < 5; frame++) {
        plane.solid->draw->transform[12] += 0.4f;
        bound_host_plane(&plane);
        expect_reference(PENUMBRA);
        assert_int_equal(plane.shadow_draws, frame + 1);
        assert_true(frame < 2 || stats().shadow_triangles == 0);
    }
    delete_host_plane(&plane);
}

TEST(a_custom_draw_that_strays_from_its_bounds_leaves_no_trail)
{
    HostPlane plane;
    float *crate = stage(GOBO_LIGHT_SPOT);
    add_host_plane(&plane, vec(-1, 2.6, 0), grey(0.3));
    bound_host_plane(&plane);
    plane.custom->revision = 1;
    plane.solid->draw->transform[0] = plane.solid->draw->transform[10] = 2;
    render();
    scene.frame.custom_draw_count = 0;
    crate[0] += 0.1f;
    render();
    expect_as_if_redrawn();
    delete_host_plane(&plane);
}

TEST(a_custom_draw_is_drawn_again_when_either_bound_grows)
{
    HostPlane plane;
    stage(GOBO_LIGHT_SPOT);
    add_host_plane(&plane, vec(-1, 2.6, 0), grey(1));
    bound_host_plane(&plane);
    plane.custom->revision = 1;
    plane.solid->draw->transform[0] = 3;
    render();
    for (int side = 0; side < 2; side++) {
        (side ? plane.custom->bounds_max : plane.custom->bounds_min)[0] += side ? 1 : -1;
        render();
        expect_as_if_redrawn();
    }
    delete_host_plane(&plane);
}

TEST(a_custom_draw_with_a_revision_is_kept_under_a_walker)
{
    HostPlane plane;
    float *crate = stage(GOBO_LIGHT_SPOT);
    add_host_plane(&plane, vec(-0.5, 2.8, 0.4), grey(0.7));
    plane.custom->revision = 1;
    int drawn = 0;
    /* NOLINTNEXTLINE(cert-flp30-c): the counter is an int */
    for (int frame = 0; frame < 6; frame++, crate[0] -= 0.15f) {
        assert_ok(submit());
        drawn = frame == 1 ? plane.shadow_draws : drawn;
    }
    assert_int_equal(plane.shadow_draws, drawn);
    assert_ok(submit());
    expect_as_if_redrawn();
    delete_host_plane(&plane);
}

TEST(with_no_room_to_save_still_casters_they_are_drawn_again)
{
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = (size_t)4 * 64 * 64; /* one tile */
    restart(desc);
    float *crate = stage(GOBO_LIGHT_SPOT);
    /* NOLINTNEXTLINE(cert-flp30-c): the counter is an int */
    for (int frame = 0; frame < 5; frame++, crate[0] += 0.3f)
        assert_ok(submit());
    assert_int_equal(stats().moving_shadow_maps, 0);
    assert_int_equal(stats().shadow_bytes, desc.shadow_budget);
    assert_ok(submit());
    expect_as_if_redrawn();
}

TEST(a_driver_with_no_texture_barrier_copies_by_way_of_a_relay)
{
    spy.hidden_extension = "GL_ARB_texture_barrier";
    for (int side = 48; side < 400; side += 300) { /* its own, and then the view's depth */
        use_canvas(side, side, true);
        restart(rig_desc());
        float *crate = stage(GOBO_LIGHT_POINT);
        for (int frame = 0; frame < 5; frame++) {
            crate[0] += 0.3f;
            assert_ok(submit());
        }
        expect_only_the_crate_drawn();
        expect_as_if_redrawn();
    }
}

TEST(the_hosts_state_changes_no_copy_and_is_kept)
{
    float *crate = stage(GOBO_LIGHT_SPOT);
    create_hostile_objects();
    for (int frame = 0; frame < 4; frame++) {
        crate[0] -= 0.3f;
        set_hostile_state();
        const GlState *before = read_state();
        assert_ok(submit());
        assert_ok(gobo_end_frame(rig.renderer));
        assert_state_is(before, "a frame with a walker");
    }
    set_default_state();
    delete_hostile_objects();
    expect_only_the_crate_drawn();
    expect_pixels(read_back(&rig.canvas), reference_color, PENUMBRA);
}

/* Each frame that is refused is followed by one that must be right. */
static void fail_in_turn(size_t *fail_at, const size_t *made, gobo_result refusal)
{
    int failures = 0;
    for (bool failed = true; failed; failures += failed) {
        restart(rig_desc());
        float *crate = stage(GOBO_LIGHT_SPOT);
        scene.draws[2].mesh = rig.shapes[scene.solids[2].shape = GOBO_SHAPE_BOX];
        *fail_at = *made + 1 + failures;
        failed = false;
        for (int frame = 0; frame < 4; frame++) {
            crate[0] += 0.3f;
            gobo_result result = submit();
            if (result)
                assert_refused(&rig.log, result, refusal, "memory");
            failed |= result != GOBO_OK;
        }
        *fail_at = 0;
        expect_reference(PENUMBRA);
    }
    assert_true(failures > 0);
}

TEST(allocations_fail_as_a_caster_starts_to_move)
{
    fail_in_turn(&rig.log.fail_at, &rig.log.allocations, GOBO_ERROR_MEMORY);
    fail_in_turn(&spy.fail_storage_at, &spy.storage, GOBO_ERROR_MEMORY);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_walker_costs_its_own_triangles),
        CASE(a_crate_stops_and_starts_with_no_wrong_frame),
        CASE(a_door_that_starts_redraws_only_what_was_behind_it),
        CASE(a_custom_draw_moves_over_casters_that_are_kept),
        CASE(a_custom_draw_that_strays_from_its_bounds_leaves_no_trail),
        CASE(a_custom_draw_is_drawn_again_when_either_bound_grows),
        CASE(a_custom_draw_with_a_revision_is_kept_under_a_walker),
        CASE(with_no_room_to_save_still_casters_they_are_drawn_again),
        CASE(a_driver_with_no_texture_barrier_copies_by_way_of_a_relay),
        CASE(the_hosts_state_changes_no_copy_and_is_kept),
        CASE(allocations_fail_as_a_caster_starts_to_move),
    };
    return RUN(cases);
}
