#include "frame/lights/cookie_atlas.h"

enum { SMALLEST_ATLAS = 64, MOST_TAPS = 16 };

/* The room that an image takes in the atlas, in texels. Shaders find its parts by atlas_rect(). */
typedef struct Extent {
    int size[2], levels;
    int face[2], whole[2];
} Extent;

static Extent extent_of(const Image *image, int halvings)
{
    Extent extent = {.size = {greatest_of(image->width >> halvings, 1),
                              greatest_of(image->height >> halvings, 1)},
                     .levels = 1};
    while (image->mipmapped && greatest_of(extent.size[0], extent.size[1]) >> extent.levels)
        extent.levels++;
    for (int axis = 0; axis < 2; axis++)
        extent.face[axis] = extent.size[axis] + 2 * ATLAS_BORDER;
    if (extent.levels > 1) {
        extent.face[0] += greatest_of(extent.size[0] / 2, 1) + 2 * ATLAS_BORDER;
        extent.face[1] = extent.size[1] + LEVEL_GAP * (extent.levels - 1);
    }
    extent.whole[0] = extent.face[0] * (image->cube ? 3 : 1);
    extent.whole[1] = extent.face[1] * (image->cube ? 2 : 1);
    return extent;
}

static int halvings_within(const Image *image, int longest_side)
{
    int halvings = 0;
    while (greatest_of(image->width, image->height) >> halvings > longest_side)
        halvings++;
    return halvings;
}

/* An image's extent before the atlas shrinks it. It is capped, since a wrapped texture may claim
 * any size. */
static Extent largest_extent(const Image *image)
{
    return extent_of(image, halvings_within(image, GOBO_MAX_IMAGE_SIDE));
}

static bool place(CookieAtlas *atlas, AtlasImage *item)
{
    int halvings = halvings_within(item->image, atlas->longest_side);
    Extent extent = extent_of(item->image, halvings);
    bool starts_shelf = atlas->next_x + extent.whole[0] > atlas->width;
    int x = starts_shelf ? 0 : atlas->next_x;
    int y = starts_shelf ? atlas->shelf_y + atlas->shelf_height : atlas->shelf_y;
    bool fits = x + extent.whole[0] <= atlas->width && y + extent.whole[1] <= atlas->height;
    *item->slot = (AtlasSlot){atlas->packing, item->slot->wanted, fits, x, y, halvings};
    item->stale = fits;
    if (fits) {
        atlas->next_x = x + extent.whole[0];
        atlas->shelf_y = y;
        atlas->shelf_height = greatest_of(starts_shelf ? 0 : atlas->shelf_height, extent.whole[1]);
    }
    return fits;
}

static bool place_new(CookieAtlas *atlas)
{
    for (size_t i = 0; i < atlas->images.count; i++) {
        AtlasImage *item = &atlas->images.items[i];
        if (item->slot->packing != atlas->packing && !place(atlas, item))
            return false;
    }
    return true;
}

/* Places the images tallest first, and gives whether all fit. `order` has room to be sorted. */
static bool place_all(CookieAtlas *atlas, const gobo_hooks *hooks)
{
    atlas->packing++;
    atlas->next_x = atlas->shelf_y = atlas->shelf_height = 0;
    atlas->order.count = atlas->images.count;
    for (size_t i = 0; i < atlas->images.count; i++) {
        const Image *image = atlas->images.items[i].image;
        int height = extent_of(image, halvings_within(image, atlas->longest_side)).whole[1];
        atlas->order.items[i] = (SortItem){~(uint64_t)height, i};
    }
    bool all = gobo__sort(hooks, &atlas->order);
    for (size_t i = 0; i < atlas->images.count; i++)
        all &= place(atlas, &atlas->images.items[atlas->order.items[i].index]);
    return all;
}

static bool grow(CookieAtlas *atlas, size_t most_texels)
{
    int *side = atlas->width > atlas->height ? &atlas->height : &atlas->width;
    if (2 * *side > atlas->max_side || 2 * (size_t)atlas->width * atlas->height > most_texels)
        return false;
    *side *= 2;
    return true;
}

/* Grows to the budget, then halves the largest images, and passes the budget only when each is down
 * to its mean colour. */
static void pack_anew(CookieAtlas *atlas, const gobo_hooks *hooks)
{
    atlas->width = greatest_of(atlas->width, SMALLEST_ATLAS);
    atlas->height = greatest_of(atlas->height, SMALLEST_ATLAS);
    atlas->longest_side = GOBO_MAX_IMAGE_SIDE;
    while (!place_all(atlas, hooks)) {
        if (grow(atlas, atlas->budget))
            continue;
        if (atlas->longest_side > 1)
            atlas->longest_side /= 2;
        else if (!grow(atlas, SIZE_MAX))
            return;
    }
}

static void want(CookieAtlas *atlas, AtlasImage item, uint64_t render)
{
    if (item.slot->wanted != render)
        atlas->images.items[atlas->images.count++] = item;
    item.slot->wanted = render;
}

/* Lists the frame's cookies and profiles, and gives the texels that they take at full size. */
static uint64_t list_images(CookieAtlas *atlas, const Kinds *kinds, uint64_t render)
{
    for (size_t i = 0; i < kinds->all.count; i++) {
        const LightKind *kind = &kinds->all.items[i];
        Profile *profile = kind->profile;
        for (int wheel = 0; wheel < WHEELS; wheel++) {
            Cookie *cookie = cookie_on(kind, wheel);
            if (cookie) /* the host may have drawn into a wrapped cookie */
                want(atlas,
                     (AtlasImage){cookie_image(kind, cookie), cookie_slot(kind, cookie),
                                  !cookie->owned.texture},
                     render);
        }
        if (profile)
            want(atlas, (AtlasImage){&profile->image, &profile->slot, false}, render);
    }
    uint64_t texels = 0;
    for (size_t i = 0; i < atlas->images.count; i++) {
        Extent extent = largest_extent(atlas->images.items[i].image);
        texels += (uint64_t)extent.whole[0] * extent.whole[1];
    }
    return texels;
}

static uint32_t pack_pair(int x, int y)
{
    return (uint32_t)x | (uint32_t)y << 16;
}

/* A light whose image found no room even as one texel shines without it. */
void gobo__point_at_cookie(const LightKind *kind, Cookie *cookie, LightDetail *detail)
{
    const AtlasSlot *slot = cookie ? cookie_slot(kind, cookie) : NULL;
    if (slot && slot->placed) {
        Extent extent = extent_of(cookie_image(kind, cookie), slot->halvings);
        detail->cookie_corner = pack_pair(slot->x, slot->y);
        detail->cookie_size = pack_pair(extent.size[0], extent.size[1]);
        detail->face_step = pack_pair(extent.face[0], extent.face[1]);
        detail->traits |= (extent.levels - 1) << TRAIT_BITS;
    } else {
        detail->traits &= ~ANY_COOKIE;
    }
}

static void point_at_slots(const LightKind *kind, LightDetail *detail)
{
    const Profile *profile = kind->profile;
    gobo__point_at_cookie(kind, kind->cookie, detail);
    if (profile && profile->slot.placed) {
        Extent extent = extent_of(&profile->image, profile->slot.halvings);
        detail->profile_corner = pack_pair(profile->slot.x, profile->slot.y);
        detail->profile_size = pack_pair(extent.size[0], extent.size[1]);
        detail->profile_width = (float)profile->image.width;
    } else {
        detail->traits &= ~TRAIT_PROFILE;
    }
}

bool gobo__pack_cookies(CookieAtlas *atlas, const gobo_hooks *hooks, Lights *lights,
                        const Timeline *timeline)
{
    const Kinds *kinds = &lights->kinds;
    size_t most_images = (WHEELS + 1) * kinds->all.count;
    if (!ARRAY_RESERVE(hooks, &atlas->images, most_images) ||
        !ARRAY_RESERVE(hooks, &atlas->order, 2 * most_images))
        return false;
    uint64_t texels = list_images(atlas, kinds, timeline->render);
    if (texels == 0)
        return true;
    bool may_sharpen = atlas->longest_side < GOBO_MAX_IMAGE_SIDE && texels < atlas->packed_texels;
    bool starts_over = atlas->packing == 0 || atlas->lost || may_sharpen;
    if (starts_over || !place_new(atlas)) {
        /* Two packings so close together mean that views are fighting over the atlas. */
        if (!starts_over && timeline->frame - atlas->packed_frame < RECENT_FRAMES)
            grow(atlas, atlas->budget);
        pack_anew(atlas, hooks);
        atlas->packed_render = timeline->render;
        atlas->packed_frame = timeline->frame;
        atlas->packed_texels = texels;
        atlas->lost = false;
    }
    for (size_t i = 0; i < atlas->images.count; i++) {
        AtlasImage *item = &atlas->images.items[i];
        item->stale &= item->slot->placed;
        atlas->shrunk += item->slot->halvings > 0 || !item->slot->placed;
    }
    for (size_t i = 0; i < kinds->all.count; i++)
        point_at_slots(&kinds->all.items[i], &lights->details.items[i].light);
    return true;
}

AtlasCopy gobo__atlas_copy(const CookieAtlas *atlas, const AtlasImage *item)
{
    const AtlasSlot *slot = item->slot;
    Extent extent = extent_of(item->image, slot->halvings);
    bool has_levels = item->image->mipmapped;
    /* Each bilinear tap averages 2 x 2 texels. */
    int taps = has_levels ? 1 : greatest_of((1 << slot->halvings) / 2, 1);
    return (AtlasCopy){
        .corner = {(float)slot->x, (float)slot->y},
        .size = {(float)extent.size[0], (float)extent.size[1]},
        .face_step = {(float)extent.face[0], (float)extent.face[1]},
        .atlas_size = {(float)atlas->width, (float)atlas->height},
        .levels = (float)extent.levels,
        .first_level = has_levels ? (float)slot->halvings : 0,
        .taps = (float)(taps < MOST_TAPS ? taps : MOST_TAPS),
    };
}

void gobo__free_cookie_atlas(const gobo_hooks *hooks, CookieAtlas *atlas)
{
    ARRAY_FREE(hooks, &atlas->images);
    ARRAY_FREE(hooks, &atlas->order);
}
