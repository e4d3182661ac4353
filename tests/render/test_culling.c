/* Lamps behind walls, and large meshes in pieces: work is saved, and no pixel changes. */
#include "host.h"

enum { NEAR_LAMP, FAR_LAMP };

/* A lamp on either side of a wall, which has a door of this width. Gives the wall's left part. */
static Solid *add_two_rooms(double door)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(40));
    add_point(vec(0, 2.5, 2), 5, 3.5)->light->shadow = true;
    add_point(vec(0, 2.5, -8), 10, 5)->light->shadow = true;
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.2, -8), vec(1.5, 0.1, 1.5));
    add_solid(GOBO_SHAPE_BOX, vec(10 + door / 2, 4, -2), vec(20, 8, 0.2));
    look(vec(0, 1.7, 5), vec(0, 1, -8));
    return add_solid(GOBO_SHAPE_BOX, vec(-10 - door / 2, 4, -2), vec(20, 8, 0.2));
}

static void expect_hidden(size_t lamps)
{
    expect_reference(PENUMBRA);
    assert_int_equal(stats().lights_hidden, lamps);
    assert_int_equal(stats().shadows, stats().lights_visible - lamps);
}

TEST(a_lamp_behind_a_wall_draws_no_map)
{
    restart_as_gpu();
    add_two_rooms(0);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        scene.draws[1].transform[12] += 0.1f;
        expect_hidden(1);
        assert_int_equal(stats().shadow_maps_drawn, route == TILES ? 6 : 0);
    }
    assert_int_equal(spy.stalls, 0);
}

TEST(after_a_cut_the_lamp_has_its_shadow_at_once)
{
    add_two_rooms(0);
    scene.frame.shadow_work_budget = 0;
    for (int frame = 0; frame < 8; frame++)
        expect_hidden(1);
    look(vec(0, 4, -3), vec(0, 0, -8));
    expect_hidden(0);
    assert_true(pixel(render(), WIDTH / 2, HEIGHT / 2 - 3).x == 0);
}

TEST(a_gap_of_one_pixel_shows_the_lamp)
{
    use_canvas(WIDTH + 1, HEIGHT, true); /* so that a column of pixels is in the middle */
    add_two_rooms(0.01);
    scene.lights[NEAR_LAMP].intensity = 1e-6f;
    assert_true(total(render()) > 0.01);
    assert_int_equal(stats().lights_hidden, 0);
}

TEST(what_can_be_seen_through_hides_nothing)
{
    Solid *wall = add_two_rooms(0);
    wall->material.alpha_mode = GOBO_ALPHA_BLEND;
    wall->material.opacity = 0.3f;
    expect_hidden(0);
    wall->material.alpha_mode = GOBO_ALPHA_MASK;
    render();
    assert_int_equal(stats().lights_hidden, 0);
    wall->material = gobo_default_material_desc();
    expect_hidden(1);
    wall->draw->layers = 2;
    scene.frame.layers = 1;
    render();
    assert_int_equal(stats().lights_hidden, 0);
}

TEST(the_back_of_a_wall_hides_nothing_unless_it_is_drawn)
{
    add_two_rooms(60);
    Solid *sheet = add_solid(GOBO_SHAPE_PLANE, vec(0, 4, -2), vec(40, 1, 9));
    turn(sheet, vec(1, 0, 0), -90);
    expect_hidden(0);
    sheet->material.double_sided = true;
    expect_hidden(1);
}

TEST(a_mirrors_view_knows_the_front_of_a_wall_from_its_back)
{
    add_two_rooms(60);
    for (size_t k = 0; k < 4; k++)
        scene.frame.view[4 * k] *= -1;
    Solid *sheet = add_solid(GOBO_SHAPE_PLANE, vec(0, 4, -2), vec(40, 1, 9));
    turn(sheet, vec(1, 0, 0), -90);
    expect_hidden(0);
    turn(sheet, vec(1, 0, 0), 180);
    expect_hidden(1);
}

TEST(a_mirrored_wall_keeps_its_front)
{
    add_two_rooms(60);
    Solid *sheet = add_solid(GOBO_SHAPE_PLANE, vec(0, 4, -2), vec(-40, 1, 9));
    turn(sheet, vec(1, 0, 0), -90);
    expect_hidden(0);
    turn(sheet, vec(1, 0, 0), 180);
    expect_hidden(1);
}

/* It is widened to the beams' pixels, and so shows before its cone has come out. */
TEST(a_thin_beam_comes_out_from_behind_a_wall_with_no_jump)
{
    use_canvas(3 * WIDTH, 2250, true); /* 15 pixels in one of the beams' */
    gobo_camera camera = camera_at(vec(0, 0, 9), grey(0));
    camera.ortho_height = 225; /* ten pixels a metre */
    use_camera(camera);
    add_solid(GOBO_SHAPE_BOX, vec(-10, 0, 2), vec(20.1, 80, 0.2))->draw->cast_shadow = false;
    gobo_light *light = add_spot(vec(0, 2, 0), vec(0, -1, 0), 900, 1)->light;
    light->range = 4;
    light->beam = true;
    scene.frame.haze = 1;
    scene.frame.beam_quality = GOBO_QUALITY_LOW;
    size_t hidden = 0;
    for (int step = 0; step < 16; step++) {
        NOTE("step %d", step);
        light->position[0] = -0.04f * (float)(step * step);
        light->shadow = false;
        double plain = total(render());
        light->shadow = true;
        assert_near(total(render()), plain, 0.02 * plain + 1e-4);
        hidden += stats().lights_hidden;
    }
    assert_in_range(hidden, 1, 15);
}

/* The light of a vertex spreads over its triangle, and a depth offset pulls a surface through. */
TEST(a_lamp_is_kept_for_a_surface_that_shows_its_light_past_the_wall)
{
    for (int kind = 0; kind < 2; kind++) {
        NOTE("kind %d", kind);
        clear_scene();
        add_two_rooms(0);
        Solid *plank = add_solid(GOBO_SHAPE_BOX, vec(1.5, 0.2, -3), vec(1, 0.1, 8));
        expect_hidden(1);
        plank->material.lighting = kind ? GOBO_LIGHTING_PIXEL : GOBO_LIGHTING_VERTEX;
        plank->material.depth_offset = kind ? 1000 : 0;
        double both = total(render());
        assert_int_equal(stats().lights_hidden, 0);
        scene.frame.light_count = 1;
        assert_true(kind || both > 1.01 * total(render()));
    }
}

/* Lamps that cast no shadow are never hidden, and with no caster a shadow changes nothing. */
TEST(hiding_lamps_changes_no_pixel_from_any_camera)
{
    uint32_t seed = 5;
    size_t hidden = 0;
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(40));
    for (int i = 0; i < 40; i++) {
        Vec place = times(random_vec(&seed), vec(12, 1, 12));
        turn(add_solid(GOBO_SHAPE_BOX, place, vec(7, 7, 0.3)), vec(0.1, 1, 0), 37.0 * i);
    }
    for (size_t i = 0; i < scene.solid_count; i++)
        scene.draws[i].cast_shadow = false;
    scatter_lights(&seed, 60, vec(12, 2, 12), 4);
    scene.frame.haze = 0.05f;
    for (int step = 0; step < 40; step++) {
        NOTE("step %d", step);
        gobo_camera camera = camera_at(
            along(vec(0, 2, 0), times(random_vec(&seed), vec(1, 0.1, 1)), 13), random_vec(&seed));
        camera.ortho_height = step % 8 == 7 ? 6 : 0;
        use_camera(camera);
        add_point(load(camera.position), 5, 30);
        Shot shots[2];
        for (int shadow = 0; shadow < 2; shadow++) {
            for (size_t i = 0; i < 60; i++) {
                scene.lights[i].shadow = shadow;
                scene.lights[i].beam = step % 4 == 1 && i % 6 == 0;
            }
            shots[shadow] = render();
        }
        scene.frame.light_count--;
        expect_same(shots[1], shots[0], (Tolerance){0.01, 0.0005, 0});
        hidden += stats().lights_hidden;
    }
    assert_true(hidden > 200);
}

enum { FIELD_SIDE = 128, FIELD_TRIANGLES = 2 * FIELD_SIDE * FIELD_SIDE };

/* Ridges of a square metre each, as one mesh whose triangles are in no useful order. With `half`,
 * only so many of them on each side of the middle. */
static gobo_mesh make_field(int half)
{
    static const int CORNERS[6][2] = {{0, 0}, {0, 1}, {1, 0}, {1, 0}, {0, 1}, {1, 1}};
    float(*positions)[3] = scratch(sizeof *positions * 3 * FIELD_TRIANGLES);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    for (int i = 0; i < FIELD_SIDE * FIELD_SIDE; i++) {
        int square = i * 7919 % (FIELD_SIDE * FIELD_SIDE);
        int x = square % FIELD_SIDE - FIELD_SIDE / 2, z = square / FIELD_SIDE - FIELD_SIDE / 2;
        for (int k = 0; k < 6 && x >= -half && x < half && z >= -half && z < half; k++)
            store(positions[desc.vertex_count++],
                  vec(x + CORNERS[k][0], 0.7 * ((x + CORNERS[k][0]) & 1), z + CORNERS[k][1]));
    }
    desc.positions.data = positions[0];
    gobo_mesh mesh;
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &mesh));
    return mesh;
}

static Shot render_field(int half, gobo_light_type type, Route route)
{
    restart(rig_desc());
    Solid *field = add_solid(GOBO_SHAPE_PLANE, vec(0.2, 0, 0), vec(-1, 1, 1));
    field->draw->mesh = make_field(half);
    turn(field, vec(0, 1, 0), 20);
    gobo_light *light = add_spot(vec(-3, 1.6, 0), grey(0), 20, 50)->light;
    light->type = type;
    light->range = 6;
    light->shadow = true;
    take_route(route);
    look(vec(0, 7, 2), grey(0));
    return render();
}

TEST(a_large_mesh_is_drawn_in_part_with_no_more_calls)
{
    for (int i = 0; i < 4; i++) {
        gobo_light_type type = i % 2 ? GOBO_LIGHT_POINT : GOBO_LIGHT_SPOT;
        Route route = i / 2 ? FORWARD : TILES;
        Shot small = render_field(10, type, route);
        size_t calls = stats().draw_calls - stats().shadow_draw_calls;
        expect_same(render_field(FIELD_SIDE / 2, type, route), small, (Tolerance){0.01, 0.001, 1});
        assert_in_range(stats().shadow_triangles, 20, FIELD_TRIANGLES / 10);
        assert_in_range(stats().draw_calls, calls + 1, calls + stats().shadow_maps_drawn);
    }
}

TEST(the_camera_culls_a_large_mesh_too)
{
    if (rig.api == API_GLES)
        skip(); /* it cannot count triangles */
    GLuint query, triangles;
    glGenQueries(1, &query);
    for (Route route = ONE_PASS; route <= GRID; route++) {
        render_field(FIELD_SIDE / 2, GOBO_LIGHT_SPOT, route);
        glBeginQuery(GL_PRIMITIVES_GENERATED, query);
        render();
        glEndQuery(GL_PRIMITIVES_GENERATED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &triangles);
        assert_in_range(triangles, 100, FIELD_TRIANGLES / 10);
    }
    glDeleteQueries(1, &query);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_lamp_behind_a_wall_draws_no_map),
        CASE(after_a_cut_the_lamp_has_its_shadow_at_once),
        CASE(a_gap_of_one_pixel_shows_the_lamp),
        CASE(what_can_be_seen_through_hides_nothing),
        CASE(the_back_of_a_wall_hides_nothing_unless_it_is_drawn),
        CASE(a_mirrors_view_knows_the_front_of_a_wall_from_its_back),
        CASE(a_mirrored_wall_keeps_its_front),
        CASE(a_thin_beam_comes_out_from_behind_a_wall_with_no_jump),
        CASE(a_lamp_is_kept_for_a_surface_that_shows_its_light_past_the_wall),
        CASE(hiding_lamps_changes_no_pixel_from_any_camera),
        CASE(a_large_mesh_is_drawn_in_part_with_no_more_calls),
        CASE(the_camera_culls_a_large_mesh_too),
    };
    return RUN(cases);
}
