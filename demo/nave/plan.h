/* The building's measures, in metres. It runs along -Z from the door at z = 0 to the rose. */
#ifndef GOBO_DEMO_NAVE_PLAN_H
#define GOBO_DEMO_NAVE_PLAN_H

#include "maths.h"

enum { BAYS = 7, GALLERY_ARCHES = 5, CHANCEL_STEPS = 4 };

#define BAY 5.0f
#define NAVE_LENGTH (BAYS * BAY)

/* Metres from the nave's centre line. */
#define NAVE_WALL 5.0f
#define PIER_LINE 5.4f
#define AISLE_START 5.8f
#define AISLE_WALL 9.8f

/* Above the floor. */
#define PLINTH_TOP 0.35f
#define ARCADE_SPRING 5.4f
#define ARCADE_APEX 8.85f
#define GALLERY_FLOOR 9.4f
#define GALLERY_TOP 11.2f
#define VAULT_SPRING 12.2f
#define VAULT_TOP 18.4f
#define AISLE_SILL 2.6f
#define CLERESTORY_SILL 11.6f
#define ROSE_HEIGHT 12.6f

#define WINDOW_HALF_WIDTH 1.3f
#define WINDOW_SPRING 2.75f /* above its sill */
#define WINDOW_HEIGHT 5.0f
#define LANCET_SPRING 2.5f
#define OCULUS_HEIGHT 3.94f
#define OCULUS_RADIUS 0.68f
#define GLASS_DEPTH 0.15f /* behind the wall's face */
#define ROSE_RADIUS 3.8f

#define PLINTH_RADIUS 1.15f
#define GALLERY_PITCH 0.82f
#define STEP_RISE 0.2f
#define STEP_TREAD 0.7f
#define CHANCEL_FRONT (6.5f - NAVE_LENGTH) /* z */
#define ALTAR_PLACE (1.8f - NAVE_LENGTH)   /* z */
#define POOL_PLACE (-13.6f)                /* z */
#define POOL_RADIUS 1.7f
#define WATER_LEVEL 0.22f
#define ALTAR_TOP 1.9f
#define CORONA_RADIUS 1.0f
#define CORONA_HEIGHT 6.2f
#define LANTERN_DROP 6.0f /* below the arch that it hangs from */

/* Bays count from the door, and `side` is -1 on the left and 1 on the right. */
static inline vec3s in_bay(int bay, float side, float from_centre_line, float height)
{
    return xyz(side * from_centre_line, height, -((float)bay + 0.5f) * BAY);
}

/* A point on the boundary at the far end of a bay. */
static inline vec3s at_pier(int bay, float side, float from_centre_line, float height)
{
    return xyz(side * from_centre_line, height, -(float)(bay + 1) * BAY);
}

/* Places an end wall that is built at z = 0, facing +Z. End 0 is the far one. */
static inline mat4s end_placement(int end)
{
    return end ? glms_rotate_make(GLM_PIf, GLMS_YUP) : glms_translate_make(xyz(0, 0, -NAVE_LENGTH));
}

/* Along the wall, from the middle of its bay. */
static inline float gallery_arch_middle(int index)
{
    return ((float)index - (GALLERY_ARCHES - 1) / 2.0f) * GALLERY_PITCH;
}

/* -1 or 1, for things that are numbered left, right, left, right. */
static inline float side_of(int index)
{
    return index % 2 ? 1.0f : -1.0f;
}

#endif
