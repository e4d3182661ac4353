/* A material as bounce light keeps it, for as long as it likes and for any thread to read. */
#ifndef GOBO_BOUNCE_SCENE_LOOKS_H
#define GOBO_BOUNCE_SCENE_LOOKS_H

#include "bounce/scene/thumbnails.h"
#include "frame/world/world.h"
#include "resources/material_sample.h"

typedef enum Role {
    BOUNCES = 1,
    SHADOWS = 2,
    TINTS = 4,
    MASKED = 8, /* it stops only the rays that meet it where it is not cut out */
    TWO_SIDED = 16,
    GLOWS = 32,
    TRANSLUCENT = 64
} Role;

typedef struct Looks {
    uint64_t refreshed_in; /* the sync that last brought it up to date */
    bool whole;            /* all of its maps have come */
    uint64_t contents;     /* a hash of all that light depends on, the same in every process */
    uint64_t holes;        /* likewise, of what decides where it is cut out */
    MaterialSource material;
} Looks;

typedef struct LooksSlot {
    Looks *looks;
} LooksSlot;

/* Indexed by a material's place in its pool. A Looks never moves, so instances point to it. */
typedef ARRAY(LooksSlot) LooksTable;

/* Gives the looks of an object's material, which are refreshed once in each sync. NULL when there
 * is no memory. */
const Looks *gobo__find_looks(LooksTable *table, Budget *budget, Thumbnails *thumbnails,
                              const Setup *setup, const Object *object, uint64_t sync);
uint8_t gobo__roles_of(const Object *object, const Looks *looks);
void gobo__free_looks(LooksTable *table, Budget *budget);

#endif
