/* Draws part of a mesh in one call: the runs of its triangles that a frustum touches. Where there
 * is no multi-draw, their indices are copied into one list. */
#ifndef GOBO_FRAME_DRAWS_PIECE_CULLING_H
#define GOBO_FRAME_DRAWS_PIECE_CULLING_H

#include "frame/world/world.h"

enum { MOST_CULLED_INSTANCES = 8 };

typedef struct PieceCulling {
    Frustum frustum;
    vec3s origin;          /* the point in the world that the frustum is relative to */
    uint32_t least_saving; /* triangles: for fewer, a part is not worth looking for */
    uint32_t longest_list; /* the most triangles in a part; past that, the whole mesh is drawn */
} PieceCulling;

typedef enum PiecesSeen { NO_PIECES, SOME_PIECES, ALL_PIECES } PiecesSeen;

typedef struct PieceLists {
    bool multi_draw;
    IndexList indices; /* without multi-draw: the indices of all parts */
    ARRAY(GLsizei) counts;
    ARRAY(const void *) offsets;
    ARRAY(Range) runs; /* scratch: the runs of one mesh's triangles */
    bool out_of_memory;
} PieceLists;

/* The triangles of a mesh that are to be drawn. Zero is the whole mesh. */
typedef struct MeshPart {
    Range listed; /* a range of `indices`, or of `counts` and `offsets` */
    size_t triangles;
} MeshPart;

/* The objects must share a mesh. For SOME_PIECES, `part` holds the pieces that are seen in any of
 * them. */
PiecesSeen gobo__cull_pieces(PieceLists *lists, const gobo_hooks *hooks,
                             const PieceCulling *culling, const Object *const *objects,
                             size_t count, MeshPart *part);

#endif
