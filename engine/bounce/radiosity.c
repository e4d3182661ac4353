#include "bounce/radiosity.h"

/* Changes are relative, so that a cellar under a sunlit yard settles as finely as the yard. */
static const float LEAST_CHANGE = 5e-4f, DARKEST = 1e-9f;

static float relative_change(const float *from, const float *to)
{
    float change = 0, level = DARKEST;
    for (int k = 0; k < 3; k++) {
        change = max_of(change, fabsf(to[k] - from[k]));
        level = max_of(level, max_of(from[k], to[k]));
    }
    return change / level;
}

void gobo__set_radiosity_sky(Radiosity *radiosity, const float sky[9][4])
{
    float change = 0, level = DARKEST;
    for (int i = 0; i < 9 * 4; i++) {
        bool is_light = i % 4 < 3 || i / 4 >= SUN_LIGHT_ROW;
        float from = radiosity->sky[i / 4][i % 4], to = sky[i / 4][i % 4];
        change = max_of(change, is_light ? fabsf(to - from) : 0);
        level = max_of(level, is_light ? max_of(from, to) : 0);
    }
    memcpy(radiosity->sky, sky, sizeof radiosity->sky);
    radiosity->sky_drift += change / level;
    radiosity->restless |= change > 0;
}

/* The sky is taken along the mean way to it, which is exact where nothing hides any of it. */
static vec3s sky_light_on(const Side *side, const Radiosity *radiosity)
{
    const float(*sky)[4] = radiosity->sky;
    vec3s light = glms_vec3_zero();
    if (side->light.values[3] > 0) {
        vec3s n = unpack_direction(side->bent);
        const float shapes[9] = {1,
                                 n.y,
                                 n.z,
                                 n.x,
                                 n.x * n.y,
                                 n.y * n.z,
                                 3 * n.z * n.z - 1,
                                 n.x * n.z,
                                 n.x * n.x - n.y * n.y};
        for (int i = 0; i < 9; i++)
            light = vec3_along(light, vec3_of(sky[i]), shapes[i] * side->light.values[3]);
    }
    for (int k = 0; k < 3; k++)
        light.raw[k] = max_of(light.raw[k], 0) + sky[SUN_LIGHT_ROW + k][3] * side->sun / UINT8_MAX;
    return light;
}

/* Gives how much it changed. Less than LEAST_CHANGE is left to add up. */
static float radiate(Field *field, const Side *side)
{
    const Patch *patch = &field->patches.items[side->patch];
    Rgba *old = &field->radiances.items[side->patch], fresh = {0};
    for (int k = 0; k < 3; k++) {
        float radiance = patch->glow.raw[k] + max_of((float)patch->direct[k], 0) +
                         patch->albedo.raw[k] * side->light.values[k];
        fresh.values[k] = radiance < LEAST_CHANGE * DARKEST ? 0 : min_of(radiance, MAX_LENGTH);
    }
    float change = relative_change(old->values, fresh.values);
    if (change < LEAST_CHANGE)
        return 0;
    *old = fresh;
    return change;
}

/* Of one district, in one update. */
typedef struct Changes {
    float radiance, most_light, all_light;
    size_t sides, links;
} Changes;

static void take_light(Side *side, Rgba gathered, const Radiosity *radiosity, Changes *changes)
{
    vec3s light =
        vec3_along(sky_light_on(side, radiosity), vec3_of(gathered.values), side->per_ray);
    float change = relative_change(side->light.values, light.raw);
    memcpy(side->light.values, light.raw, sizeof light.raw);
    changes->most_light = max_of(changes->most_light, change);
    changes->all_light += change;
    changes->sides++;
}

static Rgba gather_links(const Rgba *radiances, Links links)
{
    Rgba even = {0}, odd = {0}; /* two sums, so that one addition need not wait for the last */
    size_t i = 0;
    for (; i + 1 < links.count; i += 2) {
        add_rgba(&even, &radiances[links.items[i] >> LINK_SHIFT], (uint8_t)links.items[i]);
        add_rgba(&odd, &radiances[links.items[i + 1] >> LINK_SHIFT], (uint8_t)links.items[i + 1]);
    }
    if (i < links.count)
        add_rgba(&even, &radiances[links.items[i] >> LINK_SHIFT], (uint8_t)links.items[i]);
    add_rgba(&even, &odd, 1);
    return even;
}

/* Whatever has a link to a retired patch casts its rays again. */
static void gather_region(Field *field, Region *region, const Radiosity *radiosity,
                          const RayPlan *plan, Changes *changes)
{
    const Rgba *radiances = field->radiances.items;
    Rgba in_air[SIDES] = {0};
    for (size_t i = 0; i < region->links.count; i++) {
        const ProbeWay *way = &plan->ways[(uint8_t)region->links.items[i]];
        Rgba radiance = radiances[region->links.items[i] >> LINK_SHIFT];
        for (int axis = 0; axis < 3; axis++)
            add_rgba(&in_air[way->sides[axis]], &radiance, way->cosines[axis]);
    }
    changes->links += 2 * (size_t)region->links.count;
    for (int number = 0; number < SIDES; number++) {
        Side *side = &region->sides[number];
        bool has_patch = side->patch != NO_PATCH;
        Links links = has_patch ? field->patches.items[side->patch].links : (Links){0};
        Rgba gathered = has_patch ? gather_links(radiances, links) : in_air[number];
        region->stale |= (in_air[number].values[3] > 0 ? STALE_PROBE : 0) |
                         (has_patch && gathered.values[3] > 0 ? 1 << number : 0);
        take_light(side, gathered, radiosity, changes);
        changes->radiance = max_of(changes->radiance, has_patch ? radiate(field, side) : 0);
        changes->links += links.count;
    }
    changes->most_light = region->lit ? changes->most_light : 1;
    region->lit = true;
}

/* Its neighbours' corners are blended from it, so they must be uploaded again too. */
static void note_unshown(const Field *field, const District *district, float most, float mean)
{
    for (int i = 0; i < 27; i++) {
        const int place[3] = {district->corner[0] + (i % 3 - 1) * DISTRICT_CELLS,
                              district->corner[1] + (i / 3 % 3 - 1) * DISTRICT_CELLS,
                              district->corner[2] + (i / 9 - 1) * DISTRICT_CELLS};
        District *near_by = gobo__district_at(field, district->grid, place);
        if (near_by) {
            near_by->unshown += most;
            near_by->pressure += near_by == district ? mean : mean / 16;
        }
    }
}

static void gather_district(Field *field, District *district, const Radiosity *radiosity,
                            const RayPlan *plan)
{
    Changes changes = {.most_light = district->chores & CHORE_GATHER ? 1.0f : 0.0f};
    for (size_t i = 0; i < district->sightings.count; i++) {
        Sighting *sighting = &district->sightings.items[i];
        sighting->drift = field->districts.items[sighting->district].drift;
    }
    district->sky_drift = radiosity->sky_drift;
    district->chores &= ~(unsigned)CHORE_GATHER;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; i < cell->count; i++) {
            if (cell->regions[i].traced)
                gather_region(field, &cell->regions[i], radiosity, plan, &changes);
            district->chores |= cell->regions[i].stale ? CHORE_RAYS : 0;
        }
    district->drift += changes.radiance;
    note_unshown(field, district, changes.most_light,
                 changes.all_light / (float)(changes.sides + 1));
    field->tracer.ledger->steps += 200 + 3 * changes.sides + changes.links / 8;
}

static void radiate_district(Field *field, District *district)
{
    float most = 0;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; cell->has_patches && i < cell->count * SIDES; i++) {
            const Side *side = &cell->regions[i / SIDES].sides[i % SIDES];
            most = max_of(most, side->patch == NO_PATCH ? 0 : radiate(field, side));
        }
    district->drift += most;
    district->chores &= ~(unsigned)CHORE_RADIANCE;
    field->tracer.ledger->steps += 1000;
}

/* 0 when it need not gather. A district that fills little of its view may still give all its light.
 */
static float urgency_of(const Field *field, const District *district, const Radiosity *radiosity)
{
    double all = radiosity->sky_drift - district->sky_drift, weighed = all;
    for (size_t i = 0; i < district->sightings.count; i++) {
        const Sighting *sighting = &district->sightings.items[i];
        double drift = field->districts.items[sighting->district].drift - sighting->drift;
        all += drift, weighed += drift * sighting->share;
    }
    return district->chores & CHORE_GATHER ? 1 + (float)weighed
           : all < LEAST_CHANGE            ? 0
                                           : (float)weighed;
}

void gobo__solve_radiosity(Radiosity *radiosity, Field *field, const RayPlan *plan)
{
    Ledger *ledger = field->tracer.ledger;
    District *districts = field->districts.items;
    for (size_t i = 0; i < field->districts.count; i++) {
        radiosity->restless |= (districts[i].chores & (CHORE_RADIANCE | CHORE_GATHER)) != 0;
        if (districts[i].chores & CHORE_RADIANCE)
            radiate_district(field, &districts[i]);
    }
    if (!ARRAY_RESERVE(&ledger->hooks, &radiosity->queue, 2 * field->districts.count))
        return;
    SortList *queue = &radiosity->queue;
    for (bool first = true; radiosity->restless && (first || !is_spent(ledger)); first = false) {
        queue->count = 0;
        for (size_t i = 0; i < field->districts.count; i++) {
            float urgency = urgency_of(field, &districts[i], radiosity);
            ledger->steps += 1 + districts[i].sightings.count / 4;
            if (urgency > 0)
                queue->items[queue->count++] =
                    (SortItem){~sort_key_of(urgency * sqrtf(districts[i].attention)), i};
        }
        radiosity->restless = gobo__sort(&ledger->hooks, queue) && queue->count > 0;
        for (size_t i = 0; i < queue->count && (i == 0 || !is_spent(ledger)); i++)
            gather_district(field, &districts[queue->items[i].index], radiosity, plan);
    }
}
