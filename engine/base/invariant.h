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

#endif
