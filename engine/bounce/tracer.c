#include "bounce/tracer.h"

#include "base/hash.h"

enum { RAY_STACK = 3 * DEEPEST_RAY_NODE + 4 };

static const float SEAM = 2e-5f;     /* of a triangle: the overlap that keeps rays out of cracks */
static const float BEHIND = 1.0002f; /* where a front and a back coincide, the front wins */

enum { MOST_CROSSINGS = 7 }; /* through three boxes, and out of a fourth */

/* The nearest faces along a ray that have only a front, in order. */
typedef struct Crossings {
    int count;
    float distances[MOST_CROSSINGS + 1];
    bool backs[MOST_CROSSINGS + 1];
} Crossings;

typedef struct Walk {
    const Level *level;
    Ray ray; /* whose reach shrinks to the nearest hit */
    bool any_hit;
    Crossings *crossings; /* or NULL */
    vec3s passed;
    const Member *member; /* that `from` and `way` are in the mesh of */
    vec3s from, way;
    const Member *hit_member;
    uint32_t hit_triangle;
    bool hit_back;
    uint32_t steps;
} Walk;

/* Glass takes its share. A cut-out stops as many of the rays as it covers. */
static bool gets_through(Walk *walk, MeshPoint spot)
{
    const Looks *looks = &walk->member->looks;
    MaterialSample sample = gobo__sample_material(&looks->material, walk->member->mesh, spot);
    walk->steps += 8;
    if (looks->roles & TINTS) {
        walk->passed = glms_vec3_mul(walk->passed, gobo__transmittance(&looks->material, &sample));
        return true;
    }
    return (float)(hash_bytes(0, &spot, sizeof spot) >> 40) >= sample.alpha * (1 << 24);
}

static void add_crossing(Walk *walk, float distance, bool back)
{
    Crossings *list = walk->crossings;
    int at = list->count;
    for (; at > 0 && list->distances[at - 1] > distance; at--)
        list->distances[at] = list->distances[at - 1], list->backs[at] = list->backs[at - 1];
    list->distances[at] = distance, list->backs[at] = back;
    list->count = least_of(list->count + 1, MOST_CROSSINGS);
    if (list->count == MOST_CROSSINGS)
        walk->ray.reach = list->distances[MOST_CROSSINGS - 1];
}

/* By Möller and Trumbore's method. */
static inline void meet_triangles(Walk *walk, uint32_t first, uint32_t count)
{
    const Member *member = walk->member;
    const Pieces *pieces = &member->mesh->pieces;
    walk->steps += count;
    for (uint32_t i = first; i < first + count; i++) {
        const uint32_t *corners = pieces->triangles[i];
        vec3s origin = pieces->positions[corners[0]];
        vec3s one = glms_vec3_sub(pieces->positions[corners[1]], origin);
        vec3s other = glms_vec3_sub(pieces->positions[corners[2]], origin);
        vec3s offset = glms_vec3_sub(walk->from, origin);
        vec3s across = glms_vec3_cross(walk->way, other), turned = glms_vec3_cross(offset, one);
        float facing = glms_vec3_dot(one, across), scale = 1 / facing;
        float second = glms_vec3_dot(offset, across) * scale;
        float third = glms_vec3_dot(walk->way, turned) * scale;
        if (!((second >= -SEAM) & (third >= -SEAM) & (second + third <= 1 + SEAM)))
            continue;
        bool back = facing < 0 && !(member->looks.roles & TWO_SIDED);
        float distance = glms_vec3_dot(other, turned) * scale * (back ? BEHIND : 1);
        if (!(distance > 0 && distance < walk->ray.reach) ||
            (member->looks.roles & (MASKED | TINTS) &&
             gets_through(walk, (MeshPoint){i, second, third, 0})))
            continue;
        if (!walk->crossings)
            walk->ray.reach = walk->any_hit ? -1 : distance;
        else if (!(member->looks.roles & TWO_SIDED))
            add_crossing(walk, distance, back);
        walk->hit_member = member, walk->hit_triangle = i, walk->hit_back = back;
    }
}

static float safe_inverse(float value)
{
    return 1 / (fabsf(value) < 1e-12f ? 1e-12f : value);
}

static void meet_piece(Walk *walk, uint32_t first)
{
    const Piece *tree = walk->member->mesh->pieces.tree;
    vec3s inverse = {
        {safe_inverse(walk->way.x), safe_inverse(walk->way.y), safe_inverse(walk->way.z)}};
    for (uint32_t at = first; at < tree[first].end; walk->steps++) {
        vec3s low = glms_vec3_mul(glms_vec3_sub(tree[at].bounds.min, walk->from), inverse);
        vec3s high = glms_vec3_mul(glms_vec3_sub(tree[at].bounds.max, walk->from), inverse);
        bool enters = max_of(glms_vec3_max(glms_vec3_minv(low, high)), 0) * (1 - SEAM) <=
                      min_of(glms_vec3_min(glms_vec3_maxv(low, high)), walk->ray.reach);
        if (enters && is_leaf(tree, at))
            meet_triangles(walk, tree[at].first, tree[at].count);
        at = enters ? at + 1 : tree[at].end;
    }
}

static inline void meet_run(Walk *walk, TriangleRun run)
{
    const Member *member = &walk->level->members.items[run.member];
    if (!(member->looks.roles & walk->ray.roles) || !takes_layers(walk->ray.layers, member->layers))
        return;
    if (member != walk->member) {
        walk->member = member;
        walk->from = through_rows(member->to_mesh, walk->ray.from, 1);
        walk->way = through_rows(member->to_mesh, walk->ray.way, 0);
    }
    if (run.count)
        meet_triangles(walk, run.first, run.count);
    else
        meet_piece(walk, run.first);
}

typedef struct Waiting {
    uint32_t child;
    float distance;
} Waiting;

static void walk_tree(Walk *walk, const RayTree *tree)
{
    vec3s from = walk->ray.from, inverse;
    int entry[3], top = tree->nodes.count > 0;
    for (int axis = 0; axis < 3; axis++) {
        inverse.raw[axis] = safe_inverse(walk->ray.way.raw[axis]);
        entry[axis] = inverse.raw[axis] < 0;
    }
    Waiting stack[RAY_STACK];
    stack[0] = (Waiting){0, 0};
    while (top > 0) {
        Waiting next = stack[--top];
        if (next.distance > walk->ray.reach)
            continue;
        if (next.child & RUN_CHILD) {
            meet_run(walk, tree->runs.items[next.child & ~RUN_CHILD]);
            continue;
        }
        const RayNode *node = &tree->nodes.items[next.child];
        const float *in_x = node->planes[entry[0]][0], *out_x = node->planes[!entry[0]][0];
        const float *in_y = node->planes[entry[1]][1], *out_y = node->planes[!entry[1]][1];
        const float *in_z = node->planes[entry[2]][2], *out_z = node->planes[!entry[2]][2];
        float enters[4], leaves[4], reach = walk->ray.reach;
        for (int i = 0; i < 4; i++) {
            enters[i] =
                max_of(max_of((in_x[i] - from.x) * inverse.x, (in_y[i] - from.y) * inverse.y),
                       max_of((in_z[i] - from.z) * inverse.z, 0));
            leaves[i] =
                min_of(min_of((out_x[i] - from.x) * inverse.x, (out_y[i] - from.y) * inverse.y),
                       min_of((out_z[i] - from.z) * inverse.z, reach));
        }
        int base = top;
        for (int i = 0; i < 4; i++) { /* no branch, since none could be predicted */
            stack[top] = (Waiting){node->children[i], enters[i]};
            top += enters[i] <= leaves[i];
        }
        for (int i = base; i + 1 < top; i++) { /* the nearest goes on top */
            Waiting lower = stack[i], upper = stack[i + 1];
            bool swaps = lower.distance < upper.distance;
            stack[i] = swaps ? upper : lower, stack[i + 1] = swaps ? lower : upper;
        }
        walk->steps += 2;
    }
}

static Walk walk_level(const Tracer *tracer, Ray ray, bool any_hit, Crossings *crossings)
{
    Walk walk = {.level = tracer->level,
                 .ray = ray,
                 .any_hit = any_hit,
                 .crossings = crossings,
                 .passed = {{1, 1, 1}}};
    walk_tree(&walk, &tracer->forest->settled);
    if (tracer->forest->recent.nodes.count > 0)
        walk_tree(&walk, &tracer->forest->recent);
    tracer->ledger->steps += 6 + walk.steps;
    return walk;
}

static LevelTriangle level_triangle(const Member *member, uint32_t index)
{
    const Pieces *pieces = &member->mesh->pieces;
    LevelTriangle triangle = {.member = member, .index = index};
    for (int k = 0; k < 3; k++)
        triangle.corners[member->mirrored ? (3 - k) % 3 : k] =
            through_rows(member->to_level, pieces->positions[pieces->triangles[index][k]], 1);
    return triangle;
}

bool gobo__nearest_hit(const Tracer *tracer, Ray ray, Hit *hit)
{
    Walk walk = walk_level(tracer, ray, false, NULL);
    if (!walk.hit_member)
        return false;
    LevelTriangle met = level_triangle(walk.hit_member, walk.hit_triangle);
    vec3s normal = glms_vec3_cross(glms_vec3_sub(met.corners[1], met.corners[0]),
                                   glms_vec3_sub(met.corners[2], met.corners[0]));
    float scale = 1 / sqrtf(max_of(glms_vec3_norm2(normal), 1e-36f));
    *hit = (Hit){walk.ray.reach,
                 glms_vec3_scale(normal, glms_vec3_dot(normal, ray.way) > 0 ? -scale : scale),
                 walk.hit_back};
    return true;
}

RayStart gobo__judge_start(const Tracer *tracer, Ray ray, const Hit *nearest)
{
    if (nearest->back)
        return BEHIND_A_FACE;
    Crossings met = {0};
    ray.reach = MAX_LENGTH;
    walk_level(tracer, ray, false, &met);
    RayStart enclosed = ENCLOSED;
    for (int i = 0, depth = 0; i < met.count; i++) {
        if (met.backs[i] && met.distances[i] < nearest->distance * BEHIND * BEHIND + 1e-4f)
            enclosed = BEHIND_A_FACE;
        depth += met.backs[i] ? -1 : 1;
        if (depth < 0)
            return enclosed;
    }
    return IN_THE_OPEN;
}

vec3s gobo__passed_light(const Tracer *tracer, Ray ray)
{
    Walk walk = walk_level(tracer, ray, true, NULL);
    return walk.hit_member ? glms_vec3_zero() : walk.passed;
}

static void move_to_front(Blockers *blockers, int place, TriangleRun blocker)
{
    for (; place > 0; place--)
        blockers->all[place] = blockers->all[place - 1];
    blockers->all[0] = blocker;
}

vec3s gobo__passed_light_near(const Tracer *tracer, Ray ray, Blockers *blockers)
{
    Walk walk = {.level = tracer->level, .ray = ray, .any_hit = true};
    for (int i = 0; i < blockers->count; i++) {
        meet_run(&walk, blockers->all[i]);
        tracer->ledger->steps += 2;
        if (walk.hit_member) {
            move_to_front(blockers, i, blockers->all[i]);
            return glms_vec3_zero();
        }
    }
    walk = walk_level(tracer, ray, true, NULL);
    if (!walk.hit_member)
        return walk.passed;
    blockers->count = least_of(blockers->count + 1, COUNT_OF(blockers->all));
    uint32_t member = (uint32_t)(walk.hit_member - tracer->level->members.items);
    move_to_front(blockers, blockers->count - 1, (TriangleRun){member, walk.hit_triangle, 1});
    return glms_vec3_zero();
}

typedef struct Collector {
    const Tracer *tracer;
    Box box;
    TriangleList *found;
} Collector;

static void collect_range(const Collector *collector, const Member *member, uint32_t first,
                          uint32_t count)
{
    Ledger *ledger = collector->tracer->ledger;
    for (uint32_t i = first; i < first + count; i++) {
        LevelTriangle triangle = level_triangle(member, i);
        const vec3s *corners = triangle.corners;
        if (boxes_overlap(
                collector->box,
                box_with(box_with((Box){corners[0], corners[0]}, corners[1]), corners[2])))
            (void)ARRAY_PUSH(&ledger->hooks, collector->found, triangle);
    }
    ledger->steps += 2 * count;
}

static void collect_run(const Collector *collector, TriangleRun run)
{
    const Member *member = &collector->tracer->level->members.items[run.member];
    if (!(member->looks.roles & BOUNCES))
        return;
    if (run.count) {
        collect_range(collector, member, run.first, run.count);
        return;
    }
    const Piece *tree = member->mesh->pieces.tree;
    Box box = gobo__box_through(member->to_mesh, collector->box);
    for (uint32_t at = run.first; at < tree[run.first].end;) {
        bool touches = boxes_overlap(box, tree[at].bounds);
        if (touches && is_leaf(tree, at))
            collect_range(collector, member, tree[at].first, tree[at].count);
        at = touches ? at + 1 : tree[at].end;
    }
}

static void collect_under(const Collector *collector, const RayTree *tree, const RayNode *node)
{
    collector->tracer->ledger->steps += 2;
    for (int i = 0; i < 4; i++) {
        Box bounds = {{{node->planes[0][0][i], node->planes[0][1][i], node->planes[0][2][i]}},
                      {{node->planes[1][0][i], node->planes[1][1][i], node->planes[1][2][i]}}};
        if (!boxes_overlap(bounds, collector->box))
            continue;
        if (node->children[i] & RUN_CHILD)
            collect_run(collector, tree->runs.items[node->children[i] & ~RUN_CHILD]);
        else
            collect_under(collector, tree, &tree->nodes.items[node->children[i]]);
    }
}

void gobo__collect_triangles(const Tracer *tracer, Box box, TriangleList *found)
{
    const RayTree *trees[] = {&tracer->forest->settled, &tracer->forest->recent};
    found->count = 0;
    for (size_t i = 0; i < COUNT_OF(trees); i++)
        if (trees[i]->nodes.count > 0)
            collect_under(&(Collector){tracer, box, found}, trees[i], trees[i]->nodes.items);
}
