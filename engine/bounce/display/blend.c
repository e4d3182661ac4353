/* Light at the corners of cells. Of the regions in the eight cells around one, those that are
 * joined share a mean. So light is continuous wherever air is, and never crosses a wall. */
#include "bounce/display/texels.h"
#include "bounce/float4.h"

enum { APRON_CELLS = BRICK_CELLS + 2, CELLS_WITH_APRON = APRON_CELLS * APRON_CELLS * APRON_CELLS };
enum { MOST_BLEND_SOURCES = 1024, OWN_BRICK = BRICKS_AROUND / 2 };

/* The cells of a brick and a layer around them, with a source for each of their regions. */
typedef struct Apron {
    const Cell *cells[CELLS_WITH_APRON];
    uint16_t first_sources[CELLS_WITH_APRON];
    BlendSource sources[MOST_BLEND_SOURCES];
    int source_count, corner_count;
} Apron;

/* The brick's own come first, in the order of their slots. */
static void fill_apron(Apron *apron, Brick *const around[BRICKS_AROUND])
{
    apron->source_count = apron->corner_count = 0;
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

/* `lowest` is the cell of the apron on the corner's low side. */
static void plan_corner(Apron *apron, int lowest)
{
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
}

void gobo__plan_blend(Field *field, Brick *brick, Brick *const around[BRICKS_AROUND])
{
    Apron apron;
    fill_apron(&apron, around);
    for (int z = 0; z <= BRICK_CELLS; z++)
        for (int y = 0; y <= BRICK_CELLS; y++)
            for (int x = 0; x <= BRICK_CELLS; x++)
                plan_corner(&apron, x + APRON_CELLS * (y + APRON_CELLS * z));
    size_t bytes = (size_t)apron.source_count * sizeof(BlendSource);
    brick->sources = gobo__heap_allocate(&field->heap, field->tracer.ledger, bytes);
    if (brick->sources)
        memcpy(brick->sources, apron.sources, bytes);
    brick->source_count = (uint16_t)apron.source_count,
    brick->corner_count = (uint16_t)apron.corner_count;
    field->tracer.ledger->work += 8000 + 100 * (uint64_t)apron.source_count;
}

static void add_to_corner(CornerLight *corner, int side, const Hemisphere *hemisphere, float weight)
{
    accumulate4(corner->sums[side], load4(hemisphere->light.values), weight);
    corner->weights[side] += weight;
}

/* Light on a surface is better known than that in the air before it, so patches outweigh probes. */
static void splat_region(CornerLight *corners, const Brick *brick, const BlendSource *source)
{
    const Cell *cell = brick->cells[SHOWN][source->cell];
    const Region *region = &regions_of(cell)[source->region];
    float weight = PROBE_WEIGHT * region->volume / CELL_CORNERS + 1e-12f;
    for (int i = 0; i < CELL_CORNERS; i++)
        for (int side = 0; source->corners[i] && side < SIDES; side++)
            add_to_corner(&corners[source->corners[i] - 1], side, &region->sides[side],
                          region->sides[side].per_ray > 0 ? weight : 0);
    for (int number = region->first_patch; number < region->first_patch + region->patch_count;
         number++) {
        const Patch *patch = brick->patches[patch_places_of(cell)[number]].patch;
        /* One whose rays were mostly discarded is mostly buried. */
        float known = patch->incoming.per_ray > 0
                          ? 1 / (patch->incoming.per_ray * (float)patch->ray_count)
                          : 0;
        float scale = patch->area * known * known * (1.0f / (UINT8_MAX * UINT8_MAX));
        for (int side = 0; side < SIDES; side++)
            for (int i = 0; patch->side_weights[side] && i < CELL_CORNERS; i++)
                if (source->corners[i])
                    add_to_corner(
                        &corners[source->corners[i] - 1], side, &patch->incoming,
                        scale * (float)(patch->side_weights[side] * patch->corner_weights[i]));
    }
}

void gobo__blend_corners(Texels *texels, const Field *field, const Brick *brick,
                         Brick *const around[BRICKS_AROUND])
{
    CornerLight *corners = texels->corners;
    memset(corners, 0, brick->corner_count * sizeof *corners);
    for (int i = 0; i < brick->source_count; i++)
        splat_region(corners, around[brick->sources[i].brick], &brick->sources[i]);
    for (CornerLight *corner = corners; corner < corners + brick->corner_count; corner++)
        for (int side = 0; side < SIDES; side++) {
            float scale = corner->weights[side] > 0 ? 1 / corner->weights[side] : 0, roots[4];
            store4(roots, sqrt4(multiply4(load4(corner->sums[side]), splat4(scale))));
            corner->texels[side] =
                half_texel(roots[0], roots[1], roots[2], corner->sums[side][3] * scale);
        }
    field->tracer.ledger->work +=
        80 * (uint64_t)brick->source_count + 60 * (uint64_t)brick->corner_count;
}
