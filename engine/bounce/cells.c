#include "bounce/cells.h"

#include "base/hash.h"
#include "bounce/crevices.h"

/* A change that covers less than this of a side's view does not make it cast its rays again. */
static const float LEAST_SEEN = 0.003f;

typedef struct Site {
    District *district;
    Cell *cell;
    int place[3];
    Box bounds;
    float voxel; /* metres */
} Site;

static void into_voxels(const Site *site, const LevelTriangle *triangle, vec3s corners[3])
{
    for (int k = 0; k < 3; k++)
        corners[k] =
            glms_vec3_divs(glms_vec3_sub(triangle->corners[k], site->bounds.min), site->voxel);
}

/* For a cell with no surface in it: inside a solid, or in the void around a level whose walls face
 * inward. From there only backs are seen. */
static bool is_out_of_bounds(const Tracer *tracer, vec3s point)
{
    bool sees_backs = false;
    for (int i = 0; i < 8; i++) {
        Hit hit;
        if (!gobo__nearest_hit(
                tracer, (Ray){point, corner_direction(i), MAX_LENGTH, BOUNCES, UINT8_MAX}, &hit))
            continue;
        if (!hit.back)
            return false;
        sees_backs = true;
    }
    return sees_backs;
}

static void fill_bins(const Field *field, CellBuilder *builder, const Site *site)
{
    SurfelBins *bins = &builder->bins;
    const Voxels *voxels = &builder->voxels;
    bins->tracer = &field->tracer, bins->cell = site->bounds;
    bins->voxels = voxels, bins->samples = 0;
    if (builder->triangles.count > 0)
        memset(bins->bins, 0, voxels->region_count * sizeof *bins->bins);
    for (int i = 0; i < voxels->region_count && builder->triangles.count > 0; i++)
        bins->is_dug[i] = gobo__is_inside(&voxels->space, voxels->regions[i].middle, 7, 0);
    for (int i = 0; voxels->region_count > 1 && i < VOXELS_IN_CELL; i++)
        bins->points[i].count = 0;
    for (size_t i = 0; i < builder->triangles.count; i++) {
        vec3s corners[3];
        into_voxels(site, &builder->triangles.items[i], corners);
        gobo__sample_triangle(bins, &builder->triangles.items[i], corners);
    }
    field->tracer.ledger->steps += 10 * (bins->samples + builder->triangles.count);
}

static void find_cell_regions(const Field *field, CellBuilder *builder, const Site *site)
{
    Voxels *voxels = &builder->voxels;
    gobo__collect_triangles(&field->tracer, box_widened(site->bounds, 1.05f * site->voxel),
                            &builder->triangles);
    gobo__clear_voxels(voxels);
    builder->flats = (Flats){0};
    voxels->space = (CellSpace){&field->tracer, site->bounds.min, site->voxel};
    voxels->lift = field->grids[site->district->grid].lift * CELL_VOXELS;
    for (size_t i = 0; i < builder->triangles.count; i++) {
        const LevelTriangle *triangle = &builder->triangles.items[i];
        uint8_t roles = triangle->member->looks.roles;
        vec3s corners[3];
        into_voxels(site, triangle, corners);
        if (roles & MASKED)
            continue;
        gobo__voxelise(voxels, corners, roles & TWO_SIDED);
        gobo__add_to_flats(&builder->flats, corners, roles & TWO_SIDED);
    }
    gobo__drop_small_flats(&builder->flats);
    gobo__find_regions(voxels, &builder->flats,
                       is_coarse(&field->grids[site->district->grid]) &&
                           !has_sheets(field->tracer.level));

    if (!voxels->has_walls && is_out_of_bounds(&field->tracer, box_centre(site->bounds)))
        voxels->region_count = 0;
    field->tracer.ledger->steps +=
        60 + 20 * builder->triangles.count + (voxels->has_walls ? 5000 : 0);
}

/* Regions that are as they were keep their patches, so that a crate disturbs only what is near. */
static bool renew_regions(Field *field, const Voxels *voxels, const Site *site)
{
    Cell *cell = site->cell;
    int count = voxels->region_count;
    size_t label_bytes = count > 0 && voxels->has_labels ? sizeof(Labels) : 0;
    if (cell->count != count ||
        (count > 1 && memcmp(labels_of(cell), &voxels->labels, label_bytes) != 0) ||
        cell->has_labels != (label_bytes > 0)) {
        gobo__empty_cell(field, cell);
        cell->regions = count ? gobo__allocate_zeroed(field->tracer.ledger, 1,
                                                      count * sizeof(Region) + label_bytes)
                              : NULL;
        if (!cell->regions)
            return false;
        cell->count = (uint8_t)count, cell->has_labels = label_bytes > 0;
        field->regions += cell->count;
        field->labelled_cells += count > 1;

        for (int i = 0; i < count; i++) {
            cell->regions[i].stale = ALL_STALE;
            for (int side = 0; side < SIDES; side++)
                cell->regions[i].sides[side].patch = NO_PATCH;
        }
    }
    if (label_bytes > 0)
        memcpy(cell->regions + count, &voxels->labels, label_bytes);
    for (int i = 0; i < count; i++) {
        cell->regions[i].probe =
            vec3_along(site->bounds.min, voxels->regions[i].middle, site->voxel);
        memcpy(cell->regions[i].witnesses, voxels->regions[i].witnesses, sizeof(uint16_t[SIDES]));
    }
    return count > 0;
}

static void set_patch(Field *field, const Site *site, Region *region, int number,
                      const PatchShape *shape)
{
    Side *side = &region->sides[number];
    const gobo_hooks *hooks = &field->tracer.ledger->hooks;
    if ((side->patch == NO_PATCH) != (shape->count == 0))
        region->stale |= 1 << number | STALE_PROBE;
    if (shape->count == 0) {
        gobo__retire_patch(field, side);
        return;
    }
    field->ray_shares -= side->patch == NO_PATCH ? 0 : ray_share(side->area);
    if (side->patch == NO_PATCH)
        side->patch = gobo__add_patch(field, (uint32_t)(site->district - field->districts.items));
    if (side->patch == NO_PATCH)
        return;
    side->area = shape->area, side->height = shape->height;
    field->ray_shares += ray_share(side->area);
    Patch *patch = &field->patches.items[side->patch];
    patch->cell = (uint16_t)(site->cell - site->district->cells);
    if (patch->surfel_count != shape->count) {
        gobo__release(hooks, patch->surfels);
        patch->surfels = gobo__allocate(hooks, (size_t)shape->count, sizeof(Surfel));
    }
    patch->surfel_count = patch->surfels ? (uint8_t)shape->count : 0;
    if (patch->surfels)
        memcpy(patch->surfels, shape->surfels, shape->count * sizeof(Surfel));
    patch->albedo = shape->albedo, patch->glow = shape->glow, patch->normal = shape->normal;
    patch->centre = shape->centre, patch->layers = shape->layers;
    patch->seed = (uint32_t)hash_bytes((uint64_t)number, site->place, sizeof site->place);
}

static void make_patches(Field *field, const SurfelBins *bins, const Site *site)
{
    Cell *cell = site->cell;
    cell->has_patches = false;
    for (int i = 0; i < cell->count; i++)
        for (int side = 0; side < SIDES; side++) {
            PatchShape shape;
            shape.count = 0;
            if (bins->samples > 0)
                shape = gobo__shape_patch(bins, i, side);
            set_patch(field, site, &cell->regions[i], side, &shape);
            cell->has_patches |= shape.count > 0;
        }
}

static uint8_t witnessed(const Region *region, int side, const Cell *next)
{
    if (!next || next->count == 0 || region->witnesses[side] == NO_WITNESS)
        return NO_REGION;
    int label = marked_label_of(labels_of(next), region->witnesses[side]);
    return label & BURIED ? NO_REGION : (uint8_t)label;
}

static bool is_tip(const Region *region)
{
    bool has_witness = false;
    for (int side = 0; side < SIDES; side++)
        has_witness |= region->witnesses[side] != NO_WITNESS;
    return !has_witness;
}

/* A region that lies wholly in the next cell is not seen from there, and must be asked. A tip has
 * no empty voxel to go by, so it goes by what its probe sees. */
static void join_across(const Tracer *tracer, Cell *cell, int side, const Cell *next)
{
    const CellSpace metres = {tracer, .voxel = 1};
    for (int i = 0; cell && cell->regions && i < cell->count; i++) {
        const Region *region = &cell->regions[i];
        uint8_t found = witnessed(region, side, next);
        for (int k = 0; next && next->regions && found == NO_REGION && k < next->count; k++)
            if (is_tip(region) ? gobo__is_in_sight(&metres, region->probe, next->regions[k].probe)
                               : witnessed(&next->regions[k], side ^ 1, cell) == i)
                found = (uint8_t)k;
        cell->regions[i].beside[side] = found;
    }
}

static void join_neighbours(const Field *field, const Site *site)
{
    for (int side = 0; side < SIDES; side++) {
        int place[3] = {site->place[0], site->place[1], site->place[2]};
        place[side / 2] += side % 2 ? -1 : 1;
        Cell *next = gobo__cell_at(field, site->district->grid, place);
        join_across(&field->tracer, site->cell, side, next);
        join_across(&field->tracer, next, side ^ 1, site->cell);
    }
}

Box gobo__build_cells(Field *field, CellBuilder *builder, District *district, bool leaves_empty)
{
    const CellGrid *grid = &field->grids[district->grid];
    Box built = EMPTY_BOX;
    for (int number = 0; number < CELLS_IN_DISTRICT; number++) {
        Site site = {district, &district->cells[number], .voxel = grid->spacing / CELL_VOXELS};
        if (!site.cell->dirty)
            continue;
        if (is_spent(field->tracer.ledger))
            return built;
        cell_place(district, number, site.place);
        site.bounds = cell_bounds(grid, site.place, 1);
        find_cell_regions(field, builder, &site);
        builder->voxels.region_count *= !leaves_empty;
        if (builder->voxels.region_count > 0)
            fill_bins(field, builder, &site);
        if (builder->voxels.region_count > 1 &&
            gobo__open_crevices(&builder->voxels, &builder->bins))
            fill_bins(field, builder, &site);
        gobo__mark_disputes(&builder->voxels);
        if (renew_regions(field, &builder->voxels, &site))
            make_patches(field, &builder->bins, &site);
        join_neighbours(field, &site);
        site.cell->dirty = false;
        field->dirty_cells--;
        district->chores |= CHORE_RAYS | CHORE_RADIANCE;
        built = box_union(built, site.bounds);
    }
    district->chores &= ~(unsigned)CHORE_CELLS;
    return built;
}

/* Rays that cross empty districts leave no sighting of them, so all of its neighbours count. */
static bool may_see(const Field *field, const District *district, Box box)
{
    Box around = box_widened(box, field->grids[district->grid].spacing * DISTRICT_CELLS);
    bool sees = boxes_overlap(district->bounds, around);
    for (size_t i = 0; i < district->sightings.count && !sees; i++)
        sees = boxes_overlap(field->districts.items[district->sightings.items[i].district].bounds,
                             around);
    return sees;
}

static void mark_rays(Field *field, District *district, Box box)
{
    vec3s size = glms_vec3_sub(box.max, box.min);
    float face = max_of(size.x * size.y, size.z * max_of(size.x, size.y));
    float reach = sqrtf(face / (GLM_PIf * LEAST_SEEN)) + 2 * field->grids[district->grid].spacing;
    if (!boxes_overlap(district->bounds, box_widened(box, reach)) || !may_see(field, district, box))
        return;
    for (Cell *cell = district->cells; cell < district->cells + CELLS_IN_DISTRICT; cell++)
        for (int i = 0; i < cell->count; i++) {
            Region *region = &cell->regions[i];
            if (glms_vec3_distance2(box_nearest_point(box, region->probe), region->probe) <
                reach * reach)
                region->stale = ALL_STALE, district->chores |= CHORE_RAYS;
        }
}

void gobo__note_change(Field *field, Change change)
{
    for (size_t i = 0; change.roles & BOUNCES && i < field->districts.count; i++) {
        District *district = &field->districts.items[i];
        float voxel = field->grids[district->grid].spacing / CELL_VOXELS;
        CellSpan span =
            gobo__cells_touching(field, district, box_widened(change.bounds, 1.1f * voxel));
        int at[3];
        EACH_CELL (span, at)
            gobo__mark_cell(field, district, &district->cells[cell_number(at[0], at[1], at[2])]);
        if (change.only_looks)
            continue;
        mark_rays(field, district, change.bounds);
        district->chores |= CHORE_SUN;
    }
}
