#include "bounce/attention.h"

/* Of the picture: what a district at the camera counts for unseen. The camera may turn, things that
 * move are not met by rays, and there may be other views. */
static const float UNSEEN = 0.3f;
/* Of a district's light: about so much comes from those that it sees. */
static const float REFLECTED = 0.6f;

enum { GLANCES_ACROSS = 8, BOUNCES_FOLLOWED = 2 };

static District *district_around(const Field *field, vec3s point)
{
    District *found = NULL;
    for (int number = 0; number < field->grid_count && !found; number++) {
        const CellGrid *grid = &field->grids[number];
        int place[3];
        for (int axis = 0; axis < 3; axis++)
            place[axis] = (int)floorf(
                clamp_to((point.raw[axis] - grid->corner.raw[axis]) / grid->spacing, -1, 1 << 23));
        found = gobo__district_at(field, number, place);
    }
    return found;
}

static float unseen_at(const Field *field, vec3s point, vec3s focus)
{
    float side = DISTRICT_CELLS * field->grids[0].spacing;
    float closeness = 1 / (1 + glms_vec3_distance2(point, focus) / (side * side));
    return UNSEEN * max_of(closeness * closeness, 1e-3f); /* a floor, so that none waits long */
}

static void glance_over_view(Field *field, const View *view, vec3s focus)
{
    for (int i = 0; i < GLANCES_ACROSS * GLANCES_ACROSS; i++) {
        int column = i % GLANCES_ACROSS, row = i / GLANCES_ACROSS;
        float x = ((float)column + 0.5f) / GLANCES_ACROSS * (float)view->size[0];
        float y = ((float)row + 0.5f) / GLANCES_ACROSS * (float)view->size[1];
        Ray ray = {glms_vec3_add(focus, screen_vector_at(view->ray_origin, x, y)),
                   glms_vec3_normalize(screen_vector_at(view->ray_direction, x, y)), MAX_LENGTH,
                   BOUNCES, UINT8_MAX};
        Hit hit;
        District *met = gobo__nearest_hit(&field->tracer, ray, &hit)
                            ? district_around(field, vec3_along(ray.from, ray.way, hit.distance))
                            : NULL;
        if (met)
            met->seen += 1.0f / (GLANCES_ACROSS * GLANCES_ACROSS);
    }
}

/* Importance flows against the light, from what is seen to what that sees. */
static void follow_bounce(Field *field)
{
    District *districts = field->districts.items, *end = districts + field->districts.count;
    for (District *district = districts; district < end; district++)
        district->passed_on = REFLECTED * district->attention, district->attention = district->seen;
    for (const District *district = districts; district < end; district++) {
        for (size_t i = 0; i < district->sightings.count; i++) {
            const Sighting *sighting = &district->sightings.items[i];
            districts[sighting->district].attention += district->passed_on * sighting->share;
        }
        field->tracer.ledger->steps += 1 + district->sightings.count / 8;
    }
}

void gobo__share_attention(Field *field, const View *view, vec3s focus)
{
    District *districts = field->districts.items, *end = districts + field->districts.count;
    for (District *district = districts; district < end; district++)
        district->seen = unseen_at(field, box_centre(district->bounds), focus);
    glance_over_view(field, view, focus);
    for (District *district = districts; district < end; district++)
        district->attention = district->seen;
    for (int i = 0; i < BOUNCES_FOLLOWED; i++)
        follow_bounce(field);
}

float gobo__attention_at(const Field *field, vec3s point, vec3s focus)
{
    const District *district = district_around(field, point);
    return district ? district->attention : unseen_at(field, point, focus);
}
