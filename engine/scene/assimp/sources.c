#include "scene/assimp/sources.h"

#include "scene/assimp/fbx_check.h"
#include "scene/assimp/importer.h"
#include "scene/assimp/obj_text.h"

#include <stdio.h>
#include <string.h>

typedef struct SourceFile {
    Path path;   /* as Assimp asked for it */
    Bytes bytes; /* empty when it is missing */
} SourceFile;

/* The model itself is the first. Only an OBJ has others: its material libraries. */
typedef struct Sources {
    const Place *file;
    bool obj;
    ARRAY(SourceFile) all;
} Sources;

static SourceFile *add_source(Sources *sources, const char *name)
{
    SourceFile source = {0};
    snprintf(source.path.text, sizeof source.path.text, "%s", name);
    bool added =
        ARRAY_PUSH(sources->file->loader->hooks, &sources->all, source) || NO_MEMORY(sources->file);
    return added ? &sources->all.items[sources->all.count - 1] : NULL;
}

static const Bytes *find_source(const char *name, void *user)
{
    Sources *sources = user;
    for (size_t i = 0; i < sources->all.count; i++) {
        const SourceFile *known = &sources->all.items[i];
        if (strcmp(known->path.text, name) == 0)
            return known->bytes.data ? &known->bytes : NULL;
    }
    Path path;
    if (!sources->obj || !gobo__join_path(sources->file, name, &path))
        return NULL;
    SourceFile *source = add_source(sources, name);
    bool guessed;
    if (source && gobo__find_file(&path) &&
        gobo__load_text(sources->file, &path, GOBO_MAX_SCENE_BYTES, &source->bytes, &guessed))
        gobo__trim_lines(&source->bytes);
    return source && source->bytes.data ? &source->bytes : NULL;
}

static void warn_of_missing_library(const Sources *sources)
{
    for (size_t i = 1; i < sources->all.count; i++)
        if (sources->all.items[i].bytes.data)
            return;
    if (sources->all.count > 1)
        WARN(sources->file, GOBO_ERROR_FILE, "%s: missing or empty, so its materials are plain",
             sources->all.items[1].path.text);
}

static bool load_model(Sources *sources, Path *path, bool *only_vertices)
{
    const Place *file = sources->file;
    /* The model's name has no folder, so that Assimp asks for other files by the names that the
     * model gives. */
    SourceFile *source = add_source(sources, gobo__file_name(path->text));
    if (!source)
        return false;
    if (!sources->obj)
        return gobo__load_file(file->parent, path, GOBO_MAX_FILE_BYTES, &source->bytes) &&
               gobo__check_fbx(file, source->bytes);
    bool guessed;
    if (!gobo__load_text(file->parent, path, GOBO_MAX_FILE_BYTES, &source->bytes, &guessed))
        return false;
    gobo__trim_lines(&source->bytes);
    return gobo__survey_obj(file, source->bytes.data, only_vertices) &&
           gobo__respell_obj(file, &source->bytes);
}

bool gobo__import_file(const Place *file, Path *path, const struct aiScene **scene)
{
    const gobo_hooks *hooks = file->loader->hooks;
    Sources sources = {file, .obj = gobo__has_extension(path->text, ".obj")};
    bool only_vertices = false;
    *scene = NULL;
    if (load_model(&sources, path, &only_vertices) && !only_vertices) {
        Path name = sources.all.items[0].path; /* a copy, since the sources move as they grow */
        *scene = gobo__import(file, name.text, find_source, &sources);
        warn_of_missing_library(&sources);
    }
    for (size_t i = 0; i < sources.all.count; i++)
        gobo__release(hooks, sources.all.items[i].bytes.data);
    ARRAY_FREE(hooks, &sources.all);
    return is_loading(file);
}
