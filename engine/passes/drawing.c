#include "passes/drawing.h"

#include "base/invariant.h"

void gobo__bind_block(Pipeline *pipeline, uint32_t block)
{
    size_t stride = pipeline->block_stride;
    pipeline->device->gl.BindBufferRange(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING,
                                         pipeline->frame_block.name, (GLintptr)(block * stride),
                                         (GLsizeiptr)stride);
}

gobo_result gobo__bind_any_block(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Stream *block = &pipeline->frame_block;
    gobo_result result =
        block->bytes ? GOBO_OK
                     : gobo__write_stream(device, block, GL_UNIFORM_BUFFER, &(FrameBlock){0},
                                          sizeof(FrameBlock), "frame block");
    if (!result)
        device->gl.BindBufferBase(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, block->name);
    return result;
}

void gobo__start_drawing(Pipeline *pipeline)
{
    pipeline->programs.current.name = 0;
    pipeline->bound_material = NULL;
    gobo__forget_bindings(pipeline->device);
    gobo__bind_block(pipeline, 0);
}

void gobo__sample_tables(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_LIGHT_TABLE, &pipeline->light_table);
    gobo__sample_surface(device, SAMPLER_DETAIL_TABLE, &pipeline->detail_table);
    gobo__sample_surface(device, SAMPLER_STRIPS, &pipeline->strip_table);
    gobo__sample_surface(device, SAMPLER_GRID, &pipeline->grid_table);
    gobo__sample_surface(device, SAMPLER_POSES, &pipeline->pose_table);
    gobo__sample_surface(device, SAMPLER_COOKIE_ATLAS, &pipeline->cookie_atlas);
    gobo__sample_surface(device, SAMPLER_SHADOW_ATLAS, &pipeline->shadow_atlas);
    gobo__sample_surface(device, SAMPLER_SHADOW_TINTS, &pipeline->shadow_tints);
    gobo__set_texture(device, SAMPLER_BOUNCE,
                      (TextureBinding){GL_TEXTURE_2D, gobo__bounce_texture(pipeline), 0});
    GLuint uncompared =
        gobo__sampler(device, GOBO_FILTER_NEAREST, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP);
    gobo__set_texture(device, SAMPLER_SHADOW_DEPTHS,
                      (TextureBinding){GL_TEXTURE_2D, pipeline->shadow_atlas.name, uncompared});
}

static bool has_attachments(const Framebuffer *framebuffer, Attachments attachments)
{
    bool same = framebuffer->depth == (attachments.depth ? attachments.depth->name : 0);
    for (size_t i = 0; i < COUNT_OF(attachments.colors); i++)
        same &= framebuffer->colors[i] == (attachments.colors[i] ? attachments.colors[i]->name : 0);
    return same;
}

void gobo__aim_at(Pipeline *pipeline, Attachments attachments, int width, int height)
{
    Framebuffer *found = pipeline->framebuffers, *last = found + FRAMEBUFFERS - 1;
    while (found < last && found->name && !has_attachments(found, attachments))
        found++;
    INVARIANT(found < last);
    pipeline->framebuffer = found;
    gobo__bind_framebuffer(pipeline->device, found, attachments, width, height);
}

void gobo__draw_to(Pipeline *pipeline, Attachments attachments)
{
    const View *view = &pipeline->setup.view;
    gobo__aim_at(pipeline, attachments, view->size[0], view->size[1]);
    if (view->zero_to_one)
        pipeline->device->gl.ClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
}

void gobo__draw_afresh(Pipeline *pipeline, Attachments attachments)
{
    gobo__draw_to(pipeline, attachments);
    gobo__invalidate(pipeline->device, pipeline->framebuffer, true, false);
}

void gobo__set_raster(Pipeline *pipeline, DepthUse depth, Blending blending)
{
    static const GLenum TESTS[][2] = {
        [DEPTH_OFF] = {GL_ALWAYS, GL_ALWAYS},     [DEPTH_WRITE] = {GL_LESS, GL_GREATER},
        [DEPTH_VISIBLE] = {GL_LEQUAL, GL_GEQUAL}, [DEPTH_EQUAL] = {GL_EQUAL, GL_EQUAL},
        [DEPTH_REPLACE] = {GL_LEQUAL, GL_GEQUAL}, [DEPTH_HIDDEN] = {GL_GEQUAL, GL_LEQUAL},
    };
    static const GLenum FACTORS[][4] = {
        [BLEND_OFF] = {GL_ONE, GL_ZERO, GL_ONE, GL_ZERO},
        [BLEND_ADD] = {GL_ONE, GL_ONE, GL_ONE, GL_ONE},
        [BLEND_OVER] = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_ADD_TO_COVER] = {GL_DST_ALPHA, GL_ONE, GL_DST_ALPHA, GL_ONE},
        [BLEND_TINT] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_DIM] = {GL_ONE, GL_SRC_ALPHA, GL_ZERO, GL_ONE},
        [BLEND_FILTER] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE},
    };
    const Gl *gl = &pipeline->device->gl;
    gobo__set_enabled(gl, GL_DEPTH_TEST, depth != DEPTH_OFF);
    gl->DepthFunc(TESTS[depth][pipeline->setup.view.reversed]);
    gl->DepthMask(depth == DEPTH_WRITE || depth == DEPTH_REPLACE);
    gobo__set_blending(pipeline->device, blending != BLEND_OFF, FACTORS[blending]);
}

void gobo__offset_depth(Pipeline *pipeline, float pixels_of_slope, float steps)
{
    gobo__borrow(pipeline->device, EXTRA_OFFSET);
    pipeline->device->gl.Enable(GL_POLYGON_OFFSET_FILL);
    pipeline->device->gl.PolygonOffset(pixels_of_slope, steps);
}

void gobo__set_culling(Pipeline *pipeline, GLenum face, bool mirrored)
{
    const Gl *gl = &pipeline->device->gl;
    gobo__set_enabled(gl, GL_CULL_FACE, face != GL_NONE);
    if (face != GL_NONE)
        gl->CullFace(face);
    gl->FrontFace(mirrored != pipeline->setup.view.mirrored ? GL_CW : GL_CCW);
}

void gobo__scissor(Pipeline *pipeline, Rect rect, int margin)
{
    const Gl *gl = &pipeline->device->gl;
    gobo__borrow(pipeline->device, EXTRA_SCISSOR);
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(rect.low[0] - margin, rect.low[1] - margin, rect.high[0] - rect.low[0] + 2 * margin,
                rect.high[1] - rect.low[1] + 2 * margin);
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

void gobo__draw(Pipeline *pipeline, DrawCall call)
{
    Device *device = pipeline->device;
    const Gl *gl = &device->gl;
    if (!gobo__begin_program_draw(device, &pipeline->programs))
        return;
    gobo__bind_samplers(device, &pipeline->programs.current.units);
    const void *indices = buffer_offset(call.index_offset);
    if (call.base_instance)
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
}

void gobo__draw_quads(Pipeline *pipeline, size_t count)
{
    gobo__draw(pipeline, (DrawCall){GL_TRIANGLE_STRIP, 4, .instances = count});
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
    gobo__draw(pipeline, (DrawCall){.primitive = GL_TRIANGLES, .count = 3});
}

void gobo__copy_depth(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    const int *size = pipeline->setup.view.size;
    gobo__draw_to(pipeline, scene_attachments(pipeline));
    GLuint scene = pipeline->framebuffer->name;
    gobo__draw_to(pipeline, (Attachments){.depth = &pipeline->targets.depth_copy});
    gobo__invalidate(pipeline->device, pipeline->framebuffer, false, true);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, scene);
    gl->BlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1], GL_DEPTH_BUFFER_BIT,
                        GL_NEAREST);
}
