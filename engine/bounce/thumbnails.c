#include "bounce/thumbnails.h"

static CachedThumbnail *thumbnail_at(Thumbnails *thumbnails, Ledger *ledger, ResourceKind kind,
                                     size_t index)
{
    while (thumbnails->of[kind].count <= index)
        if (!ARRAY_PUSH(&ledger->hooks, &thumbnails->of[kind], (ThumbnailSlot){NULL}))
            return NULL;
    ThumbnailSlot *slot = &thumbnails->of[kind].items[index];
    if (!slot->thumbnail)
        slot->thumbnail = gobo__allocate_zeroed(ledger, 1, sizeof(CachedThumbnail));
    return slot->thumbnail;
}

bool gobo__find_thumbnail(Thumbnails *thumbnails, Ledger *ledger, ResourceKind kind, uint64_t id,
                          bool live, const Thumbnail **found)
{
    CachedThumbnail *thumbnail = id ? thumbnail_at(thumbnails, ledger, kind, pool_index(id)) : NULL;
    *found = thumbnail ? &thumbnail->image : NULL;
    if (!thumbnail)
        return !id;
    if (thumbnail->id != id)
        thumbnail->kind = kind, thumbnail->id = id, thumbnail->image.contents = 0;
    if ((live || !thumbnail->image.contents) && !thumbnail->awaited)
        thumbnail->awaited =
            ARRAY_PUSH(&ledger->hooks, &thumbnails->wanted, (ThumbnailSlot){thumbnail});
    thumbnails->missing += !thumbnail->image.contents;
    return thumbnail->image.contents;
}

void gobo__deliver_thumbnail(CachedThumbnail *thumbnail, uint64_t id, const Rgba *texels)
{
    thumbnail->awaited = false;
    if (thumbnail->id == id)
        gobo__fill_thumbnail(&thumbnail->image, texels, id);
}

void gobo__free_thumbnails(Thumbnails *thumbnails, Ledger *ledger)
{
    for (int kind = 0; kind < RESOURCE_KINDS; kind++) {
        for (size_t i = 0; i < thumbnails->of[kind].count; i++)
            gobo__release(&ledger->hooks, thumbnails->of[kind].items[i].thumbnail);
        ARRAY_FREE(&ledger->hooks, &thumbnails->of[kind]);
    }
    ARRAY_FREE(&ledger->hooks, &thumbnails->wanted);
}
