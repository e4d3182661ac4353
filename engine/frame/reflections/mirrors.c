#include "frame/reflections/mirrors.h"

#include "frame/draws/draws.h"
#include "frame/reflections/rays.h"

#include <cglm/struct/mat4.h>

enum { MOST_CANDIDATES = 32 };
enum { SAMPLED_TRIANGLES = 64 };
/* A box shows three sides at most. A mesh that shows more planes is not flat. */
enum { MOST_SIDES = 3 };

typedef struct Candidates {
    Mirror all[MOST_CANDIDATES];
    int count;
} Candidates;

static int area_of_rect(Rect rect)
{
    return is_empty_rect(rect) ? 0 : rect_side(rect, 0) * rect_side(rect, 1);
}

static bool is_same_plane(Plane a, Plane b)
{
    return glms_vec3_distance(a.normal, b.normal) < 1e-3f &&
           fabsf(a.offset - b.offset) < 1e-3f * max_of(fabsf(a.offset), 0.1f);
}

/* Mirrors in one plane share an image. When the list is full, the smallest mirror gives way. */
static void add_candidate(Candidates *found, Mirror mirror)
{
    int smallest = 0;
    for (int i = 0; i < found->count; i++) {
        Mirror *other = &found->all[i];
        if (is_same_plane(other->plane, mirror.plane)) {
            other->pixels = rect_union(other->pixels, mirror.pixels);
            return;
        }
        if (area_of_rect(other->pixels) < area_of_rect(found->all[smallest].pixels))
            smallest = i;
    }
    if (found->count < MOST_CANDIDATES)
        found->all[found->count++] = mirror;
    else if (area_of_rect(mirror.pixels) > area_of_rect(found->all[smallest].pixels))
        found->all[smallest] = mirror;
}

/* The plane's normal points out of the triangle's front, and its length is twice the triangle's
 * area. */
static Plane triangle_plane(const Object *object, size_t triangle, vec3s origin)
{
    const float *transform = object->draw->transform;
    vec3s corners[3], centre = vec3_of(transform + 12);
    for (int i = 0; i < 3; i++)
        corners[i] = placed_corner(object, triangle, i, centre);
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    normal = object->mirrored ? glms_vec3_negate(normal) : normal;
    return (Plane){
        normal, -glms_vec3_dot(normal, glms_vec3_add(corners[0], glms_vec3_sub(centre, origin)))};
}

static Rect pixels_of_object(const View *view, const Object *object)
{
    mat4s clip, placed;
    memcpy(clip.raw, view->view_projection, sizeof clip.raw);
    memcpy(placed.raw, object->draw->transform, sizeof placed.raw);
    glm_vec3_sub(placed.raw[3], (vec3){view->origin.x, view->origin.y, view->origin.z},
                 placed.raw[3]);
    clip = glms_mat4_mul(clip, placed);
    float matrix[16];
    memcpy(matrix, clip.raw, sizeof matrix);
    /* A normal map bends rays toward what lies beside the mirror's own pixels. */
    int margin = object->features & WITH(NORMAL_MAP) ? view->size[1] / 32 : 1;
    return gobo__project_box(matrix, 1e-4f, object->mesh->bounds,
                             rect_of_size(view->size[0], view->size[1]), margin);
}

/* Adds the planes of an object's large triangles as mirrors: the rim of a pane is no mirror. */
static void add_sides(Candidates *found, const View *view, const Object *object)
{
    size_t triangles = (size_t)object->mesh->index_count / 3;
    size_t stride = triangles / SAMPLED_TRIANGLES + 1;
    float largest = 0;
    for (size_t i = 0; i < triangles; i += stride)
        largest = max_of(largest, glms_vec3_norm(triangle_plane(object, i, view->origin).normal));
    Rect pixels = pixels_of_object(view, object);
    Candidates sides = {0};
    for (size_t i = 0; i < triangles && sides.count <= MOST_SIDES; i += stride) {
        Plane plane = triangle_plane(object, i, view->origin);
        float size = glms_vec3_norm(plane.normal);
        float facing = view->orthographic ? glms_vec3_dot(plane.normal, view->eye)
                                          : plane_distance(plane, view->eye);
        if (!(size > 0.25f * largest && fabsf(facing) > 1e-3f * size) ||
            (facing < 0 && !object->material->desc.double_sided))
            continue;
        float scale = (facing < 0 ? -1 : 1) / size;
        add_candidate(&sides, (Mirror){{glms_vec3_scale(plane.normal, scale), plane.offset * scale},
                                       .pixels = pixels});
    }
    for (int i = 0; i < sides.count && sides.count <= MOST_SIDES; i++)
        add_candidate(found, sides.all[i]);
}

/* ---- Occlusion culling of mirrors, by the walls before them */

static bool draw_walls(MirrorSearch *search, const Setup *setup, const World *world, float deepest)
{
    const View *view = &setup->view;
    if (!ARRAY_RESERVE(setup->hooks, &search->solid, world->objects.count) ||
        !ARRAY_RESERVE(setup->hooks, &search->occluders,
                       world->objects.count + MOST_WAITING_PIECES) ||
        !gobo__clear_coverage(&search->coverage, setup->hooks, view, &setup->steady))
        return false;
    search->solid.count = 0;
    for (uint32_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        if (!(object->features & (WITH(ALPHA_MASK) | WITH(ALPHA_BLEND) | WITH(MIRROR) | POSED)) &&
            takes_layers(setup->frame->layers, object->draw->layers) &&
            gobo__is_in_view(view, object->bounds))
            search->solid.items[search->solid.count++] = i;
    }
    gobo__draw_occluders(&search->coverage, &search->occluders, world, &search->solid, deepest);
    return true;
}

/* The least view depth at which a tile's rays meet the plane; INFINITY if none does. */
static float nearest_in_tile(const View *view, Plane plane, Rect tile)
{
    float nearest = INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        float x = (float)(corner & 1 ? tile.high : tile.low)[0];
        float y = (float)(corner & 2 ? tile.high : tile.low)[1];
        float closing = -glms_vec3_dot(plane.normal, screen_vector_at(view->ray_direction, x, y));
        if (closing > 0)
            nearest = min_of(
                nearest, plane_distance(plane, screen_vector_at(view->ray_origin, x, y)) / closing);
    }
    return nearest;
}

static Rect unhidden_pixels(const Coverage *coverage, const Mirror *mirror)
{
    const CoverageLevel *level = &coverage->levels[0];
    Rect tiles = tiles_under(mirror->pixels, COVERAGE_SHIFT), open = {0};
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        for (int column = tiles.low[0]; column < tiles.high[0]; column++) {
            Rect tile = {{column * COVERAGE_SIDE, row * COVERAGE_SIDE},
                         {(column + 1) * COVERAGE_SIDE, (row + 1) * COVERAGE_SIDE}};
            float depth = nearest_in_tile(coverage->view, mirror->plane, tile);
            /* A mirror may lie in its wall, and win by its depth offset. */
            depth -= 0.01f * fabsf(depth);
            if (depth < INFINITY && level->closed[(size_t)row * level->columns + column] <=
                                        gobo__utmost_nearness(coverage->view, depth))
                open = rect_union(open, tile);
        }
    return rect_overlap(open, mirror->pixels);
}

/* ---- Choosing */

static void keep_largest(Mirrors *mirrors, Candidates *found, int most, int most_rows)
{
    while (mirrors->count < least_of(most, MOST_MIRRORS)) {
        Mirror *largest = found->all;
        for (Mirror *mirror = found->all; mirror < found->all + found->count; mirror++)
            largest =
                area_of_rect(mirror->pixels) > area_of_rect(largest->pixels) ? mirror : largest;
        Rect pixels = largest->pixels;
        if (is_empty_rect(pixels))
            return;
        largest->pixels = (Rect){0};
        if (mirrors->height + rect_side(pixels, 1) > most_rows)
            continue;
        mirrors->all[mirrors->count++] = (Mirror){largest->plane, pixels, mirrors->height};
        mirrors->width = greatest_of(mirrors->width, rect_side(pixels, 0));
        mirrors->height += rect_side(pixels, 1);
    }
}

bool gobo__find_mirrors(Mirrors *mirrors, MirrorSearch *search, const Setup *setup,
                        const World *world, int most)
{
    const View *view = &setup->view;
    Candidates found = {0};
    float deepest = -INFINITY;
    *mirrors = (Mirrors){0};
    for (size_t i = 0; i < world->objects.count && most > 0; i++) {
        const Object *object = &world->objects.items[i];
        if (!(object->features & WITH(MIRROR)) ||
            !takes_layers(setup->frame->layers, object->draw->layers) ||
            !gobo__is_in_view(view, object->bounds))
            continue;
        add_sides(&found, view, object);
        Box box = box_relative_to(object->bounds, view->origin);
        deepest =
            max_of(deepest, glms_vec3_dot(box_centre(box), view->forward) +
                                glms_vec3_dot(box_half_size(box), glms_vec3_abs(view->forward)));
    }
    if (found.count == 0)
        return true;
    if (!draw_walls(search, setup, world, deepest))
        return false;
    for (int i = 0; i < found.count; i++)
        found.all[i].pixels = unhidden_pixels(&search->coverage, &found.all[i]);
    keep_largest(mirrors, &found, most, setup->renderer->device.can.max_target_side);
    return true;
}

void gobo__free_mirror_search(const gobo_hooks *hooks, MirrorSearch *search)
{
    gobo__free_coverage(hooks, &search->coverage);
    ARRAY_FREE(hooks, &search->occluders);
    ARRAY_FREE(hooks, &search->solid);
}
