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
    int width, height;        /* texels, in powers of two; the atlas grows as needed */
    ARRAY(AtlasImage) images; /* the images that this frame needs */
    size_t shrunk;            /* how many of those are halved, or left out */

    uint64_t packing; /* how many times the atlas has been packed anew */
    uint64_t packed_render, packed_frame;
    uint64_t packed_texels; /* the texels that the last packing's images would take at full size */
    int longest_side;       /* texels: a larger image is halved until it fits */
    int next_x, shelf_y, shelf_height;
    bool lost;
    SortList order;
} CookieAtlas;

/* Fills in the details of the lights' kinds. False when there is no memory. The atlas then trusts
 * that the stale images get copied: set `lost` when they were not. */
bool gobo__pack_cookies(CookieAtlas *atlas, const gobo_hooks *hooks, Lights *lights,
                        const Timeline *timeline);
/* Writes into `detail` where one of a kind's cookies lies, once the atlas is packed. */
void gobo__point_at_cookie(const LightKind *kind, Cookie *cookie, LightDetail *detail);
AtlasCopy gobo__atlas_copy(const CookieAtlas *atlas, const AtlasImage *item);
void gobo__free_cookie_atlas(const gobo_hooks *hooks, CookieAtlas *atlas);

#endif
