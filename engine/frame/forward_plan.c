#include "frame/plan.h"
#include "light/sh.h"

static void set_vertex_lights(const Plan *plan, const Ranking *ranking, ForwardObject *made)
{
    for (size_t i = 0; i < ranking->vertex_count; i++) {
        const gobo_light *light = &plan->frame->lights[ranking->vertex[i].light];
        float range = max_of(light->range, SHORTEST_RANGE);
        made->vertex_lights[i] = (VertexLight){
            .position = glms_vec3_sub(vec3_of(light->position), plan->view.origin),
            .inverse_range_squared = 1 / (range * range),
            .color = glms_vec3_scale(light_color(light), ranking->vertex[i].share),
            .traits = (float)falloff_trait(light->falloff),
        };
    }
}

static void set_tier_color(const Plan *plan, const Ranking *ranking, ForwardObject *made)
{
    const float *totals = ranking->tier_totals;
    float most = max_of(max_of(totals[0], totals[1]), totals[2]);
    bool deferred = gobo__is_deferred(made->base.object, plan->lit_path);
    for (int k = 0; k < 3; k++)
        made->tier_color[k] = deferred ? 0.3f : most > 0 ? totals[k] / most : 0.02f;
}

/* Lists the per-pixel lights by kind, less the main one and those that no pixel can see. */
static bool sort_pixel_lights(Plan *plan, const Object *object, const Ranking *ranking)
{
    Lights *lights = &plan->lights;
    SortList *by_kind = &plan->forward.by_kind;
    by_kind->count = 0;
    for (size_t i = ranking->has_main; i < ranking->pixel_count; i++) {
        uint32_t index = ranking->pixel[i].light;
        const uint32_t *record = &lights->record_of.items[index];
        /* A vertex out of view still colours the triangle that reaches into it. */
        if (*record >= lights->visible && !(object->features & WITH(PER_VERTEX)))
            continue;
        if (*record == NO_RECORD)
            gobo__pack_hidden_light(lights, plan->frame, &plan->view, index);
        if (!ARRAY_PUSH(plan->hooks, by_kind, (SortItem){lights->packed.items[*record].kind, i}))
            return false;
    }
    return gobo__sort(plan->hooks, by_kind);
}

static bool add_lit_instance(Plan *plan, const Object *object, LightShare light)
{
    return gobo__add_instance(&plan->objects, plan->hooks, object, plan->view.origin,
                              plan->lights.record_of.items[light.light], light.share);
}

static bool add_runs(Plan *plan, const Object *object, const Ranking *ranking, Range *runs)
{
    ForwardPlan *forward = &plan->forward;
    if (!sort_pixel_lights(plan, object, ranking))
        return false;
    runs->first = forward->runs.count;
    for (size_t i = 0; i < forward->by_kind.count; i++) {
        const SortItem *item = &forward->by_kind.items[i];
        LightRun run = {(uint32_t)item->key, {object, plan->objects.instances.count, 0}, NO_PIXELS};
        bool joins = i > 0 && item[-1].key == item->key;
        if ((!joins && !ARRAY_PUSH(plan->hooks, &forward->runs, run)) ||
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): by_kind is empty if it is */
            !add_lit_instance(plan, object, ranking->pixel[item->index]))
            return false;
        LightRun *last = &forward->runs.items[forward->runs.count - 1];
        uint32_t record = plan->lights.record_of.items[ranking->pixel[item->index].light];
        last->batch.count++;
        cover_light(&last->reach, &plan->lights.packed.items[record]);
    }
    runs->count = forward->runs.count - runs->first;
    return true;
}

static bool add_object(Plan *plan, const Object *object)
{
    Ranking ranking = {0};
    if (!(object->features & WITH(UNLIT)))
        gobo__rank_lights(&plan->forward.ranker, object->bounds, object->draw->layers,
                          plan->frame->pixel_lights, &ranking);
    ForwardObject made = {.base = {object, plan->objects.instances.count, 1}};
    if (plan->frame->debug_view == GOBO_VIEW_TIERS) {
        set_tier_color(plan, &ranking, &made);
        ranking = (Ranking){0};
    }
    set_vertex_lights(plan, &ranking, &made);
    gobo__sh_polynomial(&ranking.sh, made.sh_lights);
    made.has_main = ranking.has_main;
    if (made.has_main) {
        uint32_t record = plan->lights.record_of.items[ranking.pixel[0].light];
        made.main_kind = plan->lights.packed.items[record].kind;
    }
    bool added = made.has_main ? add_lit_instance(plan, object, ranking.pixel[0])
                               : gobo__add_instance(&plan->objects, plan->hooks, object,
                                                    plan->view.origin, 0, 0);
    return added && add_runs(plan, object, &ranking, &made.runs) &&
           ARRAY_PUSH(plan->hooks, &plan->forward.objects, made);
}

static bool add_objects(Plan *plan, const SortList *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (!add_object(plan, &plan->objects.all.items[list->items[i].index]))
            return false;
    return true;
}

bool gobo__plan_forward(Plan *plan)
{
    ForwardPlan *forward = &plan->forward;
    const Objects *objects = &plan->objects;
    forward->objects.count = forward->runs.count = 0;
    forward->opaque = (Range){0, objects->opaque.count};
    forward->blended = (Range){objects->opaque.count, objects->blended.count};
    if (objects->opaque.count + objects->blended.count == 0)
        return true;
    return gobo__begin_ranking(plan->hooks, &forward->ranker, plan->frame->lights,
                               plan->lights.usable.items, plan->lights.usable.count) &&
           add_objects(plan, &objects->opaque) && add_objects(plan, &objects->blended);
}

void gobo__free_forward_plan(const gobo_hooks *hooks, ForwardPlan *forward)
{
    ARRAY_FREE(hooks, &forward->objects);
    ARRAY_FREE(hooks, &forward->runs);
    ARRAY_FREE(hooks, &forward->by_kind);
    gobo__free_ranker(hooks, &forward->ranker);
}
