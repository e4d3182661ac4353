/* The frame's lights, as bounce light knows them from one frame to the next. */
#ifndef GOBO_BOUNCE_LAMPS_H
#define GOBO_BOUNCE_LAMPS_H

#include "base/hash_table.h"
#include "bounce/gifts.h"

typedef struct Lamp {
    Shine shine;
    uint64_t key;   /* of all that the gifts depend on */
    uint32_t index; /* among the frame's lights */
    bool claimed;   /* by one of those */
    bool stale;     /* it has changed since its last turn */
    vec3s color;
    Gifts gifts;

    /* Of its turns; see turns.h. */
    IndexList owed_since;  /* for each district an update's number, or 0. Empty if it owes none */
    CellNumber resumes_at; /* unless that is a district's first */
    uint32_t waits_since;  /* an update's number, or 0 */
    uint32_t cost;         /* steps that the last took */
} Lamp;

/* Zero is empty. */
typedef struct Lamps {
    ARRAY(Lamp) all;
    IndexList of_light;   /* for each of the frame's lights, 1 + a place in `all`, or 0 */
    IndexList unmatched;  /* lights */
    ARRAY(uint64_t) keys; /* of those */
    HashTable by_key;     /* the lamps that no light had claimed in its old place */
} Lamps;

/* `usable` lists the frame's lights that shine and have no fault. */
void gobo__match_lamps(Lamps *lamps, Field *field, Thumbnails *thumbnails, const Setup *setup,
                       const IndexList *usable);
/* Those that reach the box; or of those, the ones with shadows. */
void gobo__mark_lamps(Lamps *lamps, const Field *field, Box box, bool only_shadowed);
/* With the field, so it takes nothing back. */
void gobo__free_lamps(Lamps *lamps, Ledger *ledger);

#endif
