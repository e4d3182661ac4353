/* From the names that files give each other to files on disk. */
#ifndef GOBO_SCENE_PATHS_H
#define GOBO_SCENE_PATHS_H

#include "base/file.h"
#include "scene/load/place.h"

typedef struct Path {
    char text[1024];
} Path;

/* `name`, with either kind of slash, as seen from the file that holds `place`. */
bool gobo__join_path(const Place *place, const char *name, Path *path);
bool gobo__read_path(const Place *value, Path *path);              /* the same, for a JSON string */
const char *gobo__file_name(const char *path);                     /* what follows the last slash */
bool gobo__has_extension(const char *path, const char *extension); /* in any letter case */

/* Judges by the name alone. A VRM avatar is a GLB file with extensions. */
static inline bool gobo__is_binary_gltf(const char *path)
{
    return gobo__has_extension(path, ".glb") || gobo__has_extension(path, ".vrm");
}

/* Whether `path` is a file with something in it. Corrects `path` to its spelling on disk. */
bool gobo__find_file(Path *path);
/* Finds and reads a file, and lists it among the scene's. Free its data with gobo__release(). */
bool gobo__load_file(const Place *asker, Path *path, size_t limit, Bytes *file);
/* Loads a file in the same way, and decodes it to UTF-8. */
bool gobo__load_text(const Place *asker, Path *path, size_t limit, Bytes *text, bool *guessed);

#endif
