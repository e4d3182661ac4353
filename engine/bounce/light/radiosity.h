/* Gauss-Seidel radiosity, a brick at a time. A brick gathers again once those that it sees have
 * drifted, and those whose light is likely to change most go first, as in Southwell's relaxation.
 */
#ifndef GOBO_BOUNCE_LIGHT_RADIOSITY_H
#define GOBO_BOUNCE_LIGHT_RADIOSITY_H

#include "bounce/light/links.h"

typedef struct SkyLight {
    float factors[9][4]; /* as Surroundings.ambient */
    double drift;        /* the sum of the shares that it has changed by */
} SkyLight;

/* Gives true if the sky's light has changed. */
bool gobo__set_sky_light(SkyLight *sky, const float factors[9][4]);
/* Updates the radiance that leaves a brick's patches. Call it after their direct light or their
 * colours have changed. */
void gobo__radiate_brick(Field *field, Brick *brick);
/* About the share that a brick's light would change by if it gathered; 0 when it need not. */
float gobo__residual_of(const Field *field, const Brick *brick, const SkyLight *sky);
void gobo__gather_patches(Field *field, Brick *brick, const SkyLight *sky);
/* Probes pass no light on, so they gather only when they are to be shown. */
void gobo__gather_probes(const RayCaster *caster, Brick *brick, const SkyLight *sky);

#endif
