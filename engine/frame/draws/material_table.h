/* The layers and the own shading of what a view draws into its G-buffer, whose pixels hold only an
 * index into this table. Materials that differ only in other ways share an entry. */
#ifndef GOBO_FRAME_DRAWS_MATERIAL_TABLE_H
#define GOBO_FRAME_DRAWS_MATERIAL_TABLE_H

#include "base/hash_table.h"
#include "base/rect.h"
#include "frame/world/world.h"
#include "resources/layers.h"

/* Entries with the same shader, ramp and kinds of layer, which one draw call shades. */
typedef struct OwnGroup {
    const Material *material; /* the first */
    Layering layering;
    Rect reach; /* on screen, of all that has those entries */
} OwnGroup;

typedef struct MaterialTable {
    ARRAY(MaterialEntry) entries; /* none in a frame with no layers, in view or not */
    HashTable places;             /* by Material.entry_key */
    ARRAY(OwnGroup) groups;
    Layering layering;     /* for the passes that light all stock pixels; 0 if all are plain */
    bool has_stock_pixels; /* not all of the G-buffer is for the materials' own shaders */
    bool may_finish;       /* some material, in view or not, has gobo_after_lights() */
    bool out_of_memory;
} MaterialTable;

/* Empties it, and then enters the materials of the custom draws. */
void gobo__start_material_table(MaterialTable *table, const Setup *setup, const World *world);
/* For each layered object that the G-buffer could hold. False if it is in view, and finds the
 * table full. */
bool gobo__enter_material(MaterialTable *table, const Setup *setup, const Object *object,
                          bool in_view);
/* What a pixel of that material holds: 0 if it has no entry. */
uint32_t gobo__material_index(const MaterialTable *table, const Material *material);
void gobo__free_material_table(const gobo_hooks *hooks, MaterialTable *table);

/* What one material's pixels ask of a pass that lights all stock pixels. */
static inline Layering table_layering(Layering material)
{
    /* With only gobo_each_light(), its layers still count for indirect light. */
    return READS_TABLE | (material & ANY_LAYER) | (material & OWN_SHADING ? MEETS_OWN_SHADING : 0);
}

/* Then the stock passes over the G-buffer have nothing to light. */
static inline bool shades_itself_wholly(const MaterialTable *table)
{
    return table->groups.count > 0 && !table->has_stock_pixels;
}

#endif
