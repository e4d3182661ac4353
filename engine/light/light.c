#include "light/light.h"

#include "light/optics.h"

#include <float.h>
#include <string.h>

gobo_light gobo_default_light(gobo_light_type type)
{
    return (gobo_light){
        .type = type,
        .direction = {0, 0, -1},
        .up = {0, 1, 0},
        .color = {1, 1, 1},
        .intensity = 1,
        .range = 10,
        .outer_angle = GLM_PI_4f,
        .cookie_size = 10,
        .shadow_bias = 1,
        .layers = 255,
        .shadow_layers = 255,
        .size = {1, 1},
        .bounce = 1,
        .beam_intensity = 1,
    };
}

/* Most lights are far from every limit, which a few vector comparisons can tell. */
bool gobo__is_plain_light(const gobo_light *light)
{
#define AT(field) ((offsetof(gobo_light, field) - offsetof(gobo_light, position)) / sizeof(float))
#define THRICE(value) value, value, value
    enum { FLOATS = AT(cookie_offset[1]) }; /* `falloff` is among them, and reads as about 0 */
    static const float LOW[FLOATS] = {
        [AT(position)] = THRICE(-1e9f), [AT(direction)] = THRICE(-1e9f),
        [AT(up)] = THRICE(-1e9f),       [AT(range)] = FLT_MIN,
        [AT(outer_angle)] = FLT_MIN,    [AT(cookie_size)] = FLT_MIN,
        [AT(cookie_offset)] = -1e9f};
#undef THRICE
#undef AT
    int within = -1;
    for (size_t i = 0; i < FLOATS; i++) {
        float value;
        memcpy(&value, (const char *)light + offsetof(gobo_light, position) + i * sizeof value,
               sizeof value);
        within &= -(value >= LOW[i]) & -(value < 1e9f);
    }
    const float *direction = light->direction;
    return within && fabsf(light->cookie_offset[1]) + light->shadow_bias < 1e9f &&
           light->shadow_bias >= 0 && light->radius >= 0 && light->radius < 1e9f &&
           light->bounce >= 0 && light->bounce < 1e6f && light->beam_intensity >= 0 &&
           light->beam_intensity < 1e6f &&
           max_of(light->inner_angle, light->outer_angle) < GLM_PI_2f &&
           fabsf(direction[0]) + fabsf(direction[1]) + fabsf(direction[2]) > 0 &&
           (light->type == GOBO_LIGHT_POINT || light->type == GOBO_LIGHT_SPOT) &&
           (unsigned)light->falloff <= GOBO_FALLOFF_NONE &&
           (unsigned)light->importance <= GOBO_IMPORTANCE_LOW && !sets_optics(light);
}

static const char *infinite_field(const gobo_light *light)
{
#define FIELD(name)                                                                                \
    {                                                                                              \
        offsetof(gobo_light, name), sizeof light->name, "its " #name " is not finite"              \
    }
    static const struct {
        size_t offset, bytes;
        const char *fault;
    } fields[] = {FIELD(position),    FIELD(direction),     FIELD(up),
                  FIELD(color),       FIELD(intensity),     FIELD(range),
                  FIELD(inner_angle), FIELD(outer_angle),   FIELD(aspect),
                  FIELD(cookie_size), FIELD(cookie_offset), FIELD(shadow_bias),
                  FIELD(bounce)};
#undef FIELD
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        const void *field = (const char *)light + fields[i].offset;
        if (!all_finite(field, fields[i].bytes / sizeof(float)))
            return fields[i].fault;
    }
    return NULL;
}

static float largest_magnitude(const float values[3])
{
    return max_of(max_of(fabsf(values[0]), fabsf(values[1])), fabsf(values[2]));
}

static const char *shared_fault(const gobo_light *light)
{
    if ((unsigned)light->type > GOBO_LIGHT_AREA)
        return "its type is not a gobo_light_type";
    if ((unsigned)light->falloff > GOBO_FALLOFF_NONE)
        return "its falloff is not a gobo_falloff";
    if ((unsigned)light->importance > GOBO_IMPORTANCE_LOW)
        return "its importance is not a gobo_importance";
    if (largest_magnitude(light->position) > MAX_LENGTH)
        return "its position is beyond 1e15 m";
    if (largest_magnitude(light->direction) == 0)
        return "its direction is zero";
    if (min_of(min_of(light->color[0], light->color[1]), light->color[2]) < 0)
        return "its color is negative";
    if (light->intensity < 0)
        return "its intensity is negative";
    if (!all_within(&light->bounce, 1, 0, 1e6f))
        return "its bounce is not from 0 to 1e6";
    if (!all_within(&light->beam_intensity, 1, 0, 1e6f))
        return "its beam_intensity is not from 0 to 1e6";
    if (light->shadow_bias < 0 && light->shadow)
        return "its shadow_bias is negative";
    return NULL;
}

static const char *directional_fault(const gobo_light *light)
{
    if (light->ies.id)
        return "it is directional, and cannot have an IES profile";
    if (!(light->angular_radius >= 0 && light->angular_radius < GLM_PI_2f))
        return "its angular_radius is not at least 0 and below 90 degrees";
    if (light->cookie.id && light->cookie_size <= 0)
        return "its cookie_size is not above 0";
    if (light->cookie.id && light->cookie_size > MAX_LENGTH)
        return "its cookie_size is beyond 1e15 m";
    return NULL;
}

static const char *cone_fault(const gobo_light *light)
{
    if (light->outer_angle <= 0 || light->outer_angle > WIDEST_ANGLE)
        return "its outer_angle is not above 0 and at most 179 degrees";
    if (light->inner_angle < 0 || light->inner_angle > GLM_PIf)
        return "its inner_angle is not from 0 to 180 degrees";
    if (light->aspect < 0 || light->aspect > MAX_LENGTH)
        return "its aspect is not from 0 to 1e15";
    if (light->outer_angle >= GLM_PI_2f && (light->cookie.id || light->aspect > 0))
        return "its outer_angle is not below 90 degrees, as a cookie or an aspect needs";
    return NULL;
}

static const char *area_fault(const gobo_light *light)
{
    if (light->ies.id)
        return "it is an area light, and cannot have an IES profile";
    return all_within(light->size, 2, 0, MAX_LENGTH) ? NULL : "its size is not from 0 to 1e15";
}

static const char *body_fault(const gobo_light *light)
{
    const char *fault = infinite_field(light);
    if (!fault)
        fault = shared_fault(light);
    if (fault)
        return fault;
    if (!all_within(&light->radius, 1, 0, MAX_LENGTH))
        return "its radius is not from 0 to 1e15";
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return directional_fault(light);
    if (light->range <= 0)
        return "its range is not above 0";
    if (light->range > MAX_LENGTH)
        return "its range is beyond 1e15 m";
    if (light->type == GOBO_LIGHT_AREA)
        return area_fault(light);
    return light->type == GOBO_LIGHT_SPOT ? cone_fault(light) : NULL;
}

const char *gobo__light_fault(const gobo_light *light)
{
    if (gobo__is_plain_light(light))
        return NULL;
    const char *fault = body_fault(light);
    return fault ? fault : gobo__optics_fault(light);
}

/* In doubles, where the square of no float overflows or vanishes. */
static inline vec3s normalize(double x, double y, double z)
{
    double scale = 1 / sqrt(x * x + y * y + z * z);
    return (vec3s){{(float)(x * scale), (float)(y * scale), (float)(z * scale)}};
}

/* Whether floats alone can be trusted with a vector of this squared length. */
static bool is_ordinary(float squared)
{
    return squared > 1e-12f && squared < 1e12f;
}

static inline vec3s unit_vector(vec3s vector)
{
    float squared = glms_vec3_norm2(vector);
    return is_ordinary(squared) ? glms_vec3_scale(vector, 1 / sqrtf(squared))
                                : normalize(vector.x, vector.y, vector.z);
}

vec3s gobo__unit_vector(const float vector[3])
{
    return unit_vector(vec3_of(vector));
}

/* False when the two are parallel, to within the rounding of their floats, or `up` is zero. */
static bool find_right(const float direction[3], const float up[3], vec3s *right)
{
    double dx = direction[0], dy = direction[1], dz = direction[2];
    double ux = up[0], uy = up[1], uz = up[2];
    double x = dy * uz - dz * uy, y = dz * ux - dx * uz, z = dx * uy - dy * ux;
    double along = dx * ux + dy * uy + dz * uz;
    if (x * x + y * y + z * z <= 1e-12 * along * along)
        return false;
    *right = normalize(x, y, z);
    return true;
}

static vec3s careful_right(const gobo_light *light)
{
    vec3s right;
    if (find_right(light->direction, light->up, &right) ||
        find_right(light->direction, (const float[]){0, 0, -1}, &right))
        return right;
    return (vec3s){{copysignf(1, -light->direction[2]), 0, 0}}; /* it shines along Z; +Y is up */
}

LightAxes gobo__light_axes(const gobo_light *light)
{
    vec3s direction = vec3_of(light->direction), up = vec3_of(light->up);
    vec3s forward = unit_vector(direction), side = glms_vec3_cross(direction, up);
    float squared = glms_vec3_norm2(side), along = glms_vec3_dot(direction, up);
    bool well_apart = is_ordinary(squared) && squared > 0.001f * along * along;
    vec3s right = well_apart ? glms_vec3_scale(side, 1 / sqrtf(squared)) : careful_right(light);
    return (LightAxes){right, glms_vec3_cross(right, forward), forward};
}

void gobo__spot_reach(const gobo_light *light, float *cosine, float *sine)
{
    if (light->type == GOBO_LIGHT_AREA) {
        *cosine = 0, *sine = 1;
        return;
    }
    float along = cosf(light->outer_angle), across = sinf(light->outer_angle), scale = 1;
    if (light->aspect > 0) {
        across *= sqrtf(1 + light->aspect * light->aspect); /* to a corner */
        scale = 1 / sqrtf(along * along + across * across);
    }
    *cosine = along * scale;
    *sine = across * scale;
}

static LightReach plain_reach(const gobo_light *light)
{
    float cosine = -1, sine = 0;
    if (has_cone(light))
        gobo__spot_reach(light, &cosine, &sine);
    return (LightReach){vec3_of(light->position), unit_vector(vec3_of(light->direction)),
                        light->range, cosine, sine};
}

LightReach gobo__light_reach(const gobo_light *light)
{
    if (!has_lens_or_prism(light))
        return plain_reach(light);
    gobo_light spot = gobo__enclosing_spot(light);
    return plain_reach(&spot);
}

/* How far a reach extends along an axis, given forward's parts along and across that axis. */
static float extent_along(const LightReach *reach, float along, float across)
{
    float rim = max_of(along * reach->cosine + across * reach->sine, 0);
    return reach->range * (along >= reach->cosine ? 1 : min_of(rim + 4 * FLT_EPSILON, 1));
}

Box gobo__reach_bounds(const LightReach *reach)
{
    if (reach->cosine <= -1)
        return box_around(reach->position, glms_vec3_broadcast(reach->range));
    Box box = {reach->position, reach->position};
    const float *forward = reach->forward.raw;
    for (int axis = 0; axis < 3; axis++) {
        float second = forward[(axis + 1) % 3], third = forward[(axis + 2) % 3];
        float across = sqrtf(second * second + third * third);
        box.min.raw[axis] -= extent_along(reach, -forward[axis], across);
        box.max.raw[axis] += extent_along(reach, forward[axis], across);
    }
    return box;
}

ConeOverlap gobo__cone_overlap(const LightReach *reach, Box box)
{
    /* Only the part within range matters, and the sphere around that part is far tighter. */
    Box cube = box_around(glms_vec3_zero(), glms_vec3_broadcast(reach->range));
    Box part = {box_nearest_point(cube, glms_vec3_sub(box.min, reach->position)),
                box_nearest_point(cube, glms_vec3_sub(box.max, reach->position))};
    vec3s centre = box_centre(part), half_size = box_half_size(part);
    float radius = glms_vec3_norm(half_size), distance = glms_vec3_norm(centre);
    float along = glms_vec3_dot(centre, reach->forward);
    float across = glms_vec3_norm(vec3_along(centre, reach->forward, -along));

    float gap = across * reach->cosine - along * reach->sine;
    if (along * reach->cosine + across * reach->sine < 0) /* the apex is nearer than the side */
        gap = copysignf(distance, gap);
    float ahead = along + glms_vec3_dot(half_size, glms_vec3_abs(reach->forward));
    float rearmost = min_of(reach->cosine, 0) * reach->range;
    float rounding = 1e-5f * (distance + radius);
    return (ConeOverlap){
        .depth = min_of(radius - gap, ahead - rearmost) + rounding,
        .radius = radius,
        .cosine = min_of((along + radius * reach->sine) / max_of(distance, FLT_MIN), 1),
    };
}

bool gobo__reach_touches(const LightReach *reach, Box box)
{
    vec3s nearest = box_nearest_point(box, reach->position);
    if (glms_vec3_distance2(nearest, reach->position) > reach->range * reach->range)
        return false;
    return reach->cosine <= -1 || gobo__cone_overlap(reach, box).depth >= 0;
}

void gobo__clear_light_padding(gobo_light *light)
{
    const size_t gaps[][2] = {
        {offsetof(gobo_light, cookie_offset) + sizeof light->cookie_offset,
         offsetof(gobo_light, cookie)},
        {offsetof(gobo_light, tinted_shadow) + sizeof(bool), offsetof(gobo_light, bounce)},
        {offsetof(gobo_light, bounce) + sizeof(float), offsetof(gobo_light, second_cookie)},
        {offsetof(gobo_light, cookie_mirrored) + sizeof(bool), sizeof *light}};
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++)
        memset((char *)light + gaps[i][0], 0, gaps[i][1] - gaps[i][0]);
}
