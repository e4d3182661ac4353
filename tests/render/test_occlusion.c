/* Ambient occlusion. */
#include "rooms.h"

static const double REACH = 1;

/* A white floor meets a white wall at z = -1, under a sky of 1. */
static Solid *add_corner(void)
{
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    clear_scene();
    Solid *floor = add_solid(GOBO_SHAPE_PLANE, grey(0), vec(30, 1, 30));
    add_solid(GOBO_SHAPE_BOX, vec(0, 5, -2), vec(30, 10, 2));
    look(vec(0, 3, 2.5), vec(0, 0, -0.5));
    store(scene.frame.ambient, grey(1));
    scene.frame.ambient_occlusion = (float)REACH;
    return floor;
}

/* A wall hides a segment of the disc that cosine-weighted directions are spread over. */
static Vec open_share(const Scene *world, double x, double y)
{
    Vec at = first_visible(world, pixel_ray(&world->frame, x, y), 0).surface.position;
    double away = fmin(fmax(at.y, at.z + 1) / REACH, 1);
    return grey(1 - (acos(away) - away * sqrt(1 - away * away)) / PI);
}

TEST(a_corner_is_as_dark_as_it_should_be_on_every_route)
{
    add_corner();
    Shot expected = picture_of(open_share), deferred = render();
    expect_mean_error(deferred, expected, 0.03);
    assert_true(darkest(deferred) < 0.65);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        scene.solids[1].material.lighting =
            route == MESHES ? GOBO_LIGHTING_FORWARD : GOBO_LIGHTING_PIXEL;
        expect_mean_error(render(), deferred, 0.002);
    }
    scene.frame.debug_view = GOBO_VIEW_OCCLUSION;
    expect_mean_error(render(), deferred, 0.002);
}

TEST(it_ends_at_its_reach_and_is_not_cut_short_between_samples)
{
    add_corner();
    Shot shot = render(), expected = picture_of(open_share);
    double hidden[2] = {0};
    for (int y = 0; y < shot->height; y++)
        for (int x = shot->width / 3; x < 2 * shot->width / 3; x++) {
            Vec at = first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, y + 0.5), 0)
                         .surface.position;
            if (fmax(at.y, at.z + 1) > 1.15 * REACH)
                assert_near(pixel(shot, x, y).x, 1, 0.004);
            hidden[0] += 1 - pixel(shot, x, y).x, hidden[1] += 1 - pixel(expected, x, y).x;
        }
    assert_near(hidden[0] / hidden[1], 1, 0.1);
}

TEST(it_darkens_only_indirect_light)
{
    for (int kind = 0; kind < 3; kind++) {
        NOTE("kind %d", kind);
        Solid *floor = add_corner();
        Shot occluded = render();
        add_point(vec(0, 1, 0), 3, 9);
        store(floor->material.emissive, grey(kind == 1 ? 0.5 : 0));
        floor->material.unlit = kind == 2;
        double all = total(render());
        store(scene.frame.ambient, grey(0));
        Shot dark = render();
        assert_true(kind == 2 || fabs((all - total(dark)) / total(occluded) - 1) < 0.003);
        scene.frame.ambient_occlusion = 0;
        expect_same(dark, render(), ROUNDING);
    }
}

TEST(a_silhouette_has_no_halo_and_a_plane_no_noise)
{
    add_corner();
    scene.frame.draw_count = scene.solid_count = 1;
    add_solid(GOBO_SHAPE_SPHERE, vec(0, 2, 1.3), grey(0.7));
    store(scene.frame.background, grey(1));
    for (int step = 0; step < 6; step++) {
        look(vec(0.013 * step, 3, 2.5), vec(0, 0.5 * step, -0.5));
        assert_true(darkest(render()) > 0.98);
    }
}

TEST(a_rod_within_reach_of_the_floor_has_no_dark_halo)
{
    add_corner();
    scene.frame.draw_count = scene.solid_count = 1;
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.7, 0), vec(0.15, 0.02, 9));
    look(vec(0, 4, 0.1), grey(0));
    assert_near(darkest(render()), 0.91, 0.02); /* it hides about 9% of the sky from under it */
}

TEST(a_dark_corner_does_not_bleed_onto_what_is_in_front_of_it)
{
    add_corner();
    const Solid *bar = add_solid(GOBO_SHAPE_BOX, vec(0, 2, 1.35), vec(0.1, 1, 0.01));
    Shot shot = render();
    double least = 2;
    for (int y = 0; y < shot->height; y++)
        for (int x = 0; x < shot->width; x++)
            if (first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, y + 0.5), 0).solid == bar)
                least = fmin(least, pixel(shot, x, y).x);
    assert_near(least, 1, 0.02);
}

TEST(what_is_hidden_does_not_crawl_as_the_camera_moves)
{
    add_corner();
    Shot first = render();
    look(vec(0.01, 3, 2.5), vec(0.01, 0, -0.5));
    assert_true(largest_change(render(), first) < 0.02);
}

TEST(it_does_not_darken_again_what_bounce_light_has)
{
    add_corner();
    scene.frame.ambient_occlusion = 0;
    double plain = total(render());
    scene.frame.ambient_occlusion = 3;
    double alone = 1 - total(render()) / plain;
    use_bounce(GOBO_VIEW_LIT);
    double both = total(settled());
    scene.frame.ambient_occlusion = 0;
    double added = 1 - both / total(render());
    assert_true(added > 0.002 && added < 0.2 * alone);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_corner_is_as_dark_as_it_should_be_on_every_route),
        CASE(it_ends_at_its_reach_and_is_not_cut_short_between_samples),
        CASE(it_darkens_only_indirect_light),
        CASE(a_silhouette_has_no_halo_and_a_plane_no_noise),
        CASE(a_rod_within_reach_of_the_floor_has_no_dark_halo),
        CASE(a_dark_corner_does_not_bleed_onto_what_is_in_front_of_it),
        CASE(what_is_hidden_does_not_crawl_as_the_camera_moves),
        CASE(it_does_not_darken_again_what_bounce_light_has),
    };
    return RUN(cases);
}
