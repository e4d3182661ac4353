#include "live_scene.h"

#include "common/console.h"

#include <SDL.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { LOOK_MILLISECONDS = 200, RETRY_MILLISECONDS = 1000 };

static void log_message(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    LiveScene *live = user;
    live->complained |= level == GOBO_LOG_ERROR;
    if (live->reloading && level == GOBO_LOG_ERROR)
        SDL_strlcpy(live->new_error, message, sizeof live->new_error);
    else if (!live->reloading || !live->error[0]) /* retries would repeat their warnings */
        console_hooks().log(level, code, message, NULL);
}

gobo_hooks live_scene_hooks(LiveScene *live)
{
    return (gobo_hooks){.log = log_message, .user = live};
}

static long modified_nanoseconds(const struct stat *status)
{
#if defined(__APPLE__)
    return status->st_mtimensec;
#elif defined(_WIN32)
    (void)status;
    return 0;
#else
    return status->st_mtim.tv_nsec;
#endif
}

/* Changes when any of the scene's files does. */
static uint64_t stamp_files(const gobo_scene *scene)
{
    gobo_scene_info info = gobo_get_scene_info(scene);
    uint64_t stamp = 0;
    for (size_t i = 0; i < info.file_count; i++) {
        struct stat status;
        if (stat(info.files[i], &status) != 0)
            continue;
        const int64_t facts[] = {status.st_mtime, modified_nanoseconds(&status), status.st_size};
        for (size_t fact = 0; fact < SDL_arraysize(facts); fact++)
            stamp = (stamp ^ (uint64_t)facts[fact]) * 0x100000001B3U;
    }
    return stamp;
}

bool open_live_scene(gobo_renderer *renderer, const char *path, gobo_scene_options options,
                     LiveScene *live)
{
    live->path = path;
    live->options = options;
    if (gobo_load_scene_with(renderer, path, &options, &live->scene) != GOBO_OK)
        return false;
    live->loaded_stamp = live->seen_stamp = stamp_files(live->scene);
    return true;
}

static bool reload(gobo_renderer *renderer, LiveScene *live)
{
    gobo_scene *scene;
    /* The log leaves out a message that it has just given. */
    SDL_strlcpy(live->new_error, live->error[0] ? live->error : "the scene cannot be loaded",
                sizeof live->new_error);
    live->reloading = true;
    live->complained = false;
    gobo_result result = gobo_load_scene_with(renderer, live->path, &live->options, &scene);
    live->reloading = false;
    if (result != GOBO_OK) {
        if (strcmp(live->error, live->new_error) != 0)
            print_error("%s (keeping the last good scene)", live->new_error);
        SDL_strlcpy(live->error, live->new_error, sizeof live->error);
        return false;
    }
    /* After a save during the load, the old stamp is kept, so that another load follows. */
    if (stamp_files(live->scene) == live->loaded_stamp)
        live->loaded_stamp = stamp_files(scene);
    if (live->complained) /* of a shader, which a scene can do without */
        print_error("%s", live->new_error);
    gobo_destroy_scene(live->scene);
    live->scene = scene;
    live->error[0] = '\0';
    printf("Reloaded %s\n", live->path);
    return true;
}

bool refresh_live_scene(gobo_renderer *renderer, LiveScene *live)
{
    uint64_t now = SDL_GetTicks64();
    if (now < live->next_look)
        return false;
    live->next_look = now + LOOK_MILLISECONDS;
    uint64_t stamp = stamp_files(live->scene);
    bool settled = stamp == live->seen_stamp; /* or a save may be half written */
    live->seen_stamp = stamp;
    /* The file at fault may be one that the last good scene never read. */
    bool retry = live->error[0] && now >= live->next_retry;
    if (!settled || (stamp == live->loaded_stamp && !retry))
        return false;
    live->loaded_stamp = stamp;
    bool replaced = reload(renderer, live);
    live->next_retry = now + RETRY_MILLISECONDS + 20 * (SDL_GetTicks64() - now);
    return replaced;
}
