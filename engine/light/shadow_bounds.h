/* Boxes that hold all that a caster can shade within `room`, penumbras included. */
#ifndef GOBO_LIGHT_SHADOW_BOUNDS_H
#define GOBO_LIGHT_SHADOW_BOUNDS_H

#include "light/light.h"

Box gobo__sun_shadow_bounds(const gobo_light *sun, Box caster, Box room);
Box gobo__lamp_shadow_bounds(const gobo_light *lamp, const LightReach *reach, Box caster, Box room);

#endif
