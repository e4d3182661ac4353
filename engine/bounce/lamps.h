/* Direct light on the patches. Each lamp remembers what it gave to which, so that one that changes
 * costs only its own pool, and one that only dims or changes colour casts no ray. */
#ifndef GOBO_BOUNCE_LAMPS_H
#define GOBO_BOUNCE_LAMPS_H

#include "bounce/shine.h"

typedef struct Gift {
    uint32_t patch;
    vec3s light; /* for a colour of 1 */
} Gift;

typedef struct Gifts {
    ARRAY(Gift) all; /* by district */
    vec3s color;
} Gifts;

/* It sweeps over the districts, and in each takes back its old gifts and makes new ones. */
typedef struct Lamp {
    Shine shine;
    uint64_t key;   /* of all that the gifts depend on */
    uint32_t index; /* among the frame's lights */
    bool claimed;   /* by one of those */
    vec3s color;
    Gifts given, giving;
    size_t taken_back, next_district;
    bool stale, sweeping;
} Lamp;

/* Zero is empty. */
typedef struct Lamps {
    ARRAY(Lamp) all;
    IndexList of_light, unmatched,
        by_key;           /* 1 + a place in `all`; lights; a hash table as the first */
    ARRAY(uint64_t) keys; /* of the unmatched */
    size_t turn;
    size_t most_gifts; /* of all together, roughly */
} Lamps;

/* `usable` lists the frame's lights that shine and have no fault. */
void gobo__match_lamps(Lamps *lamps, Field *field, Thumbnails *thumbnails, const Setup *setup,
                       const IndexList *usable);
/* Those that reach the box; or of those, the ones with shadows. */
void gobo__mark_lamps(Lamps *lamps, const Field *field, Box box, bool only_shadowed);
/* In turn, until the work is spent. True when none is left behind. */
bool gobo__shine_lamps(Lamps *lamps, Field *field);
/* With the field, so it takes nothing back. */
void gobo__free_lamps(Lamps *lamps, Ledger *ledger);

#endif
