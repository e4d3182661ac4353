#include "bounce/scene/thumbnails.h"

static CachedThumbnail *thumbnail_at(Thumbnails *thumbnails, Budget *budget, ResourceKind kind,
                                     uint64_t id)
{
    while (thumbnails->of[kind].count <= pool_index(id))
        if (!ARRAY_PUSH(&budget->hooks, &thumbnails->of[kind], (ThumbnailSlot){NULL}))
            return NULL;
    ThumbnailSlot *slot = &thumbnails->of[kind].items[pool_index(id)];
    if (!slot->thumbnail)
        slot->thumbnail = gobo__allocate_zeroed(budget, 1, sizeof(CachedThumbnail));
    return slot->thumbnail;
}

static bool ask_for_thumbnail(Thumbnails *thumbnails, Budget *budget, CachedThumbnail *thumbnail,
                              ResourceKind kind, uint64_t id, bool live)
{
    if (thumbnail->id != id)
        thumbnail->kind = kind, thumbnail->id = id, thumbnail->arrived = false;
    if ((live || !thumbnail->arrived) && !thumbnail->awaited)
        thumbnail->awaited =
            ARRAY_PUSH(&budget->hooks, &thumbnails->wanted, (ThumbnailSlot){thumbnail});
    thumbnails->missing += !thumbnail->arrived;
    return thumbnail->arrived;
}

bool gobo__find_thumbnail(Thumbnails *thumbnails, Budget *budget, ResourceKind kind, uint64_t id,
                          bool live, const Thumbnail **found)
{
    CachedThumbnail *thumbnail = id ? thumbnail_at(thumbnails, budget, kind, id) : NULL;
    if (thumbnail && !thumbnail->square) {
        thumbnail->square = gobo__allocate_zeroed(budget, 1, sizeof(Thumbnail));
        thumbnail->width = thumbnail->height = THUMBNAIL_SIDE;
    }
    *found = thumbnail ? thumbnail->square : NULL;
    return *found ? ask_for_thumbnail(thumbnails, budget, thumbnail, kind, id, live) : !id;
}

/* A texture is halved until it has its share of the budget. A palette is small, so it stays whole.
 */
static bool size_texture_copy(CachedThumbnail *thumbnail, Budget *budget, const Image *image,
                              size_t most_texels)
{
    int width = image->width, height = image->height;
    while ((size_t)width * (size_t)height > most_texels)
        width = greatest_of(width / 2, 1), height = greatest_of(height / 2, 1);
    Rgba *texels =
        gobo__allocate_zeroed(budget, gobo__texels_with_levels(width, height), sizeof(Rgba));
    if (!texels)
        return false;
    gobo__release(&budget->hooks, thumbnail->copy.texels);
    thumbnail->width = width, thumbnail->height = height;
    thumbnail->copy = (TextureCopy){.width = width,
                                    .height = height,
                                    .reduced = width < image->width || height < image->height,
                                    .texels = texels};
    return true;
}

bool gobo__find_texture_copy(Thumbnails *thumbnails, Budget *budget, const gobo_renderer *renderer,
                             uint64_t id, bool glows, const TextureCopy **found)
{
    enum { FEWEST_COPIED_TEXELS = 16, MOST_LIVE_TEXELS = 256 };
    const Texture *texture = find_resource(renderer, RESOURCE_TEXTURE, id);
    CachedThumbnail *thumbnail =
        texture ? thumbnail_at(thumbnails, budget, RESOURCE_TEXTURE, id) : NULL;
    *found = thumbnail ? &thumbnail->copy : NULL;
    if (!thumbnail)
        return !texture;
    bool live = glows && !texture->owned.texture;
    if (thumbnail->id != id) {
        size_t share = thumbnails->texture_budget / renderer->pools[RESOURCE_TEXTURE].slots.count;
        float texels = clamp_to(0.75f * (float)share / sizeof(Rgba), FEWEST_COPIED_TEXELS,
                                live ? MOST_LIVE_TEXELS : MOST_COPIED_TEXELS);
        if (!size_texture_copy(thumbnail, budget, &texture->image, (size_t)texels))
            return false;
    }
    return ask_for_thumbnail(thumbnails, budget, thumbnail, RESOURCE_TEXTURE, id, live);
}

void gobo__deliver_thumbnail(CachedThumbnail *thumbnail, uint64_t id, const Rgba *texels)
{
    thumbnail->awaited = false;
    if (thumbnail->id != id)
        return;
    thumbnail->arrived = true;
    if (thumbnail->square)
        gobo__fill_thumbnail(thumbnail->square, texels, 0);
    else
        gobo__fill_texture_copy(&thumbnail->copy, texels);
}

void gobo__free_thumbnails(Thumbnails *thumbnails, Budget *budget)
{
    for (int kind = 0; kind < RESOURCE_KINDS; kind++) {
        for (size_t i = 0; i < thumbnails->of[kind].count; i++) {
            CachedThumbnail *thumbnail = thumbnails->of[kind].items[i].thumbnail;
            if (!thumbnail)
                continue;
            gobo__release(&budget->hooks, thumbnail->square);
            gobo__release(&budget->hooks, thumbnail->copy.texels);
            gobo__release(&budget->hooks, thumbnail);
        }
        ARRAY_FREE(&budget->hooks, &thumbnails->of[kind]);
    }
    ARRAY_FREE(&budget->hooks, &thumbnails->wanted);
}
