/* A binary space partition of a cell by its own triangles' planes (Fuchs, Kedem and Naylor, 1980),
 * with the portals between its leaves. The leaf with the most surface left in it is cut next, along
 * the plane that holds most of that. So a cell of a few walls is cut exactly, and in a cluttered
 * one it is the clutter that is left over. */
#include "bounce/cells/workshop.h"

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

static void add_to_leaf(Workshop *shop, Leaf *leaf, Fragment *fragment)
{
    fragment->next = leaf->fragments;
    leaf->fragments = (uint16_t)(fragment - shop->fragments + 1);
    leaf->unresolved += fragment->area;
    leaf->facing =
        vec3_along(leaf->facing, shop->triangles[fragment->triangle].normal, fragment->area);
    leaf->is_one_sided = false;
}

static void measure_fragment(const Workshop *shop, Fragment *fragment)
{
    vec3s centroid;
    fragment->area = gobo__polygon_area(&fragment->polygon, &centroid) *
                     shop->triangles[fragment->triangle].weight;
}

static void begin_partition(Workshop *shop)
{
    const Tracer *tracer = &shop->field->tracer;
    shop->root = 0, shop->leaf_count = 1, shop->fragment_count = 0, shop->portal_count = SIDES;
    shop->leaves[0] = (Leaf){.branch = &shop->root};
    for (int side = 0; side < SIDES; side++) {
        Plane plane = plane_across(side, 0.5f);
        shop->portals[side] = (Portal){square_on_plane(plane), plane, .leaves = {0, -1 - side}};
        gobo__clip_to_cell(&shop->portals[side].polygon);
    }
    for (int i = 0; i < shop->triangle_count; i++) {
        const CellTriangle *triangle = &shop->triangles[i];
        Fragment *fragment = &shop->fragments[shop->fragment_count];
        fragment->polygon.count = 3, fragment->triangle = (uint16_t)i;
        memcpy(fragment->polygon.corners, triangle->corners, sizeof triangle->corners);
        gobo__clip_to_cell(&fragment->polygon);
        measure_fragment(shop, fragment);
        if (fragment->area > 0 &&
            gobo__is_wall(tracer, &tracer->level->instances.items[triangle->instance],
                          triangle->triangle))
            add_to_leaf(shop, shop->leaves, fragment), shop->fragment_count++;
    }
    spend_on_cell(shop, 1000 + 120 * shop->triangle_count);
}

static Plane plane_of_fragment(const Workshop *shop, const Fragment *fragment)
{
    vec3s normal = shop->triangles[fragment->triangle].normal;
    return (Plane){normal, -glms_vec3_dot(normal, fragment->polygon.corners[0])};
}

/* The fragment whose plane holds the most of a leaf's surface, among a few that are spread evenly
 * over its area. */
static const Fragment *widest_plane_in(const Workshop *shop, const Leaf *leaf)
{
    enum { CANDIDATES = 4 };
    const Fragment *fragments = shop->fragments, *best = &fragments[leaf->fragments - 1];
    float most = 0, step = leaf->unresolved / CANDIDATES, until_next = 0.5f * step;
    for (int i = leaf->fragments; i; i = fragments[i - 1].next) {
        if ((until_next -= fragments[i - 1].area) > 0)
            continue;
        until_next = step;
        Plane plane = plane_of_fragment(shop, &fragments[i - 1]);
        float area = fragments[i - 1].area;
        for (int k = leaf->fragments; k; k = fragments[k - 1].next) {
            const ConvexPolygon *other = &fragments[k - 1].polygon;
            if (k != i && fabsf(plane_distance(plane, other->corners[0])) < shop->lift &&
                !gobo__polygon_sides(other, plane, 0.5f * shop->lift))
                area += fragments[k - 1].area;
            spend_on_cell(shop, 6);
        }
        if (area > most)
            most = area, best = &fragments[i - 1];
    }
    return best;
}

/* Deals a leaf's fragments to the two sides of the chosen one's plane. Those that lie in the plane
 * are accounted for, and dropped. The two leaves may be one. */
static void share_fragments(Workshop *shop, const Fragment *chosen, Leaf *behind, Leaf *in_front)
{
    Plane plane = plane_of_fragment(shop, chosen);
    int next = behind->fragments;
    behind->fragments = 0, behind->unresolved = 0, behind->facing = glms_vec3_zero();
    while (next) {
        Fragment *fragment = &shop->fragments[next - 1];
        next = fragment->next;
        unsigned sides = fragment == chosen
                             ? 0
                             : gobo__polygon_sides(&fragment->polygon, plane, 0.5f * shop->lift);
        if (sides == (LIES_BEHIND | LIES_IN_FRONT) && shop->fragment_count < MOST_FRAGMENTS) {
            Fragment *other = &shop->fragments[shop->fragment_count++];
            other->triangle = fragment->triangle;
            gobo__cut_polygon(&fragment->polygon, plane, &other->polygon);
            measure_fragment(shop, fragment), measure_fragment(shop, other);
            add_to_leaf(shop, in_front, other);
            spend_on_cell(shop, 120);
        }
        if (sides)
            add_to_leaf(shop, sides & LIES_BEHIND ? behind : in_front, fragment);
        spend_on_cell(shop, 20);
    }
}

/* Cuts a leaf's portals by a plane, and adds the portal between the two halves. False where the
 * plane only grazes the leaf. */
static bool share_portals(Workshop *shop, Plane plane, int leaf, int new_leaf)
{
    Portal cut = {square_on_plane(plane), plane, .leaves = {leaf, new_leaf}, .node = new_leaf - 1};
    Portal *portals = shop->portals, *end = portals + shop->portal_count;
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
    spend_on_cell(shop, 160 * faces + 3 * shop->portal_count);
    if (sides != (LIES_BEHIND | LIES_IN_FRONT) || cut.polygon.count < 3 ||
        shop->portal_count + faces >= MOST_PORTALS)
        return false;
    for (Portal *portal = portals; portal < end; portal++) {
        int own = portal->leaves[1] == leaf;
        ConvexPolygon front;
        if (portal->leaves[own] != leaf)
            continue;
        gobo__cut_polygon(&portal->polygon, plane, &front);
        if (front.count < 3)
            continue;
        Portal *moved = portal->polygon.count < 3 ? portal : &portals[shop->portal_count++];
        *moved = (Portal){front, portal->plane, .leaves = {portal->leaves[0], portal->leaves[1]},
                          .node = portal->node};
        moved->leaves[own] = new_leaf;
    }
    portals[shop->portal_count++] = cut;
    return true;
}

/* The largest fragment that faces against most of its leaf's, as the far side of a curved wall
 * does; or NULL. */
static const Fragment *contrary_fragment_in(const Workshop *shop, const Leaf *leaf)
{
    const Fragment *best = NULL;
    vec3s mean = glms_vec3_normalize(leaf->facing);
    for (int i = leaf->fragments; i; i = shop->fragments[i - 1].next) {
        const Fragment *fragment = &shop->fragments[i - 1];
        if (glms_vec3_dot(shop->triangles[fragment->triangle].normal, mean) < -0.3f &&
            (!best || fragment->area > best->area))
            best = fragment;
        spend_on_cell(shop, 4);
    }
    return best;
}

static void cut_leaf(Workshop *shop, Leaf *leaf, const Fragment *chosen)
{
    Plane plane = plane_of_fragment(shop, chosen);
    int number = (int)(leaf - shop->leaves), new_number = shop->leaf_count;
    Leaf *in_front = leaf;
    if (share_portals(shop, plane, number, new_number)) {
        PlaneNode *node = &shop->partition[new_number - 1];
        *node = (PlaneNode){plane, {(uint8_t)number, (uint8_t)new_number}};
        *leaf->branch = (uint8_t)(FIRST_PARTITION_NODE + new_number - 1);
        leaf->branch = &node->branches[0];
        in_front = &shop->leaves[shop->leaf_count++];
        *in_front = (Leaf){.branch = &node->branches[1]};
    }
    share_fragments(shop, chosen, leaf, in_front);
}

/* A leaf's volume is the sum of the pyramids from a point in it to each of its portals. */
static void measure_leaves(Workshop *shop)
{
    vec3s apexes[MOST_LEAVES] = {0};
    float areas[MOST_LEAVES] = {0};
    Portal *portals = shop->portals, *end = portals + shop->portal_count;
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
            Leaf *leaf = &shop->leaves[portal->leaves[k]];
            vec3s apex =
                glms_vec3_divs(apexes[portal->leaves[k]], max_of(areas[portal->leaves[k]], 1e-20f));
            float volume = portal->area * fabsf(plane_distance(portal->plane, apex)) / 3;
            leaf->sample =
                vec3_along(leaf->sample, glms_vec3_lerp(apex, portal->centroid, 0.75f), volume);
            leaf->volume += volume;
        }
    float thinnest = 1e-4f + rounding_at(shop->middle) / shop->side;
    for (int i = 0; i < shop->leaf_count; i++) {
        Leaf *leaf = &shop->leaves[i];
        leaf->sample = glms_vec3_divs(leaf->sample, max_of(leaf->volume, 1e-20f));
        leaf->volume = leaf->volume > thinnest * areas[i] ? leaf->volume : 0;
    }
    spend_on_cell(shop, 80 * shop->portal_count);
}

static Leaf *fullest_leaf(Workshop *shop, bool two_sided)
{
    Leaf *fullest = NULL;
    for (Leaf *leaf = shop->leaves; leaf < shop->leaves + shop->leaf_count; leaf++)
        if (leaf->fragments && !(two_sided && leaf->is_one_sided) &&
            (!fullest || leaf->unresolved > fullest->unresolved))
            fullest = leaf;
    return fullest;
}

/* A leaf that holds just one side of a wall is labelled well enough by that side's air. One that
 * holds both is not, however little it has of the second. False if there is no such leaf. */
static bool part_two_sides(Workshop *shop)
{
    for (Leaf *leaf; (leaf = fullest_leaf(shop, true));) {
        const Fragment *contrary = contrary_fragment_in(shop, leaf);
        leaf->is_one_sided = !contrary;
        if (contrary) {
            cut_leaf(shop, leaf, contrary);
            return true;
        }
    }
    return false;
}

void gobo__partition_cell(Workshop *shop)
{
    begin_partition(shop);
    bool is_cluttered = shop->triangle_count > CLUTTER_TRIANGLES;
    for (int turn = 0; shop->leaf_count < MOST_LEAVES && turn < 2 * MOST_LEAVES; turn++) {
        if (turn >= WIDE_CUTS && turn % 2 && part_two_sides(shop))
            continue;
        Leaf *fullest = fullest_leaf(shop, false);
        if (!fullest || (is_cluttered && turn > MIN_SPLITS && fullest->unresolved < SLIGHT_AREA))
            break;
        cut_leaf(shop, fullest, widest_plane_in(shop, fullest));
    }
    measure_leaves(shop);
}
