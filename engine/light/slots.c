/* A winner's share falls to 0 as its score comes down to that of the best loser, so two lights
 * trade a slot while neither uses it. Alone, that would leave identical lamps with no share at all.
 * So those beyond the last slot in a soft ranking, where near-ties go by order, are first marked
 * down by one band: that moves the trade away from the exact tie, and keeps it continuous. */
#include "light/slots.h"

#include "base/vector.h"

#define BAND 0.2f /* a lead of this fraction over the best loser earns a whole share */
#define TIE 0.3f  /* a lead of this fraction overcomes a lower order */

float gobo__value_in_place(float *values, size_t count, size_t place)
{
    ptrdiff_t first = 0, last = (ptrdiff_t)count - 1, wanted = (ptrdiff_t)place;
    while (first < last) {
        float pivot = values[wanted];
        ptrdiff_t left = first, right = last;
        while (left <= right) {
            while (values[left] > pivot)
                left++;
            while (values[right] < pivot)
                right--;
            if (left <= right) {
                float value = values[left];
                values[left++] = values[right];
                values[right--] = value;
            }
        }
        first = right < wanted ? left : first;
        last = wanted < left ? right : last;
    }
    return values[wanted];
}

/* How surely `a` ranks ahead of `b`, from 0 to 1. With the two swapped, it is 1 less this. */
static float is_ahead(const Contender *a, const Contender *b)
{
    if (a->order < b->order)
        return 1 - clamp_to((b->score / a->score - 1) / TIE, 0, 1);
    return clamp_to((a->score / b->score - 1) / TIE, 0, 1);
}

/* How surely `one` ranks past the last slot, from 0 to 1. */
static float beyond_slots(const Contender *contenders, size_t count, size_t slots,
                          const Contender *one)
{
    float beyond = 1 - (float)slots;
    for (size_t i = 0; i < count && beyond < 1; i++)
        if (&contenders[i] != one && contenders[i].score * (1 + TIE) > one->score)
            beyond += is_ahead(&contenders[i], one);
    return clamp_to(beyond, 0, 1);
}

void gobo__share_slots(Contender *contenders, size_t count, size_t slots, float *scratch)
{
    if (count <= slots || slots == 0) {
        for (size_t i = 0; i < count; i++)
            contenders[i].share = slots > 0 ? 1.0f : 0.0f;
        return;
    }
    for (size_t i = 0; i < count; i++)
        scratch[i] = contenders[i].score;
    float loser = gobo__value_in_place(scratch, count, slots);

    /* Far above the best loser nothing is marked down, and far below it nothing matters. */
    for (size_t i = 0; i < count; i++) {
        float score = contenders[i].score;
        if (score < loser * (1 + TIE) && score * (1 + BAND) > loser)
            score /= 1 + BAND * beyond_slots(contenders, count, slots, &contenders[i]);
        scratch[i] = contenders[i].share = score;
    }
    loser = gobo__value_in_place(scratch, count, slots);
    for (size_t i = 0; i < count; i++) {
        float lead = contenders[i].share - loser;
        /* The excess makes a lead of exactly one band a whole share, however it was rounded. */
        contenders[i].share =
            lead > 0 ? min_of(1.0001f * lead / max_of(BAND * loser, FLT_MIN), 1) : 0;
    }
}
