/* A counter for each GL function that the library can call. write_tally.py writes the table. */
#ifndef GOBO_TESTS_TALLY_H
#define GOBO_TESTS_TALLY_H

#include "spy.h"

#include <string.h>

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

static inline void *counting_get_proc_address(const char *name)
{
    union {
        void *object;
        GlFunction function;
    } address = {spy_get_proc_address(name)};
    for (Tally *tally = tallies; address.object && tally->name; tally++)
        if (strcmp(tally->name, name) == 0) {
            tally->real = address.function;
            address.function = tally->counted;
        }
    return address.object;
}

static inline size_t calls_to(const char *prefix)
{
    size_t calls = 0;
    for (const Tally *tally = tallies; tally->name; tally++)
        calls += strncmp(tally->name, prefix, strlen(prefix)) == 0 ? tally->calls : 0;
    return calls;
}

#endif
