/* The built-in place: a gothic nave at dusk. The renderer owns all that it is made of. */
#ifndef GOBO_DEMO_NAVE_NAVE_H
#define GOBO_DEMO_NAVE_NAVE_H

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

typedef struct Nave {
    Glow glow;
    Meshes meshes;
    Materials materials;
    Patterns patterns;
    gobo_light projectors[GLAZING_COUNT];
    gobo_ies washer;
    gobo_sh dusk;
} Nave;

bool create_nave(gobo_renderer *renderer, const Patterns *patterns, Nave *nave);
gobo_camera nave_camera(void);
/* Adds the building and exactly `light_count` lights to an empty cast, and sets the frame's air and
 * quality. */
void stage_nave(const Nave *nave, size_t light_count, float seconds, Cast *cast, gobo_frame *frame);

/* What the parts of the nave stage themselves with. */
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

/* Something small or moving. It casts no shadow, so that the shadow maps stay cached. */
static inline void add_prop(const Scene *scene, gobo_mesh mesh, gobo_material material,
                            mat4s transform)
{
    add_draw(scene->cast, mesh, material, transform)->cast_shadow = false;
}

/* windows.c */
bool create_projectors(gobo_renderer *renderer, gobo_light projectors[GLAZING_COUNT]);
void stage_windows(const Scene *scene);

/* lamps.c */
bool create_washer_profile(gobo_renderer *renderer, gobo_ies *profile);
void stage_lamps(const Scene *scene);

/* glow.c */
bool create_glow(gobo_renderer *renderer, Glow *glow);
void stage_glow(const Scene *scene);

/* flames.c: candles, and then sparks for all the lights that are still wanted. */
void stage_flames(const Scene *scene);

#endif
