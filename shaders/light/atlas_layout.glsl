// Where an image's faces and mip levels lie in the cookie atlas: see
// engine/frame/lights/cookie_atlas.h.
#include "common/variant.glsl"
#include "layouts/grid.h"

// The level's first texel inside its border, from the image's corner, and its size.
ivec4 atlas_rect(ivec2 size, ivec2 face_step, int face, int level)
{
    ivec2 start = face_step * ivec2(face >> 1, face & 1) + ATLAS_BORDER;
    int above = max(level - 1, 0);
    ivec2 beside = ivec2(size.x + 2 * ATLAS_BORDER, size.y - (size.y >> above) + LEVEL_GAP * above);
    return ivec4(level > 0 ? start + beside : start, max(size >> level, 1));
}
