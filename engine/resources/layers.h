/* What a material's layers and its own shader ask of the GPU. */
#ifndef GOBO_RESOURCES_LAYERS_H
#define GOBO_RESOURCES_LAYERS_H

#include "resources/store.h"

typedef struct MaterialEntry {
    LayerValues layers;
    OwnValues own;
} MaterialEntry;

const gobo_map *gobo__layer_map(const gobo_material_desc *desc, LayerMap map);
const char *gobo__layer_map_field(LayerMap map);
LayerValues gobo__layer_values(const gobo_material_desc *desc);
/* Its group is left 0. */
MaterialEntry gobo__material_entry(const gobo_renderer *renderer, const Material *material);
/* Sets `layering` and `entry_key` from a `desc` whose handles are live. */
void gobo__settle_layers(const gobo_renderer *renderer, Material *material);
/* Whether its layers' maps, its shader and its ramp are all still there. */
bool gobo__has_live_layers(const gobo_renderer *renderer, const Material *material);

#endif
