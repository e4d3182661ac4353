/* Checks and culls the host's lights, and writes the records of those in view. */
#ifndef GOBO_FRAME_LIGHTS_PACKER_H
#define GOBO_FRAME_LIGHTS_PACKER_H

#include "frame/lights/lights.h"
#include "frame/view/setup.h"

/* Appends a range of the frame's lights. `lights` has room for their records, and `record_of` for
 * the whole frame. False when there is no memory. */
bool gobo__pack_lights(Lights *lights, const Setup *setup, Range range);
/* gobo__pack_lights() for a task. It gives false where it would have to allocate or to report a
 * fault. */
bool gobo__pack_lights_quietly(Lights *lights, const Setup *setup, Range range);

/* Gives a usable point or spot light that is out of view a record too. */
void gobo__pack_unseen_light(Lights *lights, const gobo_frame *frame, const View *view,
                             uint32_t index);
/* Fills the record of a point or spot light, as the cone that encloses it. The record points at its
 * kind's detail. */
void gobo__fill_record(const Lights *lights, const gobo_light *light, uint32_t kind,
                       const View *view, LightRecord *record);

#endif
