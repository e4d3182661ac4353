/* Copies texels within the shadow atlas, by way of a relay: as many as fit there in one draw, and
 * back in another. The view's depth target has the same format, and nothing in it yet. A driver
 * that copies in place needs one draw and no relay. */
#include "passes/passes.h"

enum { SMALL_RELAY_SIDE = 4 * SMALLEST_BLOCK };

typedef enum Leg { FROM_RELAY, TO_RELAY, DIRECT } Leg; /* as in depth_copy.vert */

static const TableLayout COPY_TABLE = {"shadow copies", {FOUR_WORD_FIELDS}, 1, COPIES_IN_ROW};
_Static_assert(sizeof(TexelCopy) == sizeof(Vec4), "each is one texel");

static const Surface *relay_of(const Pipeline *pipeline)
{
    const Surface *depth = &pipeline->targets.depth;
    return least_of(depth->width, depth->height) < SMALL_RELAY_SIDE ? &pipeline->small_relay
                                                                    : depth;
}

/* Packs the copies into the relay on shelves. When it is full, the next round starts again at the
 * corner. */
static void place_in_relay(TexelCopies *copies, const Surface *relay)
{
    int x = 0, y = 0, shelf_height = 0;
    for (TexelCopy *copy = copies->items; copy < copies->items + copies->count; copy++) {
        if (x + copy->size[0] > relay->width) {
            y += shelf_height;
            x = shelf_height = 0;
        }
        if (y + copy->size[1] > relay->height)
            x = y = shelf_height = 0;
        copy->relay[0] = (uint16_t)x;
        copy->relay[1] = (uint16_t)y;
        x += copy->size[0];
        shelf_height = greatest_of(shelf_height, copy->size[1]);
    }
}

gobo_result gobo__place_shadow_copies(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    ShadowWork *work = &pipeline->plan.shadows.work;
    TexelCopies *all = &work->restores; /* the saves go behind them, past their count */
    size_t count = all->count + work->saves.count;
    if (count == 0)
        return GOBO_OK;
    if (!ARRAY_RESERVE(device->hooks, all, count))
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    gobo_result result =
        gobo__reserve_table(device, &pipeline->copy_table, &COPY_TABLE, all->capacity);
    if (!result && !device->can.copies_in_place && relay_of(pipeline) == &pipeline->small_relay)
        result = gobo__resize_surface(device, &pipeline->small_relay, FLOAT_DEPTH, SMALL_RELAY_SIDE,
                                      SMALL_RELAY_SIDE, "shadow relay");
    if (result)
        return result;
    place_in_relay(&work->restores, relay_of(pipeline));
    place_in_relay(&work->saves, relay_of(pipeline));
    memcpy(all->items + all->count, work->saves.items, work->saves.count * sizeof(TexelCopy));
    return GOBO_OK;
}

void gobo__add_shadow_copies(const Pipeline *pipeline, Uploads *uploads)
{
    const ShadowWork *work = &pipeline->plan.shadows.work;
    gobo__add_table_upload(pipeline->device, uploads, &pipeline->copy_table, &COPY_TABLE,
                           work->restores.items, 0, work->restores.count + work->saves.count);
}

static void draw_copies(Pipeline *pipeline, Range copies, Leg leg)
{
    Device *device = pipeline->device;
    const Surface *relay = relay_of(pipeline),
                  *target = leg == TO_RELAY ? relay : &pipeline->shadow_atlas;
    if (leg != FROM_RELAY)
        gobo__set_texture(device, SAMPLER_DEPTH, device->sampled[SAMPLER_SHADOW_DEPTHS]);
    else
        gobo__sample_surface(device, SAMPLER_DEPTH, relay);
    Raster raster =
        gobo__raster_over(pipeline, (Attachments){.depth = target}, target->width, target->height);
    raster.depth = DEPTH_OVERWRITE;
    if (leg == TO_RELAY)
        gobo__invalidate(device, raster.framebuffer, false, true);
    if (leg == DIRECT)
        device->gl.TextureBarrier();
    const Vec4 settings = {(float)target->width, (float)target->height, (float)copies.first,
                           (float)leg};
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    gobo__draw_quads(pipeline, &raster, copies.count);
}

void gobo__copy_shadow_texels(Pipeline *pipeline, const TexelCopies *copies, size_t first)
{
    const Gl *gl = &pipeline->device->gl;
    if (copies->count == 0 || !gobo__use_shader(pipeline, SHADER_DEPTH_COPY, 0))
        return;
    gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, &pipeline->copy_table);
    if (pipeline->device->can.copies_in_place) {
        draw_copies(pipeline, (Range){first, copies->count}, DIRECT);
        gl->TextureBarrier(); /* before what it read is drawn over */
        return;
    }
    for (size_t start = 0, end = 1; start < copies->count; start = end++) {
        while (end < copies->count && copies->items[end].relay[0] + copies->items[end].relay[1] > 0)
            end++;
        draw_copies(pipeline, (Range){first + start, end - start}, TO_RELAY);
        draw_copies(pipeline, (Range){first + start, end - start}, FROM_RELAY);
    }
}
