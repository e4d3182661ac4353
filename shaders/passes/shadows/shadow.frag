#include "material/material.glsl"

void main()
{
    load_material();
    cut_out(tinted(base_texel()).a);
}
