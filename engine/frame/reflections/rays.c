#include "frame/reflections/rays.h"

typedef struct Segment {
    vec3s from, way, per_way;
    bool is_sight;
    float part; /* the share of the segment that lies before the nearest hit so far */
    RayMeeting nearest;
} Segment;

/* The share of the segment at which it enters a box; INFINITY if it does not before the nearest
 * hit. */
static float entry_into(const Segment *segment, Box box)
{
    float first = 0, last = segment->part;
    for (int k = 0; k < 3; k++) {
        float low = (box.min.raw[k] - segment->from.raw[k]) * segment->per_way.raw[k];
        float high = (box.max.raw[k] - segment->from.raw[k]) * segment->per_way.raw[k];
        first = max_of(first, min_of(low, high));
        last = min_of(last, max_of(low, high));
    }
    return first <= last * 1.0001f ? first : INFINITY;
}

/* The corners are made relative to the ray's start. The ray then hits the triangle if it passes on
 * the same side of all three edges. */
static void try_triangle(Segment *segment, const Object *object, size_t triangle)
{
    vec3s corners[3];
    float sides[3];
    for (int i = 0; i < 3; i++)
        corners[i] = placed_corner(object, triangle, i, segment->from);
    for (int i = 0; i < 3; i++)
        sides[i] = glms_vec3_dot(segment->way, glms_vec3_cross(corners[i], corners[(i + 1) % 3]));
    if (glm_vec3_min(sides) < 0 && glm_vec3_max(sides) > 0)
        return;
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float closing = glms_vec3_dot(normal, segment->way);
    float part = glms_vec3_dot(normal, corners[0]) / closing;
    bool is_culled = (closing > 0) != object->mirrored && !object->material->desc.double_sided;
    if (!(part > 0 && part < segment->part) || (segment->is_sight && is_culled))
        return;
    segment->part = part;
    segment->nearest.object = object;
    segment->nearest.normal = closing > 0 ? glms_vec3_negate(normal) : normal;
}

static void try_pieces(Segment *segment, const Object *object)
{
    const Piece *tree = object->mesh->pieces.tree;
    for (uint32_t at = 0; at < tree[0].end;) {
        const Piece *piece = &tree[at];
        bool entered = at == 0 || entry_into(segment, transformed_box(piece->bounds,
                                                                      object->draw->transform)) < 1;
        for (uint32_t i = 0; entered && is_leaf(tree, at) && i < piece->count; i++)
            try_triangle(segment, object, piece->first + i);
        at = entered ? at + 1 : piece->end;
    }
}

static Segment follow_segment(const World *world, uint8_t layers, vec3s from, vec3s to,
                              bool is_sight)
{
    Segment segment = {from, glms_vec3_sub(to, from), .is_sight = is_sight, .part = 1};
    for (int k = 0; k < 3; k++)
        segment.per_way.raw[k] =
            fabsf(segment.way.raw[k]) > 1e-20f ? 1 / segment.way.raw[k] : 1e20f;
    for (size_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        float entry = entry_into(&segment, object->bounds);
        if (entry >= 1 || !takes_layers(layers, object->draw->layers))
            continue;
        bool is_target = is_sight && object->features & WITH(SCENE_REFLECTIONS);
        if (object->features & POSED && is_target && entry > 0) {
            segment.part = entry;
            segment.nearest = (RayMeeting){object, .normal = glms_vec3_negate(segment.way)};
        } else if (!(object->features & POSED) &&
                   (is_target || !(object->features & WITH(ALPHA_BLEND)))) {
            try_pieces(&segment, object);
        }
    }
    return segment;
}

RayMeeting gobo__sight(const World *world, uint8_t layers, vec3s from, vec3s to)
{
    Segment segment = follow_segment(world, layers, from, to, true);
    RayMeeting seen = segment.nearest;
    seen.position = vec3_along(from, segment.way, segment.part);
    seen.normal = seen.object ? gobo__unit_vector(seen.normal.raw) : seen.normal;
    return seen;
}

float gobo__clear_part(const World *world, uint8_t layers, vec3s from, vec3s to)
{
    return follow_segment(world, layers, from, to, false).part;
}
