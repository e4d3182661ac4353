/* Plans the light at the corners of cells. Of the regions in the eight cells around a corner, those
 * that are joined share one light. So light is continuous wherever air is, and never crosses a
 * wall. */
#include "bounce/display/texels.h"

enum { APRON_CELLS = BRICK_CELLS + 2, CELLS_WITH_APRON = APRON_CELLS * APRON_CELLS * APRON_CELLS };
enum { MOST_BLEND_SOURCES = 1024, MOST_HANGING_CORNERS = 512 };

/* The cells of a brick and a layer around them, with a source for each of their regions. */
typedef struct Apron {
    const Cell *cells[CELLS_WITH_APRON];
    uint16_t first_sources[CELLS_WITH_APRON];
    BlendSource sources[MOST_BLEND_SOURCES];
    int source_count, corner_count, hanging_count;
    const Field *field;
    const Brick *brick;
    /* The coarser brick that holds the cell's place, if any. */
    const Brick *coarser[CELLS_WITH_APRON];
    HangingCorner hanging[MOST_HANGING_CORNERS];
} Apron;

/* Lists the apron's cells and sources. The brick's own sources come first, in the order of their
 * slots. */
static void fill_apron(Apron *apron, Brick *const around[BRICKS_AROUND])
{
    const Brick *coarser[BRICKS_AROUND];
    for (int i = 0; i < BRICKS_AROUND; i++)
        coarser[i] = around[i] ? NULL
                               : gobo__brick_around(apron->field, SHOWN,
                                                    parent_key(key_beside(apron->brick->key, i)));
    apron->source_count = apron->corner_count = apron->hanging_count = 0;
    for (int own = 1; own >= 0; own--)
        for (int i = 0; i < CELLS_WITH_APRON; i++) {
            int which = 0, number = 0;
            for (int axis = 0, rest = i, step = 1; axis < 3;
                 axis++, rest /= APRON_CELLS, step *= 3) {
                int place = rest % APRON_CELLS - 1 + BRICK_CELLS;
                which += step * (place / BRICK_CELLS), number += place % BRICK_CELLS << 2 * axis;
            }
            if ((which == OWN_BRICK) != own)
                continue;
            const Cell *cell = around[which] ? around[which]->cells[SHOWN][number] : NULL;
            cell = cell && apron->source_count + cell->region_count <= MOST_BLEND_SOURCES ? cell
                                                                                          : NULL;
            apron->coarser[i] = coarser[which];
            apron->cells[i] = cell, apron->first_sources[i] = (uint16_t)apron->source_count;
            for (int region = 0; cell && region < cell->region_count; region++)
                apron->sources[apron->source_count++] =
                    (BlendSource){(uint8_t)which, (uint8_t)number, (uint8_t)region, {0}};
        }
}

static int set_holding(const uint8_t *parents, int member)
{
    while (parents[member] != member)
        member = parents[member];
    return member;
}

/* Hangs the corner at `point` from the region that lies beyond a door. False if there is none. */
static bool hang_corner(Apron *apron, int corner, vec3s point, const Brick *coarser,
                        const Region *region, int side)
{
    vec3s door = region->doors[side], beyond = door, local;
    beyond.raw[side / 2] =
        point.raw[side / 2] + (side % 2 ? -0.01f : 0.01f) * apron->brick->spacing;
    int number = gobo__cell_at(coarser, beyond, &local);
    const Cell *cell = coarser->cells[SHOWN][number];
    if (!cell || !(region->door_sides >> side & 1) ||
        apron->hanging_count == MOST_HANGING_CORNERS ||
        !gobo__in_sight(&apron->field->tracer, door, beyond))
        return false;
    HangingCorner *hanging = &apron->hanging[apron->hanging_count++];
    *hanging = (HangingCorner){
        (uint16_t)corner, (uint16_t)coarser->number, (uint16_t)gobo__region_at(cell, local), {0}};
    for (int i = 0; i < number; i++)
        hanging->slot += coarser->cells[SHOWN][i] ? coarser->cells[SHOWN][i]->region_count : 0;
    for (int axis = 0; axis < 3; axis++) {
        float part =
            0.5f + local.raw[axis] + (point.raw[axis] - beyond.raw[axis]) / coarser->spacing;
        hanging->part[axis] = (uint8_t)(clamp_to(part, 0, 1) * HANGING_STEPS + 0.5f);
    }
    return true;
}

/* Each brick that shares the corner tries the same doors in the same order, so they agree. */
static void hang_corners(Apron *apron, const int places[CELL_CORNERS], vec3s point, int first_light)
{
    uint64_t hung = 0;
    for (int i = 0; i < CELL_CORNERS * 3; i++) {
        int from = i / 3, axis = i % 3;
        const Cell *cell = apron->cells[places[from]];
        const Brick *coarser = apron->coarser[places[from ^ 1 << axis]];
        for (int region = 0; coarser && cell && region < cell->region_count; region++) {
            int light = apron->sources[apron->first_sources[places[from]] + region]
                            .corners[CELL_CORNERS - 1 - from] -
                        1;
            if (light >= 0 && !(hung >> (light - first_light) & 1) &&
                hang_corner(apron, light, point, coarser, &regions_of(cell)[region],
                            2 * axis + (from >> axis & 1)))
                hung |= (uint64_t)1 << (light - first_light);
        }
    }
}

/* `lowest` is the cell of the apron on the corner's low side. */
static void plan_corner(Apron *apron, int lowest, vec3s point)
{
    int first_light = apron->corner_count;
    uint8_t parents[CELL_CORNERS * MOST_REGIONS];
    uint16_t lights[CELL_CORNERS * MOST_REGIONS] = {0};
    int places[CELL_CORNERS], counts[CELL_CORNERS];
    for (int i = 0; i < CELL_CORNERS; i++) {
        places[i] = lowest + (i & 1) + APRON_CELLS * ((i >> 1 & 1) + APRON_CELLS * (i >> 2));
        counts[i] = apron->cells[places[i]] ? apron->cells[places[i]]->region_count : 0;
        for (int region = 0; region < counts[i]; region++)
            parents[i * MOST_REGIONS + region] = (uint8_t)(i * MOST_REGIONS + region);
    }
    for (int i = 0; i < CELL_CORNERS; i++)
        for (int region = 0; region < counts[i]; region++)
            for (int axis = 0; axis < 3; axis++) {
                unsigned joins = regions_of(apron->cells[places[i]])[region].joins[SHOWN][axis];
                int next = i | 1 << axis;
                for (int other = 0; next != i && other < counts[next]; other++)
                    if (joins >> other & 1)
                        parents[set_holding(parents, next * MOST_REGIONS + other)] =
                            (uint8_t)set_holding(parents, i * MOST_REGIONS + region);
            }
    for (int own = 1; own >= 0; own--)
        for (int i = 0; i < CELL_CORNERS; i++)
            for (int region = 0; region < counts[i]; region++) {
                BlendSource *source = &apron->sources[apron->first_sources[places[i]] + region];
                uint16_t *light = &lights[set_holding(parents, i * MOST_REGIONS + region)];
                if (own && source->brick == OWN_BRICK && !*light)
                    *light = (uint16_t)++apron->corner_count;
                source->corners[CELL_CORNERS - 1 - i] = *light;
            }
    hang_corners(apron, places, point, first_light);
}

bool gobo__plan_blend(Field *field, Brick *brick, Brick *around[BRICKS_AROUND])
{
    gobo__bricks_around(field, SHOWN, brick, around);
    if (brick->sources)
        return true;
    Apron apron;
    apron.field = field, apron.brick = brick;
    fill_apron(&apron, around);
    for (int z = 0; z <= BRICK_CELLS; z++)
        for (int y = 0; y <= BRICK_CELLS; y++)
            for (int x = 0; x <= BRICK_CELLS; x++)
                plan_corner(&apron, x + APRON_CELLS * (y + APRON_CELLS * z),
                            vec3_along(brick->bounds.min, (vec3s){{(float)x, (float)y, (float)z}},
                                       brick->spacing));
    size_t bytes = (size_t)apron.source_count * sizeof(BlendSource);
    size_t hanging_bytes = (size_t)apron.hanging_count * sizeof(HangingCorner);
    if (!(brick->sources =
              gobo__heap_allocate(&field->heap, field->tracer.budget, bytes + hanging_bytes)))
        return false;
    brick->source_count = (uint16_t)apron.source_count;
    brick->corner_count = (uint16_t)apron.corner_count;
    brick->hanging_count = (uint16_t)apron.hanging_count;
    memcpy(brick->sources, apron.sources, bytes);
    memcpy(hanging_corners_of(brick), apron.hanging, hanging_bytes);
    field->tracer.budget->work += 8000 + 100 * (uint64_t)apron.source_count;
    return true;
}
