#include "bounce/scene/tracer.h"

#include "bounce/float4.h"

typedef enum Quest { NEAREST_SURFACE, ANY_WALL, ANY_CASTER } Quest;

typedef struct RaySearch {
    const Tracer *tracer;
    Quest quest;
    uint8_t roles, layers;
    Ray ray; /* its reach shrinks to the nearest hit, or below 0 to end a search for any */
    Hit hit;
    vec3s passed;
    uint64_t work;
} RaySearch;

MaterialSample gobo__sample_instance(const MeshInstance *instance, MeshPoint point)
{
    return gobo__sample_material(&instance->looks->material, &instance->look, instance->shape->mesh,
                                 point);
}

bool gobo__is_wall(const Tracer *tracer, const MeshInstance *instance, uint32_t triangle)
{
    static const float PLACES[][2] = {{0.06f, 0.06f}, {0.88f, 0.06f}, {0.06f, 0.88f},
                                      {0.33f, 0.33f}, {0.47f, 0.06f}, {0.06f, 0.47f},
                                      {0.47f, 0.47f}};
    for (size_t i = 0; i < COUNT_OF(PLACES) && instance->roles & MASKED; i++) {
        tracer->budget->work += 80;
        if (gobo__sample_instance(instance, (MeshPoint){triangle, PLACES[i][0], PLACES[i][1], 0})
                .cut_out)
            return false;
    }
    return true;
}

static bool lets_ray_through(RaySearch *search, const MeshInstance *instance, MeshPoint point)
{
    if (search->quest == ANY_WALL)
        return !gobo__is_wall(search->tracer, instance, point.triangle);
    MaterialSample sample = gobo__sample_instance(instance, point);
    search->work += 80;
    if (!(instance->roles & TINTS))
        return sample.cut_out;
    search->passed =
        glms_vec3_mul(search->passed, gobo__transmittance(&instance->looks->material, &sample));
    return true;
}

/* Moller and Trumbore, 1997. Triangles are widened a little, so that no ray slips between two. */
static inline void meet_triangle(RaySearch *search, const MeshInstance *instance, uint32_t triangle,
                                 vec3s from, vec3s way)
{
    const float overlap = 2e-5f;
    const Pieces *pieces = &instance->shape->mesh->pieces;
    const uint32_t *corners = pieces->triangles[triangle];
    vec3s first = pieces->positions[corners[0]], offset = glms_vec3_sub(from, first);
    vec3s to_second = glms_vec3_sub(pieces->positions[corners[1]], first);
    vec3s to_third = glms_vec3_sub(pieces->positions[corners[2]], first);
    vec3s normal = glms_vec3_cross(to_second, to_third), swept = glms_vec3_cross(offset, way);
    float per_facing = -1 / glms_vec3_dot(normal, way);
    float distance = glms_vec3_dot(offset, normal) * per_facing;
    float second = glms_vec3_dot(to_third, swept) * per_facing;
    float third = -glms_vec3_dot(to_second, swept) * per_facing;
    if (!(min_of(min_of(second, third), 1 - second - third) >= -overlap && distance >= 0 &&
          distance < search->ray.reach))
        return;
    if (instance->roles & (MASKED | TINTS) &&
        lets_ray_through(search, instance, (MeshPoint){triangle, second, third, 0}))
        return;
    search->hit = (Hit){instance, triangle, distance, normal, per_facing < 0};
    search->ray.reach = search->quest == NEAREST_SURFACE ? distance : -1;
}

typedef struct TreeWalk {
    Float4 from[3], per_way[3];
    int near_side[3];
    int depth;
    struct {
        uint32_t first, count;
        float distance;
    } stack[BVH_STACK];
} TreeWalk;

static inline void begin_tree_walk(TreeWalk *walk, const Bvh *tree, vec3s from, vec3s way)
{
    for (int axis = 0; axis < 3; axis++) {
        float along = fabsf(way.raw[axis]) > 1e-20f ? way.raw[axis] : 1e-20f;
        walk->from[axis] = splat4(from.raw[axis]), walk->per_way[axis] = splat4(1 / along);
        walk->near_side[axis] = along < 0;
    }
    walk->depth = tree->node_count > 0;
    walk->stack[0].first = walk->stack[0].count = 0, walk->stack[0].distance = 0;
}

/* Stacks the lanes that the ray meets, with the nearest on top. */
static inline void enter_node(TreeWalk *walk, const BvhNode *node, float reach)
{
    Float4 enters = splat4(0), leaves = splat4(reach);
    for (int axis = 0; axis < 3; axis++) {
        int side = walk->near_side[axis];
        Float4 from = walk->from[axis], per_way = walk->per_way[axis];
        enters = max4(enters, multiply4(subtract4(load4(node->bounds[side][axis]), from), per_way));
        leaves =
            min4(leaves, multiply4(subtract4(load4(node->bounds[!side][axis]), from), per_way));
    }
    static const uint8_t LOWEST_LANE[16] = {0, 0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0};
    unsigned lanes = lanes_at_most(enters, multiply4(leaves, splat4(1.00001f)));
    float distances[BVH_LANES];
    store4(distances, enters);
    for (int bottom = walk->depth; lanes; lanes &= lanes - 1) {
        int lane = LOWEST_LANE[lanes], place = walk->depth++;
        for (; place > bottom && walk->stack[place - 1].distance < distances[lane]; place--)
            walk->stack[place] = walk->stack[place - 1];
        walk->stack[place].first = node->first[lane], walk->stack[place].count = node->count[lane];
        walk->stack[place].distance = distances[lane];
    }
}

/* The items of the next leaf that the ray meets, or none. */
static inline Range next_leaf(TreeWalk *walk, const Bvh *tree, RaySearch *search)
{
    while (walk->depth > 0) {
        int top = --walk->depth;
        if (walk->stack[top].distance > search->ray.reach)
            continue;
        if (walk->stack[top].count > 0)
            return (Range){walk->stack[top].first, walk->stack[top].count};
        enter_node(walk, &tree->nodes[walk->stack[top].first], search->ray.reach);
        search->work += 18;
    }
    return (Range){0, 0};
}

static void meet_instance(RaySearch *search, const MeshInstance *instance)
{
    const Bvh *tree = &instance->shape->tree;
    vec3s from = into_mesh(instance, glms_vec3_sub(search->ray.from, instance->origin));
    vec3s way = into_mesh(instance, search->ray.way);
    TreeWalk walk;
    begin_tree_walk(&walk, tree, from, way);
    search->work += 20;
    for (Range leaf; (leaf = next_leaf(&walk, tree, search)).count > 0;) {
        for (size_t i = leaf.first; i < leaf.first + leaf.count; i++)
            meet_triangle(search, instance, tree->items[i], from, way);
        search->work += 14 * leaf.count;
    }
}

static void search_level(RaySearch *search)
{
    const Level *level = search->tracer->level;
    for (Presence which = IN_MAIN_TREE; which <= IN_RECENT_TREE; which++) {
        const Bvh *tree = &level->trees[which];
        if (tree->node_count == 0)
            continue;
        TreeWalk walk;
        begin_tree_walk(&walk, tree, search->ray.from, search->ray.way);
        for (Range leaf; (leaf = next_leaf(&walk, tree, search)).count > 0;)
            for (size_t i = leaf.first; i < leaf.first + leaf.count; i++) {
                const MeshInstance *instance = &level->instances.items[tree->items[i]];
                if (instance->presence == which && instance->roles & search->roles &&
                    takes_layers(search->layers, instance->layers) && instance->shape->mesh)
                    meet_instance(search, instance);
            }
    }
    search->tracer->budget->work += 25 + search->work;
}

static Hit with_world_normal(Hit hit)
{
    if (!hit.instance)
        return hit;
    const vec3s *rows = hit.instance->to_mesh;
    vec3s local = glms_vec3_divs(hit.normal, glms_vec3_max(glms_vec3_abs(hit.normal)));
    vec3s normal = vec3_along(vec3_along(glms_vec3_scale(rows[0], local.x), rows[1], local.y),
                              rows[2], local.z);
    hit.normal = glms_vec3_scale(normal, (hit.from_back ? -1.0f : 1.0f) / glms_vec3_norm(normal));
    return hit;
}

Hit gobo__trace(const Tracer *tracer, Ray ray)
{
    RaySearch search = {tracer, NEAREST_SURFACE, BOUNCES, UINT8_MAX, .ray = ray};
    search_level(&search);
    return with_world_normal(search.hit);
}

Hit gobo__trace_instance(const Tracer *tracer, Ray ray, const MeshInstance *instance)
{
    RaySearch search = {tracer, NEAREST_SURFACE, .ray = ray};
    meet_instance(&search, instance);
    tracer->budget->work += 25 + search.work;
    return with_world_normal(search.hit);
}

vec3s gobo__passed_light(const Tracer *tracer, Ray ray, ShadowRule *rule)
{
    RaySearch search = {tracer,       ANY_CASTER, rule->roles,
                        rule->layers, ray,        .passed = GLMS_VEC3_ONE};
    const MeshInstance *last = rule->blocker.instance;
    if (last)
        meet_triangle(&search, last, rule->blocker.triangle,
                      into_mesh(last, glms_vec3_sub(ray.from, last->origin)),
                      into_mesh(last, ray.way));
    tracer->budget->work += 30;
    if (!search.hit.instance)
        search_level(&search);
    if (!search.hit.instance)
        return search.passed;
    rule->blocker = search.hit;
    return glms_vec3_zero();
}

bool gobo__in_sight(const Tracer *tracer, vec3s from, vec3s to)
{
    float length = glms_vec3_distance(from, to), overshoot = 1e-5f * length + rounding_at(from);
    if (!(length > 0))
        return true;
    vec3s way = glms_vec3_divs(glms_vec3_sub(to, from), length);
    RaySearch search = {tracer, ANY_WALL, BOUNCES, UINT8_MAX,
                        .ray = {vec3_along(from, way, -overshoot), way, length + 2 * overshoot}};
    search_level(&search);
    return !search.hit.instance;
}
