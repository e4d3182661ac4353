#include "passes/thumbnails.h"

#include "passes/drawing.h"

static Variant thumbnail_variant(bool cube)
{
    return (Variant){SHADER_THUMBNAIL, 0, cube ? TRAIT_CUBE_COOKIE : 0};
}

void gobo__compile_thumbnails(Pipeline *pipeline)
{
    for (int cube = 0; cube < 2; cube++)
        gobo__use_variant(pipeline, thumbnail_variant(cube));
}

static const Image *image_for(const Pipeline *pipeline, const CachedThumbnail *thumbnail,
                              gobo_cookie_channel *channel)
{
    const void *resource = find_resource(pipeline->setup.renderer, thumbnail->kind, thumbnail->id);
    *channel = GOBO_CHANNEL_RGB;
    if (!resource)
        return NULL;
    if (thumbnail->kind == RESOURCE_TEXTURE)
        return &((const Texture *)resource)->image;
    if (thumbnail->kind == RESOURCE_IES)
        return &((const Profile *)resource)->image;
    *channel = ((const Cookie *)resource)->shader_channel;
    return &((const Cookie *)resource)->image;
}

static int rows_of_thumbnail(const CachedThumbnail *thumbnail)
{
    return divide_up(thumbnail->width * thumbnail->height, THUMBNAIL_SIDE);
}

/* False when the thumbnail's resource has gone. */
static bool draw_thumbnail(Pipeline *pipeline, const Framebuffer *column,
                           const CachedThumbnail *thumbnail, int first_row)
{
    gobo_cookie_channel channel;
    const Image *image = image_for(pipeline, thumbnail, &channel);
    if (!image || !gobo__use_variant(pipeline, thumbnail_variant(image->cube)))
        return false;
    float texels = (float)greatest_of(image->width, image->height) * (image->cube ? 2.5f : 1) /
                   (float)greatest_of(thumbnail->width, thumbnail->height);
    float taps = clamp_to(ceilf(0.5f * texels), 1, image->mipmapped ? 2 : 8);
    gobo__sample_copy_source(pipeline->device, image);
    const Vec4 settings = {max_of(log2f(texels / taps), 0), taps, (float)first_row,
                           image->bottom_up};
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    gobo__set_vectors(pipeline, UNIFORM_COLOR,
                      (const Vec4){image->srgb + 2 * thumbnail->copy.reduced, (float)channel,
                                   (float)thumbnail->width, (float)thumbnail->height},
                      1);
    Rect square = {{0, first_row}, {THUMBNAIL_SIDE, first_row + rows_of_thumbnail(thumbnail)}};
    gobo__draw_fullscreen(pipeline, &(Raster){.framebuffer = column, .viewport = square});
    return true;
}

static void deliver_batch(ThumbnailReader *reader)
{
    for (int i = 0; i < reader->count; i++)
        gobo__deliver_thumbnail(reader->batch[i].thumbnail, reader->batch[i].id,
                                reader->texels[reader->batch[i].first_row]);
    reader->count = reader->rows = 0;
}

static gobo_result send_batch(Pipeline *pipeline, ThumbnailReader *reader, Thumbnails *thumbnails,
                              bool waits)
{
    Device *device = pipeline->device;
    gobo_result result = gobo__resize_surface(device, &reader->target, FOUR_WORDS, THUMBNAIL_SIDE,
                                              BATCH_ROWS, "thumbnails");
    if (result || (result = gobo__bind_any_block(pipeline)))
        return result;
    pipeline->programs.failure = GOBO_OK;
    pipeline->programs.current.name = 0;
    gobo__attach_surfaces(device, &reader->framebuffer, (Attachments){.colors = {&reader->target}});
    ThumbnailSlot *wanted = thumbnails->wanted.items;
    for (; reader->count < THUMBNAIL_BATCH && (size_t)reader->count < thumbnails->wanted.count &&
           reader->rows + rows_of_thumbnail(wanted[reader->count].thumbnail) <= BATCH_ROWS;
         reader->count++) {
        CachedThumbnail *next = reader->batch[reader->count].thumbnail =
            wanted[reader->count].thumbnail;
        reader->batch[reader->count].id =
            draw_thumbnail(pipeline, &reader->framebuffer, next, reader->rows) ? next->id : 0;
        reader->batch[reader->count].first_row = reader->rows;
        reader->rows += rows_of_thumbnail(next);
    }
    thumbnails->wanted.count -= (size_t)reader->count;
    memmove(wanted, wanted + reader->count, thumbnails->wanted.count * sizeof *wanted);
    Raster drawn = {.framebuffer = &reader->framebuffer,
                    .viewport = rect_of_size(THUMBNAIL_SIDE, reader->rows)};
    if (!waits && device->can.reads_later) {
        result = gobo__begin_read(device, &reader->read, &drawn, FOUR_WORDS);
    } else {
        gobo__read_pixels(device, &drawn, FOUR_WORDS, reader->texels);
        deliver_batch(reader);
    }
    return result ? result : pipeline->programs.failure;
}

void gobo__collect_thumbnails(Device *device, ThumbnailReader *reader, bool waits)
{
    if (reader->count > 0 && gobo__end_read(device, &reader->read, waits, reader->texels,
                                            reader->rows * sizeof *reader->texels))
        deliver_batch(reader);
}

gobo_result gobo__fetch_thumbnails(Pipeline *pipeline, ThumbnailReader *reader,
                                   Thumbnails *thumbnails, bool waits)
{
    enum { UPDATES_BETWEEN_STALLS = 8 };
    Device *device = pipeline->device;
    /* Where every read waits for the GPU, a wrapped cookie is followed less closely. */
    if (reader->count > 0 || (!waits && !device->can.reads_later && thumbnails->missing == 0 &&
                              ++reader->idle_updates % UPDATES_BETWEEN_STALLS))
        return GOBO_OK;
    gobo_result result = GOBO_OK;
    for (bool first = true; thumbnails->wanted.count > 0 && !result && (first || waits);
         first = false)
        result = send_batch(pipeline, reader, thumbnails, waits);
    return result;
}
