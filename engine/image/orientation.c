/* A camera stores a photo as its sensor lay, and says in EXIF which way is up. */
#include "image/image_header.h"

#include <string.h>

enum { AS_STORED = 1, FIRST_TRANSPOSED = 5 };

static void turn_pixels(const gobo_image *from, int orientation, size_t bytes, uint8_t *to)
{
    /* Whether the stored columns, and the stored rows, are read backwards. */
    static const bool BACKWARDS[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1},
                                        {0, 0}, {0, 1}, {1, 1}, {1, 0}};
    const bool *backwards = BACKWARDS[orientation - 1];
    const uint8_t *pixel = from->pixels;
    size_t width = (size_t)from->width, height = (size_t)from->height;
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++, pixel += bytes) {
            size_t column = backwards[0] ? width - 1 - x : x,
                   row = backwards[1] ? height - 1 - y : y;
            size_t place =
                orientation < FIRST_TRANSPOSED ? row * width + column : column * height + row;
            memcpy(to + place * bytes, pixel, bytes);
        }
}

gobo_result gobo_turn_image_upright(const gobo_hooks *hooks, const void *bytes, size_t size,
                                    const char *name, gobo_image *image)
{
    name = name ? name : "image";
    gobo_result result = gobo__check_image_call(hooks, name, &(gobo_image){0});
    if (result || (result = gobo__check_image(hooks, image, name)))
        return result;
    if (!bytes)
        return FAIL(hooks, GOBO_ERROR_ARGUMENT, "%s: the bytes are NULL", name);
    int orientation = gobo__exif_orientation(bytes, size);
    if (orientation == AS_STORED)
        return GOBO_OK;
    size_t pixel_bytes = (size_t)4 << image->format;
    uint8_t *turned =
        gobo__allocate(hooks, (size_t)image->width * (size_t)image->height, pixel_bytes);
    if (!turned)
        return FAIL(hooks, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    turn_pixels(image, orientation, pixel_bytes, turned);
    gobo__release(hooks, image->pixels);
    image->pixels = turned;
    if (orientation >= FIRST_TRANSPOSED)
        *image = (gobo_image){image->height, image->width, image->format, turned};
    return GOBO_OK;
}
