#include "light/optics.h"

static bool is_angle(const float *radians)
{
    return all_within(radians, 1, -MAX_LENGTH, MAX_LENGTH);
}

static const char *shutters_fault(const gobo_light *light)
{
    if (light->shutter_count < 0 || light->shutter_count > GOBO_MAX_SHUTTERS)
        return "its shutter_count is not from 0 to 4";
    for (int i = 0; i < light->shutter_count; i++) {
        if (!is_angle(&light->shutters[i].angle))
            return "the angle of one of its shutters is not from -1e15 to 1e15";
        if (!all_within(&light->shutters[i].depth, 1, 0, 1))
            return "the depth of one of its shutters is not from 0 to 1";
    }
    return NULL;
}

static const char *optical_field_fault(const gobo_light *light)
{
    const gobo_prism *prism = &light->prism;
    if (!is_angle(&light->cookie_rotation))
        return "its cookie_rotation is not from -1e15 to 1e15";
    if (!is_angle(&light->second_cookie_rotation))
        return "its second_cookie_rotation is not from -1e15 to 1e15";
    if (!all_finite(light->second_cookie_offset, 2))
        return "its second_cookie_offset is not finite";
    if (!all_within(&light->iris, 1, 0, 1))
        return "its iris is not from 0 to 1";
    if (!all_within(&light->blur, 1, 0, 1))
        return "its blur is not from 0 to 1";
    if (!all_within(&light->lens_radius, 1, 0, MAX_LENGTH))
        return "its lens_radius is not from 0 to 1e15";
    if (!all_within(&light->focus, 1, 0, MAX_LENGTH))
        return "its focus is not from 0 to 1e15";
    if (prism->facets != 0 && (prism->facets < 2 || prism->facets > GOBO_MAX_FACETS))
        return "its prism's facets are not 0, or from 2 to 16";
    if (!(prism->spread >= 0 && prism->spread < GLM_PI_2f))
        return "its prism's spread is not at least 0 and below 90 degrees";
    if (!is_angle(&prism->rotation))
        return "its prism's rotation is not from -1e15 to 1e15";
    return shutters_fault(light);
}

const char *gobo__optics_fault(const gobo_light *light)
{
    const char *fault = optical_field_fault(light);
    if (fault)
        return fault;
    bool has_gate = light->type == GOBO_LIGHT_SPOT && light->outer_angle < GLM_PI_2f;
    if (!has_gate && (fills_gate(light) || light->blur > 0 || has_lens_or_prism(light)))
        return "it has a second_cookie, iris, shutters, blur, lens_radius or prism, which only a "
               "spot below 90 degrees can have";
    bool turns = light->type == GOBO_LIGHT_SPOT || light->type == GOBO_LIGHT_DIRECTIONAL;
    if (light->cookie.id && light->cookie_rotation != 0 && !turns)
        return "it has a cookie_rotation, which only a spot or a directional light can have";
    if (light->cookie.id && light->cookie_mirrored && light->type == GOBO_LIGHT_POINT)
        return "it is a point light, and cannot have its cookie_mirrored";
    if (!(lens_setback(light) <= MAX_LENGTH))
        return "its lens_radius over the tangent of its outer_angle is beyond 1e15 m";
    return NULL;
}

vec3s gobo__facet_axis(const gobo_light *light, int facet)
{
    const gobo_prism *prism = &light->prism;
    if (prism->facets == 0)
        return GLMS_ZUP;
    double toward = prism->rotation + 2 * GLM_PI * facet / prism->facets;
    float sine = sinf(prism->spread);
    return (vec3s){{sine * (float)cos(toward), sine * (float)sin(toward), cosf(prism->spread)}};
}

static vec3s in_world_axes(const LightAxes *axes, vec3s local)
{
    vec3s across = vec3_along(glms_vec3_scale(axes->right, local.x), axes->up, local.y);
    return vec3_along(across, axes->forward, local.z);
}

/* Moves a light back along its axis, and takes away its lens and its prism. */
static void move_back(gobo_light *light, float metres)
{
    vec3s apex = vec3_along(vec3_of(light->position), gobo__unit_vector(light->direction), -metres);
    memcpy(light->position, apex.raw, sizeof light->position);
    light->range += metres;
    light->lens_radius = 0;
    light->prism = (gobo_prism){0};
}

gobo_light gobo__facet_of(const gobo_light *light, int facet)
{
    gobo_light copy = *light;
    if (light->prism.facets > 0) {
        LightAxes axes = gobo__light_axes(light);
        vec3s axis = gobo__facet_axis(light, facet);
        vec3s forward = in_world_axes(&axes, axis),
              up = in_world_axes(&axes, tilted(GLMS_YUP, axis));
        memcpy(copy.direction, forward.raw, sizeof copy.direction);
        memcpy(copy.up, up.raw, sizeof copy.up);
        copy.intensity /= (float)light->prism.facets;
    }
    move_back(&copy, lens_setback(light));
    return copy;
}

/* The half-angle of one facet's cone, which for a projector passes through its corners. */
static float corner_angle(const gobo_light *light)
{
    float cosine, sine;
    gobo__spot_reach(light, &cosine, &sine);
    return atan2f(sine, cosine);
}

static float fan_angle(const gobo_light *light)
{
    return min_of(corner_angle(light) + light->prism.spread, WIDEST_ANGLE);
}

/* A prism's facets fan out from the lens. Their outer edges meet on its axis, nearer to it than
 * their own apexes are. */
float gobo__enclosing_setback(const gobo_light *light)
{
    float setback = lens_setback(light);
    return setback > 0 && light->prism.facets > 0
               ? setback * sinf(corner_angle(light)) / sinf(fan_angle(light))
               : setback;
}

gobo_light gobo__enclosing_spot(const gobo_light *light)
{
    gobo_light spot = *light;
    if (!has_lens_or_prism(light))
        return spot;
    if (light->prism.facets > 0) {
        /* By the law of cosines, from the lens to the far rim of a facet. */
        float setback = lens_setback(light), length = light->range + setback;
        spot.range = sqrtf(light->range * light->range +
                           2 * setback * length * versine_of(corner_angle(light)));
        spot.outer_angle = fan_angle(light);
        spot.aspect = 0;
    }
    move_back(&spot, gobo__enclosing_setback(light));
    return spot;
}
