/* All that a step of bounce light works on. A step runs on any thread, between two frames, and
 * shares its work between two jobs that never wait for each other:
 *
 *   rounds.c       commit > lay out > build cells > join > lamps > cast > warm > relink > show
 *   relighting.c   recolor > lamps > gather > pack, on whatever cells there are
 */
#ifndef GOBO_BOUNCE_SOLVER_H
#define GOBO_BOUNCE_SOLVER_H

#include "base/sort.h"
#include "bounce/cells/builder.h"
#include "bounce/cells/layout.h"
#include "bounce/display/texels.h"
#include "bounce/light/direct.h"
#include "bounce/light/radiosity.h"

enum { MOST_WATCHING_VIEWS = MOST_FOCI / 2 };

typedef enum RoundStage {
    ROUND_OVER,
    ROUND_COMMITTING,
    ROUND_LAYING_OUT,
    ROUND_ADDING,
    ROUND_BUILDING,
    ROUND_JOINING,
    ROUND_LIGHTING,
    ROUND_CASTING,
    ROUND_WARMING,
    ROUND_RELINKING,
    ROUND_PUBLISHING
} RoundStage;

/* Takes one commit of the level, and some of the bricks that are missing, through to the picture.
 */
typedef struct Round {
    RoundStage stage;
    size_t place; /* the brick that the stage has come to */
    int cell;     /* the cell of that brick that it has come to */
    int sweeps;
    bool has_changed; /* the stage has changed the brick that is under way */
    bool is_warming;  /* the sweep that is under way has found light that is still changing */
    bool adds_bricks;
    bool is_local; /* the round adds only the bricks that its disturbance touches */
    Disturbance disturbance;
    Box was_covered;
    size_t missing_bricks;
} Round;

/* A Solver must not move once opened, since its parts point to each other. */
typedef struct Solver {
    size_t memory_limit; /* bytes, the CPU's and the GPU's together */
    Budget budget;
    Level level;
    Lamps lamps;
    SkyLight sky;
    View views[MOST_WATCHING_VIEWS]; /* the first holds the level */
    int view_count;
    bool views_changed;
    bool inputs_changed; /* lights, colours or the sky have changed since the last step */
    bool is_awaited;     /* gobo_prepare_bounce() is waiting for it */

    Field field;
    Layout layout;
    CellBuilder cell_builder;
    RayCaster caster;
    Relighter relighter;
    Texels texels;
    Round round;
    SortList queue; /* with room for every brick twice */
    Foci foci;
    Box shown_box;      /* Field.covered, as of the last round */
    size_t other_bytes; /* the part of the memory budget that the bricks cannot have */
    uint32_t steps, attention_step;
    uint32_t
        widened_in; /* the step in which missing bricks last had their turn, or there were none */
    bool is_shown;  /* a round has ended */
    bool light_is_busy, has_recolorings;
    bool needs_layout; /* its bricks were loaded from a cache, with no layout */
    bool is_caught_up;
    bool has_news; /* a step has run since the last upload */
} Solver;

/* Each of these works until it is done or the step's work is spent. The first gives true if it has
 * nothing left to do. */
bool gobo__advance_round(Solver *solver);
void gobo__take_step(Solver *solver, uint64_t work);
/* Brings a brick's probes and its patches' shown light up to date. The bricks around it are blended
 * from those. */
void gobo__gather_for_showing(Solver *solver, Brick *brick);
/* Packs a brick into the texture if its light has changed. False while it waits for memory. */
bool gobo__show_brick(Solver *solver, Brick *brick);

/* In attention.c: what the views look at is worked on first. */
void gobo__find_foci(Solver *solver);
void gobo__share_attention(Solver *solver);
void gobo__rank_bricks_in_view(Solver *solver);

#endif
