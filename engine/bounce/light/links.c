#include "bounce/light/links.h"

#include "base/invariant.h"

static const float GOLDEN_ANGLE = 2.39996323f;
/* A prime that divides no count of rays. It deals a patch's spiral out among its surfels. */
enum { SPIRAL_STRIDE = 37 };

void gobo__open_caster(RayCaster *caster, Field *field)
{
    caster->field = field;
    for (int i = 0; i < MOST_PATCH_RAYS; i++) {
        caster->spiral[i][0] = cosf(GOLDEN_ANGLE * (float)i);
        caster->spiral[i][1] = sinf(GOLDEN_ANGLE * (float)i);
    }
    for (int pattern = 0; pattern < PROBE_PATTERNS; pattern++)
        for (int i = 0; i < PROBE_RAYS; i++) {
            float y = 1 - 2 * ((float)i + ((float)pattern + 0.5f) / PROBE_PATTERNS) / PROBE_RAYS;
            float angle = GOLDEN_ANGLE * (float)i + 2.7f * (float)pattern,
                  across = sqrtf(1 - y * y);
            ProbeWay *way = &caster->probe_ways[pattern][i];
            way->way = (vec3s){{across * cosf(angle), y, across * sinf(angle)}};
            for (int k = 0; k < 3; k++) {
                way->cosines[k] = fabsf(way->way.raw[k]);
                way->sides[k] = (uint8_t)(2 * k + (way->way.raw[k] < 0));
            }
        }
}

/* ---- One ray */

/* A link's last byte is the top bits of a float, in cells: eight steps for each doubling. */
enum { LENGTH_SHIFT = 20, SHORTEST_LENGTH = (127 - 6) << 3, ENDLESS = UINT8_MAX };

static Link length_code_of(float cells)
{
    int32_t bits;
    memcpy(&bits, &cells, sizeof bits);
    return (Link)least_of(greatest_of((bits >> LENGTH_SHIFT) + 1 - SHORTEST_LENGTH, 0), ENDLESS);
}

/* Decodes a link's length, in cells. It is rounded up, so it is never shorter than the ray. */
static float length_of_link(Link link)
{
    int32_t bits = (int32_t)((link & ENDLESS) + SHORTEST_LENGTH) << LENGTH_SHIFT;
    float cells;
    memcpy(&cells, &bits, sizeof cells);
    return (link & ENDLESS) == ENDLESS ? MAX_LENGTH : cells;
}

static bool is_void_link(Link link, Void kind)
{
    return link >> LINK_PATCH_SHIFT == kind;
}

static float distance_to_surfels(const Patch *patch, vec3s point)
{
    float least = INFINITY;
    for (int i = 0; i < patch->surfel_count; i++)
        least = min_of(least, glms_vec3_distance2(surfels_of(patch)[i].position, point));
    return least;
}

/* The region's patch that faces as `normal` does, or the nearer if there are two; or failing that
 * the one that faces most alike. */
static int patch_facing(const Brick *brick, const Cell *cell, const Region *region, vec3s point,
                        vec3s normal)
{
    int side = side_facing(normal), best = -1;
    float most = 0.3f;
    for (int i = region->first_patch; i < region->first_patch + region->patch_count; i++) {
        int place = patch_places_of(cell)[i];
        const Patch *patch = brick->patches[place].patch;
        if (patch->side == side && most == INFINITY)
            return distance_to_surfels(patch, point) <
                           distance_to_surfels(brick->patches[best].patch, point)
                       ? place
                       : best;
        float fit = patch->side == side ? INFINITY : glms_vec3_dot(patch->normal, normal);
        if (fit > most)
            most = fit, best = place;
    }
    return best;
}

/* The hit is looked up a little back along its ray, which is in the air that the ray came through.
 */
static uint32_t target_of_hit(RayCaster *caster, Ray ray, const Hit *hit)
{
    const Field *field = caster->field;
    float cosine = -glms_vec3_dot(hit->normal, ray.way);
    if (is_culled_side(hit))
        return hit->distance * cosine < SUNKEN_BACK ? VOID_DISCARDED : VOID_DARK;
    Brick *brick =
        gobo__brick_at(field, vec3_along(ray.from, ray.way, hit->distance), caster->last_met);
    if (!brick)
        return VOID_UNCOVERED;
    float back = min_of(surfel_lift(brick) / max_of(cosine, 0.1f), 0.9f * hit->distance);
    vec3s point = vec3_along(ray.from, ray.way, hit->distance - back), local;
    if (!(caster->last_met = brick = gobo__brick_at(field, point, brick)))
        return VOID_UNCOVERED;
    const Cell *cell = brick->cells[NEWEST][gobo__cell_at(brick, point, &local)];
    int patch = cell ? patch_facing(brick, cell, &regions_of(cell)[gobo__region_at(cell, local)],
                                    point, hit->normal)
                     : -1;
    return patch < 0 ? VOID_DISCARDED : brick->number * MOST_PATCHES + (uint32_t)patch;
}

static Link cast_link(RayCaster *caster, const Brick *brick, Ray ray)
{
    Hit hit = gobo__trace(&caster->field->tracer, ray);
    caster->rays_cast++;
    caster->field->tracer.budget->work += hit.instance ? 80 : 20;
    if (!hit.instance)
        return VOID_SKY << LINK_PATCH_SHIFT | ENDLESS;
    return target_of_hit(caster, ray, &hit) << LINK_PATCH_SHIFT |
           length_code_of(hit.distance / brick->spacing);
}

/* ---- A patch's rays: a Fibonacci spiral on the disc, lifted to the hemisphere as Malley does */

typedef struct RayFan {
    const RayCaster *caster;
    const Patch *patch;
    const Surfel *surfel;
    vec3s axes[3];
} RayFan;

static float squared_sine_of_ray(const Patch *patch, int number)
{
    return ((float)(number * SPIRAL_STRIDE % patch->ray_count) + 0.1f +
            (float)(patch->seed >> 24) / 320) /
           (float)patch->ray_count;
}

/* Rays must be asked for in rising order of `number`. The tangent frame is that of Duff and others,
 * 2017. */
static Ray ray_of_fan(RayFan *fan, int number)
{
    const Patch *patch = fan->patch;
    if (!fan->surfel || number >= fan->surfel->rays_end) {
        for (fan->surfel = fan->surfel ? fan->surfel : surfels_of(patch);
             number >= fan->surfel->rays_end;)
            fan->surfel++;
        vec3s n = fan->axes[2] = glms_vec3_normalize(unpack_direction(fan->surfel->normal));
        float sign = copysignf(1, n.z), a = -1 / (sign + n.z), b = n.x * n.y * a;
        vec3s first = {{1 + sign * n.x * n.x * a, sign * b, -sign * n.x}};
        vec3s second = {{b, sign + n.y * n.y * a, -n.y}};
        const float *turn = fan->caster->spiral[patch->seed % MOST_PATCH_RAYS];
        fan->axes[0] = vec3_along(glms_vec3_scale(first, turn[0]), second, turn[1]);
        fan->axes[1] = vec3_along(glms_vec3_scale(second, turn[0]), first, -turn[1]);
    }
    const float *turn = fan->caster->spiral[number * SPIRAL_STRIDE % patch->ray_count];
    float squared = squared_sine_of_ray(patch, number), sine = sqrtf(squared);
    vec3s way = glms_vec3_scale(fan->axes[2], sqrtf(1 - squared));
    way = vec3_along(vec3_along(way, fan->axes[0], sine * turn[0]), fan->axes[1], sine * turn[1]);
    return (Ray){fan->surfel->position, way, MAX_LENGTH};
}

/* ---- The sky */

typedef struct SkyTally {
    float counted, open, uncovered;
    vec3s bent;
} SkyTally;

/* Until a surface has a brick, it is taken to be as bright as those that have. Otherwise the part
 * of a level that is shown first would start out dim. */
static void take_tally(Hemisphere *hemisphere, const SkyTally *tally)
{
    float share = tally->counted > 0 ? 1 / tally->counted : 0,
          surfaces = tally->counted - tally->open;
    float standing_in = tally->uncovered > 0 ? surfaces / max_of(surfaces - tally->uncovered,
                                                                 surfaces / MOST_STANDING_IN)
                                             : 1;
    hemisphere->per_ray = share * standing_in;
    hemisphere->light.values[3] = tally->open * share;
    pack_direction(glms_vec3_normalize(tally->bent), hemisphere->bent);
}

static void tally_patch(const RayCaster *caster, Patch *patch)
{
    RayFan fan = {caster, patch, .surfel = NULL};
    SkyTally tally = {0};
    for (int i = 0; i < patch->ray_count; i++) {
        tally.counted += !is_void_link(links_of(patch)[i], VOID_DISCARDED);
        tally.uncovered += is_void_link(links_of(patch)[i], VOID_UNCOVERED);
        if (is_void_link(links_of(patch)[i], VOID_SKY))
            tally.open++, tally.bent = glms_vec3_add(tally.bent, ray_of_fan(&fan, i).way);
    }
    take_tally(&patch->incoming, &tally);
    caster->field->tracer.budget->work +=
        2 * (uint64_t)patch->ray_count + 15 * (uint64_t)tally.open;
}

static void tally_probe(const RayCaster *caster, Region *region, const ProbeWay *ways)
{
    SkyTally tallies[SIDES] = {0};
    for (int i = 0; i < PROBE_RAYS; i++)
        for (int k = 0; k < 3 && !is_void_link(region->links[i], VOID_DISCARDED); k++) {
            SkyTally *tally = &tallies[ways[i].sides[k]];
            float open = is_void_link(region->links[i], VOID_SKY) ? ways[i].cosines[k] : 0;
            tally->counted += ways[i].cosines[k], tally->open += open;
            tally->uncovered +=
                is_void_link(region->links[i], VOID_UNCOVERED) ? ways[i].cosines[k] : 0;
            tally->bent = vec3_along(tally->bent, ways[i].way, open);
        }
    for (int side = 0; side < SIDES; side++)
        take_tally(&region->sides[side], &tallies[side]);
    caster->field->tracer.budget->work += 1000;
}

static bool sees_sky_sun(const RayCaster *caster, vec3s point)
{
    return !glms_vec3_eq(caster->sun, 0) &&
           !gobo__trace(&caster->field->tracer, (Ray){point, caster->sun, MAX_LENGTH}).instance;
}

static void find_sun_on_patch(const RayCaster *caster, Patch *patch)
{
    float sum = 0;
    for (const Surfel *surfel = surfels_of(patch); surfel < surfels_of(patch) + patch->surfel_count;
         surfel++) {
        float cosine = glms_vec3_dot(unpack_direction(surfel->normal), caster->sun);
        sum += cosine > 0 && sees_sky_sun(caster, surfel->position) ? cosine * surfel->share : 0;
    }
    patch->incoming.sun = (uint8_t)(min_of(sum, 1) * UINT8_MAX + 0.5f);
}

static void find_sun_at_probe(const RayCaster *caster, Region *region)
{
    bool seen = sees_sky_sun(caster, region->probe);
    for (int side = 0; side < SIDES; side++) {
        float cosine = (side % 2 ? -1.0f : 1.0f) * caster->sun.raw[side / 2];
        region->sides[side].sun = seen ? (uint8_t)lroundf(clamp_to(cosine, 0, 1) * UINT8_MAX) : 0;
    }
}

static void find_sun_in_cell(const RayCaster *caster, const Brick *brick, const Cell *cell)
{
    for (int i = 0; i < cell->region_count; i++)
        find_sun_at_probe(caster, &regions_of(cell)[i]);
    for (int i = 0; i < cell->patch_count; i++)
        find_sun_on_patch(caster, brick->patches[patch_places_of(cell)[i]].patch);
}

void gobo__look_for_sun(RayCaster *caster, Brick *brick)
{
    do {
        const Cell *cell = brick->cells[NEWEST][brick->next_sunless_cell++ % CELLS_IN_BRICK];
        if (cell)
            find_sun_in_cell(caster, brick, cell);
    } while (--brick->sunless_cells > 0 && !is_spent(caster->field->tracer.budget));
    brick->needs_gather = true;
}

/* ---- Cells */

/* How some boxes lie as seen from around a point: most rays can be ruled out by their length, or by
 * their cosine to an axis. */
typedef struct Outlook {
    const BoxList *boxes;
    float spacing;
    Link shortest;
    float cosines[2];
} Outlook;

static Outlook outlook_from(const Brick *brick, const BoxList *boxes, vec3s point, float radius,
                            vec3s axis)
{
    Outlook outlook = {boxes, brick->spacing, ENDLESS + 1, {INFINITY, -INFINITY}};
    float bend =
        glms_vec3_norm2(axis) > 0.98f ? 0.02f + sqrtf(fabsf(1 - glms_vec3_norm2(axis))) : 2;
    for (const Box *box = boxes->boxes; box < boxes->boxes + boxes->count; box++) {
        float gap = glms_vec3_distance(box_nearest_point(*box, point), point) - radius;
        vec3s toward = glms_vec3_sub(box_centre(*box), point);
        float distance = max_of(glms_vec3_norm(toward), 1e-10f);
        float spread = bend + 2 * (glms_vec3_norm(box_half_size(*box)) + radius) / distance;
        float cosine = glms_vec3_dot(toward, axis) / distance;
        Link code = length_code_of(max_of(gap, 0) / brick->spacing);
        outlook.shortest = code < outlook.shortest ? code : outlook.shortest;
        outlook.cosines[0] = min_of(outlook.cosines[0], cosine - spread);
        outlook.cosines[1] = max_of(outlook.cosines[1], cosine + spread);
    }
    return outlook;
}

static bool crosses_boxes(const RayCaster *caster, const Outlook *outlook, Ray ray, Link link)
{
    const BoxList *boxes = outlook->boxes;
    float length = length_of_link(link) * outlook->spacing;
    caster->field->tracer.budget->work += 20 + 12 * (uint64_t)boxes->count;
    for (int i = 0; i < boxes->count; i++)
        if (segment_meets_box(ray.from, ray.way, length,
                              box_widened(boxes->boxes[i], 0.01f * outlook->spacing)))
            return true;
    return false;
}

static bool has_lost_its_end(const Field *field, Link link, bool uncovered)
{
    return is_void_link(link, VOID_UNCAST) || radiance_along(field, link)->values[3] != 0 ||
           (uncovered && is_void_link(link, VOID_UNCOVERED));
}

static bool recast_probe(RayCaster *caster, Brick *brick, Region *region, const ProbeWay *ways,
                         const BoxList *boxes, bool uncovered)
{
    Outlook outlook = outlook_from(brick, boxes, region->probe, 0, GLMS_YUP);
    size_t before = caster->rays_cast;
    for (int i = 0; i < PROBE_RAYS; i++) {
        Link link = region->links[i];
        Ray ray = {region->probe, ways[i].way, MAX_LENGTH};
        if (has_lost_its_end(caster->field, link, uncovered) ||
            ((link & ENDLESS) >= outlook.shortest && ray.way.y >= outlook.cosines[0] &&
             ray.way.y <= outlook.cosines[1] && crosses_boxes(caster, &outlook, ray, link)))
            region->links[i] = cast_link(caster, brick, ray);
    }
    caster->field->tracer.budget->work += 2 * PROBE_RAYS + 30 * (uint64_t)boxes->count;
    if (caster->rays_cast > before)
        tally_probe(caster, region, ways);
    return caster->rays_cast > before;
}

static bool recast_patch(RayCaster *caster, Brick *brick, Patch *patch, const BoxList *boxes,
                         bool uncovered)
{
    Outlook outlook = outlook_from(brick, boxes, patch->centre, patch->radius, patch->normal);
    float lowest = clamp_to(outlook.cosines[0], 0, 1), highest = clamp_to(outlook.cosines[1], 0, 1);
    RayFan fan = {caster, patch, .surfel = NULL};
    size_t before = caster->rays_cast;
    for (int i = 0; i < patch->ray_count; i++) {
        Link link = links_of(patch)[i];
        bool stale = has_lost_its_end(caster->field, link, uncovered);
        if (!stale && (link & ENDLESS) >= outlook.shortest && highest > 0) {
            float squared = 1 - squared_sine_of_ray(patch, i);
            stale = squared >= lowest * lowest && squared <= highest * highest &&
                    crosses_boxes(caster, &outlook, ray_of_fan(&fan, i), link);
        }
        if (stale)
            links_of(patch)[i] = cast_link(caster, brick, ray_of_fan(&fan, i));
    }
    caster->field->tracer.budget->work +=
        3 * (uint64_t)patch->ray_count + 30 * (uint64_t)boxes->count;
    if (caster->rays_cast > before)
        tally_patch(caster, patch);
    return caster->rays_cast > before;
}

static bool may_shade_from_sun(const RayCaster *caster, vec3s point, float radius,
                               const BoxList *boxes)
{
    for (int i = 0; i < boxes->count && !glms_vec3_eq(caster->sun, 0); i++)
        if (segment_meets_box(point, caster->sun, MAX_LENGTH, box_widened(boxes->boxes[i], radius)))
            return true;
    return false;
}

bool gobo__cast_cell(RayCaster *caster, Brick *brick, const Cell *cell, const BoxList *boxes,
                     bool uncovered)
{
    bool changed = cell->age == AGE_FRESH ||
                   may_shade_from_sun(caster, regions_of(cell)->probe, brick->spacing, boxes);
    if (changed)
        find_sun_in_cell(caster, brick, cell);
    caster->last_met = brick;
    for (int i = 0; i < cell->region_count; i++)
        changed |= recast_probe(caster, brick, &regions_of(cell)[i], probe_ways_of(caster, cell),
                                boxes, uncovered);
    for (int i = 0; i < cell->patch_count; i++)
        changed |= recast_patch(caster, brick, brick->patches[patch_places_of(cell)[i]].patch,
                                boxes, uncovered);
    return changed;
}

/* ---- Bricks */

bool gobo__may_need_recasting(const Field *field, const Brick *brick, const BoxList *boxes)
{
    bool may = list_overlaps(boxes, box_widened(brick->bounds, brick->reach));
    for (uint32_t i = 0; i < brick->sighting_count && !may; i++) {
        const Brick *seen = field->bricks[brick->sightings[i].brick].brick;
        may = seen->is_reshaped || seen->age == AGE_DYING;
    }
    field->tracer.budget->work += 50 + 3 * (uint64_t)brick->sighting_count;
    return may;
}

void gobo__count_sightings(RayCaster *caster, Brick *brick)
{
    Field *field = caster->field;
    uint32_t *counts = caster->link_counts, all = 0, seen = 0;
    Link longest = 0;
    brick->sees_uncovered = false;
    for (int number = 0; number < CELLS_IN_BRICK; number++)
        for (int i = 0; i < link_runs_in(brick->cells[NEWEST][number]); i++) {
            LinkRun run = link_run_of(brick, brick->cells[NEWEST][number], i);
            for (const Link *link = run.links; link < run.links + run.count; link++) {
                counts[*link >> LINK_BRICK_SHIFT]++;
                longest = (*link & ENDLESS) > longest ? *link & ENDLESS : longest;
                brick->sees_uncovered |= is_void_link(*link, VOID_UNCOVERED);
            }
        }
    for (size_t i = 0; i < field->brick_end; i++)
        all += counts[i], seen += i > 0 && counts[i] > 0;
    gobo__heap_free(&field->heap, brick->sightings);
    brick->sightings =
        gobo__heap_allocate(&field->heap, field->tracer.budget, seen * sizeof(Sighting));
    brick->sighting_count = 0;
    for (uint32_t i = 1; i < field->brick_end && brick->sightings; i++)
        if (counts[i] > 0) {
            INVARIANT(field->bricks[i].brick != NULL);
            brick->sightings[brick->sighting_count++] =
                (Sighting){i, (float)counts[i] / (float)all};
        }
    memset(counts, 0, field->brick_end * sizeof *counts);
    brick->reach = length_of_link(longest) * brick->spacing;
    brick->needs_gather = true;
    field->tracer.budget->work += 2 * (uint64_t)all + 3 * field->brick_end;
}
