#include "spy.h"

#include "common/context.h"
#include "vec.h"

#include <string.h>

Spy spy;
static GLenum injected_error;

typedef union Address {
    void *object;
    GlFunction function;
} Address;

GlFunction find_gl_function(const char *name)
{
    return (Address){SDL_GL_GetProcAddress(name)}.function;
}

/* Defines watched_glName(), which does `note` and then calls the driver. */
#define WATCH(name, parameters, arguments, note)                                                   \
    static void GLAD_API_PTR watched_gl##name parameters                                           \
    {                                                                                              \
        spy.calls++;                                                                               \
        (note);                                                                                    \
        gl##name arguments;                                                                        \
    }

static long count_names(GLsizei count, const GLuint *names)
{
    long used = 0;
    for (GLsizei i = 0; i < count; i++)
        used += names[i] != 0;
    return used;
}

void inspect_shadow_samplers(void)
{
    GLint program, uniforms, active;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glGetIntegerv(GL_ACTIVE_TEXTURE, &active);
    glGetProgramiv((GLuint)program, GL_ACTIVE_UNIFORMS, &uniforms);
    for (GLint i = 0; i < uniforms; i++) {
        char name[128];
        GLenum type;
        GLint unit, mode;
        glGetActiveUniform((GLuint)program, (GLuint)i, sizeof name, NULL, &(GLint){0}, &type, name);
        if (type != GL_SAMPLER_2D_SHADOW)
            continue;
        glGetUniformiv((GLuint)program, glGetUniformLocation((GLuint)program, name), &unit);
        glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, &mode);
        spy.bare_shadow_samplers += mode != GL_COMPARE_REF_TO_TEXTURE;
    }
    glActiveTexture((GLenum)active);
}

static void note_draw(void)
{
    spy.draws++;
    if (spy.inspects_samplers)
        inspect_shadow_samplers();
}

#define WATCH_OBJECTS(kind)                                                                        \
    WATCH(Gen##kind, (GLsizei count, GLuint * names), (count, names), spy.objects += count)        \
    WATCH(Delete##kind, (GLsizei count, const GLuint *names), (count, names),                      \
          spy.objects -= count_names(count, names))

/* clang-format off */
WATCH_OBJECTS(Textures)
WATCH_OBJECTS(Buffers)
WATCH_OBJECTS(VertexArrays)
WATCH_OBJECTS(Framebuffers)
WATCH_OBJECTS(Renderbuffers)
WATCH_OBJECTS(Samplers)
WATCH_OBJECTS(Queries)
WATCH(DeleteProgram, (GLuint name), (name), spy.objects -= name != 0)
WATCH(DeleteShader, (GLuint name), (name), spy.objects -= name != 0)
WATCH(DrawArrays, (GLenum mode, GLint first, GLsizei count),
      (mode, first, spy.skips_draws ? 0 : count), note_draw())
WATCH(DrawElements, (GLenum mode, GLsizei count, GLenum type, const void *indices),
      (mode, count, type, indices), note_draw())
WATCH(MultiDrawElements,
      (GLenum mode, const GLsizei *counts, GLenum type, const void *const *offsets, GLsizei runs),
      (mode, counts, type, offsets, runs), note_draw())
WATCH(DrawArraysInstanced, (GLenum mode, GLint first, GLsizei count, GLsizei copies),
      (mode, first, count, copies), note_draw())
WATCH(DrawElementsInstanced,
      (GLenum mode, GLsizei count, GLenum type, const void *indices, GLsizei copies),
      (mode, count, type, indices, copies), note_draw())
WATCH(LinkProgram, (GLuint name), (name), spy.links++)
WATCH(PushDebugGroup, (GLenum source, GLuint id, GLsizei length, const GLchar *text),
      (source, id, length, text), (spy.group_ids[spy.groups++ % 32] = id, spy.open_groups++))
WATCH(PopDebugGroup, (void), (), spy.open_groups--)
WATCH(ObjectLabel, (GLenum kind, GLuint name, GLsizei length, const GLchar *text),
      (kind, name, length, text), spy.labels++)
WATCH(Finish, (void), (), spy.stalls++)
WATCH(ReadPixels, (GLint x, GLint y, GLsizei w, GLsizei h, GLenum format, GLenum type, void *to),
      (x, y, w, h, format, type, to), spy.stalls++)
WATCH(GetTexImage, (GLenum target, GLint level, GLenum format, GLenum type, void *to),
      (target, level, format, type, to), spy.stalls++)
WATCH(GetBufferSubData, (GLenum target, GLintptr offset, GLsizeiptr size, void *to),
      (target, offset, size, to), spy.stalls++)
/* clang-format on */

static void GLAD_API_PTR watched_glDrawElementsInstancedBaseInstance(GLenum mode, GLsizei count,
                                                                     GLenum type,
                                                                     const void *indices,
                                                                     GLsizei copies, GLuint first)
{
    typedef void(GLAD_API_PTR * Draw)(GLenum, GLsizei, GLenum, const void *, GLsizei, GLuint);
    spy.calls++;
    note_draw();
    ((Draw)find_gl_function("glDrawElementsInstancedBaseInstance"))(mode, count, type, indices,
                                                                    copies, first);
}

static GLuint GLAD_API_PTR watched_glCreateProgram(void)
{
    spy.objects++;
    return glCreateProgram();
}

static GLuint GLAD_API_PTR watched_glCreateShader(GLenum stage)
{
    spy.objects++;
    return glCreateShader(stage);
}

static void GLAD_API_PTR watched_glGetProgramiv(GLuint program, GLenum name, GLint *value)
{
    glGetProgramiv(program, name, value);
    if (name == GL_LINK_STATUS && spy.fail_link_at && spy.links == spy.fail_link_at)
        *value = GL_FALSE;
}

static GLenum GLAD_API_PTR watched_glClientWaitSync(GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    spy.stalls += timeout > 0;
    return glClientWaitSync(sync, flags, timeout);
}

static void *GLAD_API_PTR watched_glMapBufferRange(GLenum target, GLintptr offset, GLsizeiptr size,
                                                   GLbitfield access)
{
    spy.stalls += !(access & (GL_MAP_UNSYNCHRONIZED_BIT | GL_MAP_INVALIDATE_BUFFER_BIT));
    return glMapBufferRange(target, offset, size, access);
}

static void GLAD_API_PTR watched_glGetQueryObjectuiv(GLuint query, GLenum name, GLuint *value)
{
    spy.stalls += spy.busy && name == GL_QUERY_RESULT;
    glGetQueryObjectuiv(query, name, value);
    if (spy.busy && name == GL_QUERY_RESULT_AVAILABLE)
        *value = GL_FALSE;
}

static void GLAD_API_PTR watched_glGetQueryObjectui64v(GLuint query, GLenum name, GLuint64 *value)
{
    spy.stalls += spy.busy && name == GL_QUERY_RESULT;
    ((PFNGLGETQUERYOBJECTUI64VPROC)find_gl_function("glGetQueryObjectui64v"))(query, name, value);
}

static bool grants_storage(void)
{
    spy.calls++;
    if (++spy.storage == spy.fail_storage_at)
        injected_error = GL_OUT_OF_MEMORY;
    return spy.storage != spy.fail_storage_at;
}

static void GLAD_API_PTR watched_glTexImage2D(GLenum target, GLint level, GLint internal,
                                              GLsizei width, GLsizei height, GLint border,
                                              GLenum format, GLenum type, const void *pixels)
{
    spy.textures++;
    if (spy.max_texture_side && (width > spy.max_texture_side || height > spy.max_texture_side))
        injected_error = GL_INVALID_VALUE;
    if (grants_storage())
        glTexImage2D(target, level, internal, width, height, border, format, type, pixels);
}

static void GLAD_API_PTR watched_glBufferData(GLenum target, GLsizeiptr size, const void *data,
                                              GLenum usage)
{
    GLint held = 0;
    glGetBufferParameteriv(target, GL_BUFFER_SIZE, &held);
    if (size <= held && spy.fails_recycling)
        injected_error = GL_OUT_OF_MEMORY;
    else if (size <= held || grants_storage())
        glBufferData(target, size, data, usage);
}

static GLenum GLAD_API_PTR watched_glGetError(void)
{
    GLenum error = injected_error ? injected_error : glGetError();
    injected_error = GL_NO_ERROR;
    spy.calls++;
    spy.checks++;
    return error;
}

static void GLAD_API_PTR watched_glGetIntegerv(GLenum name, GLint *values)
{
    glGetIntegerv(name, values);
    if (name == GL_MAX_TEXTURE_SIZE && spy.max_texture_side)
        *values = spy.max_texture_side;
    if (name == GL_MAX_TEXTURE_IMAGE_UNITS && spy.fragment_samplers)
        *values = spy.fragment_samplers;
}

static const GLubyte *GLAD_API_PTR watched_glGetString(GLenum name)
{
    spy.calls++;
    if (spy.poses_as_gpu && name == GL_RENDERER)
        return (const GLubyte *)"a GPU";
    if (spy.version && (name == GL_VERSION || name == GL_EXTENSIONS))
        return (const GLubyte *)(name == GL_VERSION ? spy.version : "");
    return glGetString(name);
}

static void GLAD_API_PTR watched_glSamplerParameterf(GLuint sampler, GLenum name, GLfloat value)
{
    if (spy.poses_as_gpu)
        spy.anisotropy = value;
    else
        glSamplerParameterf(sampler, name, value);
}

static const GLubyte *GLAD_API_PTR watched_glGetStringi(GLenum name, GLuint index)
{
    const GLubyte *text = glGetStringi(name, index);
    bool hidden = spy.hidden_extension && strcmp((const char *)text, spy.hidden_extension) == 0;
    return hidden ? (const GLubyte *)"" : text;
}

static GLint attachment_value(GLenum target, GLenum attachment, GLenum name)
{
    GLint value = GL_NONE;
    glGetFramebufferAttachmentParameteriv(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
                                          &value);
    if (value != GL_NONE)
        glGetFramebufferAttachmentParameteriv(target, attachment, name, &value);
    return value;
}

static GLenum GLAD_API_PTR watched_glCheckFramebufferStatus(GLenum target)
{
    const GLenum type = GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE;
    if ((spy.refuses_gbuffer && attachment_value(target, GL_COLOR_ATTACHMENT1, type) != GL_NONE) ||
        (spy.refuses_floats && attachment_value(target, GL_COLOR_ATTACHMENT0, type) == GL_FLOAT))
        return GL_FRAMEBUFFER_UNSUPPORTED;
    return glCheckFramebufferStatus(target);
}

#define ENTRY(name)                                                                                \
    {                                                                                              \
        "gl" #name, (GlFunction)watched_gl##name                                                   \
    }
#define ENTRIES(kind) ENTRY(Gen##kind), ENTRY(Delete##kind)

void *spy_get_proc_address(const char *name)
{
    static const struct {
        const char *name;
        GlFunction function;
    } WATCHED[] = {
        ENTRIES(Textures),
        ENTRIES(Buffers),
        ENTRIES(VertexArrays),
        ENTRIES(Framebuffers),
        ENTRIES(Renderbuffers),
        ENTRIES(Samplers),
        ENTRIES(Queries),
        ENTRY(CreateProgram),
        ENTRY(DeleteProgram),
        ENTRY(CreateShader),
        ENTRY(DeleteShader),
        ENTRY(DrawArrays),
        ENTRY(DrawElements),
        ENTRY(MultiDrawElements),
        ENTRY(DrawArraysInstanced),
        ENTRY(DrawElementsInstanced),
        ENTRY(DrawElementsInstancedBaseInstance),
        {"glDrawElementsInstancedBaseInstanceEXT",
         (GlFunction)watched_glDrawElementsInstancedBaseInstance},
        ENTRY(LinkProgram),
        ENTRY(GetProgramiv),
        ENTRY(PushDebugGroup),
        ENTRY(PopDebugGroup),
        ENTRY(ObjectLabel),
        {"glPushDebugGroupKHR", (GlFunction)watched_glPushDebugGroup},
        {"glPopDebugGroupKHR", (GlFunction)watched_glPopDebugGroup},
        {"glObjectLabelKHR", (GlFunction)watched_glObjectLabel},
        ENTRY(Finish),
        ENTRY(ReadPixels),
        ENTRY(GetTexImage),
        ENTRY(GetBufferSubData),
        ENTRY(ClientWaitSync),
        ENTRY(MapBufferRange),
        ENTRY(GetQueryObjectuiv),
        ENTRY(GetQueryObjectui64v),
        ENTRY(TexImage2D),
        ENTRY(BufferData),
        ENTRY(GetError),
        ENTRY(GetIntegerv),
        ENTRY(GetString),
        ENTRY(GetStringi),
        ENTRY(SamplerParameterf),
        ENTRY(CheckFramebufferStatus),
    };
    for (size_t i = 0; i < COUNT(WATCHED); i++)
        if (strcmp(name, WATCHED[i].name) == 0)
            return (Address){.function = WATCHED[i].function}.object;
    return SDL_GL_GetProcAddress(name);
}
