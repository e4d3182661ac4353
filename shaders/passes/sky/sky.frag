#include "common/rays.glsl"
#include "passes/sky/source.glsl"
// c_settings: the cosine and sine of the sky's turn, its intensity, and the alpha to write

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    vec3 ray = into_sky(ray_direction(gl_FragCoord.xy), c_settings.xy);
    o_light = vec4(store_light(sky_along(ray) * c_settings.z), c_settings.w);
}
