#include "gl/host_blending.h"

#include "gl/host_state.h"

#include <string.h>

enum { USUAL_BUFFERS = 3 };

static const GLenum BLEND_VALUES[] = {GL_BLEND_SRC_RGB,      GL_BLEND_DST_RGB,
                                      GL_BLEND_SRC_ALPHA,    GL_BLEND_DST_ALPHA,
                                      GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};

static bool spares_buffers(const Device *device)
{
    return device->borrowed && device->borrowed->blending.own_only;
}

/* A `buffer` of -1 means all draw buffers, as it must on a driver where they share their factors
 * and equations. */
static void set_factors(const Device *device, int buffer, const GLenum factors[4])
{
    const Gl *gl = &device->gl;
    if (buffer < 0 || !device->can.indexed_blending)
        gl->BlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    else
        (device->can.es ? gl->BlendFuncSeparateiOES : gl->BlendFuncSeparateiARB)(
            buffer, factors[0], factors[1], factors[2], factors[3]);
}

static void set_equations(const Device *device, int buffer, GLenum color, GLenum alpha)
{
    const Gl *gl = &device->gl;
    if (buffer < 0 || !device->can.indexed_blending)
        gl->BlendEquationSeparate(color, alpha);
    else
        (device->can.es ? gl->BlendEquationSeparateiOES
                        : gl->BlendEquationSeparateiARB)(buffer, color, alpha);
}

static void set_switch(const Gl *gl, int buffer, bool enabled)
{
    if (buffer < 0)
        gobo__set_enabled(gl, GL_BLEND, enabled);
    else
        (enabled ? gl->Enablei : gl->Disablei)(GL_BLEND, buffer);
}

static void set_mask(const Gl *gl, int buffer, const GLboolean mask[4])
{
    if (buffer < 0)
        gl->ColorMask(mask[0], mask[1], mask[2], mask[3]);
    else
        gl->ColorMaski(buffer, mask[0], mask[1], mask[2], mask[3]);
}

static bool has_own_values(const Device *device, const HostBlending *saved)
{
    return device->can.indexed_blending && !saved->own_only;
}

static void save_next_buffer(const Device *device, HostBlending *saved)
{
    const Gl *gl = &device->gl;
    int buffer = saved->count++;
    BlendState *blend = &saved->buffers[buffer];
    GLint mask[4]; /* OpenGL ES 3.0 has no glGetBooleani_v */
    blend->enabled = gl->IsEnabledi(GL_BLEND, buffer);
    gl->GetIntegeri_v(GL_COLOR_WRITEMASK, buffer, mask);
    for (size_t i = 0; i < COUNT_OF(mask); i++)
        blend->mask[i] = mask[i] != 0;
    for (size_t i = 0; has_own_values(device, saved) && i < COUNT_OF(BLEND_VALUES); i++)
        gl->GetIntegeri_v(BLEND_VALUES[i], buffer, &blend->values[i]);
}

static void reset_buffer(const Gl *gl, int buffer)
{
    set_switch(gl, buffer, false);
    set_mask(gl, buffer, (const GLboolean[4]){GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE});
}

void gobo__save_blending(const Device *device, HostBlending *saved, bool for_callbacks)
{
    const Gl *gl = &device->gl;
    saved->own_only = device->can.indexed_masks && !for_callbacks;
    BlendState *first = &saved->buffers[0];
    first->enabled = gl->IsEnabled(GL_BLEND);
    gl->GetBooleanv(GL_COLOR_WRITEMASK, first->mask);
    for (size_t i = 0; i < COUNT_OF(BLEND_VALUES); i++)
        gl->GetIntegerv(BLEND_VALUES[i], &first->values[i]);
    int most = saved->own_only ? USUAL_BUFFERS : MAX_DRAW_BUFFERS;
    for (saved->count = 1; saved->count < most && saved->count < device->can.draw_buffers;)
        save_next_buffer(device, saved);
}

void gobo__borrow_draw_buffer(const Device *device, int buffer)
{
    while (spares_buffers(device) && device->borrowed->blending.count <= buffer) {
        save_next_buffer(device, &device->borrowed->blending);
        reset_buffer(&device->gl, device->borrowed->blending.count - 1);
    }
}

void gobo__restore_blending(const Device *device, const HostBlending *saved)
{
    for (int i = 0; i < saved->count; i++) {
        const BlendState *blend = &saved->buffers[i];
        const GLint *values = blend->values;
        int buffer = i == 0 && !saved->own_only ? -1 : i;
        set_switch(&device->gl, buffer, blend->enabled);
        set_mask(&device->gl, buffer, blend->mask);
        if (i > 0 && (!has_own_values(device, saved) ||
                      memcmp(values, saved->buffers[0].values, sizeof blend->values) == 0))
            continue;
        set_factors(device, buffer, (const GLenum *)values);
        set_equations(device, buffer, values[4], values[5]);
    }
}

void gobo__reset_blending(const Device *device)
{
    bool spares = spares_buffers(device);
    for (int i = 0; i < (spares ? device->borrowed->blending.count : 1); i++)
        reset_buffer(&device->gl, spares ? i : -1);
    set_equations(device, spares ? 0 : -1, GL_FUNC_ADD, GL_FUNC_ADD);
}

void gobo__set_blending(const Device *device, bool enabled, const GLenum factors[4])
{
    int buffer = spares_buffers(device) ? 0 : -1;
    set_switch(&device->gl, buffer, enabled);
    set_factors(device, buffer, factors);
}

void gobo__set_alpha_equation(const Device *device, GLenum equation)
{
    set_equations(device, spares_buffers(device) ? 0 : -1, GL_FUNC_ADD, equation);
}
