#include "common/bounce_cache.h"

#include "common/console.h"
#include "common/output_file.h"

#include <SDL.h>
#include <stdlib.h>

typedef struct SavedBounce {
    void *bytes;
    size_t size;
} SavedBounce;

bool load_bounce_cache(const char *path, gobo_renderer *renderer, const gobo_frame *frame)
{
    size_t size = 0;
    void *bytes = path ? SDL_LoadFile(path, &size) : NULL;
    bool used;
    gobo_result result = bytes ? gobo_load_bounce(renderer, frame, bytes, size, &used) : GOBO_OK;
    SDL_free(bytes);
    return result == GOBO_OK || result == GOBO_ERROR_SKIPPED;
}

static bool write_saved_bounce(FILE *stream, const void *content)
{
    const SavedBounce *saved = content;
    fwrite(saved->bytes, 1, saved->size, stream);
    return true;
}

bool save_bounce_cache(const char *path, gobo_renderer *renderer)
{
    SavedBounce saved = {0};
    if (path && gobo_save_bounce(renderer, NULL, 0, &saved.size) != GOBO_OK)
        return false;
    if (saved.size == 0)
        return true;
    if (!(saved.bytes = malloc(saved.size)))
        return print_error("%s: out of memory", path);
    bool worked = gobo_save_bounce(renderer, saved.bytes, saved.size, &saved.size) == GOBO_OK &&
                  write_whole_file(path, write_saved_bounce, &saved);
    free(saved.bytes);
    return worked;
}
