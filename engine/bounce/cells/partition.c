/* A binary space partition of a cell by its own triangles' planes (Fuchs, Kedem and Naylor, 1980),
 * with the portals between its leaves. The leaf with the most surface left in it is cut next, along
 * the plane that holds most of that. So a cell of a few walls is cut exactly, and in a cluttered
 * one it is the clutter that is left over. */
#include "bounce/cells/builder.h"

enum { WIDE_CUTS = 6 }; /* how many of the first cuts are chosen by area alone */

/* A square on the plane, around the point nearest the origin, and larger than any cut through the
 * cell. */
static ConvexPolygon square_on_plane(Plane plane)
{
    vec3s across = glms_vec3_normalize(glms_vec3_ortho(plane.normal));
    vec3s up = glms_vec3_cross(plane.normal, across),
          middle = glms_vec3_scale(plane.normal, -plane.offset);
    ConvexPolygon square = {.count = 4};
    for (int i = 0; i < 4; i++)
        square.corners[i] = vec3_along(vec3_along(middle, across, i == 0 || i == 3 ? -1.0f : 1.0f),
                                       up, i < 2 ? -1.0f : 1.0f);
    return square;
}

static void add_to_leaf(CellBuilder *builder, Leaf *leaf, Fragment *fragment)
{
    fragment->next = leaf->fragments;
    leaf->fragments = (uint16_t)(fragment - builder->fragments + 1);
    leaf->unresolved += fragment->area;
    leaf->facing =
        vec3_along(leaf->facing, builder->triangles[fragment->triangle].normal, fragment->area);
    leaf->is_one_sided = false;
}

static void measure_fragment(const CellBuilder *builder, Fragment *fragment)
{
    vec3s centroid;
    fragment->area = gobo__polygon_area(&fragment->polygon, &centroid) *
                     builder->triangles[fragment->triangle].weight;
}

static void begin_partition(CellBuilder *builder)
{
    const Tracer *tracer = &builder->field->tracer;
    builder->root = 0, builder->leaf_count = 1, builder->fragment_count = 0,
    builder->portal_count = SIDES;
    builder->leaves[0] = (Leaf){.branch = &builder->root};
    for (int side = 0; side < SIDES; side++) {
        Plane plane = plane_across(side, 0.5f);
        builder->portals[side] = (Portal){square_on_plane(plane), plane, .leaves = {0, -1 - side}};
        gobo__clip_to_cell(&builder->portals[side].polygon);
    }
    for (int i = 0; i < builder->triangle_count; i++) {
        const CellTriangle *triangle = &builder->triangles[i];
        Fragment *fragment = &builder->fragments[builder->fragment_count];
        fragment->polygon.count = 3, fragment->triangle = (uint16_t)i;
        memcpy(fragment->polygon.corners, triangle->corners, sizeof triangle->corners);
        gobo__clip_to_cell(&fragment->polygon);
        measure_fragment(builder, fragment);
        if (fragment->area > 0 &&
            gobo__is_wall(tracer, &tracer->level->instances.items[triangle->instance],
                          triangle->triangle))
            add_to_leaf(builder, builder->leaves, fragment), builder->fragment_count++;
    }
    spend_on_cell(builder, 1000 + 120 * builder->triangle_count);
}

static Plane plane_of_fragment(const CellBuilder *builder, const Fragment *fragment)
{
    vec3s normal = builder->triangles[fragment->triangle].normal;
    return (Plane){normal, -glms_vec3_dot(normal, fragment->polygon.corners[0])};
}

/* The fragment whose plane holds the most of a leaf's surface, among a few that are spread evenly
 * over its area. */
static const Fragment *widest_plane_in(const CellBuilder *builder, const Leaf *leaf)
{
    enum { CANDIDATES = 4 };
    const Fragment *fragments = builder->fragments, *best = &fragments[leaf->fragments - 1];
    float most = 0, step = leaf->unresolved / CANDIDATES, until_next = 0.5f * step;
    for (int i = leaf->fragments; i; i = fragments[i - 1].next) {
        if ((until_next -= fragments[i - 1].area) > 0)
            continue;
        until_next = step;
        Plane plane = plane_of_fragment(builder, &fragments[i - 1]);
        float area = fragments[i - 1].area;
        for (int k = leaf->fragments; k; k = fragments[k - 1].next) {
            const ConvexPolygon *other = &fragments[k - 1].polygon;
            if (k != i && fabsf(plane_distance(plane, other->corners[0])) < builder->lift &&
                !gobo__polygon_sides(other, plane, 0.5f * builder->lift))
                area += fragments[k - 1].area;
            spend_on_cell(builder, 6);
        }
        if (area > most)
            most = area, best = &fragments[i - 1];
    }
    return best;
}

/* Deals a leaf's fragments to the two sides of the chosen one's plane. Those that lie in the plane
 * are accounted for, and dropped. The two leaves may be one. */
static void share_fragments(CellBuilder *builder, const Fragment *chosen, Leaf *behind,
                            Leaf *in_front)
{
    Plane plane = plane_of_fragment(builder, chosen);
    int next = behind->fragments;
    behind->fragments = 0, behind->unresolved = 0, behind->facing = glms_vec3_zero();
    while (next) {
        Fragment *fragment = &builder->fragments[next - 1];
        next = fragment->next;
        unsigned sides = fragment == chosen
                             ? 0
                             : gobo__polygon_sides(&fragment->polygon, plane, 0.5f * builder->lift);
        if (sides == (LIES_BEHIND | LIES_IN_FRONT) && builder->fragment_count < MOST_FRAGMENTS) {
            Fragment *other = &builder->fragments[builder->fragment_count++];
            other->triangle = fragment->triangle;
            gobo__cut_polygon(&fragment->polygon, plane, &other->polygon);
            measure_fragment(builder, fragment), measure_fragment(builder, other);
            add_to_leaf(builder, in_front, other);
            spend_on_cell(builder, 120);
        }
        if (sides)
            add_to_leaf(builder, sides & LIES_BEHIND ? behind : in_front, fragment);
        spend_on_cell(builder, 20);
    }
}

/* Cuts a leaf's portals by a plane, and adds the portal between the two halves. False where the
 * plane only grazes the leaf. */
static bool share_portals(CellBuilder *builder, Plane plane, int leaf, int new_leaf)
{
    Portal cut = {square_on_plane(plane), plane, .leaves = {leaf, new_leaf}, .node = new_leaf - 1};
    Portal *portals = builder->portals, *end = portals + builder->portal_count;
    unsigned sides = 0;
    int faces = 0;
    for (const Portal *portal = portals; portal < end; portal++) {
        if (portal->leaves[0] != leaf && portal->leaves[1] != leaf)
            continue;
        faces++, sides |= gobo__polygon_sides(&portal->polygon, plane, 1e-5f);
        gobo__cut_polygon(&cut.polygon,
                          portal->leaves[0] == leaf ? portal->plane : flipped_plane(portal->plane),
                          NULL);
    }
    spend_on_cell(builder, 160 * faces + 3 * builder->portal_count);
    if (sides != (LIES_BEHIND | LIES_IN_FRONT) || cut.polygon.count < 3 ||
        builder->portal_count + faces >= MOST_PORTALS)
        return false;
    for (Portal *portal = portals; portal < end; portal++) {
        int own = portal->leaves[1] == leaf;
        ConvexPolygon front;
        if (portal->leaves[own] != leaf)
            continue;
        gobo__cut_polygon(&portal->polygon, plane, &front);
        if (front.count < 3)
            continue;
        Portal *moved = portal->polygon.count < 3 ? portal : &portals[builder->portal_count++];
        *moved = (Portal){front, portal->plane, .leaves = {portal->leaves[0], portal->leaves[1]},
                          .node = portal->node};
        moved->leaves[own] = new_leaf;
    }
    portals[builder->portal_count++] = cut;
    return true;
}

/* The largest fragment that faces against most of its leaf's, as the far side of a curved wall
 * does; or NULL. */
static const Fragment *contrary_fragment_in(const CellBuilder *builder, const Leaf *leaf)
{
    const Fragment *best = NULL;
    vec3s mean = glms_vec3_normalize(leaf->facing);
    for (int i = leaf->fragments; i; i = builder->fragments[i - 1].next) {
        const Fragment *fragment = &builder->fragments[i - 1];
        if (glms_vec3_dot(builder->triangles[fragment->triangle].normal, mean) < -0.3f &&
            (!best || fragment->area > best->area))
            best = fragment;
        spend_on_cell(builder, 4);
    }
    return best;
}

static void cut_leaf(CellBuilder *builder, Leaf *leaf, const Fragment *chosen)
{
    Plane plane = plane_of_fragment(builder, chosen);
    int number = (int)(leaf - builder->leaves), new_number = builder->leaf_count;
    Leaf *in_front = leaf;
    if (share_portals(builder, plane, number, new_number)) {
        PlaneNode *node = &builder->partition[new_number - 1];
        *node = (PlaneNode){plane, {(uint8_t)number, (uint8_t)new_number}};
        *leaf->branch = (uint8_t)(FIRST_PARTITION_NODE + new_number - 1);
        leaf->branch = &node->branches[0];
        in_front = &builder->leaves[builder->leaf_count++];
        *in_front = (Leaf){.branch = &node->branches[1]};
    }
    share_fragments(builder, chosen, leaf, in_front);
}

/* A leaf's volume is the sum of the pyramids from a point in it to each of its portals. */
static void measure_leaves(CellBuilder *builder)
{
    vec3s apexes[MOST_LEAVES] = {0};
    float areas[MOST_LEAVES] = {0};
    Portal *portals = builder->portals, *end = portals + builder->portal_count;
    for (Portal *portal = portals; portal < end; portal++) {
        portal->area = gobo__polygon_area(&portal->polygon, &portal->centroid);
        for (int k = 0; k < 2 && portal->leaves[k] >= 0; k++) {
            int leaf = portal->leaves[k];
            apexes[leaf] = vec3_along(apexes[leaf], portal->centroid, portal->area);
            areas[leaf] += portal->area;
        }
    }
    for (const Portal *portal = portals; portal < end; portal++)
        for (int k = 0; k < 2 && portal->leaves[k] >= 0; k++) {
            Leaf *leaf = &builder->leaves[portal->leaves[k]];
            vec3s apex =
                glms_vec3_divs(apexes[portal->leaves[k]], max_of(areas[portal->leaves[k]], 1e-20f));
            float volume = portal->area * fabsf(plane_distance(portal->plane, apex)) / 3;
            leaf->sample =
                vec3_along(leaf->sample, glms_vec3_lerp(apex, portal->centroid, 0.75f), volume);
            leaf->volume += volume;
        }
    float thinnest = 1e-4f + rounding_at(builder->middle) / builder->side;
    for (int i = 0; i < builder->leaf_count; i++) {
        Leaf *leaf = &builder->leaves[i];
        leaf->sample = glms_vec3_divs(leaf->sample, max_of(leaf->volume, 1e-20f));
        leaf->volume = leaf->volume > thinnest * areas[i] ? leaf->volume : 0;
    }
    spend_on_cell(builder, 80 * builder->portal_count);
}

static Leaf *fullest_leaf(CellBuilder *builder, bool two_sided)
{
    Leaf *fullest = NULL;
    for (Leaf *leaf = builder->leaves; leaf < builder->leaves + builder->leaf_count; leaf++)
        if (leaf->fragments && !(two_sided && leaf->is_one_sided) &&
            (!fullest || leaf->unresolved > fullest->unresolved))
            fullest = leaf;
    return fullest;
}

/* A leaf that holds just one side of a wall is labelled well enough by that side's air. One that
 * holds both is not, however little it has of the second. False if there is no such leaf. */
static bool part_two_sides(CellBuilder *builder)
{
    for (Leaf *leaf; (leaf = fullest_leaf(builder, true));) {
        const Fragment *contrary = contrary_fragment_in(builder, leaf);
        leaf->is_one_sided = !contrary;
        if (contrary) {
            cut_leaf(builder, leaf, contrary);
            return true;
        }
    }
    return false;
}

void gobo__partition_cell(CellBuilder *builder)
{
    begin_partition(builder);
    bool is_cluttered = builder->triangle_count > CLUTTER_TRIANGLES;
    for (int turn = 0; builder->leaf_count < MOST_LEAVES && turn < 2 * MOST_LEAVES; turn++) {
        if (turn >= WIDE_CUTS && turn % 2 && part_two_sides(builder))
            continue;
        Leaf *fullest = fullest_leaf(builder, false);
        if (!fullest || (is_cluttered && turn > MIN_SPLITS && fullest->unresolved < SLIGHT_AREA))
            break;
        cut_leaf(builder, fullest, widest_plane_in(builder, fullest));
    }
    measure_leaves(builder);
}
