/* An OBJ file's text, before Assimp parses it. */
#ifndef GOBO_SCENE_ASSIMP_OBJ_TEXT_H
#define GOBO_SCENE_ASSIMP_OBJ_TEXT_H

#include "base/file.h"
#include "scene/load/place.h"

/* Counts lines by their keyword, to refuse a huge model before Assimp builds it. */
bool gobo__survey_obj(const Place *file, const char *text, bool *only_vertices);
/* Assimp 5.2 overlooks a coordinate such as .5, and refuses an index such as 3.0. Replaces `text`
 * with one that has 0.5 and 3. */
bool gobo__respell_obj_numbers(const Place *file, Bytes *text);

#endif
