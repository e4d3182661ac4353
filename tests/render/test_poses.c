/* Skinning, morph targets and typed vertex streams, against the same meshes made on the CPU. */
#include "hostile.h"
#include "ribbon.h"
#include "rooms.h"

static gobo_mesh create(gobo_mesh_desc desc)
{
    gobo_mesh mesh;
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &mesh));
    return mesh;
}

static Solid *stage(void)
{
    clear_scene();
    add_floor();
    add_three_lights();
    for (int i = 0; i < 3; i++)
        scene.lights[i].shadow = true;
    Solid *solid = add_solid(GOBO_SHAPE_PLANE, vec(-0.5, 0, 0), grey(1));
    solid->draw->mesh = create(describe_posable());
    solid->material.double_sided = true;
    return solid;
}

static void expect_as_on_the_cpu(gobo_draw *draw, const Stance *stance)
{
    gobo_draw posable = *draw;
    draw->mesh = create(describe(posed_on_the_cpu(stance)));
    Shot expected = render();
    *draw = posable;
    take_stance(draw, stance);
    expect_mean_error(render(), expected, 0.0005);
}

TEST(a_pose_matches_the_cpus_on_every_route_with_its_shadows)
{
    Solid *solid = stage();
    solid->material.normal_map.texture =
        make_texture(make_image(4, 4, GOBO_PIXELS_RGBA8, opaque_gradient), false);
    for (Route route = TILES; route < ROUTES; route++) {
        NOTE("route %d", route);
        take_route(route);
        solid->draw->transform[0] = route % 2 ? -1 : 1;
        expect_as_on_the_cpu(solid->draw, stance_of(0.4 + 0.2 * route));
    }
}

/* The walls glow so that all are 0.5, which a grey figure that took part would dim. */
TEST(a_posed_mesh_receives_bounce_light_and_hides_none)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 5), 0.6);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(0.2));
    Solid *figure = add_solid(GOBO_SHAPE_PLANE, vec(-0.5, 0, 0), grey(1));
    figure->draw->mesh = create(describe_posable());
    figure->material.double_sided = true;
    store(figure->material.color, grey(0.2));
    take_stance(figure->draw, stance_of(0.4));
    store(scene.frame.ambient, grey(50));
    look(vec(0.3, 1.6, 2), vec(0, 1, 0));
    use_bounce(GOBO_VIEW_LIT);
    for (Route route = TILES; route < ROUTES; route++) {
        NOTE("route %d", route);
        take_route(route);
        Shot shot = settled();
        assert_near(darkest(shot), 0.2 * 0.5, 0.002);
        assert_near(brightest(shot), 0.5, 0.01);
    }
}

TEST(masked_vertex_lit_and_glass_meshes_are_posed_too)
{
    Solid *solid = stage();
    solid->material.texture.texture =
        make_texture(make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), true);
    solid->material.alpha_mode = GOBO_ALPHA_MASK;
    expect_as_on_the_cpu(solid->draw, stance_of(1));
    solid->material.lighting = GOBO_LIGHTING_VERTEX;
    expect_as_on_the_cpu(solid->draw, stance_of(1));
    solid->material.alpha_mode = GOBO_ALPHA_BLEND;
    scene.lights[2].tinted_shadow = scene.lights[2].beam = true;
    scene.frame.haze = 0.5f;
    expect_as_on_the_cpu(solid->draw, stance_of(1));
}

TEST(joints_and_morph_weights_each_work_alone_and_none_is_the_rest_pose)
{
    gobo_draw *draw = stage()->draw;
    for (int kept = 0; kept < 3; kept++) {
        Stance *stance = stance_of(kept == 1), *whole = stance_of(1);
        for (int k = 0; k < TARGETS; k++)
            stance->weights[k] = kept == 2 && k == 0 ? whole->weights[k] : 0;
        expect_as_on_the_cpu(draw, stance);
        Shot expected = render();
        take_stance(draw, whole);
        draw->morph_weight_count = kept == 2;
        if (kept != 1)
            draw->joints = NULL, draw->joint_count = 0;
        expect_mean_error(render(), expected, 0.0005);
    }
}

TEST(a_faceted_mesh_is_shaded_by_its_posed_triangles)
{
    gobo_draw *draw = stage()->draw;
    Stance *stance = stance_of(0.8);
    const Figure *figure = posed_on_the_cpu(stance);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = describe(figure).index_count;
    float(*corners)[3] = scratch(desc.vertex_count * sizeof *corners);
    for (size_t i = 0; i < desc.vertex_count; i++)
        store(corners[i], load(figure->positions[indices[i]]));
    desc.positions.data = corners[0];
    scene.frame.debug_view = GOBO_VIEW_NORMALS;
    scene.draws[0].transform[13] = 100;
    for (int side = -1; side <= 1; side += 2) {
        look(vec(0, 1, 3 * side), vec(0, 1, 0));
        draw->mesh = create(desc);
        Shot expected = render();
        gobo_mesh_desc faceted = describe_posable();
        faceted.faceted = true;
        draw->mesh = create(faceted);
        take_stance(draw, stance);
        expect_mean_error(render(), expected, 0.002);
    }
}

TEST(bounds_follow_the_pose)
{
    gobo_draw *draw = stage()->draw;
    Stance *stance = stance_of(0);
    draw->transform[12] = -40;
    for (int i = 0; i < JOINTS; i++)
        stance->joints[i][12] = 40;
    expect_as_on_the_cpu(draw, stance);
    draw->transform[12] = 0;
    assert_ok(submit());
    assert_int_equal(stats().draws_visible, 1);
    stance = stance_of(0);
    stance->weights[1] = -40; /* its top leans 20 m, into view */
    draw->transform[12] = 20, draw->transform[13] = 4;
    expect_as_on_the_cpu(draw, stance);
    assert_int_equal(stats().draws_visible, 2);
}

TEST(a_wall_that_is_posed_aside_hides_no_lamp)
{
    gobo_draw *wall = stage()->draw;
    wall->cast_shadow = false;
    wall->transform[0] = wall->transform[5] = 40;
    store(wall->transform + 12, vec(0, -20, 3));
    for (int i = 0; i < 3; i++)
        scene.lights[i].range = 4, scene.lights[i].position[2] = -2;
    Stance *stance = stance_of(0);
    for (int i = 0; i < JOINTS; i++)
        stance->joints[i][0] = 0.01f;
    stance->weights[1] = 0;
    gobo_mesh posable = wall->mesh;
    wall->mesh = create(describe(&ribbon));
    assert_ok(submit());
    assert_true(stats().lights_hidden > 0);
    wall->mesh = posable;
    expect_as_on_the_cpu(wall, stance);
    assert_int_equal(stats().lights_hidden, 0);
}

TEST(joints_that_mirror_keep_the_normals_on_their_side)
{
    Stance *stance = stance_of(0.5);
    for (int i = 0; i < JOINTS; i++)
        store(stance->joints[i], scale(load(stance->joints[i]), -1));
    expect_as_on_the_cpu(stage()->draw, stance);
}

TEST(joints_that_stretch_turn_normals_as_a_transform_does)
{
    gobo_draw *draw = stage()->draw;
    Stance *stance = stance_of(0);
    take_stance(draw, stance);
    draw->transform[0] = 3;
    Shot stretched = render();
    draw->transform[0] = 1;
    for (int i = 0; i < JOINTS; i++)
        stance->joints[i][0] = 3;
    expect_mean_error(render(), stretched, 0.0005);
}

TEST(joints_that_flatten_keep_the_normals_on_their_side)
{
    gobo_draw *draw = stage()->draw;
    Stance *stance = stance_of(0);
    stance->weights[1] = 0;
    take_stance(draw, stance);
    Vec across = unit(vec(0.3, 0.2, 1));
    float flatten[16] = {[15] = 1};
    for (size_t k = 0; k < 3; k++)
        store(flatten + 4 * k, along(vec(k == 0, k == 1, k == 2), across, -part(across, (int)k)));
    scene.frame.debug_view = GOBO_VIEW_NORMALS;
    gobo_draw plain = *draw;
    memcpy(draw->transform, flatten, sizeof(float[12]));
    Shot expected = render();
    *draw = plain;
    for (int i = 0; i < JOINTS; i++)
        for (int k = 0; k < 16; k++) /* each is rounded in its own way */
            stance->joints[i][k] = flatten[k] * (1 + 1e-7f * (float)((i + k) % 3));
    expect_mean_error(render(), expected, 0.0005);
}

TEST(meshes_of_two_sizes_can_share_morph_weights)
{
    gobo_draw *draw = stage()->draw;
    take_stance(draw, stance_of(1));
    Shot alone = render();
    gobo_mesh_desc shorter = describe_posable();
    shorter.vertex_count -= COLUMNS, shorter.index_count = 3;
    joints[0][0] = JOINTS - 1; /* so that it has as many joints */
    restart(rig_desc());
    gobo_mesh other = create(shorter);
    draw = stage()->draw;
    take_stance(draw, stance_of(1));
    gobo_mesh own = draw->mesh;
    draw->mesh = other;
    render();
    draw->mesh = own;
    expect_same(render(), alone, ROUNDING);
}

TEST(a_crowd_is_one_draw_call_and_each_pose_is_uploaded_once)
{
    enum { CROWD = 8 };
    gobo_draw *first = stage()->draw;
    scene.frame.cache_shadows = false;
    scene.frame.light_count = 1;
    take_stance(first, stance_of(0));
    assert_ok(submit());
    size_t calls = stats().draw_calls - stats().shadow_draw_calls;
    for (int i = 0; i < CROWD; i++) {
        first[i] = *first;
        take_stance(&first[i], stance_of(0.1 * (i + 1)));
    }
    scene.frame.draw_count = 1 + CROWD;
    assert_ok(submit());
    assert_int_equal(stats().draw_calls - stats().shadow_draw_calls, calls);
    assert_true(stats().shadow_draw_calls <= 2 * stats().shadow_maps_drawn);
    assert_int_equal(stats().poses_uploaded, CROWD);
    look(vec(3, 2, 0), grey(0));
    assert_ok(submit());
    assert_int_equal(stats().poses_uploaded, 0);
}

TEST(twenty_characters_with_shadows_and_a_weapon_take_under_200_draw_calls)
{
    gobo_draw *crowd = scratch(22 * sizeof *crowd), figure = *stage()->draw;
    crowd[20] = crowd[21] = scene.draws[0];
    crowd[21].layers = 2;
    gobo_frame frame = scene.frame;
    frame.draws = crowd, frame.draw_count = 22;
    for (int step = 0; step < 3; step++) {
        for (int i = 0; i < 20; i++) {
            crowd[i] = figure;
            crowd[i].transform[12] = 0.3f * (float)i - 3;
            take_stance(&crowd[i], stance_of(0.02 * (i + 20 * step)));
        }
        size_t before = spy.draws;
        for (frame.layers = 1; frame.layers <= 2; frame.layers++) {
            frame.target.overlay = frame.layers == 2;
            assert_ok(gobo_render(rig.renderer, &frame));
        }
        assert_in_range(spy.draws - before, 10, 199);
    }
}

TEST(a_frame_takes_millions_of_joints_and_names_its_limit)
{
    enum { FITS = 18, TOO_MANY = 87, ALL = GOBO_MAX_JOINTS }; /* poses, and the joints of each */
    gobo_draw *figure = stage()->draw, *crowd = scratch((1 + TOO_MANY) * sizeof *crowd);
    scene.frame.light_count = 1;
    take_stance(figure, stance_of(1));
    Shot expected = render();
    gobo_mesh_desc desc = describe_posable();
    joints[0][0] = ALL - 1;
    gobo_draw extra = gobo_default_draw(create(desc), figure->material);
    extra.transform[13] = -1000, extra.joint_count = ALL;
    float(*matrices)[16] = scratch((ALL + TOO_MANY) * sizeof *matrices);
    for (int i = 0; i < ALL + TOO_MANY; i++)
        matrices[i][12] = 1e-4f * (float)i, matrices[i][15] = 1;
    gobo_frame frame = scene.frame;
    frame.draws = crowd;
    const size_t cases[][2] = {
        {FITS, FITS}, {TOO_MANY, TOO_MANY}, {TOO_MANY, 2}}; /* draws, poses */
    for (size_t k = 0; k < COUNT(cases); k++) {
        for (size_t i = 0; i < cases[k][0]; i++)
            crowd[i] = extra, crowd[i].joints = matrices[i % cases[k][1]];
        crowd[cases[k][0] - 1] = scene.draws[0];
        crowd[cases[k][0]] = *figure; /* its pose is the last in the table */
        frame.draw_count = cases[k][0] + 1;
        gobo_result result = gobo_render(rig.renderer, &frame);
        if (cases[k][1] == TOO_MANY) {
            assert_refused(&rig.log, result, GOBO_ERROR_LIMIT, "joints in all");
            continue;
        }
        assert_ok(result);
        expect_same(read_back(&rig.canvas), expected, ROUNDING);
    }
}

TEST(a_held_pose_keeps_its_shadows_and_a_long_dance_allocates_nothing)
{
    gobo_draw *draw = stage()->draw;
    Stance *stance = stance_of(0);
    take_stance(draw, stance);
    size_t allocations = 0, textures = 0;
    for (int frame = 0; frame < 40; frame++) {
        *stance = *stance_of(0.78 + 0.001 * (frame - 39));
        assert_ok(submit());
        assert_true(stats().shadow_maps_drawn > 0);
        if (frame == 20)
            allocations = rig.log.allocations, textures = spy.textures;
    }
    assert_int_equal(rig.log.allocations, allocations);
    assert_int_equal(spy.textures, textures);
    Shot last = read_back(&rig.canvas);
    take_stance(draw, stance_of(0.78));
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    assert_int_equal(stats().shadow_maps_drawn, 0);
    expect_as_on_the_cpu(draw, stance);
    expect_mean_error(render(), last, 0.0005);
}

TEST(a_bad_pose_leaves_out_its_draw_with_one_message)
{
    static const char *const CAUSES[] = {"not finite", "transposed", "past its joint_count",
                                         "morph weight", "NULL"};
    gobo_draw *draw = stage()->draw;
    scene.frame.draw_count = 1;
    Shot without = render();
    scene.frame.draw_count = 2;
    for (size_t i = 0; i < COUNT(CAUSES); i++) {
        Stance *stance = stance_of(1);
        take_stance(draw, stance);
        stance->joints[JOINTS - 1][5] = i == 0 ? NAN : 1;
        stance->joints[7][3] = i == 1;
        draw->joint_count -= i == 2;
        stance->weights[1] = i == 3 ? INFINITY : 0;
        draw->joints = i == 4 ? NULL : draw->joints;
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_true(rig.log.errors == 1 && strstr(rig.log.message, CAUSES[i]));
        test_hooks_clear_log(&rig.log);
        expect_same(read_back(&rig.canvas), without, ROUNDING);
    }
}

TEST(a_bad_skin_or_target_is_refused_by_name)
{
    static const char *const CAUSES[] = {
        "both joints and weights", "whole number", "no morph_targets",
        "morphed position",        "gobo_number",  "in all"};
    for (size_t i = 0; i < COUNT(CAUSES); i++) {
        gobo_mesh_desc desc = describe_posable();
        gobo_mesh mesh;
        desc.weights.data = i == 0 ? NULL : weights;
        desc.joints = i == 1 ? desc.weights : desc.joints;
        desc.morph_targets = i == 2 ? NULL : targets;
        offsets[1][5][0] = i == 3 ? NAN : 0;
        desc.weights.type = i == 4 ? 99 : GOBO_FLOAT;
        desc.morph_target_count = i == 5 ? GOBO_MAX_MORPHED_VERTICES / VERTICES + 1 : TARGETS;
        assert_refused(&rig.log, gobo_create_mesh(rig.renderer, &desc, &mesh),
                       i == 5 ? GOBO_ERROR_LIMIT : GOBO_ERROR_ARGUMENT, CAUSES[i]);
    }
}

TEST(a_vertex_with_no_weight_goes_with_its_first_joint)
{
    gobo_draw *draw = stage()->draw;
    gobo_mesh_desc desc = describe_posable();
    for (int i = 0; i < VERTICES; i++)
        memcpy(weights[i], (float[]){0, -1, 0, 0}, sizeof *weights);
    draw->mesh = create(desc);
    for (int i = 0; i < VERTICES; i++)
        memcpy(weights[i], (float[]){2, 0, 0, 0}, sizeof *weights);
    expect_as_on_the_cpu(draw, stance_of(1));
}

/* Each of the ribbon's four weights, dealt out unevenly over several sets. */
typedef struct DealtWeights {
    gobo_joint_set sets[GOBO_MAX_VERTEX_WEIGHTS / 4];
    float weights[GOBO_MAX_VERTEX_WEIGHTS / 4][VERTICES][4];
} DealtWeights;

static gobo_mesh_desc describe_with_sets(size_t count, DealtWeights *dealt)
{
    gobo_mesh_desc desc = describe_posable();
    memset(dealt, 0, sizeof *dealt);
    for (size_t vertex = 0; vertex < VERTICES; vertex++)
        for (size_t k = 0; k < 4; k++) {
            size_t shares = 1 + (vertex + k * (vertex / 7)) % count;
            for (size_t set = count - shares; set < count; set++)
                dealt->weights[set][vertex][k] = weights[vertex][k] / (float)shares;
        }
    for (size_t set = 0; set < count; set++)
        dealt->sets[set] = (gobo_joint_set){desc.joints, {dealt->weights[set], 0, GOBO_FLOAT}};
    desc.weights = dealt->sets[0].weights;
    desc.more_joints = dealt->sets + 1, desc.more_joint_set_count = count - 1;
    return desc;
}

TEST(a_vertex_follows_up_to_32_weights_with_or_without_morph_targets)
{
    gobo_draw *draw = stage()->draw;
    DealtWeights *dealt = scratch(sizeof *dealt);
    for (size_t count = 2; count <= COUNT(dealt->sets); count += 3) {
        NOTE("%zu sets", count);
        gobo_mesh_desc desc = describe_with_sets(count, dealt);
        Stance *stance = stance_of(1);
        if (count == 2)
            desc.morph_target_count = 0, stance->weights[0] = stance->weights[1] = 0;
        draw->mesh = create(desc);
        expect_as_on_the_cpu(draw, stance);
    }
}

TEST(a_joint_that_has_only_an_eighth_weight_counts_for_bounds)
{
    gobo_draw *draw = stage()->draw;
    gobo_mesh_desc desc = describe_posable();
    float(*slight)[4] = scratch(VERTICES * sizeof *slight);
    uint8_t(*first)[4] = scratch(VERTICES * sizeof *first),
    (*last)[4] = scratch(VERTICES * sizeof *last);
    for (int i = 0; i < VERTICES; i++) {
        memcpy(slight[i], (float[]){0.15f, 0.15f, 0.15f, 0.05f}, sizeof *slight);
        last[i][3] = 1;
    }
    desc.joints = (gobo_typed_stream){first, 0, GOBO_UINT8};
    desc.more_joints = &(gobo_joint_set){{last, 0, GOBO_UINT8}, {slight, 0, GOBO_FLOAT}};
    desc.more_joint_set_count = 1;
    Shot expected = render();
    draw->mesh = create(desc);
    Stance *stance = stance_of(0);
    stance->weights[1] = 0;
    stance->joints[1][12] = 2000; /* at a fiftieth of the weight, 40 m */
    take_stance(draw, stance);
    draw->transform[12] -= 40;
    expect_mean_error(render(), expected, 0.0005);
}

TEST(a_bad_joint_set_is_refused_by_name)
{
    static const char *const CAUSES[] = {"more_joints",  "more_joints", "both joints and weights",
                                         "whole number", "not finite",  "more than 32 weights"};
    DealtWeights *dealt = scratch(sizeof *dealt);
    for (size_t i = 0; i < COUNT(CAUSES); i++) {
        gobo_mesh_desc desc = describe_with_sets(2, dealt);
        gobo_mesh mesh;
        desc.more_joints = i == 0 ? NULL : desc.more_joints;
        desc.joints.data = i == 1 ? NULL : desc.joints.data;
        dealt->sets[1].joints = i == 3 ? dealt->sets[1].weights : dealt->sets[1].joints;
        dealt->sets[1].weights.data = i == 2 ? NULL : dealt->sets[1].weights.data;
        dealt->weights[1][9][2] = i == 4 ? NAN : 1;
        desc.more_joint_set_count = i == 5 ? 8 : 1;
        assert_refused(&rig.log, gobo_create_mesh(rig.renderer, &desc, &mesh),
                       i == 5 ? GOBO_ERROR_LIMIT : GOBO_ERROR_ARGUMENT, CAUSES[i]);
    }
}

TEST(each_type_of_number_gives_the_floats_that_it_stands_for)
{
    static const struct {
        gobo_number type;
        int16_t low, high;
        float from, to;
    } CASES[] = {{GOBO_HALF, -0x4200, 0x3D00, -1.5f, 1.25f},
                 {GOBO_INT8, -2, 1, -2, 1},
                 {GOBO_UINT8, 0, -56, 0, 200},
                 {GOBO_INT16, -300, 1, -300, 1},
                 {GOBO_UINT16, 0, -2, 0, 65534},
                 {GOBO_SNORM8, -128, 127, -1, 1},
                 {GOBO_UNORM8, 51, -1, 0.2f, 1},
                 {GOBO_SNORM16, -32768, 32767, -1, 1},
                 {GOBO_UNORM16, 13107, -1, 0.2f, 1}};
    static const int CORNERS[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    Solid *solid = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(1));
    store(scene.frame.ambient, grey(1));
    for (size_t i = 0; i < COUNT(CASES); i++) {
        NOTE("type %d", CASES[i].type);
        gobo_number type = CASES[i].type;
        bool small =
            type == GOBO_INT8 || type == GOBO_UINT8 || type == GOBO_SNORM8 || type == GOBO_UNORM8;
        float floats[9], span = CASES[i].to - CASES[i].from;
        int16_t shorts[9];
        int8_t bytes[9];
        for (int k = 0; k < 9; k++) {
            floats[k] = CORNERS[k] ? CASES[i].to : CASES[i].from;
            shorts[k] = (int16_t)(CORNERS[k] ? CASES[i].high : CASES[i].low);
            bytes[k] = (int8_t)shorts[k];
        }
        look(add(grey(CASES[i].from), vec(0, 0, 2 * span)), grey(CASES[i].from));
        for (size_t k = 0; k < 4; k++) /* so that any span is in range */
            scene.frame.projection[4 * k + 2] = 0;
        scene.frame.projection[14] = -0.1f;
        gobo_mesh_desc desc = gobo_default_mesh_desc();
        desc.vertex_count = 3;
        desc.positions.data = floats;
        solid->draw->mesh = create(desc);
        Shot expected = render();
        desc.positions.data = NULL;
        desc.typed.positions = (gobo_typed_stream){small ? (void *)bytes : shorts, 0, type};
        solid->draw->mesh = create(desc);
        expect_same(render(), expected, IDENTICAL);
    }
}

TEST(the_hosts_state_is_kept_and_each_allocation_may_fail)
{
    gobo_draw *draw = stage()->draw;
    take_stance(draw, stance_of(1));
    Shot expected = render();
    create_hostile_objects();
    for (int on_gpu = 0; on_gpu <= 1; on_gpu++) {
        size_t *count = on_gpu ? &spy.storage : &rig.log.allocations, failures = 0;
        size_t *fail_at = on_gpu ? &spy.fail_storage_at : &rig.log.fail_at;
        listen_to_driver(!on_gpu);
        for (gobo_result result = GOBO_ERROR_MEMORY; result; failures++) {
            restart(rig_desc());
            draw = stage()->draw;
            draw->mesh = create(describe(&ribbon));
            render();
            take_stance(draw, stance_of(1));
            gobo_mesh_desc desc = describe_posable();
            set_hostile_state();
            const GlState *found = read_state();
            *fail_at = *count + failures + 1;
            result = gobo_update_mesh(rig.renderer, draw->mesh, &desc);
            result = result ? result : gobo_render(rig.renderer, &scene.frame);
            *fail_at = 0;
            assert_state_is(found, "a pose");
            set_default_state();
            if (result) {
                assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
                assert_ok(gobo_update_mesh(rig.renderer, draw->mesh, &desc));
                assert_ok(submit());
            }
            expect_same(read_back(&rig.canvas), expected, ROUNDING);
        }
        assert_true(failures > 2);
    }
    delete_hostile_objects();
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_pose_matches_the_cpus_on_every_route_with_its_shadows),
        CASE(a_posed_mesh_receives_bounce_light_and_hides_none),
        CASE(masked_vertex_lit_and_glass_meshes_are_posed_too),
        CASE(joints_and_morph_weights_each_work_alone_and_none_is_the_rest_pose),
        CASE(a_faceted_mesh_is_shaded_by_its_posed_triangles),
        CASE(bounds_follow_the_pose),
        CASE(a_wall_that_is_posed_aside_hides_no_lamp),
        CASE(joints_that_mirror_keep_the_normals_on_their_side),
        CASE(joints_that_stretch_turn_normals_as_a_transform_does),
        CASE(joints_that_flatten_keep_the_normals_on_their_side),
        CASE(meshes_of_two_sizes_can_share_morph_weights),
        CASE(a_crowd_is_one_draw_call_and_each_pose_is_uploaded_once),
        CASE(twenty_characters_with_shadows_and_a_weapon_take_under_200_draw_calls),
        CASE(a_frame_takes_millions_of_joints_and_names_its_limit),
        CASE(a_held_pose_keeps_its_shadows_and_a_long_dance_allocates_nothing),
        CASE(a_bad_pose_leaves_out_its_draw_with_one_message),
        CASE(a_bad_skin_or_target_is_refused_by_name),
        CASE(a_vertex_with_no_weight_goes_with_its_first_joint),
        CASE(a_vertex_follows_up_to_32_weights_with_or_without_morph_targets),
        CASE(a_joint_that_has_only_an_eighth_weight_counts_for_bounds),
        CASE(a_bad_joint_set_is_refused_by_name),
        CASE(each_type_of_number_gives_the_floats_that_it_stands_for),
        CASE(the_hosts_state_is_kept_and_each_allocation_may_fail),
    };
    return RUN(cases);
}
