/* Follows lights, colours and the sky on whatever cells there are, with what is in view first. */
#include "bounce/solver.h"

/* Lets the next job have this share of the work that is left. */
static void allow_share(Budget *budget, uint64_t all, double share)
{
    budget->limit =
        budget->work + (uint64_t)(share * (double)(all > budget->work ? all - budget->work : 0));
}

/* How pressing a job is for a brick, or 0 if there is none. */
typedef float Urgency(const Solver *solver, const Brick *brick);

static size_t queue_bricks(Solver *solver, Urgency *urgency_of)
{
    SortList *queue = &solver->queue;
    queue->count = 0;
    EACH_BRICK (&solver->field, brick) {
        float urgency = urgency_of(solver, brick);
        if (urgency > 0)
            queue->items[queue->count++] = (SortItem){~sort_key_of(urgency), brick->number};
    }
    gobo__sort(NULL, queue); /* the queue has room, so this allocates nothing */
    solver->budget.work += 8 * solver->field.brick_count + 40 * queue->count;
    return queue->count;
}

static Brick *queued_brick(const Solver *solver, size_t place)
{
    return solver->field.bricks[solver->queue.items[place].index].brick;
}

static float weight_of_brick(const Brick *brick)
{
    return sqrtf(brick->attention) + UNSEEN_WEIGHT;
}

/* While the inputs keep changing, slight changes get only a trickle of a frame's work. */
static bool is_trickling(const Solver *solver, uint64_t trickle_end)
{
    return !solver->inputs_changed || solver->is_awaited || solver->budget.work < trickle_end;
}

static bool is_worth_it(const Solver *solver, size_t place, uint64_t trickle_end)
{
    return is_trickling(solver, trickle_end) ||
           solver->queue.items[place].key <= ~sort_key_of(PRESSING_CHANGE);
}

/* ---- Colours, the sky's sun and lamps */

static float urgency_of_sources(const Solver *solver, const Brick *brick)
{
    float waited = (float)(solver->steps - brick->waits_since);
    bool is_due = brick->needs_recoloring ||
                  (brick->is_cast && (brick->sunless_cells > 0 || needs_relighting(brick)));
    return is_due ? (brick->attention + 1e-6f) * (1 + waited * waited) : 0;
}

static void recolor_brick(Solver *solver, Brick *brick)
{
    bool changed = false;
    for (uint32_t place = 0; place < brick->patch_capacity; place++)
        changed |= brick->patches[place].patch &&
                   gobo__recolor_patch(&solver->field, brick->patches[place].patch);
    if (changed)
        gobo__distrust_contributions(&solver->relighter, brick, NULL);
    brick->needs_recoloring = false;
}

/* A lamp that keeps moving is followed in fewer steps the less of a brick is seen. */
static bool has_rested(const Solver *solver, const Brick *brick)
{
    float steps =
        clamp_to(LAMP_REST / weight_of_brick(brick), FEWEST_RESTING_STEPS, MOST_RESTING_STEPS);
    return brick->next_lamp > 0 || (float)(solver->steps - brick->lit_in) >= steps;
}

static bool follow_sources(Solver *solver, uint64_t trickle)
{
    uint64_t trickle_end = solver->budget.work + trickle;
    size_t count = queue_bricks(solver, urgency_of_sources), done = 0;
    for (; done < count && (done == 0 || !is_spent(&solver->budget)); done++) {
        Brick *brick = queued_brick(solver, done);
        if (!is_trickling(solver, trickle_end) && !has_rested(solver, brick))
            continue;
        if (brick->needs_recoloring)
            recolor_brick(solver, brick);
        if (brick->is_cast && brick->sunless_cells > 0)
            gobo__look_for_sun(&solver->caster, brick);
        bool lit = !brick->is_cast || !needs_relighting(brick) ||
                   gobo__relight_brick(&solver->relighter, brick);
        gobo__radiate_brick(&solver->field, brick);
        if (!lit)
            break;
        brick->waits_since = brick->lit_in = solver->steps;
    }
    bool caught_up = true, all_recolored = true;
    EACH_BRICK (&solver->field, brick)
        caught_up &= urgency_of_sources(solver, brick) == 0,
            all_recolored &= !brick->needs_recoloring;
    for (size_t i = 0;
         all_recolored && solver->has_recolorings && i < solver->level.instances.count; i++)
        solver->level.instances.items[i].recolored = false;
    solver->has_recolorings &= !all_recolored;
    return caught_up;
}

/* ---- Gathering and showing */

static float urgency_of_gathering(const Solver *solver, const Brick *brick)
{
    return brick->is_cast
               ? gobo__residual_of(&solver->field, brick, &solver->sky) * weight_of_brick(brick)
               : 0;
}

static bool spread_light(Solver *solver, uint64_t trickle)
{
    uint64_t trickle_end = solver->budget.work + trickle;
    for (bool first = true; first || !is_spent(&solver->budget); first = false) {
        size_t count = queue_bricks(solver, urgency_of_gathering), done = 0;
        if (count == 0)
            return true;
        for (; done < count && (done == 0 || !is_spent(&solver->budget)) &&
               is_worth_it(solver, done, trickle_end);
             done++)
            gobo__gather_patches(&solver->field, queued_brick(solver, done), &solver->sky);
        if (done < count)
            break;
    }
    return false;
}

static float urgency_of_showing(const Solver *solver, const Brick *brick)
{
    (void)solver;
    bool is_due = brick->is_cast && brick->age != AGE_FRESH &&
                  (brick->unshown > LEAST_UNSHOWN || brick->needs_probes || brick->needs_packing);
    return is_due ? (brick->unshown_mean + 1e-4f * min_of(brick->unshown, 1) + 1e-9f) *
                        weight_of_brick(brick)
                  : 0;
}

/* Tells the bricks around this one that its light has changed, since their corners are blended from
 * it too. */
static void pass_on_unshown(Solver *solver, Brick *brick)
{
    const float share_of_corners = 0.1f;
    Brick *around[BRICKS_AROUND];
    gobo__bricks_around(&solver->field, SHOWN, brick, around);
    for (int i = 0; i < BRICKS_AROUND; i++)
        if (around[i] && around[i] != brick) {
            around[i]->unshown += brick->own_change;
            around[i]->unshown_mean += share_of_corners * brick->own_mean_change;
        }
    brick->own_change = brick->own_mean_change = 0;
}

void gobo__gather_for_showing(Solver *solver, Brick *brick)
{
    if (brick->needs_probes)
        gobo__gather_probes(&solver->caster, brick, &solver->sky);
    float change = gobo__filter_patches(&solver->texels, &solver->field, brick);
    brick->unshown = max_of(brick->unshown, change);
    brick->own_change = max_of(brick->own_change, change);
    if (brick->own_change > 0)
        pass_on_unshown(solver, brick);
}

bool gobo__show_brick(Solver *solver, Brick *brick)
{
    return (brick->unshown <= LEAST_UNSHOWN && !brick->needs_packing) ||
           gobo__pack_brick(&solver->texels, &solver->field, brick);
}

/* Bricks are shown in batches, whose probes all gather first, so that their borders agree. */
static bool show_light(Solver *solver, uint64_t trickle)
{
    Budget *budget = &solver->budget;
    uint64_t trickle_end = budget->work + trickle / 2,
             halfway = budget->work / 2 + budget->limit / 2;
    size_t count = queue_bricks(solver, urgency_of_showing), batch = 0;
    for (uint64_t packing = 0;
         batch < count && is_stocked(&solver->field.heap) &&
         is_worth_it(solver, batch, trickle_end) &&
         (batch == 0 || (budget->work < halfway && budget->work + packing < budget->limit));
         batch++) {
        Brick *brick = queued_brick(solver, batch);
        gobo__gather_for_showing(solver, brick);
        packing += 5000 + 50 * (uint64_t)brick->columns;
        trickle_end -= trickle_end > 10000 ? 10000 : 0;
    }
    for (size_t i = 0; i < batch && is_stocked(&solver->field.heap); i++)
        gobo__show_brick(solver, queued_brick(solver, i));
    bool caught_up = true;
    EACH_BRICK (&solver->field, brick)
        caught_up &= urgency_of_showing(solver, brick) == 0;
    return caught_up;
}

static bool relight(Solver *solver)
{
    Budget *budget = &solver->budget;
    uint64_t all = budget->limit, trickle = (uint64_t)(TRICKLE_SHARE * (double)all);
    allow_share(budget, all, 0.5);
    bool lit = follow_sources(solver, trickle);
    allow_share(budget, all, 0.55);
    bool spread = spread_light(solver, trickle);
    allow_share(budget, all, 1);
    /* Nobody watches the light settle behind a loading screen, so there it is packed only now and
     * then. */
    bool shown = (!solver->is_awaited || (lit && spread) || solver->steps % 8 == 0) &&
                 show_light(solver, trickle);
    return lit && spread && shown;
}

/* ---- A step */

static void mark_changed_bricks(Solver *solver)
{
    BoxList *lamps = &solver->lamps.changes, *recolorings = &solver->level.recolorings;
    solver->has_recolorings |= recolorings->count > 0;
    EACH_BRICK (&solver->field, brick) {
        Box box = box_widened(brick->bounds, lamp_margin(brick));
        if (urgency_of_sources(solver, brick) == 0)
            brick->waits_since = solver->steps;
        brick->needs_lamps |= list_overlaps(lamps, box);
        brick->needs_recoloring |= list_overlaps(recolorings, box);
    }
    solver->budget.work +=
        solver->field.brick_count * (15 + 4 * (uint64_t)(lamps->count + recolorings->count));
    lamps->count = recolorings->count = 0;
}

void gobo__take_step(Solver *solver, uint64_t work)
{
    enum { STEPS_BETWEEN_LOOKS = 3 };
    Budget *budget = &solver->budget;
    budget->work = 0, solver->caster.rays_cast = 0, solver->steps++;
    mark_changed_bricks(solver);
    if (solver->views_changed && solver->is_shown &&
        (solver->is_awaited || solver->steps - solver->attention_step >= STEPS_BETWEEN_LOOKS)) {
        solver->views_changed = false, solver->attention_step = solver->steps;
        gobo__find_foci(solver);
        gobo__share_attention(solver);
    }
    bool hurries = !solver->is_shown || solver->is_awaited;
    allow_share(budget, work,
                hurries                                           ? 1
                : solver->light_is_busy || solver->inputs_changed ? 0.4
                                                                  : 0.8);
    bool built = gobo__advance_round(solver);
    uint64_t before = budget->work;
    budget->limit = work;
    /* Loaded bricks have no trees to find shadows in until their first commit. */
    bool lit = (built || !hurries) && !solver->needs_layout && relight(solver);
    solver->light_is_busy = budget->work - before > work / 8 && !lit;
    if (solver->texels.index_is_stale)
        gobo__write_index(&solver->texels, &solver->field, solver->shown_box);
    solver->is_caught_up = built && lit;
    solver->inputs_changed = false, solver->has_news = true;
}
