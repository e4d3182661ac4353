/* What outlasts a render, and is shared by all views. */
#ifndef GOBO_FRAME_CACHES_H
#define GOBO_FRAME_CACHES_H

#include "frame/lights/cookie_atlas.h"
#include "frame/motion/history.h"
#include "frame/shadows/cache.h"
#include "frame/world/poses.h"

typedef struct Caches {
    Timeline timeline;
    ShadowCache shadows;
    CookieAtlas cookies;
    PoseTable poses;
    Histories histories;
} Caches;

/* `color_bytes` is the size of a texel of the cookie atlas. */
void gobo__init_caches(Caches *caches, const gobo_renderer_desc *desc, int max_side,
                       size_t color_bytes);
/* For when a planned view was not drawn, so that the next trusts nothing in the atlases. */
void gobo__distrust_caches(Caches *caches);
void gobo__free_caches(const gobo_hooks *hooks, Caches *caches);

#endif
