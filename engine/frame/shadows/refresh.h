/* Brings one map up to date for the least work. Its still casters are drawn once, and mended only
 * where one has come or gone. Before moving casters are drawn over them, the tiles under those are
 * saved, and they are put back when anything moves again. */
#ifndef GOBO_FRAME_SHADOWS_REFRESH_H
#define GOBO_FRAME_SHADOWS_REFRESH_H

#include "frame/shadows/cache.h"
#include "frame/shadows/map_view.h"
#include "frame/shadows/work.h"

/* Memory that is kept from one map to the next. */
typedef struct CasterLists {
    IndexList seen;  /* by one map */
    IndexList glass; /* taken out of those */
    SortList to_batch;
} CasterLists;

typedef struct Refresher {
    const Setup *setup;
    const World *world;
    const Timeline *timeline;
    const CasterSet *casters;
    ShadowCache *cache;
    Draws *draws;
    ShadowWork *work;
    CasterLists *lists;
} Refresher;

/* With the casters in `lists->seen`. False when there is no memory. The cache then trusts that the
 * work gets done. */
bool gobo__refresh_map(const Refresher *refresher, Shadow *shadow, int face, const MapView *map);
/* For a map that is to look somewhere else, in the same block. */
void gobo__discard_maps(Shadow *shadow);

#endif
