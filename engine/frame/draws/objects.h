/* The frame's draws: checked, culled, sorted and turned into instances. */
#ifndef GOBO_FRAME_DRAWS_OBJECTS_H
#define GOBO_FRAME_DRAWS_OBJECTS_H

#include "frame/lights/strips.h"
#include "frame/view/surroundings.h"

typedef struct Object {
    const gobo_draw *draw;
    Mesh *mesh;
    const Material *material;
    const Sky *sky;    /* its own */
    Features features; /* of its mesh and material */
    Box bounds;        /* in the world */
    bool mirrored;
} Object;

/* One draw call, with the mesh and material of `object`. */
typedef struct Batch {
    const Object *object;
    size_t first, count; /* instances */
} Batch;

typedef struct Objects {
    Material default_material;
    ARRAY(Object) all;                  /* those with no fault, in view or not */
    SortList deferred, opaque, blended; /* those in view; the last two are drawn forward */
    ARRAY(Instance) instances;
    ARRAY(Batch) batches;
    SortList batch_order; /* the G-buffer's batches, near to far */
    size_t skipped;
} Objects;

/* Checks a draw, reporting a fault, and looks its handles up. */
bool gobo__find_object(const Objects *objects, gobo_renderer *renderer, const gobo_frame *frame,
                       size_t index, Object *object);
bool gobo__is_deferred(const Object *object, gobo_path path);
/* What the shadow pass needs of its features. */
Features gobo__caster_features(const Object *object);
/* Sorts opaque batches into the order that hides the most. */
uint64_t gobo__batch_order_key(const Object *nearest, const View *view);
/* Of the bounds' centre; a distance does not change as the camera turns, as a depth would. */
uint32_t gobo__distance_key(Box bounds, const View *view);
bool gobo__is_in_view(const View *view, Box world_bounds);

/* These are false or NULL when there is no memory. With GOBO_PATH_FORWARD, nothing is deferred. */
bool gobo__gather_objects(Objects *objects, gobo_renderer *renderer, const gobo_frame *frame,
                          const View *view, gobo_path path);
Instance *gobo__add_instance(Objects *objects, const gobo_hooks *hooks, const Object *object,
                             vec3s origin);
/* Batches the objects that `list` indexes for a shadow map, whatever its keys were. */
bool gobo__batch_casters(Objects *objects, const gobo_hooks *hooks, SortList *list, vec3s origin,
                         Range *batches);

void gobo__free_objects(const gobo_hooks *hooks, Objects *objects);

/* A full mask takes even what is on no layer. */
static inline bool takes_layers(uint8_t mask, uint8_t layers)
{
    return mask == UINT8_MAX || mask & layers;
}

static inline bool same_surroundings(const Object *first, const Object *second)
{
    return first->draw->sh == second->draw->sh && first->sky == second->sky;
}

static inline bool is_usable_sh(const gobo_sh *sh)
{
    return all_within((const float *)sh, sizeof *sh / sizeof(float), -MAX_LENGTH, MAX_LENGTH);
}

static inline Box box_relative_to(Box box, vec3s origin)
{
    return (Box){glms_vec3_sub(box.min, origin), glms_vec3_sub(box.max, origin)};
}

#endif
