#include "material/material.glsl"

void main()
{
    load_material();
    cut_out(base_texel().a * tint().a);
}
