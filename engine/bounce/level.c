#include "bounce/level.h"

#include "base/hash.h"

enum { STILL_SYNCS = 4 };
static const float FARTHEST_MEMBER = 1e9f; /* metres: areas and their sums must fit floats */

Box gobo__box_through(const float rows[3][4], Box box)
{
    vec3s centre = through_rows(rows, box_centre(box), 1), half_size = box_half_size(box), reach;
    for (int i = 0; i < 3; i++)
        reach.raw[i] = glms_vec3_dot(glms_vec3_abs(vec3_of(rows[i])), half_size) * 1.00001f +
                       4 * FLT_EPSILON * fabsf(centre.raw[i]);
    return box_around(centre, reach);
}

/* A mesh that is flattened to a plane is given a sliver of thickness, so that rays can enter it. */
static bool place_member(Member *member, vec3s anchor)
{
    vec3s axes[3];
    for (size_t k = 0; k < 3; k++)
        axes[k] = vec3_of(member->transform + 4 * k);
    for (int k = 0; k < 3; k++) {
        vec3s across = glms_vec3_cross(axes[(k + 1) % 3], axes[(k + 2) % 3]);
        if (glms_vec3_eq(axes[k], 0))
            axes[k] = glms_vec3_scale_as(across, 1e-4f * sqrtf(glms_vec3_norm(across)));
    }
    vec3s offset = glms_vec3_sub(vec3_of(member->transform + 12), anchor);
    for (int i = 0; i < 3; i++) {
        vec3s row = glms_vec3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
        row = glms_vec3_divs(row, glms_vec3_dot(row, axes[i]));
        for (int k = 0; k < 3; k++) {
            member->to_level[i][k] = axes[k].raw[i];
            member->to_mesh[i][k] = row.raw[k];
        }
        member->to_level[i][3] = offset.raw[i];
        member->to_mesh[i][3] = -glms_vec3_dot(row, offset);
    }
    member->bounds = box_relative_to(member->world_bounds, anchor);
    return all_within((const float *)member->to_mesh, 12, -MAX_LENGTH, MAX_LENGTH);
}

static void note_change(Level *level, Ledger *ledger, const Member *member, bool only_looks)
{
    if (!only_looks && member->looks.roles & BOUNCES)
        level->changed_area += half_area_of(member->bounds);
    (void)ARRAY_PUSH(&ledger->hooks, &level->changes,
                     (Change){member->bounds, member->looks.roles, only_looks});
}

static void vacate(Level *level, Ledger *ledger, Member *member)
{
    member->standing = VACANT;
    (void)ARRAY_PUSH(&ledger->hooks, &level->vacancies, (uint32_t)(member - level->members.items));
}

static void dismiss(Level *level, Ledger *ledger, Member *member)
{
    if (member->standing == CANDIDATE) {
        vacate(level, ledger, member);
        return;
    }
    note_change(level, ledger, member, false);
    member->standing = DEPARTED;
    member->looks.roles = 0;
}

static bool is_present(const Member *member)
{
    return member->standing == CANDIDATE || member->standing == ADMITTED;
}

static uint64_t member_state(const Object *object)
{
    const gobo_draw *draw = object->draw;
    uint64_t state =
        hash_word(object->shape_hash, object->features & (WITH(ALPHA_BLEND) | WITH(ALPHA_MASK)));
    return hash_word(state, 4u * draw->layers + 2u * draw->cast_bounce + draw->cast_shadow);
}

static Member *find_member(Level *level, Ledger *ledger, const Object *object, Track *track)
{
    if (track->note)
        return &level->members.items[track->note - 1];
    if (level->vacancies.count == 0 && !ARRAY_PUSH(&ledger->hooks, &level->members, (Member){0}))
        return NULL;
    track->note = level->vacancies.count ? level->vacancies.items[--level->vacancies.count] + 1
                                         : level->members.count;
    Member *member = &level->members.items[track->note - 1];
    *member = (Member){.standing = CANDIDATE,
                       .mesh = object->mesh,
                       .triangles = (size_t)object->mesh->index_count / 3,
                       .world_bounds = object->bounds,
                       .mirrored = object->mirrored,
                       .layers = object->draw->layers};
    memcpy(member->transform, object->draw->transform, sizeof member->transform);
    return member;
}

static void take_looks(Level *level, Ledger *ledger, Member *member, const Looks *looks, Pace pace)
{
    bool admitted = member->standing == ADMITTED;
    if (admitted && looks->roles != member->looks.roles) {
        dismiss(level, ledger, member);
        level->newcomers++;
        return;
    }
    bool same = looks->contents == member->looks.contents;
    if (admitted && !same && pace == NO_REPAINTS) {
        level->newcomers++;
        return;
    }
    member->looks = *looks;
    if (admitted && same)
        return;
    if (!admitted && !(looks->roles && place_member(member, level->anchor))) {
        member->looks.roles = 0;
        return;
    }
    member->standing = ADMITTED;
    member->serial = admitted ? member->serial : ++level->admissions;
    note_change(level, ledger, member, admitted);
}

static bool may_belong(const Object *object)
{
    return !object->pose_hash && (object->draw->cast_bounce || object->draw->cast_shadow) &&
           all_within(object->bounds.min.raw, 3, -FARTHEST_MEMBER, FARTHEST_MEMBER) &&
           all_within(object->bounds.max.raw, 3, -FARTHEST_MEMBER, FARTHEST_MEMBER);
}

static void measure_level(Level *level)
{
    level->bounds = EMPTY_BOX;
    level->area = level->two_sided_area = 0;
    for (size_t i = 0; i < level->members.count; i++) {
        const Member *member = &level->members.items[i];
        uint8_t roles = member->looks.roles;
        if (!(roles & BOUNCES))
            continue;
        level->bounds = box_union(level->bounds, member->bounds);
        level->area += half_area_of(member->bounds);
        level->two_sided_area +=
            roles & TWO_SIDED && !(roles & MASKED) ? half_area_of(member->bounds) : 0;
    }
}

static void follow_track(Level *level, Ledger *ledger, Thumbnails *thumbnails, const Object *object,
                         Track *track, Pace pace)
{
    Member *member = find_member(level, ledger, object, track);
    if (!member)
        return;
    member->seen = level->syncs;
    if (pace == AT_ONCE) /* the difference below survives wrapping round */
        track->still_since = level->syncs - STILL_SYNCS;
    uint64_t sightings = level->syncs - track->still_since + 1;
    Looks looks;
    if (sightings < STILL_SYNCS)
        level->newcomers += sightings > 1;
    else if (member->looks.key != gobo__looks_key(object, level->shading) &&
             gobo__find_looks(object, level->shading, thumbnails, ledger, &looks))
        take_looks(level, ledger, member, &looks, pace);
    if (!is_present(member)) /* it has a new role, and starts again as a candidate */
        track->note = 0, track->still_since = level->syncs + 1;
}

void gobo__sync_level(Level *level, Ledger *ledger, Thumbnails *thumbnails, const World *world,
                      Pace pace)
{
    const ObjectList *objects = &world->objects;
    Tracker *tracker = &level->tracker;
    level->syncs++;
    level->newcomers = 0;
    if (!gobo__begin_tracking(tracker, &ledger->hooks, objects->count))
        return;
    for (size_t i = 0; i < objects->count; i++)
        add_track(tracker, track_keys_of(&objects->items[i], member_state(&objects->items[i])));
    gobo__match_tracks(tracker, level->syncs);
    for (size_t i = 0; i < objects->count; i++)
        if (may_belong(&objects->items[i]))
            follow_track(level, ledger, thumbnails, &objects->items[i], &tracker->tracks.items[i],
                         pace);
    for (size_t i = 0; i < level->members.count; i++)
        if (is_present(&level->members.items[i]) && level->members.items[i].seen != level->syncs)
            dismiss(level, ledger, &level->members.items[i]);
    if (level->changes.count > 0)
        measure_level(level);
}

void gobo__anchor_level(Level *level)
{
    Box bounds = EMPTY_BOX;
    for (size_t i = 0; i < level->members.count; i++)
        if (level->members.items[i].looks.roles & BOUNCES)
            bounds = box_union(bounds, level->members.items[i].world_bounds);
    level->anchor = bounds.min.x <= bounds.max.x ? box_centre(bounds) : glms_vec3_zero();
    for (size_t i = 0; i < level->members.count; i++)
        if (level->members.items[i].standing == ADMITTED)
            place_member(&level->members.items[i], level->anchor);
    measure_level(level);
}

void gobo__vacate_members(Level *level, Ledger *ledger, uint64_t serial)
{
    for (size_t i = 0; i < level->members.count; i++)
        if (level->members.items[i].standing == DEPARTED && level->members.items[i].serial > serial)
            vacate(level, ledger, &level->members.items[i]);
}

void gobo__free_level(Level *level, Ledger *ledger)
{
    ARRAY_FREE(&ledger->hooks, &level->members);
    ARRAY_FREE(&ledger->hooks, &level->vacancies);
    gobo__free_tracker(&ledger->hooks, &level->tracker);
    ARRAY_FREE(&ledger->hooks, &level->changes);
}
