/* JSON as people and exporters write it. */
#ifndef GOBO_SCENE_LOAD_JSON_H
#define GOBO_SCENE_LOAD_JSON_H

#include "base/file.h"
#include "scene/load/place.h"

/* These change `text` in place, and keep every line and column where it was. */
/* Blanks comments, and the comma that ends a list or an object. */
bool gobo__tidy_json(const Place *file, char *text);
/* Blanks the value of each such key, unless it is a sound string. After gobo__tidy_json(). */
void gobo__blank_values(char *text, const char *key);

/* Parses `text`, which must outlive the place, into a file's root. Call json_decref() on it.
 * Every number becomes a real, so that none is too large and 2.0 is the same as 2. */
bool gobo__parse_json(Place *root, Bytes text, size_t flags);

#endif
