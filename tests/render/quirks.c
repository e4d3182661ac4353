#include "quirks.h"

#include "fixture.h"

Quirks quirks;
static GLenum pending_error;
static bool has_unflushed_query;
static GLuint faulty_shader, faulty_program;
static GLenum provoking_vertex = GL_LAST_VERTEX_CONVENTION;

typedef union Address {
    void *object;
    GlFunction function;
} Address;

#define SPIED(name, type) ((type)(Address){spy_get_proc_address("gl" #name)}.function)

enum { COMPLETION_STATUS = 0x91B1 };

static const GLubyte *GLAD_API_PTR odd_glGetString(GLenum name)
{
    assert_false(quirks.no_context);
    if (name == GL_RENDERER && quirks.renderer)
        return (const GLubyte *)quirks.renderer;
    if (name == GL_VERSION && quirks.webgl)
        return (const GLubyte *)"OpenGL ES 3.0 (WebGL 2.0 (OpenGL ES 3.0 Chromium))";
    return SPIED(GetString, PFNGLGETSTRINGPROC)(name);
}

static const GLubyte *GLAD_API_PTR odd_glGetStringi(GLenum name, GLuint index)
{
    const GLubyte *text = glGetStringi(name, index);
    if (quirks.angle && index == 0)
        return (const GLubyte *)"GL_ANGLE_provoking_vertex";
    bool renamed = quirks.webgl && strcmp((const char *)text, "GL_EXT_disjoint_timer_query") == 0;
    return renamed ? (const GLubyte *)"GL_EXT_disjoint_timer_query_webgl2" : text;
}

static void GLAD_API_PTR odd_glGetIntegerv(GLenum name, GLint *values)
{
    if (quirks.refuses_clip_queries && (name == GL_CLIP_ORIGIN || name == GL_CLIP_DEPTH_MODE))
        pending_error = GL_INVALID_ENUM;
    else if (quirks.angle && (name == GL_SUBPIXEL_BITS || name == GL_PROVOKING_VERTEX))
        *values = name == GL_SUBPIXEL_BITS ? 4 : (GLint)provoking_vertex;
    else if (!quirks.lost)
        glGetIntegerv(name, values);
}

static GLenum GLAD_API_PTR odd_glGetError(void)
{
    GLenum error = pending_error ? pending_error : glGetError();
    pending_error = GL_NO_ERROR;
    return error;
}

static void GLAD_API_PTR odd_glDisable(GLenum name)
{
    assert_false(quirks.webgl && name == GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDisable(name);
}

static void GLAD_API_PTR odd_glEnable(GLenum name)
{
    if (!(quirks.ignores_blending && name == GL_BLEND))
        glEnable(name);
}

static void GLAD_API_PTR odd_glEnablei(GLenum name, GLuint index)
{
    if (!(quirks.ignores_blending && name == GL_BLEND))
        SPIED(Enablei, PFNGLENABLEIPROC)(name, index);
}

static void GLAD_API_PTR odd_glTexParameteri(GLenum target, GLenum name, GLint value)
{
    assert_false(quirks.webgl && name >= GL_TEXTURE_SWIZZLE_R && name <= GL_TEXTURE_SWIZZLE_A);
    bool ignored = quirks.ignores_depth_comparison && name == GL_TEXTURE_COMPARE_FUNC;
    glTexParameteri(target, name, ignored ? GL_ALWAYS : value);
}

static void GLAD_API_PTR odd_glSamplerParameteri(GLuint sampler, GLenum name, GLint value)
{
    bool ignored = quirks.ignores_mipmaps && name == GL_TEXTURE_MIN_FILTER;
    glSamplerParameteri(sampler, name, ignored ? GL_LINEAR : value);
}

/* Some anisotropic filters read mips whatever they are told. */
static void GLAD_API_PTR odd_glSamplerParameterf(GLuint sampler, GLenum name, GLfloat value)
{
    if (!quirks.ignores_mipmaps)
        SPIED(SamplerParameterf, PFNGLSAMPLERPARAMETERFPROC)(sampler, name, value);
}

/* Only what the library tries: it must not trust this driver with a real texture. */
static void GLAD_API_PTR odd_glGenerateMipmap(GLenum target)
{
    glGenerateMipmap(target);
    if (quirks.averages_srgb_bytes)
        glTexSubImage2D(target, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                        (const uint8_t[]){128, 128, 128, 255});
}

static void GLAD_API_PTR odd_glTexImage2D(GLenum target, GLint level, GLint internal, GLsizei width,
                                          GLsizei height, GLint border, GLenum format, GLenum type,
                                          const void *pixels)
{
    quirks.three_word_textures += format == GL_RGB_INTEGER;
    glTexImage2D(target, level, internal, width, height, border, format, type, pixels);
}

static void GLAD_API_PTR odd_glGetQueryiv(GLenum kind, GLenum name, GLint *value)
{
    glGetQueryiv(kind, name, value);
    if (quirks.no_timestamps && kind == GL_TIMESTAMP)
        *value = 0;
}

static void GLAD_API_PTR odd_glQueryCounter(GLuint query, GLenum kind)
{
    assert_false(quirks.no_timestamps);
    has_unflushed_query = true;
    SPIED(QueryCounter, PFNGLQUERYCOUNTERPROC)(query, kind);
}

static void GLAD_API_PTR odd_glFlush(void)
{
    has_unflushed_query = false;
    glFlush();
}

static void GLAD_API_PTR odd_glBindFramebuffer(GLenum target, GLuint name)
{
    quirks.unflushed_unbinds += has_unflushed_query;
    glBindFramebuffer(target, name);
}

static void GLAD_API_PTR odd_glFramebufferTexture2D(GLenum target, GLenum attachment, GLenum kind,
                                                    GLuint texture, GLint level)
{
    quirks.depth_attachments += attachment == GL_DEPTH_ATTACHMENT && texture;
    glFramebufferTexture2D(target, attachment, kind, texture, level);
}

/* As a tiler would, it leaves rubbish there. */
static void GLAD_API_PTR odd_glInvalidateFramebuffer(GLenum target, GLsizei count,
                                                     const GLenum *attachments)
{
    for (GLsizei i = 0; i < count; i++) {
        GLint type = 0, buffer = (GLint)(attachments[i] - GL_COLOR_ATTACHMENT0);
        glGetFramebufferAttachmentParameteriv(target, attachments[i],
                                              GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &type);
        if (attachments[i] == GL_DEPTH_ATTACHMENT)
            glClearBufferfv(GL_DEPTH, 0, &(GLfloat){0.3f});
        else if (type == GL_UNSIGNED_INT)
            glClearBufferuiv(GL_COLOR, buffer, (const GLuint[4]){77, 77});
        else
            glClearBufferfv(GL_COLOR, buffer, (const GLfloat[4]){9, 0, 9, 9});
        quirks.invalidations++;
    }
}

static void GLAD_API_PTR odd_glGetProgramiv(GLuint program, GLenum name, GLint *value)
{
    quirks.link_questions += name != COMPLETION_STATUS;
    if (name == COMPLETION_STATUS)
        *value = !quirks.still_compiling;
    else
        SPIED(GetProgramiv, PFNGLGETPROGRAMIVPROC)(program, name, value);
}

static void GLAD_API_PTR odd_glShaderSource(GLuint shader, GLsizei count,
                                            const GLchar *const *parts, const GLint *lengths)
{
    char name[40];
    const char *named = strstr(parts[0], "SHADER_NAME ") + strlen("SHADER_NAME ");
    snprintf(name, sizeof name, " %.*s ", (int)strcspn(named, "\n"), named);
    size_t used = strlen(quirks.shaders);
    if (!strstr(quirks.shaders, name))
        snprintf(quirks.shaders + used, sizeof quirks.shaders - used, "%s", name);
    faulty_shader = quirks.faulty_source && strstr(parts[0], quirks.faulty_source) ? shader : 0;
    glShaderSource(shader, count, parts, lengths);
}

static void GLAD_API_PTR odd_glAttachShader(GLuint program, GLuint shader)
{
    faulty_program = shader == faulty_shader ? program : faulty_program;
    glAttachShader(program, shader);
}

static void GLAD_API_PTR odd_glDrawArrays(GLenum mode, GLint first, GLsizei count)
{
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    quirks.draws_from_last_vertex += provoking_vertex == GL_LAST_VERTEX_CONVENTION;
    if (quirks.draw_error && (GLuint)program == faulty_program) {
        pending_error = quirks.draw_error;
        quirks.failed_draws++;
    } else {
        SPIED(DrawArrays, PFNGLDRAWARRAYSPROC)(mode, first, count);
    }
}

static void GLAD_API_PTR odd_glProvokingVertexANGLE(GLenum convention)
{
    provoking_vertex = convention;
    if (rig.api == API_GL)
        glProvokingVertex(convention);
}

static void GLAD_API_PTR odd_glProgramBinary(GLuint program, GLenum format, const void *binary,
                                             GLsizei length)
{
    quirks.binaries_given++;
    if (quirks.refuses_binaries)
        pending_error = GL_INVALID_ENUM;
    else
        SPIED(ProgramBinary, PFNGLPROGRAMBINARYPROC)(program, format, binary, length);
}

static void *current_cgl_context(void)
{
    return quirks.no_context ? NULL : &quirks;
}

#define ENTRY(name)                                                                                \
    {                                                                                              \
        "gl" #name, (GlFunction)odd_gl##name                                                       \
    }

void *quirky_get_proc_address(const char *name)
{
    /* clang-format off */
    static const struct {
        const char *name;
        GlFunction function;
    } ODD[] = {
        ENTRY(GetString), ENTRY(GetStringi), ENTRY(GetIntegerv), ENTRY(GetError), ENTRY(Disable),
        ENTRY(Enable), ENTRY(TexParameteri), ENTRY(SamplerParameteri), ENTRY(GenerateMipmap),
        ENTRY(TexImage2D), ENTRY(GetQueryiv), ENTRY(QueryCounter), ENTRY(Flush),
        ENTRY(BindFramebuffer), ENTRY(FramebufferTexture2D), ENTRY(InvalidateFramebuffer),
        ENTRY(GetProgramiv), ENTRY(Enablei), ENTRY(SamplerParameterf), ENTRY(ShaderSource),
        ENTRY(AttachShader), ENTRY(DrawArrays), ENTRY(ProvokingVertexANGLE), ENTRY(ProgramBinary),
        {"glEnableiOES", (GlFunction)odd_glEnablei},
        {"glEnableiEXT", (GlFunction)odd_glEnablei},
        {"glQueryCounterEXT", (GlFunction)odd_glQueryCounter},
    };
    /* clang-format on */
    if (quirks.missing && strncmp(name, quirks.missing, strlen(quirks.missing)) == 0)
        return NULL;
    if (quirks.has_cgl && strncmp(name, "gl", 2) != 0)
        return strcmp(name, "CGLGetCurrentContext") == 0
                   ? (Address){.function = (GlFunction)current_cgl_context}.object
                   : NULL;
    for (size_t i = 0; i < COUNT(ODD); i++)
        if (strcmp(name, ODD[i].name) == 0)
            return (Address){.function = ODD[i].function}.object;
    return spy_get_proc_address(name);
}
