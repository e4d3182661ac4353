#include "scene/format/lights.h"

#include "scene/format/optics.h"
#include "scene/format/stage.h"
#include "scene/load/assets.h"
#include "scene/load/fields.h"

typedef struct LightKeys {
    gobo_light light;
    gobo_cookie_channel channel, second_channel;
} LightKeys;

#define LIGHT(member) MEMBER(LightKeys, light.member)
static const char *const type_names[] = {"directional", "point", "spot", "area", NULL};
static const char *const channel_names[] = {"auto", "rgb", "alpha", "rgba", "stencil", NULL};
static const Limits inner_angle = {0, 179, "of degrees from 0 to 179"};
static const Limits outer_angle = {0.001f, 179, "of degrees above 0 and up to 179"};
static const Limits angular_radius = {0, 89, "of degrees from 0 to 89"};
static const Limits bounce_scale = {0, 1e6f, "from 0 to 1e6"};
static const Limits layer_mask = {0, UINT8_MAX, NULL};
static const Field light_fields[] = {
    {"type", FIELD_CHOICE, LIGHT(type), .names = type_names},
    {"position", FIELD_NUMBERS, LIGHT(position), &gobo__any},
    {"direction", FIELD_NUMBERS, LIGHT(direction), &gobo__any},
    {"up", FIELD_NUMBERS, LIGHT(up), &gobo__any},
    {"color", FIELD_NUMBERS, LIGHT(color), &gobo__not_negative},
    {"intensity", FIELD_NUMBERS, LIGHT(intensity), &gobo__not_negative},
    {"range", FIELD_NUMBERS, LIGHT(range), &gobo__positive},
    {"falloff", FIELD_CHOICE, LIGHT(falloff),
     NAMES("inverse_square", "inverse_linear", "soft", "range_squared", "none")},
    {"inner_angle", FIELD_DEGREES, LIGHT(inner_angle), &inner_angle},
    {"outer_angle", FIELD_DEGREES, LIGHT(outer_angle), &outer_angle},
    {"aspect", FIELD_NUMBERS, LIGHT(aspect), &gobo__positive},
    {"cookie", .kind = FIELD_OTHER},
    {"cookie_channel", FIELD_CHOICE, MEMBER(LightKeys, channel), .names = channel_names},
    {"cookie_size", FIELD_NUMBERS, LIGHT(cookie_size), &gobo__positive},
    {"cookie_offset", FIELD_NUMBERS, LIGHT(cookie_offset), &gobo__any},
    {"cookie_mirrored", FIELD_FLAG, LIGHT(cookie_mirrored)},
    {"cookie_rotation", FIELD_DEGREES, LIGHT(cookie_rotation), &gobo__any_turn},
    {"second_cookie", .kind = FIELD_OTHER},
    {"second_cookie_channel", FIELD_CHOICE, MEMBER(LightKeys, second_channel),
     .names = channel_names},
    {"second_cookie_rotation", FIELD_DEGREES, LIGHT(second_cookie_rotation), &gobo__any_turn},
    {"second_cookie_offset", FIELD_NUMBERS, LIGHT(second_cookie_offset), &gobo__any},
    {"iris", FIELD_NUMBERS, LIGHT(iris), &gobo__fraction},
    {"shutters", .kind = FIELD_OTHER},
    {"blur", FIELD_NUMBERS, LIGHT(blur), &gobo__fraction},
    {"lens_radius", FIELD_NUMBERS, LIGHT(lens_radius), &gobo__amount},
    {"focus", FIELD_NUMBERS, LIGHT(focus), &gobo__amount},
    {"prism", .kind = FIELD_OTHER},
    {"ies", .kind = FIELD_OTHER},
    {"shadow", FIELD_FLAG, LIGHT(shadow)},
    {"tinted_shadow", FIELD_FLAG, LIGHT(tinted_shadow)},
    {"shadow_bias", FIELD_NUMBERS, LIGHT(shadow_bias), &gobo__not_negative},
    {"shadow_layers", FIELD_INTEGER, LIGHT(shadow_layers), &layer_mask},
    {"radius", FIELD_NUMBERS, LIGHT(radius), &gobo__amount},
    {"angular_radius", FIELD_DEGREES, LIGHT(angular_radius), &angular_radius},
    {"size", FIELD_NUMBERS, LIGHT(size), &gobo__amount},
    {"beam", FIELD_FLAG, LIGHT(beam)},
    {"beam_intensity", FIELD_NUMBERS, LIGHT(beam_intensity), &bounce_scale},
    {"bounce", FIELD_NUMBERS, LIGHT(bounce), &bounce_scale},
    {"layers", FIELD_INTEGER, LIGHT(layers), &layer_mask},
    {"importance", FIELD_CHOICE, LIGHT(importance), NAMES("auto", "high", "low")},
    {0},
};

static bool check_direction(Place value, const gobo_light *light)
{
    return !glms_vec3_eq(vec3_of(light->direction), 0) ||
           EXPECTED(&value, "a vector with some length");
}

static bool check_spot(const Place *value, const gobo_light *light)
{
    Place outer = gobo__member(value, "outer_angle");
    bool projects = light->aspect > 0 || json_object_get(value->json, "cookie");
    if (projects && light->outer_angle >= GLM_PI_2f)
        return EXPECTED(&outer, "less than 90 degrees, for a spot with a cookie or an aspect");
    return true;
}

static bool read_cookie(Place value, gobo_cookie_channel channel, bool cube, gobo_cookie *cookie)
{
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = cube;
    options.channel = channel;
    return !value.json || gobo__share_cookie(&value, options, cookie);
}

static bool read_profile(Place value, gobo_light *light)
{
    if (value.json && light->type != GOBO_LIGHT_POINT && light->type != GOBO_LIGHT_SPOT)
        return REJECT(&value, "only point and spot lights take a profile");
    Path path;
    return !value.json ||
           (gobo__read_path(&value, &path) && gobo__share_ies(&value, &path, &light->ies));
}

bool gobo__read_light(const Place *value)
{
    Place type = gobo__member(value, "type");
    int type_index = 0;
    if (!gobo__read_choice(type, type_names, &type_index))
        return false;
    LightKeys keys = {gobo_default_light((gobo_light_type)type_index), GOBO_CHANNEL_AUTO,
                      GOBO_CHANNEL_AUTO};
    gobo_light *light = &keys.light;
    return gobo__read_fields(value, light_fields, &keys) && gobo__require(type) &&
           check_direction(gobo__member(value, "direction"), light) &&
           (light->type != GOBO_LIGHT_SPOT || check_spot(value, light)) &&
           gobo__read_optics(value, light) &&
           read_cookie(gobo__member(value, "cookie"), keys.channel, light->type == GOBO_LIGHT_POINT,
                       &light->cookie) &&
           read_cookie(gobo__member(value, "second_cookie"), keys.second_channel, false,
                       &light->second_cookie) &&
           read_profile(gobo__member(value, "ies"), light) && gobo__add_light(value, light);
}
