/* Conservative voxelisation. */
#include "bounce/voxels.h"

#include <string.h>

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

static void mark_voxel(Voxels *voxels, const int place[3], uint8_t faces, vec3s normal,
                       vec3s corner)
{
    int voxel = fenced_voxel(place), known = 0;
    VoxelPlanes *held = &voxels->planes[voxel];
    held->count = voxels->faces[voxel] ? held->count : 0;
    voxels->faces[voxel] |= faces;
    voxels->has_walls = true;
    while (known < held->count && glms_vec3_dot(held->planes[known].normal, normal) < 0.9f)
        known++;
    if (known < held->count || known == sizeof held->planes / sizeof *held->planes)
        return;
    held->planes[known].normal = normal;
    held->planes[known].offset = glms_vec3_dot(normal, glms_vec3_sub(voxel_middle(place), corner));
    held->count++;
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
    vec3s unit = glms_vec3_normalize(glms_vec3_divs(normal, glms_vec3_max(glms_vec3_abs(normal))));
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
            for (; inside && at[w] <= last; at[w]++)
                for (int face = 0; face <= two_sided; face++)
                    mark_voxel(voxels, at, faces, face ? glms_vec3_negate(unit) : unit, corners[0]);
        }
}
