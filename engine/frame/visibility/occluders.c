#include "frame/visibility/occluders.h"

enum { MOST_TRIANGLES = 12288, MOST_WAITING = 8192, MOST_VISITS = 16384 };

/* Finer triangles cost more than they hide: the square of a piece's diagonal for each, in heights
 * of the view. */
static const float FINEST_TRIANGLE = 1e-4f;
/* Metres. A triangle's corners and depth are rounded by a ten-millionth of its size. */
static const float LARGEST_PIECE = 2e4f;

typedef struct Search {
    Coverage *coverage;
    OccluderHeap *heap;
    const View *view;
    const World *world;
    float deepest;
} Search;

static void push(OccluderHeap *heap, Occluder occluder)
{
    if (heap->count == heap->capacity)
        return;
    size_t place = heap->count++;
    for (; place > 0 && heap->items[(place - 1) / 2].depth > occluder.depth;
         place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = occluder;
}

static Occluder pop(OccluderHeap *heap)
{
    Occluder nearest = heap->items[0], last = heap->items[--heap->count];
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && heap->items[child + 1].depth < heap->items[child].depth;
        if (heap->items[child].depth >= last.depth)
            break;
        heap->items[place] = heap->items[child];
    }
    heap->items[place] = last;
    return nearest;
}

/* Relative to the view's origin. */
static Box piece_bounds(const Search *search, uint32_t object, uint32_t piece)
{
    const Object *whole = &search->world->objects.items[object];
    Box bounds =
        piece ? transformed_box(whole->mesh->pieces.tree[piece].bounds, whole->draw->transform)
              : whole->bounds;
    return box_relative_to(bounds, search->view->origin);
}

static void consider(const Search *search, uint32_t object, uint32_t piece)
{
    const View *view = search->view;
    Box box = piece_bounds(search, object, piece);
    vec3s half_size = box_half_size(box);
    float depth = glms_vec3_dot(box_centre(box), view->forward) -
                  glms_vec3_dot(half_size, glms_vec3_abs(view->forward));
    float height = view_height_at(view, max_of(depth, 0));
    float triangles = (float)search->world->objects.items[object].mesh->pieces.tree[piece].count;
    if (depth < search->deepest &&
        4 * glms_vec3_norm2(half_size) >= FINEST_TRIANGLE * triangles * height * height &&
        gobo__frustum_touches_box(&view->frustum, box))
        push(search->heap, (Occluder){depth, object, piece});
}

static void draw_piece(const Search *search, const Object *object, const Piece *piece)
{
    const Pieces *pieces = &object->mesh->pieces;
    const float *transform = object->draw->transform;
    vec3s shift = glms_vec3_sub(vec3_of(transform + 12), search->view->origin);
    int winding = object->material->desc.double_sided          ? 0
                  : object->mirrored != search->view->mirrored ? -1
                                                               : 1;
    for (uint32_t i = piece->first; i < piece->first + piece->count; i++) {
        vec3s corners[3] = {shift, shift, shift};
        for (int corner = 0; corner < 3; corner++)
            for (size_t k = 0; k < 3; k++)
                corners[corner] =
                    vec3_along(corners[corner], vec3_of(transform + 4 * k),
                               pieces->positions[pieces->triangles[i][corner]].raw[k]);
        gobo__cover_triangle(search->coverage, corners, winding);
    }
}

/* Gives how many triangles it drew. */
static size_t visit(const Search *search, Occluder occluder)
{
    const View *view = search->view;
    const Object *object = &search->world->objects.items[occluder.object];
    const Piece *tree = object->mesh->pieces.tree;
    Box box = piece_bounds(search, occluder.object, occluder.piece);
    Rect screen = {{0, 0}, {view->size[0], view->size[1]}};
    if (occluder.depth > 0 &&
        gobo__covers_rect(search->coverage,
                          gobo__project_box(view->view_projection, 1e-9f, box, screen, 0),
                          occluder.depth))
        return 0;
    if (!is_leaf(tree, occluder.piece)) {
        consider(search, occluder.object, occluder.piece + 1);
        consider(search, occluder.object, tree[occluder.piece + 1].end);
        return 0;
    }
    if (glms_vec3_max(box_half_size(box)) > LARGEST_PIECE)
        return 0;
    draw_piece(search, object, &tree[occluder.piece]);
    return tree[occluder.piece].count;
}

bool gobo__draw_occluders(Coverage *coverage, OccluderHeap *heap, const Setup *setup,
                          const World *world, const Draws *draws, float deepest)
{
    const Search search = {coverage, heap, &setup->view, world, deepest};
    heap->count = 0;
    if (!gobo__clear_coverage(coverage, setup->hooks, &setup->view) ||
        !ARRAY_RESERVE(setup->hooks, heap, world->objects.count + MOST_WAITING))
        return false;
    const SortList *lists[] = {&draws->deferred, &draws->opaque};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++) {
            size_t object = lists[list]->items[i].index;
            if (!(world->objects.items[object].features & (WITH(ALPHA_MASK) | POSED)))
                consider(&search, (uint32_t)object, 0);
        }
    size_t triangles = 0;
    for (int visits = 0; heap->count && triangles < MOST_TRIANGLES && visits < MOST_VISITS;
         visits++)
        triangles += visit(&search, pop(heap));
    return true;
}
