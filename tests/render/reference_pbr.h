/* The reference's PBR model and its layers, as the manual writes them. Its integrals are sums. */
#ifndef GOBO_TESTS_REFERENCE_PBR_H
#define GOBO_TESTS_REFERENCE_PBR_H

#include "reference.h"

Vec matte_albedo(const Surface *surface);
Vec through_color(const Hit *hit);
Vec unmirrored(const Hit *hit, double cosine); /* 1 - F, as matte light has it */
double uncovered(const Hit *hit, Vec to_eye);  /* what the sheen and the coat leave of the base */
/* What a unit of light adds, from either side. */
Vec pbr(const Hit *hit, bool multiscatter, Vec to_light, Vec to_eye);

#endif
