/* Stone, marble, brass, wax and glass, with their painted maps. */
#ifndef GOBO_DEMO_NAVE_MATERIALS_H
#define GOBO_DEMO_NAVE_MATERIALS_H

#include "nave/glass.h"

typedef struct Materials {
    gobo_material ashlar, moulding, vault, floor, marble;
    gobo_material brass, lantern, glass, wax, flame;
    gobo_material panes[GLAZING_COUNT], stained_glass;
} Materials;

bool create_materials(gobo_renderer *renderer, Materials *materials);

#endif
