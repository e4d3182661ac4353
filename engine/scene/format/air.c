#include "scene/format/air.h"

#include "scene/load/fields.h"
#include "scene/model/transform.h"

typedef struct VolumeKeys {
    int shape;
    Pose pose;
    float density;
} VolumeKeys;

static const Limits coordinate = {-1e15f, 1e15f, "from -1e15 to 1e15"};
static const Limits falloff = {FLT_MIN, 1e15f, "above 0 and up to 1e15"};
static const Limits cloud_size = {0.001f, 1e15f, "from 0.001 to 1e15"};

#define FRAME(member) MEMBER(gobo_frame, member)
static const Field fog_fields[] = {
    {"density", FIELD_NUMBERS, FRAME(fog.density), &gobo__amount},
    {"color", FIELD_NUMBERS, FRAME(fog.color), &gobo__amount},
    {"base", FIELD_NUMBERS, FRAME(fog_height.base), &coordinate},
    {"falloff", FIELD_NUMBERS, FRAME(fog_height.falloff), &falloff},
    {0},
};

static const Field height_fields[] = {
    {"base", FIELD_NUMBERS, FRAME(haze_height.base), &coordinate},
    {"falloff", FIELD_NUMBERS, FRAME(haze_height.falloff), &falloff},
    {0},
};

static const Field noise_fields[] = {
    {"amount", FIELD_NUMBERS, FRAME(haze_noise.amount), &gobo__fraction},
    {"size", FIELD_NUMBERS, FRAME(haze_noise.size), &cloud_size},
    {"offset", FIELD_NUMBERS, FRAME(haze_noise.offset), &coordinate},
    {0},
};

#define VOLUME(member) MEMBER(VolumeKeys, member)
static const Field volume_fields[] = {
    {"shape", FIELD_CHOICE, VOLUME(shape), NAMES("box", "sphere")},
    {"scale", FIELD_NUMBERS, VOLUME(pose.scale), &coordinate},
    {"rotation", FIELD_NUMBERS, VOLUME(pose.rotation), &gobo__any},
    {"position", FIELD_NUMBERS, VOLUME(pose.position), &coordinate},
    {"density", FIELD_NUMBERS, VOLUME(density), &gobo__amount},
    {0},
};

static bool read_volume(const Place *value, gobo_haze_volume *volume)
{
    VolumeKeys keys = {.pose = REST_POSE};
    mat4s transform;
    if (!gobo__read_fields(value, volume_fields, &keys) ||
        !gobo__require(gobo__member(value, "shape")) ||
        !gobo__require(gobo__member(value, "density")) ||
        !gobo__pose_matrix(value, &keys.pose, &transform))
        return false;
    *volume = gobo_default_haze_volume(keys.shape ? GOBO_SHAPE_SPHERE : GOBO_SHAPE_BOX);
    memcpy(volume->transform, transform.raw, sizeof volume->transform);
    volume->density = keys.density;
    return true;
}

static bool read_volumes(Place list, gobo_scene *scene)
{
    if (!gobo__check_list(&list))
        return false;
    size_t count = json_array_size(list.json);
    if (count > GOBO_MAX_HAZE_VOLUMES)
        return REFUSE(&list, GOBO_ERROR_LIMIT, "there are %zu volumes, and the most is %d", count,
                      GOBO_MAX_HAZE_VOLUMES);
    if (!ARRAY_RESIZE(&scene->hooks, &scene->haze_volumes, count))
        return NO_MEMORY(&list);
    for (size_t i = 0; i < count; i++) {
        Place element = gobo__element(&list, i);
        if (!read_volume(&element, &scene->haze_volumes.items[i]))
            return false;
    }
    scene->settings.haze_volumes = scene->haze_volumes.items;
    scene->settings.haze_volume_count = count;
    return true;
}

bool gobo__read_air(const Place *root)
{
    gobo_scene *scene = root->loader->scene;
    Place fog = gobo__member(root, "fog"), height = gobo__member(root, "haze_height");
    Place noise = gobo__member(root, "haze_noise");
    return gobo__read_fields(&fog, fog_fields, &scene->settings) &&
           gobo__read_fields(&height, height_fields, &scene->settings) &&
           (!height.json || gobo__require(gobo__member(&height, "falloff"))) &&
           gobo__read_fields(&noise, noise_fields, &scene->settings) &&
           read_volumes(gobo__member(root, "haze_volumes"), scene);
}
