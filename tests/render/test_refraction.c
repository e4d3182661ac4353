/* Glass that bends and blurs what is behind it. */
#include "fixture.h"

enum { SIDE = 160 };

/* An orthographic view of 4 m along -Z, of a black backdrop whose right half glows. */
static Solid *stage_edge(void)
{
    use_canvas(SIDE, SIDE, true);
    gobo_camera camera = camera_at(vec(0, 0, 9), grey(0));
    camera.ortho_height = 4;
    use_camera(camera);
    add_solid(GOBO_SHAPE_BOX, vec(5, 0, -4), vec(10, 20, 0.1))->material.unlit = true;
    Solid *pane = add_solid(GOBO_SHAPE_BOX, grey(0), vec(3.6, 3, 0.01));
    pane->material.transmission = pane->material.gloss = 1;
    pane->material.reflectance = 0;
    scene.frame.refraction = true;
    return pane;
}

/* Of the step from dark to light along a row, in metres: where it lies, and its deviation. */
static void measure_edge(Shot shot, int row, double *place, double *blur)
{
    double sums[3] = {0};
    for (int x = SIDE / 8; x < SIDE - SIDE / 8; x++)
        for (int power = 0; power < 3; power++)
            sums[power] += (pixel(shot, x, row).x - pixel(shot, x - 1, row).x) *
                           pow(4.0 * x / SIDE - 2, power);
    *place = sums[1] / sums[0];
    *blur = sqrt(fmax(sums[2] / sums[0] - *place * *place, 0));
}

TEST(a_thick_pane_shifts_what_is_behind_it_by_snells_law)
{
    Solid *pane = stage_edge();
    turn(pane, vec(0, 1, 0), 30);
    for (int i = 0; i < 2 * ROUTES; i++) {
        NOTE("case %d", i);
        take_route(i % ROUTES);
        scene.frame.shading = i % 3;
        pane->material.ior = 1 + 0.2f * (float)i, pane->material.thickness = 1 + (float)(i % 2);
        pane->material.double_sided = i > 6;
        double turned = PI / 6 - asin(0.5 / pane->material.ior), place, blur;
        measure_edge(render(), SIDE / 2, &place, &blur);
        assert_near(place, pane->material.thickness * sin(turned), 0.005);
        assert_near(blur, 0, 0.015);
    }
}

TEST(rough_glass_blurs_by_its_roughness_and_its_ior_and_keeps_the_light)
{
    Solid *pane = stage_edge();
    for (int i = 0; i < 8; i++) {
        NOTE("case %d", i);
        double roughness = 0.25 + 0.1 * (i >> 1), ior = i & 1 ? 1.9 : 1.4, place, blur;
        pane->material.gloss = (float)(1 - roughness), pane->material.ior = (float)ior;
        Shot shot = render();
        measure_edge(shot, SIDE / 2, &place, &blur);
        assert_near(place, 0, 0.01);
        assert_near(blur / (0.25 * roughness * roughness * (ior - 1) * 4), 1, 0.2);
        assert_near(pixel(shot, SIDE - 12, SIDE / 2).x, 1, 0.01);
        assert_near(pixel(shot, SIDE / 2 - 1, SIDE - 2).x, 0, 0);
    }
}

TEST(it_costs_nothing_when_it_is_off_or_glass_is_thin_and_smooth)
{
    Solid *pane = stage_edge();
    scene.frame.refraction = false;
    Shot thin = render();
    gobo_stats before = stats();
    for (int i = 0; i < 2; i++) {
        scene.frame.refraction = i;
        pane->material.thickness = i ? 0 : 1, pane->material.gloss = i ? 1 : 0.5f;
        expect_same(render(), thin, IDENTICAL);
        assert_int_equal(stats().draw_calls, before.draw_calls);
        assert_int_equal(stats().target_bytes, before.target_bytes);
    }
}

TEST(what_stands_in_front_neither_bleeds_into_glass_nor_is_covered)
{
    Solid *pane = stage_edge();
    pane->material.gloss = 0.4f, pane->material.thickness = 1;
    turn(pane, vec(0, 1, 0), 20);
    Solid *post = add_solid(GOBO_SHAPE_BOX, vec(1.1, 0, 3), vec(0.3, 9, 0.3));
    post->material.unlit = true;
    store(post->material.color, vec(0, 1, 0));
    store(post->material.emissive, vec(0, 49, 0));
    Shot shot = render();
    for (int x = SIDE / 2; x < SIDE - 16; x++) {
        Vec seen = pixel(shot, x, SIDE / 2);
        bool on_post = fabs(4.0 * (x + 0.5) / SIDE - 2 - 1.1) < 0.15;
        assert_near(seen.y - seen.x, on_post ? 50 : 0, 0.05);
    }
}

TEST(glass_and_blended_surfaces_show_through_refracting_glass)
{
    Solid *front = stage_edge();
    front->material.gloss = 0.8f;
    store(front->material.color, vec(1, 0.5, 1));
    Solid *back = add_solid(GOBO_SHAPE_BOX, vec(0, 0, -1), vec(3.6, 3, 0.01));
    back->material = front->material;
    store(back->material.color, vec(1, 1, 0.25));
    Solid *veil = add_solid(GOBO_SHAPE_BOX, vec(0, 0, -2), vec(3.6, 3, 0.01));
    veil->material.alpha_mode = GOBO_ALPHA_BLEND, veil->material.opacity = 0.5f;
    assert_near(norm(sub(pixel(render(), 3 * SIDE / 4, SIDE / 2), vec(0.5, 0.25, 0.125))), 0,
                0.005);
    front->material.alpha_mode = GOBO_ALPHA_BLEND, front->material.opacity = 0.5f;
    assert_near(pixel(render(), 3 * SIDE / 4, SIDE / 2).y, 0.375, 0.005);
}

/* Two sheets of one mesh, the nearer first: the farther must not be drawn over it. */
TEST(only_the_nearest_face_of_a_mesh_refracts)
{
    static const float CORNERS[6][3] = {{-9, -9, 1}, {9, -9, 1}, {0, 9, 1},
                                        {-9, -9, 0}, {9, -9, 0}, {0, 9, 0}};
    static const float COLORS[6][4] = {{1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1},
                                       {0, 1, 0, 1}, {0, 1, 0, 1}, {0, 1, 0, 1}};
    Solid *pane = stage_edge();
    pane->material.thickness = 0.1f;
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 6, desc.positions.data = CORNERS[0], desc.colors.data = COLORS[0];
    assert_ok(gobo_create_mesh(rig.renderer, &desc, &pane->draw->mesh));
    assert_near(norm(sub(pixel(render(), 3 * SIDE / 4, SIDE / 2), vec(1, 0, 0))), 0, 0.005);
}

TEST(a_ball_magnifies_with_depth_either_way_round)
{
    Solid *ball = stage_edge();
    *ball->draw = gobo_default_draw(rig.shapes[GOBO_SHAPE_SPHERE], ball->draw->material);
    ball->draw->transform[0] = ball->draw->transform[5] = ball->draw->transform[10] = 3.8f;
    ball->material.thickness = 2;
    scene.draws[0].transform[12] += 0.5f;
    scene.frame.depth_zero_to_one = true;
    look(vec(0, 0, 4), grey(0));
    scene.frame.refraction = false;
    double straight, bent, blur;
    measure_edge(render(), SIDE / 2, &straight, &blur);
    scene.frame.refraction = true;
    Shot expected = render();
    measure_edge(expected, SIDE / 2, &bent, &blur);
    assert_in_range(100 * bent / straight, 130, 200);
    for (size_t column = 0; column < 4; column++)
        scene.frame.projection[4 * column + 2] =
            scene.frame.projection[4 * column + 3] - scene.frame.projection[4 * column + 2];
    expect_same(render(), expected, ROUNDING);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_thick_pane_shifts_what_is_behind_it_by_snells_law),
        CASE(rough_glass_blurs_by_its_roughness_and_its_ior_and_keeps_the_light),
        CASE(it_costs_nothing_when_it_is_off_or_glass_is_thin_and_smooth),
        CASE(what_stands_in_front_neither_bleeds_into_glass_nor_is_covered),
        CASE(glass_and_blended_surfaces_show_through_refracting_glass),
        CASE(only_the_nearest_face_of_a_mesh_refracts),
        CASE(a_ball_magnifies_with_depth_either_way_round),
    };
    return RUN(cases);
}
