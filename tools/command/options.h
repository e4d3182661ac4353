/* The command line. */
#ifndef GOBO_COMMAND_OPTIONS_H
#define GOBO_COMMAND_OPTIONS_H

#include "command/optics.h"
#include "common/dearest_lights.h"
#include "common/overrides.h"

typedef enum Verb { VERB_RENDER, VERB_BENCH, VERB_CHECK, VERB_PREVIEW, VERB_SELFTEST } Verb;

typedef struct Options {
    Verb verb;
    bool help, version, list_devices;
    const char *input, *output, *trace, *bounce_cache;
    bool linear_output;
    int width, height;
    int frames, movers, warm_up_ms;
    int light_costs; /* how many of the dearest lights to list */
    int threads;     /* as open_thread_pool() takes them */
    int device;      /* EGL's number, or UNSET */
    bool json, walk, torch;
    int api;     /* a GraphicsApi */
    int channel; /* a gobo_cookie_channel */
    int light;   /* a gobo_light_type, or UNSET to let the file decide */
    Overrides overrides;
    Optics optics;
} Options;

/* Indexed by gobo_cookie_channel, and ending with NULL. */
extern const char *const channel_names[];

/* Prints what is wrong, if anything is. */
bool parse_options(int count, char **words, Options *options);
void print_help(void);

#endif
