#include "scene/format/actors.h"

static const vec3s MIRROR = {{-1, 1, 1}};

/* The renderer keeps the outside out where a draw's transform mirrors it, and not where its joints
 * do. So a mirror is moved from the joints to the transform. Gives whether it was. */
static bool pose_skin(const Rig *rig, Range skin, Matrix *joints)
{
    size_t mirrored = 0;
    for (size_t i = skin.first; i < skin.first + skin.count; i++) {
        const Joint *joint = &rig->joints.items[i];
        mat4s matrix = glms_mat4_mul(mat4_of(rig->nodes.items[joint->node].global),
                                     mat4_of(joint->inverse_bind));
        mirrored += is_mirroring(matrix);
        joints[i] = matrix_of(matrix);
    }
    bool turns_over = 2 * mirrored > skin.count;
    for (size_t i = skin.first; i < skin.first + skin.count; i++)
        for (float *column = joints[i].values; column < joints[i].values + 16; column += 4) {
            column[0] = turns_over ? -column[0] : column[0];
            column[3] = column == joints[i].values + 12; /* exporters leave rounding here */
        }
    return turns_over;
}

/* Points a draw at its actor's pose, and gives its transform in the model. */
static mat4s pose_draw(const Actor *actor, const Model *model, size_t part, gobo_draw *draw)
{
    const Surface *surface = &model->surfaces.items[model->parts.items[part].surface];
    const Mount *mount = &model->mounts.items[part];
    const Node *node = &model->rig.nodes.items[mount->node];
    mat4s instance = mat4_of(mount->instance);
    if (surface->posable.id) {
        draw->mesh = surface->posable;
        draw->morph_weight_count = node->weights.count;
        draw->morph_weights =
            node->weights.count ? &actor->weights.items[node->weights.first] : NULL;
    }
    if (!surface->skinned)
        return glms_mat4_mul(mat4_of(node->global), instance);
    if (!surface->posable.id)
        return instance;
    Range skin = model->rig.skins.items[mount->skin];
    draw->joints = actor->joints.items[skin.first].values;
    draw->joint_count = skin.count;
    return actor->mirrored.items[mount->skin] ? glms_scale(instance, MIRROR) : instance;
}

static void pose_draws(gobo_scene *scene, const Actor *actor, const Model *model)
{
    size_t next = actor->state.first_draw;
    for (size_t i = 0; i < model->parts.count; i++) {
        const Part *part = &model->parts.items[i];
        if (!model->surfaces.items[part->surface].mesh.id)
            continue;
        gobo_draw *draw = &scene->draws.items[next++];
        draw->mesh = model->surfaces.items[part->surface].mesh;
        draw->joints = draw->morph_weights = NULL;
        draw->joint_count = draw->morph_weight_count = 0;
        mat4s transform = actor->state.animation == GOBO_NO_ANIMATION
                              ? mat4_of(part->transform)
                              : pose_draw(actor, model, i, draw);
        transform = glms_mat4_mul(mat4_of(actor->placement), transform);
        if (gobo__has_vanished(transform))
            transform = gobo__speck_at(glms_vec3(transform.col[3]));
        memcpy(draw->transform, transform.raw, sizeof draw->transform);
    }
}

static void pose_lights(gobo_scene *scene, const Actor *actor, const Model *model)
{
    for (size_t i = 0; i < model->lights.count; i++) {
        gobo_light posed = model->lights.items[i],
                   *light = &scene->lights.items[actor->state.first_light + i];
        if (actor->state.animation != GOBO_NO_ANIMATION) {
            posed = gobo_default_light(light->type);
            gobo__transform_light(
                mat4_of(model->rig.nodes.items[model->light_nodes.items[i]].global), &posed);
        }
        gobo__transform_light(mat4_of(actor->placement), &posed);
        glm_vec3_copy(posed.position, light->position);
        glm_vec3_copy(posed.direction, light->direction);
        glm_vec3_copy(posed.up, light->up);
    }
}

static void pose_camera(gobo_scene *scene, const Actor *actor, const Model *model)
{
    gobo_camera camera = model->camera;
    if (actor->state.animation != GOBO_NO_ANIMATION)
        gobo__transform_camera(mat4_of(model->rig.nodes.items[model->camera_node].global), &camera);
    if (gobo__makes_view(&camera))
        scene->camera = camera;
}

/* An actor's time within its animation, in seconds. */
static float key_time(const gobo_actor *state)
{
    double duration = state->animations[state->animation].duration;
    if (!state->loop)
        return (float)fmax(state->time, 0);
    double looped = duration > 0 ? fmod(state->time, duration) : 0;
    return (float)(looped < 0 ? looped + duration : looped);
}

void gobo__pose_actor(gobo_scene *scene, Actor *actor, int animation, double time)
{
    Model *model = &scene->models.items[actor->model];
    Rig *rig = &model->rig;
    actor->state.animation = animation, actor->state.time = time;
    if (animation != GOBO_NO_ANIMATION) {
        if (!actor->state.loop)
            actor->state.time = fmin(time, actor->state.animations[animation].duration);
        gobo__pose_rig(rig, animation, key_time(&actor->state));
        for (size_t i = 0; i < rig->skins.count; i++)
            actor->mirrored.items[i] = pose_skin(rig, rig->skins.items[i], actor->joints.items);
        for (size_t i = 0; i < rig->weights.count; i++)
            actor->weights.items[i] = clamp_to(rig->weights.items[i], -1e6f, 1e6f);
    }
    pose_draws(scene, actor, model);
    pose_lights(scene, actor, model);
    if (scene->bare_model && model->has_camera)
        pose_camera(scene, actor, model);
}

mat4s gobo__posed_node(const gobo_scene *scene, const Actor *actor, size_t node)
{
    const Rig *rig = &scene->models.items[actor->model].rig;
    return gobo__node_transform(rig, node, rig->clips.items[actor->state.animation],
                                key_time(&actor->state));
}

/* The bounds of an actor in its present pose. A skin is taken to reach as far as its joints. */
static Box posed_bounds(const Actor *actor, const Model *model)
{
    Box bounds = EMPTY_BOX;
    for (size_t i = 0; i < model->parts.count; i++) {
        const Surface *surface = &model->surfaces.items[model->parts.items[i].surface];
        mat4s transform = pose_draw(actor, model, i, &(gobo_draw){0});
        if (surface->mesh.id && !surface->skinned)
            bounds =
                box_union(bounds, transformed_box(surface->bounds, matrix_of(transform).values));
    }
    for (size_t i = 0; i < model->rig.joints.count; i++)
        bounds = box_with(
            bounds,
            vec3_of(model->rig.nodes.items[model->rig.joints.items[i].node].global.values + 12));
    return transformed_box(bounds, actor->placement.values);
}

/* The scene's bounds take in the whole animation, so that a camera which frames it stays put as the
 * time changes. */
static void grow_bounds(gobo_scene *scene, Actor *actor, int animation)
{
    enum { MOMENTS = 16 };
    double last = (actor->state.loop ? 0.9999 : 1) * actor->state.animations[animation].duration;
    for (int moment = 0; moment <= MOMENTS; moment++) {
        gobo__pose_actor(scene, actor, animation, last * moment / MOMENTS);
        Box bounds = posed_bounds(actor, &scene->models.items[actor->model]);
        if (all_within(bounds.min.raw, 3, -FARTHEST, FARTHEST) &&
            all_within(bounds.max.raw, 3, -FARTHEST, FARTHEST))
            scene->bounds = box_union(scene->bounds, bounds);
    }
}

static bool refuse_animation(const Place *asker, const Rig *rig, const char *wanted)
{
    char known[400] = "";
    for (size_t i = 0; i < rig->animations.count; i++)
        gobo__append(known, sizeof known, "%s%zu \"%s\"", i ? ", " : "", i,
                     rig->animations.items[i].name);
    return REJECT(asker, "there is no animation \"%.60s\": the model has %s", wanted,
                  *known ? known : "none that gobo plays");
}

bool gobo__add_actor(const Place *asker, const Model *model, size_t object, mat4s placement,
                     Playback playback)
{
    const char *animation = playback.animation;
    gobo_scene *scene = asker->loader->scene;
    const Rig *rig = &model->rig;
    int chosen = animation ? gobo__find_animation(rig, animation) : GOBO_NO_ANIMATION;
    if (animation && chosen == GOBO_NO_ANIMATION)
        return refuse_animation(asker, rig, animation);
    if (rig->animations.count == 0)
        return true;
    gobo_actor state = {rig->animations.items,
                        (int)rig->animations.count,
                        GOBO_NO_ANIMATION,
                        playback.time,
                        scene->draws.count - model->draw_count,
                        model->draw_count,
                        scene->lights.count - model->lights.count,
                        model->lights.count,
                        playback.loop,
                        object};
    Actor added = {state, (size_t)(model - scene->models.items), .placement = matrix_of(placement)};
    if (!ARRAY_PUSH(&scene->hooks, &scene->actors, added))
        return NO_MEMORY(asker);
    Actor *actor = &scene->actors.items[scene->actors.count - 1];
    if (!ARRAY_RESIZE(&scene->hooks, &actor->joints, rig->joints.count) ||
        !ARRAY_RESIZE(&scene->hooks, &actor->weights, rig->weights.count) ||
        !ARRAY_RESIZE(&scene->hooks, &actor->mirrored, rig->skins.count))
        return NO_MEMORY(asker);
    if (animation) {
        grow_bounds(scene, actor, chosen);
        gobo__pose_actor(scene, actor, chosen, playback.time);
    }
    return true;
}

void gobo__free_actors(gobo_scene *scene)
{
    for (size_t i = 0; i < scene->actors.count; i++) {
        ARRAY_FREE(&scene->hooks, &scene->actors.items[i].joints);
        ARRAY_FREE(&scene->hooks, &scene->actors.items[i].weights);
        ARRAY_FREE(&scene->hooks, &scene->actors.items[i].mirrored);
    }
    ARRAY_FREE(&scene->hooks, &scene->actors);
}
