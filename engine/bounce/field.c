#include "bounce/field.h"

#include "base/invariant.h"

CellSpan gobo__cells_touching(const Field *field, const District *district, Box box)
{
    const CellGrid *grid = &field->grids[district->grid];
    CellSpan span;
    for (int axis = 0; axis < 3; axis++) {
        float corner = district->bounds.min.raw[axis];
        float most = (float)least_of(DISTRICT_CELLS, grid->cells[axis] - district->corner[axis]);
        span.low[axis] = (int)clamp_to((box.min.raw[axis] - corner) / grid->spacing, 0, most);
        span.high[axis] = (int)clamp_to((box.max.raw[axis] - corner) / grid->spacing + 1, 0, most);
    }
    return span;
}

District *gobo__district_at(const Field *field, int grid, const int place[3])
{
    const CellGrid *held = &field->grids[grid];
    size_t index = 0;
    for (int axis = 2; axis >= 0; axis--) {
        int along = place[axis] / DISTRICT_CELLS - held->first[axis], count = held->window[axis];
        if (place[axis] < 0 || along < 0 || along >= count)
            return NULL;
        along += held->turned[axis];
        index = index * count + (along >= count ? along - count : along);
    }
    return &field->districts.items[held->first_district + index];
}

Cell *gobo__cell_at(const Field *field, int grid, const int place[3])
{
    District *district = gobo__district_at(field, grid, place);
    return district
               ? &district->cells[cell_number(place[0] % DISTRICT_CELLS, place[1] % DISTRICT_CELLS,
                                              place[2] % DISTRICT_CELLS)]
               : NULL;
}

static const Region *region_at(const Field *field, int grid, vec3s point, vec3s normal,
                               bool *is_sure)
{
    const CellGrid *held = &field->grids[grid];
    int place[3], voxel[3];
    for (int axis = 0; axis < 3; axis++) {
        float along = (point.raw[axis] - held->corner.raw[axis]) / held->spacing +
                      normal.raw[axis] * held->lift;
        if (!(along >= 0 && along < (float)held->cells[axis]))
            return NULL;
        place[axis] = (int)along;
        voxel[axis] = (int)((along - (float)place[axis]) * CELL_VOXELS);
    }
    const Cell *cell = gobo__cell_at(field, grid, place);
    if (!cell || !cell->count)
        return NULL;
    int label = marked_label_of(labels_of(cell), apron_voxel(voxel[0], voxel[1], voxel[2]));
    *is_sure = cell->count == 1 || !(label & BURIED);
    return &cell->regions[label & ~BURIED];
}

/* A sliver may have no patch of its own, and then takes the one that faces most as it does. */
uint32_t gobo__patch_at(const Field *field, int grid, vec3s point, vec3s normal)
{
    const Region *region = NULL;
    bool is_sure = false;
    for (; grid < field->grid_count && !region; grid++)
        region = region_at(field, grid, point, normal, &is_sure);
    uint32_t found = NO_PATCH;
    float best = -0.5f;
    for (int side = 0; is_sure && side < SIDES; side++) {
        float facing = side % 2 ? -normal.raw[side / 2] : normal.raw[side / 2];
        if (facing > best && region->sides[side].patch != NO_PATCH)
            best = facing, found = region->sides[side].patch;
    }
    return found;
}

uint32_t gobo__add_patch(Field *field, uint32_t district)
{
    const gobo_hooks *hooks = &field->tracer.ledger->hooks;
    size_t count = field->patches.count + 1;
    if (field->spare_patches.count == 0 &&
        !(count < MOST_PATCHES && ARRAY_RESERVE(hooks, &field->spare_patches, count) &&
          ARRAY_RESIZE(hooks, &field->radiances, count) &&
          ARRAY_RESIZE(hooks, &field->patches, count)))
        return NO_PATCH;
    uint32_t patch = field->spare_patches.count
                         ? field->spare_patches.items[--field->spare_patches.count]
                         : (uint32_t)count - 1;
    field->patches.items[patch] = (Patch){.district = district, .users = 1};
    field->radiances.items[patch] = (Rgba){0};
    field->live_patches++;
    return patch;
}

void gobo__let_go_of_patch(Field *field, uint32_t patch)
{
    INVARIANT(field->patches.items[patch].users > 0);
    if (--field->patches.items[patch].users == 0)
        field->spare_patches.items[field->spare_patches.count++] = patch;
}

void gobo__set_links(Field *field, Links *links, const uint32_t *items, size_t count)
{
    const gobo_hooks *hooks = &field->tracer.ledger->hooks;
    uint32_t *room = count > links->capacity ? gobo__allocate(hooks, count, sizeof *room) : NULL;
    count = count > links->capacity && !room ? 0 : count;
    for (size_t i = 0; i < count; i++)
        field->patches.items[items[i] >> LINK_SHIFT].users++;
    for (size_t i = 0; i < links->count; i++)
        gobo__let_go_of_patch(field, links->items[i] >> LINK_SHIFT);
    if (room || count == 0) {
        gobo__release(hooks, links->items);
        *links = (Links){room, 0, (uint16_t)count};
    }
    links->count = (uint16_t)count;
    if (count > 0)
        memcpy(links->items, items, count * sizeof *items);
}

void gobo__retire_patch(Field *field, Side *side)
{
    if (side->patch == NO_PATCH)
        return;
    Patch *patch = &field->patches.items[side->patch];
    gobo__set_links(field, &patch->links, NULL, 0);
    gobo__release(&field->tracer.ledger->hooks, patch->surfels);
    patch->surfels = NULL;
    field->radiances.items[side->patch].values[3] = 1;
    field->districts.items[patch->district].drift += 1; /* so that those who see it find out */
    field->live_patches--;
    field->ray_shares -= ray_share(side->area);
    gobo__let_go_of_patch(field, side->patch);
    side->patch = NO_PATCH;
}

void gobo__empty_cell(Field *field, Cell *cell)
{
    for (int i = 0; i < cell->count; i++) {
        gobo__set_links(field, &cell->regions[i].links, NULL, 0);
        for (int side = 0; side < SIDES; side++)
            gobo__retire_patch(field, &cell->regions[i].sides[side]);
    }
    field->regions -= cell->count;
    field->labelled_cells -= cell->count > 1;
    gobo__release(&field->tracer.ledger->hooks, cell->regions);
    cell->regions = NULL, cell->count = 0, cell->has_labels = cell->has_patches = false;
}

void gobo__mark_cell(Field *field, District *district, Cell *cell)
{
    field->dirty_cells += !cell->dirty;
    cell->dirty = true;
    district->chores |= CHORE_CELLS;
}

void gobo__free_field(Field *field)
{
    const gobo_hooks *hooks = &field->tracer.ledger->hooks;
    for (size_t i = 0; i < field->districts.count; i++) {
        District *district = &field->districts.items[i];
        for (int cell = 0; cell < CELLS_IN_DISTRICT; cell++)
            gobo__empty_cell(field, &district->cells[cell]);
        ARRAY_FREE(hooks, &district->sightings);
        ARRAY_FREE(hooks, &district->rows);
    }
    ARRAY_FREE(hooks, &field->districts);
    ARRAY_FREE(hooks, &field->patches);
    ARRAY_FREE(hooks, &field->radiances);
    ARRAY_FREE(hooks, &field->spare_patches);
    *field = (Field){.tracer = field->tracer};
}
