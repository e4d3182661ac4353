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
    IndexList seen;  /* the casters that one map sees */
    IndexList glass; /* the glass casters, taken out of `seen` */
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

/* Lists the work that brings a map up to date with the casters in `lists->seen`. False when there
 * is no memory. The cache trusts that the listed work gets done. */
bool gobo__refresh_map(const Refresher *refresher, Shadow *shadow, int face, const MapView *map);
/* Forgets what a shadow's maps show and keeps its block, for when they are to look elsewhere. */
void gobo__discard_maps(Shadow *shadow);

#endif
