#include "base/hooks.h"
#include "light/emitter.h"
#include "light/shadow_bounds.h"
#include "test_hooks.h"

#include <string.h>

static void assert_vector(vec3s actual, float x, float y, float z)
{
    assert_near(glms_vec3_distance(actual, (vec3s){{x, y, z}}), 0, 1e-5);
}

static void assert_fault(const gobo_light *light, const char *text)
{
    const char *fault = gobo__light_fault(light);
    if (!fault || !strstr(fault, text))
        fail_msg("wanted \"%s\", got \"%s\"", text, fault ? fault : "no fault");
}

static vec3s random_vector(uint32_t *seed, float extent)
{
    vec3s vector;
    for (int axis = 0; axis < 3; axis++)
        vector.raw[axis] = random_between(seed, -extent, extent);
    return vector;
}

#define AT(field) offsetof(gobo_light, field)

static gobo_light light_with(gobo_light_type type, size_t offset, float value)
{
    gobo_light light = gobo_default_light(type);
    memcpy((char *)&light + offset, &value, sizeof value);
    return light;
}

static void every_float_must_be_finite(void **state)
{
    (void)state;
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        for (size_t offset = AT(position); offset <= AT(shadow_bias); offset += sizeof(float)) {
            if (offset == AT(falloff) ||
                (offset > AT(cookie_offset[1]) && offset < AT(shadow_bias)))
                continue;
            gobo_light lights[] = {light_with(type, offset, NAN),
                                   light_with(type, offset, -INFINITY)};
            assert_fault(&lights[0], "not finite");
            assert_fault(&lights[1], "not finite");
        }
    }
}

static void faults_name_the_field(void **state)
{
    (void)state;
    static const struct {
        size_t offset;
        float value;
        gobo_light_type first_user; /* types before it have no use for the field */
        const char *text;
    } cases[] = {
        {AT(position[1]), -2e15f, GOBO_LIGHT_DIRECTIONAL, "position"},
        {AT(direction[2]), 0, GOBO_LIGHT_DIRECTIONAL, "direction is zero"},
        {AT(color[2]), -1, GOBO_LIGHT_DIRECTIONAL, "color"},
        {AT(intensity), -1, GOBO_LIGHT_DIRECTIONAL, "intensity"},
        {AT(type), 1, GOBO_LIGHT_DIRECTIONAL, "type"},
        {AT(falloff), -1, GOBO_LIGHT_DIRECTIONAL, "falloff"},
        {AT(importance), 1, GOBO_LIGHT_DIRECTIONAL, "importance"},
        {AT(range), 0, GOBO_LIGHT_POINT, "range"},
        {AT(range), 2e15f, GOBO_LIGHT_POINT, "range"},
        {AT(outer_angle), 0, GOBO_LIGHT_SPOT, "outer_angle"},
        {AT(outer_angle), 3.13f, GOBO_LIGHT_SPOT, "outer_angle"},
        {AT(inner_angle), -0.1f, GOBO_LIGHT_SPOT, "inner_angle"},
        {AT(aspect), -1, GOBO_LIGHT_SPOT, "aspect"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
            gobo_light light = light_with(type, cases[i].offset, cases[i].value);
            if (type >= cases[i].first_user)
                assert_fault(&light, cases[i].text);
            else
                assert_null(gobo__light_fault(&light));
        }
    }
}

static void some_faults_take_two_fields(void **state)
{
    (void)state;
    gobo_light light = light_with(GOBO_LIGHT_SPOT, AT(outer_angle), glm_rad(179));
    light.inner_angle = GLM_PIf;
    light.intensity = light.color[0] = FLT_MAX;
    assert_null(gobo__light_fault(&light));
    light.outer_angle = glm_rad(90);
    light.aspect = 1;
    assert_fault(&light, "below 90");
    light.aspect = 0;
    light.cookie.id = 1;
    assert_fault(&light, "below 90");
    light.type = GOBO_LIGHT_DIRECTIONAL;
    light.cookie_size = 0;
    assert_fault(&light, "cookie_size");
    light.ies.id = 1;
    assert_fault(&light, "IES");
}

static void axes_follow_direction_and_up(void **state)
{
    (void)state;
    static const struct {
        float direction[3], up[3], expected_up[3];
    } cases[] = {
        {{0, 0, -1}, {0, 1, 5}, {0, 1, 0}},          {{0, -1, 0}, {0, 1, 0}, {0, 0, -1}},
        {{0, 3, 0}, {0, 1, 0}, {0, 0, -1}},          {{1, 0, 0}, {0, 0, 0}, {0, 0, -1}},
        {{0, 0, 1}, {0, 0, 1}, {0, 1, 0}},           {{0, 0, -1}, {0, 0, 0}, {0, 1, 0}},
        {{1e-44f, 0, 0}, {0, 1e-44f, 0}, {0, 1, 0}}, {{3e38f, 0, 3e38f}, {0, 3e38f, 0}, {0, 1, 0}},
        {{1e-4f, -1, 0}, {0, 1, 0}, {1, 1e-4f, 0}},  {{0.1f, 0.3f, 0}, {1, 3, 0}, {0, 0, -1}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
        memcpy(light.direction, cases[i].direction, sizeof light.direction);
        memcpy(light.up, cases[i].up, sizeof light.up);
        assert_null(gobo__light_fault(&light));
        LightAxes axes = gobo__light_axes(&light);
        const float *up = cases[i].expected_up;
        assert_vector(axes.up, up[0], up[1], up[2]);
        assert_vector(glms_vec3_cross(axes.forward, axes.up), axes.right.x, axes.right.y,
                      axes.right.z);
        assert_near(glms_vec3_norm(axes.forward), 1, 1e-6);
        assert_true(glms_vec3_dot(axes.forward, vec3_of(light.direction)) > 0);
    }
}

static void falloffs_have_their_values(void **state)
{
    (void)state;
    const double at_2_of_4[] = {0.2197265625, 0.439453125, 1 / 7.25, 0.25, 1};
    const double at_0[] = {10000, 100, 1, 1, 1};
    for (gobo_falloff falloff = 0; falloff <= GOBO_FALLOFF_NONE; falloff++) {
        assert_near(gobo__falloff(falloff, 2, 4), at_2_of_4[falloff], 1e-6);
        assert_near(gobo__falloff(falloff, 0, 4), at_0[falloff], 1e-2);
        assert_near(gobo__falloff(falloff, 4, 4), 0, 0);
    }
    assert_near(gobo__falloff(GOBO_FALLOFF_SOFT, 9, 10), 0.19 / 0.36 / 21.25, 1e-6);
}

static void cones_and_projectors_shape_the_light(void **state)
{
    (void)state;
    gobo_light light = light_with(GOBO_LIGHT_SPOT, AT(outer_angle), glm_rad(60));
    light.falloff = GOBO_FALLOFF_NONE;
    light.color[1] = 2;
    vec3s toward;
    assert_vector(gobo__light_at(&light, (vec3s){{3, 0, -4}}, &toward), 0.36f, 0.72f, 0.36f);
    assert_vector(toward, -0.6f, 0, 0.8f);
    light.aspect = 2;
    assert_vector(gobo__light_at(&light, (vec3s){{3.4f, 1.7f, -1}}, &toward), 1, 2, 1);
    assert_vector(gobo__light_at(&light, (vec3s){{0, 1.8f, -1}}, &toward), 0, 0, 0);
    assert_vector(gobo__light_at(&light, (vec3s){{0, 0, 1}}, &toward), 0, 0, 0);
    light.intensity = light.color[0] = FLT_MAX;
    assert_true(all_finite(gobo__light_at(&light, glms_vec3_zero(), &toward).raw, 3));
    assert_vector(toward, 0, 0, 1);
}

static void reach_holds_every_lit_point_and_little_else(void **state)
{
    (void)state;
    uint32_t seed = 1;
    int lit = 0, dark = 0, dark_touched = 0;
    for (int trial = 0; trial < 100000; trial++) {
        gobo_light light = gobo_default_light(trial % 5 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT);
        light.aspect = trial % 2 ? random_between(&seed, 0.2f, 3) : 0;
        light.outer_angle = random_between(&seed, 0.01f, trial % 2 ? 1.5f : 3.1f);
        glm_vec3_copy(random_vector(&seed, 1).raw, light.direction);
        LightReach reach = gobo__light_reach(&light);
        vec3s point = random_vector(&seed, 9), toward;
        Box speck = {point, point};
        if (gobo__light_at(&light, point, &toward).x > 0) {
            Box around = {point, glms_vec3_add(point, glms_vec3_abs(random_vector(&seed, 20)))};
            assert_true(boxes_overlap(gobo__reach_bounds(&reach), speck));
            assert_true(gobo__reach_touches(&reach, speck) && gobo__reach_touches(&reach, around));
            lit++;
        } else if (light.aspect == 0) {
            dark++;
            dark_touched += gobo__reach_touches(&reach, speck);
        }
    }
    assert_true(lit > 10000 && dark_touched < dark / 1000);

    gobo_light light = light_with(GOBO_LIGHT_SPOT, AT(outer_angle), glm_rad(30));
    LightReach reach = gobo__light_reach(&light);
    assert_vector(gobo__reach_bounds(&reach).min, -5.000005f, -5.000005f, -10);
    assert_false(gobo__reach_touches(&reach, (Box){{{-50, -50, 1}}, {{50, 50, 2}}}));
}

static bool holds(Box box, vec3s point)
{
    return boxes_overlap(box, (Box){point, point});
}

static void a_lamps_shadow_bounds_hold_all_that_is_behind_the_caster(void **state)
{
    (void)state;
    uint32_t seed = 1;
    int shaded = 0, spared = 0;
    const Box room = {{{-6, -2, -6}}, {{6, 4, 6}}};
    for (int trial = 0; trial < 2000; trial++) {
        gobo_light lamp = light_with(GOBO_LIGHT_POINT, AT(radius), trial % 2 ? 0.8f : 0);
        vec3s position = random_vector(&seed, 5);
        memcpy(lamp.position, position.raw, sizeof lamp.position);
        LightReach reach = gobo__light_reach(&lamp);
        vec3s centre = random_vector(&seed, 2), half = glms_vec3_abs(random_vector(&seed, 0.5f));
        Box bounds = gobo__lamp_shadow_bounds(&lamp, &reach, box_around(centre, half), room);
        for (int ray = 0; ray < 50; ray++) {
            vec3s from =
                vec3_along(position, glms_vec3_normalize(random_vector(&seed, 1)), lamp.radius);
            vec3s through = glms_vec3_add(centre, glms_vec3_mul(half, random_vector(&seed, 1)));
            vec3s behind =
                vec3_along(through, glms_vec3_sub(through, from), random_between(&seed, 0, 4));
            if (holds(room, behind) && glms_vec3_distance(behind, position) < lamp.range) {
                assert_true(holds(bounds, behind));
                shaded++;
            }
        }
        spared += !holds(bounds, random_vector(&seed, 2));
    }
    assert_true(shaded > 10000 && spared > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_float_must_be_finite),
        cmocka_unit_test(faults_name_the_field),
        cmocka_unit_test(some_faults_take_two_fields),
        cmocka_unit_test(axes_follow_direction_and_up),
        cmocka_unit_test(falloffs_have_their_values),
        cmocka_unit_test(cones_and_projectors_shape_the_light),
        cmocka_unit_test(reach_holds_every_lit_point_and_little_else),
        cmocka_unit_test(a_lamps_shadow_bounds_hold_all_that_is_behind_the_caster),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
