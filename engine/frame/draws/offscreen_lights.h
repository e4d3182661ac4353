/* A lamp that lights no pixel of the view can still light a vertex outside it, and so the triangle
 * that reaches in. Such a lamp needs its shadow and its radius as any other does. */
#ifndef GOBO_FRAME_DRAWS_OFFSCREEN_LIGHTS_H
#define GOBO_FRAME_DRAWS_OFFSCREEN_LIGHTS_H

#include "frame/draws/forward_plan.h"

/* Gives records to such lamps with a shadow, a radius or optics. False when there is no memory. */
bool gobo__admit_offscreen_lights(const ForwardInputs *in);

#endif
