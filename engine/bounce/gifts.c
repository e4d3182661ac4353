#include "bounce/gifts.h"

#include "base/hash.h"

static void give(Field *field, const Gift *gift, vec3s color, double sign)
{
    Patch *patch = &field->patches.items[gift->patch];
    for (int k = 0; k < 3; k++)
        patch->direct[k] += sign * gift->light.raw[k] * color.raw[k];
    field->districts.items[patch->district].chores |= CHORE_RADIANCE;
}

static void take_back(Gifts *gifts, Field *field, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        give(field, &gifts->all.items[i], gifts->color, -1);
        gifts->sum -= glms_vec3_hadd(gifts->all.items[i].light);
        gobo__let_go_of_patch(field, gifts->all.items[i].patch);
    }
}

void gobo__take_back_gifts(Gifts *gifts, Field *field)
{
    take_back(gifts, field, 0, gifts->all.count);
    gifts->all.count = 0;
}

void gobo__recolor_gifts(Gifts *gifts, Field *field, vec3s color)
{
    for (size_t i = 0; i < gifts->all.count; i++) {
        give(field, &gifts->all.items[i], gifts->color, -1);
        give(field, &gifts->all.items[i], color, 1);
    }
    gifts->color = color;
    field->tracer.ledger->steps += 1 + gifts->all.count;
}

size_t gobo__first_gift_from(const Gifts *gifts, const Field *field, CellNumber from)
{
    size_t low = 0, high = gifts->all.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const Patch *patch = &field->patches.items[gifts->all.items[middle].patch];
        if (patch->district < from.district ||
            (patch->district == from.district && patch->cell < from.cell))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A lamp that reaches more patches than it has room for lights a fixed choice of the far ones, and
 * those more brightly. */
static float chance_of_gift(const Giver *giver, const Patch *patch, float spacing)
{
    const Shine *shine = giver->shine;
    float cells = glms_vec3_distance2(patch->centre, shine->reach.position) / (spacing * spacing);
    float within =
        12 * cells * (1 - shine->reach.cosine); /* a guess at the patches that are nearer */
    return shine->emitter.light.type == GOBO_LIGHT_DIRECTIONAL || within <= giver->room
               ? 1
               : giver->room / within;
}

static void shine_on_patch(const Giver *giver, const Field *field, uint32_t number, float spacing)
{
    const Patch *patch = &field->patches.items[number];
    float chance = chance_of_gift(giver, patch, spacing);
    if (!(patch->layers & giver->shine->emitter.light.layers) ||
        (chance < 1 && (float)(hash_word(patch->seed, giver->seed) >> 40) >= chance * (1 << 24)))
        return;
    vec3s light = gobo__shine_on(giver->shine, &field->tracer, patch, spacing, giver->coarse_from);
    if (glms_vec3_max(light) > 0)
        (void)ARRAY_PUSH(&field->tracer.ledger->hooks, giver->scratch,
                         (Gift){number, glms_vec3_divs(light, chance)});
}

/* Gives one past the last cell that it did. */
static int shine_on_cells(const Giver *giver, const Field *field, CellNumber from,
                          uint64_t last_step)
{
    const District *district = &field->districts.items[from.district];
    const CellGrid *grid = &field->grids[district->grid];
    CellSpan span = gobo__cells_touching(field, district, giver->reach);
    int at[3], place[3];
    EACH_CELL (span, at) {
        int number = cell_number(at[0], at[1], at[2]);
        const Cell *cell = &district->cells[number];
        field->tracer.ledger->steps++;
        if (!cell->has_patches || number < from.cell)
            continue;
        cell_place(district, number, place);
        if (!gobo__shine_touches(giver->shine, cell_bounds(grid, place, 1), grid->spacing))
            continue;
        for (int i = 0; i < cell->count * SIDES; i++) {
            uint32_t patch = cell->regions[i / SIDES].sides[i % SIDES].patch;
            if (patch != NO_PATCH)
                shine_on_patch(giver, field, patch, grid->spacing);
        }
        if (field->tracer.ledger->steps >= last_step)
            return number + 1;
    }
    return CELLS_IN_DISTRICT;
}

static void replace_gifts(Gifts *gifts, Field *field, size_t first, size_t end,
                          const GiftList *fresh)
{
    GiftList *all = &gifts->all;
    size_t later = all->count - end;
    if ((first == end && fresh->count == 0) ||
        !ARRAY_RESERVE(&field->tracer.ledger->hooks, all, first + fresh->count + later))
        return;
    take_back(gifts, field, first, end);
    memmove(all->items + first + fresh->count, all->items + end, later * sizeof(Gift));
    all->count = first + fresh->count + later;
    for (size_t i = 0; i < fresh->count; i++) {
        all->items[first + i] = fresh->items[i];
        field->patches.items[fresh->items[i].patch].users++;
        gifts->sum += glms_vec3_hadd(fresh->items[i].light);
        give(field, &fresh->items[i], gifts->color, 1);
    }
    field->tracer.ledger->steps += later / 16;
}

int gobo__renew_gifts(Gifts *gifts, Field *field, const Giver *giver, CellNumber from,
                      uint64_t last_step)
{
    giver->scratch->count = 0;
    CellNumber end = {from.district, shine_on_cells(giver, field, from, last_step)};
    replace_gifts(gifts, field, gobo__first_gift_from(gifts, field, from),
                  gobo__first_gift_from(gifts, field, end), giver->scratch);
    return end.cell % CELLS_IN_DISTRICT;
}
