#include "bounce/wall_labels.h"

#include "bounce/nooks.h"

static const float CLEARANCE = 0.05f, OVERHANG = 0.25f; /* voxels */

enum { MOST_NOOKS = 6 + 15 + 20 }; /* of six planes: by ones, twos and threes */

static bool lies_in_front(const VoxelPlanes *held, vec3s offset)
{
    bool in_front = true;
    for (int i = 0; i < held->count && in_front; i++)
        in_front = glms_vec3_dot(held->planes[i].normal, offset) + held->planes[i].offset > 0;
    return in_front;
}

/* Of the nearest air beside a voxel that is in front of these planes, and in a region that has a
 * bit in `among`. A tie goes to the first region. */
static uint8_t nearest_label(const Voxels *voxels, const uint8_t *labels, const int place[3],
                             const VoxelPlanes *planes, unsigned among)
{
    int nearest = INT16_MAX;
    for (int i = 0; i < 27 && among; i++) {
        int x = i % 3 - 1, y = i / 3 % 3 - 1, z = i / 9 - 1;
        int air = fenced_voxel((int[]){place[0] + x, place[1] + y, place[2] + z});
        if (!voxels->faces[air] && labels[air] != UNLABELLED && among >> labels[air] & 1 &&
            lies_in_front(planes, (vec3s){{(float)x, (float)y, (float)z}}))
            nearest = least_of(nearest, (x * x + y * y + z * z) * MOST_REGIONS + labels[air]);
    }
    return nearest == INT16_MAX ? UNLABELLED : (uint8_t)(nearest % MOST_REGIONS);
}

/* By alternating projections. `chosen` has a bit for each plane. */
static bool find_nook(const VoxelPlanes *held, unsigned chosen, const int place[3], Nook *nook)
{
    vec3s moved = glms_vec3_zero(), way = glms_vec3_zero();
    float push = 1;
    for (int pass = 0; pass < 8 && push > 0.5f * CLEARANCE; pass++) {
        moved = glms_vec3_clamp(moved, -0.5f, 0.5f), push = 0;
        for (int i = 0; i < held->count; i++) {
            if (!(chosen >> i & 1))
                continue;
            vec3s normal = held->planes[i].normal;
            float lack = CLEARANCE - glms_vec3_dot(normal, moved) - held->planes[i].offset;
            moved = vec3_along(moved, normal, max_of(lack, 0)), push = max_of(push, lack);
            way = vec3_along(way, normal, pass == 0);
        }
    }
    *nook = (Nook){glms_vec3_add(voxel_middle(place), moved), glms_vec3_normalize(way)};
    return glms_vec3_max(glms_vec3_abs(moved)) < 0.5f + OVERHANG;
}

static bool are_opposed(const VoxelPlanes *held, int one, int other)
{
    return glms_vec3_dot(held->planes[one].normal, held->planes[other].normal) < -0.9f;
}

static bool can_bound_air(const VoxelPlanes *held, unsigned chosen, int size)
{
    for (int i = 0; i < held->count; i++) {
        size -= (int)(chosen >> i & 1);
        for (int k = 0; k < i && chosen >> i & 1; k++)
            if (chosen >> k & 1 && are_opposed(held, i, k))
                return false;
    }
    return size == 0;
}

/* In front of so many planes. */
static int list_nooks(const VoxelPlanes *held, const int place[3], int size, Nook *nooks)
{
    int count = 0;
    for (unsigned chosen = 1; chosen < 1u << held->count; chosen++)
        count += can_bound_air(held, chosen, size) && find_nook(held, chosen, place, &nooks[count]);
    return count;
}

/* A corner comes before a plain face, whose points are looked up farther out. */
static uint8_t label_by_rays(Voxels *voxels, const uint8_t *labels, const int place[3])
{
    Nook nooks[MOST_NOOKS];
    int count = 0;
    unsigned reached = 0;
    for (int size = 3; size > 0 && !reached; size--) {
        int first = count;
        count += list_nooks(&voxels->planes[fenced_voxel(place)], place, size, nooks + count);
        for (int i = first; i < count && reached + 1 < 1u << voxels->region_count; i++) {
            uint8_t label = gobo__label_ahead(voxels, labels, &nooks[i]);
            reached |= label == UNLABELLED ? 0 : 1u << label;
        }
    }
    voxels->space.tracer->ledger->steps += 4 + 4 * (uint64_t)count;
    uint8_t label = nearest_label(voxels, labels, place, &(VoxelPlanes){0}, reached);
    for (uint8_t far_off = 0; reached && label == UNLABELLED; far_off++)
        label = reached >> far_off & 1 ? far_off : UNLABELLED;
    for (int i = 0; i < count && label == UNLABELLED; i++)
        label = gobo__label_around(voxels, labels, &nooks[i]);
    return label;
}

void gobo__label_walls(Voxels *voxels, uint8_t labels[FENCED_VOXELS])
{
    for (int voxel = 0, place[3]; voxel < FENCED_VOXELS; voxel++) {
        if (!voxels->faces[voxel] || voxels->faces[voxel] == FENCE)
            continue;
        place_of_voxel(voxel, place);
        labels[voxel] = nearest_label(voxels, labels, place, &voxels->planes[voxel], UINT8_MAX);
        if (labels[voxel] != UNLABELLED ||
            (unsigned)(place[0] | place[1] | place[2]) >= CELL_VOXELS)
            continue;
        labels[voxel] = label_by_rays(voxels, labels, place);
    }
}
