// The light that reaches a surface from no lamp. Every path and include comes through here.
#include "light/surroundings.glsl"

Reflection indirect_light(Surroundings around, float ambient_occlusion, vec3 baked)
{
    return Reflection(around.ambient * around.reflected.diffuse * ambient_occlusion + baked,
                      around.reflected.specular * ambient_occlusion);
}
