#include "bounce/form_factors.h"

#include "base/hash.h"
#include "bounce/surfels.h"

/* A Fibonacci lattice. Every second or fourth of them is evenly spread too. */
void gobo__spread_probe_ways(RayPlan *plan)
{
    for (int i = 0; i < PROBE_WAYS; i++) {
        float y = 1 - (float)(2 * i + 1) / PROBE_WAYS, radius = sqrtf(1 - y * y);
        ProbeWay *probe = &plan->ways[i];
        probe->way = (vec3s){
            {radius * cosf(GOLDEN_ANGLE * (float)i), y, radius * sinf(GOLDEN_ANGLE * (float)i)}};
        for (int axis = 0; axis < 3; axis++) {
            probe->sides[axis] = (uint8_t)side_toward(axis, probe->way.raw[axis]);
            probe->cosines[axis] = fabsf(probe->way.raw[axis]);
        }
    }
}

typedef enum Outcome { MET_PATCH, MET_SKY, MET_DARK, MET_NOTHING_KNOWN } Outcome;

/* A back that is close by means that the ray began inside something. */
static Outcome cast(const Field *field, int grid, vec3s from, vec3s way, uint32_t *patch)
{
    Hit hit;
    if (!gobo__nearest_hit(&field->tracer, (Ray){from, way, MAX_LENGTH, BOUNCES, UINT8_MAX}, &hit))
        return MET_SKY;
    if (hit.back)
        return hit.distance < 0.5f * field->grids[grid].spacing ? MET_NOTHING_KNOWN : MET_DARK;
    field->tracer.ledger->steps += 10;
    *patch = gobo__patch_at(field, grid, vec3_along(from, way, hit.distance), hit.normal);
    return *patch == NO_PATCH ? MET_NOTHING_KNOWN : MET_PATCH;
}

/* Of one side. Rays that tell nothing are left out, and the others count for more. */
typedef struct RaySums {
    float counted, open;
    vec3s bent;
} RaySums;

static void count_ray(RaySums *sums, Outcome outcome, vec3s way, float weight)
{
    sums->counted += outcome == MET_NOTHING_KNOWN ? 0 : weight;
    if (outcome == MET_SKY)
        sums->open += weight, sums->bent = vec3_along(sums->bent, way, weight);
}

static void set_view(Side *side, RaySums sums)
{
    side->per_ray = sums.counted > 0 ? 1 / sums.counted : 0;
    side->light.values[3] = min_of(sums.open * side->per_ray, 1);
    pack_direction(glms_vec3_normalize(sums.bent), side->bent);
}

static const Surfel *surfel_by_area(const Patch *patch, uint32_t share)
{
    const Surfel *surfel = patch->surfels;
    for (; surfel < patch->surfels + patch->surfel_count - 1 && share >= surfel->share; surfel++)
        share -= surfel->share;
    return surfel;
}

/* Rays that meet one patch share a link. Its mark says which, if that really is its own. */
static void add_link(Field *field, uint32_t *links, size_t *count, uint32_t patch)
{
    uint16_t *mark = &field->patches.items[patch].mark;
    if (*mark >= *count || links[*mark] >> LINK_SHIFT != patch ||
        (uint8_t)links[*mark] == UINT8_MAX) {
        *mark = (uint16_t)(*count)++;
        links[*mark] = patch << LINK_SHIFT;
    }
    links[*mark]++;
}

static void cast_from_patch(Field *field, RayPlan *plan, int grid, Side *side)
{
    Patch *patch = &field->patches.items[side->patch];
    int rays = (int)((float)plan->patch_rays * ray_share(side->area));
    uint32_t links[MOST_PATCH_RAYS];
    size_t count = 0;
    RaySums sums = {0};
    float x = cosf((float)(patch->seed >> 20)), y = sinf((float)(patch->seed >> 20));
    const float turn_x = cosf(GOLDEN_ANGLE), turn_y = sinf(GOLDEN_ANGLE);
    for (int i = 0; i < rays; i++) {
        const uint32_t irrational = 27146; /* of 65,536: the square root of 2, less 1 */
        const Surfel *surfel = surfel_by_area(patch, (patch->seed + irrational * i) & UINT16_MAX);
        vec3s normal = glms_vec3_normalize(unpack_direction(surfel->normal)), one, other;
        tangents_of(normal, &one, &other);
        float spread = ((float)i + 0.5f) / (float)rays, radius = sqrtf(spread);
        vec3s way =
            vec3_along(vec3_along(glms_vec3_scale(normal, sqrtf(1 - spread)), one, radius * x),
                       other, radius * y);
        uint32_t met;
        Outcome outcome = cast(field, grid, surfel->position, way, &met);
        count_ray(&sums, outcome, way, 1);
        if (outcome == MET_PATCH)
            add_link(field, links, &count, met);
        float turned = x * turn_x - y * turn_y;
        y = x * turn_y + y * turn_x, x = turned;
    }
    plan->cast += (size_t)rays;
    set_view(side, sums);
    gobo__set_links(field, &patch->links, links, count);
}

static void cast_from_probe(Field *field, RayPlan *plan, int grid, Region *region, uint64_t seed)
{
    uint32_t links[PROBE_WAYS];
    size_t count = 0;
    RaySums sums[SIDES] = {0};
    int unknown = 0, tried = 0;
    uint32_t stride = PROBE_WAYS / (uint32_t)probe_rays_for(plan->patch_rays);
    for (uint32_t i = (uint32_t)(seed % stride); i < PROBE_WAYS; i += stride) {
        const ProbeWay *probe = &plan->ways[i];
        bool needed = false;
        for (int axis = 0; axis < 3; axis++)
            needed |= region->sides[probe->sides[axis]].patch == NO_PATCH;
        uint32_t met;
        Outcome outcome =
            needed ? cast(field, grid, region->probe, probe->way, &met) : MET_NOTHING_KNOWN;
        for (int axis = 0; axis < 3; axis++)
            count_ray(&sums[probe->sides[axis]], outcome, probe->way, probe->cosines[axis]);
        if (outcome == MET_PATCH)
            links[count++] = met << LINK_SHIFT | i;
        tried += needed, unknown += needed && outcome == MET_NOTHING_KNOWN;
    }
    plan->cast += (size_t)tried;
    /* A probe inside something would see only buried faces, which may be another room's. */
    if (2 * unknown > tried) {
        count = 0;
        memset(sums, 0, sizeof sums);
    }
    for (int side = 0; side < SIDES; side++)
        if (region->sides[side].patch == NO_PATCH)
            set_view(&region->sides[side], sums[side]);
    gobo__set_links(field, &region->links, links, count);
}

static size_t count_seen(const Field *field, const Links *links, float *seen)
{
    for (size_t i = 0; i < links->count; i++)
        seen[field->patches.items[links->items[i] >> LINK_SHIFT].district]++;
    return links->count;
}

static void list_sightings(Field *field, RayPlan *plan, District *district)
{
    Ledger *ledger = field->tracer.ledger;
    if (!ARRAY_RESIZE(&ledger->hooks, &plan->seen, field->districts.count))
        return;
    float *seen = memset(plan->seen.items, 0, plan->seen.count * sizeof *seen);
    size_t links = 0;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; i < cell->count; i++) {
            const Region *region = &cell->regions[i];
            links += count_seen(field, &region->links, seen);
            for (int side = 0; side < SIDES; side++)
                if (region->sides[side].patch != NO_PATCH)
                    links += count_seen(
                        field, &field->patches.items[region->sides[side].patch].links, seen);
        }
    ledger->steps += links / 2;
    district->sightings.count = 0;
    for (uint32_t i = 0; i < field->districts.count; i++)
        if (seen[i] > 0)
            (void)ARRAY_PUSH(&ledger->hooks, &district->sightings,
                             (Sighting){i, seen[i] / (float)links, 0});
}

void gobo__cast_stale_rays(Field *field, RayPlan *plan, District *district)
{
    bool any = false;
    for (int number = 0; number < CELLS_IN_DISTRICT; number++)
        for (int i = 0; i < district->cells[number].count; i++) {
            Region *region = &district->cells[number].regions[i];
            for (int side = 0; region->stale; side++) {
                if (is_spent(field->tracer.ledger))
                    return;
                if (region->stale >> side & 1 && side == SIDES)
                    cast_from_probe(field, plan, district->grid, region,
                                    hash_word(0, (uint64_t)number));
                else if (region->stale >> side & 1 && region->sides[side].patch != NO_PATCH)
                    cast_from_patch(field, plan, district->grid, &region->sides[side]);
                region->stale &= (uint8_t) ~(1 << side);
                any = true;
                district->chores |= CHORE_SUN;
            }
            region->traced = true;
        }
    if (any)
        list_sightings(field, plan, district);
    district->chores = (district->chores & ~(unsigned)CHORE_RAYS) | CHORE_GATHER;
}

static float sees_sun(const Field *field, vec3s from, vec3s sun)
{
    return gobo__passed_light(&field->tracer, (Ray){from, sun, MAX_LENGTH, BOUNCES, UINT8_MAX}).x;
}

static float sun_on_patch(const Field *field, const Patch *patch, vec3s sun)
{
    enum { SUN_RAYS = 8 };
    float sum = 0;
    for (uint32_t i = 0; i < SUN_RAYS; i++) {
        const Surfel *surfel =
            surfel_by_area(patch, (4 * i + 1 + i / 2 % 2 * 2) * UINT16_MAX / (4 * SUN_RAYS));
        float facing = glms_vec3_dot(unpack_direction(surfel->normal), sun);
        sum += facing > 0 ? facing * sees_sun(field, surfel->position, sun) : 0;
    }
    return sum / SUN_RAYS;
}

void gobo__look_for_sun(Field *field, District *district, vec3s sun)
{
    district->chores &= ~(unsigned)CHORE_SUN;
    if (glms_vec3_eq(sun, 0))
        return;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; i < cell->count; i++) {
            Region *region = &cell->regions[i];
            float in_air = sees_sun(field, region->probe, sun);
            for (int number = 0; number < SIDES; number++) {
                Side *side = &region->sides[number];
                float cosine = side->patch == NO_PATCH
                                   ? in_air * glms_vec3_dot(side_axis(number), sun)
                                   : sun_on_patch(field, &field->patches.items[side->patch], sun);
                side->sun = (uint8_t)(UINT8_MAX * clamp_to(cosine, 0, 1) + 0.5f);
            }
        }
    district->chores |= CHORE_GATHER;
}
