/* Which shadow maps the frame reads, and which of them must be drawn again. */
#ifndef GOBO_FRAME_SHADOWS_SHADOW_PLAN_H
#define GOBO_FRAME_SHADOWS_SHADOW_PLAN_H

#include "frame/draws/callbacks.h"
#include "frame/lights/lights.h"
#include "frame/shadows/atlas.h"
#include "frame/shadows/cascades.h"
#include "light/box_tree.h"

/* A map to draw. */
typedef struct ShadowMap {
    Rect viewport;
    float matrix[16]; /* from positions relative to `origin` */
    vec3s origin;
    Range batches, custom;
} ShadowMap;

typedef struct Caster {
    uint64_t hash; /* changes when its shadow may */
    size_t index;  /* of its object, or of its custom draw */
    bool custom;
    uint8_t layers;
} Caster;

/* Beside each request. */
typedef struct ShadowOwner {
    uint32_t record;
    int cascades; /* how many requests its light made, or 0 unless it is directional */
    LightBox square;
} ShadowOwner;

typedef struct ShadowPlan {
    ARRAY(ShadowMap) maps;
    IndexList custom; /* custom draws, for the maps' ranges */
    size_t shadows, shrunk, faded;

    ARRAY(Caster) casters;
    ARRAY(Box) caster_bounds;
    BoxTree tree;
    ARRAY(ShadowRequest) requests;
    ARRAY(ShadowOwner) owners;
    IndexList nearby; /* one light's casters, as entries of the tree */
    IndexList seen;   /* the casters of one of its maps */
    SortList to_batch;
} ShadowPlan;

typedef struct ShadowPlanner {
    const Setup *setup;
    const World *world;
    const Callbacks *callbacks;
    Lights *lights;
    Draws *draws;
    ShadowAtlas *atlas;
    ShadowPlan *shadows;
} ShadowPlanner;

/* False when there is no memory. The cache then trusts that the maps get drawn. */
bool gobo__plan_shadows(const ShadowPlanner *planner);
void gobo__free_shadow_plan(const gobo_hooks *hooks, ShadowPlan *shadows);

/* For shadow_plan.c, from shadow_maps.c: each makes the maps of one light, whose requests start at
 * `first`, and tells the light of them. */
bool gobo__map_local_shadow(const ShadowPlanner *planner, size_t first);
bool gobo__map_sun_shadow(const ShadowPlanner *planner, size_t first);

#endif
