/* The flags that give the light of gobo preview its optics. They are named as its scene keys are.
 */
#ifndef GOBO_COMMAND_OPTICS_H
#define GOBO_COMMAND_OPTICS_H

#include <gobo/gobo.h>

/* clang-format off */
/* Each flag has its value, or NULL for a switch, and its help. They are in the order of
 * OpticsFlag. */
#define OPTICS_FLAGS(X)                                                                            \
    X("--cookie-mirrored", NULL, "flips the cookie left to right")                                 \
    X("--cookie-rotation", "DEGREES", "then turns it counter-clockwise")                           \
    X("--second-cookie", "FILE", "another wheel, which repeats")                                   \
    X("--second-cookie-channel", "NAME", "as --channel")                                           \
    X("--second-cookie-rotation", "DEGREES", "turns it")                                           \
    X("--second-cookie-offset", "U,V", "scrolls it")                                               \
    X("--iris", "N", "0 is open, and 1 is shut")                                                   \
    X("--shutters", "ANGLE,DEPTH", "up to four pairs, in one list or flag by flag")                \
    X("--blur", "N", "frost, from 0 to 1")                                                         \
    X("--lens-radius", "METRES", "the light leaves a disc")                                        \
    X("--focus", "METRES", "where a lens is sharp; the wall is 4.5 away")                          \
    X("--prism", "FACETS,SPREAD[,ROTATION]", "2 to 16 copies; the rest is degrees")
/* clang-format on */

typedef enum OpticsFlag {
    OPTICS_MIRRORED,
    OPTICS_ROTATION,
    OPTICS_SECOND_COOKIE,
    OPTICS_SECOND_CHANNEL,
    OPTICS_SECOND_ROTATION,
    OPTICS_SECOND_OFFSET,
    OPTICS_IRIS,
    OPTICS_SHUTTERS,
    OPTICS_BLUR,
    OPTICS_LENS_RADIUS,
    OPTICS_FOCUS,
    OPTICS_PRISM,
    OPTICS_FLAG_COUNT
} OpticsFlag;

typedef struct Optics {
    gobo_light light; /* a default one, but for its optics */
    const char *second_cookie;
    int second_channel; /* a gobo_cookie_channel */
} Optics;

/* Prints what is wrong with `text`, the value given for the flag of this `name`. */
bool parse_optics(OpticsFlag flag, const char *name, const char *text, Optics *optics);

#endif
