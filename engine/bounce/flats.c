#include "bounce/flats.h"

static const float COPLANAR = 0.002f; /* voxels */
static const float LEAST_AREA = 16;   /* faces of a voxel */

static bool lies_in(const Flat *flat, vec3s normal, const vec3s corners[3])
{
    bool within = glms_vec3_dot(flat->normal, normal) > 0.999f;
    for (int k = 0; k < 3 && within; k++)
        within = fabsf(height_over_flat(flat, corners[k])) < COPLANAR;
    return within;
}

static void note_facet(Flats *flats, Box bounds)
{
    const float farthest_lift = 1.1f; /* voxels */
    int low[3], end[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = (int)clamp_to(bounds.min.raw[axis] - farthest_lift, 0, CELL_VOXELS);
        end[axis] = (int)clamp_to(bounds.max.raw[axis] + farthest_lift + 1, 0, CELL_VOXELS);
    }
    for (int z = low[2]; z < end[2]; z++)
        for (int y = low[1]; y < end[1]; y++)
            flats->near_facets[z][y] |= (uint8_t)((1u << end[0]) - (1u << low[0]));
}

/* When there is no room, it takes the place of the smallest. */
static void add_face(Flats *flats, Flat face, const vec3s corners[3])
{
    Flat *smallest = flats->all;
    for (Flat *flat = flats->all; flat < flats->all + flats->count; flat++) {
        if (lies_in(flat, face.normal, corners)) {
            flat->bounds = box_union(flat->bounds, face.bounds), flat->area += face.area;
            return;
        }
        smallest = flat->area < smallest->area ? flat : smallest;
    }
    if (flats->count < MOST_FLATS) {
        flats->all[flats->count++] = face;
        return;
    }
    bool replaces = smallest->area < max_of(face.area, LEAST_AREA);
    note_facet(flats, replaces ? smallest->bounds : face.bounds);
    *smallest = replaces ? face : *smallest;
}

void gobo__add_to_flats(Flats *flats, const vec3s corners[3], bool two_sided)
{
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float twice_area = glms_vec3_norm(normal);
    if (!(twice_area > 1e-9f && twice_area < 1e18f))
        return;
    Flat face = {glms_vec3_divs(normal, twice_area), 0,
                 box_with(box_with((Box){corners[0], corners[0]}, corners[1]), corners[2]),
                 0.5f * twice_area};
    face.offset = -height_over_flat(&face, corners[0]);
    if (fabsf(face.offset) > (APRON_SIDE + 0.1f) * half_depth_of(&face))
        return;
    add_face(flats, face, corners);
    face.normal = glms_vec3_negate(face.normal), face.offset = -face.offset;
    if (two_sided)
        add_face(flats, face, corners);
}

void gobo__drop_small_flats(Flats *flats)
{
    int kept = 0;
    for (int i = 0; i < flats->count; i++)
        if (flats->all[i].area >= LEAST_AREA)
            flats->all[kept++] = flats->all[i];
        else
            note_facet(flats, flats->all[i].bounds);
    flats->count = kept;
}

/* The part in front of a plane, by Sutherland and Hodgman's method. */
static Shard clipped(const Shard *shard, const Flat *plane, float sign)
{
    Shard kept;
    kept.count = 0;
    for (int i = 0; i < shard->count && kept.count + 2 <= MOST_SHARD_CORNERS; i++) {
        vec3s from = shard->corners[i], to = shard->corners[(i + 1) % shard->count];
        float start = sign * height_over_flat(plane, from),
              end = sign * height_over_flat(plane, to);
        if (start > 0)
            kept.corners[kept.count++] = from;
        if ((start > 0) != (end > 0))
            kept.corners[kept.count++] = glms_vec3_lerp(from, to, start / (start - end));
    }
    return kept;
}

static Shard flat_within(const Flat *flat, Box box)
{
    vec3s one, other, middle = box_centre(box);
    tangents_of(flat->normal, &one, &other);
    middle = vec3_along(middle, flat->normal, -height_over_flat(flat, middle));
    float reach = glms_vec3_norm(box_half_size(box));
    Shard shard = {.count = 4};
    for (int i = 0; i < 4; i++)
        shard.corners[i] = vec3_along(vec3_along(middle, one, i == 0 || i == 3 ? reach : -reach),
                                      other, i < 2 ? reach : -reach);
    for (int side = 0; side < SIDES; side++) {
        Flat wall = {.offset = 0.5f * CELL_VOXELS - (side % 2 ? box.max : box.min).raw[side / 2]};
        wall.normal.raw[side / 2] = 1;
        shard = clipped(&shard, &wall, side % 2 ? -1.0f : 1.0f);
    }
    return shard;
}

static bool is_crossed(const Shard *shard, const Flat *flat)
{
    float low = INFINITY, high = -INFINITY;
    for (int i = 0; i < shard->count; i++) {
        float height = height_over_flat(flat, shard->corners[i]);
        low = min_of(low, height), high = max_of(high, height);
    }
    return low < -COPLANAR && high > COPLANAR;
}

int gobo__shatter_flat(const Flats *flats, int number, Box box, Shard shards[MOST_SHARDS])
{
    const Flat *flat = &flats->all[number];
    Box bounds = box_widened(flat->bounds, COPLANAR);
    box = (Box){glms_vec3_maxv(box.min, bounds.min), glms_vec3_minv(box.max, bounds.max)};
    shards[0] = flat_within(flat, box);
    int count = shards[0].count >= 3;
    for (const Flat *knife = flats->all; knife < flats->all + flats->count; knife++)
        for (int i = boxes_overlap(knife->bounds, box) ? count - 1 : -1; i >= 0; i--)
            if (count < MOST_SHARDS && is_crossed(&shards[i], knife)) {
                shards[count++] = clipped(&shards[i], knife, -1);
                shards[i] = clipped(&shards[i], knife, 1);
            }
    return count;
}
