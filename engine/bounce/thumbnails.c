#include "bounce/thumbnails.h"

#include "base/hash.h"

static Thumbnail *thumbnail_at(Thumbnails *thumbnails, Ledger *ledger, ResourceKind kind,
                               size_t index)
{
    while (thumbnails->of[kind].count <= index)
        if (!ARRAY_PUSH(&ledger->hooks, &thumbnails->of[kind], (ThumbnailSlot){NULL}))
            return NULL;
    ThumbnailSlot *slot = &thumbnails->of[kind].items[index];
    if (!slot->thumbnail)
        slot->thumbnail = gobo__allocate_zeroed(ledger, 1, sizeof(Thumbnail));
    return slot->thumbnail;
}

bool gobo__find_thumbnail(Thumbnails *thumbnails, Ledger *ledger, ResourceKind kind, uint64_t id,
                          bool live, const Thumbnail **found)
{
    Thumbnail *thumbnail = id ? thumbnail_at(thumbnails, ledger, kind, pool_index(id)) : NULL;
    *found = thumbnail;
    if (!thumbnail)
        return !id;
    if (thumbnail->id != id)
        thumbnail->kind = kind, thumbnail->id = id, thumbnail->contents = 0;
    if ((live || !thumbnail->contents) && !thumbnail->awaited)
        thumbnail->awaited =
            ARRAY_PUSH(&ledger->hooks, &thumbnails->wanted, (ThumbnailSlot){thumbnail});
    thumbnails->missing += !thumbnail->contents;
    return thumbnail->contents;
}

void gobo__deliver_thumbnail(Thumbnail *thumbnail, uint64_t id, const Rgba *texels)
{
    thumbnail->awaited = false;
    if (thumbnail->id != id)
        return;
    Rgba *level = thumbnail->texels;
    for (int i = 0; i < THUMBNAIL_SIDE * THUMBNAIL_SIDE; i++)
        for (int k = 0; k < 4; k++)
            level[i].values[k] = clamp_to(texels[i].values[k], 0, 1e5f);
    thumbnail->contents = hash_bytes(id, level, sizeof(Rgba[THUMBNAIL_SIDE][THUMBNAIL_SIDE])) | 1;
    for (int side = THUMBNAIL_SIDE; side > 1; level += side * side, side /= 2) {
        Rgba *next = memset(level + side * side, 0, sizeof(Rgba) * side * side / 4);
        for (int i = 0; i < side * side; i++)
            add_rgba(&next[i / side / 2 * (side / 2) + i % side / 2], &level[i], 0.25f);
    }
}

typedef struct TexelPair {
    int low, high;
    float part;
} TexelPair;

static TexelPair texels_around(float place, int side, bool repeats)
{
    place = clamp_to(repeats ? place - floorf(place) : place, 0, 1) * (float)side + 0.5f;
    int high = (int)place, last = side - 1;
    return (TexelPair){repeats ? (high - 1) & last : greatest_of(high - 1, 0),
                       repeats ? high & last : least_of(high, last), place - (float)high};
}

Rgba gobo__sample_thumbnail(const Thumbnail *thumbnail, float u, float v, float footprint,
                            bool repeats)
{
    const Rgba *level = thumbnail->texels;
    int side = THUMBNAIL_SIDE;
    for (; side > 1 && footprint * (float)side > GLM_SQRT2f; side /= 2)
        level += side * side;
    TexelPair x = texels_around(u, side, repeats), y = texels_around(v, side, repeats);
    Rgba sum = {0};
    add_rgba(&sum, &level[y.low * side + x.low], (1 - x.part) * (1 - y.part));
    add_rgba(&sum, &level[y.low * side + x.high], x.part * (1 - y.part));
    add_rgba(&sum, &level[y.high * side + x.low], (1 - x.part) * y.part);
    add_rgba(&sum, &level[y.high * side + x.high], x.part * y.part);
    return sum;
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
