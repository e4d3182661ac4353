/* Light where it should not be, and shadow where there should be none. A figure here that is not
 * near zero is one that docs/limits.md gives. */
#include "fixture.h"

enum { WIDE = 256, TALL = 64 };

static void look_down(Vec at, double width)
{
    use_canvas(WIDE, TALL, true);
    gobo_camera camera = camera_at(add(at, vec(0, 30, 0)), at);
    camera.ortho_height = (float)(width * TALL / WIDE);
    use_camera(camera);
}

static Solid *add_ground(void)
{
    Solid *ground = add_solid(GOBO_SHAPE_BOX, vec(0, -0.1, 0), vec(60, 0.2, 60));
    ground->material.gloss = 0;
    scene.frame.layers = 1;
    return ground;
}

static void add_hidden(Vec position, Vec size)
{
    add_solid(GOBO_SHAPE_BOX, position, size)->draw->layers = 2;
}

static gobo_light *hang(gobo_light_type type, Vec position, double size)
{
    gobo_light *light = add_spot(position, add(position, vec(0, -1, 0)), 60, 80)->light;
    light->type = type;
    light->range = 30;
    light->size[0] = light->size[1] = (float)size;
    light->radius = (float)(size / 2);
    light->shadow = true;
    return light;
}

/* Of the first light's, along the middle row. */
static double *lit_parts(void)
{
    double *parts = scratch(WIDE * sizeof *parts);
    scene.lights[0].shadow = false;
    Shot open = render();
    scene.lights[0].shadow = true;
    Shot shot = render();
    for (int x = 0; x < WIDE; x++)
        parts[x] = (pixel(shot, x, TALL / 2).x + 1e-6) / (pixel(open, x, TALL / 2).x + 1e-6);
    return parts;
}

static double least_of_row(const double *parts)
{
    double least = 1;
    for (int x = 0; x < WIDE; x++)
        least = fmin(least, parts[x]);
    return least;
}

TEST(no_penumbra_slides_under_a_wall)
{
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_ground();
        add_hidden(vec(0, 2.5, 0), vec(0.2, 5, 30));
        hang(GOBO_LIGHT_POINT + i % 3, vec(-1, 2.9, 0), i < 3 ? 1.2 : 0.6);
        look_down(vec(2.15, 0, 0), 4);
        const double *parts = lit_parts();
        for (int x = 0; x < WIDE; x++)
            assert_near(parts[x], 0, 0.01);
    }
}

static Texel ridges(double u, double v)
{
    (void)v;
    return (Texel){vec(0.5 + 0.35 * sin(2 * PI * u), 0.5, 0.85), 1};
}

TEST(a_normal_map_casts_no_penumbra)
{
    gobo_map *bumps = &add_ground()->material.normal_map;
    bumps->texture = make_texture(make_image(32, 1, GOBO_PIXELS_RGBA8, ridges), false);
    bumps->transform[0] = bumps->transform[3] = 150;
    store(hang(GOBO_LIGHT_AREA, vec(-2.5, 1.3, 0), 2)->direction, vec(1, 0, 0));
    look_down(grey(0), 4);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        assert_near(least_of_row(lit_parts()), 1, 0.02);
    }
}

TEST(a_suns_penumbra_is_as_wide_on_ground_that_casts_no_shadow)
{
    Solid *ground = add_ground();
    add_hidden(vec(0, 8, 0), vec(0.9, 0.05, 0.9));
    hang(GOBO_LIGHT_DIRECTIONAL, grey(0), 0)->angular_radius = radians(2);
    look_down(grey(0), 3);
    Shot casting = render();
    ground->draw->cast_shadow = false;
    expect_mean_error(render(), casting, 0.01);
}

TEST(a_sprinkler_under_a_panel_takes_next_to_none_of_its_light)
{
    add_ground();
    hang(GOBO_LIGHT_AREA, vec(0, 3, 0), 2);
    add_hidden(vec(0, 2.88, 0), vec(0.12, 0.06, 0.12));
    look_down(grey(0), 6);
    assert_near(least_of_row(lit_parts()), 1, 0.04);
}

TEST(a_penumbra_wider_than_its_search_begins_with_no_rim)
{
    add_ground();
    hang(GOBO_LIGHT_POINT, vec(0, 4, 0), 1);
    add_hidden(vec(2, 3.3, 0), vec(4, 0.02, 4));
    look_down(grey(0), 10);
    const double *parts = lit_parts();
    int first = 0;
    while (first < WIDE - 1 && parts[first] > 0.99)
        first++;
    assert_in_range(first, 1, WIDE / 2);
    assert_near(parts[first], 1, 0.1);
}

/* Of a disc of radius 1, past a line this far from its middle. */
static double segment_share(double away)
{
    away = fmin(fmax(away, -1), 1);
    return (acos(away) - away * sqrt(1 - away * away)) / PI;
}

TEST(a_suns_penumbra_keeps_its_shape_at_a_cascades_end)
{
    const double height = 8, angle = 4.5;
    add_ground();
    hang(GOBO_LIGHT_DIRECTIONAL, grey(0), 0)->angular_radius = radians(angle);
    add_hidden(vec(0, height, 0), vec(20, 0.02, 20));
    use_canvas(8, 360, true);
    look(vec(0, 1.7, 0), vec(3, 0, 0));
    scene.lights[0].shadow = false;
    Shot open = render();
    scene.lights[0].shadow = true;
    double worst = 0;
    for (int step = 0; step < 30; step++) {
        double edge = 2.5 + 0.15 * step;
        scene.draws[1].transform[12] = (float)edge + 10;
        Shot shot = render();
        for (int y = 0; y < 300; y++) {
            Hit hit = first_visible(&scene, pixel_ray(&scene.frame, 4.5, y + 0.5), 0);
            double lit = segment_share((hit.surface.position.x - edge) / (height * radians(angle)));
            worst = fmax(worst, fabs(pixel(shot, 4, y).x / pixel(open, 4, y).x - lit));
        }
    }
    assert_near(worst, 0, 0.05);
}

static double width_of_light_past_the_wall(void)
{
    Shot shot = render();
    double width = 0;
    for (int y = 0; y < shot->height; y++)
        for (int x = 0; x < shot->width; x += 7)
            if (pixel(shot, x, y).x > 0.001) {
                Hit hit = first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, y + 0.5), 0);
                width = fmax(width, hit.surface.position.x);
            }
    return width;
}

TEST(light_creeps_under_a_wall_with_no_thickness_and_not_under_one_of_5_cm)
{
    use_canvas(1280, 720, true);
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        bool sheet = i < 3;
        clear_scene();
        add_ground();
        Solid *wall = add_solid(sheet ? GOBO_SHAPE_PLANE : GOBO_SHAPE_BOX,
                                vec(sheet ? 0 : -0.025, 2, 0), vec(6, 0.05, 30));
        turn(wall, vec(0, 0, 1), 90);
        wall->draw->layers = 2;
        store(hang(i % 3, vec(-2, 3, 0), 0)->direction, vec(1, -1, 0.2));
        look(vec(2, 1.7, 0), grey(0));
        double width = width_of_light_past_the_wall();
        assert_near(width, 0, sheet ? 0.02 : 0);
        assert_true(width > 0 || !sheet);
    }
}

/* The rail's own shadow is black. */
TEST(a_rails_shadow_shows_in_the_outer_half_of_a_soft_one_and_not_in_the_inner)
{
    add_ground();
    hang(GOBO_LIGHT_POINT, vec(0, 4, 0), 1);
    add_hidden(vec(0, 0.1, 0), vec(8, 0.02, 0.08));
    add_hidden(vec(2, 2, 0), vec(4, 0.02, 4));
    look_down(grey(0), 2);
    const double *parts = lit_parts();
    for (int x = 0; x < WIDE; x++)
        assert_near(parts[x], 0, x < WIDE / 2 - 4 ? 0.1 : 0.5);
}

TEST(a_thin_rails_shadow_pales_in_the_second_cascade)
{
    add_ground();
    hang(GOBO_LIGHT_DIRECTIONAL, grey(0), 0);
    add_hidden(vec(0, 1, 0), vec(60, 0.04, 0.04));
    use_canvas(1280, 720, true);
    look(vec(0, 1.7, 0), vec(4, 0, 0));
    Shot shot = render();
    double sunlit = pixel(shot, 0, 0).x, near = 0, far = 0, before = 0, step = 0;
    for (int y = 0; y < 720; y++) {
        double metres = first_visible(&scene, pixel_ray(&scene.frame, 640, y + 0.5), 0).distance;
        double part = fmin(pixel(shot, 639, y).x, pixel(shot, 640, y).x) / sunlit;
        near = metres < 3 ? fmax(near, part) : near;
        far = metres < 12 ? fmax(far, part) : far;
        step = metres < 12 ? fmax(step, fabs(part - before)) : step;
        before = part;
    }
    assert_near(step, 0, 0.05); /* from one row to the next */
    assert_near(near, 0, 0.02);
    assert_near(far, 0, 0.45);
}

TEST(a_coarse_ball_has_a_notch_along_its_terminator)
{
    enum { AROUND = 8, ROWS = 4, CORNERS = 6 * AROUND * ROWS };
    static const int QUAD[6][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 0}, {1, 1}, {0, 1}};
    float corners[CORNERS][3];
    for (int i = 0; i < CORNERS; i++) {
        int column = i / 6 % AROUND + QUAD[i % 6][0], row = i / 6 / AROUND + QUAD[i % 6][1];
        store(corners[i], panorama_direction((double)column / AROUND, (double)row / ROWS));
    }
    gobo_mesh_desc ball = gobo_default_mesh_desc();
    ball.vertex_count = CORNERS;
    ball.positions.data = ball.normals.data = corners[0];
    assert_ok(gobo_create_mesh(rig.renderer, &ball,
                               &add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(1))->draw->mesh));
    scene.solids[0].material.gloss = 0;
    scene.frame.shading = GOBO_SHADING_PHONG;
    use_canvas(128, 128, true);
    look(vec(0, 0, 2.5), grey(0));
    gobo_light *sun = add_sun(vec(-1, -0.2, -0.3), 1)->light;
    Shot open = render();
    sun->shadow = true;
    assert_near(largest_change(render(), open), 0, 0.23);
}

static int flicker_at(double offset)
{
    clear_scene();
    use_canvas(320, 180, true);
    add_ground();
    for (int i = 0; i < 6; i++)
        add_hidden(vec(-2, 1, -1.5 * i), vec(0.1, 2, 0.1));
    gobo_light *sun = hang(GOBO_LIGHT_DIRECTIONAL, grey(0), 0);
    move_scene(vec(offset, 0, offset));
    look(vec(offset, 1.7, offset + 4), vec(offset, 0, offset - 2));
    Shot before = NULL;
    int jumps = 0;
    for (int frame = 0; frame < 5; frame++) {
        store(sun->direction, vec(1, -0.6 - 1e-4 * frame, 0.35 + 1e-4 * frame));
        Shot shot = render();
        for (int i = 0; before && i < 320 * 180; i++)
            jumps += fabs(pixel(shot, i % 320, i / 320).x - pixel(before, i % 320, i / 320).x) >
                     0.1 * pixel(shot, 0, 0).x;
        before = shot;
    }
    return jumps;
}

TEST(a_turning_suns_shadows_are_as_calm_far_from_the_origin)
{
    int near = flicker_at(0);
    assert_in_range(flicker_at(1000), 0, 4 * near + 20);
}

TEST(a_still_suns_texels_stay_put_on_a_long_walk)
{
    add_ground();
    add_hidden(vec(0, 1, 0), vec(0.5, 0.1, 0.7));
    store(hang(GOBO_LIGHT_DIRECTIONAL, grey(0), 0)->direction, vec(0.3, -1, 0.2));
    move_scene(vec(500, 0, 0));
    look_down(vec(500, 0, 0), 8);
    Shot first = render();
    for (int step = 1; step <= 3; step++) {
        look_down(vec(500 + 1.25 * step, 0, 0), 8);
        Shot later = render();
        for (int x = 40 * step; x < WIDE; x++)
            assert_near(pixel(later, x - 40 * step, TALL / 2).x, pixel(first, x, TALL / 2).x,
                        0.01 * pixel(first, 0, 0).x);
    }
}

TEST(a_lamp_out_of_view_keeps_its_shadow_and_radius_on_a_vertex)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(20))->material.lighting = GOBO_LIGHTING_VERTEX;
    gobo_light *lamp = add_point(vec(10, 1, 10), 50, 3)->light;
    look_down(vec(2, 0, 2), 2);
    double open = total(render());
    assert_int_equal(stats().lights_visible, 0);
    lamp->radius = 1;
    assert_near(total(render()) / open, 0.83, 0.05);
    lamp->radius = 0;
    lamp->shadow = true;
    add_hidden(vec(10, 0.5, 10), vec(1, 0.1, 1));
    assert_near(total(render()) / open, 0, 0.01);
}

TEST(an_area_light_fades_out_within_its_range)
{
    add_ground();
    gobo_light *light = hang(GOBO_LIGHT_AREA, vec(0, 2, 0), 1);
    light->shadow = false;
    look_down(grey(0), 1);
    double far = pixel(render(), WIDE / 2, TALL / 2).x;
    light->range = 2.5f;
    assert_near(pixel(render(), WIDE / 2, TALL / 2).x / far, pow(1 - pow(0.8, 4), 2), 0.01);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(no_penumbra_slides_under_a_wall),
        CASE(a_normal_map_casts_no_penumbra),
        CASE(a_suns_penumbra_is_as_wide_on_ground_that_casts_no_shadow),
        CASE(a_sprinkler_under_a_panel_takes_next_to_none_of_its_light),
        CASE(a_penumbra_wider_than_its_search_begins_with_no_rim),
        CASE(a_suns_penumbra_keeps_its_shape_at_a_cascades_end),
        CASE(light_creeps_under_a_wall_with_no_thickness_and_not_under_one_of_5_cm),
        CASE(a_rails_shadow_shows_in_the_outer_half_of_a_soft_one_and_not_in_the_inner),
        CASE(a_thin_rails_shadow_pales_in_the_second_cascade),
        CASE(a_coarse_ball_has_a_notch_along_its_terminator),
        CASE(a_turning_suns_shadows_are_as_calm_far_from_the_origin),
        CASE(a_still_suns_texels_stay_put_on_a_long_walk),
        CASE(a_lamp_out_of_view_keeps_its_shadow_and_radius_on_a_vertex),
        CASE(an_area_light_fades_out_within_its_range),
    };
    return RUN(cases);
}
