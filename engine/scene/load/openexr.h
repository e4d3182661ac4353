/* OpenEXR's C++, behind C. No exception leaves it. */
#ifndef GOBO_SCENE_LOAD_OPENEXR_H
#define GOBO_SCENE_LOAD_OPENEXR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The picture is its display window. The pixels that are stored may cover less, or more. */
typedef struct ExrWindow {
    int64_t x, y, width, height;
} ExrWindow;

typedef struct ExrFile {
    const char *bytes;
    size_t size;
    ExrWindow display, data;
    bool has_alpha, has_impossible_primaries; /* known once the pixels are read */
    bool out_of_memory;
    char fault[256];
} ExrFile;

/* Reads the image's windows from the header alone. */
bool gobo__read_exr_windows(ExrFile *file);
/* RGBA over the data window, premultiplied, in the primaries of sRGB. */
bool gobo__read_exr_pixels(ExrFile *file, float *pixels);

#ifdef __cplusplus
}
#endif

#endif
