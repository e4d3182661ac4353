// The light that reaches a surface from no lamp. Every path and include comes through here.
#include "light/brdf.glsl"

// `ambient` is irradiance / pi along the normal, and `around` is from reflect_surroundings().
Reflection indirect_light(vec3 ambient, Reflection around, float ambient_occlusion, vec3 baked)
{
    return Reflection(ambient * around.diffuse * ambient_occlusion + baked,
                      around.specular * ambient_occlusion);
}
