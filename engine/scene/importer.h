/* Assimp: importing a file, and uploading its meshes. */
#ifndef GOBO_SCENE_IMPORTER_H
#define GOBO_SCENE_IMPORTER_H

#include "scene/model.h"

#include <assimp/scene.h>

#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

static inline uint32_t little_endian(const char *bytes, size_t size)
{
    uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | (unsigned char)bytes[size];
    return value;
}

/* Gives Assimp a file that it asks for, which must last until the import returns. NULL: none. */
typedef const Bytes *FileSource(const char *name, void *user);

/* Assimp reads `name`, and all else, from `source` and never from disk. `steps` are aiProcess
 * flags. NULL when it fails; otherwise call aiReleaseImport(). */
const struct aiScene *gobo__import(const Place *file, const char *name, unsigned steps,
                                   FileSource *source, void *user);

typedef struct MeshOptions {
    bool use_tangents;  /* false leaves them to be derived from the texture coordinates */
    bool opaque_colors; /* the file's vertex colours have no alpha */
} MeshOptions;

/* Fills all of the surface but its material, and notes any lines and points in `model`. */
bool gobo__upload_mesh(const Place *asker, const struct aiMesh *mesh, MeshOptions options,
                       Model *model, Surface *surface);

#endif
