#include "frame/draws/piece_culling.h"

#include <string.h>

enum { FIRST_RUNS = 1 << 12, FIRST_INDICES = 1 << 16, MOST_INDICES = 1 << 24 };

/* The frustum in a mesh's own space. Its planes still measure in the world's metres, and move out
 * by as much as the GPU may round a vertex. */
static Frustum in_mesh_space(const PieceCulling *culling, const Object *object)
{
    const float *transform = object->draw->transform;
    const Box *bounds = &object->mesh->bounds;
    vec3s extent = glms_vec3_maxv(glms_vec3_abs(bounds->min), glms_vec3_abs(bounds->max));
    vec3s shift = glms_vec3_sub(vec3_of(transform + 12), culling->origin);
    float size = glms_vec3_norm(shift);
    for (size_t k = 0; k < 3; k++)
        size += glms_vec3_norm(vec3_of(transform + 4 * k)) * extent.raw[k];
    const Frustum *world = &culling->frustum;
    Frustum frustum;
    for (int i = 0; i < FRUSTUM_LANES; i++) {
        float x = world->x[i], y = world->y[i], z = world->z[i];
        frustum.x[i] = x * transform[0] + y * transform[1] + z * transform[2];
        frustum.y[i] = x * transform[4] + y * transform[5] + z * transform[6];
        frustum.z[i] = x * transform[8] + y * transform[9] + z * transform[10];
        frustum.offset[i] =
            (x * shift.x + y * shift.y) + (z * shift.z + world->offset[i]) + 1e-6f * size;
    }
    return frustum;
}

static PiecesSeen seen_of(const Frustum *frustum, vec3s centre, vec3s half_size)
{
    enum { CUT = 1, OUTSIDE = 2 };
    int found = 0;
    for (int i = 0; i < FRUSTUM_LANES; i++) {
        float x = frustum->x[i], y = frustum->y[i], z = frustum->z[i];
        float inside = (x * centre.x + y * centre.y) + (z * centre.z + frustum->offset[i]);
        float reach = fabsf(x) * half_size.x + fabsf(y) * half_size.y + fabsf(z) * half_size.z;
        found |= (inside < reach ? CUT : 0) | (inside < -reach ? OUTSIDE : 0);
    }
    return found & OUTSIDE ? NO_PIECES : found ? SOME_PIECES : ALL_PIECES;
}

static PiecesSeen seen_by_any(const Frustum *frusta, size_t count, Box box)
{
    vec3s centre = box_centre(box), half_size = box_half_size(box);
    PiecesSeen most = NO_PIECES;
    for (size_t i = 0; i < count && most != ALL_PIECES; i++) {
        PiecesSeen seen = seen_of(&frusta[i], centre, half_size);
        most = seen > most ? seen : most;
    }
    return most;
}

static void add_run(PieceLists *lists, const gobo_hooks *hooks, const Piece *piece)
{
    Range *runs = lists->runs.items;
    size_t count = lists->runs.count;
    if (count > 0 && runs[count - 1].first + runs[count - 1].count == piece->first)
        runs[count - 1].count += piece->count;
    else
        lists->out_of_memory |=
            !ARRAY_PUSH(hooks, &lists->runs, (Range){piece->first, piece->count});
}

/* Lists the runs of triangles that any of the frusta touches. Gives how many triangles they have,
 * and stops once that is over `most`. */
static size_t find_runs(PieceLists *lists, const gobo_hooks *hooks, const Piece *tree,
                        const Frustum *frusta, size_t count, size_t most)
{
    size_t triangles = 0;
    lists->runs.count = 0;
    for (uint32_t i = 0; i < tree[0].end && triangles <= most;) {
        PiecesSeen seen = seen_by_any(frusta, count, tree[i].bounds);
        if (seen == SOME_PIECES && !is_leaf(tree, i)) {
            i++;
            continue;
        }
        if (seen != NO_PIECES) {
            triangles += tree[i].count;
            if (triangles <= most)
                add_run(lists, hooks, &tree[i]);
        }
        i = tree[i].end;
    }
    return triangles;
}

/* These two give an empty range when there is no room. */
static Range list_runs(PieceLists *lists, const gobo_hooks *hooks, const Mesh *mesh)
{
    size_t end = lists->counts.count + lists->runs.count,
           room = end > FIRST_RUNS ? end : FIRST_RUNS;
    size_t triangle_bytes = mesh->index_type == GL_UNSIGNED_SHORT ? 6 : 12;
    lists->out_of_memory |=
        !ARRAY_RESERVE(hooks, &lists->counts, room) || !ARRAY_RESERVE(hooks, &lists->offsets, room);
    if (lists->out_of_memory)
        return (Range){0};
    for (const Range *run = lists->runs.items; run < lists->runs.items + lists->runs.count; run++) {
        lists->counts.items[lists->counts.count++] = (GLsizei)(3 * run->count);
        lists->offsets.items[lists->offsets.count++] =
            buffer_offset(mesh->piece_offset + run->first * triangle_bytes);
    }
    return (Range){end - lists->runs.count, lists->runs.count};
}

static Range list_indices(PieceLists *lists, const gobo_hooks *hooks, const Pieces *pieces,
                          size_t triangles)
{
    size_t end = lists->indices.count + 3 * triangles;
    if (end > MOST_INDICES)
        return (Range){0};
    lists->out_of_memory |=
        !ARRAY_RESERVE(hooks, &lists->indices, end > FIRST_INDICES ? end : FIRST_INDICES);
    if (lists->out_of_memory)
        return (Range){0};
    for (const Range *run = lists->runs.items; run < lists->runs.items + lists->runs.count; run++) {
        memcpy(lists->indices.items + lists->indices.count, pieces->triangles[run->first],
               run->count * sizeof *pieces->triangles);
        lists->indices.count += 3 * run->count;
    }
    return (Range){end - 3 * triangles, 3 * triangles};
}

PiecesSeen gobo__cull_pieces(PieceLists *lists, const gobo_hooks *hooks,
                             const PieceCulling *culling, const Object *const *objects,
                             size_t count, MeshPart *part)
{
    const Pieces *pieces = &objects[0]->mesh->pieces;
    size_t all = pieces->tree[0].count;
    if (count > MOST_CULLED_INSTANCES || objects[0]->features & POSED ||
        all < 2 * (size_t)culling->least_saving)
        return ALL_PIECES;
    Frustum frusta[MOST_CULLED_INSTANCES];
    for (size_t i = 0; i < count; i++)
        frusta[i] = in_mesh_space(culling, objects[i]);
    size_t most = all / 2 < culling->longest_list ? all / 2 : culling->longest_list;
    size_t triangles = find_runs(lists, hooks, pieces->tree, frusta, count, most);
    if (triangles == 0)
        return NO_PIECES;
    if (triangles > most)
        return ALL_PIECES;
    Range listed = lists->multi_draw ? list_runs(lists, hooks, objects[0]->mesh)
                                     : list_indices(lists, hooks, pieces, triangles);
    *part = (MeshPart){listed, listed.count ? triangles : 0};
    return listed.count ? SOME_PIECES : ALL_PIECES;
}
