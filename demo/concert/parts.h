/* The hall's measures, and what the concert is made of. The audience looks along -Z. */
#ifndef GOBO_DEMO_CONCERT_PARTS_H
#define GOBO_DEMO_CONCERT_PARTS_H

#include "cast.h"
#include "patterns.h"

/* Metres. The deck's front edge is at z = 0. */
#define DECK_HEIGHT 1.3f
#define DECK_HALF_WIDTH 13.0f
#define DECK_DEPTH 11.0f
#define BEAT 0.5f /* seconds */

typedef enum Slot { OPEN, SUNBURST, STARS, TRELLIS, SPOKES, DOTS, BARS, FLAMES, SLOT_COUNT } Slot;

typedef struct Concert {
    gobo_mesh deck, hall, trusses, drums, screen;
    gobo_mesh yoke, head, lens;
    gobo_mesh limb, torso, guitar, fan;
    gobo_material boards, drapes, steel, housing, glow, clothes, picture;
    gobo_cookie slots[SLOT_COUNT]; /* of the heads' two wheels */
    gobo_cookie picture_cookie;
} Concert;

#endif
