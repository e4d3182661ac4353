/* Gives lights their optics. Until then a spot with a lens or a prism has one record, of the cone
 * that encloses it, so it is culled once and has one shadow. From then on each facet is a spot with
 * its own record, and is drawn only where it shines. */
#ifndef GOBO_FRAME_LIGHTS_FACETS_H
#define GOBO_FRAME_LIGHTS_FACETS_H

#include "frame/lights/lights.h"
#include "frame/view/setup.h"

/* Call it after shadows are given. A light's facets follow one another, from its place in
 * `record_of`. The lists of shadowed lights and of those with a radius keep their counts, and no
 * longer name records. False when there is no memory. */
bool gobo__give_optics(Lights *lights, const Setup *setup, bool uses_atlas);

#endif
