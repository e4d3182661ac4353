#include "bounce/light/radiosity.h"

#include "bounce/float4.h"

bool gobo__set_sky_light(SkyLight *sky, const float factors[9][4])
{
    float change = 0, level = DARKEST_LIGHT;
    for (int i = 0; i < 9 * 4; i++) {
        bool is_light = i % 4 < 3 || i / 4 >= SUN_LIGHT_ROW;
        float from = sky->factors[i / 4][i % 4], to = factors[i / 4][i % 4];
        change = max_of(change, is_light ? fabsf(to - from) : 0);
        level = max_of(level, is_light ? max_of(from, to) : 0);
    }
    memcpy(sky->factors, factors, sizeof sky->factors);
    sky->drift += change / level;
    return change > 0;
}

/* The sky's light is taken along the bent normal, which is exact where nothing hides any of the
 * sky. */
static vec3s sky_light_on(const Hemisphere *hemisphere, const SkyLight *sky)
{
    vec3s light = glms_vec3_zero();
    if (hemisphere->light.values[3] > 0) {
        vec3s n = unpack_direction(hemisphere->bent);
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
            light = vec3_along(light, vec3_of(sky->factors[i]), shapes[i]);
    }
    for (int k = 0; k < 3; k++)
        light.raw[k] =
            max_of(light.raw[k], 0) * hemisphere->light.values[3] +
            sky->factors[SUN_LIGHT_ROW + k][3] * (float)hemisphere->sun * (1.0f / UINT8_MAX);
    return light;
}

/* The largest and the weighted sum of the shares that a brick's hemispheres have changed by. */
typedef struct ChangeTally {
    float most, sum, weight;
} ChangeTally;

static void take_gathered(Hemisphere *hemisphere, const float gathered[4], const SkyLight *sky,
                          float weight, ChangeTally *tally)
{
    vec3s light = vec3_along(sky_light_on(hemisphere, sky), vec3_of(gathered), hemisphere->per_ray);
    LightChange change = change_between(hemisphere->light.values, light.raw);
    memcpy(hemisphere->light.values, light.raw, sizeof light.raw);
    float share = change.amount / change.level;
    tally->most = max_of(tally->most, share), tally->sum += share * weight, tally->weight += weight;
}

static vec3s own_radiance_of(const Patch *patch)
{
    return glms_vec3_muladd(patch->albedo, vec3_of(patch->incoming.light.values),
                            glms_vec3_add(patch->glow, patch->direct));
}

void gobo__radiate_brick(Field *field, Brick *brick)
{
    Rgba *radiances = field->radiances[brick->number];
    float absolute = 0, relative = 0, area = 1e-20f, light = 0;
    for (uint32_t place = 0; place < brick->patch_capacity; place++) {
        const Patch *patch = brick->patches[place].patch;
        if (!patch || patch->is_backing)
            continue;
        vec3s incoming = vec3_of(patch->incoming.light.values), fresh = own_radiance_of(patch);
        const Patch *backing = patch->backing ? brick->patches[patch->backing - 1].patch : NULL;
        if (backing)
            fresh = vec3_along(fresh, own_radiance_of(backing), backing->area / patch->area);
        for (int k = 0; k < 3; k++)
            fresh.raw[k] =
                fresh.raw[k] < LEAST_CHANGE * DARKEST_LIGHT ? 0 : min_of(fresh.raw[k], MAX_LENGTH);
        LightChange change = change_between(radiances[place].values, fresh.raw);
        area += patch->area, light += patch->area * glms_vec3_max(incoming);
        if (change.amount < LEAST_CHANGE * change.level)
            continue;
        memcpy(radiances[place].values, fresh.raw, sizeof fresh.raw);
        absolute += patch->area * change.amount,
            relative += patch->area * change.amount / change.level;
    }
    brick->drift.absolute += absolute / area, brick->drift.relative += relative / area;
    brick->brightness = light / area;
    field->tracer.budget->work += 50 + 14 * (uint64_t)brick->patch_capacity;
}

static Drift drift_in_sight(const Field *field, const Brick *brick)
{
    Drift sum = {0};
    for (const Sighting *seen = brick->sightings; seen < brick->sightings + brick->sighting_count;
         seen++) {
        const Drift *drift = &field->bricks[seen->brick].brick->drift;
        sum.absolute += seen->share * drift->absolute,
            sum.relative += seen->share * drift->relative;
    }
    field->tracer.budget->work += 20 + 2 * (uint64_t)brick->sighting_count;
    return sum;
}

/* A small bright pool shows in the absolute drift, and a dark room beside a bright one in the
 * relative drift. */
float gobo__residual_of(const Field *field, const Brick *brick, const SkyLight *sky)
{
    if (brick->needs_gather)
        return 1;
    Drift drift = drift_in_sight(field, brick);
    double relative =
        drift.relative - brick->drift_seen.relative + (sky->drift - brick->sky_drift_seen);
    double absolute = fmax(drift.absolute - brick->drift_seen.absolute, 0);
    if (!(relative > 0))
        return 0;
    double against_own = brick->brightness > 0 ? absolute / (absolute + brick->brightness) : 0;
    return (float)fmax(fmax(relative, against_own), 1e-20);
}

static void note_unshown(Brick *brick, float most, float mean)
{
    brick->unshown += most, brick->own_change += most;
    brick->unshown_mean += mean, brick->own_mean_change += mean;
}

void gobo__gather_patches(Field *field, Brick *brick, const SkyLight *sky)
{
    float residual = min_of(gobo__residual_of(field, brick, sky), 1);
    brick->drift_seen = drift_in_sight(field, brick), brick->sky_drift_seen = sky->drift;
    ChangeTally tally = {0};
    for (uint32_t place = 0; place < brick->patch_capacity; place++) {
        Patch *patch = brick->patches[place].patch;
        if (!patch)
            continue;
        const Link *links = links_of(patch);
        Float4 even = splat4(0), odd = even; /* two sums, so that one addition need not wait */
        Float4 brightest = even;
        for (int i = 0; i < patch->ray_count; i += 2) {
            Float4 first = load4(radiance_along(field, links[i])->values);
            Float4 second = load4(radiance_along(field, links[i + 1])->values);
            even = add4(even, first), odd = add4(odd, second);
            brightest = max4(brightest, max4(first, second));
        }
        float gathered[4], peak[4];
        store4(gathered, add4(even, odd)), store4(peak, brightest);
        take_gathered(&patch->incoming, gathered, sky, patch->area, &tally);
        if (patch->age == AGE_FRESH) /* a brick beside its own may be packed first */
            patch->shown = patch->incoming.light;
        float of_sky =
            patch->incoming.light.values[3] > 0 ? glms_vec3_max(vec3_of(sky->factors[0])) : 0;
        patch->noise = max_of(glms_vec3_max(vec3_of(peak)), of_sky) * patch->incoming.per_ray;
        field->tracer.budget->work += 50 + (uint64_t)patch->ray_count;
    }
    /* Until the probes have gathered, the residual stands for how they will change. */
    note_unshown(brick, tally.most, tally.weight > 1 ? tally.sum / tally.weight : residual);
    brick->unshown += brick->needs_gather; /* its share of sky may have changed */
    brick->needs_gather = false, brick->needs_probes = true;
    gobo__radiate_brick(field, brick);
}

void gobo__gather_probes(const RayCaster *caster, Brick *brick, const SkyLight *sky)
{
    const Field *field = caster->field;
    ChangeTally tally = {0};
    for (int number = 0; number < CELLS_IN_BRICK; number++) {
        const Cell *cell = brick->cells[SHOWN][number];
        for (int i = 0; cell && i < cell->region_count; i++) {
            Region *region = &regions_of(cell)[i];
            const ProbeWay *ways = probe_ways_of(caster, cell);
            float sums[SIDES][4] = {0};
            for (int ray = 0; ray < PROBE_RAYS; ray++) {
                Float4 radiance = load4(radiance_along(field, region->links[ray])->values);
                for (int k = 0; k < 3; k++)
                    accumulate4(sums[ways[ray].sides[k]], radiance, ways[ray].cosines[k]);
            }
            for (int side = 0; side < SIDES; side++)
                take_gathered(&region->sides[side], sums[side], sky, 1, &tally);
            field->tracer.budget->work += 150 + 3 * PROBE_RAYS;
        }
    }
    note_unshown(brick, tally.most, 0);
    brick->needs_probes = false;
}
