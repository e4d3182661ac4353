#include "frame/world/poses.h"

#include "base/hash.h"

enum { JOINT_TEXELS = 3 };
enum { VIEWS_OF_ROOM = 4 }; /* the table fills up with old poses, and then starts again */

static size_t joints_of(const Object *object)
{
    return object->draw->joints ? object->mesh->deformation.joint_count : 0;
}

static size_t weights_of(const Object *object)
{
    size_t given = object->draw->morph_weight_count,
           targets = object->mesh->deformation.morph_count;
    return given < targets ? given : targets;
}

/* The box around all offsets that the weighted morph targets can add to a vertex. */
static Box morph_reach(const Object *object)
{
    const Deformation *deformation = &object->mesh->deformation;
    Box reach = {0};
    for (size_t i = 0; i < weights_of(object); i++) {
        Box offsets = deformation->bounds[deformation->joint_count + i];
        float weight = object->draw->morph_weights[i];
        reach.min = vec3_along(reach.min, weight < 0 ? offsets.max : offsets.min, weight);
        reach.max = vec3_along(reach.max, weight < 0 ? offsets.min : offsets.max, weight);
    }
    return reach;
}

static Box grown(Box box, Box reach)
{
    return (Box){glms_vec3_add(box.min, reach.min), glms_vec3_add(box.max, reach.max)};
}

static const char *pose_fault(const Object *object)
{
    const gobo_draw *draw = object->draw;
    if ((draw->joint_count && !draw->joints) || (draw->morph_weight_count && !draw->morph_weights))
        return "it has a count of joints or morph weights, and they are NULL";
    if (draw->joint_count < joints_of(object))
        return "its mesh uses a joint past its joint_count";
    if (!all_within(draw->morph_weights, weights_of(object), -1e6f, 1e6f))
        return "a morph weight is not from -1e6 to 1e6";
    for (size_t i = 0; i < joints_of(object); i++) {
        const float *matrix = draw->joints + 16 * i;
        if (!all_within(matrix, 16, -1e9f, 1e9f))
            return "a joint's matrix is not finite, or is beyond 1e9";
        if (fabsf(matrix[3]) + fabsf(matrix[7]) + fabsf(matrix[11]) > 1e-3f)
            return "the last row of a joint's matrix is not 0 0 0 1: is it transposed?";
    }
    return NULL;
}

/* A skinned vertex is a mean of where its joints put it, so it lies among their boxes. */
const char *gobo__check_pose(Object *object, Box *bounds)
{
    const gobo_draw *draw = object->draw;
    const Deformation *deformation = &object->mesh->deformation;
    const char *fault = pose_fault(object);
    size_t joints = joints_of(object), weights = weights_of(object);
    *bounds = object->mesh->bounds;
    object->pose_hash = object->pose = 0;
    if (fault || joints + weights == 0)
        return fault;
    Box reach = morph_reach(object);
    *bounds = joints ? EMPTY_BOX : grown(*bounds, reach);
    for (size_t i = 0; i < joints; i++)
        if (deformation->bounds[i].min.x <= deformation->bounds[i].max.x)
            *bounds = box_union(*bounds, transformed_box(grown(deformation->bounds[i], reach),
                                                         draw->joints + 16 * i));
    /* Where a target's offsets are depends on the mesh. */
    uint64_t layout =
        weights ? (uint64_t)deformation->vertex_count * 4 + deformation->morph_texels : 0;
    uint64_t hash =
        hash_long_bytes(hash_word(joints, layout), draw->joints, joints * sizeof(float[16]));
    object->pose_hash = hash_bytes(hash, draw->morph_weights, weights * sizeof(float)) | 1;
    return NULL;
}

static size_t texels_of(const Object *object)
{
    return object->pose_hash ? 1 + JOINT_TEXELS * joints_of(object) + weights_of(object) : 0;
}

/* The caller has reserved room for the pose and its key. */
static void add_pose(PoseTable *table, const Object *object)
{
    const gobo_draw *draw = object->draw;
    gobo__add_key(&table->places, object->pose_hash, (uint32_t)table->texels.count);
    PoseTexel *header = &table->texels.items[table->texels.count], *next = header + 1;
    for (size_t i = 0; i < JOINT_TEXELS * joints_of(object); i++) {
        const float *row = draw->joints + 16 * (i / JOINT_TEXELS) + i % JOINT_TEXELS;
        *next++ = (PoseTexel){{row[0], row[4], row[8], row[12]}};
    }
    const PoseTexel *first_morph = next;
    for (size_t i = 0; i < weights_of(object); i++)
        if (draw->morph_weights[i] != 0)
            *next++ = (PoseTexel){
                {(float)(i * object->mesh->deformation.vertex_count), draw->morph_weights[i]}};
    *header =
        (PoseTexel){{(float)(first_morph - header), (float)(next - first_morph),
                     (float)object->mesh->deformation.morph_texels, (float)joints_of(object)}};
    table->texels.count += (size_t)(next - header);
    table->added++;
}

void gobo__forget_poses(PoseTable *table)
{
    table->texels.count = table->uploaded = 0;
    gobo__clear_keys(&table->places);
}

static bool is_new_pose(const PoseTable *table, const Object *object)
{
    return object->pose_hash && find_key(&table->places, object->pose_hash) == NO_INDEX;
}

/* Counts the texels of the rest pose, and of each other pose once. The table is empty, and has room
 * for their keys. */
static size_t texels_needed(PoseTable *table, const ObjectList *objects)
{
    size_t texels = 1;
    for (size_t i = 0; i < objects->count; i++)
        if (is_new_pose(table, &objects->items[i])) {
            gobo__add_key(&table->places, objects->items[i].pose_hash, 0);
            texels += texels_of(&objects->items[i]);
        }
    gobo__clear_keys(&table->places);
    return texels;
}

static gobo_result start_again(PoseTable *table, Device *device, const ObjectList *objects,
                               size_t poses)
{
    size_t most = most_pose_texels(device);
    gobo__forget_poses(table);
    bool has_memory = gobo__reserve_keys(device->hooks, &table->places, VIEWS_OF_ROOM * poses);
    size_t texels = has_memory ? texels_needed(table, objects) : 0;
    if (texels > most)
        return REFUSE(
            device, GOBO_ERROR_LIMIT,
            "a frame's different poses can have about %zu joints in all; let draws share poses",
            most / JOINT_TEXELS);
    /* Spare room for a vast crowd would take hundreds of megabytes. */
    size_t wanted = texels < most / VIEWS_OF_ROOM / 2 ? VIEWS_OF_ROOM * texels : texels;
    if (!has_memory || !ARRAY_RESERVE(device->hooks, &table->texels, wanted))
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a frame's poses");
    table->room = min_size(table->texels.capacity, most);
    table->texels.items[table->texels.count++] = (PoseTexel){0}; /* the rest pose */
    return GOBO_OK;
}

gobo_result gobo__place_poses(PoseTable *table, Device *device, ObjectList *objects)
{
    Object *first = objects->items;
    size_t poses = 0, new_poses = 0, new_texels = 0;
    bool any = false;
    for (size_t i = 0; i < objects->count; i++) {
        const Object *object = &first[i];
        bool is_new = is_new_pose(table, object);
        any |= (object->features & POSED) != 0;
        poses += object->pose_hash != 0;
        new_poses += is_new, new_texels += is_new ? texels_of(object) : 0;
    }
    table->added = 0;
    bool fits = table->texels.count > 0 && table->texels.count + new_texels <= table->room &&
                table->places.count + new_poses <= key_capacity(&table->places);
    gobo_result result = any && !fits ? start_again(table, device, objects, poses) : GOBO_OK;
    if (result)
        return result;
    for (size_t i = 0; poses && i < objects->count; i++) {
        if (is_new_pose(table, &first[i]))
            add_pose(table, &first[i]);
        first[i].pose = first[i].pose_hash ? find_key(&table->places, first[i].pose_hash) : 0;
    }
    return GOBO_OK;
}

void gobo__free_poses(const gobo_hooks *hooks, PoseTable *table)
{
    ARRAY_FREE(hooks, &table->texels);
    gobo__free_hash_table(hooks, &table->places);
}
