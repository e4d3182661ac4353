/* Bounce light: incremental radiosity on the CPU, kept up to date a little in each frame. This file
 * decides what is done when. It makes no GL call: see passes/bounce.c. */
#ifndef GOBO_BOUNCE_BOUNCE_H
#define GOBO_BOUNCE_BOUNCE_H

#include "bounce/cells.h"
#include "bounce/layout.h"
#include "bounce/radiosity.h"
#include "bounce/texels.h"
#include "bounce/turns.h"

/* Nothing is shown before the last. From then on all the jobs run side by side. */
typedef enum Readiness {
    AWAITING_LEVEL,
    BUILDING_CELLS,
    CASTING_RAYS,
    SOLVING,
    PUBLISHING,
    READY
} Readiness;

/* It must not move once opened. */
typedef struct Bounce {
    size_t budget; /* bytes, the CPU's and the GPU's together */
    Ledger ledger;
    Thumbnails thumbnails;
    Level level;
    Forest forest;
    Field field;
    CellBuilder *builder;
    RayPlan rays;
    Lamps lamps;
    Turns turns;
    Radiosity radiosity;
    Texels texels;

    Readiness readiness;
    Spacings spacings;
    float asked_spacing;
    vec3s focus, sun;
    bool reshaping;  /* some cells are not the level's, so no ray may be cast */
    bool light_busy; /* in the last update */
    bool caught_up;  /* but for what is to be uploaded */
    size_t cells_at_start, solves;
} Bounce;

typedef struct BounceInputs {
    const Setup *setup;
    const World *world;
    const IndexList *lights; /* as Lights.usable */
    uint64_t steps;          /* of work */
    bool at_once;            /* see AT_ONCE */
} BounceInputs;

void gobo__open_bounce(Bounce *bounce, const gobo_hooks *hooks, size_t budget,
                       int max_texture_side);
void gobo__close_bounce(Bounce *bounce);

/* If Ledger.failed is set after either of these, close it. */
void gobo__update_bounce(Bounce *bounce, const BounceInputs *in);
/* After an update, until it is false: fills Texels.outbox with the next that is to be uploaded. */
bool gobo__next_bounce_texels(Bounce *bounce);
/* When the texture has lost its contents. */
void gobo__republish_bounce(Bounce *bounce);

bool gobo__bounce_has_settled(const Bounce *bounce);
float gobo__bounce_progress(const Bounce *bounce); /* 1 once it is ready */

static inline bool is_shown(const Bounce *bounce)
{
    return bounce && bounce->readiness == READY;
}

#endif
