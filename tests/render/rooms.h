/* Rooms whose bounce light is known exactly, for its tests. */
#ifndef GOBO_TESTS_ROOMS_H
#define GOBO_TESTS_ROOMS_H

#include "host.h"

enum { GPU_WORK_BUDGET = 4000 };

/* Of six matte slabs 20 cm thick, in the order -X +X -Y +Y -Z +Z. Gives the first. */
Solid *add_closed_room(Vec centre, Vec inside, double albedo);
/* With the camera in it. Any flux that lands in a sphere is spread over it evenly. */
Solid *add_integrating_sphere(double albedo);
/* What the bounce view shows in that, for so many lumens. */
double sphere_bounce(double albedo, double flux);
double spot_flux(const gobo_light *spot);

void use_bounce(gobo_debug_view view); /* with a GPU's budget for work */
Shot settled(void);
Shot after_frames(int count);
void expect_nine_tenths(Shot before, Shot soon, Shot last); /* of a change that is plain to see */
Vec mean_of(Shot shot);
double brightest(Shot shot);
double darkest(Shot shot);

#endif
