/* Keeps the search for hidden lamps from costing more than it saves. Where a dear one has found
 * none, as in an open hall, a view goes without for its next few renders. */
#ifndef GOBO_FRAME_VISIBILITY_PATIENCE_H
#define GOBO_FRAME_VISIBILITY_PATIENCE_H

#include "frame/view/timeline.h"

/* Of one view. Zero is before its first search. */
typedef struct Patience {
    KnownView searched; /* as it was at its last search */
    size_t lamps;       /* that it had then */
    uint64_t rest;      /* renders to go without */
} Patience;

/* A cut, a sharp turn or a crowd of new lamps ends a rest. */
bool gobo__is_search_due(const Patience *patience, const KnownView *view, size_t lamps);
/* `work` is the coverage's. */
void gobo__note_search(Patience *patience, const KnownView *view, size_t lamps, size_t hidden,
                       size_t work);

#endif
