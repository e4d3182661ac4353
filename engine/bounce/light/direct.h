/* Direct light: what the lamps give each patch to reflect. A brick remembers each lamp's
 * contribution apart from its colour, so only a lamp that has moved is worked out again. */
#ifndef GOBO_BOUNCE_LIGHT_DIRECT_H
#define GOBO_BOUNCE_LIGHT_DIRECT_H

#include "bounce/cells/field.h"
#include "bounce/light/lamps.h"

typedef struct LitPatch {
    uint16_t place;
    uint16_t radiance[3]; /* for a white lamp of 1: the top halves of floats */
} LitPatch;

/* Its lit patches follow it in memory. */
typedef struct Contribution {
    struct Contribution *next;
    uint32_t lamp, version; /* `version` is the lamp's; 0 once shadows or albedos have changed */
    uint32_t additions;     /* as Brick.additions was: later patches are not in it */
    uint16_t count;
    uint16_t paused_at; /* the place that a step has left it at, or 0 once it is whole */
} Contribution;

typedef struct Relighter {
    Field *field;
    const Lamps *lamps;
    size_t bytes, most_bytes; /* of contributions */
    LitPatch lit[MOST_PATCHES];
} Relighter;

/* Sums the brick's lamps until the work is spent. True once Patch.direct has the new sum. */
bool gobo__relight_brick(Relighter *relighter, Brick *brick);
/* Marks as stale the brick's contributions from shadowed lamps whose light may pass through the
 * boxes; or with NULL, all of them. */
void gobo__distrust_contributions(Relighter *relighter, Brick *brick, const BoxList *boxes);
void gobo__forget_contributions(Relighter *relighter, Brick *brick);
/* Inserts at `link` a copy of a contribution, whose lit patches are in Relighter.lit. False when
 * there is no room. */
bool gobo__remember_contribution(Relighter *relighter, Contribution **link, Contribution head);

/* The radiance that a white lamp of intensity 1 gives a patch. It is in lamp_sampling.c. */
vec3s gobo__direct_light_on(const Tracer *tracer, const Lamp *lamp, const Emitter *emitter,
                            const Patch *patch, float spacing, ShadowRule *rule);

static inline bool needs_relighting(const Brick *brick)
{
    return brick->needs_lamps || brick->next_lamp > 0 || brick->additions_lit != brick->additions;
}

static inline size_t contribution_bytes(const Contribution *contribution)
{
    return sizeof *contribution + contribution->count * sizeof(LitPatch);
}

/* A lamp is blurred to the surfels' spacing, so it reaches a little farther than it would. */
static inline float lamp_margin(const Brick *brick)
{
    return brick->spacing * CONE_BLUR / SURFELS_ACROSS;
}

#endif
