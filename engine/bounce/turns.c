#include "bounce/turns.h"

#include "bounce/attention.h"

enum { FEW_LAMPS = 8 };     /* more are sampled more coarsely, and their errors average out */
enum { RANKING_STEPS = 6 }; /* for each lamp */
enum { SHORTEST_TURN = 5 * STEPS_IN_MICROSECOND, LONGEST_TURN = 1000 * STEPS_IN_MICROSECOND };

static bool is_sun(const Lamp *lamp)
{
    return lamp->shine.emitter.light.type == GOBO_LIGHT_DIRECTIONAL;
}

static bool is_behind(const Lamp *lamp)
{
    return lamp->stale || lamp->owed_since.count > 0 || lamp->resumes_at.cell > 0 ||
           !glms_vec3_eqv(lamp->color, lamp->gifts.color);
}

bool gobo__is_any_lamp_behind(const Lamps *lamps)
{
    bool found = false;
    for (size_t i = 0; i < lamps->all.count && !found; i++)
        found = is_behind(&lamps->all.items[i]);
    return found;
}

static Giver giver_of(Turns *turns, const Lamps *lamps, const Lamp *lamp, const Field *field)
{
    Box reach = is_sun(lamp) ? box_around(glms_vec3_zero(), glms_vec3_broadcast(MAX_LENGTH))
                             : gobo__reach_bounds(&lamp->shine.reach);
    return (Giver){.shine = &lamp->shine,
                   .reach = box_widened(reach, 0.5f * field->grids[0].spacing),
                   .seed = lamp->index,
                   .room = (float)turns->most_gifts / (float)lamps->all.count,
                   .coarse_from = clamp_to(8 * FEW_LAMPS / (float)lamps->all.count, 1.5f, 8),
                   .scratch = &turns->fresh};
}

/* Where it reaches now, and where it has gifts. */
static void note_debts(uint32_t *owed_since, uint32_t now, const Lamp *lamp, const Field *field,
                       Box reach)
{
    for (uint32_t i = 0; i < field->districts.count; i++)
        if (!owed_since[i] && boxes_overlap(field->districts.items[i].bounds, reach))
            owed_since[i] = now;
    for (size_t i = 0; i < lamp->gifts.all.count;) {
        uint32_t district = field->patches.items[lamp->gifts.all.items[i].patch].district;
        owed_since[district] = owed_since[district] ? owed_since[district] : now;
        i = gobo__first_gift_from(&lamp->gifts, field, (CellNumber){district + 1, 0});
    }
}

/* Serving by this gives the least lag, weighed by worth, when all change all the time. */
static uint64_t queue_key(float worth, uint32_t waited)
{
    return ~sort_key_of(worth * (1 + (float)waited) * (1 + (float)waited));
}

/* A small pool is done in one turn, so that it is never seen half moved. */
static void pay_debts(Turns *turns, Lamp *lamp, Field *field, const Giver *giver)
{
    Ledger *ledger = field->tracer.ledger;
    size_t count = field->districts.count, paid = 0;
    uint32_t *owed_since = lamp->owed_since.count
                               ? lamp->owed_since.items
                               : memset(turns->owed_since.items, 0, count * sizeof(uint32_t));
    if (lamp->stale)
        note_debts(owed_since, turns->update, lamp, field, giver->reach);
    lamp->stale = false;
    SortList *queue = &turns->districts;
    queue->count = 0;
    for (size_t i = 0; i < count; i++)
        if (owed_since[i])
            queue->items[queue->count++] = (SortItem){
                queue_key(field->districts.items[i].attention, turns->update - owed_since[i]), i};
    (void)gobo__sort(&ledger->hooks, queue);
    ledger->steps += count / 4 + 2 * queue->count;
    uint64_t end = ledger->steps + LONGEST_TURN;
    for (CellNumber *at = &lamp->resumes_at;
         (at->cell > 0 || paid < queue->count) && ledger->steps < end && !ledger->failed;) {
        if (at->cell == 0) {
            at->district = (uint32_t)queue->items[paid++].index;
            owed_since[at->district] = 0;
        }
        at->cell = gobo__renew_gifts(&lamp->gifts, field, giver, *at, end);
    }
    if (paid == queue->count)
        lamp->owed_since.count = 0;
    else if (lamp->owed_since.count == 0 && ARRAY_RESIZE(&ledger->hooks, &lamp->owed_since, count))
        memcpy(lamp->owed_since.items, owed_since, count * sizeof *owed_since);
}

static void take_turn(Turns *turns, const Lamps *lamps, Lamp *lamp, Field *field)
{
    uint64_t start = field->tracer.ledger->steps;
    if (!glms_vec3_eqv(lamp->color, lamp->gifts.color))
        gobo__recolor_gifts(&lamp->gifts, field, lamp->color);
    if (is_behind(lamp)) {
        Giver giver = giver_of(turns, lamps, lamp, field);
        pay_debts(turns, lamp, field, &giver);
        lamp->cost = (uint32_t)(field->tracer.ledger->steps - start);
    }
    lamp->waits_since = 0;
    turns->taken++;
}

/* That of its pool as it was, by a few of its gifts, and of where it has got to. */
static float attention_to(const Lamp *lamp, const Field *field, vec3s focus)
{
    enum { SAMPLES = 8 };
    const LightReach *reach = &lamp->shine.reach;
    const GiftList *gifts = &lamp->gifts.all;
    float ahead = 0.25f * max_of(reach->cosine, 0) * reach->range;
    vec3s heart = is_sun(lamp) ? focus : vec3_along(reach->position, reach->forward, ahead);
    float sum = 0.5f * gobo__attention_at(field, heart, focus);
    for (size_t i = 1; i < 2 * SAMPLES && gifts->count > 0; i += 2) {
        uint32_t patch = gifts->items[i * gifts->count / (2 * SAMPLES)].patch;
        sum += field->districts.items[field->patches.items[patch].district].attention / SAMPLES;
    }
    return sum;
}

static float flux_of(const Lamp *lamp)
{
    return max_of((float)lamp->gifts.sum, 0) *
           glms_vec3_max(glms_vec3_maxv(lamp->color, lamp->gifts.color));
}

/* The root keeps a dim lamp in a cellar from waiting on all the bright ones outside. One that is
 * new, or has lit nothing, may be bright for all that is known. */
static float worth_of(const Lamp *lamp, const Field *field, vec3s focus, float mean_flux)
{
    float flux = flux_of(lamp) + (lamp->cost == 0 ? 1 : 0.01f) * mean_flux;
    return attention_to(lamp, field, focus) * sqrtf(flux / (float)(lamp->cost + SHORTEST_TURN));
}

static float mean_flux_of(const Lamps *lamps)
{
    float mean = 1e-20f;
    for (size_t i = 0; i < lamps->all.count; i++)
        mean += flux_of(&lamps->all.items[i]) / (float)lamps->all.count;
    return mean;
}

/* False if none is behind. Of very many it takes a part, or ranking them would be all the work. */
static bool queue_lamps(Turns *turns, Lamps *lamps, const Field *field, vec3s focus,
                        float mean_flux)
{
    Ledger *ledger = field->tracer.ledger;
    uint64_t longest = 1 + ledger->limit / (8 * RANKING_STEPS);
    SortList *queue = &turns->lamps;
    queue->count = 0;
    for (size_t i = 0; i < lamps->all.count && queue->count < longest; i++) {
        turns->last_ranked = turns->last_ranked + 1 < lamps->all.count ? turns->last_ranked + 1 : 0;
        Lamp *lamp = &lamps->all.items[turns->last_ranked];
        if (!is_behind(lamp))
            continue;
        lamp->waits_since = lamp->waits_since ? lamp->waits_since : turns->update;
        queue->items[queue->count++] = (SortItem){
            queue_key(worth_of(lamp, field, focus, mean_flux), turns->update - lamp->waits_since),
            turns->last_ranked};
    }
    ledger->steps += RANKING_STEPS * queue->count;
    return gobo__sort(&ledger->hooks, queue) && queue->count > 0;
}

bool gobo__take_turns(Turns *turns, Lamps *lamps, Field *field, vec3s focus)
{
    Ledger *ledger = field->tracer.ledger;
    if (!gobo__is_any_lamp_behind(lamps))
        return true;
    turns->update = turns->update % UINT32_MAX + 1;
    if (!ARRAY_RESERVE(&ledger->hooks, &turns->lamps, 2 * lamps->all.count) ||
        !ARRAY_RESERVE(&ledger->hooks, &turns->districts, 2 * field->districts.count) ||
        !ARRAY_RESERVE(&ledger->hooks, &turns->owed_since, field->districts.count))
        return false;
    float mean_flux = mean_flux_of(lamps);
    for (bool first = true; queue_lamps(turns, lamps, field, focus, mean_flux);)
        for (size_t i = 0; i < turns->lamps.count; i++, first = false) {
            if (!first && is_spent(ledger))
                return false;
            take_turn(turns, lamps, &lamps->all.items[turns->lamps.items[i].index], field);
        }
    return true;
}

void gobo__free_turns(Turns *turns, Ledger *ledger)
{
    ARRAY_FREE(&ledger->hooks, &turns->lamps);
    ARRAY_FREE(&ledger->hooks, &turns->districts);
    ARRAY_FREE(&ledger->hooks, &turns->owed_since);
    ARRAY_FREE(&ledger->hooks, &turns->fresh);
}
