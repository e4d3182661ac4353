/* An OBJ file's text, before Assimp parses it. */
#ifndef GOBO_SCENE_ASSIMP_OBJ_TEXT_H
#define GOBO_SCENE_ASSIMP_OBJ_TEXT_H

#include "base/file.h"
#include "scene/load/place.h"

/* Counts lines by their keyword, to refuse a huge model before Assimp builds it. */
bool gobo__survey_obj(const Place *file, const char *text, bool *only_vertices);
/* Assimp 5.2 overlooks a coordinate such as .5, refuses an index such as 3.0, and compares each
 * object's name with all before it. Replaces `text` with one that has 0.5, 3, and groups. */
bool gobo__respell_obj(const Place *file, Bytes *text);
/* Assimp takes the blanks that end a line for part of a name. For an MTL file too. */
void gobo__trim_lines(Bytes *text);

#endif
