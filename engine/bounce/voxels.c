#include "bounce/voxels.h"

#include <string.h>

enum { FENCE = 0x80, UNLABELLED = 0xff, SMALLEST_POCKET = 3 };

static const int VOXEL_STEPS[SIDES] = {
    1, -1, FENCED_SIDE, -FENCED_SIDE, FENCED_SIDE *FENCED_SIDE, -FENCED_SIDE *FENCED_SIDE};

static int fenced_voxel(const int place[3])
{
    return place[0] + 2 + FENCED_SIDE * (place[1] + 2 + FENCED_SIDE * (place[2] + 2));
}

static void place_of_voxel(int voxel, int place[3])
{
    for (int axis = 0; axis < 3; axis++, voxel /= FENCED_SIDE)
        place[axis] = voxel % FENCED_SIDE - 2;
}

void gobo__clear_voxels(Voxels *voxels)
{
    memset(voxels->faces, FENCE, sizeof voxels->faces);
    for (int row = 0; row < APRON_SIDE * APRON_SIDE; row++)
        memset(voxels->faces +
                   fenced_voxel((int[]){-1, row % APRON_SIDE - 1, row / APRON_SIDE - 1}),
               0, APRON_SIDE);
    voxels->has_walls = false;
}

/* One past the apron at most, either way. */
static int voxel_holding(float coordinate)
{
    return (int)(clamp_to(coordinate, -2, CELL_VOXELS + 1) + 2) - 2;
}

static uint8_t faces_of(vec3s normal, bool two_sided)
{
    float least = 0.3f * glms_vec3_norm(normal);
    unsigned faces = 0;
    for (int axis = 0; axis < 3; axis++)
        if (fabsf(normal.raw[axis]) > least)
            faces |= two_sided ? 3u << 2 * axis : 1u << side_toward(axis, normal.raw[axis]);
    return (uint8_t)faces;
}

/* Column by column along the axis that it faces most. */
void gobo__voxelise(Voxels *voxels, const vec3s corners[3], bool two_sided)
{
    const float slack = 0.501f; /* from a column's middle to just past its edge */
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    uint8_t faces = faces_of(normal, two_sided);
    if (!faces)
        return;
    int w = main_axis(normal), u = (w + 1) % 3, v = (w + 2) % 3, at[3];
    Box box = box_with(box_with((Box){corners[0], corners[0]}, corners[1]), corners[2]);
    float per_u = -normal.raw[u] / normal.raw[w], per_v = -normal.raw[v] / normal.raw[w];
    float thickness = slack * (fabsf(per_u) + fabsf(per_v)), turn = copysignf(1, normal.raw[w]);
    int last_u = least_of(voxel_holding(box.max.raw[u]), CELL_VOXELS);
    int last_v = least_of(voxel_holding(box.max.raw[v]), CELL_VOXELS);
    for (at[v] = greatest_of(voxel_holding(box.min.raw[v]), -1); at[v] <= last_v; at[v]++)
        for (at[u] = greatest_of(voxel_holding(box.min.raw[u]), -1); at[u] <= last_u; at[u]++) {
            float x = (float)at[u] + 0.5f, y = (float)at[v] + 0.5f;
            bool inside = true;
            for (int k = 0; k < 3; k++) {
                const float *from = corners[k].raw, *to = corners[(k + 1) % 3].raw;
                float along_u = to[u] - from[u], along_v = to[v] - from[v];
                inside &= turn * (along_u * (y - from[v]) - along_v * (x - from[u])) >=
                          -slack * (fabsf(along_u) + fabsf(along_v));
            }
            float depth = corners[0].raw[w] + per_u * (x - corners[0].raw[u]) +
                          per_v * (y - corners[0].raw[v]);
            int last =
                least_of(voxel_holding(min_of(depth + thickness, box.max.raw[w])), CELL_VOXELS);
            at[w] = greatest_of(voxel_holding(max_of(depth - thickness, box.min.raw[w])), -1);
            for (; inside && at[w] <= last; at[w]++) {
                voxels->faces[fenced_voxel(at)] |= faces;
                voxels->has_walls = true;
            }
        }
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
    return fronts > 0 || backs == 0;
}

/* The largest come first. */
static int find_pockets(Flood *flood, const Voxels *voxels, Pocket pockets[MOST_REGIONS + 1])
{
    int count = 0;
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++) {
        if (voxels->faces[voxel] || flood->reached[voxel])
            continue;
        int first = flood->count, place = count;
        if (!flood_from(flood, voxels, voxel) || flood->count - first < SMALLEST_POCKET)
            continue;
        for (; place > 0 && pockets[place - 1].count < flood->count - first; place--)
            pockets[place] = pockets[place - 1];
        pockets[place] = (Pocket){first, flood->count - first};
        count = least_of(count + 1, MOST_REGIONS);
    }
    return count;
}

static vec3s voxel_middle(const int place[3])
{
    return (vec3s){{(float)place[0] + 0.5f, (float)place[1] + 0.5f, (float)place[2] + 0.5f}};
}

static uint16_t witness_at(const int place[3], int side)
{
    int shifted[3] = {place[0], place[1], place[2]};
    shifted[side / 2] = side % 2 ? CELL_VOXELS - 1 : 0;
    return (uint16_t)apron_voxel(shifted[0], shifted[1], shifted[2]);
}

static RegionShape shape_of(const uint16_t *members, int count)
{
    RegionShape shape = {0};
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

/* Of the neighbours on those sides. A tie goes to the larger region. */
static uint8_t vote_of(const uint8_t *labels, int voxel, unsigned sides)
{
    uint8_t votes[MOST_REGIONS] = {0}, best = UNLABELLED;
    for (int side = 0; side < SIDES; side++) {
        uint8_t label = labels[voxel + VOXEL_STEPS[side]];
        if (!(sides >> side & 1) || label == UNLABELLED)
            continue;
        votes[label]++;
        if (best == UNLABELLED || votes[label] + (label < best) > votes[best])
            best = label;
    }
    return best;
}

/* First only from the front, which reaches into a room's corners in three steps. */
static void spread_labels(Flood *flood, const Voxels *voxels)
{
    enum { FRONT_STEPS = 3 };
    uint16_t left[APRON_VOXELS];
    uint8_t chosen[APRON_VOXELS];
    int count = 0;
    for (int voxel = 0; voxel < FENCED_VOXELS; voxel++)
        if (flood->labels[voxel] == UNLABELLED && voxels->faces[voxel] != FENCE)
            left[count++] = (uint16_t)voxel;
    for (int step = 0; count > 0; step++) {
        for (int i = 0; i < count; i++)
            chosen[i] =
                vote_of(flood->labels, left[i], step < FRONT_STEPS ? voxels->faces[left[i]] : ~0u);
        int kept = 0;
        for (int i = 0; i < count; i++)
            if ((flood->labels[left[i]] = chosen[i]) == UNLABELLED)
                left[kept++] = left[i];
        count = kept;
    }
}

static void pack_labels(const Flood *flood, Labels *labels)
{
    *labels = (Labels){0};
    for (int voxel = 0, packed = 0; voxel < FENCED_VOXELS; voxel++)
        if (flood->labels[voxel] != UNLABELLED) {
            labels->pairs[packed / 2] |= (uint8_t)(flood->labels[voxel] << 4 * (packed % 2));
            packed++;
        }
}

void gobo__find_regions(Voxels *voxels)
{
    const int middle[3] = {CELL_VOXELS / 2, CELL_VOXELS / 2, CELL_VOXELS / 2};
    voxels->region_count = 1;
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
        const uint16_t *members = flood.order + pockets[label].first;
        voxels->regions[label] = shape_of(members, pockets[label].count);
        for (int i = 0; i < pockets[label].count; i++)
            flood.labels[members[i]] = (uint8_t)label;
    }
    if (voxels->region_count > 1) {
        spread_labels(&flood, voxels);
        pack_labels(&flood, &voxels->labels);
    }
}
