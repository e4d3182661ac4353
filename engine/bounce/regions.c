/* From a cell's voxels to its regions. */
#include "bounce/voxels.h"

#include <string.h>

enum { UNLABELLED = 0xff };

static const int VOXEL_STEPS[SIDES] = {
    1, -1, FENCED_SIDE, -FENCED_SIDE, FENCED_SIDE *FENCED_SIDE, -FENCED_SIDE *FENCED_SIDE};

static void place_of_voxel(int voxel, int place[3])
{
    for (int axis = 0; axis < 3; axis++, voxel /= FENCED_SIDE)
        place[axis] = voxel % FENCED_SIDE - 2;
}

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

/* The largest come first. */
static int find_pockets(Flood *flood, const Voxels *voxels, Pocket pockets[MOST_REGIONS + 1])
{
    int count = 0;
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++) {
        if (voxels->faces[voxel] || flood->reached[voxel])
            continue;
        int first = flood->count, place = count;
        if (!flood_from(flood, voxels, voxel))
            continue;
        for (; place > 0 && pockets[place - 1].count < flood->count - first; place--)
            pockets[place] = pockets[place - 1];
        pockets[place] = (Pocket){first, flood->count - first};
        count = least_of(count + 1, MOST_REGIONS - 2); /* which leaves room for tips */
    }
    return count;
}

static uint16_t witness_at(const int place[3], int side)
{
    int shifted[3] = {place[0], place[1], place[2]};
    shifted[side / 2] = side % 2 ? CELL_VOXELS - 1 : 0;
    return (uint16_t)apron_voxel(shifted[0], shifted[1], shifted[2]);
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

/* Where two boxes touch, and of a sheet, two faces cancel. */
static void drop_opposed(VoxelPlanes *held)
{
    const VoxelPlanes all = *held;
    held->count = 0;
    for (int i = 0; i < all.count; i++) {
        bool opposed = false;
        for (int k = 0; k < all.count; k++)
            opposed |= glms_vec3_dot(all.planes[i].normal, all.planes[k].normal) < -0.9f;
        if (!opposed)
            held->planes[held->count++] = all.planes[i];
    }
}

static bool lies_in_front(const Voxels *voxels, const int air[3], const int place[3])
{
    const VoxelPlanes *held = &voxels->planes[fenced_voxel(place)];
    vec3s offset = glms_vec3_sub(voxel_middle(air), voxel_middle(place));
    bool in_front = true;
    for (int i = 0; voxels->faces[fenced_voxel(place)] && i < held->count && in_front; i++)
        in_front = glms_vec3_dot(held->planes[i].normal, offset) + held->planes[i].offset > 0;
    return in_front;
}

/* Of the nearest air within so many voxels that is in front of all of its surfaces, and of those on
 * the way. A tie goes to the first region. */
static uint8_t label_in_front(const Flood *flood, const Voxels *voxels, const int place[3],
                              int reach)
{
    int nearest = INT16_MAX, x, y, z;
    for (z = -reach; z <= reach; z++)
        for (y = -reach; y <= reach; y++)
            for (x = -reach; x <= reach; x++) {
                const int air[3] = {place[0] + x, place[1] + y, place[2] + z};
                const int between[3] = {place[0] + x / 2, place[1] + y / 2, place[2] + z / 2};
                if (!is_in_apron(air) || voxels->faces[fenced_voxel(air)])
                    continue;
                uint8_t label = flood->labels[fenced_voxel(air)];
                if (label != UNLABELLED && lies_in_front(voxels, air, place) &&
                    (reach == 1 || lies_in_front(voxels, air, between)))
                    nearest = least_of(nearest, (x * x + y * y + z * z) * MOST_REGIONS + label);
            }
    return nearest == INT16_MAX ? UNLABELLED : (uint8_t)(nearest % MOST_REGIONS);
}

/* The nearest point to a voxel's middle that is well in front of all its surfaces. */
static vec3s clear_of_planes(const VoxelPlanes *held, const int place[3])
{
    const float clearance = 0.25f;
    vec3s moved = glms_vec3_zero();
    for (int i = 0; i < 3 * held->count; i++) {
        vec3s normal = held->planes[i % held->count].normal;
        float ahead = glms_vec3_dot(normal, moved) + held->planes[i % held->count].offset;
        moved = vec3_along(moved, normal, max_of(clearance - ahead, 0));
    }
    return glms_vec3_add(voxel_middle(place), moved);
}

/* The tip of a slanted corner may be too far from its room's air to find it. It must not take the
 * light of the far side, and so is a region of its own: open to the cell in front, if it is next to
 * that. */
static uint8_t label_as_tip(Voxels *voxels, const int place[3], int first_tip)
{
    const VoxelPlanes *held = &voxels->planes[fenced_voxel(place)];
    vec3s front = glms_vec3_zero();
    for (int i = 0; i < held->count; i++)
        front = glms_vec3_add(front, held->planes[i].normal);
    int way = -1, ahead[3];
    float most = 0;
    for (int axis = 0; axis < 3; axis++) {
        float part = front.raw[axis];
        ahead[axis] = place[axis] + (part > 0.2f) - (part < -0.2f);
        if ((ahead[axis] < 0 || ahead[axis] >= CELL_VOXELS) && fabsf(part) > most)
            most = fabsf(part), way = side_toward(axis, part);
    }
    if (way < 0 && held->count < 2)
        return UNLABELLED;
    for (int label = first_tip; label < voxels->region_count; label++) {
        const RegionShape *tip = &voxels->regions[label];
        if ((way < 0 || tip->witnesses[way] != NO_WITNESS) &&
            glms_vec3_distance(tip->middle, voxel_middle(ahead)) < 4)
            return (uint8_t)label;
    }
    if (voxels->region_count == MOST_REGIONS)
        return UNLABELLED;
    RegionShape *tip = &voxels->regions[voxels->region_count];
    tip->middle = clear_of_planes(held, place), tip->air = 0;
    for (int side = 0; side < SIDES; side++)
        tip->witnesses[side] = side == way ? witness_at(ahead, side) : NO_WITNESS;
    return (uint8_t)voxels->region_count++;
}

static void label_walls(Flood *flood, Voxels *voxels)
{
    int first_tip = voxels->region_count, place[3];
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++)
        if (voxels->faces[voxel] && voxels->faces[voxel] != FENCE)
            drop_opposed(&voxels->planes[voxel]);
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++) {
        if (!voxels->faces[voxel] || voxels->faces[voxel] == FENCE)
            continue;
        place_of_voxel(voxel, place);

        uint8_t label = UNLABELLED;
        for (int reach = 1; reach <= 2 && label == UNLABELLED; reach++)
            label = label_in_front(flood, voxels, place, reach);
        bool is_own =
            (place[0] | place[1] | place[2]) >= 0 && (place[0] | place[1] | place[2]) < CELL_VOXELS;
        flood->labels[voxel] = label == UNLABELLED && is_own && first_tip > 0
                                   ? label_as_tip(voxels, place, first_tip)
                                   : label;
    }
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

void gobo__find_regions(Voxels *voxels, bool favours_small)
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
        for (int i = 0; i < pocket.count; i++)
            flood.labels[members[i]] = (uint8_t)label;
    }
    label_walls(&flood, voxels);
    voxels->has_labels =
        voxels->region_count > 1 || (voxels->region_count == 1 && pockets[0].count < flood.count);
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
