#include "frame/draws/material_table.h"

/* Takes all the room that it can ever need, so that turning the camera allocates nothing. */
static bool open_table(MaterialTable *table, const Setup *setup)
{
    if (table->entries.count > 0)
        return true;
    if (!ARRAY_RESERVE(setup->hooks, &table->entries, MOST_ENTRIES) ||
        !ARRAY_RESERVE(setup->hooks, &table->groups, MOST_ENTRIES) ||
        !gobo__reserve_keys(setup->hooks, &table->places, MOST_ENTRIES)) {
        table->out_of_memory = true;
        return false;
    }
    gobo__clear_keys(&table->places);
    gobo_material_desc plain = gobo_default_material_desc();
    table->entries.items[table->entries.count++] =
        (MaterialEntry){.layers = gobo__layer_values(&plain)};
    return true;
}

/* Finds or adds the material's group, and gives its index + 1. */
static size_t group_for(MaterialTable *table, const Material *material, Layering layering)
{
    const gobo_material_desc *desc = &material->desc;
    for (size_t i = 0; i < table->groups.count; i++) {
        const OwnGroup *group = &table->groups.items[i];
        if (group->layering == layering && group->material->desc.ramp.id == desc->ramp.id &&
            group->material->desc.ramp_filter == desc->ramp_filter)
            return i + 1;
    }
    table->groups.items[table->groups.count++] =
        (OwnGroup){.material = material, .layering = layering};
    return table->groups.count;
}

static bool add_entry(MaterialTable *table, const Setup *setup, const Material *material,
                      Layering layering, Box bounds)
{
    uint32_t place = find_key(&table->places, material->entry_key);
    if (place == NO_INDEX) {
        if (table->entries.count == MOST_ENTRIES)
            return false;
        place = (uint32_t)table->entries.count++;
        gobo__add_key(&table->places, material->entry_key, place);
        table->entries.items[place] = gobo__material_entry(setup->renderer, material);
        if (layering & OWN_SHADING)
            table->entries.items[place].own.group = (float)group_for(table, material, layering);
        table->layering |= table_layering(layering);
    }
    if (layering & OWN_SHADING) {
        OwnGroup *group = &table->groups.items[(size_t)table->entries.items[place].own.group - 1];
        group->reach = rect_union(group->reach, gobo__rect_in_view(&setup->view, bounds));
    }
    return true;
}

void gobo__start_material_table(MaterialTable *table, const Setup *setup, const World *world)
{
    table->entries.count = table->groups.count = 0;
    table->layering = 0;
    table->has_stock_pixels = table->may_finish = table->out_of_memory = false;
    for (size_t i = 0; i < world->customs.count && setup->path == GOBO_PATH_DEFERRED; i++) {
        const gobo_custom_draw *custom = &setup->frame->custom_draws[world->customs.items[i]];
        Layering layering;
        const Material *material = gobo__custom_material(setup, custom, &layering);
        /* A custom draw's shader may ignore its material, and write stock pixels. */
        table->has_stock_pixels |= custom->stage == GOBO_STAGE_GBUFFER;
        table->may_finish |= (layering & HAS_AFTER_LIGHTS) != 0;
        if (material && open_table(table, setup) &&
            !add_entry(table, setup, material, layering, gobo__custom_bounds(custom)))
            gobo__report_state(
                &setup->renderer->device.reporter, GOBO_LOG_WARNING, GOBO_ERROR_LIMIT,
                "custom draws have more than 511 sets of layers: the rest are plain");
    }
}

bool gobo__enter_material(MaterialTable *table, const Setup *setup, const Object *object,
                          bool in_view)
{
    table->may_finish |= (object->layering & HAS_AFTER_LIGHTS) != 0;
    return open_table(table, setup) && (!in_view || add_entry(table, setup, object->material,
                                                              object->layering, object->bounds));
}

uint32_t gobo__material_index(const MaterialTable *table, const Material *material)
{
    uint32_t place = table->entries.count && material->layering
                         ? find_key(&table->places, material->entry_key)
                         : NO_INDEX;
    return place == NO_INDEX ? 0 : place << 1 | (table->entries.items[place].own.group > 0);
}

void gobo__free_material_table(const gobo_hooks *hooks, MaterialTable *table)
{
    ARRAY_FREE(hooks, &table->entries);
    ARRAY_FREE(hooks, &table->groups);
    gobo__free_hash_table(hooks, &table->places);
}
