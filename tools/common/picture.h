/* Saving pictures as PNG, PFM or Radiance HDR, by extension. Failures are printed. */
#ifndef GOBO_COMMON_PICTURE_H
#define GOBO_COMMON_PICTURE_H

#include "common/canvas.h"

/* Checks the extension, and says whether the format holds linear floats. */
bool check_picture_path(const char *path, bool *linear);
/* RGBA8 for .png, RGBA32F for .pfm and .hdr; alpha is dropped. A failure keeps the old file. */
bool write_picture(const char *path, const gobo_image *picture);
bool save_canvas(const Canvas *canvas, const char *path); /* read_canvas, then write_picture */

#endif
