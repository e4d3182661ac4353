/* Keeps the level's instances in step with the frame's draws. */
#include "bounce/scene/level.h"

#include "base/sort.h"
#include "bounce/tuning.h"

/* An instance's bytes include its share of the tracker and the trees, and the slack of growing
 * arrays. */
enum { BYTES_FOR_INSTANCE = 440, SIZE_GRADES = 256 };

typedef struct LevelSync {
    Level *level;
    Budget *budget;
    Thumbnails *thumbnails;
    const Setup *setup;
    bool at_once;
} LevelSync;

/* A mesh that is flattened to a plane is given a sliver of thickness, so that rays can enter it. */
static bool place_instance(MeshInstance *instance, const float transform[16])
{
    vec3s *axes = instance->axes;
    for (size_t k = 0; k < 3; k++)
        axes[k] = vec3_of(transform + 4 * k);
    for (int k = 0; k < 3; k++) {
        vec3s across = glms_vec3_cross(axes[(k + 1) % 3], axes[(k + 2) % 3]);
        if (glms_vec3_eq(axes[k], 0))
            axes[k] = glms_vec3_scale_as(across, 1e-4f * sqrtf(glms_vec3_norm(across)));
    }
    bool invertible = true;
    for (int i = 0; i < 3; i++) {
        vec3s row = glms_vec3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
        instance->to_mesh[i] = glms_vec3_divs(row, glms_vec3_dot(row, axes[i]));
        invertible &= all_within(instance->to_mesh[i].raw, 3, -1e9f, 1e9f);
    }
    instance->origin = vec3_of(transform + 12);
    return invertible;
}

static void dismiss_instance(const LevelSync *sync, MeshInstance *instance)
{
    if (instance->presence == INSTANCE_PENDING) {
        gobo__vacate_instance(sync->level, sync->budget, instance);
        return;
    }
    instance->departure = LEAVES_NEXT;
    sync->level->changes++;
}

static uint64_t color_key_of(const Object *object, const Looks *looks)
{
    return hash_draw_look(looks->contents, object->draw);
}

/* Adds an instance for the next commit. Gives 1 + its place, or 0 if it could not be added. */
static uint64_t admit_instance(const LevelSync *sync, const Object *object, MeshInstance instance)
{
    Level *level = sync->level;
    if (!place_instance(&instance, object->draw->transform) ||
        !ARRAY_RESERVE(&sync->budget->hooks, &level->instances,
                       level->instances.count + (level->vacancies.count == 0)) ||
        !(instance.shape = gobo__use_shape(level, sync->budget, object)))
        return 0;
    instance.presence = INSTANCE_PENDING;
    instance.seen_in = (uint32_t)level->syncs;
    instance.bounds = object->bounds;
    instance.mirrored = object->mirrored;
    instance.layers = object->draw->layers;
    instance.color_key = color_key_of(object, instance.looks);
    instance.look = look_of_draw(object->draw);
    size_t place = level->vacancies.count ? level->vacancies.items[--level->vacancies.count]
                                          : level->instances.count++;
    level->instances.items[place] = instance;
    level->changes++;
    return place + 1;
}

static void keep_instance(Level *level, MeshInstance *instance, const Object *object,
                          const Looks *looks)
{
    uint64_t color_key = looks->whole ? color_key_of(object, looks) : instance->color_key;
    instance->seen_in = (uint32_t)level->syncs;
    instance->looks = looks->whole ? looks : instance->looks;
    if (color_key == instance->color_key)
        return;
    instance->color_key = color_key, instance->recolored = true;
    instance->look = look_of_draw(object->draw);
    list_box(&level->recolorings, instance->bounds);
}

static bool has_barely_moved(const MeshInstance *instance, const Object *object)
{
    const float *transform = object->draw->transform;
    Box mesh = object->mesh->bounds;
    vec3s farthest = glms_vec3_maxv(glms_vec3_abs(mesh.min), glms_vec3_abs(mesh.max));
    float strayed = glms_vec3_distance(instance->origin, vec3_of(transform + 12));
    for (size_t k = 0; k < 3; k++)
        strayed +=
            farthest.raw[k] * glms_vec3_distance(instance->axes[k], vec3_of(transform + 4 * k));
    return instance->shape->mesh == object->mesh &&
           strayed < max_of(MOVER_SLACK, MOVER_SLACK_SHARE * longest_side_of(instance->bounds));
}

/* A mesh that keeps being updated would need a new tree each time, so it waits until it is still.
 */
static bool matters_while_moving(const LevelSync *sync, const Object *object, uint8_t roles)
{
    const Mesh *mesh = object->mesh;
    int wide_sides = 0;
    for (size_t k = 0; k < 3; k++)
        wide_sides += (mesh->bounds.max.raw[k] - mesh->bounds.min.raw[k]) *
                          glms_vec3_norm(vec3_of(object->draw->transform + 4 * k)) >=
                      NARROWEST_MOVER;
    bool deforms = mesh->updated_at && sync->setup->render_number < mesh->updated_at + STILL_FRAMES;
    return !deforms && (wide_sides >= 2 ||
                        (roles & GLOWS && longest_side_of(object->bounds) >= SMALLEST_LANTERN));
}

static uint64_t instance_state(const Object *object, const Looks *looks, uint8_t roles)
{
    uint64_t state = hash_word(object->shape_hash, 256u * object->draw->layers + roles);
    if (roles & MASKED)
        state = hash_draw_holes(state ^ looks->holes, object->draw);
    return roles & TINTS ? hash_word(state, color_key_of(object, looks)) : state;
}

static void follow_draw(const LevelSync *sync, const Object *object, Track *track)
{
    Level *level = sync->level;
    const Looks *looks = gobo__find_looks(&level->looks, sync->budget, sync->thumbnails,
                                          sync->setup, object, level->syncs);
    if (track->motion == MOTION_MOVED)
        track->note = level->tracker.last.items[track->previous].note;
    MeshInstance *held = track->note ? &level->instances.items[track->note - 1] : NULL;
    if (!looks || !looks->whole) {
        if (held && looks)
            keep_instance(level, held, object, looks);
        return;
    }
    if (sync->at_once) /* the difference below survives wrapping round */
        track->still_since = level->syncs - STILL_FRAMES;
    uint64_t frames_still = level->syncs - track->still_since + 1;
    uint8_t roles = gobo__roles_of(object, looks);
    uint64_t state = instance_state(object, looks, roles);
    bool still = frames_still >= STILL_FRAMES, same = held && held->state == state;
    level->newcomers += !same && !still && frames_still > 1;
    if (same || (held && !still && held->roles == roles && has_barely_moved(held, object))) {
        keep_instance(level, held, object, looks);
        return;
    }
    if (held)
        dismiss_instance(sync, held);
    bool joins = roles && (still || matters_while_moving(sync, object, roles));
    track->note =
        joins ? admit_instance(sync, object,
                               (MeshInstance){.roles = roles, .looks = looks, .state = state})
              : 0;
}

/* Grades a draw by its longest side: one more for each fourth of a doubling, and 0 for a draw that
 * can take no part. */
static int size_grade_of(const Object *object)
{
    float farthest = max_of(-glms_vec3_min(object->bounds.min), glms_vec3_max(object->bounds.max));
    if (object->pose_hash || !(object->draw->cast_bounce || object->draw->cast_shadow) ||
        !(farthest <= FARTHEST_INSTANCE))
        return 0;
    int grade = (int)(sort_key_of(longest_side_of(object->bounds)) >> 21) -
                (int)(sort_key_of(1) >> 21) + SIZE_GRADES / 2;
    return least_of(greatest_of(grade, 1), SIZE_GRADES - 1);
}

/* The grade of the smallest draws that the budget has room for, and how many there may be. */
static int least_size_grade(const Level *level, const ObjectList *objects, size_t *count)
{
    size_t room = (size_t)(INSTANCES_SHARE * (float)level->memory_limit) / BYTES_FOR_INSTANCE;
    *count = objects->count;
    if (objects->count <= room)
        return 1;
    uint32_t counts[SIZE_GRADES] = {0};
    for (size_t i = 0; i < objects->count; i++)
        counts[size_grade_of(&objects->items[i])]++;
    int least = SIZE_GRADES;
    for (*count = 0; least > 1 && *count + counts[least - 1] <= room;)
        *count += counts[--least];
    return least;
}

void gobo__sync_level(Level *level, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                      const World *world, bool at_once)
{
    const LevelSync sync = {level, budget, thumbnails, setup, at_once};
    const Object *objects = world->objects.items;
    Tracker *tracker = &level->tracker;
    size_t count;
    int least = least_size_grade(level, &world->objects, &count);
    level->syncs++;
    level->newcomers = 0;
    gobo__tend_shapes(level, budget, setup->renderer);
    if (!gobo__begin_tracking(tracker, &budget->hooks, count) ||
        !ARRAY_RESERVE(&budget->hooks, &level->instances, count))
        return;
    for (size_t i = 0; i < world->objects.count; i++)
        if (size_grade_of(&objects[i]) >= least)
            add_track(tracker, track_keys_of(&objects[i], objects[i].shape_hash));
    gobo__match_tracks(tracker, level->syncs);
    Track *track = tracker->tracks.items;
    for (size_t i = 0; i < world->objects.count && !budget->failed; i++)
        if (size_grade_of(&objects[i]) >= least)
            follow_draw(&sync, &objects[i], track++);
    for (size_t i = 0; i < tracker->left.count && !budget->failed; i++) {
        uint64_t note = tracker->last.items[tracker->left.items[i]].note;
        MeshInstance *instance = note ? &level->instances.items[note - 1] : NULL;
        if (instance && instance->seen_in != (uint32_t)level->syncs &&
            instance->presence != INSTANCE_VACANT && instance->departure == STAYS)
            dismiss_instance(&sync, instance);
    }
}

void gobo__free_level(Level *level, Budget *budget)
{
    for (TracedMesh *shape = level->shapes; shape; shape = shape->next)
        shape->users = 0;
    gobo__tend_shapes(level, budget, NULL);
    ARRAY_FREE(&budget->hooks, &level->shape_of_mesh);
    ARRAY_FREE(&budget->hooks, &level->instances);
    ARRAY_FREE(&budget->hooks, &level->vacancies);
    gobo__free_tracker(&budget->hooks, &level->tracker);
    gobo__free_looks(&level->looks, budget);
    gobo__free_bvh(&level->trees[0], budget);
    gobo__free_bvh(&level->trees[1], budget);
    gobo__free_bvh(&level->next_tree, budget);
}
