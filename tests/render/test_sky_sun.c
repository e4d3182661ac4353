/* Skies with a sun in them. */
#include "host.h"

static const double SUN_ANGLE = 0.02;
static Vec sunward;
static double sun_radiance, sky_radiance;

static Texel light_along(Vec direction)
{
    return (Texel){
        grey(dot(unit(direction), sunward) > cos(SUN_ANGLE) ? sun_radiance : sky_radiance), 1};
}

static Texel panorama(double u, double v)
{
    return light_along(panorama_direction(u, v));
}

static int face;

static Texel cube_face(double u, double v)
{
    return light_along(cube_direction(face, u, v));
}

static void raise_sun(double radiance, double sky, bool cube)
{
    sunward = unit(vec(0.5, 0.6, 0.4));
    sun_radiance = radiance, sky_radiance = sky;
    gobo_image faces[6];
    for (face = 0; cube && face < 6; face++)
        faces[face] = *make_image(256, 256, GOBO_PIXELS_RGBA32F, cube_face);
    assert_ok(cube ? gobo_create_sky_faces(rig.renderer, faces, NULL, &scene.frame.sky)
                   : gobo_create_sky(rig.renderer,
                                     make_image(1024, 512, GOBO_PIXELS_RGBA32F, panorama), NULL,
                                     &scene.frame.sky));
}

static Vec sun_and_sky(const Solid *solid, Vec normal)
{
    (void)solid;
    double turn = scene.frame.sky_rotation;
    Vec way = vec(sunward.x * cos(turn) + sunward.z * sin(turn), sunward.y,
                  sunward.z * cos(turn) - sunward.x * sin(turn));
    double sun = sun_radiance * SUN_ANGLE * SUN_ANGLE * sat(dot(normal, way));
    return grey((sky_radiance + sun) * scene.frame.sky_intensity);
}

TEST(a_sun_past_half_floats_keeps_its_light_and_its_shade_does_not_ring)
{
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(4));
        raise_sun(i < 2 ? 1e6 : 1e10, i < 2 ? 20 : 2e5, i % 2);
        scene.frame.sky_intensity = i < 2 ? 0.01f : 1e-6f;
        scene.frame.sky_rotation = (float)i;
        scene.frame.hide_sky = true;
        scene.ambient = sun_and_sky;
        expect_on_every_route(((Tolerance){0.06, 0.005, 0.6}));
        scene.frame.hide_sky = false;
        assert_near(pixel(render(), 0, 0).x, 0.2, 0.001);
    }
}

TEST(a_satin_ball_mirrors_it_evenly_all_round_and_as_brightly_as_a_sun)
{
    use_canvas(129, 129, true);
    gobo_material_desc *ball = &add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(2))->material;
    ball->metallic = 1;
    raise_sun(5e4, 0, false);
    gobo_camera camera = camera_at(scale(sunward, 5), grey(0));
    camera.ortho_height = 2;
    use_camera(camera);
    scene.frame.reflections = scene.frame.hide_sky = true;
    for (int step = 0; step < 3; step++) {
        ball->gloss = 0.4f + 0.2f * (float)step;
        Shot shot = render();
        for (int radius = 5; radius <= 30; radius += 5) {
            int across = radius * 3 / 5, up = radius * 4 / 5;
            double first = pixel(shot, 64 + radius, 64).x;
            assert_near(pixel(shot, 64 + across, 64 + up).x / first, 1, 0.15);
            assert_near(pixel(shot, 64 - up, 64 + across).x / first, 1, 0.15);
            assert_near(pixel(shot, 64, 64 - radius).x / first, 1, 0.15);
        }
    }
    double mirrored = total(render());
    scene.frame.sky = (gobo_sky){0};
    add_sun(scale(sunward, -1), sun_radiance * PI * SUN_ANGLE * SUN_ANGLE);
    assert_near(mirrored / total(render()), 1, 0.15);
}

TEST(smoke_takes_a_quarter_of_it)
{
    HostPlane smoke;
    raise_sun(1e5, 1, false);
    add_host_floor(&smoke, GOBO_STAGE_TRANSPARENT,
                   "gobo_write_light(gobo_light_smoke(position, 0.0), 1.0, position);");
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 1 + 1e5 * SUN_ANGLE * SUN_ANGLE / 4, 0.6);
    delete_host_plane(&smoke);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_sun_past_half_floats_keeps_its_light_and_its_shade_does_not_ring),
        CASE(a_satin_ball_mirrors_it_evenly_all_round_and_as_brightly_as_a_sun),
        CASE(smoke_takes_a_quarter_of_it),
    };
    return RUN(cases);
}
