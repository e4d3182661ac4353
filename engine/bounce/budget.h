/* What bounce light has spent: memory, and work within one step. */
#ifndef GOBO_BOUNCE_BUDGET_H
#define GOBO_BOUNCE_BUDGET_H

#include "base/array.h"

#include <string.h>

/* Work is counted and not timed, so that a picture never depends on how busy the machine was. It is
 * counted in about nanoseconds, and a unit of gobo_frame.bounce_work_budget has this many. */
enum { WORK_IN_UNIT = 1000 };

/* A Budget must not move once opened, since its hooks point to it. */
typedef struct Budget {
    gobo_hooks hooks; /* these count the bytes; only the render thread may call them */
    const gobo_hooks *host;
    size_t bytes;
    bool failed; /* An allocation has failed: every job then stops, and all is thrown away. */
    uint64_t work, limit;
} Budget;

void gobo__open_budget(Budget *budget, const gobo_hooks *host);
void *gobo__allocate_zeroed(Budget *budget, size_t count, size_t size);

static inline bool is_spent(const Budget *budget)
{
    return budget->failed || budget->work >= budget->limit;
}

#endif
