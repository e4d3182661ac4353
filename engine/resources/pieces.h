/* A mesh as the CPU keeps it: its triangles in a bounding volume hierarchy, so that it can be
 * culled in pieces and can hide lights. */
#ifndef GOBO_RESOURCES_PIECES_H
#define GOBO_RESOURCES_PIECES_H

#include "base/vector.h"
#include <stdint.h>

/* A node of the hierarchy. Its two halves, if it has any, follow it in the array. */
typedef struct Piece {
    Box bounds;
    uint32_t first, count; /* triangles */
    uint32_t end;          /* the piece after its last part */
} Piece;

typedef struct Pieces {
    vec3s *positions;
    uint32_t (*triangles)[3];
    Piece *tree;    /* the first is the whole mesh */
    bool reordered; /* the triangles may be in another order than the mesh gave */
} Pieces;

typedef struct TriangleCentre {
    vec3s place;
    uint32_t triangle;
} TriangleCentre;

typedef struct PieceSource {
    const float *positions; /* packed */
    const void *indices;
    size_t vertex_count, triangle_count, index_size;
    TriangleCentre *scratch; /* one for each triangle */
    bool sorts;              /* false is quicker, and trusts the triangles' own order */
} PieceSource;

size_t gobo__pieces_bytes(size_t vertex_count, size_t triangle_count);
/* Builds the pieces in `memory`, which has the size that gobo__pieces_bytes() gives. */
Pieces gobo__cut_into_pieces(const PieceSource *source, void *memory);

static inline bool is_leaf(const Piece *tree, uint32_t index)
{
    return tree[index].end == index + 1;
}

#endif
