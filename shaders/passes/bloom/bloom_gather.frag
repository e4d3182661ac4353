// Shares each pixel's light among the two nearest texels of the bloom, along one axis. The weights
// are a tent's integral over the pixel, so at any two sizes the sum of light is kept, an even image
// stays even, and a moving point's light moves as smoothly as it does.
#include "common/constants.glsl"
#include "common/sound_light.glsl"
// c_settings: the axis, the source's pixels along it, how many of them a texel spans, and the factor of light

uniform sampler2D u_source;
uniform vec4 u_color; // x is 1 if the source's alpha is the true peak channel of its light

layout(location = 0) out vec4 o_light;

// The integral of a tent that spans -1 to 1, from its middle to `place`.
float tent_integral(float place)
{
    place = clamp(place, -1.0, 1.0);
    return place - 0.5 * place * abs(place);
}

void main()
{
    load_constants();
    bool down = c_settings.x > 0.5, has_energy = u_color.x > 0.5;
    float size = c_settings.y, span = c_settings.z;
    float middle = (down ? gl_FragCoord.y : gl_FragCoord.x) * span;
    float at = floor(middle - span), before = -0.5;
    vec3 sum = vec3(0.0);
    do {
        // The picture is mirrored at its edges, so that no light leaves it.
        int inside = int(clamp(min(max(at, -1.0 - at), 2.0 * size - 1.0 - at), 0.0, size - 1.0));
        ivec2 pixel = down ? ivec2(gl_FragCoord.x, inside) : ivec2(inside, gl_FragCoord.y);
        float upto = tent_integral((++at - middle) / span);
        vec4 texel = GOBO_FETCH(u_source, pixel);
        vec3 light = sound_light(texel.rgb, c_light_limit, 0.0);
        float gain = has_energy ? texel.a / max(max(light.r, light.g), max(light.b, 1e-7)) : 1.0;
        sum += light * (gain * (upto - before));
        before = upto;
    } while (at < middle + span);
    o_light = vec4(min(sum * c_settings.w, GOBO_HALF_MAX), 1.0);
}
