#include "frame/visibility/occluders.h"

enum { MOST_TRIANGLES = 12288, MOST_VISITS = 16384 };

/* The least size of a triangle that hides more than it costs: the square of a piece's diagonal, in
 * heights of the view, over its count of triangles. */
static const float FINEST_TRIANGLE = 4e-4f;
/* The largest piece that is drawn, in metres across. A triangle's corners and depth are rounded by
 * a ten-millionth of its size. */
static const float LARGEST_PIECE = 6e4f;
/* Radians that two triangles may bend by, and still be drawn as one. */
static const float FLATNESS = 1e-6f;

typedef struct Search {
    Coverage *coverage;
    OccluderHeap *heap;
    const View *view;
    const World *world;
    float deepest;
    Projector projector;                   /* the view's */
    float height_at_eye, height_per_metre; /* the view's height, in metres */
} Search;

static void push(OccluderHeap *heap, Occluder occluder)
{
    if (heap->count == heap->capacity)
        return;
    size_t place = heap->count++;
    for (; place > 0 && heap->items[(place - 1) / 2].ahead > occluder.ahead;
         place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = occluder;
}

static Occluder pop(OccluderHeap *heap)
{
    Occluder nearest = heap->items[0], last = heap->items[--heap->count];
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && heap->items[child + 1].ahead < heap->items[child].ahead;
        if (heap->items[child].ahead >= last.ahead)
            break;
        heap->items[place] = heap->items[child];
    }
    heap->items[place] = last;
    return nearest;
}

/* `box` is the piece's, in the space of `projector`, and `size` the square of its diagonal. */
static void consider(const Search *search, Occluder occluder, const Projector *projector, Box box,
                     float size)
{
    const View *view = search->view;
    const Piece *piece =
        &search->world->objects.items[occluder.object].mesh->pieces.tree[occluder.piece];
    ViewPoint centre = project_point(projector, box_centre(box));
    float height =
        search->height_at_eye +
        search->height_per_metre * max_of(centre.lanes[LANE_AHEAD] - 0.5f * sqrtf(size), 0);
    if (size < FINEST_TRIANGLE * (float)piece->count * height * height)
        return;
    Rect tiles =
        tiles_under(gobo__box_on_screen(view, projector, box, &occluder.ahead), COVERAGE_SHIFT);
    if (is_empty_rect(tiles) || !(occluder.ahead < search->deepest))
        return;
    for (int axis = 0; axis < 2; axis++)
        occluder.tiles[axis] = (uint16_t)tiles.low[axis],
        occluder.tiles[2 + axis] = (uint16_t)tiles.high[axis];
    push(search->heap, occluder);
}

/* The square of a piece's diagonal, in the world. */
static float size_of(const Object *object, const Piece *piece)
{
    float size = 0;
    for (size_t k = 0; k < 3; k++)
        size += glms_vec3_norm2(vec3_of(object->draw->transform + 4 * k)) *
                glm_pow2(piece->bounds.max.raw[k] - piece->bounds.min.raw[k]);
    return size;
}

/* If the triangle after this one makes a flat, convex quad with it, gives that quad's corners. A
 * quad saves the masks along its diagonal, which are a third of a wall's. */
static bool find_quad(const Pieces *pieces, uint32_t triangle, vec3s quad[4])
{
    const uint32_t *first = pieces->triangles[triangle], *second = pieces->triangles[triangle + 1];
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            if (first[i] != second[(k + 1) % 3] || first[(i + 1) % 3] != second[k])
                continue;
            const uint32_t corners[4] = {first[(i + 1) % 3], first[(i + 2) % 3], first[i],
                                         second[(k + 2) % 3]};
            for (int corner = 0; corner < 4; corner++)
                quad[corner] = pieces->positions[corners[corner]];
            vec3s to_second = glms_vec3_sub(quad[1], quad[0]),
                  to_last = glms_vec3_sub(quad[3], quad[0]);
            vec3s normal = glms_vec3_cross(to_second, glms_vec3_sub(quad[2], quad[0]));
            vec3s at_third =
                glms_vec3_cross(glms_vec3_sub(quad[3], quad[2]), glms_vec3_sub(quad[1], quad[2]));
            vec3s at_last = glms_vec3_cross(glms_vec3_sub(quad[2], quad[0]), to_last);
            return glm_pow2(glms_vec3_dot(normal, to_last)) <=
                       FLATNESS * FLATNESS * glms_vec3_norm2(normal) * glms_vec3_norm2(to_last) &&
                   glms_vec3_dot(normal, glms_vec3_cross(to_second, to_last)) > 0 &&
                   glms_vec3_dot(normal, at_third) > 0 && glms_vec3_dot(normal, at_last) > 0;
        }
    return false;
}

static void draw_piece(const Search *search, const Object *object, const Projector *projector,
                       const Piece *piece)
{
    const Pieces *pieces = &object->mesh->pieces;
    int winding = object->material->desc.double_sided          ? 0
                  : object->mirrored != search->view->mirrored ? -1
                                                               : 1;
    for (uint32_t i = piece->first, end = i + piece->count; i < end; i++) {
        ViewPoint corners[4];
        for (int k = 0; k < 3; k++)
            corners[k] = project_point(projector, pieces->positions[pieces->triangles[i][k]]);
        if (winding_of(search->view, corners) * (float)winding < 0)
            continue;
        vec3s quad[4];
        bool is_quad = i + 1 < end && find_quad(pieces, i, quad);
        for (int k = 0; is_quad && k < 4; k++)
            corners[k] = project_point(projector, quad[k]);
        i += is_quad;
        ScreenPolygon polygon;
        if (gobo__face_on_screen(search->view, corners, 3 + is_quad, &polygon))
            gobo__cover_polygon(search->coverage, &polygon, winding);
    }
}

/* Draws a leaf, or queues a piece's two halves. Gives how many triangles it drew. */
static size_t visit(const Search *search, Occluder occluder)
{
    const uint16_t *tiles = occluder.tiles;
    if (gobo__is_covered(search->coverage, (Rect){{tiles[0], tiles[1]}, {tiles[2], tiles[3]}},
                         occluder.ahead))
        return 0;
    const Object *object = &search->world->objects.items[occluder.object];
    const Piece *tree = object->mesh->pieces.tree;
    const float *transform = object->draw->transform;
    Projector projector =
        gobo__mesh_projector(&search->projector, transform,
                             glms_vec3_sub(vec3_of(transform + 12), search->view->origin));
    if (!is_leaf(tree, occluder.piece)) {
        const uint32_t halves[] = {occluder.piece + 1, tree[occluder.piece + 1].end};
        for (size_t i = 0; i < COUNT_OF(halves); i++)
            consider(search, (Occluder){.object = occluder.object, .piece = halves[i]}, &projector,
                     tree[halves[i]].bounds, size_of(object, &tree[halves[i]]));
        return 0;
    }
    if (size_of(object, &tree[occluder.piece]) > LARGEST_PIECE * LARGEST_PIECE)
        return 0;
    draw_piece(search, object, &projector, &tree[occluder.piece]);
    return tree[occluder.piece].count;
}

void gobo__draw_occluders(Coverage *coverage, OccluderHeap *heap, const World *world,
                          const IndexList *solid, float deepest)
{
    const View *view = coverage->view;
    float height = view_height_at(view, 0);
    const Search search = {coverage, heap,
                           view,     world,
                           deepest,  gobo__view_projector(view),
                           height,   view_height_at(view, 1) - height};
    heap->count = 0;
    for (size_t i = 0; i < solid->count; i++) {
        Box bounds = world->objects.items[solid->items[i]].bounds;
        consider(&search, (Occluder){.object = solid->items[i]}, &search.projector,
                 box_relative_to(bounds, view->origin),
                 glms_vec3_distance2(bounds.min, bounds.max));
    }
    size_t triangles = 0;
    for (int visits = 0; heap->count && triangles < MOST_TRIANGLES && visits < MOST_VISITS;
         visits++)
        triangles += visit(&search, pop(heap));
    gobo__reduce_coverage(coverage);
}
