/* Rounds: how a change of geometry, or of where the fine cells lie, reaches the picture. */
#include "bounce/brick_memory.h"
#include "bounce/solver.h"

/* A round in play should end soon, so that the next can follow a door. One that follows a change
 * leaves the bricks elsewhere alone, until those have waited for STEPS_FOR_MOVERS. */
enum { BRICKS_IN_ROUND = 64, BRICKS_IN_SHORT_ROUND = 24, STEPS_FOR_MOVERS = 90 };

static bool box_holds(Box outer, Box inner)
{
    return glms_vec3_eqv(box_nearest_point(outer, inner.min), inner.min) &&
           glms_vec3_eqv(box_nearest_point(outer, inner.max), inner.max);
}

static bool is_same_box(Box a, Box b)
{
    return glms_vec3_eqv(a.min, b.min) && glms_vec3_eqv(a.max, b.max);
}

static void go_to_stage(Round *round, RoundStage stage)
{
    round->stage = stage, round->place = 1, round->cell = 0, round->has_changed = false;
}

/* ---- Starting */

static bool have_foci_moved(const Solver *solver)
{
    const Foci *now = &solver->foci, *planned = &solver->layout.foci;
    float slack = ldexpf(1.25f * BRICK_CELLS * solver->field.spacing, solver->layout.finest);
    bool moved = false;
    for (int i = 0; i < now->count; i++) {
        bool known = false;
        for (int k = 0; k < planned->count; k++)
            known |= glms_vec3_distance(now->points[i], planned->points[k]) < slack;
        moved |= !known;
    }
    return moved;
}

static bool is_layout_outgrown(const Solver *solver)
{
    const Layout *layout = &solver->layout;
    return solver->needs_layout || (layout->rung > 0 && have_foci_moved(solver)) ||
           (layout->count > gobo__affordable_bricks(solver, SPARSE_BRICK_BYTES) &&
            gobo__can_coarsen(layout));
}

static bool does_commit_change_layout(Solver *solver)
{
    Field *field = &solver->field;
    int finest;
    Box covered = gobo__covered_box(field, &solver->layout, solver->level.bounds, &finest);
    bool changes = finest != solver->layout.finest || !is_same_box(covered, field->covered);
    EACH_BRICK (field, brick)
        changes |=
            brick->key.level > finest && list_overlaps(&solver->round.disturbance.surfaces,
                                                       box_widened(brick->bounds, brick->spacing));
    return changes;
}

static void open_round(Solver *solver, bool lays_out)
{
    Round *round = &solver->round;
    round->was_covered = solver->field.covered;
    if (round->missing_bricks == 0)
        solver->widened_in = solver->steps;
    round->adds_bricks = round->is_local = false;
    go_to_stage(round, lays_out                    ? ROUND_LAYING_OUT
                       : round->missing_bricks > 0 ? ROUND_ADDING
                                                   : ROUND_BUILDING);
    if (!lays_out)
        return;
    solver->needs_layout = false;
    gobo__find_foci(solver);
    solver->layout.foci = solver->foci;
    solver->layout.affordable = gobo__affordable_bricks(solver, SPARSE_BRICK_BYTES);
    solver->layout.surely_affordable = gobo__affordable_bricks(solver, INFINITY) * 7 / 8;
    gobo__start_layout(&solver->layout, &solver->field);
}

/* The first round makes only what is in view. Later ones may take half of the room that is left. */
static void choose_bricks(Solver *solver)
{
    Field *field = &solver->field;
    Layout *layout = &solver->layout;
    size_t most = solver->is_awaited && field->brick_count > BRICKS_IN_ROUND / 4
                      ? 4 * field->brick_count
                      : BRICKS_IN_ROUND;
    const BoxList *changes = &solver->round.disturbance.surfaces;
    bool in_play = solver->is_shown && !solver->is_awaited;
    solver->round.is_local =
        in_play && changes->count > 0 && solver->steps - solver->widened_in < STEPS_FOR_MOVERS;
    most = in_play && !solver->round.is_local ? BRICKS_IN_SHORT_ROUND : most;
    size_t affordable = gobo__affordable_bricks(solver, INFINITY);
    size_t room = 8 + (affordable > field->brick_count ? (affordable - field->brick_count) / 2 : 0);
    solver->cell_builder.patch_rays = layout->rung > 0 ? THRIFTY_PATCH_RAYS
                                      : layout->count <= solver->memory_limit / ROOMY_BRICK_BYTES
                                          ? MOST_PATCH_RAYS
                                          : USUAL_PATCH_RAYS;
    bool only_seen =
        !solver->is_shown && solver->round.missing_bricks == 0 && layout->count > BRICKS_IN_ROUND;
    if (layout->count > BRICKS_IN_ROUND)
        gobo__rank_bricks_in_view(solver);
    solver->round.missing_bricks = gobo__follow_layout(
        layout, field, min_size(most, room), only_seen, solver->round.is_local ? changes : NULL);
    EACH_BRICK (field, brick)
        if (brick->age == AGE_DYING)
            gobo__set_brick_age(field, brick, AGE_DYING);
}

static bool add_bricks(Solver *solver)
{
    Round *round = &solver->round;
    const Layout *layout = &solver->layout;
    if (!round->has_changed)
        choose_bricks(solver);
    round->has_changed = true;
    for (; round->place <= layout->count; round->place++) {
        const WantedBrick *wanted = &layout->wanted[round->place - 1];
        if (wanted->is_taken || wanted->rank >= 0)
            continue;
        if (!is_stocked(&solver->field.heap))
            return false;
        Brick *brick = gobo__add_brick(&solver->field, wanted->key);
        round->adds_bricks |= brick != NULL, round->missing_bricks += !brick;
    }
    gobo__list_bricks(&solver->field, NEWEST);
    return true;
}

/* ---- Stages that go brick by brick. Each gives false if it must come back to the same brick. */

static bool can_work(const Solver *solver)
{
    return !is_spent(&solver->budget) && is_stocked(&solver->field.heap);
}

static bool build_brick(Solver *solver, Brick *brick)
{
    Round *round = &solver->round;
    if (brick->age == AGE_FRESH && !brick->is_reshaped && gobo__give_up_brick(solver, brick))
        return true;
    const Disturbance *disturbance = &round->disturbance;
    Box covered = solver->field.covered;
    float margin = 2 * surfel_lift(brick);
    bool untouched =
        brick->age != AGE_FRESH && !brick->is_put_off &&
        !list_overlaps(&disturbance->surfaces, box_widened(brick->bounds, margin)) &&
        (is_same_box(covered, round->was_covered) ||
         (box_holds(covered, brick->bounds) && box_holds(round->was_covered, brick->bounds)));
    if (untouched)
        return true;
    if (brick->age != AGE_FRESH && !brick->is_reshaped && gobo__is_past_room(solver, 0.5)) {
        gobo__put_off_brick(solver, brick);
        return true;
    }
    if (brick->is_put_off)
        list_box(&round->disturbance.surfaces, brick->bounds);
    brick->is_put_off = false;
    for (; round->cell < CELLS_IN_BRICK; round->cell++) {
        Box box =
            box_around(cell_middle(brick, round->cell), glms_vec3_broadcast(0.5f * brick->spacing));
        solver->budget.work += 40;
        if (boxes_overlap(covered, box) == (brick->contents[round->cell] != 0) &&
            !list_overlaps(&disturbance->surfaces, box_widened(box, margin)))
            continue;
        if (!can_work(solver))
            return false;
        gobo__rebuild_cell(&solver->cell_builder, brick, round->cell);
    }
    return true;
}

static bool join_brick(Solver *solver, Brick *brick)
{
    gobo__join_cells(&solver->field, brick);
    return true;
}

static bool light_new_cells(Solver *solver, Brick *brick)
{
    if (!brick->is_reshaped)
        return true;
    while (brick->additions_lit != brick->additions)
        if (!can_work(solver) || !gobo__relight_brick(&solver->relighter, brick))
            return false;
    gobo__radiate_brick(&solver->field, brick);
    return true;
}

/* Casts the rays of those of a brick's cells that have this age. */
static bool cast_cells(Solver *solver, Brick *brick, Age age, const BoxList *boxes, bool uncovered)
{
    Round *round = &solver->round;
    for (; round->cell < CELLS_IN_BRICK; round->cell++) {
        const Cell *cell = brick->cells[NEWEST][round->cell];
        if (!cell || cell->age != age)
            continue;
        if (!can_work(solver))
            return false;
        round->has_changed |= gobo__cast_cell(&solver->caster, brick, cell, boxes, uncovered);
    }
    if (round->has_changed || age == AGE_FRESH)
        gobo__count_sightings(&solver->caster, brick);
    brick->is_cast = true;
    return true;
}

static bool cast_brick(Solver *solver, Brick *brick)
{
    static const BoxList NO_BOXES = {.count = 0};
    return !brick->is_reshaped || cast_cells(solver, brick, AGE_FRESH, &NO_BOXES, false);
}

static bool warm_brick(Solver *solver, Brick *brick)
{
    if (brick->is_reshaped &&
        gobo__residual_of(&solver->field, brick, &solver->sky) > WARM_CHANGE) {
        gobo__gather_patches(&solver->field, brick, &solver->sky);
        solver->round.is_warming = true;
    }
    return true;
}

static bool relink_brick(Solver *solver, Brick *brick)
{
    const Round *round = &solver->round;
    const BoxList *boxes = &round->disturbance.surfaces;
    bool uncovered = round->adds_bricks && brick->sees_uncovered;
    return brick->age == AGE_FRESH ||
           (round->cell == 0 && !uncovered &&
            !gobo__may_need_recasting(&solver->field, brick, boxes)) ||
           cast_cells(solver, brick, AGE_SETTLED, boxes, uncovered);
}

/* All probes gather before any brick is packed, since each is blended with those around it. Shadows
 * are followed only now, since a thing that has moved may have buried its own old surfels. */
static bool publish_brick(Solver *solver, Brick *brick)
{
    const BoxList *shadows = &solver->round.disturbance.shadows;
    if (solver->round.sweeps == 0 && shadows->count > 0 && brick->is_indexed)
        gobo__distrust_contributions(&solver->relighter, brick, shadows);
    if (solver->round.sweeps == 0 && brick->needs_packing)
        gobo__gather_for_showing(solver, brick);
    return solver->round.sweeps == 0 || !brick->needs_packing || gobo__show_brick(solver, brick);
}

static bool visit_bricks(Solver *solver, bool (*visit)(Solver *, Brick *))
{
    Round *round = &solver->round;
    for (; round->place < solver->field.brick_end; round->place++) {
        Brick *brick = solver->field.bricks[round->place].brick;
        solver->budget.work += 20;
        if (brick && brick->age != AGE_DYING && (!can_work(solver) || !visit(solver, brick)))
            return false;
        round->cell = 0, round->has_changed = false;
    }
    return true;
}

/* ---- Ending */

/* Asks for the texture's bands ahead of time, since only the render thread can allocate them. */
static void order_bands(Solver *solver)
{
    size_t columns = 0;
    EACH_BRICK (&solver->field, brick)
        columns += brick->is_reshaped && brick->age != AGE_DYING
                       ? (size_t)gobo__columns_for(brick, NEWEST)
                       : brick->columns;
    solver->texels.wanted_bands = (columns + columns / 8) / BOUNCE_TEXTURE_WIDTH + 1;
}

static void forget_blend(Field *field, Brick *brick)
{
    gobo__heap_free(&field->heap, brick->sources);
    brick->sources = NULL, brick->needs_packing = true;
}

static void blend_again_around(Field *field, const Brick *brick)
{
    EACH_BRICK (field, finer)
        if (borders_on_coarser(finer, brick))
            forget_blend(field, finer);
    field->tracer.budget->work += 2 * field->brick_count;
    Brick *around[BRICKS_AROUND];
    gobo__bricks_around(field, NEWEST, brick, around);
    for (int i = 0; i < BRICKS_AROUND; i++) {
        if (!around[i])
            continue;
        forget_blend(field, around[i]);
        for (int number = 0; number < CELLS_IN_BRICK && !around[i]->has_swapped_joins; number++) {
            const Cell *cell = around[i]->cells[NEWEST][number];
            for (int k = 0; cell && k < cell->region_count; k++)
                memcpy(regions_of(cell)[k].joins[SHOWN], regions_of(cell)[k].joins[NEWEST], 3);
        }
        field->tracer.budget->work += around[i]->has_swapped_joins ? 0 : 1000;
        around[i]->has_swapped_joins = true;
    }
}

/* Shows the newest cells in place of the old, which no link names any more. A dying brick stays in
 * the texture until the round ends. */
static void swap_cells(Solver *solver)
{
    Field *field = &solver->field;
    EACH_BRICK (field, brick)
        brick->has_swapped_joins = false;
    EACH_BRICK (field, brick) {
        if (brick->is_reshaped || brick->age == AGE_DYING)
            blend_again_around(field, brick);
        brick->is_cast &= brick->age != AGE_DYING;
        for (int i = 0; brick->is_reshaped && i < CELLS_IN_BRICK; i++) {
            if (brick->cells[SHOWN][i] == brick->cells[NEWEST][i])
                continue;
            gobo__free_cell(field, brick, brick->cells[SHOWN][i]);
            brick->cells[SHOWN][i] = brick->cells[NEWEST][i];
            gobo__set_cell_age(field, brick, brick->cells[SHOWN][i], AGE_SETTLED);
        }
        brick->needs_probes |= brick->is_reshaped;
        brick->is_reshaped = false;
        brick->age = brick->age == AGE_FRESH ? AGE_SETTLED : brick->age;
    }
    gobo__list_bricks(field, SHOWN);
}

static void close_round(Solver *solver)
{
    Field *field = &solver->field;
    bool was_stale = solver->texels.index_is_stale;
    EACH_BRICK (field, brick) {
        was_stale |= !brick->is_indexed;
        brick->is_indexed = true;
        if (brick->age != AGE_DYING)
            continue;
        gobo__release_run(&solver->texels, brick);
        gobo__forget_contributions(&solver->relighter, brick);
        gobo__remove_brick(field, brick);
    }
    solver->texels.index_is_stale |= was_stale || !is_same_box(solver->shown_box, field->covered);
    solver->shown_box = field->covered;
    solver->views_changed |= solver->round.adds_bricks;
    if (!solver->round.is_local)
        solver->widened_in = solver->steps;
    solver->is_shown |= field->brick_count > 0;
    solver->round.disturbance.surfaces.count = solver->round.disturbance.shadows.count = 0;
}

/* Works on the present stage, and gives true once it is finished. */
static bool finish_stage(Solver *solver)
{
    Round *round = &solver->round;
    switch (round->stage) {
    case ROUND_LAYING_OUT:
        return gobo__refine_layout(&solver->layout, &solver->field);
    case ROUND_ADDING:
        return add_bricks(solver);
    case ROUND_BUILDING:
        return visit_bricks(solver, build_brick);
    case ROUND_JOINING:
        return visit_bricks(solver, join_brick);
    case ROUND_LIGHTING:
        return visit_bricks(solver, light_new_cells);
    case ROUND_CASTING:
        return visit_bricks(solver, cast_brick);
    case ROUND_WARMING:
        return visit_bricks(solver, warm_brick);
    case ROUND_RELINKING:
        return visit_bricks(solver, relink_brick);
    case ROUND_PUBLISHING:
        return visit_bricks(solver, publish_brick);
    default:
        return gobo__finish_commit(&solver->level, &solver->budget);
    }
}

static void leave_stage(Solver *solver)
{
    Round *round = &solver->round;
    RoundStage stage = round->stage;
    if (stage == ROUND_COMMITTING) {
        round->disturbance = solver->level.disturbance;
        open_round(solver, does_commit_change_layout(solver) || is_layout_outgrown(solver));
        return;
    }
    bool repeats = stage == ROUND_WARMING ? round->is_warming && round->sweeps < MOST_WARMING_SWEEPS
                                          : stage == ROUND_PUBLISHING && round->sweeps == 0;
    round->sweeps = repeats ? round->sweeps + 1 : 0, round->is_warming = false;
    go_to_stage(round, repeats ? stage : stage == ROUND_PUBLISHING ? ROUND_OVER : stage + 1);
    if (stage == ROUND_BUILDING)
        order_bands(solver);
    else if (stage == ROUND_RELINKING)
        swap_cells(solver);
    else if (round->stage == ROUND_OVER)
        close_round(solver);
}

bool gobo__advance_round(Solver *solver)
{
    Round *round = &solver->round;
    for (;;) {
        if (round->stage == ROUND_OVER) {
            bool outgrown = is_layout_outgrown(solver);
            if (solver->level.changes > 0 || (!outgrown && round->missing_bricks == 0))
                return solver->level.changes == 0; /* only the render thread can begin a commit */
            if (!can_work(solver))
                return false;
            open_round(solver, outgrown);
        }
        if (solver->budget.failed || !finish_stage(solver))
            return false;
        leave_stage(solver);
    }
}
