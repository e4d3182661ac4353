#include "rooms.h"

static const double SPHERE_RADIUS = 3;

Solid *add_closed_room(Vec centre, Vec inside, double albedo)
{
    for (int i = 0; i < 6; i++) {
        Vec axis = vec(i / 2 == 0, i / 2 == 1, i / 2 == 2);
        double away = (i % 2 ? 1 : -1) * (0.5 * part(inside, i / 2) + 0.1);
        Vec size = add(times(add(inside, grey(0.4)), sub(grey(1), axis)), times(axis, grey(0.2)));
        Solid *slab = add_solid(GOBO_SHAPE_BOX, add(centre, times(axis, grey(away))), size);
        store(slab->material.color, grey(albedo));
        slab->material.gloss = 0;
    }
    return &scene.solids[scene.solid_count - 6];
}

Solid *add_integrating_sphere(double albedo)
{
    Solid *sphere = add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(2 * SPHERE_RADIUS));
    store(sphere->material.color, grey(albedo));
    sphere->material.double_sided = true;
    look(vec(0.5, 0.3, 1.5), vec(0, -0.5, -3));
    use_bounce(GOBO_VIEW_BOUNCE);
    return sphere;
}

double sphere_bounce(double albedo, double flux)
{
    return albedo / (1 - albedo) * flux / (4 * PI * PI * SPHERE_RADIUS * SPHERE_RADIUS);
}

double spot_flux(const gobo_light *spot)
{
    double inner = 1 - cos((double)spot->inner_angle), outer = 1 - cos((double)spot->outer_angle);
    return spot->intensity * 2 * PI * (inner + (outer - inner) / 3);
}

void use_bounce(gobo_debug_view view)
{
    scene.frame.bounce_light = true;
    scene.frame.bounce_work_budget = GPU_WORK_BUDGET;
    scene.frame.debug_view = view;
}

Shot settled(void)
{
    float progress;
    assert_ok(submit()); /* which updates the materials */
    assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, INFINITY, &progress));
    assert_true(progress == 1);
    return render();
}

Shot after_frames(int count)
{
    for (int i = 1; i < count; i++) {
        assert_ok(submit());
        glFinish(); /* as a swap keeps the CPU from running far ahead */
    }
    return render();
}

void expect_nine_tenths(Shot before, Shot soon, Shot last)
{
    assert_true(mean_error(before, last) > 0.2);
    assert_near(mean_error(soon, last) / mean_error(before, last), 0, 0.1);
}

Vec mean_of(Shot shot)
{
    Vec sum = grey(0);
    for (int i = 0; i < shot->width * shot->height; i++)
        sum = add(sum, pixel(shot, i % shot->width, i / shot->width));
    return times(sum, grey(1.0 / (shot->width * shot->height)));
}

static double extreme(Shot shot, double sign)
{
    double most = -INFINITY;
    for (int i = 0; i < shot->width * shot->height; i++)
        most = fmax(most, sign * pixel(shot, i % shot->width, i / shot->width).x);
    return sign * most;
}

double brightest(Shot shot)
{
    return extreme(shot, 1);
}

double darkest(Shot shot)
{
    return extreme(shot, -1);
}
