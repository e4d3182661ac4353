#include "bounce/surfels.h"

#include "base/hash.h"

/* Squared. A surface counts for each side that it faces as much. */
static const float LEAST_FACING = 0.1f;
/* Faces of a cell. Rays find a smaller lamp by luck alone, so its glow would be blotches. */
static const float SMALLEST_GLOW = 0.05f;

typedef struct Sampled {
    const LevelTriangle *triangle;
    const vec3s *corners;
    vec3s normal;
    float area;
} Sampled;

static void add_to_bin(SurfelBin *bin, const SurfelBin *sample, float area, float chance)
{
    bin->area += area;
    bin->place = vec3_along(bin->place, sample->place, area);
    bin->normal = vec3_along(bin->normal, sample->normal, area);
    bin->albedo = vec3_along(bin->albedo, sample->albedo, area);
    bin->glow = vec3_along(bin->glow, sample->glow, area);
    bin->layers |= sample->layers;
    if (chance * bin->area <= area)
        bin->some_place = sample->place, bin->some_normal = sample->normal;
}

/* Of a point that some ray has found to be within a solid. `has_room` if no ray met a back, and few
 * met anything close by. */
static bool is_buried(const SurfelBins *bins, int region, vec3s position, bool has_room)
{
    const CellSpace metres = {bins->tracer, .voxel = 1};
    if (bins->is_dug[region])
        return gobo__is_inside(&metres, position, 7, has_room);
    /* Where many boxes cross, some rays lose count. */
    vec3s air = vec3_along(bins->cell.min, bins->voxels->regions[region].middle, voxel_side(bins));
    bool is_cut_off = bins->voxels->region_count > 1 && !gobo__is_in_sight(&metres, position, air);
    return gobo__is_inside(&metres, position, is_cut_off ? 3 : 7, 0);
}

/* How much a surface counts for: nothing if it is buried in a solid, as the floor under a wall is,
 * and little if something lies close over it, as a rug does. */
static float exposure_of(const SurfelBins *bins, int region, vec3s position, vec3s normal)
{
    float spacing = bins->cell.max.x - bins->cell.min.x;
    float reach = clamp_to(1.5f /* metres */, 1.5f * spacing, 4 * spacing);
    vec3s one, other;
    tangents_of(normal, &one, &other);
    int hits = 0, backs = 0, close = 0;
    bool in_doubt = false;
    /* Only the rays toward a thick wall's nearer face meet it, so all four are needed. */
    for (int i = 0; i < 4 && backs < 2; i++) {
        vec3s aside =
            vec3_along(glms_vec3_scale(one, i % 2 ? -0.36f : 0.48f), other, i % 2 ? 0.48f : 0.36f);
        Ray ray = {position, vec3_along(glms_vec3_scale(normal, 0.8f), aside, i < 2 ? 1.0f : -1.0f),
                   reach, BOUNCES, UINT8_MAX};
        Hit hit;
        if (!gobo__nearest_hit(bins->tracer, ray, &hit))
            continue;
        /* Every ray from inside a solid leaves it, so one that does not clears the doubt. */
        bool judges = hits++ == 0 || in_doubt || hit.back;
        RayStart start = judges ? gobo__judge_start(bins->tracer, ray, &hit) : IN_THE_OPEN;
        backs += start == BEHIND_A_FACE, in_doubt |= start != IN_THE_OPEN;
        close += hit.distance < 0.3f * spacing;
    }
    bool buried =
        backs >= 2 || (in_doubt && is_buried(bins, region, position, backs == 0 && close < 2));
    return buried ? 0 : close == 4 ? 0.02f : 1;
}

static vec3s place_on(const Sampled *from, float second, float third)
{
    const vec3s *corners = from->corners;
    return vec3_along(vec3_along(corners[0], glms_vec3_sub(corners[1], corners[0]), second),
                      glms_vec3_sub(corners[2], corners[0]), third);
}

static void keep_point(VoxelPoints *kept, SurfacePoint point)
{
    int known = 0;
    while (known < kept->count && glms_vec3_dot(kept->points[known].normal, point.normal) < 0.9f)
        known++;
    if (known == kept->count && known < (int)(sizeof kept->points / sizeof point))
        kept->points[kept->count++] = point;
}

/* `exposure` is below 0 until some sample has needed it. */
static void add_sample(SurfelBins *bins, const Sampled *from, float second, float third, float area,
                       float *exposure)
{
    vec3s place = place_on(from, second, third);
    vec3s lifted = vec3_along(place, from->normal, bins->voxels->lift);
    if (!(glms_vec3_min(lifted) >= 0 && glms_vec3_max(lifted) < CELL_VOXELS))
        return;
    const int voxel[3] = {(int)lifted.x, (int)lifted.y, (int)lifted.z};
    int in_cell = voxel[0] + CELL_VOXELS * (voxel[1] + CELL_VOXELS * voxel[2]);
    const Voxels *voxels = bins->voxels;
    Dispute dispute = voxels->region_count > 1 ? voxels->disputes[in_cell] : NO_DISPUTE;
    int region = label_of(voxels->has_labels ? &voxels->labels : NULL,
                          apron_voxel(voxel[0], voxel[1], voxel[2]));
    if (*exposure < 0)
        *exposure =
            exposure_of(bins, region,
                        vec3_along(bins->cell.min, vec3_along(place, from->normal, RAY_CLEARANCE),
                                   voxel_side(bins)),
                        from->normal);
    const Member *member = from->triangle->member;
    MeshPoint spot = {from->triangle->index, member->mirrored ? third : second,
                      member->mirrored ? second : third, area / from->area};
    Paint paint = gobo__paint_at(&member->looks, member->mesh, spot);
    area *= member->looks.roles & MASKED ? *exposure * paint.alpha : *exposure;
    SurfelBin sample = {
        .place = place, from->normal, paint.albedo, paint.glow, .layers = member->layers};
    float chance = (float)(hash_bytes(0, &spot, sizeof spot) >> 40) / (1 << 24);
    if (voxels->region_count > 1 && area > 0 && dispute != ACROSS_WALL)
        keep_point(&bins->points[in_cell], (SurfacePoint){place, from->normal});
    /* One that is disputed could carry its light into the other region. */
    for (int axis = 0; axis < 3 && area > 0 && dispute == NO_DISPUTE; axis++) {
        float part = from->normal.raw[axis];
        int bin = voxel[(axis + 1) % 3] * SURFELS_ACROSS / CELL_VOXELS * SURFELS_ACROSS +
                  voxel[(axis + 2) % 3] * SURFELS_ACROSS / CELL_VOXELS;
        if (part * part >= LEAST_FACING)
            add_to_bin(&bins->bins[region][side_toward(axis, part)][bin], &sample,
                       area * part * part, chance);
    }
    bins->samples++;
}

/* Where it crosses the middle of each column of voxels. */
static void sample_broad(SurfelBins *bins, const Sampled *from)
{
    int w = main_axis(from->normal), u = (w + 1) % 3, v = (w + 2) % 3;
    vec3s origin = vec3_along(from->corners[0], from->normal, bins->voxels->lift);
    vec3s one = glms_vec3_sub(from->corners[1], from->corners[0]);
    vec3s other = glms_vec3_sub(from->corners[2], from->corners[0]);
    float scale = 1 / (one.raw[u] * other.raw[v] - one.raw[v] * other.raw[u]);
    float exposures[MOST_SURFELS];
    for (int i = 0; i < MOST_SURFELS; i++)
        exposures[i] = -1;
    for (int column = 0; column < CELL_VOXELS * CELL_VOXELS; column++) {
        int across = column % CELL_VOXELS, down = column / CELL_VOXELS;
        float x = (float)across + 0.5f - origin.raw[u], y = (float)down + 0.5001f - origin.raw[v];
        float second = (x * other.raw[v] - y * other.raw[u]) * scale;
        float third = (y * one.raw[u] - x * one.raw[v]) * scale;
        if (second >= 0 && third >= 0 && second + third < 1)
            add_sample(bins, from, second, third, 1 / fabsf(from->normal.raw[w]),
                       &exposures[across * SURFELS_ACROSS / CELL_VOXELS * SURFELS_ACROSS +
                                  down * SURFELS_ACROSS / CELL_VOXELS]);
    }
}

/* Along the line from its sharpest corner, so that however thin it is, all its area counts. */
static void sample_slender(SurfelBins *bins, const Sampled *from, int tip)
{
    const vec3s *corners = from->corners;
    vec3s line = glms_vec3_sub(glms_vec3_center(corners[(tip + 1) % 3], corners[(tip + 2) % 3]),
                               corners[tip]);
    float count = clamp_to(ceilf(glms_vec3_norm(line)), 1, 1e6f);
    int axis = main_axis(line);
    float enters = (-2 - corners[tip].raw[axis]) / line.raw[axis];
    float leaves = (CELL_VOXELS + 2 - corners[tip].raw[axis]) / line.raw[axis];
    int end = (int)clamp_to(count * max_of(enters, leaves) + 1, 0, count);
    for (int i = (int)clamp_to(count * min_of(enters, leaves), 0, count); i < end; i++) {
        float along = ((float)i + (i ? 0.5f : 2.0f / 3)) / count, weights[3];
        for (int k = 0; k < 3; k++)
            weights[k] = k == tip ? 1 - along : 0.5f * along;
        add_sample(bins, from, weights[1], weights[2],
                   from->area * (float)(2 * i + 1) / (count * count), &(float){1});
    }
}

void gobo__sample_triangle(SurfelBins *bins, const LevelTriangle *triangle, const vec3s corners[3])
{
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float twice_area = glms_vec3_norm(normal), edges[3]; /* opposite each corner, squared */
    if (!(twice_area > 1e-9f && twice_area < 1e18f))
        return;
    int tip = 0;
    for (int k = 0; k < 3; k++) {
        edges[k] = glms_vec3_distance2(corners[(k + 1) % 3], corners[(k + 2) % 3]);
        tip = edges[k] < edges[tip] ? k : tip;
    }
    Sampled from = {triangle, corners, glms_vec3_divs(normal, twice_area), 0.5f * twice_area};
    for (int face = triangle->member->looks.roles & TWO_SIDED ? 2 : 1; face > 0; face--) {
        if (edges[tip] < 4)
            sample_slender(bins, &from, tip);
        else
            sample_broad(bins, &from);
        from.normal = glms_vec3_negate(from.normal);
    }
}

static Surfel surfel_of(const SurfelBin *bin, Box cell, float voxel)
{
    vec3s mean = glms_vec3_divs(bin->place, bin->area);
    float above = glms_vec3_dot(glms_vec3_sub(bin->some_place, mean), bin->some_normal);
    bool smooth =
        glms_vec3_dot(bin->normal, bin->some_normal) > 0.98f * bin->area && fabsf(above) < 0.25f;
    vec3s place = smooth ? vec3_along(mean, bin->some_normal, max_of(above, 0)) : bin->some_place;
    place = vec3_along(place, bin->some_normal, RAY_CLEARANCE);
    Surfel surfel = {.position = vec3_along(cell.min, place, voxel)};
    pack_direction(bin->some_normal, surfel.normal);
    for (int k = 0; k < 3; k++)
        surfel.albedo[k] = (uint8_t)(UINT8_MAX * sqrtf(bin->albedo.raw[k] / bin->area) + 0.5f);
    return surfel;
}

PatchShape gobo__shape_patch(const SurfelBins *all, int region, int side)
{
    const SurfelBin *bins = all->bins[region][side];
    Box cell = all->cell;
    float spacing = cell.max.x - cell.min.x, areas[MOST_SURFELS],
          heights[2] = {INFINITY, -INFINITY};
    SurfelBin sum = {0};
    PatchShape shape = {0};
    for (const SurfelBin *bin = bins; bin < bins + MOST_SURFELS; bin++) {
        if (!(bin->area > 1e-9f))
            continue;
        Surfel surfel = surfel_of(bin, cell, spacing / CELL_VOXELS);
        if (exposure_of(all, region, surfel.position, bin->some_normal) == 0)
            continue;
        areas[shape.count] = bin->area;
        shape.surfels[shape.count++] = surfel;
        add_to_bin(&sum, bin, 1, 0);
        shape.area += bin->area;
        heights[0] = min_of(heights[0], bin->some_place.raw[side / 2] / CELL_VOXELS);
        heights[1] = max_of(heights[1], bin->some_place.raw[side / 2] / CELL_VOXELS);
    }
    if (shape.count == 0)
        return shape;
    for (int i = 0; i < shape.count; i++)
        shape.surfels[i].share = (uint16_t)(UINT16_MAX * areas[i] / shape.area);
    shape.centre = vec3_along(cell.min, sum.place, spacing / (CELL_VOXELS * shape.area));
    shape.normal = glms_vec3_divs(sum.normal, shape.area);
    shape.albedo = glms_vec3_divs(sum.albedo, shape.area);
    shape.glow =
        glms_vec3_divs(sum.glow, max_of(shape.area, SMALLEST_GLOW * CELL_VOXELS * CELL_VOXELS));
    shape.layers = sum.layers;
    shape.area /= CELL_VOXELS * CELL_VOXELS;
    bool level = fabsf(shape.normal.raw[side / 2]) > 0.999f && heights[1] - heights[0] < 0.05f;
    shape.height = level ? heights[0] : -2;
    return shape;
}
