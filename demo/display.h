/* Where frames go: a window, or a canvas when there is no display. Failures are printed. */
#ifndef GOBO_DEMO_DISPLAY_H
#define GOBO_DEMO_DISPLAY_H

#include "common/canvas.h"
#include "common/context.h"

typedef struct Display {
    HiddenContext context;
    bool windowed;
    Canvas canvas; /* a window's has only a size, in pixels */
    float scale;   /* pixels to one of the window's units: 2 on most HiDPI screens */
} Display;

bool open_display(int width, int height, bool vsync, Display *display);
void close_display(Display *display);
void measure_display(Display *display); /* follows resizing, and moves between screens */
void show_frame(const Display *display);

#endif
