/* The shadows that one view's lights ask the cache for. */
#ifndef GOBO_FRAME_SHADOWS_REQUESTS_H
#define GOBO_FRAME_SHADOWS_REQUESTS_H

#include "frame/draws/callbacks.h"
#include "frame/lights/lights.h"
#include "frame/shadows/cache.h"

typedef struct ShadowInputs {
    const Setup *setup;
    const World *world;
    const Timeline *timeline;
    const Callbacks *callbacks;
    Lights *lights; /* are told of their shadows */
    Draws *draws;   /* gains the casters' batches */
} ShadowInputs;

/* The shadows that one light asks for. */
typedef struct ShadowRequest {
    uint32_t record;
    int count;
    uint32_t shadows[CASCADES]; /* places in the cache: a lamp's one, or a sun's from the finest */
    size_t maps_drawn, triangles; /* its part of the view's ShadowWork */
} ShadowRequest;

ShadowRequest gobo__request_shadows(ShadowCache *cache, const ShadowInputs *in, uint32_t record);

#endif
