/* The frame's lights, as lamps that keep their places from frame to frame. */
#ifndef GOBO_BOUNCE_LIGHT_LAMPS_H
#define GOBO_BOUNCE_LIGHT_LAMPS_H

#include "bounce/scene/box_list.h"
#include "bounce/scene/thumbnails.h"
#include "frame/view/setup.h"
#include "frame/world/tracker.h"
#include "light/emitter.h"

typedef struct LampImages {
    const Thumbnail *cookies[2], *profile;
    bool cube; /* the first cookie is a cube */
} LampImages;

typedef struct Lamp {
    gobo_light light;
    LampImages images;
    LightReach reach;
    vec3s color;      /* with its intensity, its `bounce` and a matte surface's 1 / pi */
    uint32_t version; /* changes with all but `color`. No two lamps share one, and none has 0 */
    uint32_t seen_in;
    uint64_t key; /* a hash of all but `color`, the same in every process */
} Lamp;

/* Zero is empty. */
typedef struct Lamps {
    ARRAY(Lamp) all;
    ARRAY(Box) bounds; /* of each one's reach; empty for a vacant place */
    IndexList vacancies;
    Tracker tracker; /* its notes are 1 + places among the lamps */
    uint32_t syncs, versions;
    BoxList changes; /* where the lamps' light has changed, until a step clears the list */
} Lamps;

/* Matches the frame's lights to the lamps, on the render thread. `usable` is as in Lights. */
void gobo__sync_lamps(Lamps *lamps, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                      const IndexList *usable);
Emitter gobo__emitter_of_lamp(const Lamp *lamp);
void gobo__free_lamps(Lamps *lamps, Budget *budget);

#endif
