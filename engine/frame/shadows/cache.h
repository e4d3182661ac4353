/* The shadows that are kept from render to render, for all views alike. Each is a lamp's map or
 * cube, or one cascade of a sun, and is known by a hash of where it looks. The view that asks the
 * most of it holds a claim on it. With no claim, it stays for as long as its room is not needed. */
#ifndef GOBO_FRAME_SHADOWS_CACHE_H
#define GOBO_FRAME_SHADOWS_CACHE_H

#include "base/hash_table.h"
#include "base/sort.h"
#include "frame/shadows/atlas.h"
#include "frame/shadows/cascades.h"
#include "frame/shadows/casters.h"
#include "frame/shadows/turns.h"
#include "light/slots.h"

/* What a map shows. Zero is nothing yet. */
typedef struct MapContents {
    bool drawn;
    uint64_t all, still; /* sums of its casters' hashes */
    uint64_t layered_at; /* the render that last brought its still casters up to date; 0 when they
                            were drawn in one with the moving ones */
    Rect moving;         /* the part of the atlas that its moving casters may cover */
    uint64_t glass;      /* the sum of its glass casters' hashes */
    uint64_t tints;      /* a hash of all that its tints were drawn from */
} MapContents;

typedef struct Claim {
    int view;
    uint64_t render;
    float ideal_side, importance;
} Claim;

typedef struct Shadow {
    uint64_t key; /* 0 in a free place */
    int caster_set;
    uint32_t rank; /* breaks ties in importance, by the order of the host's lights */
    Claim claim;
    bool claimed; /* the claim still stands */
    /* asked_at is the last render that asked for it; the other two are frames. */
    uint64_t asked_at, first_frame, last_frame;
    bool fleeting; /* its light has just moved, and will most likely move on */

    int wanted_side; /* the texels that its size on screen deserves */
    int fair_side;   /* its share of the atlas; 0 when there is no room */
    float strength;  /* falls to 0 as it nears being left out */
    int side;        /* texels along its block, or 0 when it has none */
    uint32_t first_tile;

    size_t triangles; /* how many triangles it took to draw it whole */
    uint64_t checked_world,
        checked_nearby; /* hashes of the casters that it is right for: all, and those nearby */
    MapContents maps[CUBE_FACES];
    float near_plane; /* of a lamp's maps, in metres */
    uint64_t sun;     /* the key of a cascade's light; the fields from here on are for cascades */
    LightAxes axes;
    LightBox square;
    vec3s anchor; /* in the world: the point that its texels turn about */
    double depths[2];
    vec3s origin;
} Shadow;

/* A zeroed ShadowCache is empty, and needs only the atlas's size set. */
typedef struct ShadowCache {
    ShadowAtlas atlas;
    Casters casters;
    ARRAY(Shadow) shadows;
    IndexList free_places;
    HashTable places;           /* indices of `shadows`, by their keys */
    ARRAY(uint64_t) light_keys; /* the key that each of the host's lights last had */
    SunTurns suns[TURNING_SUNS];
    bool valid;
    uint64_t first_frame; /* the frame in which the cache was last emptied */

    IndexList asked;      /* the shadows that this view has asked for, each once */
    uint32_t saving_room; /* tiles that blocks leave for twins */
    bool lacks_twins;
    uint64_t work_frame;
    size_t work_done; /* triangles' worth of work in work_frame that could have waited */
    bool was_cached;  /* the last render's cache_shadows */

    SortList order;
    ARRAY(Contender) contenders;
    ARRAY(float) scores;
} ShadowCache;

/* Call it once the casters are gathered. It makes room for `requests` more shadows, and is false
 * when there is no memory. */
bool gobo__open_shadow_cache(ShadowCache *cache, const gobo_hooks *hooks, const Timeline *timeline,
                             size_t requests);
/* Claims the shadow with this key, making it if need be, and gives its index in `shadows`. */
uint32_t gobo__ask_for_shadow(ShadowCache *cache, const Timeline *timeline, uint64_t key,
                              float ideal_side, float importance);
/* After the last request: drops the shadows that nobody claims and that hold nothing worth keeping.
 */
void gobo__close_requests(ShadowCache *cache);
void gobo__take_away_block(ShadowCache *cache, Shadow *shadow);
void gobo__forget_shadows(ShadowCache *cache);
void gobo__free_shadow_cache(const gobo_hooks *hooks, ShadowCache *cache);

#endif
