/* Draws part of a mesh in one call, by listing the triangles of the pieces that a frustum touches.
 */
#ifndef GOBO_FRAME_DRAWS_PIECE_CULLING_H
#define GOBO_FRAME_DRAWS_PIECE_CULLING_H

#include "frame/world/world.h"

enum { MOST_CULLED_INSTANCES = 8 };

typedef struct PieceCulling {
    Frustum frustum;
    vec3s origin;          /* that the frustum is relative to */
    uint32_t least_saving; /* triangles: for fewer, a list is not worth its upload */
    uint32_t longest_list; /* triangles */
} PieceCulling;

typedef enum PiecesSeen { NO_PIECES, SOME_PIECES, ALL_PIECES } PiecesSeen;

typedef struct PieceLists {
    IndexList indices; /* of all lists */
    ARRAY(Range) runs; /* of one mesh's triangles */
    bool out_of_memory;
} PieceLists;

/* The objects share a mesh. For SOME_PIECES, `listed` is the indices of what is seen of any. */
PiecesSeen gobo__cull_pieces(PieceLists *lists, const gobo_hooks *hooks,
                             const PieceCulling *culling, const Object *const *objects,
                             size_t count, Range *listed);

#endif
