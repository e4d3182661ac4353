/* The game's own shaders, drawn with raylib between gobo's passes: paint and smoke. */
#ifndef EFFECTS_H
#define EFFECTS_H

#include "gobo_raylib.h"

enum { MOST_SPLATS = 16, EFFECTS = 2 };

typedef struct Effects {
    Shader paint, smoke;
    Vector3 splats[MOST_SPLATS];
    int splat_count; /* so far: the oldest is replaced */
    gobo_custom_draw draws[EFFECTS];
} Effects;

void LoadEffects(Lighting *lighting, Effects *effects); /* which must not move afterwards */
void AddSplat(Effects *effects, Vector3 position);

#endif
