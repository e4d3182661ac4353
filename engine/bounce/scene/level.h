/* The level, as rays see it: instances of meshes in a two-level tree. An instance never moves. A
 * draw that does gets a new one, and the old one leaves when the new one joins, so rays always meet
 * one whole door. Such changes are gathered into commits.
 *
 * The render thread calls all of this but gobo__finish_commit(), and only between steps. */
#ifndef GOBO_BOUNCE_SCENE_LEVEL_H
#define GOBO_BOUNCE_SCENE_LEVEL_H

#include "bounce/scene/box_list.h"
#include "bounce/scene/looks.h"

/* One revision of a mesh, which all of its instances share. */
typedef struct TracedMesh {
    Mesh *mesh; /* NULL once the mesh has been destroyed or updated */
    uint64_t id, revision;
    uint64_t contents; /* a hash, the same in every process; 0 until it is asked for */
    size_t users;
    Bvh tree;
    struct TracedMesh *next;
} TracedMesh;

typedef struct ShapeSlot {
    TracedMesh *shape;
} ShapeSlot;

/* Instances that have joined lately have a small tree of their own, which is quick to rebuild. */
typedef enum Presence {
    IN_MAIN_TREE,
    IN_RECENT_TREE,
    INSTANCE_PENDING, /* for the next commit */
    INSTANCE_JOINING, /* in the commit that is under way */
    INSTANCE_GONE,    /* but surfels may still name it */
    INSTANCE_VACANT
} Presence;

typedef enum Leaving { STAYS, LEAVES_NEXT, LEAVES_NOW } Leaving;

typedef struct MeshInstance {
    vec3s to_mesh[3]; /* rows, for what is relative to `origin` */
    vec3s origin;
    TracedMesh *shape;
    uint8_t presence, departure, roles, layers;
    bool mirrored;
    bool recolored; /* its colours have changed since the last step began */
    uint32_t seen_in;
    vec3s axes[3]; /* of its mesh, in the world */
    Box bounds;
    const Looks *looks;
    DrawLook look;
    uint64_t state, color_key; /* hashes: of what stops rays, and of its colours */
} MeshInstance;

/* Where a commit has changed what rays meet, and what casts shadows. */
typedef struct Disturbance {
    BoxList surfaces, shadows;
} Disturbance;

/* A zeroed Level is empty, and needs only its memory limit set. */
typedef struct Level {
    size_t memory_limit;
    ARRAY(MeshInstance) instances;
    IndexList vacancies;
    Tracker tracker; /* its notes are 1 + places among the instances, and its time is `syncs` */
    LooksTable looks;
    ARRAY(ShapeSlot) shape_of_mesh; /* by its place in its pool */
    TracedMesh *shapes;
    uint64_t syncs;
    size_t changes;      /* how many changes wait for the next commit */
    size_t newcomers;    /* draws that have stopped, and will join soon */
    BoxList recolorings; /* where colours have changed, until a step clears the list */

    Bvh trees[2], next_tree;
    Presence next_presence;  /* what the instances in `next_tree` will have once it is built */
    Disturbance disturbance; /* of the last commit */
    Box bounds;              /* of what bounces light */
} Level;

/* With `at_once`, every draw that is not posed counts as still. */
void gobo__sync_level(Level *level, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                      const World *world, bool at_once);
/* Starts a commit. By now, no surfel may name an instance that left in the last commit. */
void gobo__begin_commit(Level *level, Budget *budget);
/* Builds trees until the work is spent. True once rays see the new level. */
bool gobo__finish_commit(Level *level, Budget *budget);
void gobo__free_level(Level *level, Budget *budget);

/* These are in commit.c, for level.c. gobo__use_shape() gives NULL when there is no memory. */
TracedMesh *gobo__use_shape(Level *level, Budget *budget, const Object *object);
void gobo__tend_shapes(Level *level, Budget *budget, const gobo_renderer *renderer);
void gobo__vacate_instance(Level *level, Budget *budget, MeshInstance *instance);

static inline void note_disturbance(Disturbance *disturbance, uint8_t roles, Box bounds)
{
    if (roles & BOUNCES)
        list_box(&disturbance->surfaces, bounds);
    if (roles & (SHADOWS | TINTS))
        list_box(&disturbance->shadows, bounds);
}

static inline vec3s into_mesh(const MeshInstance *instance, vec3s vector)
{
    return (vec3s){{glms_vec3_dot(instance->to_mesh[0], vector),
                    glms_vec3_dot(instance->to_mesh[1], vector),
                    glms_vec3_dot(instance->to_mesh[2], vector)}};
}

static inline vec3s out_of_mesh(const MeshInstance *instance, vec3s vector)
{
    const vec3s *axes = instance->axes;
    return vec3_along(vec3_along(glms_vec3_scale(axes[0], vector.x), axes[1], vector.y), axes[2],
                      vector.z);
}

#endif
