/* What an image file says about itself, before anything is decoded. */
#ifndef GOBO_IMAGE_IMAGE_HEADER_H
#define GOBO_IMAGE_IMAGE_HEADER_H

#include "image/image.h"

typedef struct ImageHeader {
    const char *kind; /* "PNG" */
    gobo_pixel_format format;
    int64_t width, height;
} ImageHeader;

/* Refuses what is unknown, too large, or broken in a way that stb_image would not notice. */
gobo_result gobo__read_image_header(const gobo_hooks *hooks, const uint8_t *bytes, size_t size,
                                    const char *name, ImageHeader *header);

/* From 1 to 8. It is 1, as stored, for all but a JPEG that says otherwise. */
int gobo__exif_orientation(const uint8_t *bytes, size_t size);

#endif
