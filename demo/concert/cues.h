/* The cue list: what each group of heads does, and the fades from one cue to the next. */
#ifndef GOBO_DEMO_CONCERT_CUES_H
#define GOBO_DEMO_CONCERT_CUES_H

#include "concert/parts.h"

typedef enum Group { KEYS, RING, FLOOR, TOWERS, ARCH, BRIDGE, LIP, GROUP_COUNT } Group;

enum { CUE_COUNT = 4 };
#define CUE_SECONDS 8.0f

typedef struct Head {
    Group group;
    int index; /* from the nearer end of its group */
    float u;   /* from -1 at one end to 1 at the other */
    vec3s place;
} Head;

/* Gives all of a head's light but its position and its lens. The dimmer is in its colour, and its
 * direction has length 1. The list of cues loops. */
gobo_light play_cues(const Concert *concert, Head head, float seconds);

#endif
