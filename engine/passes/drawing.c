#include "passes/drawing.h"

#include "base/invariant.h"

void gobo__bind_block(Pipeline *pipeline, uint32_t block)
{
    size_t stride = pipeline->block_stride;
    pipeline->device->gl.BindBufferRange(
        GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, pipeline->stream.name,
        (GLintptr)(pipeline->block_offset + block * stride), (GLsizeiptr)stride);
}

gobo_result gobo__bind_any_block(Pipeline *pipeline)
{
    gobo_result result = GOBO_OK;
    if (!pipeline->stream.bytes) {
        pipeline->block_offset = 0;
        pipeline->block_stride = sizeof(FrameBlock);
        result = gobo__write_stream(pipeline->device, &pipeline->stream, GL_UNIFORM_BUFFER,
                                    &(FrameBlock){0}, sizeof(FrameBlock), "view's uploads");
    }
    if (!result)
        gobo__bind_block(pipeline, 0);
    return result;
}

void gobo__start_drawing(Pipeline *pipeline)
{
    pipeline->programs.current.name = 0;
    pipeline->bound_material = NULL;
    gobo__forget_bindings(pipeline->device);
    gobo__bind_block(pipeline, 0);
}

static void sample_tables(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_LIGHT_TABLE, &pipeline->light_table);
    gobo__sample_surface(device, SAMPLER_DETAIL_TABLE, &pipeline->detail_table);
    gobo__sample_surface(device, SAMPLER_STRIPS, &pipeline->strip_table);
    gobo__sample_surface(device, SAMPLER_GRID, &pipeline->grid_table);
    gobo__sample_surface(device, SAMPLER_MATERIALS, &pipeline->material_table);
    gobo__sample_surface(device, SAMPLER_POSES, &pipeline->pose_table);
    gobo__sample_surface(device, SAMPLER_COOKIE_ATLAS, &pipeline->cookie_atlas);
    gobo__sample_surface(device, SAMPLER_SHADOW_ATLAS,
                         pipeline->shadow_atlas.bytes ? &pipeline->shadow_atlas
                                                      : &pipeline->no_shadows);
    gobo__sample_surface(device, SAMPLER_SHADOW_TINTS, &pipeline->shadow_tints);
    gobo__sample_surface(device, SAMPLER_OCCLUSION, &pipeline->occlusion[0]);
    gobo__set_texture(device, SAMPLER_BOUNCE,
                      (TextureBinding){GL_TEXTURE_2D, gobo__bounce_texture(pipeline), 0});
    gobo__sample_scene_reflections(pipeline);
    GLuint uncompared =
        gobo__sampler(device, GOBO_FILTER_NEAREST, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP);
    gobo__set_texture(device, SAMPLER_SHADOW_DEPTHS,
                      (TextureBinding){GL_TEXTURE_2D, pipeline->shadow_atlas.name, uncompared});
}

/* As gobo__spoil_raster(), for all else that gobo keeps track of. */
static void spoil_bindings(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++)
        if (device->bound[unit].target)
            gobo__bind_texture(device, unit, device->bound[unit].target, 0, 0);
    gobo__bind_vertex_array(device, 0);
    gobo__bind_buffer(device, GL_ARRAY_BUFFER, 0);
    device->gl.UseProgram(0);
    pipeline->programs.current.name = 0;
    gobo__spoil_raster(device);
}

void gobo__start_pass(Pipeline *pipeline)
{
    memset(pipeline->device->sampled, 0, sizeof pipeline->device->sampled);
    pipeline->bound_material = NULL;
    sample_tables(pipeline);
    if (SPOILS_STATE)
        spoil_bindings(pipeline);
}

static bool has_attachments(const Framebuffer *framebuffer, Attachments attachments)
{
    bool same = framebuffer->depth == (attachments.depth ? attachments.depth->name : 0);
    for (size_t i = 0; i < COUNT_OF(attachments.colors); i++)
        same &= framebuffer->colors[i] == (attachments.colors[i] ? attachments.colors[i]->name : 0);
    return same;
}

Raster gobo__raster_over(Pipeline *pipeline, Attachments attachments, int width, int height)
{
    Framebuffer *found = pipeline->framebuffers, *last = found + FRAMEBUFFERS - 1;
    while (found < last && found->name && !has_attachments(found, attachments))
        found++;
    INVARIANT(found < last);
    gobo__attach_surfaces(pipeline->device, found, attachments);
    return (Raster){.framebuffer = found, .viewport = rect_of_size(width, height)};
}

gobo_result gobo__resize_filtered(Pipeline *pipeline, Surface *surface, TexelFormat format,
                                  int width, int height, const char *label)
{
    unsigned allocations = surface->allocations;
    gobo_result result =
        gobo__resize_surface(pipeline->device, surface, format, width, height, label);
    if (surface->bytes && surface->allocations != allocations) {
        Raster whole =
            gobo__raster_over(pipeline, (Attachments){.colors = {surface}}, width, height);
        gobo__clear_color(pipeline->device, &whole, 0, (const float[4]){0});
    }
    return result;
}

Raster gobo__view_raster(Pipeline *pipeline, Attachments attachments, DepthUse depth,
                         Blending blending)
{
    const View *view = &pipeline->setup.view;
    Raster raster = gobo__raster_over(pipeline, attachments, view->size[0], view->size[1]);
    raster.depth = depth;
    raster.blending = blending;
    raster.clockwise = view->mirrored;
    raster.reversed_depth = view->reversed;
    raster.zero_to_one = view->zero_to_one;
    return raster;
}

bool gobo__use_variant(Pipeline *pipeline, Variant variant)
{
    GLuint before = pipeline->programs.current.name;
    bool usable = gobo__use_program(pipeline->device, &pipeline->programs, variant);
    if (pipeline->programs.current.name != before)
        pipeline->bound_material = NULL;
    return usable;
}

bool gobo__use_shader(Pipeline *pipeline, Shader shader, Features features)
{
    return gobo__use_variant(pipeline, (Variant){shader, features, 0});
}

void gobo__draw(Pipeline *pipeline, const Raster *raster, DrawCall call)
{
    Device *device = pipeline->device;
    const Gl *gl = &device->gl;
    if (!gobo__begin_program_draw(device, &pipeline->programs))
        return;
    gobo__set_raster(device, raster);
    /* A core profile draws nothing without a vertex array, and a compatibility profile needs
     * attribute 0. */
    gobo__bind_vertex_array(device,
                            call.vertex_array ? call.vertex_array : pipeline->volumes.vertex_array);
    gobo__bind_samplers(device, &pipeline->programs.current.units);
    const void *indices = buffer_offset(call.index_offset);
    if (call.run_counts)
        gl->MultiDrawElements(call.primitive, call.run_counts, call.index_type, call.run_offsets,
                              (GLsizei)call.count);
    else if (call.base_instance)
        gl->DrawElementsInstancedBaseInstance(call.primitive, (GLsizei)call.count, call.index_type,
                                              indices, (GLsizei)call.instances,
                                              (GLuint)call.first_instance);
    else if (call.index_type)
        gl->DrawElementsInstanced(call.primitive, (GLsizei)call.count, call.index_type, indices,
                                  (GLsizei)call.instances);
    else if (call.instances)
        gl->DrawArraysInstanced(call.primitive, 0, (GLsizei)call.count, (GLsizei)call.instances);
    else
        gl->DrawArrays(call.primitive, 0, (GLsizei)call.count);
    pipeline->stats.draw_calls++;
    gobo__end_program_draw(device, &pipeline->programs);
    gobo__spoil_raster(device);
}

void gobo__draw_quads(Pipeline *pipeline, const Raster *raster, size_t count)
{
    gobo__draw(pipeline, raster, (DrawCall){GL_TRIANGLE_STRIP, 4, .instances = count});
}

void gobo__draw_fullscreen(Pipeline *pipeline, const Raster *raster)
{
    gobo__draw(pipeline, raster, (DrawCall){.primitive = GL_TRIANGLES, .count = 3});
}

void gobo__draw_afresh(Pipeline *pipeline, const Raster *raster)
{
    gobo__invalidate(pipeline->device, raster->framebuffer, true, false);
    gobo__draw_fullscreen(pipeline, raster);
}

void gobo__set_vectors(Pipeline *pipeline, Uniform uniform, const void *floats, int vectors)
{
    GLint location = pipeline->programs.current.uniforms[uniform];
    if (location >= 0)
        pipeline->device->gl.Uniform4fv(location, vectors, floats);
}

void gobo__copy_depth(Pipeline *pipeline)
{
    gobo__copy_depth_to(pipeline, &pipeline->targets.depth_copy);
}

void gobo__copy_depth_to(Pipeline *pipeline, const Surface *surface)
{
    Raster scene = scene_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    Raster copy =
        gobo__view_raster(pipeline, (Attachments){.depth = surface}, DEPTH_OVERWRITE, BLEND_OFF);
    gobo__invalidate(pipeline->device, copy.framebuffer, false, true);
    gobo__blit(pipeline->device, &copy, scene.framebuffer->name, scene.viewport,
               GL_DEPTH_BUFFER_BIT);
}
