#include "frame/lights/gather.h"

enum { LIGHTS_IN_TASK = 2048 };

typedef struct Gathering {
    Lights *lights;
    LightPart *parts;
    const Setup *setup;
    size_t tasks;
} Gathering;

/* Reserves room for all lights, so that turning the camera toward more allocates nothing. */
static bool start_over(Lights *lights, const gobo_hooks *hooks, size_t count, size_t kinds)
{
    lights->records.count = lights->packed.count = lights->usable.count = 0;
    lights->shadowed.count = lights->beams.count = lights->details.count = 0;
    lights->skipped = lights->low_count = lights->area_count = lights->with_radius.count = 0;
    return ARRAY_RESERVE(hooks, &lights->usable, count) &&
           ARRAY_RESERVE(hooks, &lights->records, count) &&
           ARRAY_RESERVE(hooks, &lights->packed, count) &&
           ARRAY_RESERVE(hooks, &lights->shadowed, count) &&
           ARRAY_RESERVE(hooks, &lights->beams, count) &&
           ARRAY_RESERVE(hooks, &lights->with_radius, count) &&
           gobo__clear_kinds(&lights->kinds, hooks, kinds);
}

static Range range_of(const Gathering *gathering, size_t task)
{
    return items_of_task(gathering->setup->frame->light_count, gathering->tasks, task);
}

/* The tasks share the whole frame's record_of, and each writes only its own range of it. */
static void pack_part(void *context, size_t task)
{
    const Gathering *gathering = context;
    LightPart *part = &gathering->parts[task];
    part->lights.record_of.items = gathering->lights->record_of.items;
    part->packed =
        gobo__pack_lights_quietly(&part->lights, gathering->setup, range_of(gathering, task));
    part->lights.record_of.items = NULL;
}

static void append_records(IndexList *list, const IndexList *more, size_t first_record)
{
    for (size_t i = 0; i < more->count; i++)
        list->items[list->count++] = (uint32_t)first_record + more->items[i];
}

/* Reserves a part's place in the joined lists, and numbers its kinds. That must go in order;
 * copy_part() does the rest in tasks. */
static bool place_part(Lights *lights, LightPart *part, const gobo_hooks *hooks)
{
    const Lights *own = &part->lights;
    if (!ARRAY_RESERVE(hooks, &part->kinds, own->kinds.all.capacity))
        return false;
    for (size_t i = 0; i < own->kinds.all.count; i++)
        if (!gobo__number_kind(&lights->kinds, hooks, &own->kinds.all.items[i],
                               &part->kinds.items[i]))
            return false;
    part->first_record = lights->records.count;
    part->first_usable = lights->usable.count;
    append_records(&lights->shadowed, &own->shadowed, part->first_record);
    append_records(&lights->beams, &own->beams, part->first_record);
    append_records(&lights->with_radius, &own->with_radius, part->first_record);
    lights->packed.count = lights->records.count += own->records.count;
    lights->usable.count += own->usable.count;
    lights->low_count += own->low_count;
    lights->area_count += own->area_count;
    return true;
}

static void copy_part(void *context, size_t task)
{
    const Gathering *gathering = context;
    const LightPart *part = &gathering->parts[task];
    const Lights *own = &part->lights;
    Lights *lights = gathering->lights;
    if (!part->packed)
        return;
    memcpy(lights->usable.items + part->first_usable, own->usable.items,
           own->usable.count * sizeof *own->usable.items);
    for (size_t i = 0; i < own->records.count; i++) {
        size_t record = part->first_record + i;
        VisibleLight light = own->packed.items[i];
        light.kind = part->kinds.items[light.kind];
        lights->packed.items[record] = light;
        lights->records.items[record] = own->records.items[i];
        point_at_detail(&lights->records.items[record], light.kind);
        lights->record_of.items[light.index] = (uint32_t)record;
    }
}

/* `kinds` is how many kinds a part should expect. A part whose task gives up is packed again on
 * this thread. */
static bool pack_in_parts(Gathering *gathering, size_t kinds)
{
    const Setup *setup = gathering->setup;
    Workers *workers = &setup->renderer->workers;
    for (size_t i = 0; i < gathering->tasks; i++)
        if (!start_over(&gathering->parts[i].lights, setup->hooks, range_of(gathering, i).count,
                        kinds))
            return false;
    gobo__run_tasks(workers, "lights", pack_part, gathering, gathering->tasks);
    for (size_t i = 0; i < gathering->tasks; i++) {
        LightPart *part = &gathering->parts[i];
        if (!(part->packed ? place_part(gathering->lights, part, setup->hooks)
                           : gobo__pack_lights(gathering->lights, setup, range_of(gathering, i))))
            return false;
    }
    gobo__run_tasks(workers, "light records", copy_part, gathering, gathering->tasks);
    return true;
}

static bool detail_kinds(Lights *lights, const gobo_hooks *hooks)
{
    if (!ARRAY_RESIZE(hooks, &lights->details, lights->kinds.all.count))
        return false;
    for (size_t i = 0; i < lights->details.count; i++)
        lights->details.items[i].light =
            (LightDetail){.traits = (int32_t)lights->kinds.all.items[i].traits};
    return true;
}

bool gobo__gather_lights(Lights *lights, LightParts *parts, const Setup *setup)
{
    size_t count = setup->frame->light_count, last_kinds = lights->kinds.all.count;
    Gathering gathering = {lights, parts->all, setup, tasks_for(count, LIGHTS_IN_TASK)};
    bool in_parts = gathering.tasks > 1 && setup->renderer->workers.threads.start;
    bool ok = start_over(lights, setup->hooks, count, 0) &&
              ARRAY_RESIZE(setup->hooks, &lights->record_of, count) &&
              (in_parts ? pack_in_parts(&gathering, last_kinds)
                        : gobo__pack_lights(lights, setup, (Range){0, count}));
    lights->visible = lights->records.count;
    return ok && detail_kinds(lights, setup->hooks);
}

void gobo__free_light_parts(const gobo_hooks *hooks, LightParts *parts)
{
    for (LightPart *part = parts->all; part < parts->all + MOST_TASKS; part++) {
        gobo__free_lights(hooks, &part->lights);
        ARRAY_FREE(hooks, &part->kinds);
    }
}
