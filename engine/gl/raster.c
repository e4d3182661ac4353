#include "gl/raster.h"

#include "base/invariant.h"
#include "gl/host_state.h"

#include <string.h>

#define UNKNOWN_FRAMEBUFFER UINT32_MAX
#define UNKNOWN_RECT ((Rect){{0, 0}, {-1, -1}})

static RasterState state_for(const Raster *raster)
{
    static const GLenum TESTS[][2] = {
        [DEPTH_WRITE] = {GL_LESS, GL_GREATER},      [DEPTH_REPLACE] = {GL_LEQUAL, GL_GEQUAL},
        [DEPTH_OVERWRITE] = {GL_ALWAYS, GL_ALWAYS}, [DEPTH_VISIBLE] = {GL_LEQUAL, GL_GEQUAL},
        [DEPTH_EQUAL] = {GL_EQUAL, GL_EQUAL},       [DEPTH_HIDDEN] = {GL_GEQUAL, GL_LEQUAL},
        [DEPTH_OFF] = {GL_ALWAYS, GL_ALWAYS},
    };
    static const GLenum FACTORS[][4] = {
        [BLEND_OFF] = {GL_ONE, GL_ZERO, GL_ONE, GL_ZERO},
        [BLEND_ADD] = {GL_ONE, GL_ONE, GL_ONE, GL_ONE},
        [BLEND_OVER] = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_ADD_TO_COVER] = {GL_DST_ALPHA, GL_ONE, GL_DST_ALPHA, GL_ONE},
        [BLEND_TINT] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [BLEND_DIM] = {GL_ONE, GL_SRC_ALPHA, GL_ZERO, GL_ONE},
        [BLEND_FILTER] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE},
        [BLEND_FILTER_MAX] = {GL_ZERO, GL_SRC_COLOR, GL_ONE, GL_ONE},
    };
    DepthUse depth = raster->depth;
    RasterState state = {
        .framebuffer = raster->framebuffer->name,
        .viewport = raster->viewport,
        .scissor = raster->scissor,
        .depth_func = TESTS[depth][raster->reversed_depth],
        .cull_face = raster->culling == CULL_FRONT ? GL_FRONT : GL_BACK,
        .alpha_equation = raster->blending == BLEND_FILTER_MAX ? GL_MAX : GL_FUNC_ADD,
        .depth_test = depth != DEPTH_OFF,
        .depth_write = depth == DEPTH_WRITE || depth == DEPTH_REPLACE || depth == DEPTH_OVERWRITE,
        .culls = raster->culling != CULL_NONE,
        .clockwise = raster->clockwise,
        .blends = raster->blending != BLEND_OFF,
        .zero_to_one = raster->zero_to_one,
        .raw_srgb = raster->raw_srgb,
        .clip_distances = raster->clip_distances,
        .scissored = raster->scissored,
        .offset_slope = raster->offset_slope,
        .offset_steps = raster->offset_steps,
        .line_width = raster->line_width,
    };
    memcpy(state.blend_factors, FACTORS[raster->blending], sizeof state.blend_factors);
    return state;
}

void gobo__bind_framebuffer(Device *device, GLuint name)
{
    if (device->raster.framebuffer == name)
        return;
    gobo__leave_framebuffer(device);
    device->gl.BindFramebuffer(GL_FRAMEBUFFER, name);
    device->raster.framebuffer = name;
}

void gobo__forget_framebuffer(Device *device)
{
    device->raster.framebuffer = UNKNOWN_FRAMEBUFFER;
}

static void apply_rects(Device *device, const RasterState *held, RasterState *wanted)
{
    const Gl *gl = &device->gl;
    Rect viewport = wanted->viewport, scissor = wanted->scissor;
    if (!same_rect(viewport, held->viewport))
        gl->Viewport(viewport.low[0], viewport.low[1], rect_side(viewport, 0),
                     rect_side(viewport, 1));
    if (wanted->scissored != held->scissored)
        gobo__set_enabled(gl, GL_SCISSOR_TEST, wanted->scissored);
    /* Many frames use no scissor, and so need not ask for the host's. */
    if (!wanted->scissored && is_empty_rect(scissor)) {
        wanted->scissor = held->scissor;
    } else if (!same_rect(scissor, held->scissor)) {
        gobo__borrow(device, EXTRA_SCISSOR);
        gl->Scissor(scissor.low[0], scissor.low[1], rect_side(scissor, 0), rect_side(scissor, 1));
    }
}

static void apply_depth(Device *device, const RasterState *held, const RasterState *wanted)
{
    const Gl *gl = &device->gl;
    if (wanted->depth_test != held->depth_test)
        gobo__set_enabled(gl, GL_DEPTH_TEST, wanted->depth_test);
    if (wanted->depth_func != held->depth_func)
        gl->DepthFunc(wanted->depth_func);
    if (wanted->depth_write != held->depth_write)
        gl->DepthMask(wanted->depth_write);
    if (wanted->zero_to_one != held->zero_to_one && device->can.clip_control)
        gl->ClipControl(GL_LOWER_LEFT,
                        wanted->zero_to_one ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
    if (wanted->offset_slope == held->offset_slope && wanted->offset_steps == held->offset_steps)
        return;
    gobo__borrow(device, EXTRA_OFFSET);
    gobo__set_enabled(gl, GL_POLYGON_OFFSET_FILL,
                      wanted->offset_slope != 0 || wanted->offset_steps != 0);
    gl->PolygonOffset(wanted->offset_slope, wanted->offset_steps);
}

static void apply_primitives(Device *device, const RasterState *held, const RasterState *wanted)
{
    const Gl *gl = &device->gl;
    if (wanted->culls != held->culls)
        gobo__set_enabled(gl, GL_CULL_FACE, wanted->culls);
    if (wanted->cull_face != held->cull_face)
        gl->CullFace(wanted->cull_face);
    if (wanted->clockwise != held->clockwise)
        gl->FrontFace(wanted->clockwise ? GL_CW : GL_CCW);
    if (wanted->clip_distances != held->clip_distances && !device->can.es)
        for (GLenum i = 0; i < 4; i++)
            gobo__set_enabled(gl, GL_CLIP_DISTANCE0 + i, wanted->clip_distances);
    if (wanted->line_width != held->line_width) {
        gobo__borrow(device, EXTRA_LINES);
        gl->LineWidth((float)greatest_of(wanted->line_width, 1));
    }
}

static void apply_color(Device *device, const RasterState *held, const RasterState *wanted)
{
    if (wanted->blends != held->blends ||
        memcmp(wanted->blend_factors, held->blend_factors, sizeof held->blend_factors) != 0)
        gobo__set_blending(device, wanted->blends, wanted->blend_factors);
    if (wanted->alpha_equation != held->alpha_equation)
        gobo__set_alpha_equation(device, wanted->alpha_equation);
    if (wanted->raw_srgb != held->raw_srgb && device->can.srgb_switch)
        gobo__set_enabled(&device->gl, GL_FRAMEBUFFER_SRGB, !wanted->raw_srgb);
}

static void apply(Device *device, RasterState wanted)
{
    gobo__bind_framebuffer(device, wanted.framebuffer);
    apply_rects(device, &device->raster, &wanted);
    apply_depth(device, &device->raster, &wanted);
    apply_primitives(device, &device->raster, &wanted);
    apply_color(device, &device->raster, &wanted);
    device->raster = wanted;
}

void gobo__set_raster(Device *device, const Raster *raster)
{
    apply(device, state_for(raster));
}

void gobo__reset_raster(Device *device)
{
    const Gl *gl = &device->gl;
    gobo__reset_blending(device);
    gl->DepthMask(GL_TRUE);
    gl->FrontFace(GL_CCW);
    gl->PolygonOffset(0, 0);
    if (device->can.clip_control)
        gl->ClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    /* A GLenum of 0 is no depth test, face or blending of gobo's, so the next raster sets them
     * all. */
    device->raster = (RasterState){.framebuffer = UNKNOWN_FRAMEBUFFER,
                                   .viewport = UNKNOWN_RECT,
                                   .scissor = UNKNOWN_RECT,
                                   .alpha_equation = GL_FUNC_ADD,
                                   .depth_write = true};
}

void gobo__spoil_raster(Device *device)
{
    if (!SPOILS_STATE)
        return;
    /* Neither value of a switch spoils every job, so each switch is flipped. */
    const RasterState *held = &device->raster;
    apply(device, (RasterState){
                      .viewport = {{1, 2}, {4, 3}},
                      .scissor = {{5, 5}, {6, 6}},
                      .depth_func = GL_NEVER,
                      .cull_face = GL_FRONT_AND_BACK,
                      .blend_factors = {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_ZERO, GL_ZERO},
                      .alpha_equation = GL_MIN,
                      .depth_test = true,
                      .depth_write = !held->depth_write,
                      .culls = true,
                      .clockwise = !held->clockwise,
                      .blends = true,
                      .zero_to_one = !held->zero_to_one,
                      .raw_srgb = !held->raw_srgb,
                      .clip_distances = true,
                      .scissored = true,
                      .offset_slope = 50,
                      .offset_steps = 9000,
                      .line_width = device->can.widest_strip_line > 1 ? 3 : 1,
                  });
}

void gobo__clear_color(Device *device, const Raster *raster, int buffer, const float color[4])
{
    gobo__set_raster(device, raster);
    device->gl.ClearBufferfv(GL_COLOR, buffer, color);
    gobo__spoil_raster(device);
}

void gobo__clear_words(Device *device, const Raster *raster, int buffer)
{
    gobo__set_raster(device, raster);
    device->gl.ClearBufferuiv(GL_COLOR, buffer, (const GLuint[4]){0});
    gobo__spoil_raster(device);
}

void gobo__clear_depth(Device *device, const Raster *raster, float depth)
{
    RasterState state = state_for(raster);
    state.depth_write = true; /* a clear obeys the mask */
    apply(device, state);
    device->gl.ClearBufferfv(GL_DEPTH, 0, &depth);
    gobo__spoil_raster(device);
}

void gobo__blit(Device *device, const Raster *raster, GLuint source, Rect from, GLbitfield what)
{
    const Gl *gl = &device->gl;
    Rect to = raster->viewport;
    gobo__set_raster(device, raster);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source);
    gl->BlitFramebuffer(from.low[0], from.low[1], from.high[0], from.high[1], to.low[0], to.low[1],
                        to.high[0], to.high[1], what,
                        what == GL_COLOR_BUFFER_BIT ? GL_LINEAR : GL_NEAREST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, raster->framebuffer->name);
    gobo__spoil_raster(device);
}
