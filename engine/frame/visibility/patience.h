/* Keeps the search for hidden lamps from costing more than it saves. Where a costly search has
 * found none, as in an open hall, a view goes without for its next few renders. */
#ifndef GOBO_FRAME_VISIBILITY_PATIENCE_H
#define GOBO_FRAME_VISIBILITY_PATIENCE_H

#include "frame/view/timeline.h"

/* One view's record of its searches for hidden lamps. It is zero before the first. */
typedef struct Patience {
    KnownView searched; /* the view as it was at its last search */
    size_t lamps;       /* how many shadowed lamps it had then */
    uint64_t rest;      /* renders to go without a search */
} Patience;

/* A cut, a sharp turn or a crowd of new lamps ends a rest. */
bool gobo__is_search_due(const Patience *patience, const KnownView *view, size_t lamps);
/* `hidden` is how many of the lamps the search dropped, and `work` is Coverage.work. */
void gobo__note_search(Patience *patience, const KnownView *view, size_t lamps, size_t hidden,
                       size_t work);

#endif
