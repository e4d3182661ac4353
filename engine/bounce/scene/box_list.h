/* Places where something has changed, as a short list of boxes that may cover more than that. */
#ifndef GOBO_BOUNCE_SCENE_BOX_LIST_H
#define GOBO_BOUNCE_SCENE_BOX_LIST_H

#include "bounce/scene/bvh.h"

enum { MOST_LISTED_BOXES = 16 };

typedef struct BoxList {
    Box boxes[MOST_LISTED_BOXES];
    int count;
} BoxList;

/* Adds a box. It is merged with the listed box that it widens least, if that costs no more area
 * than its own or the list is full. */
static inline void list_box(BoxList *list, Box box)
{
    int best = 0;
    float least = INFINITY;
    for (int i = 0; i < list->count; i++) {
        float growth = half_area_of(box_union(list->boxes[i], box)) - half_area_of(list->boxes[i]);
        if (growth < least)
            least = growth, best = i;
    }
    if (list->count == MOST_LISTED_BOXES || least <= half_area_of(box))
        list->boxes[best] = box_union(list->boxes[best], box);
    else
        list->boxes[list->count++] = box;
}

static inline bool list_overlaps(const BoxList *list, Box box)
{
    bool overlaps = false;
    for (int i = 0; i < list->count; i++)
        overlaps |= boxes_overlap(list->boxes[i], box);
    return overlaps;
}

/* Whether a segment of this length meets a box. */
static inline bool segment_meets_box(vec3s from, vec3s way, float length, Box box)
{
    float enters = 0, leaves = length;
    for (int axis = 0; axis < 3; axis++) {
        float per_way = 1 / (fabsf(way.raw[axis]) > 1e-20f ? way.raw[axis] : 1e-20f);
        float low = (box.min.raw[axis] - from.raw[axis]) * per_way;
        float high = (box.max.raw[axis] - from.raw[axis]) * per_way;
        enters = max_of(enters, min_of(low, high)), leaves = min_of(leaves, max_of(low, high));
    }
    return enters <= leaves;
}

#endif
