/* Regions from visibility. Leaves are grouped by union-find wherever a ray gets from one to the
 * other, so a group never holds both sides of a wall, however thin that is. Groups that are inside
 * something are dropped, and the tree keeps only the planes that part the rest. */
#include "bounce/cells/builder.h"

enum { SURVEY_PAIRS = 8, QUICK_PAIRS = 3 };

/* Directions for probing, each used with its opposite as a pair. No two lie in one plane with an
 * axis. */
static const vec3s SURVEY_WAYS[SURVEY_PAIRS] = {
    {{0.973f, 0.187f, 0.135f}},   {{-0.145f, 0.977f, 0.156f}}, {{0.128f, -0.173f, 0.977f}},
    {{0.522f, 0.613f, 0.593f}},   {{-0.604f, 0.541f, 0.585f}}, {{0.566f, -0.631f, 0.531f}},
    {{-0.548f, -0.569f, 0.613f}}, {{0.683f, 0.716f, -0.144f}}};

/* What some rays from a point have met. */
typedef struct PointSurvey {
    int rays, hits, backs;
    int close;      /* hits within ELBOW_ROOM */
    int culled;     /* hits on back faces that are not drawn */
    bool is_inside; /* the point is inside a solid, whose back a ray has met */
} PointSurvey;

/* All sides of a two-sided box are drawn, so it is told from a tent by how thin it is. */
static bool is_inside_solid(const CellBuilder *builder, vec3s point, const MeshInstance *instance)
{
    enum { PAIRS = 4 };
    bool is_solid = !(instance->roles & TWO_SIDED);
    for (int i = 0; i < PAIRS; i++) {
        Hit ends[2];
        for (int k = 0; k < 2; k++) {
            Ray ray = {point, glms_vec3_scale(SURVEY_WAYS[i], k ? -1.0f : 1.0f), MAX_LENGTH};
            ends[k] = gobo__trace_instance(&builder->field->tracer, ray, instance);
            if (!ends[k].instance || !ends[k].from_back)
                return false;
        }
        float gap =
            (ends[0].distance + ends[1].distance) * glms_vec3_dot(ends[1].normal, SURVEY_WAYS[i]);
        is_solid |= glms_vec3_dot(ends[0].normal, ends[1].normal) < -0.98f && gap < THICKEST_SLAB;
    }
    return is_solid;
}

/* Stops as soon as it knows that the point is inside something. */
static PointSurvey survey_point(const CellBuilder *builder, vec3s local, int pairs)
{
    PointSurvey survey = {.rays = 2 * pairs};
    const MeshInstance *tried = NULL;
    for (int i = 0; i < survey.rays && !survey.is_inside; i++) {
        Ray ray = {out_of_cell(builder, local),
                   glms_vec3_scale(SURVEY_WAYS[i / 2], i % 2 ? -1.0f : 1.0f), MAX_LENGTH};
        Hit hit = gobo__trace(&builder->field->tracer, ray);
        survey.hits += hit.instance != NULL;
        survey.close += hit.instance && hit.distance < ELBOW_ROOM;
        if (!hit.instance || !hit.from_back || hit.instance->roles & MASKED)
            continue;
        survey.backs++, survey.culled += is_culled_side(&hit);
        survey.is_inside =
            hit.instance != tried && is_inside_solid(builder, ray.from, hit.instance);
        tried = hit.instance;
    }
    return survey;
}

/* Open meshes have no inside, but no viewer is where nearly all that is to be seen is not drawn. */
static bool is_buried(PointSurvey survey)
{
    return survey.is_inside ||
           (survey.culled >= 2 && survey.culled >= 3 * (survey.hits - survey.culled));
}

static bool is_cramped(PointSurvey survey)
{
    return survey.close + 1 >= survey.rays;
}

/* A rank for a group of leaves. Each class is so much smaller than the next that no volume makes up
 * for it. */
static float chance_of_being_seen(PointSurvey survey)
{
    if (is_buried(survey))
        return 0;
    if (is_cramped(survey))
        return 1e-15f;
    return survey.culled > 0 ? 1e-10f : 2 * survey.backs > survey.rays ? 1e-5f : 1;
}

/* How unlikely it is that a viewer is at a point: 0 where one could well be. */
static int doubt_about(const CellBuilder *builder, vec3s local)
{
    PointSurvey survey = survey_point(builder, local, QUICK_PAIRS);
    return survey.is_inside ? survey.rays : greatest_of(survey.culled, is_cramped(survey));
}

/* The middle of a leaf with clutter left in it may be inside that, or behind it. What counts is the
 * air before the clutter, where pixels are looked up. */
static void find_air_in_leaf(const CellBuilder *builder, Leaf *leaf)
{
    enum { TRIES = 4 };
    int doubt = leaf->fragments && leaf->volume > 0 ? doubt_about(builder, leaf->sample) : 0;
    float step = leaf->unresolved / TRIES, until_next = 0.5f * step;
    for (int i = leaf->fragments; i && doubt > 0; i = builder->fragments[i - 1].next) {
        const Fragment *fragment = &builder->fragments[i - 1];
        if ((until_next -= fragment->area) > 0)
            continue;
        until_next = 0.5f * step;
        vec3s point;
        gobo__polygon_area(&fragment->polygon, &point);
        point = vec3_along(point, builder->triangles[fragment->triangle].normal, builder->lift);
        int its_doubt = doubt_about(builder, point);
        if (its_doubt < doubt)
            doubt = its_doubt, leaf->sample = point, leaf->is_judged_at_surface = true;
    }
    leaf->volume = doubt >= 2 * QUICK_PAIRS ? 0 : leaf->volume;
}

/* The volume of a leaf's air, in cells. It is a guess for a leaf that is mostly clutter. */
static float air_in_leaf(const Leaf *leaf)
{
    return leaf->is_judged_at_surface ? 0.05f * leaf->volume : leaf->volume;
}

typedef struct Grouping {
    CellBuilder *builder;
    uint64_t deadline; /* in the budget's work: see MOST_MENDING_WORK */
    float volumes[MOST_LEAVES];
    /* The area between two groups, in openings that were too narrow to join them. */
    float openings[MOST_LEAVES][MOST_LEAVES];
} Grouping;

static bool may_mend(const Grouping *grouping)
{
    return grouping->builder->field->tracer.budget->work < grouping->deadline;
}

static void open_between(Grouping *grouping, int kept, int merged, float area)
{
    CellBuilder *builder = grouping->builder;
    float opening = grouping->openings[kept][merged] += area;
    grouping->openings[merged][kept] = opening;
    if (opening < NARROW_OPENING &&
        min_of(grouping->volumes[kept], grouping->volumes[merged]) >= ROOMY_VOLUME)
        return;
    grouping->volumes[kept] += grouping->volumes[merged], grouping->volumes[merged] = 0;
    for (int i = 0; i < builder->leaf_count; i++) {
        if (builder->leaves[i].group == merged)
            builder->leaves[i].group = (uint8_t)kept;
        grouping->openings[i][kept] = grouping->openings[kept][i] += grouping->openings[merged][i];
    }
}

/* Gives the area of a portal that is open, since a sheet may cover just a part of it. */
static float opening_of(const CellBuilder *builder, const Portal *portal)
{
    vec3s behind = builder->leaves[portal->leaves[0]].sample;
    vec3s in_front = builder->leaves[portal->leaves[1]].sample;
    int corners = portal->area > NARROW_OPENING ? least_of(portal->polygon.count, 4) : 0;
    for (int i = -1; i < corners; i++) {
        vec3s point = i < 0 ? portal->centroid
                            : glms_vec3_lerp(portal->centroid, portal->polygon.corners[i], 0.6f);
        point = glms_vec3_lerp(point, in_front, 0.1f);
        if (sees_locally(builder, behind, point) && sees_locally(builder, point, in_front))
            return i < 0 ? portal->area : 0.4f * portal->area;
    }
    return 0;
}

/* The widest portals come first, so that rooms have grown before the cracks between them are met.
 */
static void group_leaves(Grouping *grouping)
{
    CellBuilder *builder = grouping->builder;
    const Leaf *leaves = builder->leaves;
    uint16_t order[MOST_PORTALS];
    int count = 0;
    for (int i = 0; i < builder->portal_count; i++) {
        const Portal *portal = &builder->portals[i];
        if (portal->leaves[1] < 0 || leaves[portal->leaves[0]].volume == 0 ||
            leaves[portal->leaves[1]].volume == 0)
            continue;
        int place = count++;
        for (; place > 0 && builder->portals[order[place - 1]].area < portal->area; place--)
            order[place] = order[place - 1];
        order[place] = (uint16_t)i;
    }
    spend_on_cell(builder, count * count / 2);
    for (int i = 0; i < count; i++) {
        const Portal *portal = &builder->portals[order[i]];
        int first = leaves[portal->leaves[0]].group, second = leaves[portal->leaves[1]].group;
        float area = first == second ? 0 : opening_of(builder, portal);
        if (area > 0)
            open_between(grouping, first, second, area);
    }
}

static Leaf *largest_leaf_of(CellBuilder *builder, int group)
{
    Leaf *largest = &builder->leaves[group];
    for (Leaf *leaf = builder->leaves; leaf < builder->leaves + builder->leaf_count; leaf++)
        largest = leaf->group == group && air_in_leaf(leaf) > air_in_leaf(largest) ? leaf : largest;
    return largest;
}

/* Joins groups that see each other directly: clutter, or a leaf too thin for rays, may have stood
 * in the way of every portal. */
static void group_by_sight(Grouping *grouping)
{
    CellBuilder *builder = grouping->builder;
    for (int first = 0; first < builder->leaf_count && may_mend(grouping); first++)
        for (int second = 0; second < builder->leaf_count && grouping->volumes[first] > 0; second++)
            if (second != first && grouping->volumes[second] >= grouping->volumes[first] &&
                grouping->openings[first][second] == 0 &&
                sees_locally(builder, largest_leaf_of(builder, first)->sample,
                             largest_leaf_of(builder, second)->sample))
                open_between(grouping, second, first, NARROW_OPENING);
}

/* Whether some point within a few cells is in sight of both. */
static bool share_a_view(const CellBuilder *builder, vec3s first, vec3s second)
{
    const Tracer *tracer = &builder->field->tracer;
    for (int i = 0; i < 4 * SURVEY_PAIRS; i++) {
        Ray ray = {out_of_cell(builder, i % 2 ? second : first),
                   glms_vec3_scale(SURVEY_WAYS[i / 4], i & 2 ? -1.0f : 1.0f),
                   WAY_ROUND * builder->side};
        Hit hit = gobo__trace(tracer, ray);
        vec3s point =
            vec3_along(ray.from, ray.way, 0.9f * (hit.instance ? hit.distance : ray.reach));
        if (gobo__in_sight(tracer, point, out_of_cell(builder, i % 2 ? first : second)))
            return true;
    }
    return false;
}

/* Where planes have run out, as in a curtain's folds, two groups may meet in open air, and the
 * picture would have a seam there. They are joined if there is a short way round. */
static void heal_seams(Grouping *grouping)
{
    CellBuilder *builder = grouping->builder;
    uint64_t tried[MOST_LEAVES] = {0};
    for (const Portal *portal = builder->portals; portal < builder->portals + builder->portal_count;
         portal++) {
        if (portal->leaves[1] < 0 || !may_mend(grouping))
            continue;
        const Leaf *behind = &builder->leaves[portal->leaves[0]],
                   *in_front = &builder->leaves[portal->leaves[1]];
        int first = behind->group, second = in_front->group;
        if (first == second || !(behind->fragments || in_front->fragments) ||
            tried[first] >> second & 1 || grouping->volumes[first] == 0 ||
            grouping->volumes[second] == 0 || grouping->openings[first][second] > 0 ||
            !sees_locally(builder,
                          vec3_along(portal->centroid, portal->plane.normal, -builder->lift),
                          vec3_along(portal->centroid, portal->plane.normal, builder->lift)))
            continue;
        tried[first] |= (uint64_t)1 << second, tried[second] |= (uint64_t)1 << first;
        if (share_a_view(builder, largest_leaf_of(builder, first)->sample,
                         largest_leaf_of(builder, second)->sample))
            open_between(grouping, first, second, NARROW_OPENING);
    }
}

/* A group may reach through a hole from real air to behind the scenes, so it is not given up while
 * any of its leaves passes. Those that fail are dropped. */
static PointSurvey survey_group(Grouping *grouping, int group)
{
    for (;;) {
        Leaf *leaf = largest_leaf_of(grouping->builder, group);
        if (leaf->volume == 0)
            return (PointSurvey){.is_inside = true};
        PointSurvey survey = survey_point(grouping->builder, leaf->sample, SURVEY_PAIRS);
        if (!is_buried(survey) || !may_mend(grouping))
            return survey;
        leaf->volume = 0;
    }
}

/* Makes regions of the groups: the largest first, and those that may be inside something last. */
static void choose_regions(Grouping *grouping)
{
    CellBuilder *builder = grouping->builder;
    float ranks[MOST_LEAVES] = {0};
    for (int i = 0; i < builder->leaf_count; i++) {
        PointSurvey survey =
            grouping->volumes[i] > 0 ? survey_group(grouping, i) : (PointSurvey){0};
        ranks[i] = grouping->volumes[i] * chance_of_being_seen(survey);
        builder->leaves[i].region = NO_REGION;
    }
    for (builder->region_count = 0; builder->region_count < builder->most_regions;
         builder->region_count++) {
        int best = 0;
        for (int i = 1; i < builder->leaf_count; i++)
            best = ranks[i] > ranks[best] ? i : best;
        if (ranks[best] == 0)
            break;
        ranks[best] = 0;
        for (int i = 0; i < builder->leaf_count; i++)
            if (builder->leaves[i].group == best && builder->leaves[i].volume > 0)
                builder->leaves[i].region = (uint8_t)builder->region_count;
        builder->regions[builder->region_count] =
            (Region){.probe = out_of_cell(builder, largest_leaf_of(builder, best)->sample),
                     .volume = grouping->volumes[best]};
    }
}

static void find_doors(CellBuilder *builder)
{
    const Portal *widest[MOST_REGIONS][SIDES] = {0};
    for (const Portal *portal = builder->portals; portal < builder->portals + builder->portal_count;
         portal++) {
        int region = builder->leaves[portal->leaves[0]].region, side = -1 - portal->leaves[1];
        if (side >= 0 && region != NO_REGION &&
            (!widest[region][side] || portal->area > widest[region][side]->area))
            widest[region][side] = portal;
    }
    for (int i = 0; i < builder->region_count * SIDES; i++) {
        const Portal *portal = widest[i / SIDES][i % SIDES];
        if (!portal)
            continue;
        const Leaf *leaf = &builder->leaves[portal->leaves[0]];
        vec3s door = glms_vec3_lerp(portal->centroid, leaf->sample, 0.2f);
        bool is_clear = builder->triangle_count == 0 || sees_locally(builder, leaf->sample, door);
        builder->regions[i / SIDES].doors[i % SIDES] =
            out_of_cell(builder, is_clear ? door : leaf->sample);
        builder->regions[i / SIDES].door_sides |= 1 << i % SIDES;
    }
}

/* Gives the branch that stands for one of the partition's. Nothing is ever seen in a leaf with no
 * region, so that takes its sibling's. */
static int prune_branch(CellBuilder *builder, int branch)
{
    if (branch < FIRST_PARTITION_NODE)
        return builder->leaves[branch].region;
    const PlaneNode *node = &builder->partition[branch - FIRST_PARTITION_NODE];
    int behind = prune_branch(builder, node->branches[0]);
    int in_front = prune_branch(builder, node->branches[1]);
    if (behind == in_front || behind == NO_REGION || in_front == NO_REGION)
        return behind == NO_REGION ? in_front : behind;
    builder->nodes[builder->node_count] =
        (PlaneNode){node->plane, {(uint8_t)behind, (uint8_t)in_front}};
    builder->nodes[builder->node_count].plane.offset +=
        builder->sinkings[branch - FIRST_PARTITION_NODE];
    return MOST_REGIONS + builder->node_count++;
}

/* A plane between air and the inside of a wall is moved into the wall, so that rounding cannot put
 * a pixel in a corner on its far side. */
static void sink_planes(CellBuilder *builder)
{
    float solid_behind[MOST_LEAVES] = {0};
    for (const Portal *portal = builder->portals; portal < builder->portals + builder->portal_count;
         portal++)
        if (portal->leaves[1] >= 0)
            solid_behind[portal->node] +=
                portal->area * (float)((builder->leaves[portal->leaves[0]].region == NO_REGION) -
                                       (builder->leaves[portal->leaves[1]].region == NO_REGION));
    for (int i = 0; i + 1 < builder->leaf_count; i++)
        builder->sinkings[i] =
            solid_behind[i] == 0 ? 0 : copysignf(0.5f * builder->lift, solid_behind[i]);
}

/* The smallest leaves are given up until the tree fits. */
static void prune_partition(CellBuilder *builder)
{
    for (;;) {
        sink_planes(builder);
        builder->node_count = 0;
        prune_branch(builder, builder->root);
        spend_on_cell(builder, 10 * builder->portal_count);
        Leaf *smallest = NULL;
        for (Leaf *leaf = builder->leaves; leaf < builder->leaves + builder->leaf_count; leaf++)
            if (leaf->region != NO_REGION && (!smallest || leaf->volume < smallest->volume))
                smallest = leaf;
        if (builder->node_count <= builder->most_planes || !smallest)
            return;
        smallest->region = NO_REGION;
    }
}

/* Pruning leaves the root as the last node, and lookups start from the first. */
static void reverse_nodes(CellBuilder *builder)
{
    PlaneNode pruned[MOST_TREE_PLANES];
    int last = builder->node_count - 1;
    memcpy(pruned, builder->nodes, (size_t)builder->node_count * sizeof *pruned);
    for (int i = 0; i <= last; i++) {
        builder->nodes[i] = pruned[last - i];
        for (uint8_t *branch = builder->nodes[i].branches; branch < builder->nodes[i].branches + 2;
             branch++)
            *branch =
                *branch < MOST_REGIONS ? *branch : (uint8_t)(2 * MOST_REGIONS + last - *branch);
    }
}

void gobo__find_regions(CellBuilder *builder)
{
    Grouping grouping;
    grouping.builder = builder;
    grouping.deadline = builder->field->tracer.budget->work + MOST_MENDING_WORK * WORK_IN_UNIT;
    for (int i = 0; i < builder->leaf_count; i++) {
        find_air_in_leaf(builder, &builder->leaves[i]);
        builder->leaves[i].group = (uint8_t)i;
        grouping.volumes[i] = air_in_leaf(&builder->leaves[i]);
        memset(grouping.openings[i], 0, sizeof grouping.openings[i]);
    }
    group_leaves(&grouping);
    group_by_sight(&grouping);
    heal_seams(&grouping);
    choose_regions(&grouping);
    find_doors(builder);
    prune_partition(builder);
    reverse_nodes(builder);
}
