#include "scene/gltf/pose.h"

#include <stdio.h>

enum { MOST_MORPHS = 16 }; /* morphs of each vertex, in the largest model allowed */

static bool add_target(const Primitive *primitive, const Place *target, float weight,
                       float (*steps)[4], Geometry *geometry)
{
    static const struct {
        const char *name;
        size_t fewest, most, offset;
    } morphed[] = {
        {"POSITION", 3, 3, offsetof(Vertex, position)},
        {"NORMAL", 3, 3, offsetof(Vertex, normal)},
        {"TANGENT", 3, 3, offsetof(Vertex, tangent)},
        {"TEXCOORD_0", 2, 2, offsetof(Vertex, uvs[0])},
        {"TEXCOORD_1", 2, 2, offsetof(Vertex, uvs[1])},
        {"COLOR_0", 3, 4, offsetof(Vertex, color)},
    };
    primitive->gltf->morphed_vertices += primitive->vertex_count;
    if (primitive->gltf->morphed_vertices > (uint64_t)MOST_MORPHS * GOBO_MAX_MODEL_VERTICES)
        return REFUSE(target, GOBO_ERROR_LIMIT, "the model morphs too many vertices");
    for (size_t kind = 0; kind < COUNT_OF(morphed); kind++) {
        Place reference = gobo__member(target, morphed[kind].name);
        Shape shape = {morphed[kind].fewest, morphed[kind].most, false};
        Accessor accessor;
        if (!reference.json)
            continue;
        if (!gobo__gltf_open_per_vertex(primitive, reference, shape, &accessor))
            return false;
        gobo__gltf_read_floats(&accessor, steps, sizeof *steps);
        for (size_t i = 0; i < primitive->vertex_count; i++) {
            float *values = (void *)((char *)&geometry->vertices.items[i] + morphed[kind].offset);
            for (size_t axis = 0; axis < accessor.all.components; axis++)
                values[axis] += isfinite(steps[i][axis]) ? weight * steps[i][axis] : 0;
        }
    }
    return true;
}

bool gobo__gltf_morph(const Primitive *primitive, const Place *weights, Geometry *geometry)
{
    const gobo_hooks *hooks = weights->loader->hooks;
    Place targets = gobo__member(primitive->place, "targets");
    float(*steps)[4] = NULL;
    bool morphed = gobo__check_list(weights);
    for (size_t i = 0; morphed && i < json_array_size(targets.json); i++) {
        Place target = gobo__element(&targets, i);
        float weight = 0;
        morphed = gobo__read_numbers(gobo__element(weights, i), &gobo__any, &weight, 1);
        if (weight == 0)
            continue;
        if (!steps)
            steps = gobo__allocate(hooks, primitive->vertex_count, sizeof *steps);
        morphed =
            steps ? add_target(primitive, &target, weight, steps, geometry) : NO_MEMORY(&target);
    }
    gobo__release(hooks, steps);
    return morphed;
}

static bool read_offsets(const Primitive *primitive, Place reference, float *first, bool *present)
{
    Accessor accessor;
    if (!reference.json)
        return true;
    if (!gobo__gltf_open_per_vertex(primitive, reference, SHAPE(3), &accessor))
        return false;
    gobo__gltf_read_floats(&accessor, first, sizeof(Offset));
    for (size_t i = 0; i < 3 * primitive->vertex_count; i++) {
        float *value = first + i / 3 * (sizeof(Offset) / sizeof(float)) + i % 3;
        *value = fabsf(*value) < FARTHEST ? *value : 0;
    }
    return *present = true;
}

bool gobo__gltf_read_targets(const Primitive *primitive, Geometry *posable)
{
    Place targets = gobo__member(primitive->place, "targets");
    size_t count = json_array_size(targets.json), vertices = primitive->vertex_count;
    uint64_t morphed =
        (uint64_t)count * (posable->has_normals ? vertices : vertices + posable->indices.count);
    primitive->gltf->animated_vertices += morphed;
    if (morphed > GOBO_MAX_MORPHED_VERTICES ||
        primitive->gltf->animated_vertices > GOBO_MAX_MODEL_VERTICES)
        return REFUSE(&targets, GOBO_ERROR_LIMIT, "they have too many vertices to be animated");
    bool read = ARRAY_ZEROED(targets.loader->hooks, &posable->offsets, count * vertices) ||
                NO_MEMORY(&targets),
         moves;
    for (size_t i = 0; read && i < count; i++) {
        Place target = gobo__element(&targets, i);
        Offset *first = &posable->offsets.items[i * vertices];
        read =
            read_offsets(primitive, gobo__member(&target, "POSITION"), first->position, &moves) &&
            read_offsets(primitive, gobo__member(&target, "NORMAL"), first->normal,
                         &posable->morphs_normals) &&
            read_offsets(primitive, gobo__member(&target, "TANGENT"), first->tangent,
                         &posable->morphs_tangents);
    }
    posable->offsets.count = read ? posable->offsets.count : 0;
    return read;
}

bool gobo__gltf_read_inverse_binds(Gltf *gltf, const Place *skin, size_t count, Matrices *joints)
{
    Place reference = gobo__member(skin, "inverseBindMatrices");
    Accessor accessor = {.all.count = count};
    if (reference.json && !gobo__gltf_open_accessor(gltf, reference, SHAPE(16), &accessor))
        return false;
    if (accessor.all.count < count || accessor.all.count > gltf->visited.count + count)
        return REJECT(&reference, "has %zu matrices, for %zu joints", accessor.all.count, count);
    if (!ARRAY_RESERVE(skin->loader->hooks, joints, accessor.all.count))
        return NO_MEMORY(skin);
    for (size_t i = 0; i < count; i++)
        joints->items[i] = matrix_of(glms_mat4_identity());
    if (reference.json)
        gobo__gltf_read_floats(&accessor, joints->items, sizeof(Matrix));
    return true;
}

bool gobo__gltf_read_joints(Gltf *gltf, const Place *node, Matrices *joints)
{
    Place skins = gobo__member(&gltf->root, "skins"), skin;
    if (!gobo__gltf_follow(gobo__member(node, "skin"), &skins, &skin))
        return false;
    Place list = gobo__member(&skin, "joints");
    size_t count = json_array_size(list.json);
    if (skin.json && !gobo__gltf_read_inverse_binds(gltf, &skin, count, joints))
        return false;
    for (size_t i = 0; i < count; i++) {
        Place joint;
        mat4s transform;
        if (!gobo__gltf_follow(gobo__element(&list, i), &gltf->nodes, &joint) ||
            !gobo__gltf_global_transform(gltf, &joint, &transform))
            return false;
        joints->items[i] = matrix_of(glms_mat4_mul(transform, mat4_of(joints->items[i])));
        if (!all_within(joints->items[i].values, 16, -FARTHEST, FARTHEST))
            return REJECT(&skin, "the matrix of joint %zu is not finite, or is huge", i);
    }
    joints->count = count;
    return true;
}

/* What a vertex's joints add up to. */
typedef struct Blend {
    Influence set; /* the set of four joints that is being read */
    Matrix sum;
    float total;
} Blend;

static bool add_joint_set(const Primitive *primitive, const char *joints_name,
                          const char *weights_name, const Matrices *joints, Blend *blends)
{
    if (!gobo__gltf_read_attribute(primitive, joints_name, SHAPE(4), blends->set.joints,
                                   sizeof *blends) ||
        !gobo__gltf_read_attribute(primitive, weights_name, SHAPE(4), blends->set.weights,
                                   sizeof *blends))
        return false;
    for (size_t i = 0; i < primitive->vertex_count; i++)
        for (int k = 0; k < 4; k++) {
            Influence *set = &blends[i].set;
            float weight = clamp_to(set->weights[k], 0, UINT16_MAX);
            float joint = weight > 0 ? floorf(set->joints[k]) : 0; /* unused joints may be junk */
            set->joints[k] = joint, set->weights[k] = weight;
            if (weight == 0)
                continue;
            if (!(joint >= 0 && joint < (float)joints->count))
                return REJECT(primitive->place, "vertex %zu has joint %g, and the skin has %zu", i,
                              joint, joints->count);
            for (int cell = 0; cell < 16; cell++)
                blends[i].sum.values[cell] += weight * joints->items[(size_t)joint].values[cell];
            blends[i].total += weight;
        }
    return true;
}

static bool keep_joint_set(const Primitive *primitive, const Blend *blends, Geometry *posable)
{
    size_t first = posable->influences.count;
    if (!ARRAY_RESIZE(primitive->place->loader->hooks, &posable->influences,
                      first + primitive->vertex_count))
        return NO_MEMORY(primitive->place);
    for (size_t i = 0; i < primitive->vertex_count; i++)
        posable->influences.items[first + i] = blends[i].set;
    return true;
}

/* Transforms a vertex, and gives whether that mirrored it. */
static bool move_vertex(mat4s transform, Vertex *vertex)
{
    vec3s x = glms_vec3(transform.col[0]), y = glms_vec3(transform.col[1]),
          z = glms_vec3(transform.col[2]);
    /* The cofactors carry a normal through any scale, but for their sign. */
    mat3s cofactors = {
        .col = {glms_vec3_cross(y, z), glms_vec3_cross(z, x), glms_vec3_cross(x, y)}};
    float sign = is_mirroring(transform) ? -1 : 1;
    vertex->position = glms_mat4_mulv3(transform, vertex->position, 1);
    vertex->normal = glms_vec3_scale(glms_mat3_mulv(cofactors, vertex->normal), sign);
    vec3_store(glms_mat4_mulv3(transform, vec3_of(vertex->tangent), 0), vertex->tangent);
    vertex->tangent[3] *= sign;
    return sign < 0;
}

static void move_vertices(const Blend *blends, const Matrices *joints, Geometry *geometry)
{
    size_t mirrored = 0;
    for (size_t i = 0; i < geometry->vertices.count; i++) {
        /* Weights seldom quite sum to 1. A vertex with none goes with the first joint. */
        mat4s transform = isnormal(blends[i].total)
                              ? glms_mat4_scale(mat4_of(blends[i].sum), 1 / blends[i].total)
                              : mat4_of(joints->items[0]);
        mirrored += move_vertex(transform, &geometry->vertices.items[i]);
    }
    uint32_t *indices = geometry->indices.items;
    for (size_t i = 0; 2 * mirrored > geometry->vertices.count && i < geometry->indices.count / 2;
         i++) {
        uint32_t first = indices[i]; /* the list backwards turns every triangle over */
        indices[i] = indices[geometry->indices.count - 1 - i];
        indices[geometry->indices.count - 1 - i] = first;
    }
}

bool gobo__gltf_skin(const Primitive *primitive, const Matrices *joints, Geometry *geometry,
                     Geometry *posable)
{
    const gobo_hooks *hooks = primitive->place->loader->hooks;
    ARRAY(Blend) blends = {0};
    bool read =
        ARRAY_ZEROED(hooks, &blends, primitive->vertex_count) || NO_MEMORY(primitive->place);
    for (int set = 0; read && blends.items && set < MOST_JOINT_SETS; set++) {
        char joints_name[32], weights_name[32];
        snprintf(joints_name, sizeof joints_name, "JOINTS_%d", set);
        snprintf(weights_name, sizeof weights_name, "WEIGHTS_%d", set);
        read = !has_attribute(primitive, joints_name) ||
               (add_joint_set(primitive, joints_name, weights_name, joints, blends.items) &&
                (!posable || keep_joint_set(primitive, blends.items, posable)));
    }
    if (!read && posable)
        posable->influences.count = 0;
    if (read && blends.items)
        move_vertices(blends.items, joints, geometry);
    ARRAY_FREE(hooks, &blends);
    return read;
}
