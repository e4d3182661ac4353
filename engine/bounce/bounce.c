#include "bounce/bounce.h"

/* The least that a brick is expected to take. An empty brick takes less, but those are few. */
enum { LEAST_BRICK_BYTES = 16 << 10, FEWEST_BRICKS = 64 };

void gobo__open_bounce(Bounce *bounce, gobo_renderer *renderer, size_t memory_limit, float spacing)
{
    memset(bounce, 0, sizeof *bounce);
    bounce->renderer = renderer, bounce->asked_spacing = spacing;
    bounce->thumbnails.texture_budget = (size_t)(TEXTURES_SHARE * (float)memory_limit);
    Solver *solver = &bounce->solver;
    Budget *budget = &solver->budget;
    gobo__open_budget(budget, renderer->device.hooks);
    solver->memory_limit = solver->level.memory_limit = memory_limit;
    solver->level.bounds = solver->shown_box = EMPTY_BOX;
    size_t bricks =
        (size_t)clamp_to((float)memory_limit / LEAST_BRICK_BYTES, FEWEST_BRICKS, MOST_BRICKS);
    gobo__open_field(&solver->field, (Tracer){&solver->level, budget},
                     spacing > 0 ? max_of(spacing, 1e-5f) : USUAL_SPACING, bricks);
    gobo__open_layout(&solver->layout, &solver->field);
    gobo__open_caster(&solver->caster, &solver->field);
    solver->layout.has_own_spacing = spacing > 0;
    solver->cell_builder.field = solver->relighter.field = &solver->field;
    solver->relighter.lamps = &solver->lamps;
    solver->relighter.most_bytes = (size_t)(LAMPS_SHARE * (float)memory_limit);
    solver->texels.most_bands =
        (size_t)least_of((renderer->device.can.max_texture_side - INDEX_ROWS) / BAND_ROWS, 2048);
    solver->texels.frame.is_empty = true;
    (void)ARRAY_RESERVE(&budget->hooks, &solver->queue, 2 * bricks);
}

void gobo__close_bounce(Bounce *bounce)
{
    Solver *solver = &bounce->solver;
    Budget *budget = &solver->budget;
    gobo__finish_bounce_step(bounce);
    EACH_BRICK (&solver->field, brick)
        gobo__forget_contributions(&solver->relighter, brick);
    gobo__close_layout(&solver->layout, &solver->field);
    gobo__close_field(&solver->field);
    gobo__free_texels(&solver->texels, budget);
    gobo__free_lamps(&solver->lamps, budget);
    gobo__free_level(&solver->level, budget);
    gobo__free_thumbnails(&bounce->thumbnails, budget);
    ARRAY_FREE(&budget->hooks, &solver->queue);
}

void gobo__finish_bounce_step(Bounce *bounce)
{
    gobo__finish_tasks(&bounce->renderer->workers, &bounce->renderer->mesh_readers);
}

/* ---- Inputs */

static void follow_sky(Solver *solver, const Surroundings *around)
{
    vec3s sun, light;
    for (int k = 0; k < 3; k++) {
        sun.raw[k] = around->ambient[SUN_DIRECTION_ROW + k][3];
        light.raw[k] = around->ambient[SUN_LIGHT_ROW + k][3];
    }
    solver->inputs_changed |= gobo__set_sky_light(&solver->sky, around->ambient);
    if (glms_vec3_eq(light, 0) || glms_vec3_distance(sun, solver->caster.sun) < SLIGHT_SUN_TURN)
        return;
    solver->caster.sun = sun, solver->inputs_changed = true;
    EACH_BRICK (&solver->field, brick)
        brick->sunless_cells = CELLS_IN_BRICK;
}

static void follow_views(Solver *solver, const BounceInputs *in)
{
    int count = 1 + least_of(in->other_view_count, MOST_WATCHING_VIEWS - 1);
    solver->views_changed |= count != solver->view_count;
    for (int i = 0; i < count; i++) {
        const View *view = i ? &in->other_views[i - 1] : &in->setup->steady;
        View *held = &solver->views[i];
        solver->views_changed |= !glms_vec3_eqv(view->origin, held->origin);
        for (int k = 0; k < 16; k++)
            solver->views_changed |= view->view_projection[k] != held->view_projection[k];
        *held = *view;
    }
    solver->view_count = count;
}

void gobo__sync_bounce(Bounce *bounce, const BounceInputs *in)
{
    Solver *solver = &bounce->solver;
    Budget *budget = &solver->budget;
    bounce->thumbnails.missing = 0;
    solver->is_awaited = in->is_awaited;
    gobo__sync_level(&solver->level, budget, &bounce->thumbnails, in->setup, in->world,
                     in->is_awaited);
    gobo__sync_lamps(&solver->lamps, budget, &bounce->thumbnails, in->setup, in->lights);
    solver->inputs_changed |= solver->lamps.changes.count + solver->level.recolorings.count > 0;
    follow_sky(solver, &in->setup->around);
    follow_views(solver, in);
    solver->is_caught_up &= !solver->inputs_changed && solver->level.changes == 0 &&
                            !(in->is_awaited && solver->views_changed && solver->layout.rung > 0);
}

/* ---- Reports */

/* From 0 to 1. Each stage counts for the share of the work that it takes in a large level. */
static float progress_of_round(const Solver *solver)
{
    static const float STARTS[] = {0,    0,    0.1f, 0.1f,  0.1f,  0.3f,
                                   0.3f, 0.4f, 0.9f, 0.95f, 0.95f, 0.95f};
    const Round *round = &solver->round;
    float part = round->stage >= ROUND_BUILDING
                     ? (float)round->place / (float)(solver->field.brick_end + 1)
                     : 0;
    return glm_lerp(STARTS[round->stage], STARTS[round->stage + 1], part);
}

static float completion_of(const Solver *solver)
{
    float done = 0;
    EACH_BRICK (&solver->field, brick)
        done += brick->age == AGE_SETTLED ? 1
                : brick->age == AGE_FRESH ? progress_of_round(solver)
                                          : 0;
    return done / (float)(solver->layout.count + 1);
}

static void warn_of_coarse_cells(Bounce *bounce)
{
    if (bounce->has_warned || bounce->report.far_spacing == 0)
        return;
    bounce->has_warned = true;
    gobo__log(
        bounce->solver.budget.host, GOBO_LOG_WARNING, GOBO_ERROR_LIMIT,
        "the level is too large for bounce_budget: bounce light has cells of %.3g m around what "
        "is looked at, and coarser ones farther off",
        ldexpf(bounce->solver.field.spacing, bounce->solver.layout.finest));
}

void gobo__report_bounce(Bounce *bounce, size_t outside_bytes)
{
    Solver *solver = &bounce->solver;
    const Field *field = &solver->field;
    size_t bands = solver->texels.bands.count * sizeof(Band);
    size_t in_use = (field->heap.chunk_count - field->heap.spare_count) * CHUNK_BYTES;
    solver->other_bytes = outside_bytes + solver->budget.bytes - bands - in_use;
    bool settled =
        solver->is_caught_up && bounce->thumbnails.missing + solver->level.newcomers == 0;
    bool ready = solver->is_shown || settled;
    BounceReport *report = &bounce->report;
    *report = (BounceReport){
        .frame = solver->texels.frame,
        .is_shown = solver->is_shown && !solver->texels.frame.is_empty,
        .is_settled = settled,
        .progress =
            ready ? 1
                  : max_of(progress_of_round(solver), report->progress < 1 ? report->progress : 0),
        .completion = max_of(completion_of(solver), report->is_settled ? 0 : report->completion),
        .spacing = field->brick_count > 0 ? ldexpf(field->spacing, solver->layout.finest) : 0,
        .rays = solver->caster.rays_cast,
        .regions = field->regions,
        .patches = field->patches,
        .bytes = outside_bytes + solver->budget.bytes,
        .far_spacing = solver->layout.rung > 0 ? solver->texels.frame.coarsest_spacing : 0};
    solver->caster.rays_cast = 0;
    warn_of_coarse_cells(bounce);
}

/* ---- Steps */

static void run_bounce_step(void *context, size_t task)
{
    Bounce *bounce = context;
    (void)task;
    gobo__take_step(&bounce->solver, bounce->step_work);
}

/* The first commit waits until the level is whole. */
static bool may_commit(const Bounce *bounce)
{
    const Solver *solver = &bounce->solver;
    return solver->round.stage == ROUND_OVER && solver->level.changes > 0 &&
           (solver->is_shown || (bounce->thumbnails.missing == 0 &&
                                 (solver->is_awaited || solver->level.syncs >= STILL_FRAMES)));
}

bool gobo__start_bounce_step(Bounce *bounce, double units)
{
    Solver *solver = &bounce->solver;
    Budget *budget = &solver->budget;
    if (solver->is_caught_up && !(solver->views_changed && solver->layout.rung > 0))
        return true;
    if (may_commit(bounce)) {
        gobo__begin_commit(&solver->level, budget);
        solver->round.stage = ROUND_COMMITTING;
    }
    gobo__stock_heap(&solver->field.heap, budget,
                     (size_t)clamp_to((float)(solver->memory_limit >> 20), 24, 64));
    gobo__stock_texels(&solver->texels, budget);
    if (budget->failed)
        return false;
    bounce->step_work = (uint64_t)(fmin(units, 1e12) * WORK_IN_UNIT);
    Tasks *tasks = &bounce->renderer->mesh_readers;
    tasks->name = "bounce light: step", tasks->run = run_bounce_step, tasks->context = bounce,
    tasks->count = 1;
    gobo__start_tasks(&bounce->renderer->workers, tasks);
    if (!tasks->started) /* the step was done in place, so its span belongs to this render */
        gobo__finish_bounce_step(bounce);
    return true;
}

bool gobo__catch_up_bounce(Bounce *bounce)
{
    enum { UNITS_IN_STEP = 20000 };
    Solver *solver = &bounce->solver;
    gobo__finish_bounce_step(bounce);
    gobo__tend_shapes(&solver->level, &solver->budget, bounce->renderer);
    solver->is_awaited = true;
    while (solver->is_shown && !solver->is_caught_up &&
           gobo__start_bounce_step(bounce, UNITS_IN_STEP))
        gobo__finish_bounce_step(bounce);
    return !solver->budget.failed;
}
