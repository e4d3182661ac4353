#include "frame/shadows/shadow_plan.h"

#include "frame/shadows/maps.h"
#include "frame/shadows/placement.h"
#include "frame/shadows/shares.h"

enum { LAMPS_IN_TASK = 8, MOST_SURVEY_TASKS = 8 };
enum { SPARE_ROOM = 4096 }; /* casters that a task can list before it runs short */

static void start_over(ShadowPlan *plan)
{
    ShadowWork *work = &plan->work;
    work->restores.count = work->still.count = work->saves.count = work->moving.count = 0;
    work->tints.count = work->customs.count = work->maps = work->moving_maps = 0;
    work->triangles = work->moving_triangles = plan->casters_moved = plan->casters_arrived = 0;
    plan->shadows = plan->shrunk = plan->faded = plan->waiting = plan->requests.count = 0;
}

/* How many tasks survey the lamps. With none, each lamp is surveyed as its turn comes, while its
 * casters are in the CPU's cache. */
static size_t survey_tasks(const Setup *setup, size_t lamps)
{
    size_t tasks = setup->renderer->workers.threads.start ? lamps / LAMPS_IN_TASK : 0;
    return tasks < 2 ? 0 : tasks < MOST_SURVEY_TASKS ? tasks : MOST_SURVEY_TASKS;
}

/* Reserves room for all that may come into view, so that turning the camera allocates nothing. */
static bool make_room(ShadowPlan *plan, ShadowCache *cache, const ShadowInputs *in)
{
    enum { FIRST_MAPS = 64, FIRST_COPIES = 1024 };
    const gobo_hooks *hooks = in->setup->hooks;
    const gobo_frame *frame = in->setup->frame;
    size_t casters = in->world->objects.count + in->world->customs.count, lights = 0, requests = 0;
    for (size_t i = 0; i < in->lights->usable.count; i++) {
        const gobo_light *light = &frame->lights[in->lights->usable.items[i]];
        lights += light->shadow;
        requests += !light->shadow ? 0 : light->type == GOBO_LIGHT_DIRECTIONAL ? CASCADES : 1;
    }
    size_t room = (1 + survey_tasks(in->setup, lights)) * (casters + SPARE_ROOM);
    if (!ARRAY_RESERVE(hooks, &cache->light_keys, frame->light_count))
        return false;
    while (cache->light_keys.count < frame->light_count)
        cache->light_keys.items[cache->light_keys.count++] = 0;
    return ARRAY_RESERVE(hooks, &plan->requests, lights) &&
           ARRAY_RESERVE(hooks, &plan->surveys, lights) &&
           ARRAY_RESERVE(hooks, &plan->surveyed, room) &&
           ARRAY_RESERVE(hooks, &plan->surveyed_faces, room) &&
           ARRAY_RESERVE(hooks, &plan->lists.seen, casters) &&
           ARRAY_RESERVE(hooks, &plan->lists.glass, casters) &&
           ARRAY_RESERVE(hooks, &plan->lists.to_batch, 2 * casters) &&
           ARRAY_RESERVE(hooks, &plan->work.moving, FIRST_MAPS) &&
           ARRAY_RESERVE(hooks, &plan->work.restores, FIRST_COPIES) &&
           ARRAY_RESERVE(hooks, &plan->work.saves, FIRST_COPIES) &&
           gobo__open_shadow_cache(cache, hooks, in->timeline, requests);
}

/* Counts the light, and gives whether it has any shadow. */
static bool tally(ShadowPlan *plan, const ShadowCache *cache, const ShadowRequest *request)
{
    bool has_room = false, shrunk = false, faded = false, waiting = false;
    for (int i = 0; i < request->count; i++) {
        const Shadow *shadow = &cache->shadows.items[request->shadows[i]];
        has_room |= shadow->fair_side > 0;
        shrunk |= !shadow->fair_side || shadow->side < shadow->wanted_side;
        faded |= shadow->strength < 1;
        waiting |= gobo__is_waiting(cache, shadow);
    }
    plan->shadows += has_room;
    plan->shrunk += has_room && shrunk;
    plan->faded += faded;
    plan->waiting += waiting;
    return has_room;
}

typedef struct Mapper {
    ShadowPlan *plan;
    Refresher refresher;
    Lights *lights;
    size_t tasks;
} Mapper;

static const gobo_light *light_of(const Mapper *mapper, const ShadowRequest *request)
{
    return &mapper->refresher.setup->frame
                ->lights[mapper->lights->packed.items[request->record].index];
}

/* A task's share of the survey memory. The share after the last task's is for the lamps that the
 * tasks leave. */
static SurveyRoom room_of(const Mapper *mapper, size_t task)
{
    size_t size = mapper->refresher.casters->casters.count + SPARE_ROOM;
    return (SurveyRoom){mapper->plan->surveyed.items + task * size,
                        mapper->plan->surveyed_faces.items + task * size, size};
}

static void survey_request(const Mapper *mapper, size_t number, SurveyRoom *room)
{
    const ShadowRequest *request = &mapper->plan->requests.items[number];
    const gobo_light *light = light_of(mapper, request);
    if (light->type == GOBO_LIGHT_DIRECTIONAL || mapper->plan->surveys.items[number].done)
        return;
    const Shadow *shadow = &mapper->refresher.cache->shadows.items[request->shadows[0]];
    if (shadow->fair_side)
        mapper->plan->surveys.items[number] =
            gobo__survey_lamp(mapper->refresher.casters, shadow, light, room);
}

static void survey_share(void *context, size_t task)
{
    const Mapper *mapper = context;
    Range share = items_of_task(mapper->plan->requests.count, mapper->tasks, task);
    SurveyRoom room = room_of(mapper, task);
    for (size_t i = 0; i < share.count && room.count >= mapper->refresher.casters->casters.count;
         i++)
        survey_request(mapper, share.first + i, &room);
}

static bool map_light(const Mapper *mapper, size_t number)
{
    const Refresher *refresher = &mapper->refresher;
    const ShadowRequest *request = &mapper->plan->requests.items[number];
    const gobo_hooks *hooks = refresher->setup->hooks;
    const gobo_light *light = light_of(mapper, request);
    const Survey *survey = &mapper->plan->surveys.items[number];
    Lights *lights = mapper->lights;
    SurveyRoom room = room_of(mapper, mapper->tasks);
    survey_request(mapper, number, &room);
    bool sun = light->type == GOBO_LIGHT_DIRECTIONAL;
    Vec4 block = {0}, lens = {0};
    Cascade cascades[CASCADES];
    uint32_t traits = gobo__shadow_trait(light);
    for (int i = 0; i < CASCADES; i++) {
        cascades[i] = (Cascade){.offset = {2, 2}}; /* an unused cascade holds no point */
        Shadow *shadow =
            i < request->count ? &refresher->cache->shadows.items[request->shadows[i]] : NULL;
        if (!shadow || !shadow->fair_side)
            continue;
        bool whole = !shadow->maps[0].drawn;
        size_t before = refresher->work->triangles;
        if (!(sun ? gobo__map_cascade(refresher, shadow, light, &cascades[i])
                  : gobo__map_lamp(refresher, shadow, light, survey, block, lens)))
            return false;
        shadow->triangles = whole ? refresher->work->triangles - before : shadow->triangles;
        for (int face = 0; face < CUBE_FACES; face++)
            traits |= shadow->maps[face].glass ? TRAIT_TINT : 0;
    }
    for (int i = 0; i + 1 < CASCADES; i++)
        if (cascades[i + 1].scale > 0)
            cascades[i].margin = min_of(cascades[i].widest_penumbra * cascades[i].scale, 0.5f);
    return sun ? gobo__give_sun_shadow(lights, hooks, request->record, traits, cascades)
               : gobo__give_lamp_shadow(lights, hooks, request->record, traits, block, lens);
}

bool gobo__plan_shadows(ShadowPlan *plan, ShadowCache *cache, const ShadowInputs *in)
{
    const Setup *setup = in->setup;
    const IndexList *shadowed = &in->lights->shadowed;
    start_over(plan);
    if (shadowed->count == 0)
        return true;
    if (!gobo__gather_casters(&cache->casters, setup, in->world, in->timeline) ||
        !make_room(plan, cache, in))
        return false;
    const CasterSet *casters = &cache->casters.sets[cache->casters.current];
    plan->casters_moved = casters->tracker.moved;
    plan->casters_arrived = casters->tracker.arrived;
    for (size_t i = 0; i < shadowed->count; i++)
        plan->requests.items[plan->requests.count++] =
            gobo__request_shadows(cache, in, shadowed->items[i]);
    gobo__close_requests(cache);
    if (!gobo__share_shadow_atlas(cache, setup->hooks, in->timeline) ||
        !gobo__place_shadows(cache, setup, in->timeline))
        return false;
    for (size_t i = 0; !setup->frame->cache_shadows && i < cache->asked.count; i++)
        gobo__discard_maps(&cache->shadows.items[cache->asked.items[i]]);

    Mapper mapper = {
        plan,
        {setup, in->world, in->timeline, casters, cache, in->draws, &plan->work, &plan->lists},
        in->lights,
        survey_tasks(setup, plan->requests.count)};
    for (size_t i = 0; i < plan->requests.count; i++)
        plan->surveys.items[i].done = false;
    gobo__run_tasks(&setup->renderer->workers, "shadow casters", survey_share, &mapper,
                    mapper.tasks);
    for (size_t i = 0; i < plan->requests.count; i++) {
        ShadowRequest *request = &plan->requests.items[i];
        size_t maps = plan->work.maps, triangles = plan->work.triangles;
        if (tally(plan, cache, request) && !map_light(&mapper, i))
            return false;
        request->maps_drawn = plan->work.maps - maps;
        request->triangles = plan->work.triangles - triangles;
    }
    return true;
}

void gobo__free_shadow_plan(const gobo_hooks *hooks, ShadowPlan *plan)
{
    ARRAY_FREE(hooks, &plan->work.restores);
    ARRAY_FREE(hooks, &plan->work.still);
    ARRAY_FREE(hooks, &plan->work.tints);
    ARRAY_FREE(hooks, &plan->work.saves);
    ARRAY_FREE(hooks, &plan->work.moving);
    ARRAY_FREE(hooks, &plan->work.customs);
    ARRAY_FREE(hooks, &plan->requests);
    ARRAY_FREE(hooks, &plan->surveys);
    ARRAY_FREE(hooks, &plan->surveyed);
    ARRAY_FREE(hooks, &plan->surveyed_faces);
    ARRAY_FREE(hooks, &plan->lists.seen);
    ARRAY_FREE(hooks, &plan->lists.glass);
    ARRAY_FREE(hooks, &plan->lists.to_batch);
}
