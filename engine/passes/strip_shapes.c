#include "passes/strip_shapes.h"

/* Lines have no diagonal to waste fragments on, so they can be thinner. Their fine and coarse
 * strips are equally high, since a draw call has one width. */
static const StripShape QUADS = {{32, 4}, {24, 3}, 8}, LINES = {{32, 2}, {32, 1}, 0};

int gobo__strip_line_width(const Setup *setup, int level)
{
    const Capabilities *can = &setup->renderer->device.can;
    const int *size = setup->view.size;
    int width = (int)LINES.fine.high << (TILE_SHIFT + level);
    /* Lines need a viewport that much larger than the view. */
    int room = can->max_target_side - (size[0] > size[1] ? size[0] : size[1]);
    bool fits = width <= room && width <= can->widest_strip_line;
    return fits && setup->frame->light_geometry == GOBO_GEOMETRY_TILES ? width : 0;
}

void gobo__choose_strip_shapes(const Setup *setup, StripShape shapes[HI_Z_LEVELS])
{
    for (int level = 0; level < HI_Z_LEVELS; level++)
        shapes[level] = gobo__strip_line_width(setup, level) ? LINES : QUADS;
}
