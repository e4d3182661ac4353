#include "scene/format/objects.h"

#include "scene/format/actors.h"
#include "scene/format/materials.h"
#include "scene/format/models.h"
#include "scene/format/placed_models.h"
#include "scene/format/stage.h"
#include "scene/load/assets.h"
#include "scene/load/fields.h"

#include <stdio.h>

typedef enum ModelColors { LINEAR_COLORS, SRGB_COLORS } ModelColors;

typedef struct ObjectKeys {
    ModelColors model_colors;
    gobo_shape shape;
    int subdivisions;
    Pose pose;
    float time;
    bool loop;
    Placement placement;
} ObjectKeys;

#define OBJECT(member) MEMBER(ObjectKeys, member)
static const Limits subdivision_count = {1, GOBO_MAX_SUBDIVISIONS, NULL};
static const Limits any_uv = {-1e9f, 1e9f, "from -1e9 to 1e9"};
static const Limits layer_mask = {0, UINT8_MAX, NULL};
static const Field object_fields[] = {
    {"shape", FIELD_CHOICE, OBJECT(shape), NAMES("plane", "box", "sphere")},
    {"subdivisions", FIELD_INTEGER, OBJECT(subdivisions), &subdivision_count},
    {"model", .kind = FIELD_OTHER},
    {"model_colors", FIELD_CHOICE, OBJECT(model_colors), NAMES("linear", "srgb")},
    {"animation", .kind = FIELD_OTHER},
    {"time", FIELD_NUMBERS, OBJECT(time), &gobo__any},
    {"loop", FIELD_FLAG, OBJECT(loop)},
    {"scale", FIELD_NUMBERS, OBJECT(pose.scale), &gobo__any},
    {"rotation", FIELD_NUMBERS, OBJECT(pose.rotation), &gobo__any},
    {"position", FIELD_NUMBERS, OBJECT(pose.position), &gobo__any},
    {"material", .kind = FIELD_OTHER},
    {"sky", .kind = FIELD_OTHER},
    {"layers", FIELD_INTEGER, OBJECT(placement.layers), &layer_mask},
    {"tint", FIELD_NUMBERS, OBJECT(placement.tint), &gobo__amount},
    {"uv_rect", FIELD_NUMBERS, OBJECT(placement.uv_rect), &any_uv},
    {"cast_shadow", FIELD_FLAG, OBJECT(placement.cast_shadow)},
    {"cast_bounce", FIELD_FLAG, OBJECT(placement.cast_bounce)},
    {"light_shadows", FIELD_FLAG, OBJECT(placement.light_shadows)},
    {0},
};

static bool check_object(const Place *value, const ObjectKeys *keys)
{
    bool shape = json_object_get(value->json, "shape"),
         model = json_object_get(value->json, "model");
    if (shape == model)
        return REJECT(value, "an object needs either \"shape\" or \"model\", and this has %s",
                      shape ? "both" : "neither");
    Place subdivisions = gobo__member(value, "subdivisions");
    if (keys->subdivisions > 1 && (model || keys->shape != GOBO_SHAPE_PLANE))
        return REJECT(&subdivisions, "only a plane can be subdivided");
    Place animation = gobo__member(value, "animation");
    if (shape && animation.json)
        return REJECT(&animation, "only a model can be animated");
    Place colors = gobo__member(value, "model_colors");
    if (shape && colors.json)
        return REJECT(&colors, "this is for an OBJ or FBX model, and a shape's colours are linear");
    Place scale = gobo__member(value, "scale");
    const float *factors = keys->pose.scale;
    if ((factors[0] == 0) + (factors[1] == 0) + (factors[2] == 0) > 1)
        return EXPECTED(&scale, "three numbers, of which at most one is 0");
    return true;
}

static bool add_shape(const Place *value, const ObjectKeys *keys)
{
    static const size_t triangles[] = {2, 12, 960};
    size_t side = (size_t)keys->subdivisions;
    vec3s half_size = {{0.5f, keys->shape == GOBO_SHAPE_PLANE ? 0 : 0.5f, 0.5f}};
    Surface surface = {
        .bounds = box_around(glms_vec3_zero(), half_size),
        .triangles = triangles[keys->shape] * side * side,
        .material = gobo_default_material_desc(),
    };
    return gobo__share_shape(value, keys->shape, keys->subdivisions, &surface.mesh) &&
           gobo__add_surface(value, &surface, &keys->placement);
}

static bool animate(Place value, const Model *model, const ObjectKeys *keys)
{
    const char *wanted = json_string_value(value.json);
    char digits[32];
    if (value.json && !wanted) {
        size_t index;
        if (!json_is_number(value.json))
            return EXPECTED(&value, "a name or an index");
        if (!gobo__read_integer(value, 0, INT32_MAX, &index))
            return false;
        snprintf(digits, sizeof digits, "%zu", index);
        wanted = digits;
    }
    return gobo__add_actor(&value, model, value.parent->index, keys->placement.transform,
                           (Playback){wanted, keys->time, keys->loop});
}

bool gobo__read_object(const Place *value)
{
    ObjectKeys keys = {
        .subdivisions = 1, .pose = REST_POSE, .loop = true, .placement = gobo__plain_placement()};
    if (!gobo__read_fields(value, object_fields, &keys) || !check_object(value, &keys) ||
        !gobo__pose_matrix(value, &keys.pose, &keys.placement.transform))
        return false;
    Place material = gobo__member(value, "material"), model = gobo__member(value, "model");
    keys.placement.material = &material;
    Place sky = gobo__member(value, "sky");
    if (sky.json && !gobo__share_sky(&sky, &keys.placement.sky))
        return false;
    if (!model.json)
        return add_shape(value, &keys);
    value->loader->srgb_colors = keys.model_colors == SRGB_COLORS;
    Path path;
    const Model *loaded = gobo__read_path(&model, &path) ? gobo__share_model(&model, &path) : NULL;
    /* The material is checked here too, in case the model has only lights. */
    gobo_material_desc unused = gobo_default_material_desc();
    return loaded && gobo__read_material(&material, &unused) &&
           gobo__add_model(value, loaded, &keys.placement) &&
           animate(gobo__member(value, "animation"), loaded, &keys) &&
           gobo__add_placed_model(value, loaded, value->index, keys.placement.transform);
}
