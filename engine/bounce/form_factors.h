/* What each patch and probe sees, by fixed rays. They are cast once, and again only when the level
 * changes near them, so the light that is gathered along them has no noise in time. */
#ifndef GOBO_BOUNCE_FORM_FACTORS_H
#define GOBO_BOUNCE_FORM_FACTORS_H

#include "bounce/field.h"

enum { FEWEST_PATCH_RAYS = 96, MOST_PATCH_RAYS = 384, PROBE_WAYS = 1 << LINK_SHIFT };

typedef struct ProbeWay {
    vec3s way;
    uint8_t sides[3]; /* that it counts for */
    float cosines[3];
} ProbeWay;

typedef struct RayPlan {
    int patch_rays; /* for one that is as large as a cell's face */
    ProbeWay ways[PROBE_WAYS];
    ARRAY(float) seen; /* scratch, for each district */
    size_t cast;       /* rays, since this was last zeroed */
} RayPlan;

void gobo__spread_probe_ways(RayPlan *plan);
/* Each goes on until the work is spent, and clears its chore when that is done. */
void gobo__cast_stale_rays(Field *field, RayPlan *plan, District *district);
/* `sun` is the way to a sky's, or zero. */
void gobo__look_for_sun(Field *field, District *district, vec3s sun);

static inline int probe_rays_for(int patch_rays)
{
    return patch_rays >= 256 ? PROBE_WAYS / 2 : PROBE_WAYS / 4;
}

#endif
