/* The command line. */
#ifndef GOBO_COMMAND_OPTIONS_H
#define GOBO_COMMAND_OPTIONS_H

#include <gobo/gobo.h>

typedef enum Verb { VERB_RENDER, VERB_BENCH, VERB_CHECK, VERB_PREVIEW } Verb;

enum { UNSET = -1 };

typedef struct Options {
    Verb verb;
    bool help, version;
    const char *input, *output, *trace;
    bool linear_output;
    int width, height;
    int frames;
    bool json;
    int api;     /* a GraphicsApi */
    int channel; /* a gobo_cookie_channel */
    int view;    /* a gobo_debug_view */
    /* The library's values, or UNSET to keep the scene's or let the file decide. */
    int path, pixel_lights, geometry, beam_quality, light;
} Options;

/* Names for the library's enums, in their order. Each list ends with NULL. */
extern const char *const path_names[], *const channel_names[], *const light_names[];

/* Prints what is wrong, if anything is. */
bool parse_options(int count, char **words, Options *options);
void print_help(void);
void override_frame(const Options *options, gobo_frame *frame);

#endif
