#include "light/shadow_bounds.h"

#include "light/optics.h"

/* The caster is swept along the light until it leaves the room. */
Box gobo__sun_shadow_bounds(const gobo_light *sun, Box caster, Box room)
{
    vec3s along = glms_vec3_normalize(vec3_of(sun->direction));
    float length = MAX_LENGTH;
    for (int k = 0; k < 3; k++) {
        float ahead = along.raw[k] > 0 ? room.max.raw[k] - caster.min.raw[k]
                                       : caster.max.raw[k] - room.min.raw[k];
        length = min_of(length, max_of(ahead, 0) / max_of(fabsf(along.raw[k]), 1e-6f));
    }
    Box end = box_relative_to(caster, glms_vec3_scale(along, -length));
    return box_widened(box_union(caster, end), length * min_of(tanf(sun->angular_radius), 1));
}

/* How far from the apex of its reach a lamp's light may start. */
static float source_radius(const gobo_light *lamp)
{
    float radius = lamp->type == GOBO_LIGHT_AREA ? 0.5f * hypotf(lamp->size[0], lamp->size[1])
                                                 : lamp->radius + lamp->lens_radius;
    return radius + gobo__enclosing_setback(lamp);
}

/* The caster is scaled about the lamp until it leaves the room or the range. Widened by the lamp's
 * radius, it shades from a point all that it would from the whole lamp. */
Box gobo__lamp_shadow_bounds(const gobo_light *lamp, const LightReach *reach, Box caster, Box room)
{
    const float FILTER_ANGLE = 0.05f; /* radians that the texels of a coarse map blur a shadow by */
    Box start = box_relative_to(caster, reach->position);
    float radius = source_radius(lamp);
    start = box_widened(start, radius + FILTER_ANGLE * glms_vec3_norm(box_centre(start)));
    Box walls = box_relative_to(room, reach->position);
    float scale = (reach->range + radius) /
                  max_of(glms_vec3_norm(box_nearest_point(start, glms_vec3_zero())), 1e-6f);
    for (int k = 0; k < 3; k++) {
        if (start.min.raw[k] > 0)
            scale = min_of(scale, walls.max.raw[k] / start.min.raw[k]);
        else if (start.max.raw[k] < 0)
            scale = min_of(scale, walls.min.raw[k] / start.max.raw[k]);
    }
    scale = max_of(scale, 1);
    Box swept = box_union(
        start, (Box){glms_vec3_scale(start.min, scale), glms_vec3_scale(start.max, scale)});
    swept = box_relative_to(swept, glms_vec3_negate(reach->position));
    return (Box){box_nearest_point(room, swept.min), box_nearest_point(room, swept.max)};
}
