/* The level, as bounce light sees it: the draws that stand still. One that moves leaves it at once,
 * and joins it again when it has stopped. */
#ifndef GOBO_BOUNCE_LEVEL_H
#define GOBO_BOUNCE_LEVEL_H

#include "bounce/paint.h"

typedef enum Standing { VACANT, CANDIDATE, ADMITTED, DEPARTED } Standing;

typedef struct Member {
    uint64_t seen;
    Standing standing;
    uint64_t serial;  /* admissions count from 1 */
    const Mesh *mesh; /* may be gone unless it is admitted */
    size_t triangles;
    float transform[16];
    Box world_bounds;
    bool mirrored;
    uint8_t layers;
    Looks looks; /* its roles are none unless it is admitted */
    /* Relative to the level's anchor. */
    Box bounds;
    float to_level[3][4], to_mesh[3][4];
} Member;

typedef struct Change {
    Box bounds;
    uint8_t roles;
    bool only_looks;
} Change;

/* Zero is empty. */
typedef struct Level {
    vec3s anchor; /* in the world. All else is relative to it, so that floats stay precise */
    ARRAY(Member) members;
    IndexList vacancies;
    Tracker tracker;       /* its notes are 1 + places among the members, and its time is `syncs` */
    ARRAY(Change) changes; /* until the reader clears them */
    gobo_shading shading;  /* of the frame; set it before a sync */
    uint64_t syncs, admissions;
    size_t newcomers; /* that are still, and not yet admitted as they now look */
    /* Of the members that bounce: the box around them, and the areas of their own. */
    Box bounds;
    double area, two_sided_area, changed_area;
} Level;

typedef enum Pace {
    NO_REPAINTS, /* new looks must wait, so that a pulsing one cannot take all the work */
    AS_THEY_COME,
    AT_ONCE /* every draw that is not posed counts as still */
} Pace;
void gobo__sync_level(Level *level, Ledger *ledger, Thumbnails *thumbnails, const World *world,
                      Pace pace);
void gobo__anchor_level(Level *level); /* at its middle */
/* Of the departed members that were admitted after that one, which nothing may name any more. */
void gobo__vacate_members(Level *level, Ledger *ledger, uint64_t serial);
void gobo__free_level(Level *level, Ledger *ledger);

static inline bool has_sheets(const Level *level)
{
    return level->two_sided_area > 0.01 * level->area;
}

static inline float half_area_of(Box box)
{
    vec3s size = glms_vec3_sub(box.max, box.min);
    return size.x * size.y + size.y * size.z + size.z * size.x;
}

/* `w` is 1 for a point and 0 for a direction. */
static inline vec3s through_rows(const float rows[3][4], vec3s vector, float w)
{
    vec3s result;
    for (int i = 0; i < 3; i++)
        result.raw[i] =
            rows[i][0] * vector.x + rows[i][1] * vector.y + rows[i][2] * vector.z + rows[i][3] * w;
    return result;
}

/* Between its mesh and the level. */
Box gobo__box_through(const float rows[3][4], Box box);

#endif
