/* Samples a cell's surfaces, and sums them into surfels for each side of each region. */
#ifndef GOBO_BOUNCE_SURFELS_H
#define GOBO_BOUNCE_SURFELS_H

#include "bounce/field.h"

#define RAY_CLEARANCE 0.03f /* voxels: from a surface to where its rays start */

/* Sums are weighed by area. Places are in voxels from the cell's corner. */
typedef struct SurfelBin {
    float area;
    vec3s place, normal, albedo, glow;
    vec3s some_place, some_normal; /* of one sample, since a curved surface's mean lies under it */
    uint8_t layers;
} SurfelBin;

typedef struct SurfacePoint {
    vec3s place, normal;
} SurfacePoint;

/* The first few samples that are looked up in a voxel, and face different ways. */
typedef struct VoxelPoints {
    int count;
    SurfacePoint points[4];
} VoxelPoints;

typedef struct SurfelBins {
    const Tracer *tracer;
    Box cell;
    const Voxels *voxels;
    bool is_dug[MOST_REGIONS]; /* its air is within a solid, as a cellar in a block of ground is */
    uint32_t samples;
    SurfelBin bins[MOST_REGIONS][SIDES][MOST_SURFELS];
    VoxelPoints points[VOXELS_IN_CELL]; /* only where there are several regions */
} SurfelBins;

static inline float voxel_side(const SurfelBins *bins)
{
    return (bins->cell.max.x - bins->cell.min.x) / CELL_VOXELS;
}

/* `corners` are the triangle's, in voxels from the cell's corner. */
void gobo__sample_triangle(SurfelBins *bins, const LevelTriangle *triangle, const vec3s corners[3]);

/* What a side's bins come to. */
typedef struct PatchShape {
    int count;
    Surfel surfels[MOST_SURFELS];
    float area, height;
    vec3s centre, normal, albedo, glow;
    uint8_t layers;
} PatchShape;

PatchShape gobo__shape_patch(const SurfelBins *all, int region, int side);

#endif
