/* Makes a view's Lights. With the host's threads, each task packs a part into Lights of its own,
 * and those are joined in order: the result is what one pass over them all gives. */
#ifndef GOBO_FRAME_LIGHTS_GATHER_H
#define GOBO_FRAME_LIGHTS_GATHER_H

#include "frame/lights/packer.h"

typedef struct LightPart {
    Lights lights;
    bool packed;
    IndexList kinds; /* for each of the part's kinds, its number in the joined Lights */
    size_t first_record, first_usable; /* where the part starts in the joined lists */
} LightPart;

/* Memory that is kept from one view to the next. Zero is empty. */
typedef struct LightParts {
    LightPart all[MOST_TASKS];
} LightParts;

/* False when there is no memory. Bad lights are reported, counted and left out. */
bool gobo__gather_lights(Lights *lights, LightParts *parts, const Setup *setup);
void gobo__free_light_parts(const gobo_hooks *hooks, LightParts *parts);

#endif
