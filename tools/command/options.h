/* The command line. */
#ifndef GOBO_COMMAND_OPTIONS_H
#define GOBO_COMMAND_OPTIONS_H

#include "command/optics.h"
#include "common/overrides.h"

typedef enum Verb { VERB_RENDER, VERB_BENCH, VERB_CHECK, VERB_PREVIEW, VERB_SELFTEST } Verb;

typedef struct Options {
    Verb verb;
    bool help, version;
    const char *input, *output, *trace;
    bool linear_output;
    int width, height;
    int frames, movers;
    bool json, walk;
    int api;     /* a GraphicsApi */
    int channel; /* a gobo_cookie_channel */
    int light;   /* a gobo_light_type, or UNSET to let the file decide */
    Overrides overrides;
    Optics optics;
} Options;

/* Names for the library's enums, in their order. Each list ends with NULL. */
extern const char *const channel_names[], *const light_names[];

/* Prints what is wrong, if anything is. */
bool parse_options(int count, char **words, Options *options);
void print_help(void);

#endif
