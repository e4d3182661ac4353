// Averages a sky, less its sun, over each texel of a cube. The setting is the taps each way.
#include "passes/sky/face.glsl"
#include "passes/sky/source.glsl"

layout(location = 0) out vec4 o_light;

void main()
{
    float taps = u_face[0].w;
    vec3 sum = vec3(0.0);
    for (float y = 0.5; y < taps; y++)
        for (float x = 0.5; x < taps; x++) {
            vec3 ray = normalize(face_direction(vec2(x, y) / taps - 0.5)), light = sky_along(ray);
            bool in_sun = u_sky[1].w > 0.0 && dot(ray, u_sky[0].xyz) > u_sky[0].w;
            sum += in_sun ? min(light, u_sky[1].w) : light;
        }
    o_light = vec4(sum / square(taps), 1.0);
}
