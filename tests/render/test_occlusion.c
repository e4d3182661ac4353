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

/* Cosine-weighted, over a spiral of directions. */
static double hidden_by_rays(Surface at)
{
    enum { RAYS = 400 };
    Vec right = unit(cross(at.normal, vec(0.3, 0.5, 0.8))), up = cross(at.normal, right);
    int blocked = 0;
    for (int i = 0; i < RAYS; i++) {
        double radius = sqrt((i + 0.5) / RAYS), angle = i * PI * (3 - sqrt(5));
        Vec way =
            along(along(scale(at.normal, sqrt(1 - radius * radius)), right, radius * cos(angle)),
                  up, radius * sin(angle));
        blocked += is_blocked(&scene, (Ray){along(at.position, at.normal, 1e-3), way}, REACH, 255);
    }
    return (double)blocked / RAYS;
}

/* Over a lattice of the pixels that show `solid`, away from the picture's edge. */
typedef struct Comparison {
    double found_over_true; /* of all that is hidden */
    double error;           /* the sum of differences, over all that is truly hidden */
    double most_excess;
} Comparison;

static Comparison compare_with_rays(const Solid *solid)
{
    Shot shot = render();
    double found = 0, truth = 0;
    Comparison result = {0};
    for (int y = shot->height / 6; y < shot->height * 5 / 6; y += 3)
        for (int x = shot->width / 5 + y % 7; x < shot->width * 4 / 5; x += 7) {
            Hit hit = first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, y + 0.5), 0);
            if (!hit.solid || (solid && hit.solid != solid))
                continue;
            double hidden = 1 - pixel(shot, x, y).x, by_rays = hidden_by_rays(hit.surface);
            found += hidden, truth += by_rays;
            result.error += fabs(hidden - by_rays);
            result.most_excess = fmax(result.most_excess, hidden - by_rays);
        }
    result.found_over_true = found / truth;
    result.error /= truth;
    return result;
}

static Solid *add_open_floor(int rows)
{
    Solid *floor = add_corner();
    scene.frame.draw_count = scene.solid_count = 1;
    use_canvas(rows * 4 / 3, rows, true);
    return floor;
}

TEST(a_walls_foot_is_dark_from_across_a_hall)
{
    static const double VIEWS[][2] = {{3, 1.7}, {12, 1.7}, {25, 1.7}, {8, 0.5}, {14, 6}};
    for (size_t i = 0; i < COUNT(VIEWS); i++) {
        NOTE("from %g m away and %g m up", VIEWS[i][0], VIEWS[i][1]);
        add_open_floor(360);
        const Solid *wall = add_solid(GOBO_SHAPE_BOX, vec(0, 5, -0.1), vec(30, 10, 0.2));
        look(vec(0, VIEWS[i][1], VIEWS[i][0]), grey(0));
        Comparison foot = compare_with_rays(wall);
        assert_near(foot.found_over_true, 1, 0.12);
        assert_near(foot.error, 0, 0.25);
    }
}

TEST(a_pole_leaves_only_a_faint_band_on_the_wall_behind_it)
{
    static const double POLES[][3] = {
        {0.04, 0.5, 2.5}, {0.02, 0.3, 0}, {0.1, 0.7, 1}, {0.04, 0.25, 4}};
    for (size_t i = 0; i < COUNT(POLES); i++) {
        double width = POLES[i][0], gap = POLES[i][1], aside = POLES[i][2];
        NOTE("%g m wide, %g m off the wall, from %g m aside", width, gap, aside);
        add_open_floor(360);
        const Solid *wall = add_solid(GOBO_SHAPE_BOX, vec(0, 5, -0.1), vec(30, 10, 0.2));
        add_solid(GOBO_SHAPE_BOX, vec(0, 5, gap), vec(width, 10, width));
        look(vec(aside, 5, 2.5), vec(0, 5, 0));
        Comparison band = compare_with_rays(wall);
        assert_true(band.found_over_true > 0.4 && band.most_excess < 0.05);
    }
}

TEST(what_stands_on_the_floor_darkens_it_from_straight_above)
{
    static const double SIZES[][3] = {{0.6, 0.6, 0.6}, {1, 2, 1}, {0.3, 2.5, 4}, {2, 0.2, 2}};
    for (size_t i = 0; i < 2 * COUNT(SIZES); i++) {
        const double *size = SIZES[i / 2];
        NOTE("%g x %g x %g, %s", size[0], size[1], size[2], i % 2 ? "orthographic" : "perspective");
        const Solid *floor = add_open_floor(240);
        turn(add_solid(GOBO_SHAPE_BOX, vec(0, size[1] / 2, 0), vec(size[0], size[1], size[2])),
             vec(0, 1, 0), 20);
        gobo_camera camera = camera_at(vec(0, 8, 0), grey(0));
        store(camera.up, vec(0, 0, -1));
        camera.ortho_height = i % 2 ? 6 : 0;
        use_camera(camera);
        assert_near(compare_with_rays(floor).found_over_true, 0.85, 0.35);
    }
}

static void add_stool(void)
{
    for (int leg = 0; leg < 4; leg++)
        add_solid(GOBO_SHAPE_BOX, vec(leg & 1 ? 0.2 : -0.2, 0.22, leg & 2 ? 0.2 : -0.2),
                  vec(0.04, 0.44, 0.04));
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.46, 0), vec(0.5, 0.04, 0.5));
}

TEST(furniture_is_as_rays_find_it_at_any_resolution)
{
    for (int rows = 360; rows <= 720; rows += 360) {
        NOTE("%d rows", rows);
        add_open_floor(rows);
        add_stool();
        add_solid(GOBO_SHAPE_BOX, vec(0, 3, -1.5), vec(10, 6, 0.25));
        turn(add_solid(GOBO_SHAPE_BOX, vec(-1.2, 0.75, 0), vec(1, 1.5, 1)), vec(0, 1, 0), 30);
        add_solid(GOBO_SHAPE_SPHERE, vec(1.3, 0.5, 0), grey(1));
        look(vec(0.5, 1.7, 4), vec(0, 0.5, 0));
        assert_near(compare_with_rays(NULL).error, 0, 0.27);
    }
}

TEST(the_shade_under_a_stool_slides_with_it)
{
    enum { ROWS = 240 };
    const double metres = 1.2;
    add_open_floor(ROWS);
    add_stool();
    Shot shots[4];
    for (int slide = 0; slide < 4; slide++) {
        Vec aside = scale(vec(0.8, 0, -0.6), slide * metres / ROWS);
        gobo_camera camera = camera_at(add(vec(1.8, 1.5, 2.4), aside), add(vec(0, 0.3, 0), aside));
        camera.ortho_height = (float)metres;
        use_camera(camera);
        shots[slide] = render();
        int changed = 0;
        for (int y = 0; y < ROWS; y++)
            for (int x = 40; x < 40 + ROWS; x++)
                changed +=
                    fabs(pixel(shots[slide], x, y).x - pixel(shots[0], x + slide, y).x) > 0.02;
        assert_in_range(changed, 0, ROWS * ROWS / 200);
    }
    assert_true(darkest(shots[0]) < 0.7);
}

TEST(it_is_the_same_with_reversed_depth_no_far_plane_and_on_a_gpu)
{
    Shot first = NULL;
    for (int way = 0; way < 4; way++) {
        NOTE("way %d", way);
        if (way == 3)
            restart_as_gpu();
        add_open_floor(3 * HEIGHT);
        add_stool();
        store(scene.frame.background, grey(1));
        gobo_camera camera = camera_at(vec(0.5, 0.6, 1.5), vec(0, 0.3, 0));
        camera.far_plane = way == 0 ? 100 : INFINITY;
        use_camera(camera);
        for (int column = 0; way == 2 && column < 4; column++)
            scene.frame.projection[4 * column + 2] *= -1;
        Shot shot = render();
        first = first ? first : shot;
        assert_true(darkest(shot) < 0.7 && largest_change(shot, first) < 0.03);
    }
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
        CASE(a_walls_foot_is_dark_from_across_a_hall),
        CASE(a_pole_leaves_only_a_faint_band_on_the_wall_behind_it),
        CASE(what_stands_on_the_floor_darkens_it_from_straight_above),
        CASE(furniture_is_as_rays_find_it_at_any_resolution),
        CASE(the_shade_under_a_stool_slides_with_it),
        CASE(it_is_the_same_with_reversed_depth_no_far_plane_and_on_a_gpu),
        CASE(it_does_not_darken_again_what_bounce_light_has),
    };
    return RUN(cases);
}
