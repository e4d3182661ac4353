#include "gl/device.h"

#include "base/vector.h"
#include "gl/functions.h"

#include <string.h>

static float choose_anisotropy(const Device *device, int wanted)
{
    /* Mesa's software filter is slow, and gives halos where a shader supplies its own gradients. */
    if (!device->gl.EXT_texture_filter_anisotropic || device->can.software)
        return 1;
    float most = 1;
    device->gl.GetFloatv(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, &most);
    return min_of((float)wanted, most);
}

gobo_result gobo__open_device(Device *device, const gobo_renderer_desc *desc)
{
    device->reporter.hooks = desc->hooks;
    device->hooks = &device->reporter.hooks;
    device->restore_state = desc->restore_state;
    device->callback_bindings = desc->callback_bindings;

    gobo_result result = gobo__load_functions(device, desc->get_proc_address);
    if (result)
        return result;
    device->can.web = gobo__is_webgl(&device->gl);
    if ((result = gobo__check_context(device)))
        return result;
    gobo__begin_allocating(device);
    device->can = gobo__find_capabilities(&device->gl);
    device->anisotropy = choose_anisotropy(device, desc->anisotropy);
    return GOBO_OK;
}

void gobo__close_device(Device *device)
{
    device->gl.DeleteSamplers(sizeof device->map_samplers / sizeof(GLuint),
                              (const GLuint *)device->map_samplers);
}

bool gobo__has_context(Device *device)
{
    if (device->lost || (device->current_context && !device->current_context()))
        return false;
    if (device->trusting && !device->can.web)
        return true;
    /* The query is for a number, since strings outlive a lost WebGL context. A restored context has
     * none of gobo's objects, so it stays lost. */
    device->active_texture = 0;
    device->gl.GetIntegerv(GL_ACTIVE_TEXTURE, &device->active_texture);
    device->lost = device->can.web && device->active_texture == 0;
    return device->active_texture != 0;
}

gobo_result gobo__check_context(Device *device)
{
    if (!gobo__has_context(device))
        return REFUSE(device, GOBO_ERROR_DRIVER, "the OpenGL context is lost or not current");
    return GOBO_OK;
}

/* GL keeps a flag for each kind of error; a lost context may never run out of them. */
GLenum gobo__take_errors(const Gl *gl)
{
    GLenum first = gl->GetError();
    for (int i = 0; first != GL_NO_ERROR && i < 8; i++)
        if (gl->GetError() == GL_NO_ERROR)
            break;
    return first;
}

void gobo__begin_allocating(Device *device)
{
    device->trusting = false;
    GLenum earlier = gobo__take_errors(&device->gl);
    if (earlier != GL_NO_ERROR)
        gobo__report(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_DRIVER,
                     "OpenGL error 0x%04x was pending from earlier calls, and is now cleared",
                     earlier);
}

gobo_result gobo__end_allocating(Device *device, const char *what)
{
    return gobo__report_gl_error(device, gobo__take_errors(&device->gl), what);
}

gobo_result gobo__report_gl_error(Device *device, GLenum error, const char *what)
{
    if (error != GL_NO_ERROR && !gobo__has_context(device))
        return gobo__check_context(device);
    if (error == GL_OUT_OF_MEMORY)
        return REFUSE(device, GOBO_ERROR_MEMORY, "%s: the driver is out of memory", what);
    if (error != GL_NO_ERROR)
        return REFUSE(device, GOBO_ERROR_DRIVER, "%s: OpenGL error 0x%04x", what, error);
    return GOBO_OK;
}

void gobo__settle_software_driver(Device *device)
{
    if (device->can.software)
        device->gl.Finish();
}

void gobo__leave_framebuffer(const Device *device)
{
    if (device->timing && device->can.flushes_queries)
        device->gl.Flush();
}

void gobo__bind_buffer(Device *device, GLenum target, GLuint name)
{
    if (target != GL_ARRAY_BUFFER || device->array_buffer != name)
        device->gl.BindBuffer(target, name);
    if (target == GL_ARRAY_BUFFER)
        device->array_buffer = name;
}

void gobo__delete_buffers(Device *device, GLsizei count, const GLuint *names)
{
    device->gl.DeleteBuffers(count, names);
    device->array_buffer = UNKNOWN_BINDING;
}

GLuint gobo__sampler(Device *device, gobo_filter filter, gobo_wrap wrap_u, gobo_wrap wrap_v)
{
    static const GLint WRAPS[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    static const GLint MINIFY[] = {GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, GL_NEAREST,
                                   GL_LINEAR_MIPMAP_LINEAR};
    static const GLint MAGNIFY[] = {GL_LINEAR, GL_LINEAR, GL_NEAREST, GL_NEAREST};
    const Gl *gl = &device->gl;
    GLuint *sampler = &device->map_samplers[filter][wrap_u][wrap_v];
    if (*sampler)
        return *sampler;
    gl->GenSamplers(1, sampler);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MIN_FILTER, MINIFY[filter]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MAG_FILTER, MAGNIFY[filter]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_S, WRAPS[wrap_u]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_T, WRAPS[wrap_v]);
    /* On some drivers anisotropy smooths magnified texels too. */
    if (filter == GOBO_FILTER_MIPMAP && device->anisotropy > 1)
        gl->SamplerParameterf(*sampler, GL_TEXTURE_MAX_ANISOTROPY_EXT, device->anisotropy);
    return *sampler;
}

void gobo__set_enabled(const Gl *gl, GLenum capability, bool enabled)
{
    (enabled ? gl->Enable : gl->Disable)(capability);
}

void gobo__label(Device *device, GLenum kind, GLuint name, const char *label)
{
    enum { LONGEST = 255 }; /* GL_MAX_LABEL_LENGTH is at least 256 */
    if (!device->can.debug_labels || !label)
        return;
    size_t length = strlen(label);
    size_t skipped = length > LONGEST ? length - LONGEST : 0; /* a path's end says more */
    device->gl.ObjectLabel(kind, name, -1, label + skipped);
}
