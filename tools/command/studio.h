/* What every verb works with: a context, a renderer, and perhaps a scene and a canvas. */
#ifndef GOBO_COMMAND_STUDIO_H
#define GOBO_COMMAND_STUDIO_H

#include "command/options.h"
#include "common/canvas.h"
#include "common/context.h"

#include <gobo/scene.h>

typedef struct Studio {
    const Options *options;
    HiddenContext context;
    gobo_threads threads;
    gobo_renderer *renderer;
    gobo_scene *scene;
    Canvas canvas;
    double bounce_wait_ms; /* until it had settled */
    bool quiet;            /* hides the library's log, while trying what may well fail */
    bool logged_error;
} Studio;

/* The renderer points back at `studio`, so it must not move. Close it even when this fails. */
bool open_studio(const Options *options, Studio *studio);
void close_studio(Studio *studio);

/* Loads the input as a scene, and gives its frame at the options' size. */
bool load_scene_frame(Studio *studio, gobo_frame *frame);
/* Applies the options, and aims the frame at a new canvas of its size. */
bool prepare_frame(Studio *studio, gobo_frame *frame);
/* Prepares and draws it, and saves the output picture. */
bool render_picture(Studio *studio, gobo_frame *frame);

/* By its content, or else by its name: that gives a broken one the right message. */
bool is_profile(Studio *studio);
/* An image file, upright. Free it with console_hooks(). */
bool load_cookie_image(const char *path, gobo_image *image);
/* Whether the input, as a point light's cookie, has the proportions of a cube's layout. */
bool read_as_cube(Studio *studio, const gobo_image *image, gobo_cookie_info *info);
const char *layout_name(gobo_cookie_layout layout);

bool run_bench(Studio *studio);
bool run_check(Studio *studio);
bool run_preview(Studio *studio);

#endif
