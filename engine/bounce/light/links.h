/* Form factors, by casting a fixed set of rays from each patch and probe and keeping what each met.
 * The rays never change, so a still level is still. */
#ifndef GOBO_BOUNCE_LIGHT_LINKS_H
#define GOBO_BOUNCE_LIGHT_LINKS_H

#include "bounce/cells/field.h"

enum { PROBE_PATTERNS = 16 };

typedef struct ProbeWay {
    vec3s way;
    float cosines[3]; /* to the nearer side on each axis */
    uint8_t sides[3];
} ProbeWay;

typedef struct RayCaster {
    Field *field;
    ProbeWay probe_ways[PROBE_PATTERNS][PROBE_RAYS]; /* from the top down */
    float spiral[MOST_PATCH_RAYS][2];                /* cosines and sines of golden angles */
    vec3s sun;                                       /* the direction to a sky's sun, or zero */
    size_t rays_cast;
    Brick *last_met;
    uint32_t link_counts[MOST_BRICKS]; /* scratch, left zero */
} RayCaster;

void gobo__open_caster(RayCaster *caster, Field *field);
/* Casts the rays that are new, pass through the boxes, or end on what is dying or on `uncovered`
 * space. True if there were any. */
bool gobo__cast_cell(RayCaster *caster, Brick *brick, const Cell *cell, const BoxList *boxes,
                     bool uncovered);
bool gobo__may_need_recasting(const Field *field, const Brick *brick, const BoxList *boxes);
/* Lists the bricks that a brick's rays meet. Call it after those rays have changed. */
void gobo__count_sightings(RayCaster *caster, Brick *brick);
/* Goes on with the brick's sunless cells, until the work is spent. */
void gobo__look_for_sun(RayCaster *caster, Brick *brick);

/* The links of one probe or one patch. */
typedef struct LinkRun {
    const Link *links;
    int count;
} LinkRun;

static inline int link_runs_in(const Cell *cell)
{
    return cell ? cell->region_count + cell->patch_count : 0;
}

static inline LinkRun link_run_of(const Brick *brick, const Cell *cell, int number)
{
    if (number < cell->region_count)
        return (LinkRun){regions_of(cell)[number].links, PROBE_RAYS};
    const Patch *patch = brick->patches[patch_places_of(cell)[number - cell->region_count]].patch;
    return (LinkRun){links_of(patch), patch->ray_count};
}

static inline const ProbeWay *probe_ways_of(const RayCaster *caster, const Cell *cell)
{
    return caster->probe_ways[cell->seed % PROBE_PATTERNS];
}

#endif
