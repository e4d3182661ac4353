/* From a cell's voxels to its regions. */
#include "bounce/claims.h"
#include "bounce/wall_labels.h"

#include <string.h>

static const int VOXEL_STEPS[SIDES] = {
    1, -1, FENCED_SIDE, -FENCED_SIDE, FENCED_SIDE *FENCED_SIDE, -FENCED_SIDE *FENCED_SIDE};

/* Connected empty voxels: a stretch of Flood.order. */
typedef struct Pocket {
    int first, count;
} Pocket;

typedef struct Flood {
    uint8_t labels[FENCED_VOXELS];
    bool reached[FENCED_VOXELS];
    uint16_t order[APRON_VOXELS];
    int count;
} Flood;

/* False for the inside of something. A voxel that is faced both ways is where two boxes touch, or a
 * sheet with two sides: it says nothing. */
static bool flood_from(Flood *flood, const Voxels *voxels, int seed)
{
    int fronts = 0, backs = 0;
    flood->order[flood->count] = (uint16_t)seed;
    flood->reached[seed] = true;
    for (int next = flood->count++; next < flood->count; next++)
        for (int side = 0; side < SIDES; side++) {
            int voxel = flood->order[next] + VOXEL_STEPS[side];
            uint8_t faces = voxels->faces[voxel];
            bool toward = faces >> (side ^ 1) & 1, away = faces >> side & 1;
            fronts += toward && !away, backs += away && !toward;
            if (!faces && !flood->reached[voxel]) {
                flood->reached[voxel] = true;
                flood->order[flood->count++] = (uint16_t)voxel;
            }
        }
    return 2 * fronts > backs || backs == 0;
}

/* Where boxes cross, the faces that are buried in one can wall off a part of it. Half of the
 * rays may meet the back of one plain roof, so it takes more. */
static bool is_hollow(const Voxels *voxels, int voxel)
{
    int place[3];
    place_of_voxel(voxel, place);
    return gobo__is_inside(&voxels->space, voxel_middle(place), 5, 2);
}

/* The largest come first. */
static int find_pockets(Flood *flood, const Voxels *voxels, Pocket pockets[MOST_REGIONS + 1])
{
    int count = 0;
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++) {
        if (voxels->faces[voxel] || flood->reached[voxel])
            continue;
        int first = flood->count, place = count;
        if (!flood_from(flood, voxels, voxel) ||
            is_hollow(voxels, flood->order[(first + flood->count) / 2]))
            continue;
        for (; place > 0 && pockets[place - 1].count < flood->count - first; place--)
            pockets[place] = pockets[place - 1];
        pockets[place] = (Pocket){first, flood->count - first};
        count = least_of(count + 1, MOST_REGIONS - 2); /* which leaves room for tips */
    }
    return count;
}

static RegionShape shape_of(const uint16_t *members, int count)
{
    RegionShape shape = {.air = count};
    vec3s centre = glms_vec3_zero();
    int place[3];
    for (int i = 0; i < count; i++) {
        place_of_voxel(members[i], place);
        centre = vec3_along(centre, voxel_middle(place), 1 / (float)count);
    }
    float nearest = INFINITY, nearest_on[SIDES];
    for (int side = 0; side < SIDES; side++)
        nearest_on[side] = INFINITY, shape.witnesses[side] = NO_WITNESS;
    for (int i = 0; i < count; i++) {
        place_of_voxel(members[i], place);
        float distance = glms_vec3_distance2(voxel_middle(place), centre);
        if (distance < nearest)
            nearest = distance, shape.middle = voxel_middle(place);
        for (int axis = 0; axis < 3; axis++) {
            int side = 2 * axis + (place[axis] < 0);
            if ((place[axis] < 0 || place[axis] == CELL_VOXELS) && distance < nearest_on[side])
                nearest_on[side] = distance, shape.witnesses[side] = witness_at(place, side);
        }
    }
    return shape;
}

/* What is buried is looked up only by something that has moved into it. */
static void label_the_rest(Flood *flood, const Voxels *voxels)
{
    int count = 0;
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++)
        if (flood->labels[voxel] != UNLABELLED)
            flood->order[count++] = (uint16_t)voxel;
    for (int next = 0; next < count; next++)
        for (int side = 0; side < SIDES; side++) {
            int voxel = flood->order[next] + VOXEL_STEPS[side];
            if (flood->labels[voxel] == UNLABELLED && voxels->faces[voxel] != FENCE) {
                flood->labels[voxel] = flood->labels[flood->order[next]] | BURIED;
                flood->order[count++] = (uint16_t)voxel;
            }
        }
}

static void pack_labels(const Flood *flood, Labels *labels)
{
    *labels = (Labels){0};
    for (int voxel = 0, packed = 0; voxel < FENCED_VOXELS; voxel++)
        if (flood->labels[voxel] != UNLABELLED)
            set_label(labels, packed++, flood->labels[voxel]);
}

void gobo__find_regions(Voxels *voxels, const Flats *flats, bool favours_small)
{
    const int middle[3] = {CELL_VOXELS / 2, CELL_VOXELS / 2, CELL_VOXELS / 2};
    voxels->region_count = 1, voxels->has_labels = false;
    voxels->regions[0].middle = glms_vec3_broadcast(0.5f * CELL_VOXELS);
    for (int side = 0; side < SIDES; side++)
        voxels->regions[0].witnesses[side] =
            voxels->has_walls ? NO_WITNESS : witness_at(middle, side);
    if (!voxels->has_walls)
        return;
    Flood flood = {0};
    Pocket pockets[MOST_REGIONS + 1];
    voxels->region_count = find_pockets(&flood, voxels, pockets);
    memset(flood.labels, UNLABELLED, sizeof flood.labels);
    for (int label = 0; label < voxels->region_count; label++) {
        Pocket pocket = pockets[favours_small ? voxels->region_count - 1 - label : label];
        const uint16_t *members = flood.order + pocket.first;
        voxels->regions[label] = shape_of(members, pocket.count);
        voxels->regions[label].may_be_hollow =
            pocket.count <= CELL_VOXELS * CELL_VOXELS &&
            gobo__is_inside(&voxels->space, voxels->regions[label].middle, 1, 0);
        for (int i = 0; i < pocket.count; i++)
            flood.labels[members[i]] = (uint8_t)label;
    }
    int room_air = voxels->region_count > 0 ? pockets[0].count : 0;
    gobo__label_walls(voxels, flood.labels);
    gobo__settle_claims(voxels, flats, flood.labels);
    voxels->has_labels =
        voxels->region_count > 1 || (voxels->region_count == 1 && room_air < flood.count);
    if (voxels->has_labels) {
        label_the_rest(&flood, voxels);
        pack_labels(&flood, &voxels->labels);
    }
}

void gobo__merge_regions(Voxels *voxels, const uint8_t into[MOST_REGIONS])
{
    uint8_t numbers[MOST_REGIONS] = {0}, count = 0;
    for (int label = 0; label < voxels->region_count; label++)
        if (into[label] == label) {
            voxels->regions[count] = voxels->regions[label];
            numbers[label] = count++;
        }
    voxels->region_count = count;
    for (int voxel = 0; voxel < APRON_VOXELS; voxel++) {
        int old = marked_label_of(&voxels->labels, voxel);
        set_label(&voxels->labels, voxel, numbers[into[old & ~BURIED]] | (old & BURIED));
    }
}

void gobo__mark_disputes(Voxels *voxels)
{
    for (int i = 0; i < VOXELS_IN_CELL && voxels->region_count > 1; i++) {
        int voxel = apron_voxel_of(i);
        if (voxels->disputes[i])
            set_label(&voxels->labels, voxel, label_of(&voxels->labels, voxel) | BURIED);
    }
}
