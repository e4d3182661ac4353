#include "scene/model/rig.h"

#include <stdio.h>

/* The last key that is not after `time`, or else the first. */
static size_t key_before(const float *times, size_t count, float time)
{
    size_t low = 0, high = count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(times[middle] <= time ? &low : &high) = middle;
    }
    return low;
}

static void slerp(const float from[4], const float to[4], float share, float turn[4])
{
    versors start = glms_quat_normalize(glms_quat_init(from[0], from[1], from[2], from[3]));
    versors end = glms_quat_normalize(glms_quat_init(to[0], to[1], to[2], to[3]));
    if (glms_quat_dot(start, end) < 0) /* the shorter way */
        glm_vec4_negate(end.raw);
    memcpy(turn, glms_quat_slerp(start, end, share).raw, sizeof start.raw);
}

/* Hermite's cubic, between keys that are `span` seconds apart. */
static void follow_spline(const float *from, size_t width, float span, float t, float *out)
{
    const float *leaving = from + width, *arriving = from + 2 * width, *to = from + 3 * width;
    float rest = 1 - t, eased = t * t * (3 - 2 * t);
    for (size_t i = 0; i < width; i++)
        out[i] = from[i] + eased * (to[i] - from[i]) +
                 span * t * rest * (rest * leaving[i] - t * arriving[i]);
}

static void sample(const Rig *rig, const Channel *channel, float time, float *out)
{
    const float *times = rig->numbers.items + channel->times;
    size_t key = key_before(times, channel->keys, time), width = channel->width;
    bool cubic = channel->interpolation == KEYS_CUBIC;
    const float *from = rig->numbers.items + channel->values + (cubic ? 3 * key + 1 : key) * width;
    if (key + 1 == channel->keys || time <= times[key] || channel->interpolation == KEYS_STEP) {
        memcpy(out, from, width * sizeof *out);
        return;
    }
    float span = times[key + 1] - times[key], share = (time - times[key]) / span;
    if (cubic)
        follow_spline(from, width, span, share, out);
    else if (channel->property == TURNS)
        slerp(from, from + width, share, out);
    else
        for (size_t i = 0; i < width; i++)
            out[i] = from[i] + share * (from[width + i] - from[i]);
}

static void move_node(const Rig *rig, const Channel *channel, float time, Node *node)
{
    float *places[] = {node->pose.position, node->pose.rotation, node->pose.scale};
    sample(rig, channel, time, places[channel->property]);
    node->moved = true;
}

static void play(Rig *rig, int animation, float time)
{
    Range clip = rig->clips.items[animation];
    for (size_t i = clip.first; i < clip.first + clip.count; i++) {
        const Channel *channel = &rig->channels.items[i];
        Node *node = &rig->nodes.items[channel->node];
        if (channel->property == MORPHS)
            sample(rig, channel, time, rig->weights.items + node->weights.first);
        else
            move_node(rig, channel, time, node);
    }
}

static mat4s local_transform(const Node *node)
{
    return node->moved ? gobo__matrix_of_pose(&node->pose) : mat4_of(node->rest_matrix);
}

mat4s gobo__node_transform(const Rig *rig, size_t node, Range channels, float time)
{
    Node posed = rig->nodes.items[node];
    posed.pose = posed.rest, posed.moved = false;
    for (size_t i = channels.first; i < channels.first + channels.count; i++)
        if (rig->channels.items[i].node == node && rig->channels.items[i].property != MORPHS)
            move_node(rig, &rig->channels.items[i], time, &posed);
    mat4s local = local_transform(&posed);
    return posed.parent
               ? glms_mat4_mul(gobo__node_transform(rig, posed.parent - 1, channels, time), local)
               : local;
}

/* The recursion is bounded, since each node's depth was checked when it was read. */
static mat4s place_node(Rig *rig, Node *node)
{
    if (!node->placed) {
        mat4s local = local_transform(node);
        if (node->parent)
            local = glms_mat4_mul(place_node(rig, &rig->nodes.items[node->parent - 1]), local);
        node->global = matrix_of(local);
        node->placed = true;
    }
    return mat4_of(node->global);
}

void gobo__pose_rig(Rig *rig, int animation, float time)
{
    for (size_t i = 0; i < rig->nodes.count; i++) {
        Node *node = &rig->nodes.items[i];
        node->pose = node->rest;
        node->moved = node->placed = false;
    }
    for (size_t i = 0; i < rig->weights.count; i++)
        rig->weights.items[i] = rig->rest_weights.items[i];
    play(rig, animation, time);
    for (size_t i = 0; i < rig->nodes.count; i++)
        place_node(rig, &rig->nodes.items[i]);
}

bool gobo__spells_index(const char *text, size_t index)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%zu", index);
    return strcmp(text, digits) == 0;
}

int gobo__find_animation(const Rig *rig, const char *wanted)
{
    int found = GOBO_NO_ANIMATION;
    for (size_t i = 0; i < rig->animations.count; i++) {
        if (strcmp(rig->animations.items[i].name, wanted) == 0)
            return (int)i;
        found = gobo__spells_index(wanted, i) ? (int)i : found;
    }
    return found;
}

void gobo__free_rig(const gobo_hooks *hooks, Rig *rig)
{
    for (size_t i = 0; i < rig->animations.count; i++)
        gobo__release(hooks, (char *)rig->animations.items[i].name);
    ARRAY_FREE(hooks, &rig->nodes);
    ARRAY_FREE(hooks, &rig->joints);
    ARRAY_FREE(hooks, &rig->skins);
    ARRAY_FREE(hooks, &rig->rest_weights);
    ARRAY_FREE(hooks, &rig->weights);
    ARRAY_FREE(hooks, &rig->numbers);
    ARRAY_FREE(hooks, &rig->channels);
    ARRAY_FREE(hooks, &rig->animations);
    ARRAY_FREE(hooks, &rig->clips);
}
