#include "gl/host_state.h"

#include <string.h>

typedef enum Needs { ANY_GL, DESKTOP, COMPATIBILITY, FIXED_RESTART, SRGB_SWITCH } Needs;

/* The core profile's headers lack these switches. */
enum { LEGACY_ALPHA_TEST = 0x0BC0, LEGACY_POLYGON_STIPPLE = 0x0B42, LEGACY_LINE_STIPPLE = 0x0B24 };

static const struct Switch {
    GLenum name;
    Needs needs;
    bool on;
    unsigned extra; /* the Extra that it is part of, or 0 */
} SWITCHES[] = {
    {GL_CULL_FACE, ANY_GL, false, 0},
    {GL_DEPTH_TEST, ANY_GL, false, 0},
    {GL_STENCIL_TEST, ANY_GL, false, 0},
    {GL_SCISSOR_TEST, ANY_GL, false, 0},
    {GL_DITHER, ANY_GL, false, 0},
    {GL_POLYGON_OFFSET_FILL, ANY_GL, false, EXTRA_OFFSET},
    {GL_RASTERIZER_DISCARD, ANY_GL, false, 0},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, ANY_GL, false, EXTRA_SAMPLES},
    {GL_SAMPLE_COVERAGE, ANY_GL, false, EXTRA_SAMPLES},
    {GL_PRIMITIVE_RESTART_FIXED_INDEX, FIXED_RESTART, false, EXTRA_RESTART},
    {GL_PRIMITIVE_RESTART, DESKTOP, false, 0},
    {GL_FRAMEBUFFER_SRGB, SRGB_SWITCH, true, 0},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS, DESKTOP, true, 0},
    {GL_DEPTH_CLAMP, DESKTOP, false, 0},
    {GL_COLOR_LOGIC_OP, DESKTOP, false, 0},
    /* With either of these on, Mesa offsets filled faces too. */
    {GL_POLYGON_OFFSET_LINE, DESKTOP, false, EXTRA_OFFSET},
    {GL_POLYGON_OFFSET_POINT, DESKTOP, false, EXTRA_OFFSET},
    {GL_POLYGON_SMOOTH, DESKTOP, false, 0},
    {GL_LINE_SMOOTH, DESKTOP, false, EXTRA_LINES},
    {GL_SAMPLE_MASK, DESKTOP, false, EXTRA_SAMPLES},
    {GL_CLIP_DISTANCE0, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE1, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE2, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE3, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE4, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE5, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE6, DESKTOP, false, 0},
    {GL_CLIP_DISTANCE7, DESKTOP, false, 0},
    {LEGACY_ALPHA_TEST, COMPATIBILITY, false, 0},
    {LEGACY_POLYGON_STIPPLE, COMPATIBILITY, false, 0},
    {LEGACY_LINE_STIPPLE, COMPATIBILITY, false, EXTRA_LINES},
};
_Static_assert(COUNT_OF(SWITCHES) <= MAX_SWITCHES, "HostState has room for every switch");

static const struct PixelStore {
    GLenum name;
    Needs needs;
    GLint value;
} PIXEL_STORE[PIXEL_STORE_COUNT] = {
    {GL_UNPACK_ALIGNMENT, ANY_GL, 1},   {GL_UNPACK_ROW_LENGTH, ANY_GL, 0},
    {GL_UNPACK_SKIP_ROWS, ANY_GL, 0},   {GL_UNPACK_SKIP_PIXELS, ANY_GL, 0},
    {GL_UNPACK_SWAP_BYTES, DESKTOP, 0},
};

static bool has(const Capabilities *can, Needs needs)
{
    return needs == ANY_GL || (needs == DESKTOP && !can->es) ||
           (needs == COMPATIBILITY && can->compatibility) ||
           (needs == FIXED_RESTART && can->fixed_restart_index) ||
           (needs == SRGB_SWITCH && can->srgb_switch);
}

static const struct {
    GLenum target, binding;
} TARGETS[TEXTURE_TARGETS] = {
    {GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D},
    {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP},
    {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY},
    {GL_TEXTURE_3D, GL_TEXTURE_BINDING_3D},
};

static bool has_saved_unit(const HostState *saved, int unit)
{
    return (saved->saved_bindings[0] | saved->saved_bindings[1]) >> unit & 1;
}

/* Saves one binding of a unit, which must be the active one. `kind` is a place in TARGETS. */
static void save_binding(const Gl *gl, HostState *saved, int unit, int kind)
{
    if (!has_saved_unit(saved, unit))
        gl->GetIntegerv(GL_SAMPLER_BINDING, &saved->units[unit].sampler);
    gl->GetIntegerv(TARGETS[kind].binding, &saved->units[unit].textures[kind]);
    saved->saved_bindings[kind] |= 1u << unit;
}

static bool is_callbacks_to_change(const Device *device, const HostState *saved, int binding)
{
    return saved->scope == STATE_CALLBACKS && binding < device->callback_bindings;
}

/* The bindings that the last frame used are saved at the start, where asking the driver waits
 * least. Any others are saved when they are first bound. */
static void save_bindings(Device *device, HostState *saved)
{
    memset(saved->saved_bindings, 0, sizeof saved->saved_bindings);
    for (int unit = 0; unit < TEXTURE_UNITS; unit++)
        for (int kind = 0; kind < TEXTURE_TARGETS; kind++) {
            bool expected =
                saved->scope != STATE_UPLOAD && kind < 2 && device->used_bindings[kind] >> unit & 1;
            if (!expected && !is_callbacks_to_change(device, saved, unit))
                continue;
            if (!has_saved_unit(saved, unit))
                device->gl.ActiveTexture(GL_TEXTURE0 + unit);
            save_binding(&device->gl, saved, unit, kind);
        }
    if (saved->scope != STATE_UPLOAD)
        memset(device->used_bindings, 0, sizeof device->used_bindings);
}

void gobo__bind_texture(Device *device, int unit, GLenum target, GLuint name, GLuint sampler)
{
    int kind = target == GL_TEXTURE_CUBE_MAP;
    device->gl.ActiveTexture(GL_TEXTURE0 + unit);
    if (device->borrowed && !(device->borrowed->saved_bindings[kind] >> unit & 1))
        save_binding(&device->gl, device->borrowed, unit, kind);
    device->used_bindings[kind] |= 1u << unit;
    device->gl.BindTexture(target, name);
    device->gl.BindSampler(unit, sampler);
    device->bound[unit] = (TextureBinding){target, name, sampler};
}

void gobo__bind_vertex_array(Device *device, GLuint name)
{
    if (device->vertex_array != name)
        device->gl.BindVertexArray(name);
    device->vertex_array = name;
}

static bool saves_block(const Device *device, const HostState *saved, int binding)
{
    _Static_assert(GOBO_UNIFORM_BINDING < SAVED_BLOCKS, "HostState has room for gobo's own");
    return binding == GOBO_UNIFORM_BINDING || is_callbacks_to_change(device, saved, binding);
}

static void save_upload_state(Device *device, HostState *saved)
{
    const Gl *gl = &device->gl;
    gl->GetIntegerv(GL_VERTEX_ARRAY_BINDING, &saved->vertex_array);
    gl->GetIntegerv(GL_ARRAY_BUFFER_BINDING, &saved->array_buffer);
    gl->GetIntegerv(GL_PIXEL_UNPACK_BUFFER_BINDING, &saved->unpack_buffer);
    saved->active_texture = device->active_texture;
    for (size_t i = 0; i < PIXEL_STORE_COUNT; i++)
        if (has(&device->can, PIXEL_STORE[i].needs))
            gl->GetIntegerv(PIXEL_STORE[i].name, &saved->pixel_store[i]);
    save_bindings(device, saved);
}

static void reset_upload_state(Device *device)
{
    const Gl *gl = &device->gl;
    device->array_buffer = UNKNOWN_BINDING;
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    for (size_t i = 0; i < PIXEL_STORE_COUNT; i++)
        if (has(&device->can, PIXEL_STORE[i].needs))
            gl->PixelStorei(PIXEL_STORE[i].name, PIXEL_STORE[i].value);
}

static void restore_upload_state(Device *device, const HostState *saved)
{
    const Gl *gl = &device->gl;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        if (!has_saved_unit(saved, unit))
            continue;
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        for (int i = 0; i < TEXTURE_TARGETS; i++)
            if (saved->saved_bindings[i] >> unit & 1)
                gl->BindTexture(TARGETS[i].target, saved->units[unit].textures[i]);
        gl->BindSampler(unit, saved->units[unit].sampler);
    }
    for (size_t i = 0; i < PIXEL_STORE_COUNT; i++)
        if (has(&device->can, PIXEL_STORE[i].needs))
            gl->PixelStorei(PIXEL_STORE[i].name, saved->pixel_store[i]);
    gl->ActiveTexture(saved->active_texture);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, saved->unpack_buffer);
    gobo__bind_buffer(device, GL_ARRAY_BUFFER, saved->array_buffer);
    gl->BindVertexArray(saved->vertex_array);
}

static BlockBinding block_binding(const Gl *gl, GLuint index)
{
    BlockBinding block = {0};
    gl->GetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, index, &block.buffer);
    if (block.buffer) {
        gl->GetInteger64i_v(GL_UNIFORM_BUFFER_START, index, &block.start);
        gl->GetInteger64i_v(GL_UNIFORM_BUFFER_SIZE, index, &block.size);
    }
    return block;
}

static bool is_borrowed(const Device *device, const struct Switch *each, unsigned extras)
{
    return has(&device->can, each->needs) && (each->extra & ~extras) == 0;
}

static void save_extras(const Device *device, HostState *saved, unsigned extras)
{
    const Gl *gl = &device->gl;
    saved->extras |= extras;
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        if (SWITCHES[i].extra && is_borrowed(device, &SWITCHES[i], extras))
            saved->switches[i] = gl->IsEnabled(SWITCHES[i].name);
    if (extras & EXTRA_SCISSOR)
        gl->GetIntegerv(GL_SCISSOR_BOX, saved->scissor);
    if (extras & EXTRA_LINES)
        gl->GetFloatv(GL_LINE_WIDTH, &saved->line_width);
}

static void reset_extras(const Device *device, unsigned extras)
{
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        if (SWITCHES[i].extra && is_borrowed(device, &SWITCHES[i], extras))
            gobo__set_enabled(&device->gl, SWITCHES[i].name, SWITCHES[i].on);
    if (extras & EXTRA_LINES)
        device->gl.LineWidth(1);
}

void gobo__borrow(Device *device, Extra extra)
{
    device->used_extras |= extra;
    if (!device->borrowed || device->borrowed->extras & extra)
        return;
    save_extras(device, device->borrowed, extra);
    reset_extras(device, extra);
}

static void save_draw_state(Device *device, HostState *saved)
{
    const Gl *gl = &device->gl;
    gl->GetIntegerv(GL_CURRENT_PROGRAM, &saved->program);
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &saved->draw_framebuffer);
    gl->GetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &saved->read_framebuffer);
    gl->GetIntegerv(GL_VIEWPORT, saved->viewport);
    gl->GetIntegerv(GL_UNIFORM_BUFFER_BINDING, &saved->uniform_buffer);
    for (int i = 0; i < SAVED_BLOCKS; i++)
        if (saves_block(device, saved, i))
            saved->blocks[i] = block_binding(gl, (GLuint)i);
    if (saved->scope == STATE_CALLBACKS) {
        gl->GetIntegerv(GL_RENDERBUFFER_BINDING, &saved->renderbuffer);
        gl->GetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &saved->pack_buffer);
    }
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        if (is_borrowed(device, &SWITCHES[i], 0))
            saved->switches[i] = gl->IsEnabled(SWITCHES[i].name);
    saved->extras = 0; /* like bindings, the extras that the last frame used are saved now */
    save_extras(device, saved, saved->scope == STATE_CALLBACKS ? ~0u : device->used_extras);
    device->used_extras = 0;
    gobo__save_blending(device, &saved->blending, saved->scope == STATE_CALLBACKS);
    gl->GetBooleanv(GL_DEPTH_WRITEMASK, &saved->depth_mask);
    gl->GetIntegerv(GL_DEPTH_FUNC, &saved->depth_func);
    gl->GetFloatv(GL_DEPTH_RANGE, saved->depth_range);
    gl->GetIntegerv(GL_CULL_FACE_MODE, &saved->cull_face);
    gl->GetIntegerv(GL_FRONT_FACE, &saved->front_face);
    gl->GetFloatv(GL_POLYGON_OFFSET_FACTOR, &saved->offset_factor);
    gl->GetFloatv(GL_POLYGON_OFFSET_UNITS, &saved->offset_units);
    if (device->provoking_vertex)
        gl->GetIntegerv(GL_PROVOKING_VERTEX, &saved->provoking_vertex);
    if (!device->can.es)
        gl->GetIntegerv(GL_POLYGON_MODE, saved->polygon_mode);
    if (device->can.clip_control) {
        gl->GetIntegerv(GL_CLIP_ORIGIN, &saved->clip_origin);
        gl->GetIntegerv(GL_CLIP_DEPTH_MODE, &saved->clip_depth);
    }
}

static void set_depth_range(const Device *device, float from, float to)
{
    if (device->can.es)
        device->gl.DepthRangef(from, to);
    else
        device->gl.DepthRange(from, to);
}

void gobo__reset_draw_state(Device *device)
{
    const Gl *gl = &device->gl;
    reset_upload_state(device);
    gobo__forget_bindings(device);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        if (is_borrowed(device, &SWITCHES[i], 0))
            gobo__set_enabled(gl, SWITCHES[i].name, SWITCHES[i].on);
    reset_extras(device, device->borrowed ? device->borrowed->extras : ~0u);
    gobo__reset_raster(device);
    device->vertex_array = UNKNOWN_BINDING;
    set_depth_range(device, 0, 1);
    /* Every flat varying of gobo's is the same at all corners. Taking it from the last vertex costs
     * Direct3D a geometry shader, and Metal a copy of the indices. */
    if (device->provoking_vertex)
        device->provoking_vertex(GL_FIRST_VERTEX_CONVENTION);
    if (!device->can.es)
        gl->PolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

/* A program that the host deleted while using it died when gobo used another. */
void gobo__restore_program(const Gl *gl, GLint program)
{
    gl->UseProgram(program && gl->IsProgram(program) ? program : 0);
}

static void restore_bindings(const Device *device, const HostState *saved)
{
    const Gl *gl = &device->gl;
    gobo__restore_program(gl, saved->program);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, saved->draw_framebuffer);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, saved->read_framebuffer);
    for (GLuint i = 0; i < SAVED_BLOCKS; i++) {
        const BlockBinding *block = &saved->blocks[i];
        if (!saves_block(device, saved, (int)i))
            continue;
        if (block->size > 0)
            gl->BindBufferRange(GL_UNIFORM_BUFFER, i, block->buffer, block->start, block->size);
        else
            gl->BindBufferBase(GL_UNIFORM_BUFFER, i, block->buffer);
    }
    if (saved->scope == STATE_CALLBACKS) {
        gl->BindRenderbuffer(GL_RENDERBUFFER, saved->renderbuffer);
        gl->BindBuffer(GL_PIXEL_PACK_BUFFER, saved->pack_buffer);
    }
    gl->BindBuffer(GL_UNIFORM_BUFFER, saved->uniform_buffer);
}

static void restore_draw_state(const Device *device, const HostState *saved)
{
    const Gl *gl = &device->gl;
    gobo__leave_framebuffer(device);
    restore_bindings(device, saved);
    gl->Viewport(saved->viewport[0], saved->viewport[1], saved->viewport[2], saved->viewport[3]);
    if (saved->extras & EXTRA_SCISSOR)
        gl->Scissor(saved->scissor[0], saved->scissor[1], saved->scissor[2], saved->scissor[3]);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        if (is_borrowed(device, &SWITCHES[i], saved->extras))
            gobo__set_enabled(gl, SWITCHES[i].name, saved->switches[i]);
    gobo__restore_blending(device, &saved->blending);
    gl->DepthMask(saved->depth_mask);
    gl->DepthFunc(saved->depth_func);
    set_depth_range(device, saved->depth_range[0], saved->depth_range[1]);
    gl->CullFace(saved->cull_face);
    gl->FrontFace(saved->front_face);
    gl->PolygonOffset(saved->offset_factor, saved->offset_units);
    if (device->provoking_vertex)
        device->provoking_vertex((GLenum)saved->provoking_vertex);
    if (saved->extras & EXTRA_LINES)
        gl->LineWidth(saved->line_width);
    if (!device->can.es)
        gl->PolygonMode(GL_FRONT_AND_BACK, saved->polygon_mode[0]);
    if (device->can.compatibility)
        gl->PolygonMode(GL_BACK, saved->polygon_mode[1]);
    if (device->can.clip_control)
        gl->ClipControl(saved->clip_origin, saved->clip_depth);
}

gobo_result gobo__enter(Device *device, StateScope scope, HostState *saved)
{
    gobo_result result = gobo__check_context(device);
    if (result)
        return result;
    saved->scope = scope;
    memset(device->sampled, 0, sizeof device->sampled);
    if (device->restore_state) {
        device->borrowed = saved;
        save_upload_state(device, saved);
        if (scope != STATE_UPLOAD)
            save_draw_state(device, saved);
    }
    if (scope != STATE_UPLOAD)
        gobo__reset_draw_state(device);
    else
        reset_upload_state(device);
    return GOBO_OK;
}

void gobo__leave(Device *device, const HostState *saved)
{
    device->borrowed = NULL;
    if (!device->restore_state) {
        /* The host's next glBindBuffer must not land in one of gobo's vertex arrays. */
        device->gl.BindVertexArray(0);
        return;
    }
    if (saved->scope != STATE_UPLOAD)
        restore_draw_state(device, saved);
    restore_upload_state(device, saved);
}
