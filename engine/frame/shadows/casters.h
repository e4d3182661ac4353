/* What casts shadows, and which of it moves. A caster has a hash of all that its shadow depends on,
 * and is still once that has lasted for some frames. */
#ifndef GOBO_FRAME_SHADOWS_CASTERS_H
#define GOBO_FRAME_SHADOWS_CASTERS_H

#include "base/box_tree.h"
#include "frame/view/timeline.h"
#include "frame/world/world.h"

typedef struct Caster {
    uint64_t hash;
    uint64_t still_since; /* the render in which it became still; 0 while it counts as moving */
    Box bounds;
    uint32_t index; /* of its object, or of its custom draw */
    bool custom;
    uint8_t layers;
    bool glass; /* it is glass or blended, and only tints */
} Caster;

/* A still caster that has moved or gone. Maps that show it are mended where it was. */
typedef struct Departure {
    Caster caster;
    uint64_t render;
} Departure;

enum { KEPT_DEPARTURES = 256, CASTER_SETS = 3, MOST_CHANGES = 64 };

/* Sums of casters' hashes, so that the order of the draws does not matter. */
typedef struct CasterHashes {
    uint64_t all, opaque;
} CasterHashes;

typedef ARRAY(Caster) CasterList;

typedef struct CasterSet {
    CasterList casters; /* glass comes last, and only while some light is tinted */
    size_t opaque_count;
    ARRAY(Box) bounds; /* one for each caster */
    Tracker tracker;   /* a track for each caster, whose note is the caster's still_since */
    BoxTree tree;
    CasterHashes hashes, last_hashes; /* now, and at the set's render before */
    size_t change_count;              /* how many casters came or went between those two renders */
    Box changes[MOST_CHANGES];        /* their bounds, when they fit */
    uint64_t anchor; /* the hash of the oldest and largest caster, by which the set is known */
    uint64_t last_render;
    bool replaced;               /* every caster was new in last_render */
    ARRAY(Departure) departures; /* a ring */
    size_t next_departure;
} CasterSet;

/* Views that are given different worlds, such as a weapon alone, have a set and maps of their own.
 */
typedef struct Casters {
    CasterSet sets[CASTER_SETS];
    int current;
    struct {
        uint64_t render;
        int set;
    } of_view[KNOWN_VIEWS]; /* For each view, the set that it last used and when. */
    CasterList arrived;
} Casters;

static inline bool is_tinted(const gobo_light *light, const CasterSet *set)
{
    return light->tinted_shadow && set->opaque_count < set->casters.count;
}

/* The hash of all that may cast the light's shadow. */
static inline uint64_t world_hash(const CasterHashes *hashes, const gobo_light *light)
{
    return light->tinted_shadow ? hashes->all : hashes->opaque;
}

/* Lists this view's casters and matches them to the last ones. A second call in one render does
 * nothing. False when there is no memory. */
bool gobo__gather_casters(Casters *casters, const Setup *setup, const World *world,
                          const Timeline *timeline);
void gobo__free_casters(const gobo_hooks *hooks, Casters *casters);

#endif
