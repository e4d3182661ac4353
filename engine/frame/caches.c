#include "frame/caches.h"

void gobo__init_caches(Caches *caches, const gobo_renderer_desc *desc, int max_side,
                       size_t color_bytes)
{
    gobo__size_shadow_atlas(&caches->shadows.atlas, desc->shadow_budget, max_side);
    caches->cookies.budget = desc->cookie_budget / color_bytes;
    caches->cookies.max_side = max_side;
}

void gobo__distrust_caches(Caches *caches)
{
    gobo__forget_shadows(&caches->shadows);
    caches->cookies.lost = true;
    gobo__forget_poses(&caches->poses);
    gobo__distrust_history(&caches->histories);
}

void gobo__free_caches(const gobo_hooks *hooks, Caches *caches)
{
    gobo__free_shadow_cache(hooks, &caches->shadows);
    gobo__free_cookie_atlas(hooks, &caches->cookies);
    gobo__free_poses(hooks, &caches->poses);
    gobo__free_histories(hooks, &caches->histories);
}
