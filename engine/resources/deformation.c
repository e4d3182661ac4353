#include "resources/deformation.h"

#include "resources/streams.h"

#include <string.h>

enum { SET_WIDTH = 4, LAST_SLOT = SET_WIDTH - 1 }; /* of the joint and weight attributes */
enum { MOST_TABLE_TEXELS = 1 << 24 };              /* a place must be exact in a float */

/* Two of these fill a texel. */
typedef struct JointWeight {
    float joint, weight;
} JointWeight;

static gobo_result check_joint_sets(Device *device, const gobo_mesh_desc *desc, const char *name)
{
    if (desc->more_joint_set_count >= GOBO_MAX_VERTEX_WEIGHTS / SET_WIDTH)
        return REFUSE(device, GOBO_ERROR_LIMIT, "%s: it has more than %d weights for a vertex",
                      name, GOBO_MAX_VERTEX_WEIGHTS);
    if (desc->more_joint_set_count && !(desc->more_joints && desc->joints.data))
        return REFUSE(device, GOBO_ERROR_ARGUMENT,
                      "%s: its more_joint_set_count needs both joints and more_joints", name);
    bool paired = !desc->joints.data == !desc->weights.data;
    for (size_t i = 0; i < desc->more_joint_set_count; i++)
        paired &= desc->more_joints[i].joints.data && desc->more_joints[i].weights.data;
    return paired ? GOBO_OK
                  : REFUSE(device, GOBO_ERROR_ARGUMENT,
                           "%s: it needs both joints and weights, or neither", name);
}

gobo_result gobo__size_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   Deformation *deformation)
{
    size_t count = desc->morph_target_count;
    gobo_result result = check_joint_sets(device, desc, name);
    if (result)
        return result;
    if (count && !desc->morph_targets)
        return REFUSE(device, GOBO_ERROR_ARGUMENT,
                      "%s: it has a morph_target_count but no morph_targets", name);
    if (count > GOBO_MAX_MORPHED_VERTICES / desc->vertex_count)
        return REFUSE(device, GOBO_ERROR_LIMIT,
                      "%s: its morph targets have more than %d vertices in all", name,
                      GOBO_MAX_MORPHED_VERTICES);
    int texels = 1;
    for (size_t i = 0; i < count; i++)
        texels = greatest_of(texels, desc->morph_targets[i].tangents.data  ? 3
                                     : desc->morph_targets[i].normals.data ? 2
                                                                           : 1);
    *deformation = (Deformation){.morph_count = (uint32_t)count,
                                 .morph_texels = (uint32_t)texels,
                                 .vertex_count = (uint32_t)desc->vertex_count,
                                 .more_joint_sets = (uint32_t)desc->more_joint_set_count,
                                 .faceted = desc->faceted};
    return GOBO_OK;
}

/* A vertex lists in the table the weight of its last slot, and those of its further sets. */
static size_t most_weight_texels(const Deformation *deformation)
{
    size_t sets = deformation->more_joint_sets;
    return sets ? (2 * sets + 1) * deformation->vertex_count : 0;
}

static size_t more_joint_floats(const Deformation *deformation)
{
    return (size_t)deformation->more_joint_sets * SET_WIDTH * deformation->vertex_count;
}

size_t gobo__deformation_floats(const Deformation *deformation)
{
    return 4 * (morph_texels_of(deformation) + most_weight_texels(deformation)) +
           2 * more_joint_floats(deformation);
}

/* Sorts and normalises a vertex's weights, and gives how many are above 0. The rest repeat the
 * first joint, so that every index is sound. A vertex with no weight at all goes with its first
 * joint. */
static size_t order_weights(JointWeight *list, size_t width)
{
    float total = 0;
    for (size_t k = 0; k < width; k++)
        total += list[k].weight = max_of(list[k].weight, 0);
    for (size_t k = 0; k < width; k++)
        list[k].weight = isnormal(total) ? list[k].weight / total : (float)(k == 0);
    for (size_t i = 1; i < width; i++)
        for (size_t k = i; k > 0 && list[k].weight > list[k - 1].weight; k--) {
            glm_swapf(&list[k].weight, &list[k - 1].weight);
            glm_swapf(&list[k].joint, &list[k - 1].joint);
        }
    size_t count = 0;
    for (size_t k = 0; k < width; k++) {
        count += list[k].weight > 0;
        list[k].joint = list[k].weight > 0 ? list[k].joint : list[0].joint;
    }
    return count;
}

/* `list` has one more item than `count`, to fill the last texel with. */
static void store_weights(const JointWeight *list, size_t count, size_t vertex,
                          DeformedVertices vertices, Deformation *deformation)
{
    float *joints = vertices.joints + SET_WIDTH * vertex,
          *weights = vertices.weights + SET_WIDTH * vertex;
    for (int k = 0; k < SET_WIDTH; k++)
        joints[k] = list[k].joint, weights[k] = list[k].weight;
    if (count <= SET_WIDTH)
        return;
    size_t first = mesh_table_texels(deformation), texels = (count - LAST_SLOT + 1) / 2;
    memcpy(vertices.table + 4 * first, list + LAST_SLOT, 2 * texels * sizeof *list);
    joints[LAST_SLOT] = -1 - (float)first, weights[LAST_SLOT] = (float)texels;
    deformation->weight_texels += (uint32_t)texels;
}

static gobo_result read_more_joints(Device *device, const gobo_mesh_desc *desc, const char *name,
                                    float *joints, float *weights)
{
    gobo_result result = GOBO_OK;
    size_t step = SET_WIDTH * desc->more_joint_set_count;
    for (size_t i = 0; i < desc->more_joint_set_count && !result; i++) {
        result = gobo__read_stream(device, desc->more_joints[i].joints,
                                   (StreamShape){desc->vertex_count, SET_WIDTH, name, "joint"},
                                   joints + SET_WIDTH * i, step);
        if (!result)
            result = gobo__read_stream(device, desc->more_joints[i].weights,
                                       (StreamShape){desc->vertex_count, SET_WIDTH, name, "weight"},
                                       weights + SET_WIDTH * i, step);
    }
    return result;
}

static gobo_result count_joints(Device *device, const char *name, size_t vertex,
                                const JointWeight *list, size_t count, Deformation *deformation)
{
    for (size_t k = 0; k < count; k++) {
        float joint = list[k].joint;
        if (joint < 0 || joint >= GOBO_MAX_JOINTS || joint != floorf(joint))
            return REFUSE(device, GOBO_ERROR_ARGUMENT,
                          "%s: vertex %zu has joint %g, which is not a whole number below %d", name,
                          vertex, joint, GOBO_MAX_JOINTS);
        deformation->joint_count =
            (uint32_t)greatest_of((int)deformation->joint_count, (int)joint + 1);
    }
    return GOBO_OK;
}

static gobo_result pack_skin(Device *device, const gobo_mesh_desc *desc, const char *name,
                             DeformedVertices vertices, Deformation *deformation)
{
    size_t more = SET_WIDTH * desc->more_joint_set_count;
    float *more_joints =
        vertices.table + 4 * (morph_texels_of(deformation) + most_weight_texels(deformation));
    float *more_weights = more_joints + more_joint_floats(deformation);
    gobo_result result = read_more_joints(device, desc, name, more_joints, more_weights);
    for (size_t vertex = 0; vertex < desc->vertex_count && !result; vertex++) {
        JointWeight list[GOBO_MAX_VERTEX_WEIGHTS + 1], *next = list;
        for (size_t i = SET_WIDTH * vertex; i < SET_WIDTH * (vertex + 1); i++)
            *next++ = (JointWeight){vertices.joints[i], vertices.weights[i]};
        for (size_t i = more * vertex; i < more * (vertex + 1); i++)
            *next++ = (JointWeight){more_joints[i], more_weights[i]};
        *next++ = (JointWeight){0};
        size_t count = order_weights(list, (size_t)(next - list));
        result = count_joints(device, name, vertex, list, count, deformation);
        store_weights(list, count, vertex, vertices, deformation);
        if (!result && mesh_table_texels(deformation) > MOST_TABLE_TEXELS)
            result = REFUSE(device, GOBO_ERROR_LIMIT,
                            "%s: too many of its vertices have more than four weights", name);
    }
    return result;
}

gobo_result gobo__pack_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   DeformedVertices vertices, Deformation *deformation)
{
    static const char *const NAMES[] = {"morphed position", "morphed normal", "morphed tangent"};
    gobo_result result =
        vertices.joints ? pack_skin(device, desc, name, vertices, deformation) : GOBO_OK;
    size_t step = 4 * (size_t)deformation->morph_texels;
    for (size_t i = 0; i < deformation->morph_count; i++) {
        const gobo_morph_target *target = &desc->morph_targets[i];
        const gobo_typed_stream streams[] = {target->positions, target->normals, target->tangents};
        for (size_t k = 0; k < COUNT_OF(streams) && k < deformation->morph_texels && !result; k++)
            result = gobo__read_stream(
                device, streams[k], (StreamShape){desc->vertex_count, 3, name, NAMES[k]},
                vertices.table + i * desc->vertex_count * step + 4 * k, step);
    }
    return result;
}

void gobo__bound_deformation(DeformedVertices vertices, const Deformation *deformation)
{
    Box *joints = deformation->bounds, *targets = joints + deformation->joint_count;
    size_t count = deformation->vertex_count;
    for (size_t i = 0; i < deformation->joint_count + deformation->morph_count; i++)
        joints[i] = EMPTY_BOX;
    for (size_t i = 0; vertices.joints && i < count * SET_WIDTH; i++) {
        vec3s position = vec3_of(vertices.positions + i / SET_WIDTH * 3);
        const float *joint = &vertices.joints[i];
        bool listed = *joint < 0;
        size_t joint_count = listed ? 2 * (size_t)vertices.weights[i] : 1;
        joint = listed ? vertices.table + 4 * (size_t)(-*joint - 1) : joint;
        for (size_t k = 0; k < joint_count; k++) {
            Box *box = &joints[(size_t)joint[2 * k]];
            *box = box_with(*box, position);
        }
    }
    for (size_t i = 0; i < count * deformation->morph_count; i++)
        targets[i / count] = box_with(targets[i / count],
                                      vec3_of(vertices.table + 4 * i * deformation->morph_texels));
}
