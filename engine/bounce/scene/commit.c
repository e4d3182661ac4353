/* Builds the trees of a level's shapes and instances, and swaps them in. */
#include "bounce/scene/level.h"
#include "bounce/tuning.h"

enum { MOST_RECENT_INSTANCES = 256, TRIANGLES_IN_LEAF = 3, TRIANGLES_FOR_NODE = 5 };

/* ---- Shapes */

TracedMesh *gobo__use_shape(Level *level, Budget *budget, const Object *object)
{
    uint64_t id = object->draw->mesh.id;
    while (level->shape_of_mesh.count <= pool_index(id))
        if (!ARRAY_PUSH(&budget->hooks, &level->shape_of_mesh, (ShapeSlot){NULL}))
            return NULL;
    ShapeSlot *slot = &level->shape_of_mesh.items[pool_index(id)];
    if (!slot->shape) {
        if (!(slot->shape = gobo__allocate_zeroed(budget, 1, sizeof(TracedMesh))))
            return NULL;
        *slot->shape = (TracedMesh){.mesh = object->mesh,
                                    .id = id,
                                    .revision = object->mesh->revision,
                                    .next = level->shapes};
        level->shapes = slot->shape;
        object->mesh->lent = true;
    }
    slot->shape->users++;
    return slot->shape;
}

/* Drops the shapes whose meshes have gone, changed or lost their users. `renderer` is NULL when the
 * meshes may all have gone already. */
void gobo__tend_shapes(Level *level, Budget *budget, const gobo_renderer *renderer)
{
    for (TracedMesh **link = &level->shapes, *shape; (shape = *link);) {
        Mesh *mesh = renderer ? find_resource(renderer, RESOURCE_MESH, shape->id) : NULL;
        if (shape->mesh && (!mesh || mesh->revision != shape->revision || shape->users == 0)) {
            level->shape_of_mesh.items[pool_index(shape->id)].shape = NULL;
            shape->mesh = NULL;
            if (mesh)
                mesh->lent = false;
        }
        *link = shape->users > 0 ? shape : shape->next;
        if (shape->users > 0) {
            link = &shape->next;
        } else {
            gobo__free_bvh(&shape->tree, budget);
            gobo__release(&budget->hooks, shape);
        }
    }
}

static size_t triangles_of_shape(const TracedMesh *shape)
{
    return shape->mesh ? (size_t)shape->mesh->index_count / 3 : 0;
}

static void allocate_shape_trees(Level *level, Budget *budget)
{
    double triangles = 1;
    for (const TracedMesh *shape = level->shapes; shape; shape = shape->next)
        triangles += (double)triangles_of_shape(shape);
    double spare_bytes =
        MESH_TREES_SHARE * (double)level->memory_limit / triangles - sizeof(uint32_t);
    double for_node = fmax(sizeof(BvhNode) / fmax(spare_bytes, 2), TRIANGLES_FOR_NODE);
    int in_leaf = for_node > TRIANGLES_FOR_NODE ? (int)(0.8 * for_node) : TRIANGLES_IN_LEAF;
    for (TracedMesh *shape = level->shapes; shape; shape = shape->next) {
        size_t count = shape->tree.nodes ? 0 : triangles_of_shape(shape);
        if (count > 0 && gobo__allocate_bvh(&shape->tree, budget, count,
                                            (size_t)((double)count / for_node) + 3, in_leaf))
            for (uint32_t i = 0; i < count; i++)
                shape->tree.items[i] = i;
    }
}

static Box bounds_of_triangle(const void *context, uint32_t triangle)
{
    const Pieces *pieces = context;
    const uint32_t *corners = pieces->triangles[triangle];
    vec3s first = pieces->positions[corners[0]];
    return box_with(box_with((Box){first, first}, pieces->positions[corners[1]]),
                    pieces->positions[corners[2]]);
}

/* ---- Instances */

void gobo__vacate_instance(Level *level, Budget *budget, MeshInstance *instance)
{
    instance->presence = INSTANCE_VACANT;
    instance->shape->users--;
    (void)ARRAY_PUSH(&budget->hooks, &level->vacancies,
                     (uint32_t)(instance - level->instances.items));
}

static bool goes_into_tree(const MeshInstance *instance, Presence tree)
{
    return instance->departure != LEAVES_NOW &&
           (instance->presence == INSTANCE_JOINING || instance->presence == IN_RECENT_TREE ||
            instance->presence == tree);
}

void gobo__begin_commit(Level *level, Budget *budget)
{
    MeshInstance *instances = level->instances.items;
    MeshInstance *end = instances ? instances + level->instances.count : NULL;
    size_t counts[2] = {0};
    level->disturbance.surfaces.count = level->disturbance.shadows.count = 0;
    for (MeshInstance *instance = instances; instance < end; instance++) {
        if (instance->presence == INSTANCE_GONE)
            gobo__vacate_instance(level, budget, instance);
        if (instance->presence == INSTANCE_VACANT)
            continue;
        if (instance->presence == INSTANCE_PENDING || instance->departure == LEAVES_NEXT)
            note_disturbance(&level->disturbance, instance->roles, instance->bounds);
        if (instance->presence == INSTANCE_PENDING)
            instance->presence = INSTANCE_JOINING;
        if (instance->departure == LEAVES_NEXT)
            instance->departure = LEAVES_NOW;
        for (Presence tree = IN_MAIN_TREE; tree <= IN_RECENT_TREE; tree++)
            counts[tree] += goes_into_tree(instance, tree);
    }
    bool few = counts[IN_MAIN_TREE] > MOST_RECENT_INSTANCES &&
               counts[IN_RECENT_TREE] <= MOST_RECENT_INSTANCES;
    Presence tree = level->next_presence = few ? IN_RECENT_TREE : IN_MAIN_TREE;
    gobo__free_bvh(&level->next_tree, budget);
    if (!gobo__allocate_bvh(&level->next_tree, budget, counts[tree], counts[tree] / 2 + 4, 1))
        return;
    uint32_t *item = level->next_tree.items;
    for (const MeshInstance *instance = instances; instance < end; instance++)
        if (goes_into_tree(instance, tree))
            *item++ = (uint32_t)(instance - instances);
    allocate_shape_trees(level, budget);
    level->changes = 0;
}

static Box bounds_of_instance(const void *context, uint32_t instance)
{
    return ((const Level *)context)->instances.items[instance].bounds;
}

bool gobo__finish_commit(Level *level, Budget *budget)
{
    for (TracedMesh *shape = level->shapes; shape; shape = shape->next)
        if (shape->mesh &&
            !gobo__build_bvh(&shape->tree, budget, bounds_of_triangle, &shape->mesh->pieces))
            return false;
    if (!gobo__build_bvh(&level->next_tree, budget, bounds_of_instance, level))
        return false;
    Presence tree = level->next_presence;
    level->bounds = EMPTY_BOX;
    for (size_t i = 0; i < level->instances.count; i++) {
        MeshInstance *instance = &level->instances.items[i];
        if (goes_into_tree(instance, tree))
            instance->presence = (uint8_t)tree;
        else if (instance->departure == LEAVES_NOW && instance->presence != INSTANCE_VACANT)
            instance->presence = INSTANCE_GONE;
        if (instance->presence <= IN_RECENT_TREE && instance->roles & BOUNCES)
            level->bounds = box_union(level->bounds, instance->bounds);
    }
    budget->work += 8 * level->instances.count;
    Bvh old = level->trees[tree]; /* the next commit frees it */
    level->trees[tree] = level->next_tree, level->next_tree = old;
    if (tree == IN_MAIN_TREE)
        level->trees[IN_RECENT_TREE].node_count = 0;
    return true;
}
