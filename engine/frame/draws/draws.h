/* The objects in view: culled, sorted and turned into instances. */
#ifndef GOBO_FRAME_DRAWS_DRAWS_H
#define GOBO_FRAME_DRAWS_DRAWS_H

#include "base/sort.h"
#include "frame/draws/material_table.h"
#include "frame/draws/piece_culling.h"

/* One draw call, with the mesh and material of `object`. */
typedef struct Batch {
    const Object *object;
    size_t first, count; /* a range of Draws.instances */
    MeshPart part;
} Batch;

typedef struct Draws {
    /* Indices of the world's objects in view. The last two lists are drawn forward. */
    SortList deferred, opaque, blended;
    ARRAY(Instance) instances;
    ARRAY(Batch) batches;
    SortList batch_order; /* the G-buffer's batches, near to far */
    PieceLists pieces;
    MaterialTable materials; /* the layered materials in the G-buffer */
} Draws;

/* Sorts opaque batches into the order that hides the most. */
uint64_t gobo__batch_order_key(const Object *nearest, const View *view);
/* A sort key of the distance to the bounds' centre. A distance does not change as the camera turns,
 * as a depth would. */
uint32_t gobo__distance_key(Box bounds, const View *view);
bool gobo__is_in_view(const View *view, Box world_bounds);

/* The next three functions give false or NULL when there is no memory. */
bool gobo__cull_draws(Draws *draws, const Setup *setup, const World *world);
/* Follows gobo__cull_draws(): sorts the three lists, and batches the G-buffer's. */
bool gobo__batch_draws(Draws *draws, const Setup *setup, const World *world);
Instance *gobo__add_instance(Draws *draws, const gobo_hooks *hooks, const Object *object,
                             vec3s origin);
/* Batches the objects that `list` indexes for a shadow map. It overwrites the list's keys. */
bool gobo__batch_casters(Draws *draws, const gobo_hooks *hooks, const World *world, SortList *list,
                         const PieceCulling *culling, Range *batches);
/* How the camera culls the pieces of an opaque mesh. That is done again in every frame, so it is
 * only tried where it can save many triangles. */
PieceCulling gobo__view_culling(const View *view);

void gobo__free_draws(const gobo_hooks *hooks, Draws *draws);

static inline size_t batch_triangles(Batch batch)
{
    size_t whole = (size_t)batch.object->mesh->index_count / 3;
    return batch.count * (batch.part.triangles ? batch.part.triangles : whole);
}

static inline bool same_surroundings(const Object *first, const Object *second)
{
    return first->draw->sh == second->draw->sh && first->sky == second->sky;
}

#endif
