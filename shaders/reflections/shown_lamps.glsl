// An area light has its own highlight, so the mesh that shows it is left out of reflections.
#include "common/variant.glsl"
#include "layouts/reflections.h"

uniform vec4 u_pass[MOST_SHOWN_LAMPS * ShownLamp_ROWS];

// The share of the light from `source` that no area light gives `receiver` already.
float not_of_lamps(vec3 source, vec3 receiver)
{
    float kept = 1.0;
#if WITH_TRAIT(TRACES_LAMPS)
    int i = 0;
    ShownLamp lamp;
    do {
        lamp = ShownLamp_AT(u_pass, i * ShownLamp_ROWS);
        vec3 ahead = gobo_unit(cross(lamp.up, lamp.across)), to_receiver = receiver - lamp.centre;
        vec3 inside = abs((source - lamp.centre) * mat3(lamp.across, lamp.up, ahead * lamp.per_thickness));
        float window = square(1.0 - square(saturate(dot(to_receiver, to_receiver) * lamp.inverse_range_squared)));
        if (max(inside.x, max(inside.y, inside.z)) < 1.0 && dot(to_receiver, ahead) > 0.0)
            kept = min(kept, 1.0 - window);
    } while (++i < min(int(lamp.count), MOST_SHOWN_LAMPS));
#endif
    return kept;
}
