/* The built-in place: a gothic nave at dusk. The renderer owns all that it is made of. */
#ifndef GOBO_DEMO_NAVE_NAVE_H
#define GOBO_DEMO_NAVE_NAVE_H

#include "nave/parts.h"

bool create_nave(gobo_renderer *renderer, const Patterns *patterns, Nave *nave);
gobo_camera nave_camera(void);
/* Adds the building and exactly `light_count` lights to an empty cast, and sets the frame's air and
 * quality. */
void stage_nave(const Nave *nave, size_t light_count, float seconds, Cast *cast, gobo_frame *frame);

#endif
