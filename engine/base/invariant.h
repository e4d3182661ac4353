/* Checks of what only a fault of gobo's own could break. They exist in test builds alone: no other
 * build of the library ever aborts. */
#ifndef GOBO_BASE_INVARIANT_H
#define GOBO_BASE_INVARIANT_H

#ifdef GOBO_CHECK_INVARIANTS
#include <stdio.h>
#include <stdlib.h>

#define CHECKS_INVARIANTS 1
#define INVARIANT(condition)                                                                       \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, __LINE__, #condition),  \
                    abort()))
#else
#define CHECKS_INVARIANTS 0
#define INVARIANT(condition) ((void)sizeof(condition))
#endif

/* The render tests' build leaves hostile GL state behind each job, so that none can rely on it. */
#ifdef GOBO_SPOIL_STATE
#define SPOILS_STATE 1
#else
#define SPOILS_STATE 0
#endif

#endif
