/* What the tests of temporal anti-aliasing share. */
#ifndef GOBO_TESTS_SETTLING_H
#define GOBO_TESTS_SETTLING_H

#include "fixture.h"

void use_temporal(void); /* and looks at the origin from 6 m along +Z */
Solid *add_matte(gobo_shape shape, Vec position, Vec size, double shade);
/* A wall with contrast everywhere, so that clamping a history to its neighbours hides nothing. One
 * shadowed spot lights it. */
void stage_wall(void);
Texel checks(double u, double v); /* 6 x 6, black and white */

void play(int frames);
Shot render_until_settled(void);
Shot truth(void); /* the present frame, supersampled, in another view with no history */

#endif
