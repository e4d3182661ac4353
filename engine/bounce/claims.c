#include "bounce/claims.h"

#include "bounce/nooks.h"

static const float CLEARANCE = 0.004f; /* voxels: from a shard to where its rays start */
static const float LEEWAY = 0.05f;     /* voxels: for what a pixel's depth and normal are out by */
static const float LEAST_WALL = 0.19f; /* metres */

/* On one voxel. */
typedef struct Claims {
    Voxels *voxels;
    const uint8_t *labels;
    const Flats *flats;
    int place[3];
    unsigned regions;           /* a bit for each */
    vec3s places[MOST_REGIONS]; /* of the first point that claimed it for each */
    bool are_close;             /* what parts some two of those is thinner than a wall */
} Claims;

/* False where the flat is buried, or is not there. */
static bool claim_from(Claims *claims, const Flat *flat, vec3s point)
{
    const CellSpace *space = &claims->voxels->space;
    Nook nook = {point, flat->normal};
    bool exists = gobo__open_length(space, nook.place, glms_vec3_negate(flat->normal),
                                    2 * CLEARANCE) < 2 * CLEARANCE;
    if (!exists)
        return false;
    int label = gobo__label_ahead(claims->voxels, claims->labels, &nook);
    if (label == UNLABELLED)
        label = gobo__label_around(claims->voxels, claims->labels, &nook);
    if (label == UNLABELLED || claims->voxels->regions[label].may_be_hollow)
        return false;
    for (int other = 0; other < MOST_REGIONS; other++)
        claims->are_close |=
            other != label && claims->regions >> other & 1 &&
            glms_vec3_distance(claims->places[other], point) * space->voxel < LEAST_WALL;
    if (!(claims->regions >> label & 1))
        claims->places[label] = point;
    claims->regions |= 1u << label;
    return true;
}

/* Facets may bury all of a shard but a corner. */
static void claim_from_shard(Claims *claims, const Flat *flat, const Shard *shard)
{
    vec3s middle = glms_vec3_scale(flat->normal, CLEARANCE);
    for (int i = 0; i < shard->count; i++)
        middle = vec3_along(middle, shard->corners[i], 1 / (float)shard->count);
    if (claim_from(claims, flat, middle) || !is_near_facets(claims->flats, claims->place))
        return;
    for (int i = 0; i < shard->count; i++) {
        vec3s corner =
            glms_vec3_lerp(vec3_along(shard->corners[i], flat->normal, CLEARANCE), middle, 0.02f);
        if (!gobo__is_in_sight(&claims->voxels->space, middle, corner))
            claim_from(claims, flat, corner);
    }
}

static void claim_from_flat(Claims *claims, int number, vec3s middle, float side)
{
    const Flat *flat = &claims->flats->all[number];
    Box box = box_around(middle, glms_vec3_broadcast(0.5f * side));
    if (fabsf(height_over_flat(flat, middle)) > side * half_depth_of(flat) ||
        !boxes_overlap(box, flat->bounds))
        return;
    Shard shards[MOST_SHARDS];
    int count = gobo__shatter_flat(claims->flats, number, box, shards);
    claims->voxels->space.tracer->ledger->steps += 20 + 10 * (uint64_t)count;
    for (int i = 0; i < count; i++)
        claim_from_shard(claims, flat, &shards[i]);
}

/* It holds that flat alone, and has found the air before it. */
static bool is_plain_face(const Claims *claims, const Flat *flat)
{
    int voxel = fenced_voxel(claims->place);
    const VoxelPlanes *held = &claims->voxels->planes[voxel];
    return claims->labels[voxel] != UNLABELLED && held->count == 1 &&
           glms_vec3_dot(held->planes[0].normal, flat->normal) > 0.999f;
}

/* A facet's point that is looked up behind a flat has passed through an open part of that. Of two,
 * the one that something leans lowest over is the likelier. */
static void gather_for_facets(Claims *claims)
{
    vec3s middle = voxel_middle(claims->place);
    float lift = claims->voxels->lift, least_headroom = 2 * CELL_VOXELS;
    unsigned lowest = 0;
    for (int i = 0; i < claims->flats->count; i++) {
        const Flat *flat = &claims->flats->all[i];
        unsigned before = claims->regions;
        if (height_over_flat(flat, middle) < half_depth_of(flat))
            claim_from_flat(claims, i, vec3_along(middle, flat->normal, 0.5f * lift),
                            1 + lift + 2 * LEEWAY);
        for (int label = 0; label < MOST_REGIONS; label++) {
            if (!((claims->regions & ~before) >> label & 1))
                continue;
            float headroom = gobo__open_length(&claims->voxels->space, claims->places[label],
                                               flat->normal, least_headroom);
            lowest = headroom < least_headroom ? 1u << label : lowest;
            least_headroom = headroom;
        }
    }
    claims->regions = lowest ? lowest : claims->regions;
}

static void gather_claims(Claims *claims)
{
    const Flats *flats = claims->flats;
    vec3s middle = voxel_middle(claims->place);
    for (int i = 0; i < flats->count; i++)
        if (!is_plain_face(claims, &flats->all[i]))
            claim_from_flat(claims, i,
                            vec3_along(middle, flats->all[i].normal, -claims->voxels->lift),
                            1 + 2 * LEEWAY);
    if (!claims->regions && is_near_facets(flats, claims->place))
        gather_for_facets(claims);
}

/* A hollow where solids cross is never seen, so it counts as more open than any. */
static int openness_of(const Voxels *voxels, int region)
{
    enum { RAYS = 8 };
    const float far_off = 1e6f;
    vec3s middle = voxels->regions[region].middle;
    if (gobo__is_inside(&voxels->space, middle, 1, 0))
        return RAYS + 1;
    int count = 0;
    for (int i = 0; i < RAYS; i++)
        count += gobo__open_length(&voxels->space, middle, corner_direction(i), far_off) == far_off;
    return count;
}

static uint8_t most_enclosed(const Voxels *voxels, unsigned regions)
{
    int best = INT16_MAX;
    for (int region = 0; region < voxels->region_count; region++)
        if (regions == 1u << region)
            best = region;
        else if (regions >> region & 1)
            best = least_of(best, openness_of(voxels, region) * MOST_REGIONS + region);
    return (uint8_t)(best % MOST_REGIONS);
}

void gobo__settle_claims(Voxels *voxels, const Flats *flats, uint8_t labels[FENCED_VOXELS])
{
    for (int i = 0; i < VOXELS_IN_CELL; i++) {
        Claims claims = {voxels, labels, flats,
                         .place = {i % CELL_VOXELS, i / CELL_VOXELS % CELL_VOXELS,
                                   i / (CELL_VOXELS * CELL_VOXELS)}};
        int voxel = fenced_voxel(claims.place);
        if (!voxels->faces[voxel])
            voxels->planes[voxel].count = 0;
        if (voxels->faces[voxel] || labels[voxel] == UNLABELLED)
            gather_claims(&claims);
        bool has_rivals = claims.regions & (claims.regions - 1);
        voxels->disputes[i] = claims.are_close ? ACROSS_THIN_THING
                              : has_rivals     ? ACROSS_WALL
                                               : NO_DISPUTE;
        if (!claims.regions || claims.are_close)
            continue;
        labels[voxel] = most_enclosed(voxels, claims.regions);
        voxels->faces[voxel] = voxels->faces[voxel] ? voxels->faces[voxel] : FILLED;
    }
}
