#include "gl/device.h"

#include "base/vector.h"

#include <string.h>

typedef void *(*GetProcAddress)(const char *name);

static GLADapiproc load_function(void *user, const char *name)
{
    void *address = (*(GetProcAddress *)user)(name);
    GLADapiproc function;
    memcpy(&function, &address, sizeof function); /* ISO C has no cast between the two */
    return function;
}

static int integer(const Gl *gl, GLenum name)
{
    GLint value = 0;
    gl->GetIntegerv(name, &value);
    return value;
}

static bool is_llvmpipe(const char *renderer)
{
    return renderer && strstr(renderer, "llvmpipe");
}

static Capabilities find_capabilities(const Gl *gl, bool es)
{
    int version = integer(gl, GL_MAJOR_VERSION) * 10 + integer(gl, GL_MINOR_VERSION);
    Capabilities can = {
        .es = es,
        .compatibility =
            !es && integer(gl, GL_CONTEXT_PROFILE_MASK) != (GLint)GL_CONTEXT_CORE_PROFILE_BIT,
        .software = is_llvmpipe((const char *)gl->GetString(GL_RENDERER)),
        .debug_labels = gl->KHR_debug,
        .timestamps = !es || gl->EXT_disjoint_timer_query,
        .clip_control = gl->ARB_clip_control || gl->EXT_clip_control,
        .indexed_masks = !es || gl->OES_draw_buffers_indexed,
        .indexed_blending = gl->ARB_draw_buffers_blend || gl->OES_draw_buffers_indexed,
        .fixed_restart_index = es || version >= 43 || gl->ARB_ES3_compatibility,
        .query_buffers = gl->ARB_query_buffer_object,
        .read_while_attached = gl->ARB_texture_barrier,
        .max_texture_side = integer(gl, GL_MAX_TEXTURE_SIZE),
        .max_cube_side = integer(gl, GL_MAX_CUBE_MAP_TEXTURE_SIZE),
        .subpixel_bits = integer(gl, GL_SUBPIXEL_BITS),
        .float_sums = !es || (gl->EXT_float_blend && gl->OES_texture_float_linear),
        .block_alignment = integer(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT),
        .max_target_side = GOBO_MAX_TARGET_SIDE,
    };
    GLint limits[3] = {0, 0, can.max_texture_side};
    gl->GetIntegerv(GL_MAX_VIEWPORT_DIMS, limits);
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (limits[i] < can.max_target_side)
            can.max_target_side = limits[i];
    return can;
}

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

    Gl *gl = &device->gl;
    GetProcAddress get_proc_address = desc->get_proc_address;
    gl->GetString = (PFNGLGETSTRINGPROC)load_function(&get_proc_address, "glGetString");
    const char *version = gl->GetString ? (const char *)gl->GetString(GL_VERSION) : NULL;
    if (!version)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED, "no OpenGL context is current");

    bool es = strncmp(version, "OpenGL ES", strlen("OpenGL ES")) == 0;
    (es ? gobo__load_gles : gobo__load_gl)(gl, load_function, &get_proc_address);
    if (!(es ? gl->ES_VERSION_3_0 : gl->VERSION_3_3))
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED,
                      "the context is too old: it is \"%s\", and gobo needs OpenGL 3.3 or "
                      "OpenGL ES 3.0",
                      version);
    if (es) { /* glad prefers the plain names, which before OpenGL ES 3.2 may be dead stubs */
        gl->ObjectLabel = gl->ObjectLabelKHR;
        gl->PushDebugGroup = gl->PushDebugGroupKHR;
        gl->PopDebugGroup = gl->PopDebugGroupKHR;
    }
    device->can = find_capabilities(gl, es);
    device->anisotropy = choose_anisotropy(device, desc->anisotropy);
    return GOBO_OK;
}

void gobo__close_device(Device *device)
{
    device->gl.DeleteSamplers(sizeof device->map_samplers / sizeof(GLuint),
                              (const GLuint *)device->map_samplers);
}

bool gobo__has_context(const Device *device)
{
    return !device->lost && device->gl.GetString(GL_VERSION);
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
    GLenum earlier = gobo__take_errors(&device->gl);
    if (earlier != GL_NO_ERROR)
        gobo__report(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_DRIVER,
                     "OpenGL error 0x%04x was pending from earlier calls, and is now cleared",
                     earlier);
}

gobo_result gobo__end_allocating(Device *device, const char *what)
{
    GLenum error = gobo__take_errors(&device->gl);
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

GLuint gobo__sampler(Device *device, gobo_filter filter, gobo_wrap wrap_u, gobo_wrap wrap_v)
{
    static const GLint WRAPS[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    static const GLint MINIFY[] = {GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, GL_NEAREST};
    static const GLint MAGNIFY[] = {GL_LINEAR, GL_LINEAR, GL_NEAREST};
    const Gl *gl = &device->gl;
    GLuint *sampler = &device->map_samplers[filter][wrap_u][wrap_v];
    if (*sampler)
        return *sampler;
    gl->GenSamplers(1, sampler);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MIN_FILTER, MINIFY[filter]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_MAG_FILTER, MAGNIFY[filter]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_S, WRAPS[wrap_u]);
    gl->SamplerParameteri(*sampler, GL_TEXTURE_WRAP_T, WRAPS[wrap_v]);
    if (filter == GOBO_FILTER_MIPMAP && device->anisotropy > 1)
        gl->SamplerParameterf(*sampler, GL_TEXTURE_MAX_ANISOTROPY_EXT, device->anisotropy);
    return *sampler;
}

void gobo__bind_texture(Device *device, TextureUnit unit, GLenum target, GLuint name,
                        GLuint sampler)
{
    device->gl.ActiveTexture(GL_TEXTURE0 + unit);
    device->gl.BindTexture(target, name);
    device->gl.BindSampler(unit, sampler);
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
