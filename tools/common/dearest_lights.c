#include "common/dearest_lights.h"

#include "common/console.h"

#include <stdio.h>
#include <stdlib.h>

const char *const light_names[] = {"directional", "point", "spot", "area", NULL};

/* A light's work, which orders the lights where the driver has no timers. */
static uint64_t work_of(const gobo_light_cost *cost)
{
    return cost->pixels + cost->beam_pixels + cost->shadow_triangles;
}

static int compare_costs(const void *a, const void *b)
{
    const DearLight *first = a, *second = b;
    if (first->cost.gpu_ms != second->cost.gpu_ms)
        return first->cost.gpu_ms > second->cost.gpu_ms ? -1 : 1;
    if (work_of(&first->cost) != work_of(&second->cost))
        return work_of(&first->cost) > work_of(&second->cost) ? -1 : 1;
    return first->index < second->index ? -1 : 1;
}

bool find_dearest_lights(gobo_renderer *renderer, const gobo_frame *frame, size_t most,
                         DearestLights *dearest)
{
    free_dearest_lights(dearest);
    gobo_light_cost *costs = calloc(frame->light_count + 1, sizeof *costs);
    dearest->items = calloc(frame->light_count + 1, sizeof *dearest->items);
    if (!costs || !dearest->items) {
        free(costs);
        return print_error("no memory for the costs of %zu lights", frame->light_count);
    }
    gobo_result result = gobo_measure_lights(renderer, frame, costs);
    for (size_t i = 0; i < frame->light_count; i++)
        if (work_of(&costs[i]) || costs[i].shadow_maps)
            dearest->items[dearest->count++] = (DearLight){i, frame->lights[i], costs[i]};
    free(costs);
    qsort(dearest->items, dearest->count, sizeof *dearest->items, compare_costs);
    dearest->count = dearest->count < most ? dearest->count : most;
    return result == GOBO_OK || result == GOBO_ERROR_SKIPPED;
}

void print_dearest_lights(const DearestLights *dearest)
{
    printf("\n%7s %-11s %8s %9s %11s %4s %5s %9s %11s  %s\n", "light", "type", "about ms", "pixels",
           "beam pixels", "maps", "drawn", "triangles", "if it moves", "position");
    for (size_t i = 0; i < dearest->count; i++) {
        const gobo_light *light = &dearest->items[i].light;
        const gobo_light_cost *cost = &dearest->items[i].cost;
        printf("%7zu %-11s %8.3f %9llu %11llu %4zu %5zu %9zu %11zu", dearest->items[i].index,
               light_names[light->type], cost->gpu_ms, (unsigned long long)cost->pixels,
               (unsigned long long)cost->beam_pixels, cost->shadow_maps, cost->shadow_maps_drawn,
               cost->shadow_triangles, cost->whole_shadow_triangles);
        if (light->type != GOBO_LIGHT_DIRECTIONAL)
            printf("  %.2f %.2f %.2f", light->position[0], light->position[1], light->position[2]);
        putchar('\n');
    }
}

void free_dearest_lights(DearestLights *dearest)
{
    free(dearest->items);
    *dearest = (DearestLights){0};
}
