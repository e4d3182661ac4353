/* The second show: moving heads that play a cue list through drifting haze. The renderer owns all
 * that it is made of. */
#ifndef GOBO_DEMO_CONCERT_CONCERT_H
#define GOBO_DEMO_CONCERT_CONCERT_H

#include "concert/parts.h"

bool create_concert(gobo_renderer *renderer, const Patterns *patterns, Concert *concert);
gobo_camera concert_camera(void);
/* Adds the hall to an empty cast, with its screen's light and up to `head_count` of its heads lit,
 * and sets the frame's air and quality. */
void stage_concert(const Concert *concert, size_t head_count, float seconds, Cast *cast,
                   gobo_frame *frame);

#endif
