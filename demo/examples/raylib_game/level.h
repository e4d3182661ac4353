/* A hall of pillars, with lamps that hang in it. */
#ifndef LEVEL_H
#define LEVEL_H

#include "gobo_raylib.h"

enum { LAMPS = 4, BLOCKS = 10 };

typedef struct Level {
    LitModel block, bulb;
    Texture2D slats;
    BoundingBox blocks[BLOCKS];
    gobo_light lamps[LAMPS];
} Level;

Level LoadLevel(Lighting *lighting);
void DrawLevel(Lighting *lighting, const Level *level);
bool IsBlocked(const Level *level, Vector3 eye);
RayCollision ShootLevel(const Level *level, Ray ray);

#endif
