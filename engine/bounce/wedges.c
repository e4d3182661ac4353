#include "bounce/wedges.h"

#include "bounce/nooks.h"

static const float GAP = 0.02f, LEEWAY = 0.15f; /* voxels */

enum { MOST_NEAR_PLANES = 12, MOST_TRIES = 6 };

/* Their offsets are from the middle of one voxel. */
typedef struct NearPlanes {
    int count;
    VoxelPlane all[MOST_NEAR_PLANES];
} NearPlanes;

static void add_near_plane(NearPlanes *near_by, VoxelPlane plane)
{
    for (int i = 0; i < near_by->count; i++)
        if (fabsf(near_by->all[i].offset - plane.offset) < 0.3f &&
            glms_vec3_dot(near_by->all[i].normal, plane.normal) > 0.98f)
            return;
    if (near_by->count < MOST_NEAR_PLANES)
        near_by->all[near_by->count++] = plane;
}

static NearPlanes planes_around(const Voxels *voxels, const int place[3])
{
    NearPlanes near_by = {0};
    for (int i = 0; i < 27; i++) {
        int x = i % 3 - 1, y = i / 3 % 3 - 1, z = i / 9 - 1;
        int voxel = fenced_voxel((int[]){place[0] + x, place[1] + y, place[2] + z});
        for (int k = 0; voxels->faces[voxel] && k < voxels->planes[voxel].count; k++) {
            VoxelPlane plane = voxels->planes[voxel].planes[k];
            plane.offset -= glms_vec3_dot(plane.normal, (vec3s){{(float)x, (float)y, (float)z}});
            add_near_plane(&near_by, plane);
        }
    }
    return near_by;
}

static float height_over(VoxelPlane plane, vec3s point)
{
    return glms_vec3_dot(plane.normal, point) + plane.offset;
}

/* From a voxel's middle to its farthest corner, along the normal. */
static float half_depth(VoxelPlane plane)
{
    return 0.5f * glms_vec3_hadd(glms_vec3_abs(plane.normal));
}

/* A point on the ground and under the roof that is looked up in this voxel, by alternating
 * projections. It is from the voxel's middle, and toward one `end` of the wedge's edge: 1 or -1. */
static bool find_wedge(VoxelPlane ground, VoxelPlane roof, float lift, float end, Nook *nook)
{
    float cosine = glms_vec3_dot(ground.normal, roof.normal);
    if (cosine > -0.1f || cosine < -0.995f || roof.offset > half_depth(roof) ||
        fabsf(ground.offset - lift) > half_depth(ground) + GAP)
        return false;
    vec3s outward =
        glms_vec3_divs(vec3_along(roof.normal, ground.normal, -cosine), 1 - cosine * cosine);
    vec3s lifted = glms_vec3_scale_as(glms_vec3_cross(ground.normal, roof.normal), end);
    for (int pass = 0; pass < 8; pass++) {
        vec3s point = vec3_along(glms_vec3_clamp(lifted, -0.5f, 0.5f), ground.normal, -lift);
        point = vec3_along(point, ground.normal, GAP - height_over(ground, point));
        nook->place = vec3_along(point, outward, max_of(GAP - height_over(roof, point), 0));
        lifted = vec3_along(nook->place, ground.normal, lift);
    }
    nook->way = glms_vec3_normalize(glms_vec3_add(ground.normal, roof.normal));
    return glms_vec3_max(glms_vec3_abs(lifted)) < 0.5f + LEEWAY;
}

/* One end may be buried, as in a gable. */
static uint8_t label_of_wedge(Voxels *voxels, const uint8_t *labels, const int place[3])
{
    const NearPlanes near_by = planes_around(voxels, place);
    int count = near_by.count, tries = 0;
    voxels->space.tracer->ledger->steps += 3 + (uint64_t)(count * count) / 4;
    uint8_t label = UNLABELLED;
    for (int pair = 0; pair < count * count && tries < MOST_TRIES; pair++)
        for (int end = -1; end < 2 && label == UNLABELLED; end += 2) {
            Nook nook;
            if (!find_wedge(near_by.all[pair / count], near_by.all[pair % count], voxels->lift,
                            (float)end, &nook))
                continue;
            tries++;
            nook.place = glms_vec3_add(nook.place, voxel_middle(place));
            label = gobo__label_ahead(voxels, labels, &nook);
            if (label == UNLABELLED && !gobo__is_inside(&voxels->space, nook.place, 1, 0))
                label = gobo__label_as_tip(voxels, &nook);
        }
    return label;
}

/* Air, or a plain face that is looked up there itself. */
static bool is_spoken_for(const Voxels *voxels, int voxel)
{
    const VoxelPlanes *held = &voxels->planes[voxel];
    return !voxels->faces[voxel] ||
           (held->count == 1 &&
            held->planes[0].offset + half_depth(held->planes[0]) > voxels->lift);
}

void gobo__label_behind_wedges(Voxels *voxels, uint8_t labels[FENCED_VOXELS])
{
    for (int i = 0; i < CELL_VOXELS * CELL_VOXELS * CELL_VOXELS; i++) {
        const int place[3] = {i % CELL_VOXELS, i / CELL_VOXELS % CELL_VOXELS,
                              i / (CELL_VOXELS * CELL_VOXELS)};
        int voxel = fenced_voxel(place);
        if (labels[voxel] != UNLABELLED && is_spoken_for(voxels, voxel))
            continue;
        uint8_t label = label_of_wedge(voxels, labels, place);
        labels[voxel] = label == UNLABELLED ? labels[voxel] : label;
    }
}
