#include "frame/air/beam_plan.h"

#include "frame/air/beam_outline.h"

static const struct BeamQuality {
    int rows[BEAM_METHODS]; /* the most rows of texels, however tall the screen is */
    int steps[BEAM_METHODS];
    int cells; /* along a plane of a narrow beam's table */
} BEAM_QUALITIES[] = {
    [GOBO_QUALITY_LOW] = {{150, 240}, {6, 2}, 12},
    [GOBO_QUALITY_MEDIUM] = {{270, 360}, {10, 3}, 16},
    [GOBO_QUALITY_HIGH] = {{720, 720}, {24, 6}, 24},
};

enum { FEWEST_PLANES = 8, MOST_PLANES = (BEAM_TABLE_WIDTH - TABLE_LEVELS) / 2 };
enum { MOST_CELLS = 64, MOST_TABLE_HEIGHT = 1024 };
/* The widest cones that get a table, as versines of half-angles of 51 and 31 degrees. In a wider
 * cone the samples lie too far apart, and a shadow shows that sooner. */
static const float WIDEST_TABLED = 0.37f, WIDEST_TABLED_SHADOW = 0.143f;
static const float NARROW_SINE = 0.17f;    /* the sine of 10 degrees; wider cones get more cells */
static const float NEAREST_TABLED = 0.05f; /* metres: with its lamp at the eye, a beam has no fan */
static const float OUTLINE_MARGIN = 1.5f;  /* coarse pixels that a beam may be widened by */

typedef struct BeamPlanner {
    BeamPlan *plan;
    const Setup *setup;
    Lights *lights;
    const struct BeamQuality *quality;
    bool has_tables;
} BeamPlanner;

static uint32_t traits_of(const Lights *lights, uint32_t record)
{
    return lights->kinds.all.items[lights->packed.items[record].kind].traits;
}

static BeamMethod choose_method(const BeamPlanner *planner, uint32_t record)
{
    const Lights *lights = planner->lights;
    const View *view = &planner->setup->view;
    const LightRecord *lamp = &lights->records.items[record];
    uint32_t traits = traits_of(lights, record);
    bool tabled =
        planner->has_tables && suits_table(traits) &&
        lamp->cone_versine < (traits & ANY_SHADOW ? WIDEST_TABLED_SHADOW : WIDEST_TABLED) &&
        (view->orthographic || glms_vec3_distance(view->eye, lamp->position) > NEAREST_TABLED);
    return tabled ? BEAMS_TABLED : BEAMS_MARCHED;
}

/* False for a beam that covers no pixel. */
static bool outline_beam(const BeamPlanner *planner, PlannedBeam *planned)
{
    const uint16_t *rect = planner->lights->packed.items[planned->beam.light].rect;
    int coarseness = planner->plan->layers[planned->method].coarseness;
    /* A wide fan's tip is blunter. */
    float margin = OUTLINE_MARGIN * (1 + sinf(planned->beam.fan_angle));
    return gobo__outline_beam(&planned->beam, &planner->setup->view,
                              &planner->lights->records.items[planned->beam.light],
                              (Rect){{rect[0], rect[1]}, {rect[2], rect[3]}},
                              ceilf(margin * (float)coarseness), &planned->outline);
}

/* A wider cone gets more cells, and a narrow one with nothing in its gate fewer. */
static void size_table(const BeamPlanner *planner, PlannedBeam *planned)
{
    /* Planes for each coarse pixel where the beam is widest. Less than one will do: the beam is
     * faint there, and most often ends on a surface before that. */
    const float planes_in_pixel = 0.75f;
    const Lights *lights = planner->lights;
    Beam *beam = &planned->beam;
    float pixels = gobo__fan_pixels(beam, &planner->setup->view,
                                    &lights->records.items[beam->light], &planned->outline) /
                   (float)planner->plan->layers[BEAMS_TABLED].coarseness;
    beam->planes = ceilf(clamp_to(pixels * planes_in_pixel, FEWEST_PLANES, MOST_PLANES));
    bool plain = !(traits_of(lights, (uint32_t)beam->light) &
                   (ANY_COOKIE | TRAIT_SECOND_COOKIE | TRAIT_PROFILE | TRAIT_PROJECTOR));
    float halves = max_of(ceilf(2 * beam->cone_sine / NARROW_SINE), plain ? 1.0f : 2.0f);
    beam->cells = min_of((float)planner->quality->cells * halves / 2, MOST_CELLS);
}

static void choose_beams(const BeamPlanner *planner)
{
    BeamPlan *plan = planner->plan;
    const Lights *lights = planner->lights;
    for (size_t i = 0; i < lights->beams.count; i++) {
        uint32_t record = lights->beams.items[i];
        const gobo_light *light =
            &planner->setup->frame->lights[lights->packed.items[record].index];
        PlannedBeam planned = {
            .beam = {(int32_t)record, light->beam_intensity, .fan_angle = GLM_PIf},
            .method = choose_method(planner, record)};
        if (has_cone(light))
            gobo__aim_fan(&planned.beam, &lights->records.items[record], &planner->setup->view);
        if (!outline_beam(planner, &planned))
            continue;
        if (planned.method == BEAMS_TABLED)
            size_table(planner, &planned);
        plan->beams.items[plan->beams.count++] = planned;
    }
}

static float table_columns(const Beam *beam)
{
    return 2 * beam->planes + TABLE_LEVELS;
}

/* Tables stand side by side on shelves, the tallest first. If they do not all fit, they get fewer
 * planes; and a beam for which there is no room even then is marched. */
static bool shelve_tables(const BeamPlanner *planner)
{
    /* The share of the texture to use, since shelves are left part empty. */
    const float filled = 0.7f;
    BeamPlan *plan = planner->plan;
    float texels = 0;
    plan->order.count = 0;
    for (size_t i = 0; i < plan->beams.count; i++) {
        const Beam *beam = &plan->beams.items[i].beam;
        if (plan->beams.items[i].method != BEAMS_TABLED)
            continue;
        texels += table_columns(beam) * (beam->cells + 1);
        plan->order.items[plan->order.count++] =
            (SortItem){(uint64_t)(MOST_CELLS - beam->cells), i};
    }
    if (!gobo__sort(planner->setup->hooks, &plan->order))
        return false;
    float share = min_of(filled * BEAM_TABLE_WIDTH * MOST_TABLE_HEIGHT / max_of(texels, 1), 1);
    float x = BEAM_TABLE_WIDTH, y = 0, top = 0;
    for (size_t i = 0; i < plan->order.count; i++) {
        PlannedBeam *planned = &plan->beams.items[plan->order.items[i].index];
        Beam *beam = &planned->beam;
        beam->planes = max_of(floorf(beam->planes * share), FEWEST_PLANES);
        bool starts_shelf = x + table_columns(beam) > BEAM_TABLE_WIDTH;
        if (starts_shelf && top + beam->cells + 1 > MOST_TABLE_HEIGHT) {
            planned->method = BEAMS_MARCHED;
            outline_beam(planner, planned);
            continue;
        }
        if (starts_shelf)
            x = 0, y = top, top += beam->cells + 1;
        beam->corner[0] = x, beam->corner[1] = y;
        x += table_columns(beam);
    }
    plan->table_height = (int)top;
    return true;
}

static uint32_t kind_of_beam(const BeamPlanner *planner, const PlannedBeam *planned)
{
    return planner->lights->packed.items[planned->beam.light].kind;
}

/* Gives each beam its volumes, and puts the beams in the order of their draw calls: by method, and
 * then with the kinds that share a program together. */
static bool order_beams(const BeamPlanner *planner)
{
    BeamPlan *plan = planner->plan;
    plan->order.count = 0;
    for (size_t i = 0; i < plan->beams.count; i++) {
        PlannedBeam *planned = &plan->beams.items[i];
        Rect rect = gobo__outline_bounds(&planned->outline);
        BeamLayer *layer = &plan->layers[planned->method];
        layer->covered = rect_union(layer->covered, rect);
        if (!gobo__list_beam_volumes(&plan->volumes, planner->setup, planner->lights, rect,
                                     &planned->beam))
            return false;
        uint32_t kind = kind_of_beam(planner, planned);
        uint64_t traits = planner->lights->kinds.all.items[kind].traits;
        plan->order.items[plan->order.count++] =
            (SortItem){(uint64_t)planned->method << 63 | traits << 31 | kind, i};
    }
    return gobo__sort(planner->setup->hooks, &plan->order);
}

static bool write_beams(const BeamPlanner *planner)
{
    BeamPlan *plan = planner->plan;
    Lights *lights = planner->lights;
    size_t details = lights->details.count + DETAILS_IN_BEAM * plan->beams.count;
    if (!ARRAY_RESERVE(planner->setup->hooks, &lights->details, details))
        return false;
    for (size_t i = 0; i < plan->order.count; i++) {
        const PlannedBeam *planned = &plan->beams.items[plan->order.items[i].index];
        BeamLayer *layer = &plan->layers[planned->method];
        BeamRun run = {kind_of_beam(planner, planned), lights->details.count, 0};
        if (layer->runs.count == 0)
            layer->runs.first = plan->runs.count, layer->all = run;
        if (i == 0 || plan->order.items[i].key != plan->order.items[i - 1].key)
            plan->runs.items[plan->runs.count++] = run, layer->runs.count++;
        plan->runs.items[plan->runs.count - 1].count++;
        layer->all.count++;
        lights->details.items[lights->details.count++] = (Detail){.beam = planned->beam};
        lights->details.items[lights->details.count++] = (Detail){.outline = planned->outline};
    }
    return true;
}

bool gobo__plan_beams(BeamPlan *plan, const Setup *setup, Lights *lights, bool has_tables)
{
    const BeamPlanner planner = {plan, setup, lights, &BEAM_QUALITIES[setup->frame->beam_quality],
                                 has_tables};
    plan->runs.count = plan->beams.count = 0;
    plan->table_height = 0;
    for (int method = 0; method < BEAM_METHODS; method++)
        plan->layers[method] =
            (BeamLayer){.coarseness = (picture_rows(setup) - 1) / planner.quality->rows[method] + 1,
                        .steps = planner.quality->steps[method]};
    if (!gobo__gather_haze_volumes(&plan->volumes, setup, lights))
        return false;
    size_t count = lights->beams.count;
    if (count == 0)
        return true;
    if (!ARRAY_RESERVE(setup->hooks, &plan->beams, count) ||
        !ARRAY_RESERVE(setup->hooks, &plan->runs, count) ||
        !ARRAY_RESERVE(setup->hooks, &plan->order, count))
        return false;
    choose_beams(&planner);
    return shelve_tables(&planner) && order_beams(&planner) && write_beams(&planner);
}

void gobo__free_beam_plan(const gobo_hooks *hooks, BeamPlan *plan)
{
    ARRAY_FREE(hooks, &plan->volumes.seen);
    ARRAY_FREE(hooks, &plan->runs);
    ARRAY_FREE(hooks, &plan->beams);
    ARRAY_FREE(hooks, &plan->order);
}
