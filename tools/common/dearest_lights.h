/* The lights that cost a view the most, for the command's table and the demo's panel. */
#ifndef GOBO_COMMON_DEAREST_LIGHTS_H
#define GOBO_COMMON_DEAREST_LIGHTS_H

#include <gobo/gobo.h>

typedef struct DearLight {
    size_t index; /* in the frame's lights */
    gobo_light light;
    gobo_light_cost cost;
} DearLight;

/* Zero is empty. */
typedef struct DearestLights {
    DearLight *items; /* the dearest first; none that costs nothing */
    size_t count;
} DearestLights;

/* Draws the frame, and replaces the list with at most `most` of its lights. Failures are printed.
 */
bool find_dearest_lights(gobo_renderer *renderer, const gobo_frame *frame, size_t most,
                         DearestLights *dearest);
void print_dearest_lights(const DearestLights *dearest);
void free_dearest_lights(DearestLights *dearest);

/* Indexed by gobo_light_type, and ending with NULL. */
extern const char *const light_names[];

#endif
