#include "scene/paths.h"

#include "scene/fields.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#ifndef _WIN32
#include <dirent.h>
#endif

static bool is_slash(char letter)
{
    return letter == '/' || letter == '\\';
}

const char *gobo__file_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !is_slash(name[-1]))
        name--;
    return name;
}

bool gobo__has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && gobo__same_ignoring_case(dot, extension);
}

bool gobo__join_path(const Place *place, const char *name, Path *path)
{
    const Place *root = place;
    while (!root->file)
        root = root->parent;
    bool absolute = is_slash(name[0]) || (name[0] && name[1] == ':' && is_slash(name[2]));
    size_t folder = absolute ? 0 : (size_t)(gobo__file_name(root->file) - root->file);
    while (name[0] == '.' && is_slash(name[1]) && name[2] && !is_slash(name[2]))
        name += 2;
    size_t length = strlen(name);
    if (folder + length >= sizeof path->text)
        return REFUSE(place, GOBO_ERROR_LIMIT, "the path is longer than %zu bytes",
                      sizeof path->text - 1);
    memcpy(path->text, root->file, folder);
    memcpy(path->text + folder, name, length + 1);
    for (char *at = path->text + folder; (at = strchr(at, '\\'));)
        *at = '/';
    return true;
}

bool gobo__read_path(const Place *value, Path *path)
{
    if (json_string_length(value->json) == 0)
        return EXPECTED(value, "a file's name");
    return gobo__join_path(value, json_string_value(value->json), path);
}

static bool exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

/* Counts the entries of a folder that differ in case alone from `name`, which ends `path`. If there
 * is just one, `name` becomes it. */
static int match_case(const char *path, char *name)
{
    int matches = 0;
#ifdef _WIN32
    (void)path, (void)name;
#else
    Path folder, match;
    snprintf(folder.text, sizeof folder.text, "%.*s.", (int)(name - path), path);
    DIR *listing = opendir(folder.text);
    if (!listing)
        return 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (gobo__same_ignoring_case(entry->d_name, name)) {
            memcpy(match.text, entry->d_name, strlen(name));
            matches++;
        }
    closedir(listing);
    if (matches == 1)
        memcpy(name, match.text, strlen(name));
#endif
    return matches;
}

/* Scenes made on Windows and macOS get the case of names wrong, and nobody notices there.
 * Gives how many files fit. */
static int correct_case(Path *path)
{
    if (exists(path->text))
        return 1;
    Path trial = *path;
    for (char *name = trial.text; *name;) {
        char *end = name + strcspn(name, "/");
        char separator = *end;
        *end = 0;
        int matches = end == name || exists(trial.text) ? 1 : match_case(trial.text, name);
        if (matches != 1)
            return matches;
        *end = separator;
        name = separator ? end + 1 : end;
    }
    *path = trial;
    return 1;
}

bool gobo__find_file(Path *path)
{
    struct stat status;
    return correct_case(path) == 1 && stat(path->text, &status) == 0 && status.st_size > 0;
}

static bool list_file(Loader *loader, const char *path)
{
    size_t size = strlen(path) + 1;
    uint64_t unused;
    if (gobo__table_find(&loader->files, path, size, &unused))
        return true;
    char *copy = gobo__allocate(loader->hooks, size, 1);
    if (!copy || !ARRAY_PUSH(loader->hooks, &loader->scene->files, copy)) {
        gobo__release(loader->hooks, copy);
        return false;
    }
    memcpy(copy, path, size);
    return gobo__table_add(loader->hooks, &loader->files, path, size, 0);
}

bool gobo__load_file(const Place *asker, Path *path, size_t limit, Bytes *file)
{
    *file = (Bytes){0};
    if (correct_case(path) > 1)
        return REFUSE(asker, GOBO_ERROR_FILE,
                      "%s: no such file, and several differ from it only in letter case",
                      path->text);
    if (!list_file(asker->loader, path->text))
        return REFUSE(asker, GOBO_ERROR_MEMORY, "%s: out of memory", path->text);
    gobo_hooks hooks = gobo__hooks_at(asker);
    return gobo__read_file(&hooks, path->text, limit, file) == GOBO_OK;
}

bool gobo__load_text(const Place *asker, Path *path, size_t limit, Bytes *text, bool *guessed)
{
    *text = (Bytes){0};
    gobo_hooks hooks = gobo__hooks_at(asker);
    Bytes file;
    bool loaded =
        gobo__load_file(asker, path, limit, &file) &&
        gobo__decode_text(&hooks, file.data, file.size, path->text, text, guessed) == GOBO_OK;
    gobo__release(&hooks, file.data);
    return loaded;
}
