/* Assimp, reading from memory. */
#ifndef GOBO_SCENE_ASSIMP_IMPORTER_H
#define GOBO_SCENE_ASSIMP_IMPORTER_H

#include "base/file.h"
#include "scene/load/place.h"

#include <assimp/scene.h>

/* Gives Assimp a file that it asks for, which must last until the import returns. NULL: none. */
typedef const Bytes *FileSource(const char *name, void *user);

/* Assimp reads `name`, and all else, from `source` and never from disk. NULL when it fails;
 * otherwise call aiReleaseImport(). */
const struct aiScene *gobo__import(const Place *file, const char *name, FileSource *source,
                                   void *user);

#endif
