/* Shares the lights that reach a forward-drawn object between three tiers. */
#ifndef GOBO_LIGHT_RANKING_H
#define GOBO_LIGHT_RANKING_H

#include "base/box_tree.h"
#include "layouts/objects.h"
#include "light/brightness.h"
#include "light/slots.h"

typedef struct LightShare {
    uint32_t light; /* index into the frame's lights */
    float share;    /* above 0; a light's shares in the three tiers sum to 1 */
} LightShare;

typedef struct Ranking {
    const LightShare *pixel; /* valid until the next call with this ranker */
    size_t pixel_count;
    bool has_main; /* pixel[0] is the brightest directional light */
    LightShare vertex[VERTEX_LIGHTS];
    size_t vertex_count;
    gobo_sh sh;           /* tier 3, from the irradiance at the centre of the bounds */
    float tier_totals[3]; /* brightness x share in each tier, for the debug view */
} Ranking;

/* A light that reaches the object being ranked. */
typedef struct Candidate {
    const RankedLight *source;
    float brightness;
    float pixel_share, vertex_share;
    float contested_share; /* what a directional light wins with no slot set aside for it */
    bool reserved;         /* has a slot set aside, or can have none */
} Candidate;

/* Zero is empty. */
typedef struct Ranker {
    BoxTree tree;
    const gobo_light *frame_lights;
    ARRAY(RankedLight) lights; /* in the tree's order, then the directional ones */
    ARRAY(RankedLight) unsorted;
    ARRAY(Box) boxes;
    /* Room to rank one object under every light. */
    ARRAY(uint32_t) found;
    ARRAY(Candidate) candidates;
    ARRAY(Contender) contenders;
    ARRAY(float) scores;
    ARRAY(LightShare) pixel;
} Ranker;

/* Takes the lights whose indices are in `usable`; they have no fault, and outlive the ranking.
 * False when there is no memory. */
bool gobo__begin_ranking(const gobo_hooks *hooks, Ranker *ranker, const gobo_light *lights,
                         const uint32_t *usable, size_t usable_count);
/* `bounds` is in the world. Allocates nothing. */
void gobo__rank_lights(Ranker *ranker, Box bounds, uint8_t layers, int pixel_lights,
                       Ranking *ranking);
/* SH lights all of an object as it does the centre, so a light that fills only part of the object's
 * outline is thinned to give as much in all. */
vec3s gobo__light_for_sh(const gobo_light *light, Box bounds, vec3s *toward_light);
void gobo__free_ranker(const gobo_hooks *hooks, Ranker *ranker);

#endif
