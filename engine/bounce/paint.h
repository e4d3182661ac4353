/* A draw's material, as far as bounce light cares: what it reflects, gives off and lets through. */
#ifndef GOBO_BOUNCE_PAINT_H
#define GOBO_BOUNCE_PAINT_H

#include "bounce/thumbnails.h"
#include "frame/world/world.h"

typedef enum Role {
    BOUNCES = 1,
    SHADOWS = 2,
    TINTS = 4,
    MASKED = 8, /* it stops only some rays, and is no wall */
    TWO_SIDED = 16
} Role;

typedef struct SmallMap {
    uint64_t texture;
    const Thumbnail *thumbnail; /* or NULL */
    float transform[6];
    bool has_uvs; /* the CPU has only the first set; without it, the map's mean will do */
} SmallMap;

typedef struct Looks {
    uint64_t key; /* of all that the rest comes from */
    uint8_t roles;
    bool unlit;
    float color[4]; /* with opacity */
    vec3s emissive;
    float metallic, transmission, least_alpha;
    SmallMap base, glow, metal;
} Looks;

typedef struct Paint {
    vec3s albedo; /* less its metal */
    vec3s glow;
    float alpha;
} Paint;

/* A part of a mesh's triangle. */
typedef struct Spot {
    uint32_t triangle;
    float second, third; /* the weights of those corners */
    float share;         /* of its area */
} Spot;

uint64_t gobo__looks_key(const Object *object);
/* False while its thumbnails have not come. */
bool gobo__find_looks(const Object *object, Thumbnails *thumbnails, Ledger *ledger, Looks *looks);
bool gobo__same_looks(const Looks *one, const Looks *other);
Paint gobo__paint_at(const Looks *looks, const Mesh *mesh, Spot spot);

#endif
