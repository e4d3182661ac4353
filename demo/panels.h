/* What the overlay shows: the keys, the timers, the dearest lights and a failed reload. */
#ifndef GOBO_DEMO_PANELS_H
#define GOBO_DEMO_PANELS_H

#include "common/dearest_lights.h"
#include "controls.h"
#include "display.h"
#include "overlay.h"
#include "timings.h"

/* An `error` that is not empty shows even when the rest is hidden. */
void draw_panels(Overlay *overlay, const Display *display, const Controls *controls,
                 const gobo_frame *frame, const Timings *timings, const DearestLights *dearest,
                 const char *error);

#endif
