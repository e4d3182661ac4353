/* What a model needs in order to move: its nodes, skins and animations, as glTF defines them. */
#ifndef GOBO_SCENE_MODEL_RIG_H
#define GOBO_SCENE_MODEL_RIG_H

#include "scene/model/transform.h"

typedef enum Property { MOVES, TURNS, SCALES, MORPHS } Property;

typedef enum Interpolation { KEYS_LINEAR, KEYS_STEP, KEYS_CUBIC } Interpolation;

typedef struct Channel {
    size_t node;
    Property property;
    Interpolation interpolation;
    size_t keys, width;   /* a cubic key has three of `width`: tangent in, value, tangent out */
    size_t times, values; /* where they start in Rig.numbers */
} Channel;

typedef struct Node {
    Pose rest;
    Matrix rest_matrix; /* what counts until a channel moves it */
    size_t parent;      /* in Rig.nodes, plus 1; 0 for a root */
    Range weights;      /* its mesh's morph weights, in Rig.weights */
    /* As last posed. */
    Pose pose;
    Matrix global;
    bool moved, placed;
} Node;

typedef struct Joint {
    size_t node;
    Matrix inverse_bind;
} Joint;

typedef struct Rig {
    ARRAY(Node) nodes; /* by their index in the file */
    ARRAY(Joint) joints;
    ARRAY(Range) skins; /* ranges of `joints` */
    ARRAY(float) rest_weights, weights, numbers;
    ARRAY(Channel) channels;
    ARRAY(gobo_animation) animations;
    ARRAY(Range) clips; /* for each animation, its range of `channels` */
} Rig;

/* Sets every node's `global`, and `weights`. Past either end of its keys, a channel holds still. */
void gobo__pose_rig(Rig *rig, int animation, float time);
/* The `global` that these channels would give one node, found without posing the rig, which actors
 * share. */
mat4s gobo__node_transform(const Rig *rig, size_t node, Range channels, float time);
/* The one with that name, or else that index in digits; or GOBO_NO_ANIMATION. */
int gobo__find_animation(const Rig *rig, const char *wanted);
bool gobo__spells_index(const char *text, size_t index);
void gobo__free_rig(const gobo_hooks *hooks, Rig *rig);

#endif
