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
    const Material *material; /* the first that joined the group */
    Layering layering;
    Rect reach; /* the pixels that the group's objects may cover */
} OwnGroup;

typedef struct MaterialTable {
    ARRAY(MaterialEntry) entries; /* none in a frame with no layers, in view or not */
    HashTable places;             /* indices of `entries`, by Material.entry_key */
    ARRAY(OwnGroup) groups;
    Layering layering;     /* for the passes that light all stock pixels; 0 if all are plain */
    bool has_stock_pixels; /* not all of the G-buffer is for the materials' own shaders */
    bool may_finish;       /* some material, in view or not, has gobo_after_lights() */
    bool out_of_memory;
} MaterialTable;

/* Empties the table, and then enters the materials of the custom draws. */
void gobo__start_material_table(MaterialTable *table, const Setup *setup, const World *world);
/* Call it for each layered object that the G-buffer could hold. False if the object is in view and
 * the table is full, or when there is no memory. */
bool gobo__enter_material(MaterialTable *table, const Setup *setup, const Object *object,
                          bool in_view);
/* The index that a G-buffer pixel of this material holds: 0 if the material has no entry. */
uint32_t gobo__material_index(const MaterialTable *table, const Material *material);
void gobo__free_material_table(const gobo_hooks *hooks, MaterialTable *table);

/* What one material's pixels ask of a pass that lights all stock pixels. */
static inline Layering table_layering(Layering material)
{
    /* The layers of a material with only gobo_each_light() still count for indirect light. */
    return READS_TABLE | (material & ANY_LAYER) | (material & OWN_SHADING ? MEETS_OWN_SHADING : 0);
}

/* Whether materials' own shaders light the whole G-buffer, so that the stock passes have nothing to
 * light. */
static inline bool shades_itself_wholly(const MaterialTable *table)
{
    return table->groups.count > 0 && !table->has_stock_pixels;
}

#endif
