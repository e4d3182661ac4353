/* Solves for the light between patches, by Gauss-Seidel gathering. A district gathers again only
 * when something that it sees has changed, so a still level costs nothing. */
#ifndef GOBO_BOUNCE_RADIOSITY_H
#define GOBO_BOUNCE_RADIOSITY_H

#include "base/sort.h"
#include "bounce/form_factors.h"

typedef struct Radiosity {
    float sky[9][4]; /* as Surroundings.ambient */
    double sky_drift;
    bool restless; /* some district may have to gather */
    SortList queue;
} Radiosity;

/* Until the work is spent, or it has settled. What has most attention comes first. */
void gobo__solve_radiosity(Radiosity *radiosity, Field *field, const RayPlan *plan);
void gobo__set_radiosity_sky(Radiosity *radiosity, const float sky[9][4]);

#endif
