#include "bounce/bounce.h"

#include "bounce/attention.h"

/* Shares of the budget. */
static const float FOREST_SHARE = 0.25f, LAMP_SHARE = 0.1f;
static const float LEAST_UNSHOWN = 0.002f; /* half a step of 8 bits */

void gobo__open_bounce(Bounce *bounce, const gobo_hooks *hooks, size_t budget, int max_texture_side)
{
    memset(bounce, 0, sizeof *bounce);
    bounce->budget = budget;
    gobo__open_ledger(&bounce->ledger, hooks);
    bounce->field.tracer = (Tracer){&bounce->level, &bounce->forest, &bounce->ledger};
    bounce->texels.most_rows = (size_t)max_texture_side / 2;
    bounce->turns.most_gifts = (size_t)(LAMP_SHARE * (float)budget) / (3 * sizeof(Gift));
    bounce->builder = gobo__allocate_zeroed(&bounce->ledger, 1, sizeof *bounce->builder);
    gobo__spread_probe_ways(&bounce->rays);
}

static void clear_field(Bounce *bounce)
{
    gobo__free_lamps(&bounce->lamps, &bounce->ledger);
    gobo__free_turns(&bounce->turns, &bounce->ledger);
    gobo__free_field(&bounce->field);
    gobo__free_texels(&bounce->texels, &bounce->ledger);
    bounce->readiness = AWAITING_LEVEL;
}

void gobo__close_bounce(Bounce *bounce)
{
    Ledger *ledger = &bounce->ledger;
    clear_field(bounce);
    gobo__free_forest(&bounce->forest, ledger);
    gobo__free_level(&bounce->level, ledger);
    gobo__free_thumbnails(&bounce->thumbnails, ledger);
    if (bounce->builder)
        ARRAY_FREE(&ledger->hooks, &bounce->builder->triangles);
    gobo__release(&ledger->hooks, bounce->builder);
    ARRAY_FREE(&ledger->hooks, &bounce->rays.seen);
    ARRAY_FREE(&ledger->hooks, &bounce->radiosity.queue);
}

/* ---- Starting */

static void start_field(Bounce *bounce)
{
    const Level *level = &bounce->level;
    clear_field(bounce);
    gobo__lay_out_grids(&bounce->field, level->bounds, bounce->spacings, bounce->focus);
    bounce->cells_at_start = bounce->field.dirty_cells;
    bounce->readiness = BUILDING_CELLS;
}

static void start_level(Bounce *bounce, const Setup *setup)
{
    Level *level = &bounce->level;
    gobo__anchor_level(level);
    level->changed_area = 0;
    bounce->focus = glms_vec3_sub(setup->view.origin, level->anchor);
    bounce->asked_spacing = setup->frame->bounce_spacing;
    bounce->spacings = gobo__first_spacings(level->bounds, bounce->asked_spacing, bounce->budget);
    gobo__replant_forest(&bounce->forest, level, &bounce->ledger, 0.25f * bounce->spacings.fine,
                         (size_t)(FOREST_SHARE * (float)bounce->budget));
    start_field(bounce);
}

/* A crate that lands outside the grid is no reason to start again, and a new wing is. */
static bool is_another_level(const Bounce *bounce, const Setup *setup)
{
    const Level *level = &bounce->level;
    Box covered = gobo__covered_bounds(&bounce->field);
    double outside = 0;
    for (size_t i = 0; i < level->members.count && level->changes.count > 0; i++) {
        const Member *member = &level->members.items[i];
        Box inside = {box_nearest_point(covered, member->bounds.min),
                      box_nearest_point(covered, member->bounds.max)};
        outside +=
            member->looks.roles & BOUNCES ? half_area_of(member->bounds) - half_area_of(inside) : 0;
    }
    return outside > 0.1 * level->area || level->changed_area > level->area ||
           setup->frame->bounce_spacing != bounce->asked_spacing;
}

/* What it would come to if each whole patch cast that many rays. Some of them share a link. */
static double projected_bytes(const Bounce *bounce, int patch_rays)
{
    const Field *field = &bounce->field;
    double links = 0.6 * (field->ray_shares * patch_rays +
                          (double)field->regions * probe_rays_for(patch_rays));
    double slots = 1.2 * (double)(field->regions + field->labelled_cells);
    return (double)bounce->ledger.bytes + links * sizeof(uint32_t) + slots * SLOT_BYTES +
           LAMP_SHARE * (double)bounce->budget;
}

static bool is_over_budget(const Bounce *bounce)
{
    const Field *field = &bounce->field;
    return projected_bytes(bounce, FEWEST_PATCH_RAYS) > (double)bounce->budget ||
           field->regions + field->labelled_cells > bounce->texels.most_rows * SLOTS_IN_ROW * 3 / 4;
}

static void tell_of_spacings(const Bounce *bounce)
{
    const Spacings *spacings = &bounce->spacings;
    if (spacings->coarse > 0)
        gobo__log(bounce->ledger.host, GOBO_LOG_WARNING, GOBO_ERROR_LIMIT,
                  "the level is too large for bounce_budget: bounce light has cells of %.3g m near "
                  "the camera, and of %.3g m farther off",
                  spacings->fine, spacings->coarse);
    else if (spacings->coarsened)
        gobo__log(bounce->ledger.host, GOBO_LOG_INFO, GOBO_OK,
                  "bounce light has cells of %.3g m, since finer ones would not fit bounce_budget",
                  spacings->fine);
}

/* ---- Jobs */

/* 1 within a district, and falling as its size on screen would. */
static float closeness_of(const District *district, vec3s focus)
{
    float side = district->bounds.max.x - district->bounds.min.x;
    return 1 / (1 + glms_vec3_distance2(box_nearest_point(district->bounds, focus), focus) /
                        (side * side));
}

static District *nearest_with(const Bounce *bounce, Chore chore)
{
    District *nearest = NULL;
    float closest = 0;
    for (size_t i = 0; i < bounce->field.districts.count; i++) {
        District *district = &bounce->field.districts.items[i];
        float closeness = district->chores & chore ? closeness_of(district, bounce->focus) : -1;
        if (closeness >= closest)
            closest = closeness, nearest = district;
    }
    return nearest;
}

static size_t bytes_held(const Bounce *bounce)
{
    return bounce->ledger.bytes + bounce->texels.rows * SLOTS_IN_ROW * SLOT_BYTES;
}

/* Each of these is true once it has nothing left to do. */
static bool build_cells(Bounce *bounce)
{
    Field *field = &bounce->field;
    for (District *next;
         !is_spent(&bounce->ledger) && (next = nearest_with(bounce, CHORE_CELLS));) {
        /* Where the window has come to something denser than it began in, the coarse grid stays. */
        bool no_room = next->grid + 1 < field->grid_count && !next->published &&
                       bytes_held(bounce) > bounce->budget && bounce->readiness == READY;
        gobo__mark_lamps(&bounce->lamps, field,
                         gobo__build_cells(field, bounce->builder, next, no_room), false);
        if (bounce->readiness == BUILDING_CELLS && is_over_budget(bounce) &&
            gobo__coarsen(&bounce->spacings, bounce->level.bounds, bounce->budget))
            start_field(bounce);
    }
    bounce->reshaping &= field->dirty_cells > 0;
    return field->dirty_cells == 0;
}

static bool cast_rays(Bounce *bounce)
{
    while (!bounce->reshaping) {
        District *stale = nearest_with(bounce, CHORE_RAYS);
        District *next = stale ? stale : nearest_with(bounce, CHORE_SUN);
        if (!next || is_spent(&bounce->ledger))
            return !next;
        if (stale)
            gobo__cast_stale_rays(&bounce->field, &bounce->rays, next);
        else
            gobo__look_for_sun(&bounce->field, next, bounce->sun);
    }
    return false;
}

static bool solve(Bounce *bounce)
{
    gobo__solve_radiosity(&bounce->radiosity, &bounce->field, &bounce->rays);
    return !bounce->radiosity.restless;
}

static void prepare(Bounce *bounce)
{
    bool cells_built = build_cells(bounce);
    if (bounce->readiness == BUILDING_CELLS && cells_built) {
        int *rays = &bounce->rays.patch_rays;
        for (*rays = MOST_PATCH_RAYS;
             *rays > FEWEST_PATCH_RAYS && projected_bytes(bounce, *rays) > (double)bounce->budget;)
            *rays -= 32;
        tell_of_spacings(bounce);
        bounce->readiness = CASTING_RAYS;
    }
    if (bounce->readiness >= CASTING_RAYS && cast_rays(bounce) && bounce->readiness == CASTING_RAYS)
        bounce->readiness = SOLVING, bounce->solves = bounce->turns.taken = 0;
}

/* Lets the next job have this share of the work that is left. */
static void allow(Ledger *ledger, uint64_t all, double share)
{
    ledger->limit =
        ledger->steps + (uint64_t)(share * (double)(all > ledger->steps ? all - ledger->steps : 0));
}

/* Lights may never stop moving, so this does not wait for it to settle. */
static void light_first_time(Bounce *bounce, const View *view, uint64_t steps)
{
    enum { UPDATES_TO_SPREAD = 16 };
    bool all_had_turns = bounce->turns.taken >= bounce->lamps.all.count;
    gobo__share_attention(&bounce->field, view, bounce->focus);
    allow(&bounce->ledger, steps, all_had_turns ? 0.5 : 1);
    gobo__take_turns(&bounce->turns, &bounce->lamps, &bounce->field, bounce->focus);
    allow(&bounce->ledger, steps, 1);
    if (!all_had_turns || (!solve(bounce) && ++bounce->solves < UPDATES_TO_SPREAD) ||
        nearest_with(bounce, CHORE_GATHER))
        return;
    gobo__size_texels(&bounce->texels, &bounce->field,
                      bounce->field.grid_count > 1 ? 0.25f : 0.05f);
    bounce->readiness = PUBLISHING;
}

static bool has_light_to_follow(const Bounce *bounce)
{
    return bounce->radiosity.restless || !gobo__bounce_has_settled(bounce) ||
           gobo__is_any_lamp_behind(&bounce->lamps);
}

static void keep_up(Bounce *bounce, const View *view, uint64_t steps)
{
    Ledger *ledger = &bounce->ledger;
    bool traces = gobo__grow_forest(&bounce->forest, &bounce->level, ledger);
    bool built = traces && (bounce->reshaping || cast_rays(bounce)) && build_cells(bounce) &&
                 cast_rays(bounce);
    uint64_t before = ledger->steps;
    bool follows = traces && has_light_to_follow(bounce);
    if (follows)
        gobo__share_attention(&bounce->field, view, bounce->focus);
    allow(ledger, steps, 0.5);
    bool shone =
        follows ? gobo__take_turns(&bounce->turns, &bounce->lamps, &bounce->field, bounce->focus)
                : traces;
    allow(ledger, steps, 0.5);
    bool solved = solve(bounce);
    bounce->light_busy = ledger->steps - before > steps / 8;
    bounce->caught_up = built && shone && solved && !nearest_with(bounce, CHORE_RAYS);
}

static void follow_level(Bounce *bounce)
{
    Level *level = &bounce->level;
    for (size_t i = 0; i < level->changes.count && bounce->readiness > AWAITING_LEVEL; i++) {
        Change change = level->changes.items[i];
        gobo__note_change(&bounce->field, change);
        bounce->reshaping |= !change.only_looks && change.roles & BOUNCES;
        if (change.roles & (change.only_looks ? TINTS | MASKED : TINTS | SHADOWS))
            gobo__mark_lamps(&bounce->lamps, &bounce->field, change.bounds, true);
    }
    level->changes.count = 0;
    level->changed_area = 0;
    bounce->reshaping |=
        bounce->readiness == READY && gobo__follow_focus(&bounce->field, bounce->focus);
}

static void follow_sky(Bounce *bounce, const Surroundings *around)
{
    const float slight_turn = 0.02f; /* radians */
    vec3s sun;
    for (int k = 0; k < 3; k++)
        sun.raw[k] = around->ambient[SUN_DIRECTION_ROW + k][3];
    gobo__set_radiosity_sky(&bounce->radiosity, around->ambient);
    if (glms_vec3_distance(sun, bounce->sun) < slight_turn)
        return;
    bounce->sun = sun;
    for (size_t i = 0; i < bounce->field.districts.count; i++)
        bounce->field.districts.items[i].chores |= CHORE_SUN;
}

void gobo__update_bounce(Bounce *bounce, const BounceInputs *in)
{
    Ledger *ledger = &bounce->ledger;
    Level *level = &bounce->level;
    ledger->steps = bounce->rays.cast = bounce->thumbnails.missing = 0;
    ledger->limit = in->steps;
    bool is_free = bounce->readiness == READY && bounce->field.dirty_cells == 0;
    level->shading = in->setup->frame->shading;
    gobo__sync_level(level, ledger, &bounce->thumbnails, in->world,
                     in->at_once ? AT_ONCE
                     : is_free   ? AS_THEY_COME
                                 : NO_REPAINTS);
    if (bounce->readiness > AWAITING_LEVEL &&
        (level->area == 0 || is_another_level(bounce, in->setup)))
        clear_field(bounce);
    bounce->focus = glms_vec3_sub(in->setup->view.origin, level->anchor);
    follow_level(bounce);
    bool has_level = level->area > 0 && bounce->thumbnails.missing == 0;
    if (bounce->readiness == AWAITING_LEVEL && has_level && !ledger->failed)
        start_level(bounce, in->setup);
    bounce->caught_up = bounce->readiness == AWAITING_LEVEL && level->syncs > !in->at_once;
    if (bounce->readiness == AWAITING_LEVEL)
        gobo__vacate_members(level, ledger, 0);
    if (bounce->readiness == AWAITING_LEVEL || ledger->failed)
        return;
    follow_sky(bounce, &in->setup->around);
    if (bounce->readiness >= SOLVING)
        gobo__match_lamps(&bounce->lamps, &bounce->field, &bounce->thumbnails, in->setup,
                          in->lights);
    if (bounce->readiness == READY) {
        allow(ledger, in->steps, bounce->light_busy ? 0.3 : 0.7);
        keep_up(bounce, &in->setup->view, in->steps);
    } else if (gobo__grow_forest(&bounce->forest, level, ledger)) {
        bool has_lamps = bounce->readiness == SOLVING && bounce->thumbnails.missing == 0;
        prepare(bounce);
        if (has_lamps && !ledger->failed)
            light_first_time(bounce, &in->setup->view, in->steps);
    }
    allow(ledger, in->steps, 1);
    ledger->limit++; /* one district is always uploaded */
}

/* ---- Uploading */

/* One with new regions waits until those are lit; the texture has the old ones meanwhile. */
static bool is_whole(const District *district)
{
    bool whole = !(district->chores & CHORE_CELLS) || district->published;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; i < cell->count; i++)
            whole &= cell->regions[i].lit;
    return whole;
}

static bool is_behind(const District *district)
{
    return !district->published || district->unshown > LEAST_UNSHOWN;
}

static District *most_pressing(const Bounce *bounce)
{
    District *found = NULL;
    float most = -1;
    for (size_t i = 0; i < bounce->field.districts.count; i++) {
        District *district = &bounce->field.districts.items[i];
        float pressure = is_behind(district) ? district->pressure * sqrtf(district->seen) : -1;
        if (pressure > most && (bounce->readiness == PUBLISHING || is_whole(district)))
            most = pressure, found = district;
    }
    return found;
}

bool gobo__next_bounce_texels(Bounce *bounce)
{
    Field *field = &bounce->field;
    if (bounce->readiness < PUBLISHING || bounce->ledger.failed)
        return false;
    District *next = nearest_with(bounce, CHORE_INDEX);
    if (next) {
        next->chores &= ~(unsigned)CHORE_INDEX;
        if (next->published)
            gobo__pack_district(&bounce->texels, field, next);
        else
            gobo__blank_district(&bounce->texels, field, next);
        return !bounce->ledger.failed;
    }
    next = most_pressing(bounce);
    if (!next)
        bounce->readiness = READY;
    if (!next || is_spent(&bounce->ledger))
        return false;
    gobo__pack_district(&bounce->texels, field, next);
    return !bounce->ledger.failed;
}

void gobo__republish_bounce(Bounce *bounce)
{
    for (size_t i = 0; i < bounce->field.districts.count; i++)
        bounce->field.districts.items[i].chores |= CHORE_INDEX;
}

bool gobo__bounce_has_settled(const Bounce *bounce)
{
    bool settled = bounce->caught_up && bounce->thumbnails.missing + bounce->level.newcomers == 0;
    for (size_t i = 0; i < bounce->field.districts.count && settled; i++)
        settled = !is_behind(&bounce->field.districts.items[i]);
    return settled;
}

/* By what each stage takes in a large level. */
float gobo__bounce_progress(const Bounce *bounce)
{
    const Field *field = &bounce->field;
    size_t done = 0;
    for (size_t i = 0; i < field->districts.count; i++)
        done += !(field->districts.items[i].chores & CHORE_RAYS);
    switch (bounce->readiness) {
    case AWAITING_LEVEL:
        return gobo__bounce_has_settled(bounce);
    case BUILDING_CELLS:
        return 0.2f *
               max_of(1 - (float)field->dirty_cells / (float)(bounce->cells_at_start + 1), 0);
    case CASTING_RAYS:
        return 0.2f + 0.7f * (float)done / (float)field->districts.count;
    default:
        return bounce->readiness == READY ? 1 : bounce->readiness == SOLVING ? 0.9f : 0.95f;
    }
}
