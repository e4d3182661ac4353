/* A counter for each GL function that the library can call. write_tally.py writes the table. */
#ifndef GOBO_TESTS_TALLY_H
#define GOBO_TESTS_TALLY_H

#include "spy.h"

typedef struct Tally {
    const char *name; /* NULL after the last */
    GlFunction counted, real;
    size_t calls;
} Tally;

extern Tally tallies[];

static inline GlFunction count_call(Tally *tally)
{
    tally->calls++;
    return tally->real;
}

#endif
