/* What a column-major affine transform does to surfaces. */
#ifndef GOBO_BASE_AFFINE_H
#define GOBO_BASE_AFFINE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* A cofactor of the upper 3 x 3 is plus - minus. The terms are kept apart, since their sizes bound
 * the rounding in their difference. */
typedef struct CofactorTerms {
    double plus, minus;
} CofactorTerms;

static inline CofactorTerms cofactor_terms(const float transform[16], int column, int row)
{
    const float *a = transform + 4 * (size_t)((column + 1) % 3);
    const float *b = transform + 4 * (size_t)((column + 2) % 3);
    return (CofactorTerms){(double)a[(row + 1) % 3] * b[(row + 2) % 3],
                           (double)a[(row + 2) % 3] * b[(row + 1) % 3]};
}

typedef struct SurfaceScale {
    double area; /* the sum of its cofactors' sizes: 0 only if it leaves a line or a point */
    bool mirrors;
} SurfaceScale;

static inline SurfaceScale surface_scale_of(const float transform[16])
{
    /* A flattening transform's determinant is only rounding, up to this share of its terms. Its
     * sign must not choose the side that shows. pose.glsl judges joints in the same way. */
    const double rounding = 1e-6;
    double area = 0, determinant = 0, terms = 0;
    for (int i = 0; i < 9; i++) {
        CofactorTerms cofactor = cofactor_terms(transform, i / 3, i % 3);
        double plus = cofactor.plus, minus = cofactor.minus;
        area += fabs(plus - minus);
        if (i < 3) {
            determinant += transform[i] * (plus - minus);
            terms += fabsf(transform[i]) * (fabs(plus) + fabs(minus));
        }
    }
    return (SurfaceScale){area, determinant < -rounding * terms};
}

#endif
