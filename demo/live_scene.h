/* A scene file or a model that is loaded again whenever one of its files is saved. */
#ifndef GOBO_DEMO_LIVE_SCENE_H
#define GOBO_DEMO_LIVE_SCENE_H

#include <gobo/scene.h>

enum { MESSAGE_BYTES = 1024 };

typedef struct LiveScene {
    const char *path;
    gobo_scene_options options;
    gobo_scene *scene;         /* the last good one */
    char error[MESSAGE_BYTES]; /* why it is not the newest, or empty */
    bool complained;           /* the log has had an error since the last reload began */
    bool reloading;
    char new_error[MESSAGE_BYTES];
    uint64_t loaded_stamp, seen_stamp; /* of its files */
    uint64_t next_look, next_retry;    /* milliseconds */
} LiveScene;

/* Hooks for the renderer. They print the log, and keep a reload's error for the screen. */
gobo_hooks live_scene_hooks(LiveScene *live);
bool open_live_scene(gobo_renderer *renderer, const char *path, gobo_scene_options options,
                     LiveScene *live);
/* Call it every frame. True when `scene` has been replaced. */
bool refresh_live_scene(gobo_renderer *renderer, LiveScene *live);

#endif
