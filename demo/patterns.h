/* The cookies of lamps and stage lights. */
#ifndef GOBO_DEMO_PATTERNS_H
#define GOBO_DEMO_PATTERNS_H

#include "paint.h"

enum { GOBO_WHEEL_SLOTS = 3 };

typedef struct Patterns {
    gobo_cookie lantern, votive, spark; /* cubes */
    gobo_cookie wheel[GOBO_WHEEL_SLOTS];
    gobo_cookie ripples, clouds; /* these repeat */
} Patterns;

bool create_patterns(gobo_renderer *renderer, Patterns *patterns);

/* The holes of a pierced lantern, as a panorama. */
vec3s paint_piercing(vec2s uv, const void *subject);

#endif
