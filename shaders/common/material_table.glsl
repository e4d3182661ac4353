// The material table: what a pixel of the G-buffer has no room for, found by the pixel's index. See
// layouts/layers.h.
#include "common/surface.glsl"
#include "material/smooth_gloss.glsl"

#if LAYERING != 0
uniform usampler2D u_materials;

ivec2 entry_texel(GoboSurface surface)
{
    uint entry = surface.gobo_index >> 1u, in_row = uint(ENTRIES_IN_ROW);
    return ivec2(entry % in_row * uint(LayerValues_ROWS + OwnValues_ROWS), entry / in_row);
}

OwnValues own_values_of(GoboSurface surface)
{
    return fetch_OwnValues(u_materials, entry_texel(surface) + ivec2(LayerValues_ROWS, 0));
}
#endif

GoboSurface with_table_layers(GoboSurface surface)
{
#if WITH_LAYER(ANY_LAYER)
    surface = with_layers(surface, fetch_LayerValues(u_materials, entry_texel(surface)));
#endif
    return with_smooth_coat(surface, surface.gobo_coat_variance);
}

// Whether a surface's lights are left to the pass of its material's own shader.
bool shades_itself(GoboSurface surface)
{
    return WITH_LAYER(MEETS_OWN_SHADING) && (surface.gobo_index & 1u) != 0u;
}

// Whether a surface's indirect light is left to that pass too.
bool finishes_itself(GoboSurface surface)
{
#if WITH_LAYER(MEETS_OWN_SHADING)
    return own_values_of(surface).after_lights > 0.0;
#else
    return false;
#endif
}
