#include "scene/assimp/importer.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

typedef struct Import {
    const Place *file;
    FileSource *source;
    void *user;
} Import;

typedef struct Stream {
    struct aiFile file; /* first, so that Assimp's pointer is ours too */
    Bytes bytes;
    size_t position;
} Stream;

static size_t read_stream(struct aiFile *file, char *items, size_t size, size_t count)
{
    Stream *stream = (Stream *)file;
    size_t left = size ? (stream->bytes.size - stream->position) / size : 0;
    count = count < left ? count : left;
    if (count > 0)
        memcpy(items, stream->bytes.data + stream->position, size * count);
    stream->position += size * count;
    return count;
}

static size_t tell_stream(struct aiFile *file)
{
    return ((Stream *)file)->position;
}

static size_t stream_size(struct aiFile *file)
{
    return ((Stream *)file)->bytes.size;
}

static aiReturn seek_stream(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
    Stream *stream = (Stream *)file;
    if (origin != aiOrigin_SET)
        offset += origin == aiOrigin_CUR ? stream->position : stream->bytes.size;
    if (offset > stream->bytes.size)
        return aiReturn_FAILURE;
    stream->position = offset;
    return aiReturn_SUCCESS;
}

static struct aiFile *open_stream(struct aiFileIO *system, const char *name, const char *mode)
{
    (void)mode;
    const Import *import = (const Import *)(void *)system->UserData;
    const Loader *loader = import->file->loader;
    const Bytes *bytes = loader->result == GOBO_OK ? import->source(name, import->user) : NULL;
    if (!bytes)
        return NULL;
    Stream *stream = gobo__allocate(loader->hooks, 1, sizeof *stream);
    if (!stream) {
        (void)NO_MEMORY(import->file);
        return NULL;
    }
    *stream = (Stream){
        .file = {.ReadProc = read_stream,
                 .TellProc = tell_stream,
                 .FileSizeProc = stream_size,
                 .SeekProc = seek_stream},
        .bytes = *bytes,
    };
    return &stream->file;
}

static void close_stream(struct aiFileIO *system, struct aiFile *file)
{
    const Import *import = (const Import *)(void *)system->UserData;
    gobo__release(import->file->loader->hooks, file);
}

const struct aiScene *gobo__import(const Place *file, const char *name, FileSource *source,
                                   void *user)
{
    const unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                           aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices |
                           aiProcess_GlobalScale;
    Import import = {file, source, user};
    struct aiFileIO system = {open_stream, close_stream, (aiUserData)&import};
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyFloat(settings, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 40);
    const struct aiScene *scene = aiImportFileExWithProperties(name, steps, &system, settings);
    aiReleasePropertyStore(settings);
    if (!scene)
        (void)REJECT(file, "the model cannot be read: %s", aiGetErrorString());
    if (file->loader->result == GOBO_OK)
        return scene;
    aiReleaseImport(scene);
    return NULL;
}
