// More uniforms that fragments read often, as in common/constants.glsl.
#include "common/constants.glsl"
#include "layouts/temporal.h"

uniform vec4 u_pass[TemporalBlock_ROWS + RECTS_IN_DRAW];

CONSTANT vec4 c_pass[TemporalBlock_ROWS];
CONSTANT mat4 c_reproject;
CONSTANT vec2 c_jitter;

void load_temporal_constants()
{
    load_constants();
#ifdef LOADS_CONSTANTS
    for (int row = 0; row < TemporalBlock_ROWS; row++)
        c_pass[row] = u_pass[row];
    c_reproject = gobo_frame.reproject;
    c_jitter = gobo_frame.jitter;
#endif
}

TemporalBlock temporal()
{
    return TemporalBlock_AT(c_pass, 0);
}
