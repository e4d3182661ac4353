#include "bounce/nooks.h"

static const float NOOK_STRIDE = 0.5f, NEAR_REACH = 3, FAR_REACH = 6; /* voxels */

/* Of the first empty voxel along a way, which is `*length` off. Nothing is asked of rays. */
static uint8_t first_air(const Voxels *voxels, const uint8_t *labels, const Nook *nook,
                         float *length)
{
    float reach = *length;
    for (int step = 1; NOOK_STRIDE * (float)step <= reach; step++) {
        *length = NOOK_STRIDE * (float)step;
        vec3s point = vec3_along(nook->place, nook->way, *length);
        const int place[3] = {(int)floorf(point.x), (int)floorf(point.y), (int)floorf(point.z)};
        if (!is_in_apron(place))
            break;
        if (!voxels->faces[fenced_voxel(place)])
            return labels[fenced_voxel(place)];
    }
    return UNLABELLED;
}

uint8_t gobo__label_ahead(const Voxels *voxels, const uint8_t labels[FENCED_VOXELS],
                          const Nook *nook)
{
    float length = NEAR_REACH;
    uint8_t label = first_air(voxels, labels, nook, &length);
    return label != UNLABELLED &&
                   gobo__open_length(&voxels->space, nook->place, nook->way, length) == length
               ? label
               : UNLABELLED;
}

/* Of a tip whose middle it sees, or of another region. */
static uint8_t label_in_sight(const Voxels *voxels, vec3s place, bool tips)
{
    for (int label = 0; label < voxels->region_count; label++)
        if ((voxels->regions[label].air == 0) == tips &&
            gobo__is_in_sight(&voxels->space, place, voxels->regions[label].middle))
            return (uint8_t)label;
    return UNLABELLED;
}

/* Feels over the half sphere for some region's air. Failing that, `mouth` is the middle of the
 * opening that the nook has, or the nook's own place if it has none. */
static uint8_t feel_around(const Voxels *voxels, const uint8_t *labels, const Nook *nook,
                           vec3s *mouth)
{
    enum { FEELERS = 48 };
    vec3s one, other, mean = glms_vec3_zero(), some = mean;
    tangents_of(nook->way, &one, &other);
    for (int i = 0; i < FEELERS; i++) {
        float rise = 1 - ((float)i + 0.5f) / FEELERS, radius = sqrtf(1 - rise * rise);
        vec3s way = glms_vec3_scale(nook->way, rise);
        way = vec3_along(way, one, radius * cosf(GOLDEN_ANGLE * (float)i));
        way = vec3_along(way, other, radius * sinf(GOLDEN_ANGLE * (float)i));
        float open = gobo__open_length(&voxels->space, nook->place, way, FAR_REACH);
        if (open == FAR_REACH)
            mean = glms_vec3_add(mean, way), some = way;
        uint8_t label = first_air(voxels, labels, &(Nook){nook->place, way}, &open);
        if (label != UNLABELLED)
            return label;
    }
    *mouth = vec3_along(nook->place, glms_vec3_normalize(mean), 0.7f * FAR_REACH);
    if (!glms_vec3_eq(some, 0) && !gobo__is_in_sight(&voxels->space, nook->place, *mouth))
        *mouth = vec3_along(nook->place, some, 0.7f * FAR_REACH);
    return UNLABELLED;
}

static uint8_t add_tip(Voxels *voxels, vec3s mouth)
{
    if (voxels->region_count == MOST_REGIONS)
        return UNLABELLED;
    RegionShape *tip = &voxels->regions[voxels->region_count];
    *tip = (RegionShape){.middle = mouth};
    for (int side = 0; side < SIDES; side++)
        tip->witnesses[side] = NO_WITNESS;
    return (uint8_t)voxels->region_count++;
}

uint8_t gobo__label_around(Voxels *voxels, const uint8_t labels[FENCED_VOXELS], const Nook *nook)
{
    uint8_t label = label_in_sight(voxels, nook->place, false);
    if (label != UNLABELLED || gobo__is_inside(&voxels->space, nook->place, 1, 0))
        return label;
    vec3s mouth;
    label = feel_around(voxels, labels, nook, &mouth);
    if (label != UNLABELLED || glms_vec3_eqv(mouth, nook->place))
        return label;
    label = label_in_sight(voxels, mouth, false);
    label = label == UNLABELLED ? label_in_sight(voxels, mouth, true) : label;
    return label == UNLABELLED ? add_tip(voxels, mouth) : label;
}
