#include "material.glsl"

void main()
{
    cut_out(base_texel().a * tint().a);
}
