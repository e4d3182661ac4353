/* An object's "material". */
#ifndef GOBO_SCENE_FORMAT_MATERIALS_H
#define GOBO_SCENE_FORMAT_MATERIALS_H

#include "scene/load/place.h"

/* Changes only the fields of `desc` that `value` has keys for. `value` may be absent. */
bool gobo__read_material(const Place *value, gobo_material_desc *desc);
bool gobo__share_material(const Place *asker, const gobo_material_desc *desc,
                          gobo_material *material);

#endif
