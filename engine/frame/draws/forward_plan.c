#include "frame/draws/forward_plan.h"

#include "frame/lights/packer.h"
#include "light/sh.h"

static void set_vertex_lights(const ForwardInputs *in, const Ranking *ranking, ForwardObject *made)
{
    for (size_t i = 0; i < ranking->vertex_count; i++) {
        const gobo_light *light = &in->setup->frame->lights[ranking->vertex[i].light];
        float range = max_of(light->range, SHORTEST_RANGE);
        made->vertex_lights[i] = (VertexLight){
            .position = glms_vec3_sub(vec3_of(light->position), in->setup->view.origin),
            .inverse_range_squared = 1 / (range * range),
            .color = glms_vec3_scale(light_color(light), ranking->vertex[i].share),
            .traits = (float)falloff_trait(light->falloff),
        };
    }
}

static void set_tier_color(const ForwardInputs *in, const Ranking *ranking, ForwardObject *made)
{
    const float *totals = ranking->tier_totals;
    float most = max_of(max_of(totals[0], totals[1]), totals[2]);
    bool deferred = gobo__is_deferred(made->base.object, in->setup->lit_path);
    for (int k = 0; k < 3; k++)
        made->tier_color[k] = deferred ? 0.3f : most > 0 ? totals[k] / most : 0.02f;
}

/* Lists the per-pixel lights by kind, less the main one and those that no pixel can see. */
static bool sort_pixel_lights(ForwardPlan *forward, const ForwardInputs *in, const Object *object,
                              const Ranking *ranking)
{
    Lights *lights = in->lights;
    SortList *by_kind = &forward->by_kind;
    by_kind->count = 0;
    for (size_t i = ranking->has_main; i < ranking->pixel_count; i++) {
        uint32_t index = ranking->pixel[i].light;
        const uint32_t *record = &lights->record_of.items[index];
        /* A vertex out of view still colours the triangle that reaches into it. */
        if (*record >= lights->visible && !(object->features & WITH(PER_VERTEX)))
            continue;
        /* A spot with optics has its records already, if it reaches any vertex. */
        if (*record == NO_RECORD && has_gate(kind_key(&in->setup->frame->lights[index]).shape))
            continue;
        if (*record == NO_RECORD)
            gobo__pack_unseen_light(lights, in->setup->frame, &in->setup->view, index);
        if (!ARRAY_PUSH(in->setup->hooks, by_kind,
                        (SortItem){lights->packed.items[*record].kind, i}))
            return false;
    }
    return gobo__sort(in->setup->hooks, by_kind);
}

static bool add_lit_instance(const ForwardInputs *in, const Object *object, uint32_t record,
                             float share)
{
    Instance *instance =
        gobo__add_instance(in->draws, in->setup->hooks, object, in->setup->view.origin);
    if (instance) {
        instance->light = (float)record;
        instance->share = share;
    }
    return instance;
}

/* Adds an instance for each facet of the light's prism. The facets rank as one light. */
static bool add_to_run(LightRun *run, const ForwardInputs *in, LightShare light)
{
    uint32_t first = in->lights->record_of.items[light.light];
    uint32_t end = first + (uint32_t)facet_count(&in->setup->frame->lights[light.light]);
    for (uint32_t record = first; record < end; record++) {
        if (!add_lit_instance(in, run->batch.object, record, light.share))
            return false;
        run->batch.count++;
        cover_light(&run->reach, &in->lights->packed.items[record]);
    }
    return true;
}

static bool add_runs(ForwardPlan *forward, const ForwardInputs *in, const Object *object,
                     const Ranking *ranking, Range *runs)
{
    if (!sort_pixel_lights(forward, in, object, ranking))
        return false;
    runs->first = forward->runs.count;
    for (size_t i = 0; i < forward->by_kind.count; i++) {
        const SortItem *item = &forward->by_kind.items[i];
        LightRun run = {
            (uint32_t)item->key, {object, in->draws->instances.count, .count = 0}, NO_PIXELS};
        bool joins = i > 0 && item[-1].key == item->key;
        if ((!joins && !ARRAY_PUSH(in->setup->hooks, &forward->runs, run)) ||
            /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): by_kind is empty if it is */
            !add_to_run(&forward->runs.items[forward->runs.count - 1], in,
                        ranking->pixel[item->index]))
            return false;
    }
    runs->count = forward->runs.count - runs->first;
    return true;
}

static void set_lower_tiers(const ForwardInputs *in, const Ranking *ranking, ForwardObject *made)
{
    made->lighting |= WITH(LOWER_TIERS);
    set_vertex_lights(in, ranking, made);
    gobo__sh_polynomial(&ranking->sh, made->sh_lights);
}

static bool add_in_passes(ForwardPlan *forward, const ForwardInputs *in, const Object *object)
{
    Ranking ranking;
    gobo__rank_lights(&forward->ranker, object->bounds, object->draw->layers,
                      in->setup->frame->pixel_lights, &ranking);
    ForwardObject made = {.base = {object, in->draws->instances.count, .count = 1}};
    if (in->setup->frame->debug_view == GOBO_VIEW_TIERS) {
        set_tier_color(in, &ranking, &made);
        ranking = (Ranking){0};
    }
    set_lower_tiers(in, &ranking, &made);
    made.has_main = ranking.has_main;
    uint32_t record = made.has_main ? in->lights->record_of.items[ranking.pixel[0].light] : 0;
    if (made.has_main)
        made.main_kind = in->lights->packed.items[record].kind;
    bool added = made.has_main ? add_lit_instance(in, object, record, ranking.pixel[0].share)
                               : gobo__add_instance(in->draws, in->setup->hooks, object,
                                                    in->setup->view.origin) != NULL;
    return added && add_runs(forward, in, object, &ranking, &made.runs) &&
           ARRAY_PUSH(in->setup->hooks, &forward->objects, made);
}

Features gobo__side_features(const Object *object)
{
    vec3s half_size = box_half_size(object->mesh->bounds);
    return WITH_IF(HIDDEN_SIDES, object->features & WITH(ALPHA_BLEND) && !tints(object) &&
                                     object->material->desc.double_sided &&
                                     (glms_vec3_min(half_size) > 0 || object->features & POSED));
}

static bool can_join(const ForwardObject *last, const Object *object)
{
    const Object *other = last->base.object;
    return last->one_pass && !tints(object) && !(last->lighting & WITH(LOWER_TIERS)) &&
           other->mesh == object->mesh && other->material == object->material &&
           other->mirrored == object->mirrored && same_surroundings(other, object);
}

static bool add_sides(const ForwardInputs *in, const Object *object, ForwardObject *batch)
{
    static const float HIDDEN[] = {HIDES_FRONT, HIDES_BACK};
    bool in_turn = batch->lighting & WITH(HIDDEN_SIDES);
    for (int side = 0; side <= in_turn; side++) {
        Instance *instance =
            gobo__add_instance(in->draws, in->setup->hooks, object, in->setup->view.origin);
        if (!instance)
            return false;
        instance->layers += in_turn ? HIDDEN[side] : 0;
        batch->base.count++;
    }
    return true;
}

static bool add_in_one_pass(ForwardPlan *forward, const ForwardInputs *in, const Object *object)
{
    bool lit = !(object->features & WITH(UNLIT));
    Ranking low = {0};
    if (lit && in->lights->low_count && !takes_every_light(object, in->setup->path))
        gobo__rank_lights(&forward->low_ranker, object->bounds, object->draw->layers, 0, &low);
    bool has_low = low.tier_totals[1] + low.tier_totals[2] > 0;
    size_t count = forward->objects.count;
    if (!has_low && count > 0 && can_join(&forward->objects.items[count - 1], object))
        return add_sides(in, object, &forward->objects.items[count - 1]);

    ForwardObject made = {.base = {object, in->draws->instances.count, .count = 0},
                          .lighting = WITH_IF(LIGHT_GRID, lit && in->uses_grid) |
                                      gobo__side_features(object),
                          .one_pass = true};
    if (has_low)
        set_lower_tiers(in, &low, &made);
    return add_sides(in, object, &made) && ARRAY_PUSH(in->setup->hooks, &forward->objects, made);
}

static bool goes_through_grid(const ForwardInputs *in, const Object *object)
{
    bool all_per_pixel =
        in->setup->frame->debug_view != GOBO_VIEW_TIERS &&
        (size_t)in->setup->frame->pixel_lights >= in->lights->usable.count - in->lights->low_count;
    return takes_every_light(object, in->setup->path) ||
           (all_per_pixel && !(object->features & (WITH(UNLIT) | WITH(PER_VERTEX))));
}

static bool needs_passes(const ForwardInputs *in, const Object *object)
{
    return in->setup->frame->debug_view == GOBO_VIEW_TIERS ||
           !(goes_through_grid(in, object) || object->features & WITH(UNLIT));
}

static bool any_in_view(const ForwardInputs *in,
                        bool (*test)(const ForwardInputs *, const Object *))
{
    const Draws *draws = in->draws;
    const SortList *lists[] = {&draws->opaque, &draws->blended};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++)
            if (test(in, &in->world->objects.items[lists[list]->items[i].index]))
                return true;
    return false;
}

bool gobo__forward_needs_grid(const ForwardInputs *in)
{
    return any_in_view(in, goes_through_grid);
}

static bool rank_low_lights(ForwardPlan *forward, const ForwardInputs *in)
{
    const IndexList *usable = &in->lights->usable;
    IndexList *low = &forward->low_lights;
    low->count = 0;
    if (!ARRAY_RESERVE(in->setup->hooks, low, in->lights->low_count))
        return false;
    for (size_t i = 0; i < usable->count; i++)
        if (in->setup->frame->lights[usable->items[i]].importance == GOBO_IMPORTANCE_LOW)
            low->items[low->count++] = usable->items[i];
    return gobo__begin_ranking(in->setup->hooks, &forward->low_ranker, in->setup->frame->lights,
                               low->items, low->count);
}

static bool start_ranking(ForwardPlan *forward, const ForwardInputs *in)
{
    const Lights *lights = in->lights;
    if (lights->low_count && any_in_view(in, goes_through_grid) && !rank_low_lights(forward, in))
        return false;
    return !any_in_view(in, needs_passes) ||
           gobo__begin_ranking(in->setup->hooks, &forward->ranker, in->setup->frame->lights,
                               lights->usable.items, lights->usable.count);
}

static bool add_object(ForwardPlan *forward, const ForwardInputs *in, SortItem item)
{
    const Object *object = &in->world->objects.items[item.index];
    return needs_passes(in, object) ? add_in_passes(forward, in, object)
                                    : add_in_one_pass(forward, in, object);
}

/* Culls the pieces of a batch that holds one object. All its passes draw the same pieces. */
static void cull_in_pieces(ForwardPlan *forward, const ForwardInputs *in, ForwardObject *made)
{
    PieceCulling culling = gobo__view_culling(&in->setup->view);
    if (made->base.count > 1)
        return;
    PiecesSeen seen = gobo__cull_pieces(&in->draws->pieces, in->setup->hooks, &culling,
                                        &made->base.object, 1, &made->base.part);
    made->base.count = seen != NO_PIECES;
    for (size_t i = 0; i < made->runs.count; i++) {
        Batch *run = &forward->runs.items[made->runs.first + i].batch;
        run->part = made->base.part;
        run->count *= made->base.count;
    }
}

static bool add_opaque(ForwardPlan *forward, const ForwardInputs *in)
{
    bool ok = true;
    for (size_t i = 0; ok && i < in->draws->opaque.count; i++)
        ok = add_object(forward, in, in->draws->opaque.items[i]);
    for (size_t i = 0; ok && i < forward->objects.count; i++)
        cull_in_pieces(forward, in, &forward->objects.items[i]);
    return ok && !in->draws->pieces.out_of_memory;
}

/* Merges gobo's draws and the host's, which are each far to near. */
static bool add_blended(ForwardPlan *forward, const ForwardInputs *in)
{
    const SortList *own = &in->draws->blended, *hosts = &in->callbacks->by_distance;
    const Callback *callbacks = in->callbacks->stages[GOBO_STAGE_TRANSPARENT].items;
    bool ok = true;
    for (size_t i = 0, k = 0; ok && i + k < own->count + hosts->count;) {
        if (k == hosts->count || (i < own->count && own->items[i].key <= hosts->items[k].key)) {
            ok = add_object(forward, in, own->items[i++]);
            continue;
        }
        ForwardObject made = {.callback = &callbacks[hosts->items[k++].index]};
        ok = ARRAY_PUSH(in->setup->hooks, &forward->objects, made);
    }
    return ok;
}

typedef uint64_t (*SortKey)(const ForwardPlan *forward, const Kinds *kinds, size_t index);

static uint64_t main_traits(const ForwardPlan *forward, const Kinds *kinds, size_t index)
{
    const ForwardObject *object = &forward->objects.items[index];
    return object->has_main ? kinds->all.items[object->main_kind].traits : 0;
}

/* A sort key of the base pass's program, which puts cut-outs last. */
static uint64_t base_features(const ForwardPlan *forward, const Kinds *kinds, size_t index)
{
    (void)kinds;
    const ForwardObject *object = &forward->objects.items[index];
    Features features = object->base.object->features | object->lighting;
    return features | (features & WITH(ALPHA_MASK) ? 1ull << 63 : 0);
}

static uint64_t run_light(const ForwardPlan *forward, const Kinds *kinds, size_t index)
{
    uint32_t kind = forward->runs.items[index].kind;
    return (uint64_t)kinds->all.items[kind].traits << 32 | kind;
}

static uint64_t run_features(const ForwardPlan *forward, const Kinds *kinds, size_t index)
{
    (void)kinds;
    const Object *object = forward->runs.items[index].batch.object;
    return (uint64_t)object->layering << 1 | !!(object->features & WITH(PER_VERTEX));
}

/* The sort is stable, so of several calls the last one's key counts most. */
static bool sort_by(const ForwardPlan *forward, const ForwardInputs *in, SortList *list,
                    SortKey key)
{
    for (size_t i = 0; i < list->count; i++)
        list->items[i].key = key(forward, &in->lights->kinds, list->items[i].index);
    return gobo__sort(in->setup->hooks, list);
}

static bool order_opaque(ForwardPlan *forward, const ForwardInputs *in)
{
    if (!ARRAY_RESIZE(in->setup->hooks, &forward->opaque, forward->objects.count))
        return false;
    for (size_t i = 0; i < forward->objects.count; i++)
        forward->opaque.items[i] = (SortItem){
            gobo__batch_order_key(forward->objects.items[i].base.object, &in->setup->view), i};
    return gobo__sort(in->setup->hooks, &forward->opaque) &&

           sort_by(forward, in, &forward->opaque, base_features);
}

/* Added light is tested against finished depth, so any order gives the same sum. */
static bool order_opaque_runs(ForwardPlan *forward, const ForwardInputs *in)
{
    SortList *order = &forward->opaque_runs;
    if (!ARRAY_RESIZE(in->setup->hooks, order, forward->runs.count))
        return false;
    for (size_t i = 0; i < order->count; i++)
        order->items[i].index = i;
    return sort_by(forward, in, order, run_light) && sort_by(forward, in, order, run_features);
}

/* Joins the features of objects out of view too, so that one program serves all the added passes
 * however the camera turns. */
static void gather_features(ForwardPlan *forward, const ForwardInputs *in)
{
    forward->lit_features = forward->sun_traits = 0;
    for (size_t i = 0; forward->runs.count && i < in->world->objects.count; i++) {
        const Object *object = &in->world->objects.items[i];
        if (!gobo__is_deferred(object, in->setup->path))
            forward->lit_features |= lit_features_of(object->features);
    }
    for (size_t i = 0; i < forward->objects.count; i++)
        forward->sun_traits |= (uint32_t)main_traits(forward, &in->lights->kinds, i);
}

bool gobo__plan_forward(ForwardPlan *forward, const ForwardInputs *in)
{
    forward->objects.count = forward->runs.count = 0;
    bool ok = start_ranking(forward, in) && add_opaque(forward, in) && order_opaque(forward, in) &&
              order_opaque_runs(forward, in) && add_blended(forward, in);
    if (ok)
        gather_features(forward, in);
    forward->blended =
        (Range){forward->opaque.count, forward->objects.count - forward->opaque.count};
    return ok;
}

void gobo__free_forward_plan(const gobo_hooks *hooks, ForwardPlan *forward)
{
    ARRAY_FREE(hooks, &forward->objects);
    ARRAY_FREE(hooks, &forward->opaque);
    ARRAY_FREE(hooks, &forward->runs);
    ARRAY_FREE(hooks, &forward->opaque_runs);
    ARRAY_FREE(hooks, &forward->by_kind);
    ARRAY_FREE(hooks, &forward->low_lights);
    gobo__free_ranker(hooks, &forward->ranker);
    gobo__free_ranker(hooks, &forward->low_ranker);
}
