/* A draw's material, as far as bounce light cares: what it reflects, gives off and lets through. */
#ifndef GOBO_BOUNCE_PAINT_H
#define GOBO_BOUNCE_PAINT_H

#include "bounce/thumbnails.h"
#include "frame/world/world.h"
#include "resources/material_sample.h"

typedef enum Role {
    BOUNCES = 1,
    SHADOWS = 2,
    TINTS = 4,
    MASKED = 8, /* it stops only some rays, and is no wall */
    TWO_SIDED = 16
} Role;

typedef struct Looks {
    uint64_t key; /* of the material, its revision, the tint and the shading */
    uint64_t
        contents; /* a hash of all that light depends on, which a new revision may leave alone */
    uint8_t roles;
    MaterialSource material;
} Looks;

typedef struct Paint {
    vec3s albedo; /* less its metal */
    vec3s glow;
    float alpha;
} Paint;

uint64_t gobo__looks_key(const Object *object, gobo_shading shading);
/* False while its thumbnails have not come. */
bool gobo__find_looks(const Object *object, gobo_shading shading, Thumbnails *thumbnails,
                      Ledger *ledger, Looks *looks);
Paint gobo__paint_at(const Looks *looks, const Mesh *mesh, MeshPoint point);

#endif
