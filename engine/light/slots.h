/* Gives a few slots to the highest scores, in shares that are continuous in every score. */
#ifndef GOBO_LIGHT_SLOTS_H
#define GOBO_LIGHT_SLOTS_H

#include <stddef.h>
#include <stdint.h>

typedef struct Contender {
    float score;    /* 0 or more, and finite */
    uint32_t order; /* the lower wins a tie */
    uint32_t owner; /* for the caller's own use */
    float share;    /* the result, 0 to 1 */
} Contender;

/* At most `slots` get a share above 0. `scratch` has room for `count`. */
void gobo__share_slots(Contender *contenders, size_t count, size_t slots, float *scratch);

/* The value that has `place` values ahead of it, largest first. Reorders them. */
float gobo__value_in_place(float *values, size_t count, size_t place);

#endif
