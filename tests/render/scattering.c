#include "scattering.h"

enum { STEPS = 300 };

static double thinning(gobo_height_falloff height, Vec place)
{
    return height.falloff > 0 ? exp(-fmax(place.y - height.base, 0) / height.falloff) : 1;
}

/* By Cramer's rule, to where the shape spans -1 to 1. */
static Vec in_volume(const gobo_haze_volume *volume, Vec place)
{
    Vec x = load(volume->transform), y = load(volume->transform + 4);
    Vec z = load(volume->transform + 8), offset = sub(place, load(volume->transform + 12));
    return scale(vec(dot(offset, cross(y, z)), dot(offset, cross(z, x)), dot(offset, cross(x, y))),
                 2 / dot(x, cross(y, z)));
}

static double haze_density(const gobo_frame *frame, Vec place)
{
    double density = frame->haze * thinning(frame->haze_height, place);
    for (size_t i = 0; i < frame->haze_volume_count; i++) {
        const gobo_haze_volume *volume = &frame->haze_volumes[i];
        Vec local = in_volume(volume, place);
        bool in_box = fmax(fabs(local.x), fmax(fabs(local.y), fabs(local.z))) < 1;
        density += volume->density *
                   (volume->shape == GOBO_SHAPE_BOX ? in_box : fmax(1 - dot(local, local), 0));
    }
    return density;
}

static double fog_density(const gobo_frame *frame, Vec place)
{
    return frame->fog.density * thinning(frame->fog_height, place);
}

static double hiding_density(const gobo_frame *frame, Vec place)
{
    return frame->haze_absorbs ? haze_density(frame, place) : 0;
}

static double kept_by(double (*density)(const gobo_frame *, Vec), const gobo_frame *frame, Ray ray,
                      double metres)
{
    double sum = 0;
    for (int k = 0; k < STEPS; k++)
        sum += density(frame, along(ray.origin, ray.direction, (k + 0.5) * metres / STEPS));
    return exp(-sum * metres / STEPS);
}

double fog_kept(const gobo_frame *frame, Ray ray, double metres)
{
    return frame->fog.density > 0 ? kept_by(fog_density, frame, ray, metres) : 1;
}

double haze_kept(const gobo_frame *frame, Ray ray, double metres)
{
    return frame->haze_absorbs ? kept_by(hiding_density, frame, ray, metres) : 1;
}

static double phase(double g, double cosine)
{
    return (1 - g * g) / (4 * PI * pow(1 + g * g - 2 * g * cosine, 1.5));
}

static Vec beam_along(const Scene *world, const Lamp *lamp, Ray ray, double from, double to)
{
    const gobo_frame *frame = &world->frame;
    double step = (to - from) / STEPS;
    double kept = fog_kept(frame, ray, from) * haze_kept(frame, ray, from);
    Vec sum = grey(0), to_light;
    for (int k = 0; step > 0 && k < STEPS; k++) {
        Vec place = along(ray.origin, ray.direction, from + (k + 0.5) * step);
        Vec light = light_arriving(world, lamp, place, &to_light);
        double half_kept =
            exp(-0.5 * step * (fog_density(frame, place) + hiding_density(frame, place)));
        sum = along(sum, light,
                    step * haze_density(frame, place) * kept * half_kept *
                        phase(frame->haze_anisotropy, dot(to_light, ray.direction)));
        kept *= half_kept * half_kept;
    }
    return scale(sum, lamp->light->beam_intensity);
}

Vec scattered(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    double end = first_visible(world, ray, 0).distance;
    Vec sum = grey(0);
    for (size_t i = 0; i < world->frame.light_count; i++) {
        const gobo_light *light = &world->lights[i];
        bool sun = light->type == GOBO_LIGHT_DIRECTIONAL;
        double nearest = dot(sub(load(light->position), ray.origin), ray.direction);
        double from = sun ? 0 : fmax(nearest - light->range, 0);
        double to = fmin(end, sun ? world->frame.shadow_distance : nearest + light->range);
        if (light->beam)
            sum = add(sum, beam_along(world, &world->lamps[i], ray, from, to));
    }
    return sum;
}

static Texel scattered_texel(double u, double v)
{
    return (Texel){
        scattered(&scene, u * scene.frame.target.width, (1 - v) * scene.frame.target.height), 1};
}

Shot integrate(void)
{
    return make_image(WIDTH, HEIGHT, GOBO_PIXELS_RGBA32F, scattered_texel);
}

void expect_beam_on(Shot expected, double relative)
{
    Shot shot = render();
    double mean = total(expected) / (3 * WIDTH * HEIGHT);
    expect_same(shot, expected, ((Tolerance){relative, relative * mean, 2}));
    assert_near(total(shot) / total(expected), 1, 0.02);
}

void expect_beam(double relative)
{
    Shot expected = integrate();
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_beam_on(expected, relative);
    }
}

void expect_integral(double most_error)
{
    enum { FINER = 4 };
    use_canvas(FINER * WIDTH, FINER * HEIGHT, true);
    Shot shot = render();
    double error = 0, got = 0, right = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH * FINER + i / WIDTH % FINER, y = i / WIDTH * FINER + 1;
        double here = pixel(shot, x, y).x, expected = scattered(&scene, x + 0.5, y + 0.5).x;
        error += fabs(here - expected), got += here, right += expected;
    }
    if (!(error < most_error * right && fabs(got - right) < 0.75 * most_error * right))
        fail_msg("%s: the mean error is %g, and the sum is %g of the right one", rig.note,
                 error / right, got / right);
}

Lamp *hazy(Lamp *lamp)
{
    lamp->light->beam = true;
    lamp->light->layers = 0;
    scene.frame.haze = 0.4f;
    return lamp;
}

Lamp *stage_spot(void)
{
    look(vec(0, 1.5, 6), vec(0, 1.5, 0));
    return hazy(add_spot(vec(-1, 5.5, 0), vec(0.5, 0, 0), 80, 25));
}
