/* Light for a bare model that has none. */
#ifndef GOBO_SCENE_STUDIO_H
#define GOBO_SCENE_STUDIO_H

#include "scene/load/place.h"

#define STUDIO_AMBIENT 0.2f

/* A key and a fill light, with even ambient light or a sky of soft boxes to reflect. */
bool gobo__light_studio(const Place *asker, bool with_sky);

#endif
