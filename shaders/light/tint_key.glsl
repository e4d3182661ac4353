// The tint atlas has the shadow atlas's layout at half its size. A texel holds what its glass lets
// through, and in alpha a key of the nearest glass's depth: larger is nearer, and 0 is none.
#include "common/frame.glsl"

float tint_key(float depth)
{
    float nearness = max(1.0 - depth, 0.0);
    return gobo_frame.coarse_tints ? sqrt(sqrt(nearness)) : nearness;
}

float depth_of_tint_key(float key)
{
    return 1.0 - (gobo_frame.coarse_tints ? key * key * key * key : key);
}

// Glass with a larger key is in front of this depth, whatever the rounding.
float key_in_front(float depth)
{
    return tint_key(depth) * 1.001 + (gobo_frame.coarse_tints ? 1.0 / 255.0 : 1e-7);
}
