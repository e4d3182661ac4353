/* A sun's shadow on a patch. A beam through a crack can light a whole room, so it is sampled far
 * more finely than a lamp's. */
#ifndef GOBO_BOUNCE_SUNBEAMS_H
#define GOBO_BOUNCE_SUNBEAMS_H

#include "bounce/field.h"

/* Sets the share of light that gets to each surfel that is `wanted`, which has a bit for each.
 * `to_sun` needs no start. */
void gobo__pass_sunlight(const Tracer *tracer, const Patch *patch, float spacing, Ray to_sun,
                         unsigned wanted, vec3s passed[MOST_SURFELS]);

#endif
