/* The area lights that an emissive mesh shows. Makes no GL call. */
#ifndef GOBO_FRAME_REFLECTIONS_SHOWN_LAMPS_H
#define GOBO_FRAME_REFLECTIONS_SHOWN_LAMPS_H

#include "frame/world/world.h"
#include "layouts/reflections.h"

/* Zero is empty. */
typedef struct ShownLamps {
    ARRAY(ShownLamp) all; /* their centres are in the world */
    IndexList glowing;    /* the world's objects that are emissive */
} ShownLamps;

/* False when there is no memory. */
bool gobo__find_shown_lamps(ShownLamps *lamps, const Setup *setup, const World *world);
/* Finds the shown lamps that are nearest a view's origin, and places them relative to that. Gives
 * how many. */
int gobo__nearest_shown_lamps(const ShownLamps *lamps, vec3s origin,
                              ShownLamp nearest[MOST_SHOWN_LAMPS]);
void gobo__free_shown_lamps(const gobo_hooks *hooks, ShownLamps *lamps);

#endif
