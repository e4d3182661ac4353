#include "hostile.h"

enum { UNITS = 20, INDEXED_BUFFERS = 3, BUFFER_BYTES = 4096 };
/* Past the versions that the host's loader covers. */
enum { QUERY_BUFFER = 0x9192, QUERY_BUFFER_BINDING = 0x9193 };

typedef struct Setting {
    GLenum name;
    bool desktop;
} Setting;

static const Setting SWITCHES[] = {
    {GL_BLEND, false},
    {GL_CULL_FACE, false},
    {GL_DEPTH_TEST, false},
    {GL_STENCIL_TEST, false},
    {GL_SCISSOR_TEST, false},
    {GL_DITHER, false},
    {GL_POLYGON_OFFSET_FILL, false},
    {GL_RASTERIZER_DISCARD, false},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, false},
    {GL_SAMPLE_COVERAGE, false},
    {GL_PRIMITIVE_RESTART, true},
    {GL_FRAMEBUFFER_SRGB, true},
    {GL_DEPTH_CLAMP, true},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS, true},
    {GL_COLOR_LOGIC_OP, true},
    {GL_POLYGON_SMOOTH, true},
    {GL_LINE_SMOOTH, true},
    {GL_SAMPLE_MASK, true},
    {GL_PROGRAM_POINT_SIZE, true},
    {GL_POLYGON_OFFSET_LINE, true},
    {GL_CLIP_DISTANCE0, true},
    {GL_CLIP_DISTANCE3, true},
    {GL_CLIP_DISTANCE7, true},
};

static const Setting PIXEL_STORE[] = {
    {GL_UNPACK_ROW_LENGTH, false},   {GL_UNPACK_SKIP_ROWS, false},   {GL_UNPACK_SKIP_PIXELS, false},
    {GL_UNPACK_IMAGE_HEIGHT, false}, {GL_UNPACK_SKIP_IMAGES, false}, {GL_PACK_ROW_LENGTH, false},
    {GL_PACK_SKIP_ROWS, false},      {GL_PACK_SKIP_PIXELS, false},   {GL_UNPACK_SWAP_BYTES, true},
    {GL_UNPACK_LSB_FIRST, true},     {GL_PACK_SWAP_BYTES, true},
};

static const GLenum BUFFER_TARGETS[][2] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
    {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER},
    {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING},
};

static const GLenum OTHER_VALUES[] = {
    GL_VERTEX_ARRAY_BINDING,
    GL_CURRENT_PROGRAM,
    GL_DRAW_FRAMEBUFFER_BINDING,
    GL_READ_FRAMEBUFFER_BINDING,
    GL_RENDERBUFFER_BINDING,
    GL_ACTIVE_TEXTURE,
    GL_VIEWPORT,
    GL_SCISSOR_BOX,
    GL_COLOR_WRITEMASK,
    GL_DEPTH_WRITEMASK,
    GL_DEPTH_FUNC,
    GL_DEPTH_RANGE,
    GL_CULL_FACE_MODE,
    GL_FRONT_FACE,
    GL_POLYGON_OFFSET_FACTOR,
    GL_POLYGON_OFFSET_UNITS,
    GL_LINE_WIDTH,
    GL_BLEND_SRC_RGB,
    GL_BLEND_DST_RGB,
    GL_BLEND_SRC_ALPHA,
    GL_BLEND_DST_ALPHA,
    GL_BLEND_EQUATION_RGB,
    GL_BLEND_EQUATION_ALPHA,
    GL_BLEND_COLOR,
    GL_COLOR_CLEAR_VALUE,
    GL_DEPTH_CLEAR_VALUE,
    GL_STENCIL_FUNC,
    GL_STENCIL_WRITEMASK,
    GL_UNPACK_ALIGNMENT,
    GL_PACK_ALIGNMENT,
    GL_DRAW_BUFFER0,
    GL_READ_BUFFER,
};

typedef struct Objects {
    GLuint buffers[2], textures[2], framebuffers[2], sampler, vertex_array, renderbuffer, program;
} Objects;

static Objects hostile;

static bool applies(Setting setting)
{
    return !setting.desktop || rig.api == API_GL;
}

static bool has_indexed_masks(void)
{
    return rig.api == API_GL || has_gl_extension("GL_OES_draw_buffers_indexed");
}

static bool has_indexed_blending(void)
{
    return has_gl_extension(rig.api == API_GL ? "GL_ARB_draw_buffers_blend"
                                              : "GL_OES_draw_buffers_indexed");
}

static bool has_clip_control(void)
{
    return has_gl_extension(rig.api == API_GL ? "GL_ARB_clip_control" : "GL_EXT_clip_control");
}

#define DRIVER(type, name) ((type)find_gl_function(name))

void create_hostile_objects(void)
{
    glGenBuffers(2, hostile.buffers);
    glGenTextures(2, hostile.textures);
    glGenFramebuffers(2, hostile.framebuffers);
    glGenSamplers(1, &hostile.sampler);
    glGenVertexArrays(1, &hostile.vertex_array);
    glGenRenderbuffers(1, &hostile.renderbuffer);
    hostile.program = fullscreen_program("", "out vec4 color; void main() { color = vec4(1); }");
    glSamplerParameteri(hostile.sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glSamplerParameteri(hostile.sampler, GL_TEXTURE_COMPARE_FUNC, GL_NEVER);
    for (int i = 0; i < 2; i++) {
        glBindBuffer(GL_ARRAY_BUFFER, hostile.buffers[i]);
        glBufferData(GL_ARRAY_BUFFER, BUFFER_BYTES, NULL, GL_STATIC_DRAW);
    }
}

void delete_hostile_objects(void)
{
    set_default_state();
    glDeleteBuffers(2, hostile.buffers);
    glDeleteTextures(2, hostile.textures);
    glDeleteFramebuffers(2, hostile.framebuffers);
    glDeleteSamplers(1, &hostile.sampler);
    glDeleteVertexArrays(1, &hostile.vertex_array);
    glDeleteRenderbuffers(1, &hostile.renderbuffer);
    glDeleteProgram(hostile.program);
    hostile = (Objects){0};
}

static void bind(Objects objects)
{
    for (GLuint unit = 0; unit < UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, objects.textures[0]);
        glBindTexture(GL_TEXTURE_CUBE_MAP, objects.textures[1]);
        glBindSampler(unit, objects.sampler);
    }
    glActiveTexture(objects.sampler ? GL_TEXTURE5 : GL_TEXTURE0);
    glBindVertexArray(objects.vertex_array);
    glBindBufferRange(GL_UNIFORM_BUFFER, GOBO_UNIFORM_BINDING, objects.buffers[1], 256, 64);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, objects.buffers[1]);
    for (size_t i = 0; i < COUNT(BUFFER_TARGETS); i++)
        glBindBuffer(BUFFER_TARGETS[i][0], objects.buffers[i % 2]);
    if (has_gl_extension("GL_ARB_query_buffer_object"))
        glBindBuffer(QUERY_BUFFER, objects.buffers[0]);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, objects.framebuffers[0]);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, objects.framebuffers[1]);
    glBindRenderbuffer(GL_RENDERBUFFER, objects.renderbuffer);
    glUseProgram(objects.program);
}

static void set_blending(bool odd)
{
    glColorMask(!odd, GL_TRUE, !odd, !odd);
    glBlendFuncSeparate(odd ? GL_DST_COLOR : GL_ONE, odd ? GL_CONSTANT_COLOR : GL_ZERO,
                        odd ? GL_SRC_ALPHA : GL_ONE, odd ? GL_DST_ALPHA : GL_ZERO);
    glBlendEquationSeparate(odd ? GL_FUNC_REVERSE_SUBTRACT : GL_FUNC_ADD,
                            odd ? GL_MIN : GL_FUNC_ADD);
    if (odd && has_indexed_masks()) {
        DRIVER(PFNGLCOLORMASKIPROC, "glColorMaski")(1, GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
        DRIVER(PFNGLDISABLEIPROC, "glDisablei")(GL_BLEND, 2);
    }
    if (odd && has_indexed_blending())
        DRIVER(void(GLAD_API_PTR *)(GLuint, GLenum, GLenum), "glBlendFunci")
    (1, GL_ZERO, GL_SRC_COLOR);
}

static void set_rasteriser(bool odd)
{
    glViewport(odd ? 3 : 0, odd ? 5 : 0, odd ? 7 : WIDTH, odd ? 2 : HEIGHT);
    glScissor(1, 2, 3, 4);
    glDepthMask(!odd);
    glDepthFunc(odd ? GL_NEVER : GL_LESS);
    glStencilFunc(odd ? GL_NEVER : GL_ALWAYS, 0, 255);
    glCullFace(odd ? GL_FRONT_AND_BACK : GL_BACK);
    glFrontFace(odd ? GL_CW : GL_CCW);
    glPolygonOffset(odd ? 50 : 0, odd ? 9000 : 0);
    glClearColor(odd, 0, odd, 0);
    glSampleCoverage(!odd, GL_FALSE);
    glLineWidth(odd ? 3 : 1);
    if (rig.api == API_GL) {
        glDepthRange(odd ? 0.75 : 0, odd ? 0.25 : 1);
        glPolygonMode(GL_FRONT_AND_BACK, odd ? GL_LINE : GL_FILL);
        glLogicOp(odd ? GL_INVERT : GL_COPY);
        glPrimitiveRestartIndex(odd);
        glProvokingVertex(odd ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
    } else {
        glDepthRangef(odd ? 0.75f : 0, odd ? 0.25f : 1);
    }
    if (has_clip_control())
        DRIVER(PFNGLCLIPCONTROLPROC, rig.api == API_GL ? "glClipControl" : "glClipControlEXT")
    (odd ? GL_UPPER_LEFT : GL_LOWER_LEFT, odd ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
}

static void set_state(bool odd)
{
    bind(odd ? hostile : (Objects){0});
    for (size_t i = 0; i < COUNT(SWITCHES); i++)
        if (applies(SWITCHES[i]))
            (odd ? glEnable : glDisable)(SWITCHES[i].name);
    for (size_t i = 0; i < COUNT(PIXEL_STORE); i++)
        if (applies(PIXEL_STORE[i]))
            glPixelStorei(PIXEL_STORE[i].name, odd ? 3 : 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, odd ? 8 : 4);
    glPixelStorei(GL_PACK_ALIGNMENT, odd ? 8 : 4);
    set_blending(odd);
    set_rasteriser(odd);
}

void set_hostile_state(void)
{
    set_state(true);
}

void set_default_state(void)
{
    set_state(false);
}

static void keep(GlState *state, GLenum name, int index, double value)
{
    assert_true(state->count < COUNT(state->values));
    state->values[state->count].name = name;
    state->values[state->count].index = index;
    state->values[state->count++].value = value;
}

static void read_value(GlState *state, GLenum name, int index)
{
    float values[4] = {0};
    glGetFloatv(name, values);
    for (size_t k = 0; k < COUNT(values); k++)
        keep(state, name, index, values[k]);
}

static void read_indexed(GlState *state, GLenum name, int index)
{
    GLint values[4] = {0};
    glGetIntegeri_v(name, index, values);
    for (size_t k = 0; k < COUNT(values); k++)
        keep(state, name, index, values[k]);
}

static void read_units_and_blocks(GlState *state)
{
    GLint active;
    glGetIntegerv(GL_ACTIVE_TEXTURE, &active);
    for (int unit = 0; unit < UNITS; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        read_value(state, GL_TEXTURE_BINDING_2D, unit);
        read_value(state, GL_TEXTURE_BINDING_CUBE_MAP, unit);
        read_value(state, GL_SAMPLER_BINDING, unit);
    }
    glActiveTexture(active);
    for (int block = 0; block <= GOBO_UNIFORM_BINDING; block += GOBO_UNIFORM_BINDING) {
        read_indexed(state, GL_UNIFORM_BUFFER_BINDING, block);
        read_indexed(state, GL_UNIFORM_BUFFER_START, block);
        read_indexed(state, GL_UNIFORM_BUFFER_SIZE, block);
    }
}

static void read_optional_state(GlState *state)
{
    for (int buffer = 0; buffer < INDEXED_BUFFERS && has_indexed_masks(); buffer++) {
        keep(state, GL_BLEND, buffer,
             DRIVER(PFNGLISENABLEDIPROC, "glIsEnabledi")(GL_BLEND, buffer));
        read_indexed(state, GL_COLOR_WRITEMASK, buffer);
        if (has_indexed_blending())
            read_indexed(state, GL_BLEND_DST_RGB, buffer);
    }
    if (rig.api == API_GL)
        read_value(state, GL_POLYGON_MODE, 0);
    if (has_gl_extension("GL_ARB_query_buffer_object"))
        read_value(state, QUERY_BUFFER_BINDING, 0);
    if (has_clip_control()) {
        read_value(state, GL_CLIP_ORIGIN, 0);
        read_value(state, GL_CLIP_DEPTH_MODE, 0);
    }
}

const GlState *read_state(void)
{
    GlState *state = scratch(sizeof *state);
    for (size_t i = 0; i < COUNT(SWITCHES); i++)
        if (applies(SWITCHES[i]))
            keep(state, SWITCHES[i].name, 0, glIsEnabled(SWITCHES[i].name));
    for (size_t i = 0; i < COUNT(PIXEL_STORE); i++)
        if (applies(PIXEL_STORE[i]))
            read_value(state, PIXEL_STORE[i].name, 0);
    for (size_t i = 0; i < COUNT(BUFFER_TARGETS); i++)
        read_value(state, BUFFER_TARGETS[i][1], 0);
    for (size_t i = 0; i < COUNT(OTHER_VALUES); i++)
        read_value(state, OTHER_VALUES[i], 0);
    read_units_and_blocks(state);
    read_optional_state(state);
    return state;
}

void assert_state_is(const GlState *expected, const char *after)
{
    NOTE("%s", after);
    const GlState *now = read_state();
    assert_no_gl_error();
    for (size_t i = 0; i < now->count; i++)
        if (now->values[i].value != expected->values[i].value)
            fail_msg("%s changes state 0x%04X[%d] from %g to %g", after, now->values[i].name,
                     now->values[i].index, expected->values[i].value, now->values[i].value);
}
