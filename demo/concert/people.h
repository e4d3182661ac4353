/* The band, who cut the beams, and the crowd. */
#ifndef GOBO_DEMO_CONCERT_PEOPLE_H
#define GOBO_DEMO_CONCERT_PEOPLE_H

#include "concert/parts.h"

#define RISER_HEIGHT 0.7f /* metres of the drummer's platform */

bool create_people(gobo_renderer *renderer, Concert *concert);
void stage_people(const Concert *concert, float seconds, Cast *cast);

#endif
