/* Shares one depth texture out as square blocks, and keeps them from frame to frame. */
#ifndef GOBO_FRAME_SHADOWS_ATLAS_H
#define GOBO_FRAME_SHADOWS_ATLAS_H

#include "base/sort.h"
#include "light/slots.h"

enum { SMALLEST_BLOCK = 64 };

typedef struct ShadowBlock {
    uint64_t key;
    uint64_t last_used;            /* frame */
    int x, y, side;                /* texels */
    uint32_t start;                /* in smallest blocks along the Z-order curve */
    uint64_t contents[CUBE_FACES]; /* a hash of what each map shows; 0 before it is drawn */
} ShadowBlock;

typedef struct ShadowRequest {
    uint64_t key; /* the same while the light is */
    float ideal_side;
    float importance;
    /* The answer. */
    int wanted_side, side; /* 0 when there is no room */
    float strength;        /* falls to 0 as it nears being left out */
    size_t block;
} ShadowRequest;

typedef struct ShadowAtlas {
    int width, height; /* powers of two; 0 when the budget holds no block */
    ARRAY(ShadowBlock) blocks;
    ARRAY(unsigned char) taken; /* for each smallest block */
    SortList by_key, order;
    ARRAY(Contender) contenders;
    ARRAY(float) scores;
} ShadowAtlas;

void gobo__size_shadow_atlas(ShadowAtlas *atlas, size_t budget, int max_side);
/* Answers every request. False when there is no memory. */
bool gobo__share_shadow_atlas(ShadowAtlas *atlas, const gobo_hooks *hooks, ShadowRequest *requests,
                              size_t count, uint64_t frame);
void gobo__free_shadow_atlas(const gobo_hooks *hooks, ShadowAtlas *atlas);

#endif
