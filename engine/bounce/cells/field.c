#include "bounce/cells/field.h"

#include "base/invariant.h"

void gobo__open_field(Field *field, Tracer tracer, float spacing, size_t most_bricks)
{
    Budget *budget = tracer.budget;
    *field = (Field){.tracer = tracer,
                     .spacing = spacing,
                     .covered = EMPTY_BOX,
                     .most_bricks = most_bricks,
                     .brick_end = 1};
    field->bricks = gobo__allocate_zeroed(budget, most_bricks, sizeof *field->bricks);
    field->radiances = (Rgba **)gobo__allocate_zeroed(budget, most_bricks, sizeof(Rgba *));
    for (int table = 0; table < 2; table++)
        (void)gobo__reserve_keys(&budget->hooks, &field->tables[table], most_bricks);
    if (field->radiances)
        field->radiances[0] = field->void_radiances;
}

void gobo__close_field(Field *field)
{
    Budget *budget = field->tracer.budget;
    EACH_BRICK (field, brick)
        gobo__remove_brick(field, brick);
    gobo__stock_heap(&field->heap, budget, 0);
    INVARIANT(field->heap.chunk_count == 0 && field->regions == 0 && field->patches == 0);
    gobo__release(&budget->hooks, field->bricks);
    gobo__release(&budget->hooks, (void *)field->radiances);
    for (int table = 0; table < 2; table++)
        gobo__free_hash_table(&budget->hooks, &field->tables[table]);
}

/* ---- Bricks */

Box gobo__brick_bounds(const Field *field, BrickKey key)
{
    double side = ldexp(BRICK_CELLS * (double)field->spacing, key.level);
    Box bounds;
    for (int axis = 0; axis < 3; axis++) {
        double low = key.place[axis] * side + GRID_SHIFT * field->spacing;
        bounds.min.raw[axis] = (float)low, bounds.max.raw[axis] = (float)(low + side);
    }
    return bounds;
}

BrickKey gobo__key_at(const Field *field, int level, vec3s point)
{
    double per_side = ldexp(1 / (BRICK_CELLS * (double)field->spacing), -level);
    BrickKey key = {level, {0}};
    for (int axis = 0; axis < 3; axis++) {
        double place = (point.raw[axis] - GRID_SHIFT * field->spacing) * per_side;
        key.place[axis] = fabs(place) < 1e9 ? (int32_t)floor(place) : INT32_MAX / 2;
    }
    return key;
}

Brick *gobo__add_brick(Field *field, BrickKey key)
{
    uint32_t number = 1;
    while (number < field->brick_end && field->bricks[number].brick)
        number++;
    return gobo__add_numbered_brick(field, key, number);
}

Brick *gobo__add_numbered_brick(Field *field, BrickKey key, uint32_t number)
{
    Brick *brick = number < field->most_bricks
                       ? gobo__heap_allocate(&field->heap, field->tracer.budget, sizeof *brick)
                       : NULL;
    if (!brick)
        return NULL;
    brick->key = key, brick->number = number, brick->age = AGE_FRESH;
    brick->bounds = gobo__brick_bounds(field, key);
    brick->spacing = ldexpf(field->spacing, key.level);
    field->bricks[number].brick = brick;
    field->brick_end = number < field->brick_end ? field->brick_end : number + 1;
    field->brick_count++;
    return brick;
}

void gobo__remove_brick(Field *field, Brick *brick)
{
    INVARIANT(!brick->contributions);
    for (int i = 0; i < CELLS_IN_BRICK; i++) {
        if (brick->cells[NEWEST][i] != brick->cells[SHOWN][i])
            gobo__free_cell(field, brick, brick->cells[NEWEST][i]);
        gobo__free_cell(field, brick, brick->cells[SHOWN][i]);
    }
    void *blocks[] = {brick->patches, field->radiances[brick->number], brick->sightings,
                      brick->sources, brick};
    field->bricks[brick->number].brick = NULL, field->radiances[brick->number] = NULL;
    field->brick_count--;
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        gobo__heap_free(&field->heap, blocks[i]);
}

void gobo__list_bricks(Field *field, int table)
{
    gobo__clear_keys(&field->tables[table]);
    field->finest = INT16_MAX, field->coarsest[table] = INT16_MIN;
    EACH_BRICK (field, brick) {
        if (brick->age == AGE_DYING)
            continue;
        gobo__add_key(&field->tables[table], hash_of_key(brick->key), brick->number);
        field->finest = least_of(field->finest, brick->key.level);
        field->coarsest[table] = greatest_of(field->coarsest[table], brick->key.level);
    }
    field->tracer.budget->work += 4 * field->most_bricks + 30 * field->brick_count;
}

Brick *gobo__find_brick(const Field *field, int table, BrickKey key)
{
    uint32_t number = find_key(&field->tables[table], hash_of_key(key));
    return number == NO_INDEX ? NULL : field->bricks[number].brick;
}

Brick *gobo__brick_around(const Field *field, int table, BrickKey key)
{
    Brick *brick = NULL;
    for (; !brick && key.level <= field->coarsest[table]; key = parent_key(key)) {
        brick = gobo__find_brick(field, table, key);
        field->tracer.budget->work += 30;
    }
    return brick;
}

Brick *gobo__brick_at(const Field *field, vec3s point, Brick *guess)
{
    if (guess && boxes_overlap(guess->bounds, (Box){point, point}))
        return guess;
    return field->tables[NEWEST].count > 0
               ? gobo__brick_around(field, NEWEST, gobo__key_at(field, field->finest, point))
               : NULL;
}

void gobo__bricks_around(const Field *field, int table, const Brick *brick,
                         Brick *around[BRICKS_AROUND])
{
    for (int i = 0; i < BRICKS_AROUND; i++)
        around[i] = gobo__find_brick(field, table, key_beside(brick->key, i));
    field->tracer.budget->work += 500;
}

/* ---- Cells and patches */

enum { MOST_PATCH_SLOTS = LARGEST_HEAP_BLOCK / sizeof(Rgba) };

bool gobo__reserve_patches(Field *field, Brick *brick, uint32_t capacity)
{
    uint32_t had = brick->patch_capacity;
    if (capacity <= had || capacity > MOST_PATCH_SLOTS)
        return capacity <= had;
    Budget *budget = field->tracer.budget;
    PatchSlot *patches = gobo__heap_allocate(&field->heap, budget, capacity * sizeof *patches);
    Rgba *radiances = gobo__heap_allocate(&field->heap, budget, capacity * sizeof *radiances);
    bool grown = patches && radiances;
    if (grown && had > 0) {
        memcpy(patches, brick->patches, had * sizeof *patches);
        memcpy(radiances, field->radiances[brick->number], had * sizeof *radiances);
    }
    gobo__heap_free(&field->heap, grown ? brick->patches : patches);
    gobo__heap_free(&field->heap, grown ? field->radiances[brick->number] : radiances);
    if (grown) {
        brick->patches = patches, brick->patch_capacity = capacity;
        field->radiances[brick->number] = radiances;
    }
    return grown;
}

int gobo__add_patch(Field *field, Brick *brick, Patch *patch)
{
    uint32_t place = 0;
    while (place < brick->patch_capacity && brick->patches[place].patch)
        place++;
    uint32_t more = (uint32_t)least_of((int)(place + place / 2 + 16), MOST_PATCH_SLOTS);
    if (place == brick->patch_capacity &&
        (more == place || !gobo__reserve_patches(field, brick, more)))
        return -1;
    brick->patches[place].patch = patch;
    field->radiances[brick->number][place] = (Rgba){0};
    field->patches++;
    return (int)place;
}

void gobo__set_cell_age(Field *field, Brick *brick, Cell *cell, Age age)
{
    if (!cell)
        return;
    cell->age = (uint8_t)age;
    for (int i = 0; i < cell->patch_count; i++) {
        uint16_t place = patch_places_of(cell)[i];
        brick->patches[place].patch->age = (uint8_t)age;
        field->radiances[brick->number][place].values[3] = age == AGE_DYING;
    }
}

void gobo__set_brick_age(Field *field, Brick *brick, Age age)
{
    brick->age = (uint8_t)age;
    for (int i = 0; i < CELLS_IN_BRICK; i++)
        gobo__set_cell_age(field, brick, brick->cells[SHOWN][i], age);
}

void gobo__free_cell(Field *field, Brick *brick, Cell *cell)
{
    if (!cell)
        return;
    for (int i = 0; i < cell->patch_count; i++) {
        PatchSlot *slot = &brick->patches[patch_places_of(cell)[i]];
        gobo__heap_free(&field->heap, slot->patch);
        slot->patch = NULL;
    }
    field->patches -= cell->patch_count, field->regions -= cell->region_count;
    gobo__heap_free(&field->heap, cell);
}

int gobo__cell_at(const Brick *brick, vec3s point, vec3s *local)
{
    int number = 0;
    for (int axis = 0; axis < 3; axis++) {
        float cells = (point.raw[axis] - brick->bounds.min.raw[axis]) / brick->spacing;
        int place = (int)clamp_to(cells, 0, BRICK_CELLS - 1);
        local->raw[axis] = cells - (float)place - 0.5f, number += place << 2 * axis;
    }
    return number;
}

int gobo__region_at(const Cell *cell, vec3s local)
{
    int branch = cell->node_count > 0 ? MOST_REGIONS : 0;
    while (branch >= MOST_REGIONS) {
        const PlaneNode *node = &nodes_of(cell)[branch - MOST_REGIONS];
        branch = node->branches[plane_distance(node->plane, local) > 0];
    }
    return branch;
}
