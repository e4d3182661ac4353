/* The draws and custom draws that the host handed over, checked and looked up, whether or not the
 * view shows them. They point into the host's arrays, and so last for one call. */
#ifndef GOBO_FRAME_WORLD_WORLD_H
#define GOBO_FRAME_WORLD_WORLD_H

#include "frame/world/object.h"

enum { STAGES = GOBO_STAGE_HDR + 1 };

/* What came of checking the draw at one place in the host's list. Most draws stay as they are from
 * frame to frame, and then their transforms need no second look. */
typedef struct DrawCheck {
    const char *fault; /* or NULL */
    bool stale;        /* the fault is of a handle */
    bool mirrored;
    /* The mesh that the fields below were found for. It is 0 while they hold nothing. */
    uint64_t mesh, mesh_revision;
    uint64_t shape_hash;
    Box bounds;
    float transform[16];
} DrawCheck;

typedef struct World {
    Material default_material;
    ObjectList objects; /* the draws that have no fault */
    IndexList customs;  /* indices of the frame's custom draws that have no fault */
    size_t skipped;
    ARRAY(DrawCheck) checks; /* one for each draw of the longest list so far */
} World;

/* False when there is no memory. */
bool gobo__gather_world(World *world, const Setup *setup);
void gobo__free_world(const gobo_hooks *hooks, World *world);

/* Checks a draw, reporting a fault, and looks its handles up. */
bool gobo__find_object(const World *world, const Setup *setup, size_t index, Object *object);
Layering gobo__layering_in(const gobo_frame *frame, const Material *material);
/* Whether an object asks for the G-buffer, and so for all lights per pixel even where the G-buffer
 * has no room for its material. */
bool gobo__is_lit_as_deferred(const Object *object, gobo_path path);
/* Whether an object asks for the G-buffer, and its material fits there. */
bool gobo__is_deferred(const Object *object, gobo_path path);
/* The material whose layers or shader a custom draw takes, or NULL. */
const Material *gobo__custom_material(const Setup *setup, const gobo_custom_draw *custom,
                                      Layering *layering);
/* Those of an object's features that the shadow pass needs. */
Features gobo__caster_features(const Object *object);
/* Half the surface area of the draws' boxes, in square metres: a measure of how much of a level the
 * world is. */
float gobo__world_area(const World *world);
/* A custom draw's bounds, limited to what floats can square. */
Box gobo__custom_bounds(const gobo_custom_draw *custom);

/* A full mask takes even what is on no layer. */
static inline bool takes_layers(uint8_t mask, uint8_t layers)
{
    return mask == UINT8_MAX || mask & layers;
}

static inline bool casts_shadow(const gobo_custom_draw *custom)
{
    return custom->cast_shadow &&
           (custom->stage == GOBO_STAGE_GBUFFER || custom->stage == GOBO_STAGE_OPAQUE);
}

static inline bool casts_tint(const gobo_custom_draw *custom)
{
    return custom->cast_shadow && custom->tinted_shadow && custom->stage == GOBO_STAGE_TRANSPARENT;
}

static inline bool may_read_grid(const gobo_custom_draw *custom)
{
    return custom->lit &&
           (custom->stage == GOBO_STAGE_OPAQUE || custom->stage == GOBO_STAGE_TRANSPARENT);
}

#endif
