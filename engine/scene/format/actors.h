/* Animated models as they are placed in a scene, and posed there. */
#ifndef GOBO_SCENE_FORMAT_ACTORS_H
#define GOBO_SCENE_FORMAT_ACTORS_H

#include "scene/model/model.h"

#define MOST_SECONDS 1e15

typedef struct Actor {
    gobo_actor state;
    size_t model; /* in gobo_scene.models */
    Matrix placement;
    /* Its draws point into these, which are laid out as its rig's are. */
    ARRAY(Matrix) joints;
    ARRAY(float) weights;
    ARRAY(bool) mirrored; /* by skin */
} Actor;

typedef struct Playback {
    const char *animation; /* a name or an index, or NULL */
    double time;
    bool loop;
} Playback;

/* Makes an actor of the model whose draws and lights were added last. `asker` is to blame if the
 * model has no such animation. The scene's bounds grow to hold all of the animation. */
bool gobo__add_actor(const Place *asker, const Model *model, size_t object, mat4s placement,
                     Playback playback);
void gobo__pose_actor(gobo_scene *scene, Actor *actor, int animation, double time);
/* A node's transform in its model, for an actor that is playing an animation. */
mat4s gobo__posed_node(const gobo_scene *scene, const Actor *actor, size_t node);
void gobo__free_actors(gobo_scene *scene);

#endif
