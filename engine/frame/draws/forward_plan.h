/* Which lights each forward-drawn object gets, and how. */
#ifndef GOBO_FRAME_DRAWS_FORWARD_PLAN_H
#define GOBO_FRAME_DRAWS_FORWARD_PLAN_H

#include "frame/draws/callbacks.h"
#include "frame/lights/lights.h"
#include "light/ranking.h"

/* One draw call: an instance of the object for each of its per-pixel lights of one kind. */
typedef struct LightRun {
    uint32_t kind;
    Batch batch;
    Rect reach; /* the pixels that its lights may reach */
} LightRun;

typedef struct ForwardObject {
    const Callback *callback; /* a host's draw; if it is set, the other fields are unused */
    Batch base;
    Features lighting; /* LIGHT_GRID, LOWER_TIERS and HIDDEN_SIDES */
    bool one_pass;     /* it has no lights of its own, so its batch may hold several objects */
    bool has_main;     /* the base pass draws a directional light, of `main_kind` */
    uint32_t main_kind;
    Range runs;
    float sh_lights[9][4];
    VertexLight vertex_lights[VERTEX_LIGHTS];
    float tier_color[4];
} ForwardObject;

typedef struct ForwardPlan {
    ARRAY(ForwardObject) objects;
    SortList opaque; /* indices of `objects`: by shader, then near to far */
    Range blended;   /* the rest of `objects`, far to near */
    ARRAY(LightRun) runs;
    SortList opaque_runs;      /* by shader, then by kind */
    Ranker ranker, low_ranker; /* the second ranks low lights, for objects lit through the grid */
    IndexList low_lights;
    SortList by_kind;
    /* The features of all objects that may be drawn in passes, in view or not. */
    Features lit_features;
    uint32_t sun_traits; /* the traits of all the base passes' directional lights */
} ForwardPlan;

/* Those of an object's features that matter to a pass that adds a light. */
static inline Features added_light_features(Features object)
{
    return object & ~(WITH(EMISSIVE_MAP) | WITH(SH_AMBIENT) | WITH(OCCLUSION_MAP) |
                      WITH_IF(LIGHT_MAP, !(object & WITH(TRANSMISSION))) | WITH(ALPHA_ADD) |
                      WITH(REFLECTIONS) | WITH(SKY_MAP));
}

static inline Features lit_features_of(Features object)
{
    return object & WITH(UNLIT) ? 0 : added_light_features(object);
}

/* Those of an object's features that matter to how much light it lets through. */
static inline Features transmittance_features(Features object)
{
    return added_light_features(object) &
           ~(WITH(PER_VERTEX) | WITH(SMOOTH_GLOSS) | WITH(HIDDEN_SIDES));
}

/* Each side of glass takes two draws, which nothing may come between: its tint, then its light. */
static inline bool tints(const Object *object)
{
    return object->features & WITH(TRANSMISSION);
}

/* Whether an object gets every light through the grid, low ones too, whatever pixel_lights says. A
 * material's own shader needs the whole sum, and an object that the G-buffer has no room for must
 * look as if it were deferred. */
static inline bool takes_every_light(const Object *object, gobo_path path)
{
    return object->layering & OWN_SHADING ||
           (object->layering && gobo__is_lit_as_deferred(object, path));
}

/* What a double-sided blended object needs, to draw its back and then its front in one call. */
Features gobo__side_features(const Object *object);

typedef struct ForwardInputs {
    const Setup *setup;
    const World *world;
    const Callbacks *callbacks;
    Lights *lights; /* gains records for lights on vertices out of view */
    Draws *draws;   /* gains instances */
    bool uses_grid;
} ForwardInputs;

/* Whether any forward object in view is lit through the grid. It does not read `uses_grid`. */
bool gobo__forward_needs_grid(const ForwardInputs *in);
/* False when there is no memory. */
bool gobo__plan_forward(ForwardPlan *forward, const ForwardInputs *in);
void gobo__free_forward_plan(const gobo_hooks *hooks, ForwardPlan *forward);

#endif
