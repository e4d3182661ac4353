/* Checking the host's images, and reading them as linear light. */
#ifndef GOBO_IMAGE_IMAGE_H
#define GOBO_IMAGE_IMAGE_H

#include "base/hooks.h"

#define HALF_FLOAT_MAX 65504.0f

/* Linear light in floats, 0 to HALF_FLOAT_MAX, top row first. Free with gobo__release(). */
typedef struct LinearImage {
    int width, height;
    int channels; /* 1 for grey, or 3 */
    float *texels;
} LinearImage;

/* Size, format and pointer. Messages start with `name`. */
gobo_result gobo__check_image(const gobo_hooks *hooks, const gobo_image *image, const char *name);

/* Halves each side, rounding down and to at least 1, in place. Keeps the mean of odd sizes too. */
void gobo__halve_image(LinearImage *image);

#endif
