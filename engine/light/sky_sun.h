/* A photographed sky's sun, as a distant light. Spherical harmonics ring around anything so small
 * and bright, and a prefilter's taps make petals of it. */
#ifndef GOBO_LIGHT_SKY_SUN_H
#define GOBO_LIGHT_SKY_SUN_H

#include "image/image.h"

/* The sun is the light above `ceiling`, within a cone. Zero is none. */
typedef struct SkySun {
    vec3s direction; /* toward it, in the sky's axes */
    vec3s irradiance;
    float cosine, ceiling;
} SkySun;

/* Finds the sun in a panorama or in six faces, which have no fault. `sh` is their light, and loses
 * the sun's. `peak` gets their brightest channel. */
SkySun gobo__take_sky_sun(const gobo_image *images, size_t count, gobo_sh *sh, float *peak);

#endif
