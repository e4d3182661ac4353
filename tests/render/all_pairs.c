/* A covering array, built greedily (AETG: Cohen, Dalal, Fredman and Patton). */
#include "options.h"

enum { MOST_CHOICES = 256, CANDIDATES = 6, NOT_CHOSEN = UINT8_MAX };

/* A bit for each value of the second option that this value of the first has not yet met. */
typedef uint16_t Unmet[MOST_OPTIONS][MOST_VALUES][MOST_OPTIONS];

static size_t random_below(uint32_t *seed, size_t count)
{
    return (size_t)random_between(seed, 0, (float)count) % count;
}

/* Pairs with the options that are chosen count most, and the rest break ties. */
static int worth_of(Unmet unmet, const Choice *choice, size_t option, int value)
{
    int worth = 0;
    for (size_t other = 0; other < OPTION_COUNT; other++) {
        unsigned values = unmet[option][value][other], chosen = choice->values[other];
        worth += chosen == NOT_CHOSEN ? values != 0 : (int)(values >> chosen & 1) * MOST_OPTIONS;
    }
    return worth;
}

/* Gives how many new pairs it has. */
static int propose(Unmet unmet, uint32_t *seed, Choice *choice)
{
    size_t order[MOST_OPTIONS];
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        size_t place = random_below(seed, i + 1);
        order[i] = place < i ? order[place] : i;
        order[place] = i;
    }
    memset(choice, NOT_CHOSEN, sizeof *choice);
    int pairs = 0;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        int count = OPTIONS[order[i]].values, first = (int)random_below(seed, (size_t)count);
        int best = first, most = -1;
        for (int k = first; k < first + count; k++) {
            int worth = worth_of(unmet, choice, order[i], k % count);
            best = worth > most ? k % count : best;
            most = worth > most ? worth : most;
        }
        choice->values[order[i]] = (uint8_t)best;
        pairs += most / MOST_OPTIONS;
    }
    return pairs;
}

size_t cover_all_pairs(uint32_t seed, Choice **choices)
{
    uint16_t(*unmet)[MOST_VALUES][MOST_OPTIONS] = scratch(sizeof(Unmet));
    for (size_t i = 0; i < OPTION_COUNT; i++)
        for (int value = 0; value < OPTIONS[i].values; value++)
            for (size_t other = 0; other < OPTION_COUNT; other++)
                unmet[i][value][other] = other == i ? 0 : (1 << OPTIONS[other].values) - 1;
    *choices = scratch(MOST_CHOICES * sizeof **choices);
    for (size_t count = 0; count < MOST_CHOICES; count++) {
        Choice *best = &(*choices)[count], candidate;
        int most = 0;
        for (int i = 0; i < CANDIDATES; i++) {
            int pairs = propose(unmet, &seed, &candidate);
            *best = pairs > most ? candidate : *best;
            most = pairs > most ? pairs : most;
        }
        if (most == 0)
            return count;
        for (size_t i = 0; i < OPTION_COUNT; i++)
            for (size_t other = 0; other < OPTION_COUNT; other++)
                unmet[i][best->values[i]][other] &= ~(1 << best->values[other]);
    }
    fail_msg("the options need more than %d choices", MOST_CHOICES);
    return 0;
}
