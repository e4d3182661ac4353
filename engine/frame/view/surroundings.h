/* The light that comes to a draw from all around: its sky, the frame's ambient light, a probe. */
#ifndef GOBO_FRAME_VIEW_SURROUNDINGS_H
#define GOBO_FRAME_VIEW_SURROUNDINGS_H

#include "gl/variants.h"
#include "light/light.h"
#include "resources/store.h"

/* The rows of `ambient` whose w hold the way to a sky's sun, and its irradiance / pi. */
enum { SUN_DIRECTION_ROW = 1, SUN_LIGHT_ROW = 4 };

typedef struct Surroundings {
    float ambient[9][4];   /* factors for gobo_irradiance(). The first w is 1 unless they are the
                              frame's */
    float reflected[2][4]; /* the sky's cosine, sine and intensity; and the even light beside it */
    const Sky *sky;        /* NULL when what it reflects is only `ambient` */
} Surroundings;

/* `sky` is the frame's, or NULL. */
Surroundings gobo__frame_surroundings(const gobo_frame *frame, const Sky *sky);
/* The surroundings of a draw that has its own probe, its own sky or both. */
Surroundings gobo__own_surroundings(const gobo_frame *frame, const gobo_sh *probe, const Sky *sky);

static inline bool is_usable_sh(const gobo_sh *sh)
{
    return all_within((const float *)sh, sizeof *sh / sizeof(float), -MAX_LENGTH, MAX_LENGTH);
}

static inline bool has_reflections(const gobo_frame *frame)
{
    return frame->reflections && frame->shading == GOBO_SHADING_PBR;
}

static inline uint32_t sky_traits(const Sky *sky)
{
    return (sky->image.cube ? TRAIT_CUBE_COOKIE : 0) | (sky->image.srgb ? TRAIT_SRGB_COOKIE : 0);
}

#endif
