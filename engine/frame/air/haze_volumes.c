#include "frame/air/haze_volumes.h"

#include "base/affine.h"

/* Inverts a volume's transform, in doubles. False for a volume that is too flat to hold any air. */
static bool pack_volume(const gobo_haze_volume *volume, vec3s origin, HazeVolume *packed)
{
    const float *transform = volume->transform;
    double adjugate[3][3], determinant = 0;
    for (int i = 0; i < 9; i++) {
        CofactorTerms cofactor = cofactor_terms(transform, i / 3, i % 3);
        adjugate[i / 3][i % 3] = cofactor.plus - cofactor.minus;
    }
    for (int k = 0; k < 3; k++)
        determinant += transform[k] * adjugate[0][k];
    *packed =
        (HazeVolume){.density = volume->density, .sphere = volume->shape == GOBO_SHAPE_SPHERE};
    float *rows[] = {packed->row_x, packed->row_y, packed->row_z};
    for (int row = 0; row < 3; row++) {
        double offset = 0;
        for (int k = 0; k < 3; k++) {
            if (2 * fabs(adjugate[row][k]) * SHORTEST_RANGE >= fabs(determinant))
                return false;
            /* A volume's shape has a diameter of 1. */
            double factor = 2 * adjugate[row][k] / determinant;
            rows[row][k] = (float)factor;
            offset += factor * ((double)origin.raw[k] - transform[12 + k]);
        }
        rows[row][3] = (float)offset;
    }
    return true;
}

bool gobo__gather_haze_volumes(HazeVolumes *volumes, const Setup *setup, Lights *lights)
{
    const gobo_frame *frame = setup->frame;
    bool needed = lights->beams.count || setup->air.features & WITH(ABSORBS);
    volumes->details = (Range){lights->details.count, 0};
    volumes->seen.count = 0;
    if (!ARRAY_RESERVE(setup->hooks, &volumes->seen, frame->haze_volume_count))
        return false;
    for (size_t i = 0; needed && i < frame->haze_volume_count; i++) {
        const gobo_haze_volume *volume = &frame->haze_volumes[i];
        Detail detail = {0};
        if (gobo__haze_volume_fault(volume) || volume->density == 0 ||
            !pack_volume(volume, setup->view.origin, &detail.volume))
            continue;
        Box bounds =
            transformed_box(box_around(glms_vec3_zero(), glms_vec3_fill(0.5f)), volume->transform);
        SeenVolume seen = {bounds, gobo__rect_in_view(&setup->view, bounds)};
        if (is_empty_rect(seen.rect))
            continue;
        if (!ARRAY_PUSH(setup->hooks, &lights->details, detail))
            return false;
        volumes->seen.items[volumes->seen.count++] = seen;
    }
    volumes->details.count = volumes->seen.count;
    return true;
}

bool gobo__list_beam_volumes(const HazeVolumes *volumes, const Setup *setup, Lights *lights,
                             Rect rect, Beam *beam)
{
    const gobo_light *light = &setup->frame->lights[lights->packed.items[beam->light].index];
    /* Where haze absorbs, a volume that the light does not reach may still hide its beam. */
    bool all_count = light->type == GOBO_LIGHT_DIRECTIONAL || setup->air.features & WITH(ABSORBS);
    LightReach reach = all_count ? (LightReach){0} : gobo__light_reach(light);
    beam->first_volume = (int32_t)lights->details.count;
    for (size_t i = 0; i < volumes->seen.count; i++) {
        const SeenVolume *seen = &volumes->seen.items[i];
        if (is_empty_rect(rect_overlap(seen->rect, rect)) ||
            !(all_count || gobo__reach_touches(&reach, seen->bounds)))
            continue;
        Detail copy = lights->details.items[volumes->details.first + i];
        if (!ARRAY_PUSH(setup->hooks, &lights->details, copy))
            return false;
    }
    beam->volume_count = (int32_t)lights->details.count - beam->first_volume;
    return true;
}
