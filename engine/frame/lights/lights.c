#include "frame/lights/lights.h"

#include <string.h>

/* Takes the dropped records out of `list`, and renumbers the rest. Both lists are sorted. */
static void renumber(IndexList *list, const IndexList *dropped)
{
    size_t kept = 0;
    for (size_t i = 0, before = 0; i < list->count; i++) {
        while (before < dropped->count && dropped->items[before] < list->items[i])
            before++;
        if (before == dropped->count || dropped->items[before] != list->items[i])
            list->items[kept++] = list->items[i] - (uint32_t)before;
    }
    list->count = kept;
}

void gobo__drop_lights(Lights *lights, const IndexList *records)
{
    if (records->count == 0)
        return;
    size_t dropped = 0;
    for (uint32_t i = records->items[0]; i < lights->visible; i++) {
        VisibleLight light = lights->packed.items[i];
        if (dropped < records->count && records->items[dropped] == i) {
            lights->record_of.items[light.index] = NO_RECORD;
            lights->area_count -= (lights->kinds.all.items[light.kind].traits & TRAIT_AREA) != 0;
            dropped++;
            continue;
        }
        lights->records.items[i - dropped] = lights->records.items[i];
        lights->packed.items[i - dropped] = light;
        lights->record_of.items[light.index] = (uint32_t)(i - dropped);
    }
    lights->records.count = lights->packed.count = lights->visible -= dropped;
    renumber(&lights->shadowed, records);
    renumber(&lights->beams, records);
    renumber(&lights->with_radius, records);
}

/* Gives a light a copy of its detail, for itself. NULL when there is no memory. */
static LightDetail *own_detail(Lights *lights, const gobo_hooks *hooks, uint32_t record)
{
    size_t place = lights->details.count;
    Detail detail =
        lights->details.items[lights->records.items[record].layers_and_detail >> DETAIL_SHIFT];
    point_at_detail(&lights->records.items[record], place);
    return ARRAY_PUSH(hooks, &lights->details, detail) ? &lights->details.items[place].light : NULL;
}

bool gobo__give_radii(Lights *lights, const gobo_hooks *hooks, const gobo_frame *frame)
{
    for (size_t i = 0; i < lights->with_radius.count; i++) {
        uint32_t record = lights->with_radius.items[i];
        const gobo_light *light = &frame->lights[lights->packed.items[record].index];
        LightDetail *detail = own_detail(lights, hooks, record);
        if (!detail)
            return false;
        detail->radius =
            light->type == GOBO_LIGHT_DIRECTIONAL ? tanf(light->angular_radius) : light->radius;
    }
    return true;
}

/* Gives a light its own detail, and moves it to the kind that also has the shadow's traits. */
static bool give_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record, uint32_t traits)
{
    uint32_t *number = &lights->packed.items[record].kind;
    LightKind kind = lights->kinds.all.items[*number];
    LightDetail *detail = own_detail(lights, hooks, record);
    if (!detail)
        return false;
    detail->traits |= (int32_t)traits;
    kind.traits |= traits;
    kind.key.shape |= traits;
    kind.key.cascades = traits & TRAIT_CASCADES ? (uint32_t)lights->details.count : 0;
    return gobo__number_kind(&lights->kinds, hooks, &kind, number);
}

bool gobo__give_lamp_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record,
                            uint32_t traits, const Vec4 block, const Vec4 lens)
{
    if (!give_shadow(lights, hooks, record, traits))
        return false;
    LightDetail *detail = &lights->details.items[lights->details.count - 1].light;
    memcpy(detail->shadow_block, block, sizeof(Vec4));
    memcpy(detail->shadow_lens, lens, sizeof(Vec4));
    return true;
}

bool gobo__give_sun_shadow(Lights *lights, const gobo_hooks *hooks, uint32_t record,
                           uint32_t traits, const Cascade cascades[CASCADES])
{
    bool ok = give_shadow(lights, hooks, record, traits);
    for (int i = 0; ok && i < CASCADES; i++)
        ok = ARRAY_PUSH(hooks, &lights->details, (Detail){.cascade = cascades[i]});
    return ok;
}

void gobo__free_lights(const gobo_hooks *hooks, Lights *lights)
{
    ARRAY_FREE(hooks, &lights->records);
    ARRAY_FREE(hooks, &lights->packed);
    ARRAY_FREE(hooks, &lights->details);
    ARRAY_FREE(hooks, &lights->usable);
    ARRAY_FREE(hooks, &lights->record_of);
    ARRAY_FREE(hooks, &lights->shadowed);
    ARRAY_FREE(hooks, &lights->beams);
    ARRAY_FREE(hooks, &lights->with_radius);
    gobo__free_kinds(hooks, &lights->kinds);
}
