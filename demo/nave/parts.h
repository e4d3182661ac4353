/* All that the nave is made of, and what its parts stage themselves with. */
#ifndef GOBO_DEMO_NAVE_PARTS_H
#define GOBO_DEMO_NAVE_PARTS_H

#include "cast.h"
#include "nave/materials.h"
#include "patterns.h"

typedef struct Meshes {
    gobo_mesh bay_walls, bay_mouldings, bay_vaults, pier, end_wall, end_mouldings;
    gobo_mesh bay_floor, chancel, pool_rim, cross, window_pane, rose_pane;
    gobo_mesh candle, flame, spark, urn, urn_stand, lamp_housing, corona, lantern_fittings, globe;
} Meshes;

typedef struct Glow {
    gobo_cookie picture;
    gobo_material glass;
    gobo_mesh pane;
    gobo_sky hall;
} Glow;

typedef struct Walker {
    gobo_mesh mesh;
    gobo_material habit;
} Walker;

typedef struct Nave {
    Walker walker;
    Glow glow;
    Meshes meshes;
    Materials materials;
    Patterns patterns;
    gobo_light projectors[GLAZING_COUNT];
    gobo_ies washer;
    gobo_sh dusk;
} Nave;

typedef struct Scene {
    const Nave *nave;
    Cast *cast;
    size_t light_count;
    float seconds;
} Scene;

static inline bool wants_light(const Scene *scene)
{
    return scene->cast->light_count < scene->light_count;
}

/* Something too small, or too far out of the way, to be worth a shadow. */
static inline void add_prop(const Scene *scene, gobo_mesh mesh, gobo_material material,
                            mat4s transform)
{
    add_draw(scene->cast, mesh, material, transform)->cast_shadow = false;
}

#endif
