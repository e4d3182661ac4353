#include "scene/load/paths.h"

#include "base/foreign_formats.h"

#include "scene/load/fields.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#ifndef _WIN32
#include <dirent.h>
#endif
#if HAVE_UTF8PROC
#include <utf8proc.h>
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

#ifndef _WIN32
/* Whether two names differ at most in how their accents are stored, and perhaps in letter case. */
static bool are_alike(const char *first, const char *second, bool any_case)
{
#if HAVE_UTF8PROC
    const char *names[] = {first, second};
    utf8proc_int32_t letters[2][sizeof(Path)];
    utf8proc_ssize_t lengths[2], room = COUNT_OF(letters[0]);
    utf8proc_option_t options =
        UTF8PROC_NULLTERM | UTF8PROC_DECOMPOSE | (any_case ? UTF8PROC_CASEFOLD : 0);
    for (size_t i = 0; i < 2; i++)
        lengths[i] = utf8proc_decompose((const uint8_t *)names[i], 0, letters[i], room, options);
    if (lengths[0] >= 0 && lengths[0] <= room && lengths[0] == lengths[1])
        return memcmp(letters[0], letters[1], (size_t)lengths[0] * sizeof **letters) == 0;
#endif
    return any_case && gobo__same_ignoring_case(first, second);
}
#endif

/* Counts the entries of a folder that are like `name`, which ends `path` and becomes the only one.
 */
static int match_name(Path *path, char *name, bool any_case)
{
    int matches = 0;
#ifdef _WIN32
    (void)path, (void)name, (void)any_case;
#else
    Path folder, match;
    int start = (int)(name - path->text);
    snprintf(folder.text, sizeof folder.text, "%.*s.", start, path->text);
    DIR *listing = opendir(folder.text);
    if (!listing)
        return 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (are_alike(entry->d_name, name, any_case) &&
            snprintf(match.text, sizeof match.text, "%.*s%s", start, path->text, entry->d_name) <
                (int)sizeof match.text)
            matches++;
    closedir(listing);
    if (matches == 1)
        *path = match;
#endif
    return matches;
}

/* Scenes made on Windows and macOS get the case of names wrong, and macOS stores an accented letter
 * as two code points; nobody notices there. Gives how many files fit. */
static int correct_spelling(Path *path)
{
    if (exists(path->text))
        return 1;
    Path trial = {""};
    for (const char *part = path->text; *part;) {
        size_t slashes = strspn(part, "/"), length = slashes + strcspn(part + slashes, "/");
        size_t used = strlen(trial.text);
        if (used + length >= sizeof trial.text)
            return 0;
        gobo__append(trial.text, sizeof trial.text, "%.*s", (int)length, part);
        int matches = exists(trial.text);
        for (int any_case = 0; any_case <= 1 && matches == 0; any_case++)
            matches = match_name(&trial, trial.text + used + slashes, any_case);
        if (matches != 1)
            return matches;
        part += length;
    }
    *path = trial;
    return 1;
}

bool gobo__find_file(Path *path)
{
    struct stat status;
    return correct_spelling(path) == 1 && stat(path->text, &status) == 0 && status.st_size > 0;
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
    if (correct_spelling(path) > 1)
        return REFUSE(asker, GOBO_ERROR_FILE,
                      "%s: no such file, and several differ from it only in letter case or accents",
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
    if (!gobo__load_file(asker, path, limit, &file))
        return false;
    const char *advice = gobo__foreign_format(file.data, file.size);
    bool loaded = advice ? REJECT(asker, "%s: %s", path->text, advice)
                         : gobo__decode_text(&hooks, file.data, file.size, path->text, text,
                                             guessed) == GOBO_OK;
    gobo__release(&hooks, file.data);
    return loaded;
}
