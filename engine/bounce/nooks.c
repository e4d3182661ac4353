#include "bounce/nooks.h"

static const float NOOK_STRIDE = 0.5f, NOOK_REACH = 3; /* voxels */

static void voxel_at(vec3s point, int place[3])
{
    for (int axis = 0; axis < 3; axis++)
        place[axis] = (int)floorf(point.raw[axis]);
}

uint8_t gobo__label_ahead(const Voxels *voxels, const uint8_t labels[FENCED_VOXELS],
                          const Nook *nook)
{
    for (int step = 1; NOOK_STRIDE * (float)step <= NOOK_REACH; step++) {
        vec3s point = vec3_along(nook->place, nook->way, NOOK_STRIDE * (float)step);
        int place[3];
        voxel_at(point, place);
        if (!is_in_apron(place))
            break;
        if (voxels->faces[fenced_voxel(place)])
            continue;
        uint8_t label = labels[fenced_voxel(place)];
        return label != UNLABELLED && gobo__is_in_sight(&voxels->space, nook->place, point)
                   ? label
                   : UNLABELLED;
    }
    return UNLABELLED;
}

/* It is open to the next cell where its way out crosses into that. */
static RegionShape shape_of_tip(const Voxels *voxels, const Nook *nook)
{
    float open = gobo__open_length(&voxels->space, nook->place, nook->way, 2 * NOOK_REACH),
          to_edge = open;
    RegionShape tip = {.middle = vec3_along(nook->place, nook->way, 0.5f * open)};
    int way_out = -1, place[3];
    for (int axis = 0; axis < 3; axis++) {
        float part = nook->way.raw[axis];
        float length = ((part > 0 ? CELL_VOXELS : 0) - nook->place.raw[axis]) / part;
        if (fabsf(part) > 0.01f && length < to_edge)
            to_edge = length, way_out = side_toward(axis, part);
    }
    voxel_at(glms_vec3_clamp(vec3_along(nook->place, nook->way, max_of(to_edge, 0)), 0,
                             CELL_VOXELS - 0.5f),
             place);
    for (int side = 0; side < SIDES; side++)
        tip.witnesses[side] = side == way_out ? witness_at(place, side) : NO_WITNESS;
    return tip;
}

uint8_t gobo__label_as_tip(Voxels *voxels, const Nook *nook)
{
    for (int label = 0; label < voxels->region_count; label++)
        if (gobo__is_in_sight(&voxels->space, nook->place, voxels->regions[label].middle))
            return (uint8_t)label;
    if (voxels->region_count == MOST_REGIONS)
        return UNLABELLED;
    voxels->regions[voxels->region_count] = shape_of_tip(voxels, nook);
    return (uint8_t)voxels->region_count++;
}
