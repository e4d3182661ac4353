/* Where a beam lies on screen: the fan of planes through its lamp and the eye, which fan.glsl
 * draws, and the polygon that those cover. */
#ifndef GOBO_FRAME_AIR_BEAM_OUTLINE_H
#define GOBO_FRAME_AIR_BEAM_OUTLINE_H

#include "frame/lights/lights.h"

/* Fills in a beam's to_eye, outward, fan_angle and cone_sine. */
void gobo__aim_fan(Beam *beam, const LightRecord *lamp, const View *view);
/* The part of `rect` that is in the fan, or within `margin` pixels of it. False if there is none.
 */
bool gobo__outline_beam(const Beam *beam, const View *view, const LightRecord *lamp, Rect rect,
                        float margin, BeamOutline *outline);
Rect gobo__outline_bounds(const BeamOutline *outline);
/* How many pixels the fan is across, where it is widest in its outline. */
float gobo__fan_pixels(const Beam *beam, const View *view, const LightRecord *lamp,
                       const BeamOutline *outline);

#endif
