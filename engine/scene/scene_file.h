/* The parts of a scene file. docs/scene-format.md describes them. */
#ifndef GOBO_SCENE_SCENE_FILE_H
#define GOBO_SCENE_SCENE_FILE_H

#include "scene/paths.h"

bool gobo__read_scene_file(const Place *caller, Path *path);
bool gobo__read_light(const Place *value);
bool gobo__read_object(const Place *value);

/* Changes what `value`, which may be absent, gives keys for. */
bool gobo__read_material(const Place *value, gobo_material_desc *desc);
bool gobo__share_material(const Place *asker, const gobo_material_desc *desc,
                          gobo_material *material);

#endif
