/* Where a rule would jump, the result is a blend of the rankings on either side of it. Each blend
 * empties a slot before another light fills it. */
#include "light/ranking.h"

#include "light/sh.h"

/* Shares of the brightest directional light's brightness. A slot is emptied for another directional
 * light as it rises from RIVAL_CLAIMS to RIVAL_FILLS, and it fills that slot from there to 1. */
#define RIVAL_CLAIMS 0.6f
#define RIVAL_FILLS 0.8f

static bool reserve(const gobo_hooks *hooks, Ranker *ranker, size_t count)
{
    return ARRAY_RESERVE(hooks, &ranker->unsorted, count) &&
           ARRAY_RESERVE(hooks, &ranker->lights, count) &&
           ARRAY_RESERVE(hooks, &ranker->boxes, count) &&
           ARRAY_RESERVE(hooks, &ranker->found, count) &&
           ARRAY_RESERVE(hooks, &ranker->candidates, count) &&
           ARRAY_RESERVE(hooks, &ranker->contenders, count) &&
           ARRAY_RESERVE(hooks, &ranker->scores, count) &&
           ARRAY_RESERVE(hooks, &ranker->pixel, count);
}

bool gobo__begin_ranking(const gobo_hooks *hooks, Ranker *ranker, const gobo_light *lights,
                         const uint32_t *usable, size_t usable_count)
{
    ranker->frame_lights = lights;
    ranker->lights.count = ranker->tree.count = 0;
    if (!reserve(hooks, ranker, usable_count))
        return false;
    RankedLight *unsorted = ranker->unsorted.items;
    size_t local_count = 0, first_directional = usable_count;
    for (size_t i = 0; i < usable_count; i++) {
        RankedLight source = gobo__ranked_light(lights, usable[i]);
        if (source.power <= 0)
            continue;
        if (source.type == GOBO_LIGHT_DIRECTIONAL) {
            unsorted[--first_directional] = source;
        } else {
            ranker->boxes.items[local_count] = gobo__brightness_bounds(&source);
            unsorted[local_count++] = source;
        }
    }
    if (!gobo__build_box_tree(hooks, &ranker->tree, ranker->boxes.items, local_count))
        return false;

    for (size_t i = 0; i < local_count; i++)
        ranker->lights.items[ranker->lights.count++] =
            unsorted[ranker->tree.entries.items[i].index];
    for (size_t i = usable_count; i > first_directional; i--)
        ranker->lights.items[ranker->lights.count++] = unsorted[i - 1];
    return true;
}

/* One object's ranking, under way. */
typedef struct Contest {
    Ranker *ranker;
    Candidate *candidates; /* the directional ones first */
    size_t count, directional_count;
    Candidate *main;
    float slots; /* left for auto lights; fractional while a high light approaches */
} Contest;

static void add_candidate(Contest *contest, const RankedLight *source, Brightness brightness)
{
    contest->slots -= brightness.claim;
    if (brightness.value <= 0)
        return;
    gobo_importance importance = source->importance;
    contest->candidates[contest->count++] = (Candidate){
        .source = source,
        .brightness = brightness.value,
        .pixel_share = (float)(importance == GOBO_IMPORTANCE_HIGH),
        .reserved = importance != GOBO_IMPORTANCE_AUTO,
    };
}

static void gather_directional(Contest *contest, uint8_t layers)
{
    const Ranker *ranker = contest->ranker;
    for (size_t i = ranker->tree.count; i < ranker->lights.count; i++) {
        const RankedLight *source = &ranker->lights.items[i];
        if (!(source->layers & layers))
            continue;
        gobo_importance importance = source->importance;
        add_candidate(contest, source,
                      (Brightness){source->power, (float)(importance == GOBO_IMPORTANCE_HIGH)});
        if (importance != GOBO_IMPORTANCE_LOW &&
            (!contest->main || source->power > contest->main->brightness))
            contest->main = &contest->candidates[contest->count - 1];
    }
    contest->directional_count = contest->count;
    if (contest->main && !contest->main->reserved) {
        contest->main->reserved = true;
        contest->main->pixel_share = 1;
        contest->slots--;
    }
}

/* Adds weight x its share of the slots to each unreserved candidate's pixel_share. */
static void award_slots(Contest *contest, float weight)
{
    Contender *contenders = contest->ranker->contenders.items;
    size_t count = 0;
    for (uint32_t i = 0; i < contest->count; i++) {
        const Candidate *candidate = &contest->candidates[i];
        if (!candidate->reserved)
            contenders[count++] =
                (Contender){candidate->brightness, candidate->source->index, i, 0};
    }
    float slots = clamp_to(contest->slots, 0, (float)count);
    size_t whole = (size_t)slots;
    const float weights[2] = {1 - (slots - (float)whole), slots - (float)whole};
    for (size_t extra = 0; extra < 2 && weights[extra] > 0; extra++) {
        gobo__share_slots(contenders, count, whole + extra, contest->ranker->scores.items);
        for (size_t i = 0; i < count; i++)
            contest->candidates[contenders[i].owner].pixel_share +=
                weight * weights[extra] * contenders[i].share;
    }
}

static float ramp(float value, float from, float to)
{
    return clamp_to((value - from) / (to - from), 0, 1);
}

/* The brightest unreserved directional light, if it is near enough to the main one to claim. */
static Candidate *next_rival(const Contest *contest)
{
    Candidate *rival = NULL;
    for (size_t i = 0; contest->main && i < contest->directional_count; i++) {
        Candidate *candidate = &contest->candidates[i];
        if (!candidate->reserved &&
            candidate->brightness > RIVAL_CLAIMS * contest->main->brightness &&
            (!rival || candidate->brightness > rival->brightness))
            rival = candidate;
    }
    return rival;
}

/* Blends toward the ranking in which one more rival has a slot set aside, rival by rival. */
static void share_pixel_slots(Contest *contest)
{
    award_slots(contest, 1);
    for (size_t i = 0; i < contest->directional_count; i++)
        contest->candidates[i].contested_share = contest->candidates[i].pixel_share;
    for (Candidate *rival = next_rival(contest); rival; rival = next_rival(contest)) {
        float ratio = rival->brightness / contest->main->brightness;
        float claim = ramp(ratio, RIVAL_CLAIMS, RIVAL_FILLS);
        rival->reserved = true;
        rival->pixel_share = max_of(rival->contested_share, ramp(ratio, RIVAL_FILLS, 1));
        contest->slots--;
        for (size_t i = 0; i < contest->count; i++)
            if (!contest->candidates[i].reserved)
                contest->candidates[i].pixel_share *= 1 - claim;
        award_slots(contest, claim);
    }
}

/* A blend of whole shares is whole, whatever its rounding. */
static float settle(float share, float whole)
{
    return share > 0.99999f * whole ? whole : share;
}

static void list_pixel_light(Contest *contest, Candidate *candidate, Ranking *ranking)
{
    candidate->pixel_share = settle(candidate->pixel_share, 1);
    if (candidate->pixel_share > 0)
        contest->ranker->pixel.items[ranking->pixel_count++] =
            (LightShare){candidate->source->index, candidate->pixel_share};
    ranking->tier_totals[0] += candidate->brightness * candidate->pixel_share;
}

vec3s gobo__light_for_sh(const gobo_light *light, Box bounds, vec3s *toward_light)
{
    vec3s at_centre = gobo__light_at(light, box_centre(bounds), toward_light);
    float brightest = glms_vec3_max(vec3_of(light->color)) * light->intensity;
    if (light->type == GOBO_LIGHT_DIRECTIONAL || !(glms_vec3_max(at_centre) > 1e-30f * brightest))
        return at_centre;
    vec3s size = glms_vec3_sub(bounds.max, bounds.min);
    float outline = glms_vec3_dot(glms_vec3_abs(*toward_light),
                                  (vec3s){{size.y * size.z, size.z * size.x, size.x * size.y}});
    float distance = glms_vec3_distance(vec3_of(light->position), box_centre(bounds));
    float area = gobo__lit_area(light, distance, glms_vec3_max(at_centre) / brightest);
    return area < outline ? glms_vec3_scale(at_centre, area / outline) : at_centre;
}

static void add_to_sh(const Contest *contest, const Candidate *candidate, float share,
                      const Box *bounds, Ranking *ranking)
{
    if (share <= 0)
        return;
    const gobo_light *source = &contest->ranker->frame_lights[candidate->source->index];
    vec3s toward_light, light = gobo__light_for_sh(source, *bounds, &toward_light);
    gobo__sh_add_distant(&ranking->sh, toward_light, glms_vec3_scale(light, share));
    ranking->tier_totals[2] += candidate->brightness * share;
}

/* A point light that is partly per pixel contends for a vertex slot only for the part that is left.
 * So the slots are shared out level by level, among those with more than that level left. */
static void award_vertex_slots(Contest *contest)
{
    Contender *contenders = contest->ranker->contenders.items;
    for (float level = 0; level < 1;) {
        size_t count = 0;
        float next_level = 1;
        for (uint32_t i = 0; i < contest->count; i++) {
            const Candidate *candidate = &contest->candidates[i];
            float left = 1 - candidate->pixel_share;
            if (left > level && candidate->source->type == GOBO_LIGHT_POINT) {
                contenders[count++] =
                    (Contender){candidate->brightness, candidate->source->index, i, 0};
                next_level = min_of(next_level, left);
            }
        }
        gobo__share_slots(contenders, count, VERTEX_LIGHTS, contest->ranker->scores.items);
        for (size_t i = 0; i < count; i++)
            contest->candidates[contenders[i].owner].vertex_share +=
                (next_level - level) * contenders[i].share;
        level = next_level;
    }
}

/* The levels can have different winners. Taking the fifth largest share off them all leaves four.
 * It is at most 0.8, since the shares sum to at most 4. */
static float excess_vertex_share(const Contest *contest)
{
    float *shares = contest->ranker->scores.items;
    size_t count = 0;
    for (size_t i = 0; i < contest->count; i++)
        if (contest->candidates[i].vertex_share > 0)
            shares[count++] = contest->candidates[i].vertex_share;
    return count > VERTEX_LIGHTS ? gobo__value_in_place(shares, count, VERTEX_LIGHTS) : 0;
}

static void share_lower_tiers(Contest *contest, const Box *bounds, Ranking *ranking)
{
    award_vertex_slots(contest);
    float excess = excess_vertex_share(contest);
    for (size_t i = 0; i < contest->count; i++) {
        const Candidate *candidate = &contest->candidates[i];
        float left = 1 - candidate->pixel_share;
        float share = settle(max_of(candidate->vertex_share - excess, 0) / (1 - excess), left);
        if (share > 0)
            ranking->vertex[ranking->vertex_count++] =
                (LightShare){candidate->source->index, share};
        ranking->tier_totals[1] += candidate->brightness * share;
        add_to_sh(contest, candidate, left - share, bounds, ranking);
    }
}

/* With no branch to mispredict, the lights come from memory side by side. */
static void drop_out_of_range(Ranker *ranker, Box bounds)
{
    uint32_t *found = ranker->found.items;
    size_t count = 0;
    for (size_t i = 0; i < ranker->found.count; i++) {
        found[count] = found[i];
        count += within_range(&ranker->lights.items[found[i]], &bounds);
    }
    ranker->found.count = count;
}

void gobo__rank_lights(Ranker *ranker, Box bounds, uint8_t layers, int pixel_lights,
                       Ranking *ranking)
{
    ranker->found.count = gobo__query_box_leaves(&ranker->tree, bounds, ranker->found.items);
    Contest contest = {ranker, ranker->candidates.items, .slots = (float)pixel_lights};
    gather_directional(&contest, layers);
    drop_out_of_range(ranker, bounds);
    for (size_t i = 0; i < ranker->found.count; i++) {
        const RankedLight *source = &ranker->lights.items[ranker->found.items[i]];
        if (source->layers & layers)
            add_candidate(&contest, source, gobo__brightness_at(source, &bounds));
    }
    share_pixel_slots(&contest);

    *ranking = (Ranking){.pixel = ranker->pixel.items, .has_main = contest.main != NULL};
    if (contest.main)
        list_pixel_light(&contest, contest.main, ranking);
    for (size_t i = 0; i < contest.count; i++)
        if (&contest.candidates[i] != contest.main)
            list_pixel_light(&contest, &contest.candidates[i], ranking);
    share_lower_tiers(&contest, &bounds, ranking);
}

void gobo__free_ranker(const gobo_hooks *hooks, Ranker *ranker)
{
    gobo__free_box_tree(hooks, &ranker->tree);
    ARRAY_FREE(hooks, &ranker->lights);
    ARRAY_FREE(hooks, &ranker->unsorted);
    ARRAY_FREE(hooks, &ranker->boxes);
    ARRAY_FREE(hooks, &ranker->found);
    ARRAY_FREE(hooks, &ranker->candidates);
    ARRAY_FREE(hooks, &ranker->contenders);
    ARRAY_FREE(hooks, &ranker->scores);
    ARRAY_FREE(hooks, &ranker->pixel);
}
