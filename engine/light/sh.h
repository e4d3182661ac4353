/* Order-2 spherical harmonics: what the renderer needs beyond the public gobo_sh_* functions. */
#ifndef GOBO_LIGHT_SH_H
#define GOBO_LIGHT_SH_H

#include "base/vector.h"
#include <gobo/gobo.h>

/* A distant light that gives `irradiance` to a surface that faces the unit vector toward it. */
void gobo__sh_add_distant(gobo_sh *sh, vec3s toward_light, vec3s irradiance);

/* Irradiance / pi as RGB factors (w = 0) of 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy. */
void gobo__sh_polynomial(const gobo_sh *sh, float factors[9][4]);

/* Adds `more` x `scale`, turned about +Y by `turn` radians. */
void gobo__sh_add_turned(gobo_sh *sh, const gobo_sh *more, float turn, float scale);

#endif
