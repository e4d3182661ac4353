/* Sends the plan to the GPU. */
#include "layouts/frame.h"
#include "passes/passes.h"

static const TableLayout LIGHT_TABLE = {
    "light table", {FOUR_WORD_FIELDS}, ROWS_OF(LightRecord), LIGHTS_IN_ROW};
static const TableLayout DETAIL_TABLE = {
    "detail table", {FOUR_WORD_FIELDS}, ROWS_OF(Detail), DETAILS_IN_ROW};
static const TableLayout GRID_TABLE = {
    "light grid", {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4}, 1, GRID_WORDS_IN_ROW};
static const TableLayout STRIP_TABLE = {"strip table", {FOUR_WORD_FIELDS}, 1, STRIPS_IN_ROW};
static const TableLayout MATERIAL_TABLE = {
    "material table", {FOUR_WORD_FIELDS}, ROWS_OF(MaterialEntry), ENTRIES_IN_ROW};
static const TableLayout POSE_TABLE = {"pose table", {FOUR_WORD_FIELDS}, 1, POSE_TEXELS_IN_ROW};

static void set_columns(Mat3 matrix, const ScreenVector *vector)
{
    memcpy(matrix[0], &vector->per_x, sizeof(vec3s));
    memcpy(matrix[1], &vector->per_y, sizeof(vec3s));
    memcpy(matrix[2], &vector->at_zero, sizeof(vec3s));
}

static void describe_grid(const Pipeline *pipeline, FrameBlock *block)
{
    const Plan *plan = &pipeline->plan;
    const GridShape *shape = &plan->grid.shape;
    block->tile_shift = shape->tile_shift;
    block->grid_columns = shape->columns;
    block->grid_rows = shape->rows;
    block->grid_slices = shape->slices;
    memcpy(block->grid_depths, shape->depths, sizeof shape->depths);
    block->depth_shift = shape->depth_shift;
    block->slices_in_step = shape->slices_in_step;
    block->first_sun = (int32_t)plan->grid.first_sun;
    block->longest_list = (int32_t)plan->grid.longest_list;
    block->anisotropy = pipeline->device->anisotropy;
    block->atlas_texel[0] = 1 / max_of((float)pipeline->caches.cookies.width, 1);
    block->atlas_texel[1] = 1 / max_of((float)pipeline->caches.cookies.height, 1);
}

/* On a driver that snaps a triangle's corners before it clips it, a corner far behind the eye tilts
 * the part that is near. This gives how far behind the eye one may lie, in metres. */
static float snap_depth(const Pipeline *pipeline)
{
    const Draws *draws = &pipeline->plan.draws;
    const View *view = &pipeline->setup.view;
    float deepest = 0;
    for (size_t i = 0; pipeline->device->can.snaps_before_clipping && i < draws->deferred.count;
         i++) {
        const Object *object = &pipeline->world.objects.items[draws->deferred.items[i].index];
        Box box = box_relative_to(object->bounds, view->origin);
        float behind = glms_vec3_dot(box_half_size(box), glms_vec3_abs(view->forward)) -
                       glms_vec3_dot(box_centre(box), view->forward);
        /* A guess at the mesh's longest edge, from how many triangles it has. */
        float edge =
            8 * glms_vec3_norm(box_half_size(box)) / sqrtf((float)object->mesh->index_count + 1);
        deepest = max_of(deepest, min_of(behind, edge));
    }
    return deepest;
}

static void describe_custom_material(const Pipeline *pipeline, const Material *material,
                                     FrameBlock *block)
{
    const Material *layered = material ? material : &pipeline->world.default_material;
    LayerValues values = gobo__layer_values(&layered->desc);
    memcpy(block->custom_layers, &values, sizeof values);
    block->custom_index = gobo__material_index(&pipeline->plan.draws.materials, layered);
    block->custom_finishes = block->custom_index && layered->layering & HAS_AFTER_LIGHTS;
}

static FrameBlock frame_block_of(const Pipeline *pipeline, BlockVariant variant)
{
    const Setup *setup = &pipeline->setup;
    const View *view = &setup->view;
    const ShadowAtlas *atlas = &pipeline->caches.shadows.atlas;
    int search_taps = setup->frame->penumbra_taps / 3;
    FrameBlock block = {
        .eye = {view->eye.x, view->eye.y, view->eye.z, view->orthographic ? 0.0f : 1.0f},
        .origin = view->origin,
        .far_depth = view->reversed ? 0.0f : 1.0f,
        .forward = view->forward,
        .light_scale = pipeline->light_scale,
        .size = {(float)view->size[0], (float)view->size[1]},
        .light_limit = light_limit(pipeline),
        .subpixel = exp2f(-clamp_to((float)pipeline->device->can.subpixel_bits, 4, 8)),
        .snap_depth = snap_depth(pipeline),
        .depth_cycle = {view->depth_cycle[0], view->depth_cycle[1]},
        .cycles_in_w = view->depth_cycle[1] > 1e-30f ? 1 / view->depth_cycle[1] : 0,
        .reflections = has_reflections(setup->frame),
        .smooth_gloss = setup->frame->anti_aliasing != GOBO_ANTI_ALIASING_NONE,
        .multiscatter = (setup->shading & WITH(MULTISCATTER)) != 0,
        .opaque_stage = variant.opaque,
        .penumbra_taps = {(float)search_taps, (float)(setup->frame->penumbra_taps - search_taps)},
        .shadow_texel = {1 / max_of((float)atlas->width, 1), 1 / max_of((float)atlas->height, 1)},
        .defers_own_reflection = pipeline->defers_own_reflection,
        .defers_indirect = pipeline->defers_indirect,
        .coarse_tints = !pipeline->targets.float_color,
        .occlusion_scale = (float)gobo__occlusion_scale(pipeline),
        .occlusion_last = {(float)gobo__occlusion_side(pipeline, 0) - 1,
                           (float)gobo__occlusion_side(pipeline, 1) - 1},
        .first_haze_volume = (int32_t)pipeline->plan.beams.volumes.details.first,
        .haze_volume_count = (int32_t)pipeline->plan.beams.volumes.details.count,
        .shading = setup->frame->shading,
        .least_clip = view->zero_to_one ? 0.0f : -1.0f,
        .jitter = {view->jitter[0], view->jitter[1]},
        .texture_footprint = texture_footprint(setup),
        .far_clip = !view->reversed     ? 1.0f
                    : view->zero_to_one ? 0.0f
                                        : -1.0f,
    };
    if (setup->writes_motion) {
        const Histories *histories = &pipeline->caches.histories;
        gobo__find_reprojection(&histories->all[histories->current], view, block.reproject);
    }
    if (!variant.no_grid)
        describe_grid(pipeline, &block);
    describe_custom_material(pipeline, variant.material, &block);
    gobo__describe_bounce(pipeline, &block);
    gobo__describe_probes(pipeline, &block);
    gobo__describe_air(&setup->air, setup->frame, view, &block);
    gobo__describe_mirrors(pipeline, &block);
    set_columns(block.ray_origin, &view->ray_origin);
    set_columns(block.ray_direction, &view->ray_direction);
    memcpy(block.view_projection, view->view_projection, sizeof block.view_projection);
    memcpy(block.unproject, view->unproject, sizeof block.unproject);
    Surroundings around = variant.sh || variant.sky
                              ? gobo__own_surroundings(setup->frame, variant.sh, variant.sky)
                              : setup->around;
    memcpy(block.ambient, around.ambient, sizeof block.ambient);
    memcpy(block.sky, around.reflected, sizeof block.sky);
    return block;
}

static gobo_result add_blocks(Pipeline *pipeline, Uploads *uploads)
{
    Device *device = pipeline->device;
    const Callbacks *callbacks = &pipeline->plan.callbacks;
    size_t alignment = device->can.block_alignment > 0 ? (size_t)device->can.block_alignment : 1;
    size_t stride = pipeline->block_stride =
        (sizeof(FrameBlock) + alignment - 1) / alignment * alignment;
    size_t count = 1 + callbacks->variants.count;
    if (!ARRAY_RESERVE(device->hooks, &pipeline->block_bytes,
                       (2 + pipeline->world.customs.count) * stride))
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    memset(pipeline->block_bytes.items, 0, count * stride);
    for (size_t i = 0; i < count; i++) {
        FrameBlock block =
            frame_block_of(pipeline, i ? callbacks->variants.items[i - 1] : (BlockVariant){0});
        memcpy(pipeline->block_bytes.items + i * stride, &block, sizeof block);
    }
    pipeline->block_offset =
        gobo__add_upload(device, uploads, pipeline->block_bytes.items, count * stride);
    return GOBO_OK;
}

static gobo_result add_tables(Pipeline *pipeline, Uploads *uploads)
{
    const Plan *plan = &pipeline->plan;
    const struct {
        Surface *table;
        const TableLayout *layout;
        const void *records;
        size_t count;
    } all[] = {
        {&pipeline->light_table, &LIGHT_TABLE, plan->lights.records.items,
         plan->lights.records.count},
        {&pipeline->detail_table, &DETAIL_TABLE, plan->lights.details.items,
         plan->uses_grid || plan->shadows.shadows || plan->lights.with_radius.count ||
                 plan->lights.gates || plan->beams.runs.count || plan->beams.volumes.details.count
             ? plan->lights.details.count
             : 0},
        {&pipeline->strip_table, &STRIP_TABLE, plan->strips.strips.items,
         plan->strips.strips.count},
        {&pipeline->grid_table, &GRID_TABLE, plan->grid.words.items, plan->grid.words.count},
    };
    const Strips *strips = &plan->strips;
    gobo_result result =
        gobo__reserve_table_ahead(pipeline->device, &pipeline->strip_table, &STRIP_TABLE,
                                  strips->strips.count, strips->at_full_scale);
    if (strips->at_full_scale > strips->strips.count)
        uploads->expected_more = (strips->at_full_scale - strips->strips.count) * sizeof(Strip);
    size_t before = uploads->bytes;
    for (size_t i = 0; i < COUNT_OF(all) && !result; i++) {
        result = gobo__reserve_table(pipeline->device, all[i].table, all[i].layout, all[i].count);
        gobo__add_table_upload(pipeline->device, uploads, all[i].table, all[i].layout,
                               all[i].records, 0, all[i].count);
    }
    if (uploads->bytes - before > pipeline->staged_light_bytes)
        pipeline->staged_light_bytes = uploads->bytes - before;
    return result;
}

static gobo_result add_materials(Pipeline *pipeline, Uploads *uploads)
{
    const MaterialTable *table = &pipeline->plan.draws.materials;
    if (table->entries.count == 0)
        return GOBO_OK;
    gobo__add_table_upload(pipeline->device, uploads, &pipeline->material_table, &MATERIAL_TABLE,
                           table->entries.items, 0, table->entries.count);
    return gobo__reserve_table(pipeline->device, &pipeline->material_table, &MATERIAL_TABLE,
                               MOST_ENTRIES);
}

/* The pose table grows only when it is filled afresh, so growing loses nothing. */
static gobo_result add_poses(Pipeline *pipeline, Uploads *uploads)
{
    PoseTable *poses = &pipeline->caches.poses;
    gobo__add_table_upload(pipeline->device, uploads, &pipeline->pose_table, &POSE_TABLE,
                           poses->texels.items, poses->uploaded, poses->texels.count);
    poses->uploaded = poses->texels.count;
    return gobo__reserve_table(pipeline->device, &pipeline->pose_table, &POSE_TABLE, poses->room);
}

static gobo_result add_movers(Pipeline *pipeline, Uploads *uploads)
{
    const Movers *movers = &pipeline->plan.movers;
    size_t most = most_pose_texels(pipeline->device);
    gobo__add_table_upload(
        pipeline->device, uploads, &pipeline->mover_table, &POSE_TABLE, movers->table.items, 0,
        movers->batches.count + movers->outlined.count ? movers->table.count : 0);
    return gobo__reserve_table(pipeline->device, &pipeline->mover_table, &POSE_TABLE,
                               min_size(movers->table.capacity, most));
}

/* WebGL binds indices only to the element target, and that binding belongs to a vertex array. */
static gobo_result upload_indices(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    const IndexList *indices = &pipeline->plan.draws.pieces.indices;
    if (indices->count == 0)
        return GOBO_OK;
    gobo__bind_vertex_array(pipeline->device, pipeline->volumes.vertex_array);
    gobo_result result =
        gobo__write_stream(pipeline->device, &pipeline->listed_indices, GL_ELEMENT_ARRAY_BUFFER,
                           indices->items, indices->count * sizeof(uint32_t), "listed triangles");
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, pipeline->volumes.buffers[1]);
    return result;
}

gobo_result gobo__upload_plan(Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    /* An 8-bit target holds exposed light up to 2, which leaves the tone map a little to do. */
    pipeline->light_scale =
        pipeline->targets.float_color ? 1 : 0.5f * max_of(setup->frame->exposure, 1e-15f);

    /* Instances come first, where every mesh's vertex array expects them. */
    Uploads uploads = {0};
    gobo__add_upload(device, &uploads, plan->draws.instances.items,
                     plan->draws.instances.count * sizeof(Instance));
    gobo__add_shadow_copies(pipeline, &uploads);
    gobo_result result = add_poses(pipeline, &uploads);
    if (!result)
        result = add_movers(pipeline, &uploads);
    if (!result)
        result = add_tables(pipeline, &uploads);
    if (!result)
        result = add_materials(pipeline, &uploads);
    if (!result)
        result = upload_indices(pipeline);
    if (!result)
        result = add_blocks(pipeline, &uploads);
    return result ? result : gobo__send_uploads(device, &pipeline->stream, &uploads);
}
