#include "frame/motion/movers.h"

typedef struct MoverPlanner {
    Movers *movers;
    Draws *draws;
    const History *history;
    const Setup *setup;
} MoverPlanner;

bool gobo__is_outlined(const Setup *setup, const Object *object)
{
    if (!is_temporal(setup) || !(object->features & WITH(ALPHA_BLEND)) ||
        object->features & WITH(ALPHA_MASK))
        return false;
    const Texture *texture =
        find_resource(setup->renderer, RESOURCE_TEXTURE, object->material->desc.texture.texture.id);
    bool fades = object->features & WITH(VERTEX_COLORS) || (texture && !texture->has_even_alpha);
    return object->features & WITH(TRANSMISSION) || !fades;
}

/* NULL unless the object's triangles were elsewhere. */
static const Placement *last_placement(const History *history, size_t object)
{
    const Track *track = &history->draws.tracks.items[object];
    if (track->motion != MOTION_MOVED)
        return NULL;
    const Placement *before = &history->before.placements.items[track->previous];
    return before->shape != history->now.placements.items[object].shape ? before : NULL;
}

/* Says so in the instance. Where the mesh itself has changed, only the transform counts. */
static bool list_placement(const MoverPlanner *planner, const Placement *before,
                           const Placement *now, Instance *instance)
{
    bool was_posed = before != now && before->mesh == now->mesh;
    const Snapshot *posed = was_posed ? &planner->history->before : &planner->history->now;
    Range pose = was_posed ? before->pose : now->pose;
    Movers *movers = planner->movers;
    size_t first = movers->table.count;
    if (!ARRAY_RESIZE(planner->setup->hooks, &movers->table, first + 3 + pose.count))
        return false;
    PoseTexel *texels = &movers->table.items[first];
    memcpy(texels, before->rows, sizeof before->rows);
    for (int row = 0; row < 3; row++)
        texels[row].values[3] -= planner->setup->view.origin.raw[row];
    for (size_t i = 0; i < pose.count; i++)
        texels[3 + i] = posed->poses.items[pose.first + i];
    instance->light = (float)first;
    instance->share = pose.count ? (float)(first + 3) : 0;
    return true;
}

static bool can_share_call(const Object *first, const Object *second)
{
    return first->mesh == second->mesh && first->material == second->material &&
           first->mirrored == second->mirrored;
}

/* Adds to `batches`, which are the last of the draws'. The list is sorted, so that objects which
 * can share a draw call come together. */
static bool add_movers(const MoverPlanner *planner, const World *world, const SortList *list,
                       Range *batches)
{
    const Setup *setup = planner->setup;
    const History *history = planner->history;
    Draws *draws = planner->draws;
    Movers *movers = planner->movers;
    size_t most_texels = most_pose_texels(&setup->renderer->device);
    for (size_t i = 0; i < list->count; i++) {
        size_t index = list->items[i].index;
        const Object *object = &world->objects.items[index];
        const Placement *before = last_placement(history, index),
                        *now = &history->now.placements.items[index];
        if (object->features & WITH(ALPHA_BLEND))
            before = !gobo__is_outlined(setup, object) ? NULL : before ? before : now;
        if (!before || movers->table.count + 3 + before->pose.count + now->pose.count > most_texels)
            continue;
        Instance *instance = gobo__add_instance(draws, setup->hooks, object, setup->view.origin);
        if (!instance || !list_placement(planner, before, now, instance))
            return false;
        movers->count += !(object->features & WITH(ALPHA_BLEND));
        size_t last = draws->batches.count - 1;
        if (batches->count && can_share_call(draws->batches.items[last].object, object))
            draws->batches.items[last].count++;
        else if (!ARRAY_PUSH(setup->hooks, &draws->batches,
                             (Batch){.object = object, draws->instances.count - 1, 1}))
            return false;
        batches->count = draws->batches.count - batches->first;
    }
    return true;
}

bool gobo__plan_movers(Movers *movers, Draws *draws, const History *history, const Setup *setup,
                       const World *world)
{
    const MoverPlanner planner = {movers, draws, history, setup};
    size_t most = world->objects.count;
    movers->batches.first = draws->batches.count;
    /* Room for every draw to move, so that the first to do so allocates nothing. */
    bool ok =
        ARRAY_RESERVE(setup->hooks, &movers->table, 1 + 3 * most + history->now.poses.count) &&
        ARRAY_RESERVE(setup->hooks, &draws->instances, draws->instances.count + most) &&
        ARRAY_RESERVE(setup->hooks, &draws->batches, draws->batches.count + most) &&
        ARRAY_PUSH(setup->hooks, &movers->table, (PoseTexel){0}) && /* the rest pose */
        add_movers(&planner, world, &draws->deferred, &movers->batches) &&
        add_movers(&planner, world, &draws->opaque, &movers->batches);
    movers->outlined.first = draws->batches.count;
    return ok && add_movers(&planner, world, &draws->blended, &movers->outlined);
}

void gobo__find_reprojection(const History *history, const View *view, float matrix[16])
{
    const View *last = &last_snapshot(history)->camera;
    vec3s shift = glms_vec3_sub(view->origin, last->origin);
    Plane rows[4] = {
        last->clip_rows[0], last->clip_rows[1], {last->forward, 0}, last->clip_rows[2]};
    for (int axis = 0; axis < 2; axis++) {
        float half = 0.5f * (float)view->size[axis];
        rows[axis] =
            (Plane){glms_vec3_scale(glms_vec3_add(rows[axis].normal, rows[3].normal), half),
                    (rows[axis].offset + rows[3].offset) * half};
    }
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 3; column++)
            matrix[4 * column + row] = rows[row].normal.raw[column];
        matrix[12 + row] = plane_distance(rows[row], shift);
    }
}
