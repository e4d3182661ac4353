/* Finds the triangles in a box. Clusters of small ones are thinned by Russian roulette, so that a
 * statue or a forest costs a cell no more than a wall does. */
#include "bounce/cells/builder.h"

typedef struct BoxSearch {
    const Tracer *tracer;
    Box box;
    float smallest;       /* metres: see SMALLEST_DETAIL */
    CellBuilder *builder; /* NULL when any triangle will do */
    bool is_over;
} BoxSearch;

static bool plane_meets_box(vec3s point, vec3s normal, Box box)
{
    return fabsf(glms_vec3_dot(normal, glms_vec3_sub(point, box_centre(box)))) <=
           glms_vec3_dot(glms_vec3_abs(normal), box_half_size(box));
}

static bool offer_triangle(BoxSearch *search, const MeshInstance *instance, uint32_t triangle,
                           float weight)
{
    const Pieces *pieces = &instance->shape->mesh->pieces;
    vec3s middle = box_centre(search->box), offset = glms_vec3_sub(instance->origin, middle);
    CellTriangle found = {.triangle = triangle, .weight = weight};
    vec3s *corners = found.corners;
    Box bounds = EMPTY_BOX, box = box_relative_to(search->box, middle);
    for (int i = 0; i < 3; i++) {
        vec3s corner = pieces->positions[pieces->triangles[triangle][i]];
        corners[i] = glms_vec3_add(out_of_mesh(instance, corner), offset);
        bounds = box_with(bounds, corners[i]);
    }
    search->tracer->budget->work += 40;
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float size = glms_vec3_max(glms_vec3_abs(normal));
    if (!boxes_overlap(bounds, box) || !(size > 1e-30f))
        return false;
    normal = glms_vec3_divs(normal, size);
    found.normal =
        glms_vec3_divs(normal, (instance->mirrored ? -1.0f : 1.0f) * glms_vec3_norm(normal));
    if (!plane_meets_box(corners[0], found.normal, box))
        return false;
    CellBuilder *builder = search->builder;
    search->is_over = !builder || builder->triangle_count == MOST_CELL_TRIANGLES;
    if (search->is_over)
        return true;
    found.instance = (uint32_t)(instance - search->tracer->level->instances.items);
    for (int i = 0; i < 3; i++)
        corners[i] = glms_vec3_divs(corners[i], builder->side);
    builder->triangles[builder->triangle_count++] = found;
    return true;
}

/* Follows one branch at random, from a lane down to a triangle. */
static bool offer_any_triangle(BoxSearch *search, const MeshInstance *instance, const BvhNode *node,
                               int lane, float weight)
{
    const Bvh *tree = &instance->shape->tree;
    uint64_t luck = hash_bytes(node->first[lane], &instance->origin, sizeof(vec3s));
    while (node->count[lane] == 0) {
        node = &tree->nodes[node->first[lane]];
        uint32_t lanes = 1;
        while (lanes < BVH_LANES && node->bounds[0][0][lanes] < INFINITY)
            lanes++;
        luck = hash_word(luck, 0), lane = (int)(luck % lanes), weight *= (float)lanes;
    }
    return offer_triangle(search, instance,
                          tree->items[node->first[lane] + (luck >> 32) % node->count[lane]],
                          weight * (float)node->count[lane]);
}

static bool search_instance(BoxSearch *search, const MeshInstance *instance, float weight)
{
    const Bvh *tree = &instance->shape->tree;
    vec3s half_size = box_half_size(search->box), scales, reach;
    for (int k = 0; k < 3; k++) {
        reach.raw[k] = glms_vec3_dot(glms_vec3_abs(instance->to_mesh[k]), half_size);
        scales.raw[k] = glms_vec3_norm(instance->axes[k]);
    }
    Box box = box_around(
        into_mesh(instance, glms_vec3_sub(box_centre(search->box), instance->origin)), reach);
    uint32_t stack[BVH_STACK] = {0};
    bool found = false;
    for (int depth = tree->node_count > 0; depth > 0 && !search->is_over;) {
        const BvhNode *node = &tree->nodes[stack[--depth]];
        search->tracer->budget->work += 40;
        for (int lane = 0; lane < BVH_LANES; lane++) {
            Box bounds = lane_bounds(node, lane);
            if (!boxes_overlap(bounds, box))
                continue;
            vec3s size = glms_vec3_mul(glms_vec3_sub(bounds.max, bounds.min), scales);
            if (glms_vec3_max(size) < search->smallest)
                found |= offer_any_triangle(search, instance, node, lane, weight);
            else if (node->count[lane] == 0)
                stack[depth++] = node->first[lane];
            else
                for (uint32_t i = 0; i < node->count[lane] && !search->is_over; i++)
                    found |= offer_triangle(search, instance, tree->items[node->first[lane] + i],
                                            weight);
        }
    }
    return found;
}

static void offer_instance(BoxSearch *search, const MeshInstance *instance)
{
    float size = longest_side_of(instance->bounds);
    float chance =
        size < search->smallest ? size * size / (search->smallest * search->smallest) : 1;
    uint64_t luck = hash_bytes(1, &instance->origin, sizeof(vec3s));
    bool found = fraction_of_hash(luck) < chance && search_instance(search, instance, 1 / chance);
    if (search->builder && (found || chance < 1))
        search->builder->contents += hash_word(
            instance->state, (uint64_t)(instance - search->tracer->level->instances.items));
}

static void search_box(BoxSearch *search)
{
    const Level *level = search->tracer->level;
    for (Presence which = IN_MAIN_TREE; which <= IN_RECENT_TREE; which++) {
        const Bvh *tree = &level->trees[which];
        uint32_t stack[BVH_STACK] = {0};
        for (int depth = tree->node_count > 0; depth > 0 && !search->is_over;) {
            const BvhNode *node = &tree->nodes[stack[--depth]];
            search->tracer->budget->work += 40;
            for (int lane = 0; lane < BVH_LANES; lane++) {
                if (!boxes_overlap(lane_bounds(node, lane), search->box))
                    continue;
                if (node->count[lane] == 0)
                    stack[depth++] = node->first[lane];
                for (uint32_t i = 0; i < node->count[lane] && !search->is_over; i++) {
                    const MeshInstance *instance =
                        &level->instances.items[tree->items[node->first[lane] + i]];
                    if (instance->presence == which && instance->roles & BOUNCES &&
                        instance->shape->mesh && boxes_overlap(instance->bounds, search->box))
                        offer_instance(search, instance);
                }
            }
        }
    }
}

bool gobo__touches_surfaces(const Tracer *tracer, Box box)
{
    BoxSearch search = {tracer, box, .smallest = 0};
    search_box(&search);
    return search.is_over;
}

void gobo__collect_triangles(CellBuilder *builder)
{
    enum { MOST_THINNINGS = 5 };
    vec3s reach = glms_vec3_broadcast((0.5f + 1.5f * builder->lift) * builder->side);
    BoxSearch search = {&builder->field->tracer, box_around(builder->middle, reach),
                        SMALLEST_DETAIL * builder->side, builder, true};
    for (int i = 0; i < MOST_THINNINGS && search.is_over; i++) {
        builder->triangle_count = 0, builder->contents = 0, search.is_over = false;
        search_box(&search);
        search.smallest *= 2;
    }
}
