/* Photometric files, resampled for the GPU. */
#ifndef GOBO_LIGHT_IES_H
#define GOBO_LIGHT_IES_H

#include "image/image.h"
#include "light/ies_file.h"

/* The table has one channel, the file's peak as 1, and at most 2048 texels a side. In the light's
 * frame, where it shines along -Z, texel (i, j) holds the direction where:
 * - the angle from -Z is pi (i / (width - 1))^2, squared so that narrow beams get more texels;
 * - atan2(y, x) is 2 pi (j + 0.5) / height, repeating.
 * Messages start with `name` and the line. */
gobo_result gobo__read_ies(const gobo_hooks *hooks, const void *bytes, size_t size,
                           const char *name, gobo_ies_info *info, LinearImage *table);

#endif
