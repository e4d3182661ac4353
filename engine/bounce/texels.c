#include "bounce/texels.h"

#include "image/image.h"

/* Of a patch's. A corner is all but wholly its surfaces' where it has any, since a pixel most often
 * lies on one. */
static const float AIR_WEIGHT = 0.002f;
static const float ONE_FLOOR =
    0.25f; /* cells: level surfaces that differ by more are not blended */

enum { NEAR_SIDE = DISTRICT_CELLS + 2, MIDDLE = 13 };

/* From 0 up. What is too small for a normal one becomes 0. */
static inline uint16_t half_of(float value)
{
    int32_t bits;
    value = min_of(value, HALF_FLOAT_MAX);
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + 0x1000) / (1 << 13) - ((127 - 15) << 10);
    return (uint16_t)(bits < 1 << 10 ? 0 : bits);
}

static size_t slots_of(const Cell *cell)
{
    return (size_t)cell->count + (cell->count > 1);
}

/* A cell's slots never straddle two rows. */
static size_t first_slot_from(size_t slot, const Cell *cell)
{
    size_t left = SLOTS_IN_ROW - slot % SLOTS_IN_ROW;
    return slots_of(cell) > left ? slot + left : slot;
}

static size_t rows_for(const District *district)
{
    size_t slot = 0;
    for (const Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        slot = first_slot_from(slot, cell) + slots_of(cell);
    return (slot + SLOTS_IN_ROW - 1) / SLOTS_IN_ROW;
}

static size_t within_driver(const Texels *texels, size_t rows)
{
    return rows < texels->most_rows ? rows : texels->most_rows;
}

void gobo__size_texels(Texels *texels, const Field *field, float spare)
{
    size_t rows = 0;
    for (size_t i = 0; i < field->districts.count; i++)
        rows += rows_for(&field->districts.items[i]);
    texels->rows_used = texels->index_rows = field->districts.count / (2 * DISTRICTS_IN_ROW) + 1;
    texels->rows =
        within_driver(texels, texels->index_rows + rows + (size_t)(spare * (float)rows) + 4);
}

/* False when the driver's textures cannot hold them. */
static bool hold_rows(Texels *texels, Ledger *ledger, District *district, size_t count)
{
    IndexList *rows = &district->rows, *spare = &texels->spare_rows;
    if (!ARRAY_RESERVE(&ledger->hooks, rows, count) ||
        !ARRAY_RESERVE(&ledger->hooks, spare, texels->rows))
        return false;
    while (rows->count > count)
        spare->items[spare->count++] = rows->items[--rows->count];
    while (rows->count < count && (spare->count > 0 || texels->rows_used < texels->most_rows))
        rows->items[rows->count++] =
            spare->count ? spare->items[--spare->count] : (uint32_t)texels->rows_used++;
    if (texels->rows_used > texels->rows)
        texels->rows = within_driver(texels, texels->rows_used + texels->rows_used / 8);
    return rows->count == count;
}

void gobo__blank_district(Texels *texels, Field *field, District *district)
{
    texels->district = district;
    texels->district_number = (size_t)(district - field->districts.items);
    texels->district_rows = 0;
    if (ARRAY_RESIZE(&field->tracer.ledger->hooks, &texels->outbox, CELLS_IN_DISTRICT))
        memset(texels->outbox.items, 0, sizeof(HalfTexel[CELLS_IN_DISTRICT]));
}

/* The cells of a district, and a layer of its neighbours'. */
typedef struct NearCells {
    const Cell *cells[NEAR_SIDE * NEAR_SIDE * NEAR_SIDE];
} NearCells;

static const int NEAR_STEPS[3] = {1, NEAR_SIDE, NEAR_SIDE *NEAR_SIDE}, AROUND_STEPS[3] = {1, 3, 9};

static int near_number(int cell)
{
    int number = 0;
    for (int axis = 0; axis < 3; axis++, cell /= DISTRICT_CELLS)
        number += (cell % DISTRICT_CELLS + 1) * NEAR_STEPS[axis];
    return number;
}

static void find_near_cells(const Field *field, const District *district, NearCells *near_by)
{
    const int *corner = district->corner;
    CellSpan span = {
        {corner[0] - 1, corner[1] - 1, corner[2] - 1},
        {corner[0] + NEAR_SIDE - 1, corner[1] + NEAR_SIDE - 1, corner[2] + NEAR_SIDE - 1}};
    int at[3], number = 0;
    EACH_CELL (span, at)
        near_by->cells[number++] = gobo__cell_at(field, district->grid, at);
}

/* The 3 x 3 x 3 regions that can be reached from the middle one with no step back. */
static void find_around(const Cell *const *middle, const Region *region, const Region *around[27])
{
    static const int8_t OUTWARD[3] = {0, -1, 1};
    around[MIDDLE] = region;
    for (int i = 1; i < 27; i++) {
        const int offset[3] = {OUTWARD[i % 3], OUTWARD[i / 3 % 3], OUTWARD[i / 9]};
        int place = MIDDLE + offset[0] + 3 * offset[1] + 9 * offset[2];
        const Cell *cell =
            middle[offset[0] + NEAR_STEPS[1] * offset[1] + NEAR_STEPS[2] * offset[2]];
        const Region *found = NULL;
        for (int axis = 0; axis < 3 && cell && !found; axis++) {
            const Region *from =
                offset[axis] ? around[place - offset[axis] * AROUND_STEPS[axis]] : NULL;
            uint8_t next = from ? from->beside[2 * axis + (offset[axis] < 0)] : NO_REGION;
            found = next < cell->count ? &cell->regions[next] : NULL;
        }
        around[place] = found;
    }
}

static float weight_of(const Side *side, const Side *own, int layer)
{
    if (side->patch == NO_PATCH)
        return side->per_ray > 0 ? AIR_WEIGHT : 1e-6f;
    bool stacked = layer != 0 && own->patch != NO_PATCH && min_of(side->height, own->height) > -1 &&
                   fabsf(side->height + (float)layer - own->height) > ONE_FLOOR;
    return stacked || side->per_ray == 0 ? 1e-6f : side->area + AIR_WEIGHT;
}

/* Each corner is the mean of the eight regions around it, summed along one axis after another. */
static void pack_side(const Region *const around[27], int number, HalfTexel *texels)
{
    static const int8_t LAYERS[3][27] = {
        {-1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1, -1, 0, 1},
        {-1, -1, -1, 0, 0, 0, 1, 1, 1, -1, -1, -1, 0, 0, 0, 1, 1, 1, -1, -1, -1, 0, 0, 0, 1, 1, 1},
        {-1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1}};
    const Side *own = &around[MIDDLE]->sides[number];
    Rgba sums[27];
    float weights[27];
    for (int i = 0; i < 27; i++) {
        const Side *side = around[i] ? &around[i]->sides[number] : own;
        weights[i] = around[i] && around[i]->lit ? weight_of(side, own, LAYERS[number / 2][i]) : 0;
        for (int k = 0; k < 4; k++)
            sums[i].values[k] = side->light.values[k] * weights[i];
    }
    for (int i = 0; i < 18; i++)
        add_rgba(&sums[i], &sums[i + 9], 1), weights[i] += weights[i + 9];
    for (int i = 0; i < 15; i++)
        add_rgba(&sums[i], &sums[i + 3], 1), weights[i] += weights[i + 3];
    for (int corner = 0; corner < 8; corner++) {
        int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2, first = x + 3 * y + 9 * z;
        float scale = 1 / (weights[first] + weights[first + 1] + 1e-20f);
        uint16_t *halves = texels[y * BOUNCE_TEXTURE_WIDTH + 2 * z + x].halves;
        for (int k = 0; k < 4; k++) {
            float mean = (sums[first].values[k] + sums[first + 1].values[k]) * scale;
            halves[k] = half_of(k < 3 ? sqrtf(max_of(mean, 0)) : mean);
        }
    }
}

static void pack_cell_labels(const Labels *labels, HalfTexel *slot)
{
    for (int first = 0; first < VOXELS_IN_CELL; first += LABELS_IN_CHANNEL) {
        int bits = 0, channel = first / LABELS_IN_CHANNEL, texel = channel / 4;
        for (int i = least_of(first + LABELS_IN_CHANNEL, VOXELS_IN_CELL) - 1; i >= first; i--)
            bits = bits << LABEL_BITS | label_of(labels, apron_voxel_of(i));
        slot[texel % 2 * BOUNCE_TEXTURE_WIDTH + texel / 2].halves[channel % 4] =
            half_of((float)bits);
    }
}

static void pack_cell(const Cell *cell, const Cell *const *middle, HalfTexel *slot)
{
    if (cell->count > 1) {
        pack_cell_labels(labels_of(cell), slot);
        slot += SLOT_WIDTH;
    }
    for (int i = 0; i < cell->count; i++, slot += SLOT_WIDTH) {
        const Region *around[27];
        find_around(middle, &cell->regions[i], around);
        for (int side = 0; side < SIDES; side++)
            pack_side(around, side, slot + 4 * side);
    }
}

static HalfTexel index_texel(size_t slot, bool labelled)
{
    size_t high = (slot + 1) / SLOT_DIGIT;
    return (HalfTexel){
        {half_of((float)((slot + 1) % SLOT_DIGIT)), half_of((float)high), half_of(labelled)}};
}

/* Something that moves may reach into a wall, and takes the light of the air next to that. */
static void lend_slots(const District *district, HalfTexel *index)
{
    for (int number = 0; number < CELLS_IN_DISTRICT; number++)
        for (int side = SIDES - 1; side >= 0 && !district->cells[number].count; side--) {
            int step = cell_number(side / 2 == 0, side / 2 == 1, side / 2 == 2);
            int along = number / step % DISTRICT_CELLS,
                next = side % 2 ? number - step : number + step;
            if (along != (side % 2 ? 0 : DISTRICT_CELLS - 1) && district->cells[next].count)
                index[number] = index[next];
        }
}

void gobo__pack_district(Texels *texels, Field *field, District *district)
{
    Ledger *ledger = field->tracer.ledger;
    size_t rows = rows_for(district), slot = 0;
    gobo__blank_district(texels, field, district);
    district->published = true;
    district->unshown = district->pressure = 0;

    if (!hold_rows(texels, ledger, district, rows) ||
        !ARRAY_RESIZE(&ledger->hooks, &texels->outbox,
                      CELLS_IN_DISTRICT + rows * TEXELS_IN_SLOT_ROW))
        return;
    texels->district_rows = rows;
    NearCells near_by = {0};
    find_near_cells(field, district, &near_by);
    for (int number = 0; number < CELLS_IN_DISTRICT; number++) {
        const Cell *cell = &district->cells[number];
        if (cell->count == 0)
            continue;
        slot = first_slot_from(slot, cell);
        size_t row = slot / SLOTS_IN_ROW, column = slot % SLOTS_IN_ROW;
        pack_cell(cell, near_by.cells + near_number(number),
                  texels->outbox.items + CELLS_IN_DISTRICT + row * TEXELS_IN_SLOT_ROW +
                      column * SLOT_WIDTH);
        texels->outbox.items[number] =
            index_texel((size_t)district->rows.items[row] * SLOTS_IN_ROW + column, cell->count > 1);
        slot += slots_of(cell);
    }
    lend_slots(district, texels->outbox.items);
    ledger->steps += 2000 + 110 * slot;
}

void gobo__free_texels(Texels *texels, Ledger *ledger)
{
    ARRAY_FREE(&ledger->hooks, &texels->spare_rows);
    ARRAY_FREE(&ledger->hooks, &texels->outbox);
    *texels = (Texels){.most_rows = texels->most_rows};
}
