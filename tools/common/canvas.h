/* A framebuffer to render into and read back. Failures are printed. */
#ifndef GOBO_COMMON_CANVAS_H
#define GOBO_COMMON_CANVAS_H

#include <gobo/gobo.h>

/* A canvas with only its size filled in stands for the window. */
typedef struct Canvas {
    uint32_t framebuffer, color;
    int width, height;
    bool linear; /* float colour, and not 8-bit */
} Canvas;

/* A linear canvas is RGBA32F, or RGBA16F where the driver has only that. Leaves it bound. */
bool create_canvas(int width, int height, bool linear, Canvas *canvas);
void destroy_canvas(Canvas *canvas); /* a zeroed one is fine */
gobo_target canvas_target(const Canvas *canvas);

/* RGBA8, or RGBA32F when linear; top row first. Expects GL's default pixel-pack state. */
bool read_canvas(const Canvas *canvas, gobo_image *picture);
void free_picture(gobo_image *picture);

#endif
