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
    GiftList all; /* by district */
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

/* Takes back those of one district, and makes new ones there. */
void gobo__renew_gifts(Gifts *gifts, Field *field, const Giver *giver, uint32_t district);
void gobo__recolor_gifts(Gifts *gifts, Field *field, vec3s color);
void gobo__take_back_gifts(Gifts *gifts, Field *field);
/* The place of the first that is in that district, or in a later one. */
size_t gobo__first_gift_from(const Gifts *gifts, const Field *field, uint32_t district);

#endif
