#include "gl/functions.h"

#include <string.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#endif

/* The functions of OpenGL 3.3 and ES 3.0 that gobo calls. Capabilities guard the others. */
/* clang-format off */
#define REQUIRED(X)                                                                                \
    X(ActiveTexture) X(AttachShader) X(BeginQuery) X(BindBuffer) X(BindBufferBase)                 \
    X(BindBufferRange) X(BindFramebuffer) X(BindRenderbuffer) X(BindSampler) X(BindTexture)        \
    X(BindVertexArray) X(BlendEquationSeparate)                                   \
    X(BlendFuncSeparate) X(BlitFramebuffer) X(BufferData) X(BufferSubData)                         \
    X(CheckFramebufferStatus) X(ClearBufferfv) X(ClearBufferuiv) X(ColorMask) X(CompileShader)     \
    X(CopyTexSubImage2D) X(CreateProgram) X(CreateShader) X(CullFace) X(DeleteBuffers)             \
    X(DeleteFramebuffers) X(DeleteProgram) X(DeleteQueries) X(DeleteSamplers) X(DeleteShader)      \
    X(DeleteTextures) X(DeleteVertexArrays) X(DepthFunc) X(DepthMask) X(Disable)                   \
    X(DisableVertexAttribArray) X(DrawArrays) X(DrawArraysInstanced) X(DrawBuffers)                \
    X(DrawElementsInstanced) X(Enable) X(EnableVertexAttribArray) X(EndQuery) X(Finish) X(Flush)   \
    X(FramebufferTexture2D) X(FrontFace) X(GenBuffers) X(GenFramebuffers) X(GenQueries)            \
    X(GenSamplers) X(GenTextures) X(GenVertexArrays) X(GenerateMipmap) X(GetActiveUniformBlockiv)  \
    X(GetBooleanv) X(GetError) X(GetFloatv) X(GetFramebufferAttachmentParameteriv)                 \
    X(GetInteger64v)                                                                               \
    X(GetInteger64i_v) X(GetIntegeri_v) X(GetIntegerv) X(GetProgramInfoLog) X(GetProgramiv)        \
    X(GetQueryObjectuiv) X(GetQueryiv) X(GetShaderInfoLog) X(GetShaderiv) X(GetString)             \
    X(GetStringi) X(GetUniformBlockIndex) X(GetUniformLocation) X(IsEnabled) X(IsFramebuffer)      \
    X(IsProgram) X(IsTexture) X(LineWidth) X(LinkProgram) X(PixelStorei) X(PolygonOffset)          \
    X(ReadBuffer) X(ReadPixels) X(SamplerParameterf) X(SamplerParameteri) X(Scissor)               \
    X(ShaderSource) X(TexImage2D) X(TexParameteri) X(TexSubImage2D) X(Uniform1i) X(Uniform2i)      \
    X(Uniform4fv) X(UniformBlockBinding) X(UseProgram) X(VertexAttribDivisor)                      \
    X(VertexAttribPointer) X(Viewport)
/* clang-format on */

typedef struct Loader {
    void *(*get_proc_address)(const char *name);
    bool bare_wgl; /* it lacks the functions of OpenGL 1.1, which opengl32.dll exports itself */
} Loader;

static GLADapiproc ask_host(const Loader *loader, const char *name)
{
    void *address = loader->get_proc_address(name);
    GLADapiproc function;
    memcpy(&function, &address, sizeof function);  /* ISO C has no cast between the two */
    bool is_failure = (uintptr_t)address + 1 <= 4; /* some drivers' WGL gives -1, 1, 2 or 3 */
    return is_failure ? NULL : function;
}

static GLADapiproc find_function(void *user, const char *name)
{
    const Loader *loader = user;
    GLADapiproc function = ask_host(loader, name);
#ifdef _WIN32
    HMODULE system = !function && loader->bare_wgl ? GetModuleHandleA("opengl32.dll") : NULL;
    if (system)
        function = (GLADapiproc)GetProcAddress(system, name);
#endif
    return function;
}

/* On macOS any GL call with no context crashes, so CGL is asked first. Other loaders make up a stub
 * for every name, or lead to a context that is EGL's. */
static CurrentContext find_context_query(const Loader *loader)
{
    if (ask_host(loader, "CGLNoSuchFunction") || ask_host(loader, "eglGetCurrentContext"))
        return NULL;
    return (CurrentContext)ask_host(loader, "CGLGetCurrentContext");
}

static bool lists_extension(const Gl *gl, const char *name)
{
    GLint count = 0;
    gl->GetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++) {
        const char *listed = (const char *)gl->GetStringi(GL_EXTENSIONS, (GLuint)i);
        if (listed && strcmp(listed, name) == 0)
            return true;
    }
    return false;
}

static const char *first_missing(const Gl *gl, bool es)
{
#define ENTRY(name) {"gl" #name, gl->name != NULL},
    const struct {
        const char *name;
        bool found;
    } functions[] = {REQUIRED(ENTRY){"glDepthRangef", !es || gl->DepthRangef},
                     {"glDepthRange", es || gl->DepthRange},
                     {"glPolygonMode", es || gl->PolygonMode}};
#undef ENTRY
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (!functions[i].found)
            return functions[i].name;
    return NULL;
}

static void choose_es_functions(Gl *gl, Loader *loader)
{
    /* glad prefers the plain names, which before OpenGL ES 3.2 may be dead stubs. */
    gl->ObjectLabel = gl->ObjectLabelKHR;
    gl->PushDebugGroup = gl->PushDebugGroupKHR;
    gl->PopDebugGroup = gl->PopDebugGroupKHR;
    if (!lists_extension(gl, "GL_EXT_disjoint_timer_query_webgl2"))
        return;
    gl->EXT_disjoint_timer_query = true;
    gl->QueryCounter = (PFNGLQUERYCOUNTERPROC)find_function(loader, "glQueryCounterEXT");
    gl->GetQueryObjectui64v =
        (PFNGLGETQUERYOBJECTUI64VPROC)find_function(loader, "glGetQueryObjectui64vEXT");
}

gobo_result gobo__load_functions(Device *device, void *(*get_proc_address)(const char *name))
{
    Gl *gl = &device->gl;
    Loader loader = {get_proc_address, false};
    loader.bare_wgl = !ask_host(&loader, "glGetString");
    device->current_context = find_context_query(&loader);
    gl->GetString = (PFNGLGETSTRINGPROC)find_function(&loader, "glGetString");
    if (!gl->GetString)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED,
                      "get_proc_address finds no glGetString: is an OpenGL context current?");
    bool may_ask = !device->current_context || device->current_context();
    const char *version = may_ask ? (const char *)gl->GetString(GL_VERSION) : NULL;
    if (!version)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED, "no OpenGL context is current");

    bool es = strncmp(version, "OpenGL ES", strlen("OpenGL ES")) == 0;
    (es ? gobo__load_gles : gobo__load_gl)(gl, find_function, &loader);
    if (!(es ? gl->ES_VERSION_3_0 : gl->VERSION_3_3))
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED,
                      "the context is too old: it is \"%s\", and gobo needs OpenGL 3.3, "
                      "OpenGL ES 3.0 or WebGL 2",
                      version);
    const char *missing = first_missing(gl, es);
    if (missing)
        return REFUSE(device, GOBO_ERROR_UNSUPPORTED, "get_proc_address finds no %s in \"%s\"",
                      missing, version);
    if (es)
        choose_es_functions(gl, &loader);
    if (lists_extension(gl, "GL_ANGLE_provoking_vertex"))
        device->provoking_vertex =
            (PFNGLPROVOKINGVERTEXPROC)find_function(&loader, "glProvokingVertexANGLE");
    return GOBO_OK;
}
