/* Lines and points as thin solids, since the renderer draws only triangles. */
#ifndef GOBO_SCENE_MODEL_WIRES_H
#define GOBO_SCENE_MODEL_WIRES_H

#include "scene/model/geometry.h"

enum { WIRE_VERTICES = 6, WIRE_TRIANGLES = 8 }; /* for each line or point */

/* The indices come in pairs: the ends of a line, or a point twice. They become triangles. */
bool gobo__thicken_wires(const Place *asker, Geometry *geometry);

#endif
