/* Dust in the air and water in the pool: the demo's own shaders, which gobo lights. */
#ifndef GOBO_DEMO_NAVE_EFFECTS_H
#define GOBO_DEMO_NAVE_EFFECTS_H

#include <gobo/gobo.h>

typedef struct Effects {
    uint32_t dust_program, water_program, no_vertices;
    float seconds;
    gobo_custom_draw draws[2];
} Effects;

/* The Effects must not move afterwards. Failures are printed. */
bool create_effects(gobo_renderer *renderer, Effects *effects);
void destroy_effects(Effects *effects); /* a zeroed one is fine */
void stage_effects(Effects *effects, float seconds, gobo_frame *frame);

#endif
