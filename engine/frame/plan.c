#include "frame/plan.h"

#include "frame/draws/offscreen_lights.h"
#include "frame/lights/facets.h"

static ForwardInputs forward_inputs(Plan *plan, const PlanInputs *in)
{
    return (ForwardInputs){in->setup,     in->world,    &plan->callbacks,
                           &plan->lights, &plan->draws, plan->uses_grid};
}

/* Decides whether the view has a light grid, and if so gives the lights' images their places. */
static bool prepare_grid(Plan *plan, Caches *caches, const PlanInputs *in)
{
    CookieAtlas *cookies = &caches->cookies;
    const Setup *setup = in->setup;
    ForwardInputs forward = forward_inputs(plan, in);
    bool lights_surfaces =
        shows_light(setup->frame->debug_view) &&
        ((plan->callbacks.lit && in->host_reads_grid) || plan->draws.materials.groups.count ||
         gobo__forward_needs_grid(&forward));
    plan->uses_grid = plan->lights.visible > 0 && (lights_surfaces || defers_to_grid(setup));
    cookies->images.count = cookies->shrunk = 0;
    gobo__clear_grid(&plan->grid);
    return !plan->uses_grid ||
           gobo__pack_cookies(cookies, setup->hooks, &plan->lights, &caches->timeline);
}

/* The search for hidden lamps is the longest step, so what does not need it is done beside it. */
static bool choose_lights_and_batch(Plan *plan, Caches *caches, const PlanInputs *in)
{
    VisibilityInputs inputs = {in->setup,        in->world,         &plan->draws,
                               &plan->callbacks, &caches->timeline, in->host_reads_grid};
    bool ok =
        gobo__start_hiding_lights(&plan->visibility, &inputs, &plan->lights) &&
        gobo__batch_draws(&plan->draws, in->setup, in->world) &&
        (plan->lights.shadowed.count == 0 ||
         gobo__gather_casters(&caches->shadows.casters, in->setup, in->world, &caches->timeline));
    gobo__finish_hiding_lights(&plan->visibility);
    ForwardInputs forward = forward_inputs(plan, in);
    return ok && gobo__admit_offscreen_lights(&forward);
}

static bool plan_shadows(Plan *plan, Caches *caches, const PlanInputs *in)
{
    ShadowInputs inputs = {in->setup,        in->world,     &caches->timeline,
                           &plan->callbacks, &plan->lights, &plan->draws};
    return gobo__plan_shadows(&plan->shadows, &caches->shadows, &inputs);
}

static bool plan_forward(Plan *plan, const PlanInputs *in)
{
    ForwardInputs forward = forward_inputs(plan, in);
    return gobo__plan_forward(&plan->forward, &forward);
}

static bool build_grid(Plan *plan, const Setup *setup)
{
    size_t most_words = (size_t)setup->renderer->device.can.max_target_side * GRID_WORDS_IN_ROW;
    return !plan->uses_grid ||
           gobo__build_grid(&plan->grid, setup->hooks, &plan->lights, &setup->view, most_words);
}

static float brightest_source(const Setup *setup, const Lights *lights)
{
    float brightest = max_of(glms_vec3_max(vec3_of(setup->around.ambient[0])),
                             glms_vec3_max(vec3_of(setup->frame->background)));
    for (int k = 0; k < 3; k++)
        brightest = max_of(brightest, setup->around.ambient[SUN_LIGHT_ROW + k][3]);
    for (size_t i = 0; i < lights->visible; i++)
        brightest = max_of(brightest, glms_vec3_max(lights->records.items[i].color));
    return brightest;
}

/* Half floats end at 65,504. An exposure can put that within what the tone map shows; linear output
 * has none to go by, so there it is lights in real units that tell. */
static bool may_clip(const gobo_frame *frame, float brightest)
{
    const float least_exposure = 1.0f / 1024, real_units = 8192;
    return frame->target.linear ? brightest >= real_units : frame->exposure < least_exposure;
}

/* The lights are settled by now, and all that is left only reads their records. One pass through
 * the grid sums in the shader, and so has no pile-ups to fear. */
static bool arrange_lights(Plan *plan, const PlanInputs *in)
{
    const Setup *setup = in->setup;
    bool blends = draws_volumes(setup) || plan->forward.runs.count || plan->lights.beams.count;
    plan->piles.found = false;
    bool ok = (!blends || gobo__start_finding_pile_ups(&plan->piles, setup, &plan->lights)) &&
              build_grid(plan, setup) &&
              gobo__plan_beams(&plan->beams, setup, &plan->lights, in->float_color) &&
              gobo__build_strips(&plan->strips, setup, &plan->lights, in->strip_shapes);
    float brightest = brightest_source(setup, &plan->lights);
    gobo__finish_tasks(&setup->renderer->workers, &plan->piles.search);
    /* Candela: two such lamps would overflow half floats at 10 cm. */
    plan->may_overflow = brightest > 300;
    plan->may_clip = may_clip(setup->frame, brightest);
    plan->needs_float_sums = plan->piles.found || plan->may_clip;
    return ok;
}

static bool plan_motion(Plan *plan, Caches *caches, const PlanInputs *in)
{
    const Setup *setup = in->setup;
    History *history = current_history(&caches->histories);
    clear_movers(&plan->movers);
    if (!setup->writes_motion)
        return true;
    ChangeInputs inputs = {
        setup,          in->world,        &plan->lights, &plan->draws, &plan->callbacks,
        &plan->forward, in->probes_change};
    return gobo__track_draws(history, setup, in->world, &caches->poses) &&
           gobo__plan_movers(&plan->movers, &plan->draws, history, setup, in->world) &&
           (!is_temporal(setup) || gobo__find_changes(&plan->changes, history, &inputs));
}

bool gobo__plan_view(Plan *plan, Caches *caches, const PlanInputs *in)
{
    const Setup *setup = in->setup;
    gobo__begin_view(&caches->timeline, setup);
    gobo__open_history(&caches->histories, setup, &caches->timeline);
    /* Shadows come before the rest, since they change which lights can be drawn together. */
    return gobo__gather_lights(&plan->lights, &plan->light_parts, setup) &&
           gobo__cull_draws(&plan->draws, setup, in->world) &&
           gobo__plan_callbacks(&plan->callbacks, setup, in->world) &&
           choose_lights_and_batch(plan, caches, in) && prepare_grid(plan, caches, in) &&
           gobo__give_radii(&plan->lights, setup->hooks, setup->frame) &&
           plan_shadows(plan, caches, in) &&
           gobo__give_optics(&plan->lights, setup, plan->uses_grid) && plan_forward(plan, in) &&
           arrange_lights(plan, in) && plan_motion(plan, caches, in);
}

void gobo__free_plan(const gobo_hooks *hooks, Plan *plan)
{
    gobo__free_lights(hooks, &plan->lights);
    gobo__free_light_parts(hooks, &plan->light_parts);
    gobo__free_draws(hooks, &plan->draws);
    gobo__free_callbacks(hooks, &plan->callbacks);
    gobo__free_visibility(hooks, &plan->visibility);
    gobo__free_shadow_plan(hooks, &plan->shadows);
    gobo__free_forward_plan(hooks, &plan->forward);
    gobo__free_grid(hooks, &plan->grid);
    gobo__free_pile_ups(hooks, &plan->piles);
    gobo__free_beam_plan(hooks, &plan->beams);
    gobo__free_strips(hooks, &plan->strips);
    ARRAY_FREE(hooks, &plan->movers.table);
}
