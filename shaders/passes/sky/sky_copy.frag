// Averages a sky over each texel of a cube. The setting is the taps each way.
#include "passes/sky/face.glsl"
#include "passes/sky/source.glsl"

layout(location = 0) out vec4 o_light;

void main()
{
    float taps = u_face[0].w;
    vec3 sum = vec3(0.0);
    for (float y = 0.5; y < taps; y++)
        for (float x = 0.5; x < taps; x++)
            sum += sky_along(face_direction(vec2(x, y) / taps - 0.5));
    o_light = vec4(sum / square(taps), 1.0);
}
