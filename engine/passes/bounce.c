#include "passes/bounce.h"

#include "base/clock.h"
#include "bounce/bounce.h"
#include "bounce/cache.h"
#include "passes/drawing.h"
#include "passes/thumbnails.h"

/* Work for a step, in the units of gobo_frame.bounce_work_budget. */
enum { USUAL_WORK = 4000, WORK_WHILE_WAITING = 20000 };
enum { FRAMES_KEPT_UNUSED = 1024 };

_Static_assert(sizeof((FrameBlock){0}.bounce_grid) == sizeof(BounceGrid), "the block holds it");

typedef struct BounceWork {
    Bounce bounce;
    ThumbnailReader reader;
    Surface texture;
    Stream staging;
    View other_views[MOST_WATCHING_VIEWS - 1]; /* the views drawn since the last update */
    int other_view_count;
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

/* ---- The texture */

static gobo_result upload_texels(Device *device, BounceWork *work, Rect rect,
                                 const HalfTexel *texels)
{
    int width = rect.high[0] - rect.low[0], height = rect.high[1] - rect.low[1];
    bool staged = device->can.stages_uploads;
    gobo_result result =
        staged ? gobo__write_stream(device, &work->staging, GL_PIXEL_UNPACK_BUFFER, texels,
                                    (size_t)width * (size_t)height * sizeof *texels, "bounce light")
               : GOBO_OK;
    if (!result)
        device->gl.TexSubImage2D(GL_TEXTURE_2D, 0, rect.low[0], rect.low[1], width, height, GL_RGBA,
                                 GL_HALF_FLOAT, staged ? buffer_offset(0) : texels);
    if (staged)
        device->gl.BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    return result;
}

/* A texture that grows loses its contents, so all of it is uploaded again. */
static gobo_result upload_bounce(Pipeline *pipeline, BounceWork *work)
{
    Device *device = pipeline->device;
    Solver *solver = &work->bounce.solver;
    Texels *texels = &solver->texels;
    int height = INDEX_ROWS + BAND_ROWS * (int)texels->bands.count;
    bool grows = work->texture.height != height;
    if (texels->frame.is_empty || !solver->has_news)
        return GOBO_OK;
    solver->has_news = false;
    pipeline->light_revision++;
    gobo_result result = grows ? gobo__resize_surface(device, &work->texture, HALF_COLOR,
                                                      BOUNCE_TEXTURE_WIDTH, height, "bounce light")
                               : GOBO_OK;
    gobo__bind_texture(device, UNIT_UPLOAD, GL_TEXTURE_2D, work->texture.name, 0);
    if (grows && !result) {
        device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    }
    if (!result && (grows || texels->index_needs_upload))
        result = upload_texels(device, work, rect_of_size(BOUNCE_TEXTURE_WIDTH, texels->index_rows),
                               texels->index);
    texels->index_needs_upload = false;
    EACH_BRICK (&solver->field, brick) {
        int row = INDEX_ROWS + BAND_ROWS * brick->band;
        if (!result && brick->columns > 0 && (grows || brick->needs_upload))
            result = upload_texels(
                device, work,
                (Rect){{brick->column, row}, {brick->column + brick->columns, row + BAND_ROWS}},
                run_of(texels, brick));
        brick->needs_upload = false;
    }
    return result;
}

/* ---- Updates */

static size_t bytes_on_gpu(const BounceWork *work)
{
    return work->staging.bytes + work->reader.target.bytes + work->reader.read.bytes;
}

static BounceWork *bounce_work_of(Pipeline *pipeline)
{
    BounceWork *work = pipeline->bounce.work;
    float spacing = pipeline->setup.frame->bounce_spacing;
    if (work && work->bounce.asked_spacing == spacing)
        return work;
    gobo__drop_bounce(pipeline, true);
    work = pipeline->bounce.work = gobo__allocate(pipeline->device->hooks, 1, sizeof *work);
    if (work) {
        memset(work, 0, sizeof *work);
        gobo__open_bounce(&work->bounce, pipeline->setup.renderer, pipeline->bounce.budget,
                          spacing);
    }
    return work;
}

/* Shows the last step, and takes in the frame if it `syncs`. */
static gobo_result show_and_sync(Pipeline *pipeline, BounceWork *work, bool syncs, bool waits)
{
    Bounce *bounce = &work->bounce;
    Spans *spans = &pipeline->setup.renderer->workers.spans;
    double time = gobo__milliseconds();
    gobo__finish_bounce_step(bounce);
    if (bounce->solver.budget.failed)
        return GOBO_OK;
    time = end_span(spans, "bounce light: wait", time);
    gobo_result result = upload_bounce(pipeline, work);
    time = end_span(spans, "bounce light: upload", time);
    const BounceInputs inputs = {
        &pipeline->setup,  &pipeline->world,       &pipeline->plan.lights.usable,
        work->other_views, work->other_view_count, waits};
    for (int pass = 0; syncs && !result && pass < 2; pass++) {
        if (pass == 0)
            gobo__collect_thumbnails(pipeline->device, &work->reader, waits);
        gobo__sync_bounce(bounce, &inputs);
        syncs = waits && bounce->thumbnails.wanted.count > 0 && !bounce->solver.budget.failed;
        if (pass == 0)
            result = gobo__fetch_thumbnails(pipeline, &work->reader, &bounce->thumbnails, waits);
    }
    gobo__report_bounce(bounce, sizeof *work + bytes_on_gpu(work));
    end_span(spans, "bounce light: sync", time);
    return result;
}

static gobo_result check_bounce(Pipeline *pipeline, bool has_memory, gobo_result result)
{
    if (!result && !has_memory)
        result = REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for bounce light");
    if (result)
        gobo__drop_bounce(pipeline, true);
    return result;
}

/* Gives false if there was no memory for the step. */
static bool start_step(BounceWork *work, double units)
{
    return !work->bounce.solver.budget.failed && gobo__start_bounce_step(&work->bounce, units);
}

gobo_result gobo__keep_bounce(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    BounceLight *light = &pipeline->bounce;
    uint64_t now = pipeline->caches.timeline.frame + 1;
    if (light->work && !frame->bounce_light && now - light->updated_in > FRAMES_KEPT_UNUSED)
        gobo__drop_bounce(pipeline, true);
    if (!frame->bounce_light || pipeline->metered_light)
        return GOBO_OK;
    if (!gobo__holds_level(&light->level, &pipeline->caches.timeline, &pipeline->setup,
                           pipeline->world.objects.count, gobo__world_area(&pipeline->world)) ||
        light->updated_in == now) {
        if (light->work && !frame->target.overlay &&
            light->work->other_view_count < MOST_WATCHING_VIEWS - 1)
            light->work->other_views[light->work->other_view_count++] = pipeline->setup.steady;
        return GOBO_OK;
    }
    light->updated_in = now;
    double start = gobo__milliseconds();
    BounceWork *work = bounce_work_of(pipeline);
    gobo_result result = work ? show_and_sync(pipeline, work, true, false) : GOBO_OK;
    bool started = work && !result &&
                   start_step(work, frame->bounce_work_budget ? (double)frame->bounce_work_budget
                                                              : USUAL_WORK);
    if (started) {
        work->other_view_count = 0;
        pipeline->stats.bounce_rays = work->bounce.report.rays;
    }
    pipeline->stats.bounce_ms = gobo__milliseconds() - start;
    return check_bounce(pipeline, started, result);
}

static BounceWork *give_level_to_bounce(Pipeline *pipeline)
{
    pipeline->bounce.updated_in = pipeline->caches.timeline.frame;
    gobo__give_level(&pipeline->bounce.level, &pipeline->caches.timeline, &pipeline->setup,
                     pipeline->world.objects.count, gobo__world_area(&pipeline->world));
    return bounce_work_of(pipeline);
}

gobo_result gobo__wait_for_bounce(Pipeline *pipeline, double milliseconds, float *progress)
{
    const double units_in_millisecond =
        500; /* a slow machine's rate, so that the last step ends in time */
    double end = gobo__milliseconds() + milliseconds;
    BounceWork *work = give_level_to_bounce(pipeline);
    gobo_result result = work ? show_and_sync(pipeline, work, true, true) : GOBO_OK;
    bool has_memory = work && !work->bounce.solver.budget.failed;
    for (bool first = true; has_memory && !result && !work->bounce.report.is_settled;
         first = false) {
        double left = end - gobo__milliseconds();
        if (!first && left <= 0)
            break;
        has_memory =
            start_step(work, fmin(fmax(units_in_millisecond * left, 100), WORK_WHILE_WAITING));
        result = show_and_sync(pipeline, work, false, true);
        has_memory &= !work->bounce.solver.budget.failed;
    }
    if (has_memory)
        *progress =
            work->bounce.report.is_settled ? 1 : min_of(work->bounce.report.completion, 0.99f);
    return check_bounce(pipeline, has_memory, result);
}

gobo_result gobo__load_bounce(Pipeline *pipeline, const void *bytes, size_t size, bool *used)
{
    BounceWork *earlier = pipeline->bounce.work;
    if (earlier)
        gobo__finish_bounce_step(&earlier->bounce);
    pipeline->bounce.work = NULL;
    BounceWork *work = give_level_to_bounce(pipeline);
    gobo_result result = work ? show_and_sync(pipeline, work, true, true) : GOBO_OK;
    *used = work && !result && !work->bounce.solver.budget.failed &&
            gobo__read_bounce_cache(&work->bounce.solver, bytes, size);
    if (*used)
        result = show_and_sync(pipeline, work, false, true);
    result = check_bounce(pipeline, work && !work->bounce.solver.budget.failed, result);
    *used &= !result;
    BounceWork *kept = *used ? work : earlier;
    pipeline->bounce.work = *used ? earlier : pipeline->bounce.work;
    gobo__drop_bounce(pipeline, true);
    pipeline->bounce.work = kept;
    return result;
}

gobo_result gobo__save_bounce(Pipeline *pipeline, void *bytes, size_t capacity, size_t *size)
{
    BounceWork *work = pipeline->bounce.work;
    if (work && !gobo__catch_up_bounce(&work->bounce))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for bounce light");
    if (work && work->bounce.solver.is_shown)
        *size = gobo__write_bounce_cache(&work->bounce.solver, bytes, capacity);
    return GOBO_OK;
}

/* ---- What others read */

void gobo__describe_bounce(const Pipeline *pipeline, FrameBlock *block)
{
    if (!gobo__bounce_texture(pipeline))
        return;
    const IndexFrame *frame = &pipeline->bounce.work->bounce.report.frame;
    vec3s origin = pipeline->setup.view.origin;
    float spacing = (float)frame->spacing;
    BounceGrid grid = {.per_metre = 1 / spacing,
                       .root_shift = (float)frame->root_shift,
                       .clearance = SURFEL_LIFT * min_of(spacing, 1),
                       .first_entry = (float)frame->first_entry,
                       .per_fade = 1 / (FADE_END - FADE_START)};
    for (int axis = 0; axis < 3; axis++) {
        double place = (origin.raw[axis] - frame->corner[axis]) / frame->spacing;
        grid.camera_cell.raw[axis] = (float)floor(place);
        grid.camera_part.raw[axis] = (float)(place - floor(place));
        grid.root_entries.raw[axis] = (float)frame->root_entries[axis];
        grid.low.raw[axis] = (frame->covered.min.raw[axis] - origin.raw[axis]) / spacing;
        grid.high.raw[axis] = (frame->covered.max.raw[axis] - origin.raw[axis]) / spacing;
    }
    memcpy(block->bounce_grid, &grid, sizeof grid);
}

uint32_t gobo__bounce_texture(const Pipeline *pipeline)
{
    const BounceWork *work = pipeline->bounce.work;
    return work && work->bounce.report.is_shown && pipeline->setup.frame->bounce_light
               ? work->texture.name
               : 0;
}

float gobo__bounce_spacing(const Pipeline *pipeline)
{
    return gobo__bounce_texture(pipeline) ? pipeline->bounce.work->bounce.report.spacing : 0;
}

void gobo__count_bounce(const Pipeline *pipeline, gobo_stats *stats)
{
    const BounceWork *work = pipeline->bounce.work;
    if (!work)
        return;
    const BounceReport *report = &work->bounce.report;
    stats->gpu_bytes += work->texture.bytes + bytes_on_gpu(work);
    stats->bounce_bytes = work->texture.bytes + report->bytes;
    stats->bounce_progress = report->progress;
    stats->bounce_settled = report->is_settled;
    stats->bounce_spacing = report->spacing;
    stats->bounce_far_spacing = report->far_spacing;
    stats->bounce_regions = report->regions;
    stats->bounce_patches = report->patches;
}
