// A step of a pyramid of blurred images, up or down, by four bilinear taps.
#include "common/frame.glsl"

// With these the filter down is 1 3 3 1, and the filter up is all but round.
const float REACH_DOWN = 0.75, REACH_UP = 0.5;

// All is in texels, and `rect` is the low and the high corner of what may be read. Clamping to that
// mirrors the image, as no tap is more than a texel outside it.
vec4 four_taps(sampler2D image, vec2 place, float reach, vec4 rect)
{
    vec4 taps = clamp(place.xyxy + vec4(-reach, -reach, reach, reach), rect.xyxy + 0.5, rect.zwzw - 0.5) /
                vec2(textureSize(image, 0)).xyxy;
    return 0.25 * (textureLod(image, taps.xy, 0.0) + textureLod(image, taps.zy, 0.0) +
                   textureLod(image, taps.xw, 0.0) + textureLod(image, taps.zw, 0.0));
}
