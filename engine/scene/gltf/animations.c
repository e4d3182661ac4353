#include "scene/gltf/animations.h"

#include "scene/gltf/pose.h"

enum { MOST_NUMBERS = 1 << 27 }; /* in all of a model's keys, and in its morph weights */

static bool read_weights(Gltf *gltf, const Place *source, Node *node)
{
    Rig *rig = &gltf->model->rig;
    Place mesh;
    if (!gobo__gltf_follow(gobo__member(source, "mesh"), &gltf->meshes, &mesh))
        return false;
    const json_t *primitive = json_array_get(json_object_get(mesh.json, "primitives"), 0);
    Place list = gobo__member(json_object_get(source->json, "weights") ? source : &mesh, "weights");
    node->weights =
        (Range){rig->rest_weights.count, json_array_size(json_object_get(primitive, "targets"))};
    if (node->weights.first + node->weights.count > MOST_NUMBERS)
        return REFUSE(source, GOBO_ERROR_LIMIT, "the model has too many morph weights");
    for (size_t i = 0; i < node->weights.count; i++)
        if (!ARRAY_PUSH(source->loader->hooks, &rig->rest_weights,
                        (float)json_number_value(json_array_get(list.json, i))))
            return NO_MEMORY(source);
    return true;
}

static bool read_nodes(Gltf *gltf)
{
    const gobo_hooks *hooks = gltf->root.loader->hooks;
    Rig *rig = &gltf->model->rig;
    if (!ARRAY_ZEROED(hooks, &rig->nodes, json_array_size(gltf->nodes.json)))
        return NO_MEMORY(&gltf->root);
    for (size_t i = 0; i < rig->nodes.count; i++) {
        Place source = gobo__element(&gltf->nodes, i);
        Node *node = &rig->nodes.items[i];
        mat4s local, global; /* finding `global` checks the node's depth */
        if (!gobo__gltf_global_transform(gltf, &source, &global) ||
            !gobo__gltf_local_transform(&source, &local) ||
            !gobo__gltf_read_pose(&source, &node->rest) || !read_weights(gltf, &source, node))
            return false;
        node->rest_matrix = matrix_of(local);
        node->parent = gltf->parents.items[i];
    }
    return ARRAY_ZEROED(hooks, &rig->weights, rig->rest_weights.count) || NO_MEMORY(&gltf->root);
}

static bool read_skin(Gltf *gltf, const Place *skin, Matrices *binds)
{
    const gobo_hooks *hooks = skin->loader->hooks;
    Rig *rig = &gltf->model->rig;
    Place list = gobo__member(skin, "joints"), node;
    Range joints = {rig->joints.count, json_array_size(list.json)};
    if (joints.count > GOBO_MAX_JOINTS)
        return REFUSE(&list, GOBO_ERROR_LIMIT, "a skin can have at most %d", GOBO_MAX_JOINTS);
    if (!gobo__gltf_read_inverse_binds(gltf, skin, joints.count, binds))
        return false;
    for (size_t i = 0; i < joints.count; i++) {
        if (!gobo__gltf_follow(gobo__element(&list, i), &gltf->nodes, &node))
            return false;
        if (!ARRAY_PUSH(hooks, &rig->joints, (Joint){node.index, binds->items[i]}))
            return NO_MEMORY(skin);
    }
    return ARRAY_PUSH(hooks, &rig->skins, joints) || NO_MEMORY(skin);
}

static bool read_skins(Gltf *gltf)
{
    Place skins = gobo__member(&gltf->root, "skins");
    Matrices binds = {0};
    bool read = true;
    for (size_t i = 0; read && i < json_array_size(skins.json); i++) {
        Place skin = gobo__element(&skins, i);
        read = read_skin(gltf, &skin, &binds);
    }
    ARRAY_FREE(skins.loader->hooks, &binds);
    return read;
}

/* Adds an accessor's numbers to the rig's. */
static bool read_numbers(Gltf *gltf, Place reference, size_t components, Range *numbers)
{
    Rig *rig = &gltf->model->rig;
    Accessor accessor;
    if (!gobo__gltf_open_accessor(gltf, reference, SHAPE(components), &accessor))
        return false;
    if (accessor.all.count > (MOST_NUMBERS - rig->numbers.count) / components)
        return REFUSE(&reference, GOBO_ERROR_LIMIT, "the model's keys hold more than %d numbers",
                      MOST_NUMBERS);
    *numbers = (Range){rig->numbers.count, accessor.all.count * components};
    if (!ARRAY_RESIZE(reference.loader->hooks, &rig->numbers, numbers->first + numbers->count))
        return NO_MEMORY(&reference);
    float *first = rig->numbers.items + numbers->first;
    gobo__gltf_read_floats(&accessor, first, components * sizeof *first);
    return all_within(first, numbers->count, -FARTHEST, FARTHEST) ||
           REJECT(&reference, "a key is not finite, or is huge");
}

static bool read_keys(Gltf *gltf, const Place *sampler, Channel *channel)
{
    static const char *const interpolations[] = {"LINEAR", "STEP", "CUBICSPLINE", NULL};
    int interpolation = KEYS_LINEAR;
    Range times, values;
    if (!gobo__read_choice(gobo__member(sampler, "interpolation"), interpolations,
                           &interpolation) ||
        !read_numbers(gltf, gobo__member(sampler, "input"), 1, &times) ||
        !read_numbers(gltf, gobo__member(sampler, "output"),
                      channel->property == MORPHS ? 1 : channel->width, &values))
        return false;
    uint64_t needed =
        (uint64_t)times.count * channel->width * (interpolation == KEYS_CUBIC ? 3 : 1);
    if (values.count != needed)
        return REJECT(sampler, "its output has %zu numbers, and its %zu keys need %.0f",
                      values.count, times.count, (double)needed);
    const float *time = gltf->model->rig.numbers.items + times.first;
    for (size_t i = 1; i < times.count; i++)
        if (time[i] < time[i - 1])
            return REJECT(sampler, "key %zu is earlier than the one before it", i);
    channel->interpolation = (Interpolation)interpolation;
    channel->keys = times.count, channel->times = times.first, channel->values = values.first;
    return true;
}

static bool read_channel(Gltf *gltf, const Place *source, const Place *samplers, float *duration)
{
    static const char *const properties[] = {"translation", "rotation", "scale", "weights", NULL};
    Rig *rig = &gltf->model->rig;
    Place target = gobo__member(source, "target"), path = gobo__member(&target, "path");
    Place reference = gobo__member(source, "sampler"), node, sampler;
    int property = MOVES;
    if (!gobo__gltf_follow(gobo__member(&target, "node"), &gltf->nodes, &node))
        return false;
    if (!node.json)
        return true; /* it belongs to an extension, and that gets a warning */
    if (!gobo__require(path) || !gobo__read_choice(path, properties, &property) ||
        !gobo__require(reference) || !gobo__gltf_follow(reference, samplers, &sampler))
        return false;
    const size_t widths[] = {3, 4, 3, rig->nodes.items[node.index].weights.count};
    Channel channel = {node.index, (Property)property, .width = widths[property]};
    if (!read_keys(gltf, &sampler, &channel))
        return false;
    *duration = max_of(*duration, rig->numbers.items[channel.times + channel.keys - 1]);
    return ARRAY_PUSH(source->loader->hooks, &rig->channels, channel) || NO_MEMORY(source);
}

/* The rig has room for one more animation and its clip. */
static bool read_animation(Gltf *gltf, const Place *source)
{
    Rig *rig = &gltf->model->rig;
    Place channels = gobo__member(source, "channels"), samplers = gobo__member(source, "samplers");
    const char *name = json_string_value(json_object_get(source->json, "name"));
    size_t size = name ? strlen(name) + 1 : 1, first = rig->channels.count;
    char *copy = gobo__allocate(source->loader->hooks, size, 1);
    if (!copy)
        return NO_MEMORY(source);
    gobo_animation *animation = &rig->animations.items[rig->animations.count++];
    *animation = (gobo_animation){memcpy(copy, name ? name : "", size), 0};
    for (size_t i = 0; i < json_array_size(channels.json); i++) {
        Place channel = gobo__element(&channels, i);
        if (!OPTIONALLY(source, "the channel is left out",
                        read_channel(gltf, &channel, &samplers, &animation->duration)))
            return false;
    }
    rig->clips.items[rig->clips.count++] = (Range){first, rig->channels.count - first};
    return true;
}

bool gobo__gltf_read_rig(Gltf *gltf)
{
    const gobo_hooks *hooks = gltf->root.loader->hooks;
    Rig *rig = &gltf->model->rig;
    Place list = gobo__member(&gltf->root, "animations");
    size_t count = json_array_size(list.json);
    if (count == 0 ||
        !TRY(&list, "the animations are left out", read_nodes(gltf) && read_skins(gltf)))
        return is_loading(&list);
    bool read = (ARRAY_RESERVE(hooks, &rig->animations, count) &&
                 ARRAY_RESERVE(hooks, &rig->clips, count)) ||
                NO_MEMORY(&list);
    for (size_t i = 0; read && i < count; i++) {
        Place animation = gobo__element(&list, i);
        read = read_animation(gltf, &animation);
    }
    return read;
}
