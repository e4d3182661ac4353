#include "passes/bounce.h"

#include "base/clock.h"
#include "bounce/bounce.h"
#include "passes/drawing.h"
#include "passes/thumbnails.h"

/* As gobo_frame.bounce_work_budget. */
enum { USUAL_WORK = 4000, WORK_WHILE_WAITING = 20000 };
enum { FRAMES_KEPT_UNUSED = 1024 };

_Static_assert(sizeof((FrameBlock){0}.bounce_grids) == sizeof(BounceGrid[MOST_GRIDS]),
               "the block has them all");

typedef struct BounceWork {
    Bounce bounce;
    ThumbnailReader reader;
    Surface texture;
    Stream staging;
    float progress; /* never falls while it is being prepared */
} BounceWork;

void gobo__drop_bounce(Pipeline *pipeline, bool context_alive)
{
    BounceWork *work = pipeline->bounce.work;
    Device *device = pipeline->device;
    if (work && context_alive) {
        gobo__delete_framebuffer(device, &work->reader.framebuffer);
        gobo__delete_surface(device, &work->reader.target);
        gobo__delete_read(device, &work->reader.read);
        gobo__delete_surface(device, &work->texture);
        gobo__delete_stream(device, &work->staging);
    }
    if (work)
        gobo__close_bounce(&work->bounce);
    gobo__release(device->hooks, work);
    pipeline->bounce.work = NULL;
}

static gobo_result fit_texture(Device *device, BounceWork *work)
{
    int height = 2 * (int)work->bounce.texels.rows;
    if (work->texture.height == height)
        return GOBO_OK;
    gobo_result result = gobo__resize_surface(device, &work->texture, HALF_COLOR,
                                              BOUNCE_TEXTURE_WIDTH, height, "bounce light");
    device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gobo__republish_bounce(&work->bounce);
    return result;
}

static gobo_result upload_district(Device *device, BounceWork *work)
{
    const Gl *gl = &device->gl;
    const Texels *texels = &work->bounce.texels;
    bool staged = device->can.stages_uploads;
    gobo_result result =
        staged ? gobo__write_stream(device, &work->staging, GL_PIXEL_UNPACK_BUFFER,
                                    texels->outbox.items, texels->outbox.count * sizeof(HalfTexel),
                                    "bounce light")
               : GOBO_OK;
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, work->texture.name, 0);
    for (size_t part = 0; part <= texels->district_rows && !result; part++) {
        size_t first = part ? CELLS_IN_DISTRICT + (part - 1) * TEXELS_IN_SLOT_ROW : 0;
        const void *source =
            staged ? buffer_offset(first * sizeof(HalfTexel)) : texels->outbox.items + first;
        if (part)
            gl->TexSubImage2D(GL_TEXTURE_2D, 0, 0,
                              2 * (GLint)texels->district->rows.items[part - 1],
                              BOUNCE_TEXTURE_WIDTH, 2, GL_RGBA, GL_HALF_FLOAT, source);
        else
            gl->TexSubImage2D(
                GL_TEXTURE_2D, 0,
                (GLint)(texels->district_number % DISTRICTS_IN_ROW * CELLS_IN_DISTRICT),
                (GLint)(texels->district_number / DISTRICTS_IN_ROW), CELLS_IN_DISTRICT, 1, GL_RGBA,
                GL_HALF_FLOAT, source);
    }
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    return result;
}

static gobo_result advance(Pipeline *pipeline, double microseconds, bool waits)
{
    Device *device = pipeline->device;
    BounceWork *work = pipeline->bounce.work;
    if (!work && (work = pipeline->bounce.work = gobo__allocate(device->hooks, 1, sizeof *work))) {
        memset(work, 0, sizeof *work);
        gobo__open_bounce(&work->bounce, device->hooks, pipeline->bounce.budget,
                          device->can.max_texture_side);
    }
    if (!work)
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for bounce light");
    Bounce *bounce = &work->bounce;
    bool was_shown = is_shown(bounce);
    gobo__update_bounce(
        bounce,
        &(BounceInputs){&pipeline->setup, &pipeline->world, &pipeline->plan.lights.usable,
                        (uint64_t)(fmin(microseconds, 1e12) * STEPS_IN_MICROSECOND), waits});
    gobo_result result =
        gobo__fetch_thumbnails(pipeline, &work->reader, &bounce->thumbnails, waits);
    while (!result && gobo__next_bounce_texels(bounce))
        if (!(result = fit_texture(device, work)))
            result = upload_district(device, work);
    if (!result && bounce->ledger.failed)
        result = REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for bounce light");
    work->progress = max_of(gobo__bounce_progress(bounce),
                            was_shown || work->progress == 1 ? 0 : work->progress);
    pipeline->stats.bounce_rays = bounce->rays.cast;
    if (result)
        gobo__drop_bounce(pipeline, true);
    return result;
}

static float world_area(const World *world)
{
    float area = 0;
    for (size_t i = 0; i < world->objects.count; i++)
        area += half_area_of(world->objects.items[i].bounds);
    return area;
}

gobo_result gobo__keep_bounce(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    BounceLight *light = &pipeline->bounce;
    uint64_t now = pipeline->caches.timeline.frame + 1;
    if (light->work && !frame->bounce_light && now - light->updated_in > FRAMES_KEPT_UNUSED)
        gobo__drop_bounce(pipeline, true);
    if (!frame->bounce_light || pipeline->metered_light ||
        !gobo__holds_level(&light->level, &pipeline->caches.timeline, &pipeline->setup,
                           pipeline->world.objects.count, world_area(&pipeline->world)) ||
        light->updated_in == now)
        return GOBO_OK;
    light->updated_in = now;
    double start = gobo__milliseconds();
    gobo_result result =
        advance(pipeline,
                frame->bounce_work_budget ? (double)frame->bounce_work_budget : USUAL_WORK, false);
    pipeline->stats.bounce_ms = gobo__milliseconds() - start;
    return result;
}

gobo_result gobo__wait_for_bounce(Pipeline *pipeline, double milliseconds, float *progress)
{
    double end = gobo__milliseconds() + milliseconds, left = milliseconds;
    pipeline->bounce.updated_in = pipeline->caches.timeline.frame;
    gobo__give_level(&pipeline->bounce.level, &pipeline->caches.timeline, &pipeline->setup,
                     pipeline->world.objects.count, world_area(&pipeline->world));
    do {
        gobo_result result =
            advance(pipeline, fmin(fmax(1000 * left, 100), WORK_WHILE_WAITING), true);
        if (result)
            return result;
        const BounceWork *work = pipeline->bounce.work;
        *progress = gobo__bounce_has_settled(&work->bounce) ? 1 : min_of(work->progress, 0.99f);
        left = end - gobo__milliseconds();
    } while (*progress < 1 && left > 0);
    return GOBO_OK;
}

void gobo__describe_bounce(const Pipeline *pipeline, FrameBlock *block)
{
    if (!gobo__bounce_texture(pipeline))
        return;
    const Bounce *bounce = &pipeline->bounce.work->bounce;
    vec3s origin = glms_vec3_sub(pipeline->setup.view.origin, bounce->level.anchor);
    block->bounce_grid_count = bounce->field.grid_count;
    for (int i = 0; i < bounce->field.grid_count; i++) {
        BounceGrid grid = gobo__describe_grid(&bounce->field, i, bounce->focus, origin);
        memcpy(block->bounce_grids + i * ROWS_OF(grid), &grid, sizeof grid);
    }
}

uint32_t gobo__bounce_texture(const Pipeline *pipeline)
{
    const BounceWork *work = pipeline->bounce.work;
    return work && is_shown(&work->bounce) && pipeline->setup.frame->bounce_light
               ? work->texture.name
               : 0;
}

float gobo__bounce_spacing(const Pipeline *pipeline)
{
    return gobo__bounce_texture(pipeline) ? pipeline->bounce.work->bounce.spacings.fine : 0;
}

void gobo__count_bounce(const Pipeline *pipeline, gobo_stats *stats)
{
    const BounceWork *work = pipeline->bounce.work;
    if (!work)
        return;
    const Bounce *bounce = &work->bounce;
    size_t on_gpu = work->texture.bytes + work->staging.bytes + work->reader.target.bytes +
                    work->reader.read.bytes;
    stats->gpu_bytes += on_gpu;
    stats->bounce_bytes = on_gpu + sizeof *work + bounce->ledger.bytes;
    stats->bounce_progress = work->progress;
    stats->bounce_settled = gobo__bounce_has_settled(bounce);
    stats->bounce_spacing = bounce->field.grid_count > 0 ? bounce->spacings.fine : 0;
    stats->bounce_far_spacing = bounce->field.grid_count > 1 ? bounce->spacings.coarse : 0;
    stats->bounce_regions = bounce->field.regions;
    stats->bounce_patches = bounce->field.live_patches;
}
