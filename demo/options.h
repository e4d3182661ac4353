/* The command line. */
#ifndef GOBO_DEMO_OPTIONS_H
#define GOBO_DEMO_OPTIONS_H

#include <gobo/gobo.h>

enum { UNSET = -1, MOST_LIGHTS = 1000000 };

/* What both flags and keys change. */
typedef struct Settings {
    int lights;
    int view, geometry, beam_quality; /* the library's enums */
    int path, pixel_lights;           /* UNSET keeps the scene's */
    bool shadows, profiles, beams;
} Settings;

typedef struct Options {
    bool help, version;
    const char *scene, *screenshot;
    bool linear_screenshot;
    int width, height;
    int frames; /* 0: until the window is closed */
    Settings settings;
} Options;

/* Names for the library's enums, in their order. Each list ends with NULL. */
extern const char *const path_names[], *const geometry_names[], *const quality_names[];

/* Prints what is wrong, if anything is. */
bool parse_options(int count, char **words, Options *options);
void print_help(void);

#endif
