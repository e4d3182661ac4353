/* Flat rectangles and text over the window, in units from its top left. */
#ifndef GOBO_DEMO_OVERLAY_H
#define GOBO_DEMO_OVERLAY_H

#include "maths.h"

#include <stdbool.h>

enum { LINE_HEIGHT = 11 };

typedef struct OverlayVertex OverlayVertex;

typedef struct Overlay {
    uint32_t program, vertex_array, buffer;
    OverlayVertex *vertices;
    size_t vertex_count, vertex_capacity;
} Overlay;

bool create_overlay(Overlay *overlay);
void destroy_overlay(Overlay *overlay); /* a zeroed one is fine */

/* Colours are sRGB, as 0xRRGGBBAA. */
void add_rectangle(Overlay *overlay, vec2s corner, vec2s size, uint32_t color);
/* One line. What is not printable ASCII shows as "?". */
void add_text(Overlay *overlay, vec2s corner, const char *text, uint32_t color);
float text_width(const char *text);
/* Draws what was added, and forgets it. */
void draw_overlay(Overlay *overlay, int width, int height, float pixels_per_unit);

#endif
