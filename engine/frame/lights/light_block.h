/* Aims and culls lights a block at a time. Most steps are loops over arrays with no branch in them,
 * which compilers turn into SSE or NEON. */
#ifndef GOBO_FRAME_LIGHTS_LIGHT_BLOCK_H
#define GOBO_FRAME_LIGHTS_LIGHT_BLOCK_H

#include "frame/view/view.h"
#include "light/optics.h"

enum { BLOCK_LIGHTS = 32 };

typedef struct LightBlock {
    int count;
    /* Given by add_to_block(). */
    const gobo_light *lights[BLOCK_LIGHTS];
    float position[3][BLOCK_LIGHTS]; /* relative to the view's origin */
    float range[BLOCK_LIGHTS], cosine[BLOCK_LIGHTS], sine[BLOCK_LIGHTS];
    float direction[3][BLOCK_LIGHTS], up[3][BLOCK_LIGHTS];
    /* Found by gobo__cull_block(). */
    float forward[3][BLOCK_LIGHTS], right[3][BLOCK_LIGHTS];
    int rect[4][BLOCK_LIGHTS]; /* low x, low y, high x, high y: every pixel that it may light */
    int visible[BLOCK_LIGHTS];
} LightBlock;

static inline void enclose_in_block(LightBlock *block, int i, const View *view, LightReach reach)
{
    for (int k = 0; k < 3; k++)
        block->position[k][i] = reach.position.raw[k] - view->origin.raw[k];
    block->range[i] = reach.range;
    block->cosine[i] = reach.cosine;
    block->sine[i] = reach.sine;
}

/* The block must have room, and have started as zero. The light has no fault. */
static inline void add_to_block(LightBlock *block, const View *view, const gobo_light *light)
{
    int i = block->count++;
    bool local = light->type != GOBO_LIGHT_DIRECTIONAL;
    block->lights[i] = light;
    for (int k = 0; k < 3; k++) {
        block->position[k][i] = local ? light->position[k] - view->origin.raw[k] : 0;
        block->direction[k][i] = light->direction[k];
        block->up[k][i] = light->up[k];
    }
    block->range[i] = local ? light->range : MAX_LENGTH;
    block->cosine[i] = -1;
    block->sine[i] = 0;
    if (has_cone(light) && has_lens_or_prism(light))
        enclose_in_block(block, i, view, gobo__light_reach(light));
    else if (has_cone(light))
        gobo__spot_reach(light, &block->cosine[i], &block->sine[i]);
}

void gobo__cull_block(LightBlock *block, const View *view);

static inline vec3s block_vector(const float values[3][BLOCK_LIGHTS], int i)
{
    return (vec3s){{values[0][i], values[1][i], values[2][i]}};
}

#endif
