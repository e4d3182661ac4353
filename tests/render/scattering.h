/* What the air should do, by numerical integration. It knows nothing of clouds. */
#ifndef GOBO_TESTS_SCATTERING_H
#define GOBO_TESTS_SCATTERING_H

#include "fixture.h"

/* The shares of the light from so far along a ray that reach its start. */
double fog_kept(const gobo_frame *frame, Ray ray, double metres);
double haze_kept(const gobo_frame *frame, Ray ray, double metres);

Vec scattered(const Scene *world, double x, double y); /* all beams, at a pixel */
Shot integrate(void);                                  /* the same, for a picture */

/* Beams are blurred and widened by a pixel each, and a few steps find a hard edge only to a part of
 * one. The second takes every route. */
void expect_beam_on(Shot expected, double relative);
void expect_beam(double relative);

/* Renders at four times the size, where a pixel's blur matters little, and integrates one pixel in
 * sixteen. Their sums must agree too, to three quarters of `most_error`. */
void expect_integral(double most_error);

Lamp *hazy(Lamp *lamp); /* it lights no surface, so the picture is the beam alone */
Lamp *stage_spot(void); /* one of those, and a camera that sees it from the side */

#endif
