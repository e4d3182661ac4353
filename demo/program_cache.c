#include "program_cache.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static FILE *open_blob(const ProgramFolder *folder, uint64_t key, const char *mode)
{
    char path[FOLDER_BYTES + 32];
    snprintf(path, sizeof path, "%s/%016" PRIx64 ".program", folder->path, key);
    return fopen(path, mode);
}

static size_t load(uint64_t key, void *bytes, size_t capacity, void *folder)
{
    FILE *file = open_blob(folder, key, "rb");
    if (!file)
        return 0;
    struct stat status;
    size_t size = fstat(fileno(file), &status) ? 0 : (size_t)status.st_size;
    if (size > 0 && size <= capacity)
        size = fread(bytes, 1, size, file);
    fclose(file);
    return size;
}

/* A file that is cut short does no harm: gobo checks each. */
static void store(uint64_t key, const void *bytes, size_t size, void *folder)
{
    FILE *file = open_blob(folder, key, "wb");
    if (!file)
        return;
    fwrite(bytes, 1, size, file);
    fclose(file);
}

/* A new account has no ~/.cache yet. Only the last folder's failure matters, and it sets errno. */
static bool make_folders(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return mkdir(path, 0700) == 0 || errno == EEXIST;
}

gobo_program_cache open_program_cache(const char *path, ProgramFolder *folder)
{
    const char *caches = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    int length = path                ? snprintf(folder->path, FOLDER_BYTES, "%s", path)
                 : caches && *caches ? snprintf(folder->path, FOLDER_BYTES, "%s/gobo-demo", caches)
                 : home ? snprintf(folder->path, FOLDER_BYTES, "%s/.cache/gobo-demo", home)
                        : 0;
    if (length <= 0 || length >= FOLDER_BYTES || strcmp(folder->path, "off") == 0)
        return (gobo_program_cache){0};
    if (!make_folders(folder->path)) {
        if (path)
            fprintf(stderr, "%s: %s; programs will not be kept\n", path, strerror(errno));
        return (gobo_program_cache){0};
    }
    return (gobo_program_cache){load, store, folder};
}
