#include "image/cookie_layout.h"
#include "light/sh.h"
#include "test_hooks.h"

enum { SIDE = 32, SAMPLES = 20000 };

/* Of second order, so that nine harmonics hold it exactly, and with every one of them in it. */
static float sky_radiance(vec3s ray)
{
    return 3 + 0.3f * ray.x + 0.9f * ray.y - 0.5f * ray.z + 0.7f * ray.x * ray.y -
           0.4f * ray.y * ray.z + 0.6f * ray.x * ray.z + ray.z * ray.z - 0.8f * ray.x * ray.x;
}

/* Evenly over the sphere. */
static vec3s spiral_point(int index, int count)
{
    double y = 1 - (2.0 * index + 1) / count, radius = sqrt(1 - y * y),
           turn = 2.399963229728653 * index;
    return (vec3s){{(float)(radius * cos(turn)), (float)y, (float)(radius * sin(turn))}};
}

static void assert_matches_integration(const gobo_sh *sh)
{
    for (int i = 0; i < 20; i++) {
        vec3s normal = spiral_point(i, 20);
        double sum = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            vec3s ray = spiral_point(sample, SAMPLES);
            sum += sky_radiance(ray) * max_of(glms_vec3_dot(ray, normal), 0);
        }
        float color[3];
        assert_int_equal(gobo_sh_evaluate(sh, glms_vec3_scale(normal, 7).raw, color), GOBO_OK);
        assert_near(color[1], 4 * sum / SAMPLES, 0.003);
        assert_near(color[0] + color[2], 0, 0);
    }
}

static void a_panorama_matches_integration(void **state)
{
    (void)state;
    static float pixels[SIDE][2 * SIDE][4];
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < 2 * SIDE; x++) {
            float polar = GLM_PIf * ((float)y + 0.5f) / SIDE,
                  turn = GLM_PIf * (((float)x + 0.5f) / SIDE - 1);
            pixels[y][x][1] = sky_radiance(
                (vec3s){{sinf(polar) * sinf(turn), cosf(polar), -sinf(polar) * cosf(turn)}});
        }
    }
    gobo_sh sh = {0};
    gobo_image image = {2 * SIDE, SIDE, GOBO_PIXELS_RGBA32F, pixels};
    assert_int_equal(gobo_sh_add_equirectangular(&sh, &image), GOBO_OK);
    assert_matches_integration(&sh);
}

static void a_cube_matches_integration(void **state)
{
    (void)state;
    static float pixels[6][SIDE * SIDE][4];
    gobo_image faces[6];
    for (int face = 0; face < 6; face++) {
        faces[face] = (gobo_image){SIDE, SIDE, GOBO_PIXELS_RGBA32F, pixels[face]};
        for (int i = 0; i < SIDE * SIDE; i++)
            pixels[face][i][1] = sky_radiance(
                glms_vec3_normalize(gobo__cube_direction(face, i % SIDE, i / SIDE, SIDE)));
    }
    gobo_sh sh = {0};
    assert_int_equal(gobo_sh_add_cube(&sh, faces), GOBO_OK);
    assert_matches_integration(&sh);
}

static void many_lights_match_integration(void **state)
{
    (void)state;
    gobo_sh sh = {0};
    gobo_light light = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    light.color[0] = light.color[2] = 0;
    for (int i = 0; i < 5000; i++) {
        vec3s ray = spiral_point(i, 5000);
        glm_vec3_negate_to(ray.raw, light.direction);
        light.intensity = sky_radiance(ray) * 4 * GLM_PIf / 5000;
        assert_int_equal(gobo_sh_add_light(&sh, &light, light.position), GOBO_OK);
    }
    assert_matches_integration(&sh);
}

static void ambient_and_a_one_texel_sky_are_uniform(void **state)
{
    (void)state;
    const float radiance[4] = {0.25f, 1, 3, 1};
    gobo_sh sh = {0};
    assert_int_equal(gobo_sh_add_ambient(&sh, radiance), GOBO_OK);
    assert_int_equal(
        gobo_sh_add_equirectangular(&sh, &(gobo_image){1, 1, GOBO_PIXELS_RGBA32F, radiance}),
        GOBO_OK);
    for (int i = 0; i < 30; i++) {
        float color[3];
        gobo_sh_evaluate(&sh, spiral_point(i, 30).raw, color);
        assert_near(color[i % 3], 2 * radiance[i % 3], 1e-3);
    }
}

static void bad_input_leaves_it_alone(void **state)
{
    (void)state;
    const gobo_sh before = {{{1, 2, 3}}};
    gobo_sh sh = before;
    gobo_light light = gobo_default_light(GOBO_LIGHT_POINT);
    const float zero[3] = {0}, not_a_number[3] = {NAN}, negative[3] = {-1}, vast[3] = {FLT_MAX};
    const gobo_image faces[6] = {{0}};
    float color[3] = {1, 1, 1};
    const gobo_result results[] = {
        gobo_sh_add_ambient(NULL, zero),
        gobo_sh_add_ambient(&sh, negative),
        gobo_sh_add_ambient(&sh, vast),
        gobo_sh_add_light(&sh, &light, not_a_number),
        gobo_sh_add_light(&sh, &(gobo_light){0}, zero),
        gobo_sh_add_equirectangular(&sh, NULL),
        gobo_sh_add_cube(&sh, faces),
        gobo_sh_evaluate(&sh, zero, color),
        gobo_sh_evaluate(NULL, negative, color),
    };
    for (size_t i = 0; i < COUNT_OF(results); i++)
        assert_int_equal(results[i], GOBO_ERROR_ARGUMENT);
    assert_true(all_within(color, 3, 0, 0));
    assert_memory_equal(&sh, &before, sizeof sh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_panorama_matches_integration),
        cmocka_unit_test(a_cube_matches_integration),
        cmocka_unit_test(many_lights_match_integration),
        cmocka_unit_test(ambient_and_a_one_texel_sky_are_uniform),
        cmocka_unit_test(bad_input_leaves_it_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
