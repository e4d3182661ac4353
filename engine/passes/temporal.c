/* Temporal anti-aliasing and upscaling: blends the jittered HDR image into the picture that the
 * view keeps, at the target's size. The map of changes says how far each tile can trust that
 * picture: average.frag takes those where nothing has changed, and reproject.frag the rest. */
#include "layouts/temporal.h"
#include "passes/passes.h"

enum { SETTLED_SAMPLES = 64 };

typedef enum Resolve { AT_REST, IN_MOTION, IN_CHANGE, RESOLVES } Resolve;

typedef struct TemporalUniforms {
    TemporalBlock block;
    Vec4 rects[RECTS_IN_DRAW];
} TemporalUniforms;

static bool has_temporal(const Pipeline *pipeline)
{
    return is_temporal(&pipeline->setup);
}

static gobo_result resize_kept(Device *device, KeptPicture *kept, int width, int height)
{
    gobo_result result = GOBO_OK;
    for (int i = 0; i < 2 && !result; i++) {
        result =
            gobo__resize_surface(device, &kept->colors[i], HALF_COLOR, width, height, "history");
        if (!result)
            result = gobo__resize_surface(device, &kept->notes[i], ONE_WORD, width, height,
                                          "history's notes");
    }
    return result;
}

static gobo_result allocate_temporal(Pipeline *pipeline)
{
    const Histories *histories = &pipeline->caches.histories;
    gobo_result result = GOBO_OK;
    for (int i = 0; i < GOBO_MAX_HISTORIES && !result; i++) {
        const Snapshot *last = &histories->all[i].now;
        if (!last->resolved)
            result = resize_kept(pipeline->device, &pipeline->kept[i], 0, 0);
        else if (i == histories->current)
            result = resize_kept(pipeline->device, &pipeline->kept[i], last->camera.size[0],
                                 last->camera.size[1]);
    }
    return result;
}

/* A bright sample would swamp its pixel once that is tone-mapped, and leave its edge as hard as
 * with no anti-aliasing. So the knee is at white. */
static float inverse_knee(const gobo_frame *frame, float light_scale)
{
    return frame->target.linear ? 0 : frame->exposure / light_scale;
}

static bool keeps_energy(const gobo_frame *frame)
{
    return blooms(frame) && !frame->target.linear && !frame->target.overlay;
}

/* What was averaged under another knee is too dark or too bright at edges. Once the exposure has
 * moved by half a stop, the history is kept short for long enough to wash that out. */
static bool follows_exposure(KeptPicture *kept, const gobo_frame *frame, bool has_picture)
{
    enum { WASHING_FRAMES = 24 };
    float ratio = frame->exposure / kept->exposure;
    bool moved =
        has_picture && !frame->target.linear && (ratio > GLM_SQRT2f || ratio < GLM_SQRT1_2f);
    if (moved || !has_picture) {
        kept->exposure = frame->exposure;
        kept->washing_frames = moved ? WASHING_FRAMES : 0;
    }
    kept->washing_frames = greatest_of(kept->washing_frames - 1, 0);
    return kept->washing_frames > 0;
}

static void find_parallax(const View *now, const View *before, Vec2 parallax)
{
    float pixels = (float)now->size[1] / view_height_at(now, 1); /* in a metre, 1 m ahead */
    parallax[0] = now->orthographic ? 0 : pixels * glms_vec3_distance(now->origin, before->origin);
    parallax[1] =
        now->orthographic ? pixels * glms_vec3_distance(now->forward, before->forward) : 0;
}

/* Counts this frame's samples. The last few pixels to have theirs are not waited for. */
static float most_samples(Pipeline *pipeline, KeptPicture *kept, bool still)
{
    const gobo_frame *frame = pipeline->setup.frame;
    bool settled = still && kept->still_samples >= SETTLED_SAMPLES;
    kept->still_samples =
        still ? min_of(kept->still_samples + glm_pow2(frame->render_scale), SETTLED_SAMPLES) : 0;
    pipeline->stats.temporal_settled = kept->still_samples >= SETTLED_SAMPLES;
    if (!current_history(&pipeline->caches.histories)->has_picture)
        return -1;
    return settled ? 0 : SETTLED_SAMPLES;
}

static TemporalBlock describe(Pipeline *pipeline, KeptPicture *kept, float light_scale, bool still)
{
    const Setup *setup = &pipeline->setup;
    const History *history = current_history(&pipeline->caches.histories);
    TemporalBlock block = {
        .from_source = light_scale / pipeline->light_scale,
        .from_history = history->has_picture ? light_scale / kept->light_scale : 0,
        .inverse_knee = inverse_knee(setup->frame, light_scale),
        .for_nan = pipeline->plan.may_overflow ? HALF_FLOAT_MAX : 0,
        .most_samples = most_samples(pipeline, kept, still),
    };
    for (int axis = 0; axis < 2; axis++) {
        block.size[axis] = (float)setup->steady.size[axis];
        block.shaded_per_pixel[axis] = (float)setup->view.size[axis] / block.size[axis];
    }
    find_parallax(&setup->steady, &last_snapshot(history)->camera, block.parallax);
    return block;
}

static bool use_resolve(Pipeline *pipeline, Resolve resolve, bool sees_outlines)
{
    const gobo_frame *frame = pipeline->setup.frame;
    Shader shader = resolve == AT_REST ? SHADER_TEMPORAL_AVERAGE : SHADER_TEMPORAL_REPROJECT;
    uint64_t traits = (keeps_energy(frame) ? KEEPS_ENERGY : 0) |
                      (sees_outlines ? SEES_OUTLINES : 0) |
                      (resolve == IN_CHANGE ? MAY_HAVE_CHANGED : 0);
    return gobo__use_variant(
        pipeline, (Variant){.shader = shader, WITH_IF(OVERLAY, frame->target.overlay), traits});
}

/* In clip space. Tiles meet at whole blocks of four pixels, which is how drivers shade them. */
static float tile_edge(int tile, float size)
{
    float pixel = 4 * roundf((float)tile * size / (4 * MAP_TILES));
    return tile == MAP_TILES ? 1 : min_of(2 * pixel / size - 1, 1);
}

static void draw_tiles(Pipeline *pipeline, const Raster *raster, Resolve resolve,
                       TemporalBlock block, TileMap map)
{
    Vec4 tolerance;
    gobo__find_bend_tolerance(&pipeline->setup.view, tolerance);
    TemporalUniforms uniforms = {.block = block};
    Rect tiles = gobo__take_tiles(&map);
    while (!is_empty_rect(tiles) &&
           use_resolve(pipeline, resolve, pipeline->plan.movers.outlined.count > 0)) {
        size_t count = 0;
        for (; count < RECTS_IN_DRAW && !is_empty_rect(tiles); count++) {
            for (int axis = 0; axis < 2; axis++) {
                uniforms.rects[count][axis] = tile_edge(tiles.low[axis], block.size[axis]);
                uniforms.rects[count][2 + axis] = tile_edge(tiles.high[axis], block.size[axis]);
            }
            tiles = gobo__take_tiles(&map);
        }
        gobo__set_vectors(pipeline, UNIFORM_PASS, &uniforms, ROWS_OF(uniforms));
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, tolerance, 1);
        gobo__draw_quads(pipeline, raster, count);
    }
}

static void sample_inputs(Pipeline *pipeline, const KeptPicture *kept)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->targets.hdr);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__sample_surface(device, SAMPLER_MOTION, &pipeline->targets.motion);
    gobo__sample_surface(device, SAMPLER_OUTLINES, &pipeline->targets.outlines);
    gobo__sample_surface(device, SAMPLER_HISTORY, &kept->colors[kept->latest]);
    gobo__sample_smoothly(device, SAMPLER_SMOOTH_HISTORY, &kept->colors[kept->latest]);
    gobo__sample_surface(device, SAMPLER_HISTORY_NOTES, &kept->notes[kept->latest]);
}

static void compile_temporal(Pipeline *pipeline, const Foresight *foresight)
{
    Features all = 0;
    for (size_t i = 0; i < foresight->forward_objects.count; i++)
        all |= foresight->forward_objects.items[i];
    for (Resolve each = 0; has_temporal(pipeline) && each < RESOLVES; each++) {
        use_resolve(pipeline, each, false);
        if (all & WITH(ALPHA_BLEND))
            use_resolve(pipeline, each, true);
    }
}

static void draw_temporal(Pipeline *pipeline)
{
    const Changes *changes = &pipeline->plan.changes;
    const int *size = pipeline->setup.steady.size;
    KeptPicture *kept = &pipeline->kept[pipeline->caches.histories.current];
    bool has_picture = current_history(&pipeline->caches.histories)->has_picture;
    bool stirred = follows_exposure(kept, pipeline->setup.frame, has_picture) ||
                   changes->camera_moved || changes->drifts ||
                   kept->light_revision != pipeline->light_revision;
    float light_scale = gobo__half_float_scale(pipeline);
    TemporalBlock block =
        describe(pipeline, kept, light_scale, !stirred && !gobo__has_tiles(&changes->tiles));
    sample_inputs(pipeline, kept);
    kept->latest ^= 1;
    kept->light_scale = light_scale;
    kept->light_revision = pipeline->light_revision;

    Attachments outputs = {.colors = {&kept->colors[kept->latest], &kept->notes[kept->latest]}};
    Raster raster = gobo__raster_over(pipeline, outputs, size[0], size[1]);
    gobo__invalidate(pipeline->device, raster.framebuffer, true, false);
    draw_tiles(pipeline, &raster, stirred ? IN_MOTION : AT_REST, block,
               gobo__unset_tiles(&changes->tiles));
    draw_tiles(pipeline, &raster, IN_CHANGE, block, changes->tiles);
    pipeline->picture = (Picture){
        outputs.colors[0], {size[0], size[1]}, light_scale, keeps_energy(pipeline->setup.frame)};
}

const Pass gobo__temporal_pass = {
    .timer = GOBO_PASS_TEMPORAL,
    .name = "temporal",
    .allocate = allocate_temporal,
    .has_work = has_temporal,
    .draw = draw_temporal,
    .compile = compile_temporal,
};
