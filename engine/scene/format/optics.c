#include "scene/format/optics.h"

const Limits gobo__any_turn = {-1e15f, 1e15f, "of degrees from -1e15 to 1e15"};

static const Limits facet_range = {2, GOBO_MAX_FACETS, NULL};
static const Limits spread_range = {0, 89, "of degrees from 0 to 89"};
static const Field prism_fields[] = {
    {"facets", FIELD_INTEGER, MEMBER(gobo_prism, facets), &facet_range},
    {"spread", FIELD_DEGREES, MEMBER(gobo_prism, spread), &spread_range},
    {"rotation", FIELD_DEGREES, MEMBER(gobo_prism, rotation), &gobo__any_turn},
    {0},
};
static const Field shutter_fields[] = {
    {"angle", FIELD_DEGREES, MEMBER(gobo_shutter, angle), &gobo__any_turn},
    {"depth", FIELD_NUMBERS, MEMBER(gobo_shutter, depth), &gobo__fraction},
    {0},
};

static bool read_prism(Place value, gobo_prism *prism)
{
    return !value.json || (gobo__read_fields(&value, prism_fields, prism) &&
                           gobo__require(gobo__member(&value, "facets")));
}

static bool read_shutters(Place list, gobo_light *light)
{
    if (!gobo__check_list(&list))
        return false;
    size_t count = json_array_size(list.json);
    if (count > GOBO_MAX_SHUTTERS)
        return EXPECTED(&list, "a list of at most 4 shutters");
    light->shutter_count = (int)count;
    for (size_t i = 0; i < count; i++) {
        Place shutter = gobo__element(&list, i);
        if (!gobo__read_fields(&shutter, shutter_fields, &light->shutters[i]))
            return false;
    }
    return true;
}

/* Names the first key that this light cannot take. A key at its default is no use of it. */
static bool check_bearer(const Place *value, const gobo_light *light)
{
    static const char GATED[] = "only a spot below 90 degrees takes it";
    bool gate = light->type == GOBO_LIGHT_SPOT && light->outer_angle < GLM_PI_2f;
    bool cookie = json_object_get(value->json, "cookie");
    const struct {
        const char *key;
        bool used, taken;
        const char *otherwise;
    } rules[] = {
        {"second_cookie", json_object_get(value->json, "second_cookie"), gate, GATED},
        {"iris", light->iris > 0, gate, GATED},
        {"shutters", light->shutter_count > 0, gate, GATED},
        {"blur", light->blur > 0, gate, GATED},
        {"lens_radius", light->lens_radius > 0, gate, GATED},
        {"prism", light->prism.facets > 0, gate, GATED},
        {"cookie_rotation", cookie && light->cookie_rotation != 0,
         gate || light->type == GOBO_LIGHT_DIRECTIONAL,
         "only spots and directional lights take it"},
        {"cookie_mirrored", cookie && light->cookie_mirrored, light->type != GOBO_LIGHT_POINT,
         "a point light does not take it"},
    };
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        Place key = gobo__member(value, rules[i].key);
        if (rules[i].used && !rules[i].taken)
            return REJECT(&key, "%s", rules[i].otherwise);
    }
    return true;
}

bool gobo__read_optics(const Place *value, gobo_light *light)
{
    return read_shutters(gobo__member(value, "shutters"), light) &&
           read_prism(gobo__member(value, "prism"), &light->prism) && check_bearer(value, light);
}
