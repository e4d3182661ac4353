#include "passes/drawing.h"

void gobo__bind_block(Pipeline *pipeline, uint32_t block)
{
    size_t stride = pipeline->block_stride;
    pipeline->device->gl.BindBufferRange(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING,
                                         pipeline->frame_block.name, (GLintptr)(block * stride),
                                         (GLsizeiptr)stride);
}

void gobo__start_drawing(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    pipeline->programs.current.name = 0;
    pipeline->bound_material = NULL;
    gobo__bind_block(pipeline, 0);
    gobo__bind_surface(device, UNIT_LIGHT_TABLE, &pipeline->light_table);
    if (pipeline->detail_table.name || pipeline->call)
        gobo__bind_surface(device, UNIT_DETAIL_TABLE, &pipeline->detail_table);
}

void gobo__draw_to(Pipeline *pipeline, FramebufferUse use, Attachments attachments)
{
    const View *view = &pipeline->setup.view;
    gobo__bind_framebuffer(pipeline->device, &pipeline->framebuffers[use], attachments,
                           view->size[0], view->size[1]);
    if (view->zero_to_one)
        pipeline->device->gl.ClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    pipeline->bound_material = NULL; /* the last pass may have borrowed its units */
}

void gobo__draw_afresh(Pipeline *pipeline, FramebufferUse use, Attachments attachments)
{
    gobo__draw_to(pipeline, use, attachments);
    gobo__invalidate(pipeline->device, &pipeline->framebuffers[use], true, false);
}

void gobo__set_raster(Pipeline *pipeline, DepthUse depth, Blending blending)
{
    static const GLenum TESTS[][2] = {
        [DEPTH_OFF] = {GL_ALWAYS, GL_ALWAYS},     [DEPTH_WRITE] = {GL_LESS, GL_GREATER},
        [DEPTH_VISIBLE] = {GL_LEQUAL, GL_GEQUAL}, [DEPTH_EQUAL] = {GL_EQUAL, GL_EQUAL},
        [DEPTH_REPLACE] = {GL_LEQUAL, GL_GEQUAL}, [DEPTH_HIDDEN] = {GL_GEQUAL, GL_LEQUAL},
    };
    static const GLenum FACTORS[][4] = {
        [BLEND_OFF] = {GL_ONE, GL_ONE, GL_ONE, GL_ONE},
        [BLEND_ADD] = {GL_ONE, GL_ONE, GL_ONE, GL_ONE},
        [BLEND_OVER] = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_ADD_TO_COVER] = {GL_DST_ALPHA, GL_ONE, GL_DST_ALPHA, GL_ONE},
        [BLEND_TINT] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_DIM] = {GL_ONE, GL_SRC_ALPHA, GL_ZERO, GL_ONE},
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

void gobo__copy_depth(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    const int *size = pipeline->setup.view.size;
    gobo__draw_to(pipeline, FRAMEBUFFER_FORWARD, scene_attachments(pipeline));
    gobo__draw_to(pipeline, FRAMEBUFFER_DEPTH_COPY,
                  (Attachments){.depth = &pipeline->targets.depth_copy});
    gobo__invalidate(pipeline->device, &pipeline->framebuffers[FRAMEBUFFER_DEPTH_COPY], false,
                     true);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, pipeline->framebuffers[FRAMEBUFFER_FORWARD].name);
    gl->BlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1], GL_DEPTH_BUFFER_BIT,
                        GL_NEAREST);
}

void gobo__bind_grid(Pipeline *pipeline)
{
    gobo__bind_surface(pipeline->device, UNIT_GRID, &pipeline->grid_table);
    gobo__bind_surface(pipeline->device, UNIT_COOKIE_ATLAS, &pipeline->cookie_atlas);
    gobo__bind_shadows(pipeline, pipeline->plan.grid.traits & ANY_SIZE);
}

void gobo__bind_shadows(Pipeline *pipeline, bool soft)
{
    Device *device = pipeline->device;
    gobo__bind_surface(device, UNIT_SHADOW_ATLAS, &pipeline->shadow_atlas);
    if (soft)
        gobo__bind_texture(
            device, UNIT_SHADOW_DEPTHS, GL_TEXTURE_2D, pipeline->shadow_atlas.name,
            gobo__sampler(device, GOBO_FILTER_NEAREST, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP));
}
