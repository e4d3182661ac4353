/* Shelf packing. Plans one texture that holds the cookies and profiles of all a frame's lights, for
 * the light grid. Each image is copied texel for texel with all its mip levels, each inside a
 * border. Images stay from frame to frame, on shelves; when those are full, the frame's own are
 * packed anew. */
#ifndef GOBO_FRAME_LIGHTS_COOKIE_ATLAS_H
#define GOBO_FRAME_LIGHTS_COOKIE_ATLAS_H

#include "base/sort.h"
#include "frame/lights/lights.h"
#include "frame/view/timeline.h"
#include "layouts/grid.h"

typedef struct AtlasImage {
    const Image *image;
    AtlasSlot *slot;
    bool stale; /* it must be copied in this frame */
} AtlasImage;

typedef struct CookieAtlas {
    size_t budget; /* texels */
    int max_side;
    int width, height;        /* powers of two; it grows as needed */
    ARRAY(AtlasImage) images; /* of this frame */
    size_t shrunk;            /* of those */

    uint64_t packing; /* counts them */
    uint64_t packed_render, packed_frame;
    uint64_t packed_texels; /* that its images would have taken whole */
    int longest_side;       /* that an image may keep */
    int next_x, shelf_y, shelf_height;
    bool lost;
    SortList order;
} CookieAtlas;

/* Fills in the details of the lights' kinds. False when there is no memory. The atlas then trusts
 * that the stale images get copied: set `lost` when they were not. */
bool gobo__pack_cookies(CookieAtlas *atlas, const gobo_hooks *hooks, Lights *lights,
                        const Timeline *timeline);
/* After that: writes where one of a kind's cookies lies. */
void gobo__point_at_cookie(const LightKind *kind, Cookie *cookie, LightDetail *detail);
AtlasCopy gobo__atlas_copy(const CookieAtlas *atlas, const AtlasImage *item);
void gobo__free_cookie_atlas(const gobo_hooks *hooks, CookieAtlas *atlas);

#endif
