/* Making images from formulas, and reading them as a GPU should. */
#ifndef GOBO_TESTS_IMAGES_H
#define GOBO_TESTS_IMAGES_H

#include "vec.h"

typedef struct Texel {
    Vec color;
    double alpha;
} Texel;

/* Holds the values as given, unencoded; (u, v) starts at the top left. Lasts for the test. */
const gobo_image *make_image(int width, int height, gobo_pixel_format format,
                             Texel (*formula)(double u, double v));
/* Smooth, and unlike itself under every flip, turn and swap of channels. */
Texel gradient(double u, double v);
Texel opaque_gradient(double u, double v);
Vec color_wheel(Vec direction);

Texel read_texel(const gobo_image *image, int x, int y, bool srgb);
Texel sample(const gobo_image *image, double u, double v, gobo_wrap wrap_u, gobo_wrap wrap_v,
             bool srgb);

/* Faces, and places on them, as in an OpenGL cube map. */
Vec cube_direction(int face, double u, double v);
void cube_place(Vec direction, double *u, double *v);
Vec panorama_direction(double u, double v); /* -Z at the centre */

#endif
