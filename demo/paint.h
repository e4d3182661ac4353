/* Textures and cookies computed texel by texel, and the shapes that they are drawn with. */
#ifndef GOBO_DEMO_PAINT_H
#define GOBO_DEMO_PAINT_H

#include "maths.h"

#include <gobo/gobo.h>

/* The linear colour at `uv`, which runs from (0, 0) at the top left to (1, 1). */
typedef vec3s Painter(vec2s uv, const void *subject);

typedef struct Painting {
    const char *label;
    int width, height;
    Painter *painter;
    const void *subject;
} Painting;

bool paint_texture(gobo_renderer *renderer, Painting painting, gobo_texture *texture);
/* The painter's red is a height, in widths of the image, which repeats. */
bool paint_normal_map(gobo_renderer *renderer, Painting painting, gobo_texture *texture);
bool paint_flat_cookie(gobo_renderer *renderer, Painting painting, gobo_cookie *cookie);
bool paint_sky(gobo_renderer *renderer, Painting panorama, gobo_sky *sky);
bool paint_cube_cookie(gobo_renderer *renderer, Painting panorama, gobo_cookie *cookie);

/* Noise from about -1 to 1, which repeats with `uv`. The count of `cells` across it is a power of
 * two. */
float noise(vec2s uv, int cells, int octaves);

/* Shapes are signed distances, negative inside. */
float circle(vec2s point, float radius);
float foil(vec2s point, int lobes, float radius); /* a trefoil, a quatrefoil and so on */
float star(vec2s point, int rays, float radius);
/* An equilateral arch whose sides rise from y = 0 and start to curve at `spring`. */
float pointed_arch(vec2s point, float half_width, float spring);
/* Turns `point` into the one of `count` sectors that lies around +Y. */
vec2s fold(vec2s point, int count);
/* 1 inside a shape and 0 outside, with an edge `softness` wide. */
float inside(float distance, float softness);

#endif
