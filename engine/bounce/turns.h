/* Lamps that have changed take turns at renewing their gifts. When a frame has not work enough for
 * all, those that light the view come first and most often, and none waits for ever. */
#ifndef GOBO_BOUNCE_TURNS_H
#define GOBO_BOUNCE_TURNS_H

#include "base/sort.h"
#include "bounce/lamps.h"

typedef struct Turns {
    size_t most_gifts; /* of all lamps together, roughly */
    size_t taken, last_ranked;
    uint32_t update; /* its number, from 1 */
    /* Scratch. */
    SortList lamps, districts;
    IndexList owed_since;
    GiftList fresh;
} Turns;

/* Until the work is spent. True when no lamp is left behind. */
bool gobo__take_turns(Turns *turns, Lamps *lamps, Field *field, vec3s focus);
bool gobo__is_any_lamp_behind(const Lamps *lamps);
void gobo__free_turns(Turns *turns, Ledger *ledger);

#endif
