/* All that a step of bounce light works on. A step runs on any thread, between two frames, and
 * shares its work between two jobs that never wait for each other:
 *
 *   rounds.c     commit -> lay out -> build cells -> join -> lamps -> cast -> warm -> relink ->
 * show relighting.c repaint -> lamps -> gather -> pack, on whatever cells there are
 */
#ifndef GOBO_BOUNCE_SOLVER_H
#define GOBO_BOUNCE_SOLVER_H

#include "base/sort.h"
#include "bounce/cells/layout.h"
#include "bounce/cells/workshop.h"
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
    ROUND_SHINING,
    ROUND_CASTING,
    ROUND_WARMING,
    ROUND_RELINKING,
    ROUND_PUBLISHING
} RoundStage;

/* Takes one commit of the level, and some of the bricks that are missing, through to the picture.
 */
typedef struct Round {
    RoundStage stage;
    size_t place; /* the brick that its stage has come to */
    int cell;     /* and the cell of that */
    int sweeps;
    bool has_changed; /* the brick that is under way */
    bool is_warming;  /* the sweep that is under way has found light that is still changing */
    bool adds_bricks;
    bool is_local; /* it adds only those that its disturbance touches */
    Disturbance disturbance;
    Box was_covered;
    size_t missing_bricks;
} Round;

/* It must not move once opened. */
typedef struct Solver {
    size_t budget; /* bytes, the CPU's and the GPU's together */
    Ledger ledger;
    Level level;
    Lamps lamps;
    SkyLight sky;
    View views[MOST_WATCHING_VIEWS]; /* the first holds the level */
    int view_count;
    bool views_changed;
    bool inputs_changed; /* lights, colours or the sky, since the last step */
    bool is_awaited;     /* by gobo_prepare_bounce */

    Field field;
    Layout layout;
    Workshop workshop;
    RayCaster caster;
    Relighter relighter;
    Texels texels;
    Round round;
    SortList queue; /* with room for every brick twice */
    Foci foci;
    Box shown_box;      /* Field.covered, as of the last round */
    size_t other_bytes; /* of the budget, that the bricks cannot have */
    uint32_t steps, attention_step;
    uint32_t
        widened_in; /* the step in which missing bricks last had their turn, or there were none */
    bool is_shown;  /* a round has ended */
    bool light_is_busy, has_repaints;
    bool needs_layout; /* its bricks were loaded */
    bool is_caught_up;
    bool has_news; /* a step has run since the last upload */
} Solver;

/* Each of these works until it is done or the ledger's work is spent. The first two are then true
 * if there is nothing left for them to do. */
bool gobo__advance_round(Solver *solver);
void gobo__take_step(Solver *solver, uint64_t work);
/* Brings its probes and its patches' shown light up to date. Those around it are blended from them.
 */
void gobo__gather_for_showing(Solver *solver, Brick *brick);
/* Packs it if that has changed. False while it waits for memory. */
bool gobo__show_brick(Solver *solver, Brick *brick);

/* By attention.c. */
void gobo__find_foci(Solver *solver);
void gobo__share_attention(Solver *solver);
void gobo__rank_bricks_in_view(Solver *solver);

#endif
