#include "bounce/sightlines.h"

static Ray ray_from(const CellSpace *space, vec3s place, vec3s way, float metres)
{
    return (Ray){vec3_along(space->corner, place, space->voxel), way, metres, BOUNCES, UINT8_MAX};
}

float gobo__open_length(const CellSpace *space, vec3s from, vec3s way, float reach)
{
    Hit hit;
    return gobo__nearest_hit(space->tracer, ray_from(space, from, way, reach * space->voxel), &hit)
               ? hit.distance / space->voxel
               : reach;
}

bool gobo__is_in_sight(const CellSpace *space, vec3s from, vec3s to)
{
    vec3s way = glms_vec3_normalize(glms_vec3_sub(to, from));
    float length = glms_vec3_distance(from, to);
    return gobo__open_length(space, from, way, length) == length;
}

bool gobo__is_inside(const CellSpace *space, vec3s place, int least_rays, int least_backs)
{
    bool in_doubt = true; /* until some ray leaves no solid; then only backs count */
    for (int i = 0; (least_rays > 0 || least_backs > 0) && least_rays <= 8 - i && i < 8; i++) {
        Hit hit;
        Ray ray = ray_from(space, place, corner_direction(3 * i % 8), MAX_LENGTH);
        bool judges = gobo__nearest_hit(space->tracer, ray, &hit) && (in_doubt || hit.back);
        RayStart start = judges ? gobo__judge_start(space->tracer, ray, &hit) : IN_THE_OPEN;
        in_doubt &= start != IN_THE_OPEN;
        least_rays -= start != IN_THE_OPEN, least_backs -= start == BEHIND_A_FACE;
    }
    return least_rays <= 0 && least_backs <= 0;
}
