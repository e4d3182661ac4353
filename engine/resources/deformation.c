#include "resources/deformation.h"

#include "resources/streams.h"

enum { INFLUENCES = 4 };

gobo_result gobo__size_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   Deformation *deformation)
{
    size_t count = desc->morph_target_count;
    if (!desc->joints.data != !desc->weights.data)
        return REFUSE(device, GOBO_ERROR_ARGUMENT,
                      "%s: it needs both joints and weights, or neither", name);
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
                                 .faceted = desc->faceted};
    return GOBO_OK;
}

/* A vertex with no weight at all goes with its first joint. */
static void order_influences(float joints[INFLUENCES], float weights[INFLUENCES])
{
    float total = 0;
    for (int k = 0; k < INFLUENCES; k++)
        total += weights[k] = max_of(weights[k], 0);
    for (int k = 0; k < INFLUENCES; k++)
        weights[k] = isnormal(total) ? weights[k] / total : (float)(k == 0);
    for (int i = 1; i < INFLUENCES; i++)
        for (int k = i; k > 0 && weights[k] > weights[k - 1]; k--) {
            glm_swapf(&weights[k], &weights[k - 1]);
            glm_swapf(&joints[k], &joints[k - 1]);
        }
    for (int k = 1; k < INFLUENCES; k++)
        joints[k] = weights[k] > 0 ? joints[k] : joints[0];
}

static gobo_result pack_skin(Device *device, const char *name, DeformedVertices vertices,
                             Deformation *deformation)
{
    for (size_t i = 0; i < (size_t)deformation->vertex_count * INFLUENCES; i++) {
        if (i % INFLUENCES == 0)
            order_influences(vertices.joints + i, vertices.weights + i);
        float joint = vertices.joints[i];
        if (joint < 0 || joint >= GOBO_MAX_JOINTS || joint != floorf(joint))
            return REFUSE(device, GOBO_ERROR_ARGUMENT,
                          "%s: vertex %zu has joint %g, which is not a whole number below %d", name,
                          i / INFLUENCES, joint, GOBO_MAX_JOINTS);
        deformation->joint_count =
            (uint32_t)greatest_of((int)deformation->joint_count, (int)joint + 1);
    }
    return GOBO_OK;
}

gobo_result gobo__pack_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   DeformedVertices vertices, Deformation *deformation)
{
    static const char *const NAMES[] = {"morphed position", "morphed normal", "morphed tangent"};
    gobo_result result = vertices.joints ? pack_skin(device, name, vertices, deformation) : GOBO_OK;
    size_t step = 4 * (size_t)deformation->morph_texels;
    for (size_t i = 0; i < deformation->morph_count; i++) {
        const gobo_morph_target *target = &desc->morph_targets[i];
        const gobo_typed_stream streams[] = {target->positions, target->normals, target->tangents};
        for (size_t k = 0; k < COUNT_OF(streams) && k < deformation->morph_texels && !result; k++)
            result = gobo__read_stream(
                device, streams[k], (StreamShape){desc->vertex_count, 3, name, NAMES[k]},
                vertices.morphs + i * desc->vertex_count * step + 4 * k, step);
    }
    return result;
}

void gobo__bound_deformation(DeformedVertices vertices, const Deformation *deformation)
{
    Box *joints = deformation->bounds, *targets = joints + deformation->joint_count;
    size_t count = deformation->vertex_count;
    for (size_t i = 0; i < deformation->joint_count + deformation->morph_count; i++)
        joints[i] = EMPTY_BOX;
    for (size_t i = 0; vertices.joints && i < count * INFLUENCES; i++) {
        Box *box = &joints[(size_t)vertices.joints[i]];
        *box = box_with(*box, vec3_of(vertices.positions + i / INFLUENCES * 3));
    }
    for (size_t i = 0; i < count * deformation->morph_count; i++)
        targets[i / count] = box_with(targets[i / count],
                                      vec3_of(vertices.morphs + 4 * i * deformation->morph_texels));
}
