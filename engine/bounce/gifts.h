/* What a lamp has given to which patches. With that, one that changes costs only its own pool, and
 * one that only dims or changes colour casts no ray. */
#ifndef GOBO_BOUNCE_GIFTS_H
#define GOBO_BOUNCE_GIFTS_H

#include "bounce/shine.h"

typedef struct Gift {
    uint32_t patch;
    vec3s light; /* for a colour of 1 */
} Gift;

typedef ARRAY(Gift) GiftList;

/* Zero is empty. */
typedef struct Gifts {
    GiftList all; /* by district, and then by cell */
    vec3s color;
    double sum; /* of their light */
} Gifts;

typedef struct Giver {
    const Shine *shine;
    Box reach;
    uint32_t seed;
    float room;        /* for so many gifts, roughly */
    float coarse_from; /* as for gobo__shine_on() */
    GiftList *scratch;
} Giver;

typedef struct CellNumber {
    uint32_t district;
    int cell;
} CellNumber;

/* Takes back those from one cell to the end of its district, and makes new ones there. It may stop
 * short at `last_step`. Gives the cell to go on from, or 0. */
int gobo__renew_gifts(Gifts *gifts, Field *field, const Giver *giver, CellNumber from,
                      uint64_t last_step);
void gobo__recolor_gifts(Gifts *gifts, Field *field, vec3s color);
void gobo__take_back_gifts(Gifts *gifts, Field *field);
/* The place of the first that is in that cell, or in a later one. */
size_t gobo__first_gift_from(const Gifts *gifts, const Field *field, CellNumber from);

#endif
