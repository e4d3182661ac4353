#include "common/rays.glsl"

uniform sampler2D u_source; // equirectangular

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    vec3 ray = ray_direction(gl_FragCoord.xy);
    float around = atan(ray.x, ray.z == 0.0 ? 1e-20 : -ray.z);
    float down = atan(length(ray.xz), ray.y);
    vec3 sky = textureLod(u_source, vec2(0.5 + around / (2.0 * PI), down / PI), 0.0).rgb;
    o_light = vec4(store_light(sky), 1.0);
}
