/* Stained glass. A pane and the projector behind it are painted by the same code. */
#ifndef GOBO_DEMO_NAVE_GLASS_H
#define GOBO_DEMO_NAVE_GLASS_H

#include "paint.h"

typedef enum Glazing {
    GLAZING_SAPPHIRE,
    GLAZING_AMBER,
    GLAZING_RUBY,
    GLAZING_ROSE,
    GLAZING_COUNT
} Glazing;

vec2s pane_size(Glazing glazing); /* metres */
bool paint_pane(gobo_renderer *renderer, Glazing glazing, gobo_texture *texture);

/* A projector that throws an upright pane's picture along `direction`, through the pane itself.
 * Its position is relative to the pane's centre; `right` is the pane's, seen from indoors. */
bool create_projector(gobo_renderer *renderer, Glazing glazing, vec3s right, vec3s direction,
                      gobo_light *projector);

#endif
