/* The command line. */
#ifndef GOBO_DEMO_OPTIONS_H
#define GOBO_DEMO_OPTIONS_H

#include "common/overrides.h"

/* What both flags and keys change. */
typedef struct Settings {
    int lights;
    Overrides overrides;
    bool shadows, profiles, beams, effects, soft, area;
} Settings;

typedef enum Show { SHOW_NAVE, SHOW_CONCERT } Show;

typedef struct Options {
    bool help, version, paused;
    const char *scene, *screenshot, *program_cache;
    int show; /* a Show, or UNSET */
    const char *bounce_cache;
    bool linear_screenshot;
    int width, height;
    int frames;      /* 0: until the window is closed */
    int threads;     /* as open_thread_pool() takes them */
    int light_costs; /* how many of the dearest lights to list */
    Settings settings;
} Options;

/* Prints what is wrong, if anything is. */
bool parse_options(int count, char **words, Options *options);
void print_help(void);

#endif
