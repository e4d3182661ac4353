// A cell is a rectangle of the screen that one light may reach: Cell in engine/frame/cells.h.
#include "constants.glsl"

const int CELLS_IN_ROW = 256;
const int TILE_SHIFT = 2;   // the finest depth bounds are of 4 x 4 pixels
const int WHOLE_CELL = 15;  // the level of a cell that is drawn as it is

uniform usampler2D u_cells;
uniform ivec2 u_cell_range; // the first that this draw call takes, and the one after its last

struct Cell {
    int light;
    int level;  // of the depth bounds to test it against
    ivec4 rect; // low x, low y, high x, high y; the high ones are just outside
};

ivec2 cell_texel(int index)
{
    return ivec2(index & (CELLS_IN_ROW - 1), uint(index) / uint(CELLS_IN_ROW));
}

ivec4 unpack_rect(uvec2 corners)
{
    return ivec4(corners.x & 0xffffu, corners.x >> 16, corners.y & 0xffffu, corners.y >> 16);
}

uvec2 pack_rect(ivec4 rect)
{
    return uvec2(rect.xz | rect.yw << 16);
}

Cell fetch_cell(ivec2 texel)
{
    uvec3 words = texelFetch(u_cells, texel, 0).xyz;
    return Cell(int(words.x >> 4), int(words.x & 15u), unpack_rect(words.yz));
}

// The depth bounds' levels lie side by side: level 0, then the others in a column beside it.
// Mip levels would not do: OpenGL ES cannot draw to one while it reads another of a mutable texture.
ivec2 level_corner(usampler2D bounds, int level)
{
    ivec2 size = textureSize(bounds, 0);
    return level == 0 ? ivec2(0) : ivec2(size.x / 3 * 2, size.y - (size.y >> (level - 1)));
}
