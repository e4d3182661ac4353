/* Blends the light of patches and probes into the corners that corners.c has planned. */
#include "bounce/display/texels.h"
#include "bounce/float4.h"

/* The patches of a region: each of `places` names one of its brick's `slots`. */
typedef struct PatchRange {
    const Region *region;
    const PatchSlot *slots;
    const uint16_t *places;
} PatchRange;

static void add_to_corner(CornerLight *corner, int side, Float4 light, float weight)
{
    accumulate4(corner->sums[side], light, weight);
    corner->weights[side] += weight;
}

/* A patch whose rays were mostly discarded is mostly buried, and so counts for less. */
static float weight_of_patch(const Patch *patch)
{
    float per_ray = patch->incoming.per_ray;
    float known = per_ray > 0 ? 1 / (per_ray * (float)patch->ray_count) : 0;
    return patch->area * known * known * (1.0f / (UINT8_MAX * UINT8_MAX));
}

static void splat_patch(CornerLight *corners, const BlendSource *source, const Patch *patch,
                        int side, Float4 light)
{
    float weight = weight_of_patch(patch) * (float)patch->side_weights[side];
    for (int i = 0; i < CELL_CORNERS; i++)
        if (source->corners[i])
            add_to_corner(&corners[source->corners[i] - 1], side, light,
                          weight * (float)patch->corner_weights[i]);
}

static PatchRange patches_of_source(Brick *const around[BRICKS_AROUND], const BlendSource *source)
{
    const Brick *brick = around[source->brick];
    const Cell *cell = brick->cells[SHOWN][source->cell];
    const Region *region = &regions_of(cell)[source->region];
    return (PatchRange){region, brick->patches, patch_places_of(cell) + region->first_patch};
}

/* An unsharp mask, whose strength falls below zero where the rays are noisy. `corners` have the
 * plain blend, with the noise's square in place of the share of sky. Gives the share that the
 * patch's shown light has changed by. */
static float filter_patch(const CornerLight *corners, const BlendSource *source, Patch *patch)
{
    float roots[4] = {0}, all = 0; /* roots are what shaders interpolate */
    for (int i = 0; i < CELL_CORNERS; i++) {
        const CornerLight *corner = &corners[source->corners[i] - 1];
        float per_weight = 1 / (corner->weights[patch->side] + 1e-20f);
        accumulate4(roots, sqrt4(multiply4(load4(corner->sums[patch->side]), splat4(per_weight))),
                    patch->corner_weights[i]);
        all += (float)patch->corner_weights[i];
    }
    vec3s blurred = glms_vec3_divs(glms_vec3_mul(vec3_of(roots), vec3_of(roots)), all * all);
    float noise = roots[3] / (all * glms_vec3_max(blurred) + 1e-20f);
    float strength = 1 - 2 * glm_smoothstep(CRISP_NOISE, BLOTCHY_NOISE, noise);
    Rgba was = patch->shown;
    patch->shown = patch->incoming.light;
    for (int k = 0; k < 3; k++) {
        float own = patch->shown.values[k], lost = own - blurred.raw[k];
        patch->shown.values[k] +=
            strength *
            (strength > 0 ? clamp_to(lost, -MOST_SHARPENING * own, MOST_SHARPENING * own) : lost);
    }
    LightChange change = change_between(was.values, patch->shown.values);
    return change.amount / change.level;
}

float gobo__filter_patches(Texels *texels, Field *field, Brick *brick)
{
    Brick *around[BRICKS_AROUND];
    if (!gobo__plan_blend(field, brick, around))
        return 0;
    CornerLight *corners = texels->corners;
    memset(corners, 0, brick->corner_count * sizeof *corners);
    const BlendSource *end = brick->sources + brick->source_count;
    for (const BlendSource *source = brick->sources; source < end; source++) {
        PatchRange range = patches_of_source(around, source);
        for (int i = 0; i < range.region->patch_count; i++) {
            const Patch *patch = range.slots[range.places[i]].patch;
            const float *light = patch->incoming.light.values;
            float noise = min_of(patch->noise, 1e15f);
            splat_patch(corners, source, patch, patch->side,
                        load4((const float[]){light[0], light[1], light[2], noise * noise}));
        }
    }
    float change = 0;
    for (const BlendSource *source = brick->sources; source < end && source->brick == OWN_BRICK;
         source++) {
        PatchRange range = patches_of_source(around, source);
        for (int i = 0; i < range.region->patch_count; i++)
            change =
                max_of(change, filter_patch(corners, source, range.slots[range.places[i]].patch));
    }
    field->tracer.budget->work +=
        30 * (uint64_t)brick->source_count + 30 * (uint64_t)brick->patch_capacity;
    return change;
}

/* Light on a surface is better known than that in the air before it, so patches outweigh probes. */
static void splat_region(CornerLight *corners, PatchRange range, const BlendSource *source)
{
    const Region *region = range.region;
    float weight = PROBE_WEIGHT * region->volume / CELL_CORNERS + 1e-12f;
    for (int i = 0; i < CELL_CORNERS; i++)
        for (int side = 0; source->corners[i] && side < SIDES; side++)
            add_to_corner(&corners[source->corners[i] - 1], side,
                          load4(region->sides[side].light.values),
                          region->sides[side].per_ray > 0 ? weight : 0);
    for (int i = 0; i < region->patch_count; i++) {
        const Patch *patch = range.slots[range.places[i]].patch;
        Float4 light = load4(patch->shown.values);
        for (int side = 0; side < SIDES; side++)
            if (patch->side_weights[side])
                splat_patch(corners, source, patch, side, light);
    }
}

void gobo__blend_corners(Texels *texels, const Field *field, const Brick *brick,
                         Brick *const around[BRICKS_AROUND])
{
    CornerLight *corners = texels->corners;
    memset(corners, 0, brick->corner_count * sizeof *corners);
    for (int i = 0; i < brick->source_count; i++)
        splat_region(corners, patches_of_source(around, &brick->sources[i]), &brick->sources[i]);
    for (CornerLight *corner = corners; corner < corners + brick->corner_count; corner++)
        for (int side = 0; side < SIDES; side++) {
            float scale = corner->weights[side] > 0 ? 1 / corner->weights[side] : 0, roots[4];
            store4(roots, sqrt4(multiply4(load4(corner->sums[side]), splat4(scale))));
            corner->texels[side] =
                half_texel(roots[0], roots[1], roots[2], corner->sums[side][3] * scale);
        }
    field->tracer.budget->work +=
        80 * (uint64_t)brick->source_count + 60 * (uint64_t)brick->corner_count;
}
