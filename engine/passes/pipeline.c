#include "passes/pipeline.h"

#include "layouts/frame.h"

#define FOUR_WORDS                                                                                 \
    {                                                                                              \
        GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16                                          \
    }

static const TableLayout LIGHT_TABLE = {"light table", FOUR_WORDS, ROWS_OF(LightRecord),
                                        LIGHTS_IN_ROW};
static const TableLayout DETAIL_TABLE = {"detail table", FOUR_WORDS, ROWS_OF(Detail),
                                         DETAILS_IN_ROW};
static const TableLayout CELL_TABLE = {
    "cell table", {GL_RGB32UI, GL_RGB_INTEGER, GL_UNSIGNED_INT, 12}, 1, CELLS_IN_ROW};

gobo_result gobo__create_pipeline(Pipeline *pipeline, gobo_renderer *renderer,
                                  const gobo_renderer_desc *desc)
{
    Device *device = &renderer->device;
    pipeline->device = device;
    gobo__create_timers(device, &pipeline->timers, desc->timers);
    gobo_result result = gobo__create_targets(device, &pipeline->targets);
    gobo__init_plan(&pipeline->plan, renderer, pipeline->targets.deferred, desc->shadow_budget);
    return result ? result : gobo__create_volume_meshes(device, &pipeline->volumes);
}

static void delete_gl_objects(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Surface *surfaces[] = {
        &pipeline->light_table,  &pipeline->detail_table, &pipeline->cell_table,
        &pipeline->fitted_cells, &pipeline->depth_bounds, &pipeline->bounds_level,
        &pipeline->shadow_atlas, &pipeline->beams[0],     &pipeline->beams[1]};
    for (size_t i = 0; i < COUNT_OF(surfaces); i++)
        gobo__delete_surface(device, surfaces[i]);
    for (size_t i = 0; i < FRAMEBUFFER_USES; i++)
        gobo__delete_framebuffer(device, &pipeline->framebuffers[i]);
    gobo__delete_stream(device, &pipeline->frame_block);
    gobo__delete_stream(device, &pipeline->instances);
    gobo__delete_stream(device, &pipeline->staging);
    device->gl.DeleteVertexArrays(1, &pipeline->volumes.vertex_array);
    device->gl.DeleteBuffers(COUNT_OF(pipeline->volumes.buffers), pipeline->volumes.buffers);
    gobo__delete_targets(device, &pipeline->targets);
    gobo__delete_timers(device, &pipeline->timers);
    gobo__delete_programs(device, &pipeline->programs);
}

void gobo__delete_pipeline(Pipeline *pipeline, bool context_alive)
{
    if (context_alive)
        delete_gl_objects(pipeline);
    ARRAY_FREE(pipeline->device->hooks, &pipeline->programs.compiled);
    gobo__free_plan(&pipeline->plan);
}

static void set_columns(Mat3 matrix, const ScreenVector *vector)
{
    memcpy(matrix[0], &vector->per_x, sizeof(vec3s));
    memcpy(matrix[1], &vector->per_y, sizeof(vec3s));
    memcpy(matrix[2], &vector->at_zero, sizeof(vec3s));
}

static FrameBlock frame_block_of(const Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    const View *view = &plan->view;
    FrameBlock block = {
        .eye = {view->eye.x, view->eye.y, view->eye.z, view->orthographic ? 0.0f : 1.0f},
        .origin = view->origin,
        .far_depth = view->reversed ? 0.0f : 1.0f,
        .forward = view->forward,
        .light_scale = pipeline->light_scale,
        .size = {(float)view->size[0], (float)view->size[1]},
        .pbr = plan->frame->shading == GOBO_SHADING_PBR,
        .far_clip = !view->reversed     ? 1.0f
                    : view->zero_to_one ? 0.0f
                                        : -1.0f,
    };
    set_columns(block.ray_origin, &view->ray_origin);
    set_columns(block.ray_direction, &view->ray_direction);
    memcpy(block.view_projection, view->view_projection, sizeof block.view_projection);
    memcpy(block.unproject, view->unproject, sizeof block.unproject);
    memcpy(block.ambient, plan->ambient, sizeof block.ambient);
    return block;
}

static gobo_result upload_tables(Pipeline *pipeline)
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
         plan->lights.details.count},
        {&pipeline->cell_table, &CELL_TABLE, plan->cells.cells.items, plan->cells.cells.count},
    };
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < COUNT_OF(all) && !result; i++)
        result = gobo__write_table(pipeline->device, all[i].table, all[i].layout,
                                   &pipeline->staging, all[i].records, all[i].count);
    return result;
}

gobo_result gobo__upload_plan(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    bool deferred = plan->path == GOBO_PATH_DEFERRED;
    bool meshes = deferred && plan->frame->light_geometry == GOBO_GEOMETRY_MESHES;
    TargetNeeds needs = {plan->view.size[0], plan->view.size[1], deferred,
                         meshes && !device->can.read_while_attached};
    /* An 8-bit target holds exposed light up to 2, which leaves the tone map a little to do. */
    pipeline->light_scale =
        pipeline->targets.float_color ? 1 : 0.5f * max_of(plan->frame->exposure, 1e-15f);
    FrameBlock block = frame_block_of(pipeline);

    gobo_result result = gobo__fit_targets(device, &pipeline->targets, needs);
    if (!result)
        result = gobo__write_stream(device, &pipeline->frame_block, GL_UNIFORM_BUFFER, &block,
                                    sizeof block, "frame block");
    if (!result)
        result = gobo__write_stream(device, &pipeline->instances, GL_ARRAY_BUFFER,
                                    plan->objects.instances.items,
                                    plan->objects.instances.count * sizeof(Instance), "instances");
    return result ? result : upload_tables(pipeline);
}

gobo_textures gobo__textures_of(const Pipeline *pipeline)
{
    const Targets *targets = &pipeline->targets;
    bool deferred = pipeline->plan.path == GOBO_PATH_DEFERRED;
    return (gobo_textures){
        .hdr = targets->hdr.name,
        .depth = targets->depth.name,
        .albedo = deferred ? targets->albedo.name : 0,
        .normals = deferred ? targets->normals.name : 0,
        .width = pipeline->plan.view.size[0],
        .height = pipeline->plan.view.size[1],
        .texture_width = targets->hdr.width,
        .texture_height = targets->hdr.height,
    };
}

void gobo__count_bytes(const Pipeline *pipeline, gobo_stats *stats)
{
    stats->target_bytes = gobo__target_bytes(&pipeline->targets) + pipeline->depth_bounds.bytes +
                          pipeline->bounds_level.bytes + pipeline->beams[0].bytes +
                          pipeline->beams[1].bytes;
    stats->light_bytes = pipeline->light_table.bytes + pipeline->detail_table.bytes +
                         pipeline->cell_table.bytes + pipeline->fitted_cells.bytes +
                         pipeline->staging.bytes;
    stats->shadow_bytes = pipeline->shadow_atlas.bytes;
    stats->gpu_bytes = stats->target_bytes + stats->light_bytes + stats->shadow_bytes +
                       pipeline->frame_block.bytes + pipeline->instances.bytes +
                       pipeline->volumes.bytes;
}

void gobo__start_drawing(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    pipeline->programs.current.name = 0;
    pipeline->bound_material = NULL;
    device->gl.BindBufferBase(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, pipeline->frame_block.name);
    gobo__bind_surface(device, UNIT_LIGHT_TABLE, &pipeline->light_table);
    gobo__bind_surface(device, UNIT_DETAIL_TABLE, &pipeline->detail_table);
    gobo__bind_surface(device, UNIT_CELLS, &pipeline->cell_table);
}

void gobo__draw_to(Pipeline *pipeline, FramebufferUse use, Attachments attachments)
{
    const View *view = &pipeline->plan.view;
    gobo__bind_framebuffer(pipeline->device, &pipeline->framebuffers[use], attachments,
                           view->size[0], view->size[1]);
    if (view->zero_to_one)
        pipeline->device->gl.ClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    pipeline->bound_material = NULL; /* the last pass may have borrowed its units */
}

void gobo__set_raster(Pipeline *pipeline, DepthUse depth, Blending blending)
{
    static const GLenum TESTS[][2] = {
        [DEPTH_OFF] = {GL_ALWAYS, GL_ALWAYS},     [DEPTH_WRITE] = {GL_LESS, GL_GREATER},
        [DEPTH_VISIBLE] = {GL_LEQUAL, GL_GEQUAL}, [DEPTH_EQUAL] = {GL_EQUAL, GL_EQUAL},
        [DEPTH_HIDDEN] = {GL_GEQUAL, GL_LEQUAL},
    };
    const Gl *gl = &pipeline->device->gl;
    gobo__set_enabled(gl, GL_DEPTH_TEST, depth != DEPTH_OFF);
    gl->DepthFunc(TESTS[depth][pipeline->plan.view.reversed]);
    gl->DepthMask(depth == DEPTH_WRITE);
    gobo__set_enabled(gl, GL_BLEND, blending != BLEND_OFF);
    /* Colours are premultiplied; what is added has an alpha of 0. */
    gl->BlendFunc(GL_ONE, blending == BLEND_OVER ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
}

void gobo__set_culling(Pipeline *pipeline, GLenum face, bool mirrored)
{
    const Gl *gl = &pipeline->device->gl;
    gobo__set_enabled(gl, GL_CULL_FACE, face != GL_NONE);
    if (face != GL_NONE)
        gl->CullFace(face);
    gl->FrontFace(mirrored != pipeline->plan.view.mirrored ? GL_CW : GL_CCW);
}

void gobo__scissor(Pipeline *pipeline, Rect rect, int margin)
{
    const Gl *gl = &pipeline->device->gl;
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(rect.low[0] - margin, rect.low[1] - margin, rect.high[0] - rect.low[0] + 2 * margin,
                rect.high[1] - rect.low[1] + 2 * margin);
}

bool gobo__use_shader(Pipeline *pipeline, Shader shader, Features features)
{
    GLuint before = pipeline->programs.current.name;
    bool usable = gobo__use_program(pipeline->device, &pipeline->programs, shader, features);
    if (pipeline->programs.current.name != before)
        pipeline->bound_material = NULL;
    return usable;
}

void gobo__set_vectors(Pipeline *pipeline, Uniform uniform, const void *floats, int vectors)
{
    GLint location = pipeline->programs.current.uniforms[uniform];
    if (location >= 0)
        pipeline->device->gl.Uniform4fv(location, vectors, floats);
}

void gobo__draw_fullscreen(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    gl->Disable(GL_CULL_FACE);
    gl->BindVertexArray(pipeline->volumes.vertex_array); /* any with an attribute 0 would do */
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    pipeline->stats.draw_calls++;
}
