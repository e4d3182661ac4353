#include "resources/pieces.h"

#include <string.h>

enum { DEEPEST_CUT = 40 }; /* below it pieces are halved by count, which bounds the recursion */

typedef struct Cutter {
    const PieceSource *source;
    Pieces pieces;
    uint32_t count, leaf_triangles;
} Cutter;

/* A level's coarse walls need small pieces, and a scanned statue would have too many. */
static uint32_t leaf_triangles_of(size_t triangle_count)
{
    return triangle_count < 32768 ? 16 : 64;
}

/* No piece has less than a quarter of a leaf. */
static size_t most_pieces(size_t triangle_count)
{
    return 2 * (triangle_count / (leaf_triangles_of(triangle_count) / 4)) + 1;
}

size_t gobo__pieces_bytes(size_t vertex_count, size_t triangle_count)
{
    uint64_t bytes = (uint64_t)vertex_count * sizeof(vec3s) +
                     (uint64_t)triangle_count * sizeof(uint32_t[3]) +
                     (uint64_t)most_pieces(triangle_count) * sizeof(Piece);
    return bytes < SIZE_MAX ? (size_t)bytes : SIZE_MAX;
}

static uint32_t corner_of(const PieceSource *source, size_t triangle, int corner)
{
    size_t at = 3 * triangle + corner;
    return source->index_size == sizeof(uint16_t) ? ((const uint16_t *)source->indices)[at]
                                                  : ((const uint32_t *)source->indices)[at];
}

static Box triangle_bounds(const Cutter *cutter, uint32_t triangle)
{
    Box bounds = EMPTY_BOX;
    for (int corner = 0; corner < 3; corner++)
        bounds =
            box_with(bounds, cutter->pieces.positions[corner_of(cutter->source, triangle, corner)]);
    return bounds;
}

/* Partitions the triangles across the middle of their longest side. Gives how many went to the
 * front. */
static uint32_t part_in_space(TriangleCentre *centres, uint32_t count)
{
    Box spread = EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++)
        spread = box_with(spread, centres[i].place);
    vec3s size = box_half_size(spread);
    int axis = size.x >= max_of(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    float middle = box_centre(spread).raw[axis];
    uint32_t front = 0;
    for (uint32_t i = 0; i < count; i++) { /* always swaps: a branch here cannot be predicted */
        TriangleCentre centre = centres[i];
        centres[i] = centres[front];
        centres[front] = centre;
        front += centre.place.raw[axis] < middle;
    }
    return front ? front : count / 2;
}

/* A leaf's triangles keep the mesh's order, which decides between those that coincide. */
static Box fill_leaf(const Cutter *cutter, uint32_t first, uint32_t count)
{
    TriangleCentre *centres = cutter->source->scratch + first;
    for (uint32_t i = 1; i < count; i++) {
        uint32_t triangle = centres[i].triangle, place = i;
        for (; place > 0 && centres[place - 1].triangle > triangle; place--)
            centres[place].triangle = centres[place - 1].triangle;
        centres[place].triangle = triangle;
    }
    Box bounds = EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++) {
        for (int corner = 0; corner < 3; corner++)
            cutter->pieces.triangles[first + i][corner] =
                corner_of(cutter->source, centres[i].triangle, corner);
        bounds = box_union(bounds, triangle_bounds(cutter, centres[i].triangle));
    }
    return bounds;
}

static Box add_piece(Cutter *cutter, uint32_t first, uint32_t count, int depth)
{
    Piece *piece = &cutter->pieces.tree[cutter->count++];
    Box bounds;
    if (count <= cutter->leaf_triangles) {
        bounds = fill_leaf(cutter, first, count);
    } else {
        bool in_space = cutter->source->sorts && depth < DEEPEST_CUT;
        uint32_t front =
            in_space ? part_in_space(cutter->source->scratch + first, count) : count / 2;
        uint32_t fewest = cutter->leaf_triangles / 4;
        front = front < fewest ? fewest : front > count - fewest ? count - fewest : front;
        bounds = add_piece(cutter, first, front, depth + 1);
        bounds = box_union(bounds, add_piece(cutter, first + front, count - front, depth + 1));
    }
    *piece = (Piece){bounds, first, count, cutter->count};
    return bounds;
}

Pieces gobo__cut_into_pieces(const PieceSource *source, void *memory)
{
    Cutter cutter = {source, {.positions = memory}, 0, leaf_triangles_of(source->triangle_count)};
    Pieces *pieces = &cutter.pieces;
    pieces->triangles = (void *)(pieces->positions + source->vertex_count);
    pieces->tree = (void *)(pieces->triangles + source->triangle_count);
    memcpy(pieces->positions, source->positions, source->vertex_count * sizeof(vec3s));
    for (uint32_t i = 0; i < source->triangle_count; i++) {
        vec3s centre = source->sorts ? box_centre(triangle_bounds(&cutter, i)) : glms_vec3_zero();
        source->scratch[i] = (TriangleCentre){centre, i};
    }
    add_piece(&cutter, 0, (uint32_t)source->triangle_count, 0);
    pieces->reordered = source->sorts && cutter.count > 1;
    return *pieces;
}
