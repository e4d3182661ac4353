#include "bounce/lamps.h"

#include "base/hash.h"
#include "frame/lights/lights.h"

enum { FEW_LAMPS = 32, LONGEST_TURN = 1000 * STEPS_IN_MICROSECOND };

static void give(Field *field, const Gift *gift, vec3s color, double sign)
{
    Patch *patch = &field->patches.items[gift->patch];
    for (int k = 0; k < 3; k++)
        patch->direct[k] += sign * gift->light.raw[k] * color.raw[k];
    field->districts.items[patch->district].chores |= CHORE_RADIANCE;
}

/* Up to the end of that district. */
static void take_back(Field *field, Lamp *lamp, size_t district)
{
    for (; lamp->taken_back < lamp->given.all.count; lamp->taken_back++) {
        const Gift *gift = &lamp->given.all.items[lamp->taken_back];
        if (field->patches.items[gift->patch].district > district)
            return;
        give(field, gift, lamp->given.color, -1);
        gobo__let_go_of_patch(field, gift->patch);
    }
}

static void end_sweep(Field *field, Lamp *lamp)
{
    take_back(field, lamp, SIZE_MAX);
    Gifts spare = lamp->given;
    lamp->given = lamp->giving, lamp->giving = spare;
    lamp->giving.all.count = lamp->taken_back = lamp->next_district = 0;
    lamp->sweeping = false;
}

static void free_lamp(Lamp *lamp, Ledger *ledger)
{
    ARRAY_FREE(&ledger->hooks, &lamp->given.all);
    ARRAY_FREE(&ledger->hooks, &lamp->giving.all);
}

/* ---- Matching lamps to the frame's lights */

/* False while one of them has not come. */
static bool find_images(const Setup *setup, Thumbnails *thumbnails, Ledger *ledger,
                        const gobo_light *light, const Thumbnail *found[2])
{
    const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, light->cookie.id);
    bool wrapped = cookie && !cookie->owned.texture;
    bool whole = gobo__find_thumbnail(thumbnails, ledger, RESOURCE_COOKIE, light->cookie.id,
                                      wrapped, &found[0]);
    return gobo__find_thumbnail(thumbnails, ledger, RESOURCE_IES, light->ies.id, false,
                                &found[1]) &&
           whole;
}

static uint64_t lamp_key(const gobo_light *light, const Thumbnail *const images[2])
{
    const float shape[] = {light->range,
                           light->inner_angle,
                           light->outer_angle,
                           light->aspect,
                           light->cookie_size,
                           light->cookie_offset[0],
                           light->cookie_offset[1],
                           light->size[0] * light->size[1]};
    const uint8_t kind[] = {(uint8_t)light->type, (uint8_t)light->falloff, light->layers,
                            light->shadow_layers, light->shadow,           light->tinted_shadow};
    uint64_t key = hash_bytes(0, (const char *)light + offsetof(gobo_light, position),
                              offsetof(gobo_light, color) - offsetof(gobo_light, position));
    for (int i = 0; i < 2; i++)
        key = images[i] ? hash_word(key, images[i]->contents) : key;
    return hash_bytes(hash_bytes(key, shape, sizeof shape), kind, sizeof kind);
}

static void claim(Lamp *lamp, const Setup *setup, uint32_t index)
{
    const gobo_light *light = &setup->frame->lights[index];
    float matte = setup->frame->shading == GOBO_SHADING_PBR ? 1 / GLM_PIf : 1;
    lamp->claimed = true, lamp->index = index;
    lamp->color = glms_vec3_scale(light_color(light), light->bounce * matte);
}

static Lamp *unclaimed_lamp(const Lamps *lamps, uint32_t number)
{
    return number && !lamps->all.items[number - 1].claimed ? &lamps->all.items[number - 1] : NULL;
}

/* Lights that are where they were in the array, and are what they were. */
static void match_in_place(Lamps *lamps, Ledger *ledger, Thumbnails *thumbnails, const Setup *setup,
                           const IndexList *usable)
{
    lamps->unmatched.count = lamps->keys.count = 0;
    for (size_t i = 0; i < usable->count; i++) {
        uint32_t index = usable->items[i];
        const gobo_light *light = &setup->frame->lights[index];
        Lamp *lamp = unclaimed_lamp(lamps, lamps->of_light.items[index]);
        const Thumbnail *images[2];
        if (light->bounce == 0)
            continue;
        bool whole = find_images(setup, thumbnails, ledger, light, images);
        uint64_t key = whole ? lamp_key(light, images) : 0;
        if (lamp && (!whole || lamp->key == key))
            claim(lamp, setup, index);
        else if (whole)
            lamps->unmatched.items[lamps->unmatched.count++] = index,
            lamps->keys.items[lamps->keys.count++] = key;
    }
}

/* Lights that have only moved in the array. */
static void match_by_key(Lamps *lamps, const Setup *setup)
{
    size_t slots = lamps->by_key.count, left = 0;
    uint32_t *table = memset(lamps->by_key.items, 0, slots * sizeof *table);
    for (uint32_t i = 0; i < lamps->all.count; i++) {
        size_t at = (size_t)lamps->all.items[i].key;
        while (table[at & (slots - 1)])
            at++;
        table[at & (slots - 1)] = lamps->all.items[i].claimed ? 0 : i + 1;
    }
    for (size_t i = 0; i < lamps->unmatched.count; i++) {
        Lamp *found = NULL;
        for (size_t at = (size_t)lamps->keys.items[i]; !found && table[at & (slots - 1)]; at++) {
            Lamp *lamp = unclaimed_lamp(lamps, table[at & (slots - 1)]);
            found = lamp && lamp->key == lamps->keys.items[i] ? lamp : NULL;
        }
        if (found)
            claim(found, setup, lamps->unmatched.items[i]);
        else
            lamps->unmatched.items[left++] = lamps->unmatched.items[i];
    }
    lamps->unmatched.count = left;
}

/* A light that has changed takes over the lamp of its place, whose gifts stand until its turn. */
static void adopt_changed(Lamps *lamps, const Field *field, Thumbnails *thumbnails,
                          const Setup *setup)
{
    Ledger *ledger = field->tracer.ledger;
    for (size_t i = 0; i < lamps->unmatched.count; i++) {
        uint32_t index = lamps->unmatched.items[i];
        const gobo_light *light = &setup->frame->lights[index];
        Lamp *lamp = unclaimed_lamp(lamps, lamps->of_light.items[index]);
        if (!lamp && !ARRAY_PUSH(&ledger->hooks, &lamps->all, (Lamp){0}))
            return;
        lamp = lamp ? lamp : &lamps->all.items[lamps->all.count - 1];
        const Thumbnail *images[2];
        find_images(setup, thumbnails, ledger, light, images);
        const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, light->cookie.id);
        lamp->shine = gobo__shine_of(light, field->tracer.level->anchor);
        lamp->shine.cookie = images[0], lamp->shine.profile = images[1];
        lamp->shine.cube = cookie && cookie->image.cube;
        lamp->key = lamp_key(light, images);
        lamp->stale = true;
        claim(lamp, setup, index);
    }
}

static void drop_unclaimed(Lamps *lamps, Field *field)
{
    size_t kept = 0;
    for (size_t i = 0; i < lamps->all.count; i++) {
        Lamp *lamp = &lamps->all.items[i];
        if (!lamp->claimed) {
            end_sweep(field, lamp);
            take_back(field, lamp, SIZE_MAX);
            free_lamp(lamp, field->tracer.ledger);
        } else if (kept++ != i) {
            lamps->all.items[kept - 1] = *lamp;
        }
    }
    lamps->all.count = kept;
}

void gobo__match_lamps(Lamps *lamps, Field *field, Thumbnails *thumbnails, const Setup *setup,
                       const IndexList *usable)
{
    Ledger *ledger = field->tracer.ledger;
    size_t count = setup->frame->light_count, slots = 16;
    while (slots < 2 * (lamps->all.count > count ? lamps->all.count : count))
        slots *= 2;
    if (!ARRAY_RESIZE(&ledger->hooks, &lamps->by_key, slots) ||
        !ARRAY_RESIZE(&ledger->hooks, &lamps->of_light, count + 1) ||
        !ARRAY_RESERVE(&ledger->hooks, &lamps->unmatched, count) ||
        !ARRAY_RESERVE(&ledger->hooks, &lamps->keys, count))
        return;
    memset(lamps->of_light.items, 0, count * sizeof(uint32_t));
    for (uint32_t i = 0; i < lamps->all.count; i++) {
        Lamp *lamp = &lamps->all.items[i];
        lamp->claimed = false;
        lamps->of_light.items[lamp->index < count ? lamp->index : count] = i + 1;
    }
    match_in_place(lamps, ledger, thumbnails, setup, usable);
    if (lamps->unmatched.count > 0)
        match_by_key(lamps, setup);
    adopt_changed(lamps, field, thumbnails, setup);
    drop_unclaimed(lamps, field);
}

void gobo__mark_lamps(Lamps *lamps, const Field *field, Box box, bool only_shadowed)
{
    for (size_t i = 0; i < lamps->all.count && box.min.x <= box.max.x; i++) {
        Lamp *lamp = &lamps->all.items[i];
        if (!lamp->stale && (lamp->shine.light.shadow || !only_shadowed))
            lamp->stale = gobo__shine_touches(&lamp->shine, box, field->grids[0].spacing);
    }
}

/* ---- Shining */

/* A lamp that reaches more patches than it has room for lights a fixed choice of the far ones, and
 * those more brightly. */
static float chance_of_gift(const Lamps *lamps, const Lamp *lamp, const Patch *patch, float spacing)
{
    const Shine *shine = &lamp->shine;
    float room = (float)lamps->most_gifts / (float)lamps->all.count;
    float cells = glms_vec3_distance2(patch->centre, shine->reach.position) / (spacing * spacing);
    float within =
        12 * cells * (1 - shine->reach.cosine); /* a guess at the patches that are nearer */
    return shine->light.type == GOBO_LIGHT_DIRECTIONAL || within <= room ? 1 : room / within;
}

static void shine_on_patch(const Lamps *lamps, Lamp *lamp, Field *field, uint32_t number,
                           float spacing)
{
    Patch *patch = &field->patches.items[number];
    float chance = chance_of_gift(lamps, lamp, patch, spacing);
    if (!(patch->layers & lamp->shine.light.layers) ||
        (chance < 1 && (float)(hash_word(patch->seed, lamp->index) >> 40) >= chance * (1 << 24)))
        return;
    float coarse_from = lamps->all.count > FEW_LAMPS ? 1.5f : 8;
    Gift gift = {number, glms_vec3_divs(gobo__shine_on(&lamp->shine, &field->tracer, patch, spacing,
                                                       coarse_from),
                                        chance)};
    if (!(glms_vec3_max(gift.light) > 0) ||
        !ARRAY_PUSH(&field->tracer.ledger->hooks, &lamp->giving.all, gift))
        return;
    patch->users++;
    give(field, &gift, lamp->giving.color, 1);
}

static bool has_patches(const Cell *cell)
{
    bool found = false;
    for (int i = 0; i < cell->count * SIDES; i++)
        found |= cell->regions[i / SIDES].sides[i % SIDES].patch != NO_PATCH;
    return found;
}

static void shine_on_district(const Lamps *lamps, Lamp *lamp, Field *field, District *district,
                              Box reach)
{
    const CellGrid *grid = &field->grids[district->grid];
    CellSpan span = gobo__cells_touching(field, district, reach);
    int at[3], place[3];
    EACH_CELL (span, at) {
        const Cell *cell = &district->cells[cell_number(at[0], at[1], at[2])];
        field->tracer.ledger->steps++;
        if (!has_patches(cell))
            continue;
        cell_place(district, cell_number(at[0], at[1], at[2]), place);
        if (!gobo__shine_touches(&lamp->shine, cell_bounds(grid, place, 1), grid->spacing))
            continue;
        for (int i = 0; i < cell->count * SIDES; i++) {
            uint32_t patch = cell->regions[i / SIDES].sides[i % SIDES].patch;
            if (patch != NO_PATCH)
                shine_on_patch(lamps, lamp, field, patch, grid->spacing);
        }
    }
}

/* A small pool is done in one turn, so that it is never seen half moved. */
static void sweep(const Lamps *lamps, Lamp *lamp, Field *field)
{
    Ledger *ledger = field->tracer.ledger;
    uint64_t end = ledger->steps + LONGEST_TURN;
    if (!lamp->sweeping)
        lamp->sweeping = true, lamp->stale = false, lamp->giving.color = lamp->color;
    Box reach = lamp->shine.light.type == GOBO_LIGHT_DIRECTIONAL
                    ? box_around(glms_vec3_zero(), glms_vec3_broadcast(MAX_LENGTH))
                    : gobo__reach_bounds(&lamp->shine.reach);
    reach = box_widened(reach, 0.5f * field->grids[0].spacing);
    for (; lamp->next_district < field->districts.count; lamp->next_district++) {
        District *district = &field->districts.items[lamp->next_district];
        if (!boxes_overlap(district->bounds, reach))
            continue;
        if (ledger->steps > end || ledger->failed)
            return;
        take_back(field, lamp, lamp->next_district);
        shine_on_district(lamps, lamp, field, district, reach);
    }
    ledger->steps += field->districts.count / 4;
    end_sweep(field, lamp);
}

static void recolor(Lamp *lamp, Field *field)
{
    for (size_t i = 0; i < lamp->given.all.count; i++) {
        give(field, &lamp->given.all.items[i], lamp->given.color, -1);
        give(field, &lamp->given.all.items[i], lamp->color, 1);
    }
    lamp->given.color = lamp->color;
    field->tracer.ledger->steps += 1 + lamp->given.all.count;
}

bool gobo__shine_lamps(Lamps *lamps, Field *field)
{
    bool first = true;
    for (size_t idle = 0; idle < lamps->all.count; lamps->turn++) {
        Lamp *lamp = &lamps->all.items[lamps->turn % lamps->all.count];
        bool sweeps = lamp->stale || lamp->sweeping;
        if (!sweeps && glms_vec3_eqv(lamp->color, lamp->given.color)) {
            idle++;
            continue;
        }
        if (!first && is_spent(field->tracer.ledger))
            return false;
        if (sweeps)
            sweep(lamps, lamp, field);
        else
            recolor(lamp, field);
        idle = 0, first = false;
    }
    return true;
}

void gobo__free_lamps(Lamps *lamps, Ledger *ledger)
{
    for (size_t i = 0; i < lamps->all.count; i++)
        free_lamp(&lamps->all.items[i], ledger);
    ARRAY_FREE(&ledger->hooks, &lamps->all);
    ARRAY_FREE(&ledger->hooks, &lamps->of_light);
    ARRAY_FREE(&ledger->hooks, &lamps->unmatched);
    ARRAY_FREE(&ledger->hooks, &lamps->by_key);
    ARRAY_FREE(&ledger->hooks, &lamps->keys);
}
