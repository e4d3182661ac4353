/* The projections and casters of each light's maps. shadow_maps.glsl reads them back. */
#ifndef GOBO_FRAME_SHADOWS_MAPS_H
#define GOBO_FRAME_SHADOWS_MAPS_H

#include "frame/shadows/refresh.h"
#include "frame/shadows/survey.h"

/* Each refreshes a shadow that has a block, and says how a shader finds it. False when there is no
 * memory. */
bool gobo__map_lamp(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                    const Survey *survey, Vec4 block, Vec4 lens);
bool gobo__map_cascade(const Refresher *refresher, Shadow *shadow, const gobo_light *light,
                       Cascade *cascade);

#endif
