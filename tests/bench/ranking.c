/* Times forward ranking against the all-pairs loop, and the checks that every light gets. */
#include "light/ranking.h"
#include "test_hooks.h"
#include "unpruned_tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { FEW = 2000, MANY = 10 * FEW, HUGE_LIGHTS = 4, ROUNDS = 31 };

typedef struct Town {
    gobo_light lights[MANY];
    uint32_t usable[MANY];
    Box objects[MANY];
    size_t count;
    Ranker ranker;
    double checksum; /* keeps the work from being optimised away */
} Town;

/* One light and one object to each 16 square metres; half of the lights are spots. */
static void populate(Town *town, size_t count, size_t huge_lights, uint32_t seed)
{
    float side = 4 * sqrtf((float)count);
    town->count = count;
    for (uint32_t i = 0; i < count; i++) {
        gobo_light *light = &town->lights[i];
        *light = gobo_default_light(i % 2 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT);
        for (int axis = 0; axis < 3; axis++) {
            float extent = axis == 1 ? 3 : side;
            light->position[axis] = random_between(&seed, 0, extent);
            light->direction[axis] = random_between(&seed, -1, 1);
            town->objects[i].min.raw[axis] = random_between(&seed, 0, extent);
        }
        town->objects[i].max = glms_vec3_adds(town->objects[i].min, 1);
        light->range = i < huge_lights ? side : random_between(&seed, 2, 4);
        town->usable[i] = i;
    }
}

static void rank_all(Town *town)
{
    for (size_t i = 0; i < town->count; i++) {
        Ranking ranking;
        gobo__rank_lights(&town->ranker, town->objects[i], 1, 4, &ranking);
        town->checksum += (double)ranking.pixel_count;
    }
}

static void rank_by_tree(Town *town)
{
    assert_true(gobo__begin_ranking(NULL, &town->ranker, town->lights, town->usable, town->count));
    rank_all(town);
}

static void query_all(Town *town)
{
    Ranker *ranker = &town->ranker;
    for (size_t i = 0; i < town->count; i++)
        town->checksum +=
            (double)gobo__query_box_leaves(&ranker->tree, town->objects[i], ranker->found.items);
}

static void prepare_lights(Town *town)
{
    for (size_t i = 0; i < town->count; i++) {
        const gobo_light *light = &town->lights[i];
        if (!gobo__light_fault(light))
            town->checksum += gobo__light_axes(light).up.x + gobo__light_reach(light).sine;
    }
}

/* Processor time: on a busy machine, wall time counts against whichever run outlasts its turn. */
static double milliseconds(void (*work)(Town *), Town *town)
{
    clock_t start = clock();
    work(town);
    return (double)(clock() - start) * 1e3 / CLOCKS_PER_SEC;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double times[ROUNDS])
{
    qsort(times, ROUNDS, sizeof *times, by_value);
    return times[ROUNDS / 2];
}

/* Every round has a new town: a branch predictor can learn a small one by heart. */
static void measure(Town *town, size_t huge_lights)
{
    double few[ROUNDS], pairs[ROUNDS], many[ROUNDS], prepare[ROUNDS];
    for (uint32_t round = 0; round < ROUNDS; round++) {
        populate(town, FEW, huge_lights, round);
        few[round] = milliseconds(rank_by_tree, town);
        stop_pruning(&town->ranker.tree);
        /* A plain loop over all pairs would not walk the tree, so that time is taken off. */
        pairs[round] = milliseconds(rank_all, town) - milliseconds(query_all, town);
        populate(town, MANY, huge_lights, round);
        many[round] = milliseconds(rank_by_tree, town);
        prepare[round] = milliseconds(prepare_lights, town);
    }
    printf("With %zu huge lights among the small ones (medians of %d):\n", huge_lights, ROUNDS);
    printf("  %5d objects and lights, all pairs %7.2f ms\n", FEW, median(pairs));
    printf("  %5d objects and lights, tree      %7.2f ms, %.3f of all pairs\n", FEW, median(few),
           median(few) / median(pairs));
    printf("  %5d objects and lights, tree      %7.2f ms, %.1f times as much\n", MANY, median(many),
           median(many) / median(few));
    printf("  one light's fault, axes and reach   %7.2f ns\n", median(prepare) * 1e6 / MANY);
}

int main(void)
{
    static Town town;
    measure(&town, 0);
    measure(&town, HUGE_LIGHTS);
    gobo__free_ranker(NULL, &town.ranker);
    return 0;
}
