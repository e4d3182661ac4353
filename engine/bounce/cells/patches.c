/* Cuts a cell's triangles into scraps, by its leaves and by the squares of its faces. The scraps of
 * one square make a surfel, and the surfels that face one way in one region make a patch. */
#include "bounce/cells/builder.h"

enum { SQUARES = SURFELS_ACROSS * SURFELS_ACROSS };

/* ---- Scraps */

typedef struct ScrapSource {
    int triangle, side;
    bool is_back;
} ScrapSource;

static void add_scrap(CellBuilder *builder, const ScrapSource *source, const ConvexPolygon *polygon,
                      int leaf, int square)
{
    Scrap scrap = {.triangle = (uint16_t)source->triangle,
                   .leaf = (uint8_t)leaf,
                   .square = (uint8_t)square,
                   .is_back = source->is_back};
    scrap.area =
        gobo__polygon_area(polygon, &scrap.centroid) * builder->triangles[source->triangle].weight;
    spend_on_cell(builder, 110);
    if (!(scrap.area > 1e-9f) || builder->scrap_count == MOST_SCRAPS)
        return;
    uint16_t *first = &builder->first_scraps[builder->leaves[leaf].region][source->side];
    scrap.next = *first;
    builder->scraps[builder->scrap_count++] = scrap;
    *first = (uint16_t)builder->scrap_count;
}

/* Takes the strip of that number off the polygon's low end. */
static void take_strip(ConvexPolygon *rest, int axis, int number, ConvexPolygon *strip)
{
    float end = (float)(number + 1) / SURFELS_ACROSS - 0.5f;
    if (number + 1 < SURFELS_ACROSS)
        gobo__cut_polygon(rest, plane_across(2 * axis + 1, -end), strip);
    else
        *strip = *rest;
}

static void cut_by_squares(CellBuilder *builder, const ScrapSource *source, ConvexPolygon *polygon,
                           int leaf)
{
    int axis = source->side / 2;
    ConvexPolygon strip, square;
    for (int row = 0; row < SURFELS_ACROSS && polygon->count >= 3; row++) {
        take_strip(polygon, (axis + 1) % 3, row, &strip);
        for (int column = 0; column < SURFELS_ACROSS && strip.count >= 3; column++) {
            take_strip(&strip, (axis + 2) % 3, column, &square);
            if (square.count >= 3)
                add_scrap(builder, source, &square, leaf, row * SURFELS_ACROSS + column);
        }
    }
}

static void cut_by_leaves(CellBuilder *builder, const ScrapSource *source, ConvexPolygon *polygon,
                          int branch)
{
    while (branch >= FIRST_PARTITION_NODE && polygon->count >= 3) {
        const PlaneNode *node = &builder->partition[branch - FIRST_PARTITION_NODE];
        ConvexPolygon front;
        gobo__cut_polygon(polygon, node->plane, &front);
        spend_on_cell(builder, 30);
        if (front.count >= 3)
            cut_by_leaves(builder, source, &front, node->branches[1]);
        branch = node->branches[0];
    }
    if (polygon->count >= 3 && builder->leaves[branch].region != NO_REGION)
        cut_by_squares(builder, source, polygon, branch);
}

static const MeshInstance *instance_of_triangle(const CellBuilder *builder, int triangle)
{
    return &builder->field->tracer.level->instances.items[builder->triangles[triangle].instance];
}

static void cut_into_scraps(CellBuilder *builder)
{
    builder->scrap_count = 0;
    memset(builder->first_scraps, 0, sizeof builder->first_scraps);
    for (int i = 0; i < builder->triangle_count; i++)
        for (int back = 0; back <= !!(instance_of_triangle(builder, i)->roles & TWO_SIDED);
             back++) {
            vec3s normal = glms_vec3_scale(builder->triangles[i].normal, back ? -1.0f : 1.0f);
            ConvexPolygon lifted;
            lifted.count = 3;
            for (int k = 0; k < 3; k++)
                lifted.corners[k] =
                    vec3_along(builder->triangles[i].corners[k], normal, builder->lift);
            gobo__clip_to_cell(&lifted);
            spend_on_cell(builder, 80);
            cut_by_leaves(builder, &(ScrapSource){i, side_facing(normal), back}, &lifted,
                          builder->root);
        }
}

/* ---- Colours */

/* A surfel's `blur` counts fourths of a doubling, down from its triangle's whole area x 2^16. */
enum { BLUR_OF_WHOLE = 64 };

static MeshPoint mesh_point_of(const Surfel *surfel)
{
    return (MeshPoint){surfel->triangle, (float)surfel->second / UINT8_MAX,
                       (float)surfel->third / UINT8_MAX,
                       exp2f(0.25f * (float)(BLUR_OF_WHOLE - surfel->blur))};
}

static void place_on_triangle(Surfel *surfel, const CellTriangle *triangle, vec3s point, float area)
{
    vec3s to_second = glms_vec3_sub(triangle->corners[1], triangle->corners[0]);
    vec3s to_third = glms_vec3_sub(triangle->corners[2], triangle->corners[0]);
    vec3s offset = glms_vec3_sub(point, triangle->corners[0]);
    float whole = glms_vec3_dot(glms_vec3_cross(to_second, to_third), triangle->normal);
    float second = glms_vec3_dot(glms_vec3_cross(offset, to_third), triangle->normal) / whole;
    float third = glms_vec3_dot(glms_vec3_cross(to_second, offset), triangle->normal) / whole;
    surfel->second = (uint8_t)(clamp_to(second, 0, 1) * UINT8_MAX + 0.5f);
    surfel->third = (uint8_t)(clamp_to(third, 0, 1) * UINT8_MAX + 0.5f);
    /* Blurring past the triangle would reach into another part of an atlas. */
    float share = min_of(2 * area / fabsf(whole), 0.25f);
    surfel->blur = (uint8_t)clamp_to(BLUR_OF_WHOLE - 4 * log2f(share), 0, UINT8_MAX);
}

/* NULL when the instance's mesh has gone, and so the surfel's cell is about to be made again. */
static const MeshInstance *instance_of_surfel(const Field *field, const Surfel *surfel)
{
    const MeshInstance *instances = field->tracer.level->instances.items;
    return surfel->instance != NO_INDEX && instances[surfel->instance].shape->mesh
               ? &instances[surfel->instance]
               : NULL;
}

/* Samples the materials at a patch's surfels. True if an albedo has changed. */
static bool sample_patch_colors(const Field *field, Patch *patch)
{
    vec3s albedo = glms_vec3_zero(), glow = albedo;
    bool changed = false;
    for (Surfel *surfel = surfels_of(patch); surfel < surfels_of(patch) + patch->surfel_count;
         surfel++) {
        const MeshInstance *instance = instance_of_surfel(field, surfel);
        if (!instance)
            continue;
        const MaterialSource *source = &instance->looks->material;
        MaterialSample sample = gobo__sample_instance(instance, mesh_point_of(surfel));
        float matte = source->unlit ? 0 : source->physical ? 1 - sample.metallic : 1;
        glow = vec3_along(glow, vec3_along(sample.emissive, sample.albedo, source->unlit),
                          patch->is_backing ? 0 : surfel->share);
        vec3s color = patch->is_backing ? sample.through_color : sample.albedo;
        float share = patch->is_backing ? sample.translucency : 1 - sample.translucency;
        for (int k = 0; k < 3; k++) {
            float reflected = clamp_to(color.raw[k] * matte, 0, WHITEST_ALBEDO) * share;
            uint8_t root = (uint8_t)(sqrtf(reflected) * UINT8_MAX + 0.5f);
            changed |= root != surfel->albedo[k];
            surfel->albedo[k] = root, albedo.raw[k] += reflected * surfel->share;
        }
    }
    field->tracer.budget->work += 110 * (uint64_t)patch->surfel_count;
    patch->albedo = albedo, patch->glow = glow;
    return changed;
}

bool gobo__recolor_patch(const Field *field, Patch *patch)
{
    bool marked = false;
    for (int i = 0; i < patch->surfel_count; i++) {
        const MeshInstance *instance = instance_of_surfel(field, &surfels_of(patch)[i]);
        marked |= instance && instance->recolored;
    }
    field->tracer.budget->work += 30;
    return marked && sample_patch_colors(field, patch);
}

/* ---- Surfels and patches */

/* What glows has bins of its own, so that a small bulb is neither missed nor taken for a wall. */
typedef struct SurfelBin {
    const Scrap *chosen; /* picked at random, in proportion to area */
    float area, least_luck;
    vec3s moment;
} SurfelBin;

static void fill_bins(const CellBuilder *builder, int first, int axis, int layer, SurfelBin *bins)
{
    memset(bins, 0, MOST_SURFELS * sizeof *bins);
    for (int i = first; i; i = builder->scraps[i - 1].next) {
        const Scrap *scrap = &builder->scraps[i - 1];
        if (scrap->layer != layer)
            continue;
        bool glows = instance_of_triangle(builder, scrap->triangle)->roles & GLOWS;
        SurfelBin *bin = &bins[scrap->square + SQUARES * glows];
        uint64_t hash = hash_word(builder->triangles[scrap->triangle].triangle,
                                  (uint64_t)(int64_t)(scrap->centroid.raw[axis] * 64) * SQUARES +
                                      scrap->square);
        float luck = -logf(1 - 0.999f * fraction_of_hash(hash)) / scrap->area;
        if (!bin->chosen || luck < bin->least_luck)
            bin->chosen = scrap, bin->least_luck = luck;
        bin->area += scrap->area;
        bin->moment = vec3_along(bin->moment, scrap->centroid, scrap->area);
        spend_on_cell(builder, 40);
    }
}

/* From afar, a patch shows only the parts of it that nothing close by covers. */
static float openness_of(const CellBuilder *builder, vec3s place, vec3s normal)
{
    static const float SLANTS[][2] = {{0.6f, 0}, {-0.3f, 0.52f}, {-0.3f, -0.52f}};
    vec3s across = glms_vec3_normalize(glms_vec3_ortho(normal)),
          up = glms_vec3_cross(normal, across);
    float open = 0;
    for (size_t i = 0; i < COUNT_OF(SLANTS); i++) {
        vec3s way = vec3_along(vec3_along(glms_vec3_scale(normal, 0.8f), across, SLANTS[i][0]), up,
                               SLANTS[i][1]);
        open += builder->triangle_count <= 2 ||
                        sees_locally(builder, place, vec3_along(place, way, HIDING_DISTANCE))
                    ? 1.0f / 3
                    : 0;
    }
    return glm_lerp(HIDDEN_WEIGHT, 1, open);
}

/* A surfel lies in the middle of its bin, if the surface there is flat. False if it is walled off
 * from its region. */
static bool make_surfel(const CellBuilder *builder, const SurfelBin *bin, Surfel *surfel)
{
    const Scrap *scrap = bin->chosen;
    const CellTriangle *triangle = &builder->triangles[scrap->triangle];
    vec3s normal = glms_vec3_scale(triangle->normal, scrap->is_back ? -1.0f : 1.0f);
    vec3s air = builder->leaves[scrap->leaf].sample, place = glms_vec3_divs(bin->moment, bin->area);
    float height = glms_vec3_dot(glms_vec3_sub(place, scrap->centroid), normal) / builder->lift;
    if (!(height > -0.25f && height < 4 && sees_locally(builder, air, place))) {
        place = scrap->centroid;
        if (!sees_locally(builder, air, place) &&
            !gobo__in_sight(&builder->field->tracer,
                            builder->regions[builder->leaves[scrap->leaf].region].probe,
                            out_of_cell(builder, place)))
            return false;
    }
    *surfel = (Surfel){out_of_cell(builder, place),
                       triangle->instance,
                       triangle->triangle,
                       .square = scrap->square,
                       .layers = instance_of_triangle(builder, scrap->triangle)->layers,
                       .share = bin->area * openness_of(builder, place, normal)};
    pack_direction(normal, surfel->normal);
    place_on_triangle(surfel, triangle, scrap->centroid, bin->area);
    return true;
}

/* Weighs a patch's light toward the cell's corners that it is near, and the sides that it faces. */
static void measure_patch(const CellBuilder *builder, Patch *patch)
{
    float sides[SIDES] = {0}, shared = 0;
    Surfel *surfels = surfels_of(patch), *end = surfels + patch->surfel_count;
    vec3s centre = glms_vec3_zero();
    for (Surfel *surfel = surfels; surfel < end; surfel++) {
        vec3s normal = unpack_direction(surfel->normal);
        shared += surfel->share /= patch->area;
        surfel->rays_end =
            surfel + 1 < end
                ? (uint8_t)min_of(shared * (float)patch->ray_count + 0.5f, patch->ray_count)
                : patch->ray_count;
        centre =
            vec3_along(centre, glms_vec3_sub(surfel->position, builder->middle), surfel->share);
        patch->normal = vec3_along(patch->normal, normal, surfel->share);
        for (int k = 0; k < 3; k++)
            sides[2 * k + (normal.raw[k] < 0)] += normal.raw[k] * normal.raw[k] * surfel->share;
    }
    patch->centre = glms_vec3_add(builder->middle, centre);
    for (const Surfel *surfel = surfels; surfel < end; surfel++)
        patch->radius = max_of(patch->radius, glms_vec3_distance(surfel->position, patch->centre));
    for (int side = 0; side < SIDES; side++)
        patch->side_weights[side] = (uint8_t)(min_of(sides[side], 1) * UINT8_MAX + 0.5f);
    for (int corner = 0; corner < CELL_CORNERS; corner++) {
        float weight = 1;
        for (int k = 0; k < 3; k++)
            weight *= 0.5f + (corner >> k & 1 ? 0.9f : -0.9f) *
                                 clamp_to(centre.raw[k] / builder->side, -0.5f, 0.5f);
        patch->corner_weights[corner] = (uint8_t)ceilf(weight * UINT8_MAX);
    }
}

/* Stores a patch whose `head` has the count of the surfels. Gives its place in the brick, or -1. */
static int keep_patch(const CellBuilder *builder, Brick *brick, Patch head, const Surfel *surfels)
{
    Field *field = builder->field;
    if (head.surfel_count == 0)
        return -1;
    for (int i = 0; i < head.surfel_count; i++)
        head.area += surfels[i].share;
    float rays =
        clamp_to(builder->patch_rays * sqrtf(head.area), FEWEST_PATCH_RAYS, builder->patch_rays);
    head.ray_count = (uint8_t)((int)(rays / 16 + 0.6f) * 16);
    Patch *patch = gobo__heap_allocate(&field->heap, field->tracer.budget, patch_bytes(&head));
    int place = patch ? gobo__add_patch(field, brick, patch) : -1;
    if (place < 0) {
        gobo__heap_free(&field->heap, patch);
        return -1;
    }
    *patch = head;
    memcpy(surfels_of(patch), surfels, head.surfel_count * sizeof *surfels);
    measure_patch(builder, patch);
    sample_patch_colors(field, patch);
    return place;
}

static Surfel surfel_behind(const CellBuilder *builder, const Scrap *scrap, Surfel surfel)
{
    vec3s normal = glms_vec3_negate(unpack_direction(surfel.normal));
    surfel.position = out_of_cell(builder, vec3_along(scrap->centroid, normal, 2 * builder->lift));
    pack_direction(normal, surfel.normal);
    return surfel;
}

static void add_patch_of(CellBuilder *builder, Brick *brick, const SurfelBin *bins, Patch head)
{
    Surfel surfels[MOST_SURFELS], behind[MOST_SURFELS];
    Patch backing = head;
    backing.is_backing = true, backing.side ^= 1;
    for (const SurfelBin *bin = bins; bin < bins + MOST_SURFELS; bin++) {
        if (!bin->chosen || !make_surfel(builder, bin, &surfels[head.surfel_count]))
            continue;
        if (instance_of_triangle(builder, bin->chosen->triangle)->roles & TRANSLUCENT)
            behind[backing.surfel_count++] =
                surfel_behind(builder, bin->chosen, surfels[head.surfel_count]);
        head.surfel_count++;
    }
    int place = keep_patch(builder, brick, head, surfels);
    if (place < 0)
        return;
    builder->patch_places[builder->patch_count++] = (uint16_t)place;
    int backing_place = keep_patch(builder, brick, backing, behind);
    if (backing_place < 0)
        return;
    builder->backings[builder->backing_count++] = (uint16_t)backing_place;
    brick->patches[place].patch->backing = (uint16_t)(backing_place + 1);
}

/* A patch has one radiance all over, so it would carry light from a table's top to the floor under
 * that, or from before a curtain to behind it. Such scraps are sorted into two patches. Gives how
 * many patches there are. */
static int sort_into_layers(CellBuilder *builder, int first, int axis)
{
    float area = 0, moment = 0, cover = 0, screened = 0;
    unsigned squares = 0, square_count = 0;
    for (int i = first; i; i = builder->scraps[i - 1].next) {
        const Scrap *scrap = &builder->scraps[i - 1];
        area += scrap->area, moment += scrap->area * scrap->centroid.raw[axis];
        cover += scrap->area * fabsf(builder->triangles[scrap->triangle].normal.raw[axis]);
        screened += builder->leaves[scrap->leaf].is_screened ? scrap->area : 0;
        square_count += !(squares >> scrap->square & 1), squares |= 1u << scrap->square;
    }
    bool by_depth = cover * SQUARES > LAYERED_COVER * (float)square_count;
    if (!by_depth && min_of(screened, area - screened) < SCREENED_AREA)
        return first > 0;
    for (int i = first; i; i = builder->scraps[i - 1].next) {
        Scrap *scrap = &builder->scraps[i - 1];
        scrap->layer = by_depth ? scrap->centroid.raw[axis] >= moment / area
                                : builder->leaves[scrap->leaf].is_screened;
    }
    return 2;
}

void gobo__make_patches(CellBuilder *builder, Brick *brick, uint32_t seed)
{
    for (Leaf *leaf = builder->leaves; leaf < builder->leaves + builder->leaf_count; leaf++)
        leaf->is_screened =
            leaf->region != NO_REGION &&
            !gobo__in_sight(&builder->field->tracer, builder->regions[leaf->region].probe,
                            out_of_cell(builder, leaf->sample));
    cut_into_scraps(builder);
    builder->patch_count = builder->backing_count = 0;
    for (int number = 0; number < builder->region_count; number++) {
        Region *region = &builder->regions[number];
        region->first_patch = (uint8_t)builder->patch_count;
        for (int side = 0; side < SIDES; side++) {
            int first = builder->first_scraps[number][side];
            int layers = sort_into_layers(builder, first, side / 2);
            for (int layer = 0; layer < layers; layer++) {
                SurfelBin bins[MOST_SURFELS];
                fill_bins(builder, first, side / 2, layer, bins);
                add_patch_of(builder, brick, bins,
                             (Patch){.seed = (uint32_t)hash_word(seed, 2 * (uint64_t)side + layer),
                                     .born_in = brick->additions,
                                     .side = (uint8_t)side});
            }
        }
        region->patch_count = (uint8_t)(builder->patch_count - region->first_patch);
    }
    for (int i = 0; i < builder->backing_count; i++)
        builder->patch_places[builder->patch_count++] = builder->backings[i];
}
