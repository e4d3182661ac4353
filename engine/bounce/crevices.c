#include "bounce/crevices.h"

static const float REACH = 5, STRIDE = 0.5f; /* voxels */

typedef struct Survey {
    Voxels *voxels;
    /* Not cramped, and not a hollow: the back of a level, or a space between meshes that cross. */
    bool is_room[MOST_REGIONS];
} Survey;

/* The first room whose air a ray reaches before it meets anything; or NO_REGION. */
static int room_along(const Survey *survey, vec3s start, vec3s way)
{
    for (int step = 1; STRIDE * (float)step <= REACH; step++) {
        vec3s point = vec3_along(start, way, STRIDE * (float)step);
        const int place[3] = {(int)floorf(point.x), (int)floorf(point.y), (int)floorf(point.z)};
        if (!is_in_apron(place))
            break;
        int label =
            marked_label_of(&survey->voxels->labels, apron_voxel(place[0], place[1], place[2]));
        if (survey->voxels->faces[fenced_voxel(place)] || label & BURIED || !survey->is_room[label])
            continue;
        return gobo__is_in_sight(&survey->voxels->space, start, point) ? label : NO_REGION;
    }
    return NO_REGION;
}

/* Straight out first, and then aslant. */
static int room_seen_from(const Survey *survey, const SurfacePoint *point)
{
    vec3s start = vec3_along(point->place, point->normal, RAY_CLEARANCE), across[2];
    tangents_of(point->normal, &across[0], &across[1]);
    int seen = room_along(survey, start, point->normal);
    for (int i = 0; i < 4 && seen == NO_REGION; i++) {
        vec3s aside = glms_vec3_scale(across[i % 2], i & 2 ? -1.0f : 1.0f);
        vec3s way = glms_vec3_add(aside, point->normal);
        seen = room_along(survey, start, glms_vec3_normalize(way));
    }
    survey->voxels->space.tracer->ledger->steps += seen == NO_REGION ? 35 : 10;
    return seen;
}

/* Most of a level is plain wall, and takes no rays. */
static bool is_plain(const Voxels *voxels, const int place[3], const VoxelPoints *found)
{
    const VoxelPlanes *held = &voxels->planes[fenced_voxel(place)];
    if (!voxels->faces[fenced_voxel(place)])
        return true;
    bool plain = held->count == 1;
    for (int i = 0; plain && i < found->count; i++)
        plain = glms_vec3_dot(found->points[i].normal, held->planes[0].normal) > 0.9f;
    return plain;
}

/* NO_REGION where its surfaces see none. The one that it has wins, if any of them sees that. */
static int room_of_voxel(const Survey *survey, const int place[3], const VoxelPoints *found)
{
    int marked =
        marked_label_of(&survey->voxels->labels, apron_voxel(place[0], place[1], place[2]));
    int old = marked & ~BURIED, room = NO_REGION;
    if (marked == old && survey->is_room[old] && is_plain(survey->voxels, place, found))
        return old;
    for (int i = 0; i < found->count && room != old; i++) {
        int seen = room_seen_from(survey, &found->points[i]);
        room = room == NO_REGION || seen == old ? seen : room;
    }
    return room;
}

static uint8_t most_of(const int counts[MOST_REGIONS], int favourite)
{
    for (int label = 0; label < MOST_REGIONS; label++)
        favourite = counts[label] > counts[favourite] ? label : favourite;
    return (uint8_t)favourite;
}

bool gobo__open_crevices(Voxels *voxels, const SurfelBins *bins)
{
    Survey survey = {voxels, {0}};
    for (int label = 0; label < voxels->region_count; label++)
        survey.is_room[label] =
            !is_cramped(voxels, label) && !voxels->regions[label].may_be_hollow &&
            !gobo__is_inside(&voxels->space, voxels->regions[label].middle, 3, 2);
    int moved[MOST_REGIONS][MOST_REGIONS] = {0}, place[3];
    bool changed = false;
    const VoxelPoints *found = bins->points;
    const CellSpan all = {.high = {CELL_VOXELS, CELL_VOXELS, CELL_VOXELS}};
    EACH_CELL (all, place) {
        int voxel = apron_voxel(place[0], place[1], place[2]);
        int old = label_of(&voxels->labels, voxel), room = room_of_voxel(&survey, place, found++);
        if (room == NO_REGION)
            continue;
        set_label(&voxels->labels, voxel, room);
        moved[old][room]++;
        changed |= room != old;
    }
    /* What is left of a cramped region follows. */
    uint8_t into[MOST_REGIONS] = {0};
    for (int label = 0; label < voxels->region_count; label++)
        into[label] = is_cramped(voxels, label) ? most_of(moved[label], label) : (uint8_t)label;
    if (changed)
        gobo__merge_regions(voxels, into);
    return changed;
}
