#include "frame/visibility/patience.h"

enum { LONGEST_REST = 7 };
enum { CHEAP_WORK = 2000 }; /* about a quarter of a millisecond */

static const float FARTHEST_STEP = 2;   /* metres */
static const float WIDEST_TURN = 0.87f; /* the cosine of 30 degrees */

static bool is_much_the_same(const Patience *patience, const KnownView *view, size_t lamps)
{
    const KnownView *then = &patience->searched;
    return then->first_render == view->first_render && 4 * lamps <= 5 * patience->lamps &&
           glms_vec3_distance(then->origin, view->origin) < FARTHEST_STEP &&
           glms_vec3_dot(then->forward, view->forward) > WIDEST_TURN;
}

bool gobo__is_search_due(const Patience *patience, const KnownView *view, size_t lamps)
{
    return !is_much_the_same(patience, view, lamps) ||
           view->renders > patience->searched.renders + patience->rest;
}

/* Each search in vain earns a longer rest. */
void gobo__note_search(Patience *patience, const KnownView *view, size_t lamps, size_t hidden,
                       size_t work)
{
    uint64_t rest = patience->searched.first_render == view->first_render ? patience->rest : 0;
    rest = 2 * rest + 1 < LONGEST_REST ? 2 * rest + 1 : LONGEST_REST;
    *patience = (Patience){*view, lamps, hidden == 0 && work > CHEAP_WORK ? rest : 0};
}
