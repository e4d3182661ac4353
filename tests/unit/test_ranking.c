#include "light/ranking.h"
#include "light/sh.h"
#include "test_hooks.h"
#include "unpruned_tree.h"

enum { MOST = 200 };

static const Box unit_box = {{{-0.5f, -0.5f, -0.5f}}, {{0.5f, 0.5f, 0.5f}}};

typedef struct Stage {
    gobo_light lights[MOST];
    size_t count;
    int pixel_lights;
} Stage;

/* A ranking by light. */
typedef struct Shares {
    float pixel[MOST], vertex[MOST];
    size_t pixel_count;
    int main; /* or -1 */
    gobo_sh sh;
} Shares;

static gobo_light *add(Stage *stage, gobo_light_type type, float x, float z, float intensity)
{
    gobo_light *light = &stage->lights[stage->count++];
    *light = gobo_default_light(type);
    light->position[0] = x;
    light->position[2] = z;
    light->intensity = intensity;
    return light;
}

/* Each lamp is `ratio` times as bright as the one before. */
static void add_lamps(Stage *stage, int count, float ratio)
{
    for (int i = 0; i < count; i++)
        add(stage, GOBO_LIGHT_POINT, i % 2 ? 3.0f : -3.0f, i % 4 < 2 ? 3.0f : -3.0f,
            powf(ratio, (float)i));
}

static bool begin(const gobo_hooks *hooks, Ranker *ranker, const Stage *stage)
{
    uint32_t usable[MOST];
    for (uint32_t i = 0; i < stage->count; i++)
        usable[i] = i;
    return gobo__begin_ranking(hooks, ranker, stage->lights, usable, stage->count);
}

static Shares rank_by(void (*rank)(Ranker *, Box, uint8_t, int, Ranking *), const Stage *stage,
                      Box bounds)
{
    Ranker ranker = {0};
    assert_true(begin(NULL, &ranker, stage));
    Ranking ranking;
    rank(&ranker, bounds, 1, stage->pixel_lights, &ranking);
    Shares shares = {.pixel_count = ranking.pixel_count, .sh = ranking.sh};
    shares.main = ranking.has_main ? (int)ranking.pixel[0].light : -1;
    for (size_t i = 0; i < ranking.pixel_count; i++)
        shares.pixel[ranking.pixel[i].light] += ranking.pixel[i].share;
    assert_true(ranking.vertex_count <= VERTEX_LIGHTS);
    for (size_t i = 0; i < ranking.vertex_count; i++)
        shares.vertex[ranking.vertex[i].light] += ranking.vertex[i].share;
    gobo__free_ranker(NULL, &ranker);
    return shares;
}

static Shares rank(const Stage *stage)
{
    return rank_by(gobo__rank_lights, stage, unit_box);
}

static void assert_same_sh(const gobo_sh *actual, const gobo_sh *expected)
{
    for (int term = 0; term < 9; term++)
        assert_near(actual->coefficients[term][0], expected->coefficients[term][0],
                    1e-4 * expected->coefficients[0][0] + 1e-6);
}

/* SH must hold just what the other tiers left of each light. */
static void assert_shares_sum_to_one(const Stage *stage, const Shares *shares, Box bounds)
{
    gobo_sh expected = {0};
    for (size_t i = 0; i < stage->count; i++) {
        float left = 1 - shares->pixel[i] - shares->vertex[i];
        assert_near(left, 0.5, 0.500001);
        vec3s toward, light = gobo__light_for_sh(&stage->lights[i], bounds, &toward);
        if (stage->lights[i].layers & 1)
            gobo__sh_add_distant(&expected, toward, glms_vec3_scale(light, left));
    }
    assert_same_sh(&shares->sh, &expected);
}

static void tiers_go_by_brightness_and_importance(void **state)
{
    (void)state;
    Stage stage = {.pixel_lights = 4};
    add_lamps(&stage, 10, 0.5f);
    add(&stage, GOBO_LIGHT_DIRECTIONAL, 0, 0, 1e-6f);
    add(&stage, GOBO_LIGHT_DIRECTIONAL, 0, 0, 9)->importance = GOBO_IMPORTANCE_LOW;
    stage.lights[0].importance = GOBO_IMPORTANCE_LOW;
    stage.lights[1].layers = 2;
    stage.lights[9].importance = GOBO_IMPORTANCE_HIGH;
    const float pixel[] = {0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 1, 0},
                vertex[] = {1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0};
    Shares shares = rank(&stage);
    assert_int_equal(shares.main, 10);
    assert_memory_equal(shares.pixel, pixel, sizeof pixel);
    assert_memory_equal(shares.vertex, vertex, sizeof vertex);
    assert_shares_sum_to_one(&stage, &shares, unit_box);
    stage.pixel_lights = 0;
    shares = rank(&stage);
    assert_true(shares.pixel_count == 2 && shares.pixel[9] == 1 && shares.pixel[10] == 1);
}

static void identical_lamps_fill_the_slots(void **state)
{
    (void)state;
    Stage stage = {.pixel_lights = 3};
    add_lamps(&stage, 12, 1);
    Shares shares = rank(&stage);
    for (int i = 0; i < 12; i++) {
        assert_near(shares.pixel[i], i < 3, 0);
        assert_near(shares.vertex[i], i >= 3 && i < 7, 0);
    }
}

/* The largest change, from one step to the next, of the share of a light that can be seen. */
static float largest_step(Stage *stage, float *value, float from, float to, int steps,
                          size_t most_slots)
{
    float largest = 0;
    Shares before = {0};
    for (int step = 0; step <= steps; step++) {
        *value = glm_lerp(from, to, (float)step / (float)steps);
        Shares now = rank(stage);
        assert_true(now.pixel_count <= most_slots);
        assert_shares_sum_to_one(stage, &now, unit_box);
        for (size_t i = 0; step > 0 && i < stage->count; i++) {
            vec3s toward;
            float weight =
                min_of(1000 * gobo__light_at(&stage->lights[i], glms_vec3_zero(), &toward).x, 1);
            largest = max_of(largest, weight * fabsf(now.pixel[i] - before.pixel[i]));
            largest = max_of(largest, weight * fabsf(now.vertex[i] - before.vertex[i]));
        }
        before = now;
    }
    return largest;
}

/* Something must change, and never by much: a pop is a step of 1. */
static void assert_gradual(Stage *stage, float *value, float from, float to, size_t most_slots)
{
    float step = largest_step(stage, value, from, to, 10000, most_slots);
    assert_true(step > 0);
    assert_near(step, 0, 0.2);
}

static void a_passing_light_never_pops(void **state)
{
    (void)state;
    for (int variant = 0; variant < 20; variant++) {
        Stage stage = {.pixel_lights = 3};
        gobo_light *mover = add(&stage, variant % 2 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT, 0, 2, 3);
        mover->falloff = (gobo_falloff)(variant % 5);
        mover->importance = variant % 3 ? GOBO_IMPORTANCE_AUTO : GOBO_IMPORTANCE_HIGH;
        mover->intensity = mover->falloff == GOBO_FALLOFF_NONE ? 0.2f : 1;
        add_lamps(&stage, 9, variant < 10 ? 0.7f : 1);
        assert_gradual(&stage, &mover->position[0], mover->type == GOBO_LIGHT_SPOT ? -5 : -12, 0,
                       3);
    }
}

static void a_turning_projector_never_pops(void **state)
{
    (void)state;
    Stage stage = {.pixel_lights = 2};
    add_lamps(&stage, 7, 0.6f);
    gobo_light *projector = add(&stage, GOBO_LIGHT_SPOT, 0, 4, 2);
    projector->aspect = 2;
    projector->outer_angle = 0.2f;
    assert_gradual(&stage, &projector->direction[0], 0, 1.5f, 2);
}

static void two_suns_trade_places_gradually(void **state)
{
    (void)state;
    for (int variant = 0; variant < 15; variant++) {
        Stage stage = {.pixel_lights = variant % 5};
        gobo_light *sun = add(&stage, GOBO_LIGHT_DIRECTIONAL, 0, 0, 0);
        gobo_light *other = add(&stage, GOBO_LIGHT_DIRECTIONAL, 0, 0, variant < 5 ? 0.01f : 0.06f);
        other->importance = variant < 10 ? GOBO_IMPORTANCE_AUTO : GOBO_IMPORTANCE_HIGH;
        add_lamps(&stage, 6, 0.7f);
        size_t slots = stage.pixel_lights < 2 ? 2 : (size_t)stage.pixel_lights;
        assert_gradual(&stage, &sun->intensity, 0.3f * other->intensity, 3 * other->intensity,
                       slots);
        assert_int_equal(rank(&stage).main, 0);
    }
}

static Box scatter(Stage *stage, uint32_t seed)
{
    for (int i = 0; i < MOST; i++) {
        gobo_light_type type = i % 70 == 0 ? GOBO_LIGHT_DIRECTIONAL
                               : i % 2     ? GOBO_LIGHT_SPOT
                                           : GOBO_LIGHT_POINT;
        gobo_light *light = add(stage, type, 0, 0, random_between(&seed, 1, 2));
        for (int axis = 0; axis < 3; axis++) {
            light->position[axis] = random_between(&seed, -10, 10);
            light->direction[axis] = random_between(&seed, -1, 1);
        }
        light->range = random_between(&seed, 1, 12);
        light->aspect = i % 3 ? 0 : 2;
        light->outer_angle = random_between(&seed, 0.05f, i % 3 ? 3 : 1.5f);
        light->falloff = (gobo_falloff)(i % 5);
        light->importance = i % 41 == 1 ? GOBO_IMPORTANCE_HIGH : GOBO_IMPORTANCE_AUTO;
    }
    float size = random_between(&seed, 0, 4);
    return box_around(glms_vec3_broadcast(random_between(&seed, -5, 5)),
                      (vec3s){{size, 0, size / 2}});
}

static void rank_every_light(Ranker *ranker, Box bounds, uint8_t layers, int pixel_lights,
                             Ranking *ranking)
{
    stop_pruning(&ranker->tree);
    assert_int_equal(gobo__query_box_leaves(&ranker->tree, bounds, ranker->found.items),
                     ranker->tree.count);
    gobo__rank_lights(ranker, bounds, layers, pixel_lights, ranking);
}

static void the_tree_agrees_with_all_pairs(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 300; seed++) {
        Stage stage = {.pixel_lights = (int)seed % 12};
        Box bounds = scatter(&stage, seed);
        Shares tree = rank_by(gobo__rank_lights, &stage, bounds);
        Shares pairs = rank_by(rank_every_light, &stage, bounds);
        for (int i = 0; i < MOST; i++) {
            assert_near(tree.pixel[i], pairs.pixel[i], 1e-5);
            assert_near(tree.vertex[i], pairs.vertex[i], 1e-5);
        }
        assert_same_sh(&tree.sh, &pairs.sh);
        assert_shares_sum_to_one(&stage, &tree, bounds);
    }
}

static void spare_slots_take_every_light_that_touches(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 300; seed++) {
        Stage stage = {.pixel_lights = 1000};
        Box bounds = scatter(&stage, seed);
        Shares shares = rank_by(gobo__rank_lights, &stage, bounds);
        assert_in_range(shares.pixel_count, 4, MOST / 2);
        for (int i = 0; i < MOST; i++) {
            vec3s toward, nearest = box_nearest_point(bounds, vec3_of(stage.lights[i].position));
            const vec3s points[] = {bounds.min, bounds.max, nearest};
            for (size_t point = 0; point < COUNT_OF(points); point++)
                if (gobo__light_at(&stage.lights[i], points[point], &toward).x > 0)
                    assert_near(shares.pixel[i], 1, 0);
        }
    }
}

static void survives_each_allocation_failing_and_then_needs_none(void **state)
{
    (void)state;
    Stage stage = {0};
    Box bounds = scatter(&stage, 1);
    bool failed = true;
    for (size_t fail_at = 1; failed; fail_at++) {
        TestHooks test;
        test_hooks_init(&test);
        test.fail_at = fail_at;
        Ranker ranker = {0};
        failed = !begin(&test.hooks, &ranker, &stage);
        assert_true(failed || fail_at > 1);
        test.fail_at = 0;
        assert_true(begin(&test.hooks, &ranker, &stage));
        size_t allocations = test.allocations;
        Ranking ranking;
        assert_true(begin(&test.hooks, &ranker, &stage));
        gobo__rank_lights(&ranker, bounds, 1, 4, &ranking);
        assert_true(ranking.has_main && test.allocations == allocations);
        gobo__free_ranker(&test.hooks, &ranker);
        assert_int_equal(test.live, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiers_go_by_brightness_and_importance),
        cmocka_unit_test(identical_lamps_fill_the_slots),
        cmocka_unit_test(a_passing_light_never_pops),
        cmocka_unit_test(a_turning_projector_never_pops),
        cmocka_unit_test(two_suns_trade_places_gradually),
        cmocka_unit_test(the_tree_agrees_with_all_pairs),
        cmocka_unit_test(spare_slots_take_every_light_that_touches),
        cmocka_unit_test(survives_each_allocation_failing_and_then_needs_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
