/* The measurements in an LM-63 or EULUMDAT file, as it lists them. */
#ifndef GOBO_LIGHT_IES_FILE_H
#define GOBO_LIGHT_IES_FILE_H

#include "base/hooks.h"

enum { MAX_IES_BYTES = 16 << 20 };

/* Degrees, in rising order. */
typedef struct Angles {
    float *values;
    size_t count;
} Angles;

/* How a type C file's horizontal angles cover the circle. */
typedef enum Symmetry {
    SYMMETRY_AXIAL,     /* one angle */
    SYMMETRY_QUADRANT,  /* 0 to 90 */
    SYMMETRY_ACROSS_0,  /* 0 to 180 */
    SYMMETRY_ACROSS_90, /* 90 to 270, or -90 to 90 */
    SYMMETRY_NONE       /* more than half the circle; the last angle joins the first */
} Symmetry;

typedef struct IesFile {
    gobo_ies_info info;
    Angles vertical, horizontal;
    Symmetry symmetry;
    float *values; /* 0 to 1; every vertical angle of the first horizontal one, and so on */
} IesFile;

gobo_result gobo__parse_ies(const gobo_hooks *hooks, const void *bytes, size_t size,
                            const char *name, IesFile *file);
void gobo__free_ies_file(const gobo_hooks *hooks, IesFile *file);

#endif
