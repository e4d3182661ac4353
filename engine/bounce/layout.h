/* How finely a level is cut into cells, and where. */
#ifndef GOBO_BOUNCE_LAYOUT_H
#define GOBO_BOUNCE_LAYOUT_H

#include "bounce/field.h"

typedef struct Spacings {
    float wanted;   /* by the frame, or 0 */
    float fine;     /* metres */
    float coarse;   /* of a second grid, far from the camera; or 0 */
    bool coarsened; /* for the budget */
} Spacings;

Spacings gobo__first_spacings(Box level, float wanted, size_t budget);
/* The next to try when those took too much. False when there are none. */
bool gobo__coarsen(Spacings *spacings, Box level, size_t budget);

/* Of an empty field. Every cell is then dirty. */
void gobo__lay_out_grids(Field *field, Box level, Spacings spacings, vec3s focus);
/* Moves a fine grid so that `focus` is in its middle, and says whether it had to. */
bool gobo__follow_focus(Field *field, vec3s focus);
/* `origin` is the view's, in the level. */
BounceGrid gobo__describe_grid(const Field *field, int number, vec3s focus, vec3s origin);
Box gobo__covered_bounds(const Field *field);

#endif
