/* An extension counts only if its functions are there too: WebGL lists some that have none. */
#include "gl/device.h"

#include <string.h>

static int integer(const Gl *gl, GLenum name)
{
    GLint value = 0;
    gl->GetIntegerv(name, &value);
    return value;
}

static const char *text_of(const Gl *gl, GLenum name)
{
    const char *text = (const char *)gl->GetString(name);
    return text ? text : "";
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool has_counter(const Gl *gl, GLenum kind)
{
    GLint bits = 0;
    gl->GetQueryiv(kind, GL_QUERY_COUNTER_BITS, &bits);
    return gobo__take_errors(gl) == GL_NO_ERROR && bits > 0;
}

/* macOS, browsers and older phones give timestamps no bits. */
static Clock find_clock(const Gl *gl, bool es)
{
    if ((es && !gl->EXT_disjoint_timer_query) || !gl->GetQueryObjectui64v)
        return NO_CLOCK;
    if (gl->QueryCounter && has_counter(gl, GL_TIMESTAMP))
        return TIMESTAMPS;
    return has_counter(gl, GL_TIME_ELAPSED) ? ELAPSED_TIME : NO_CLOCK;
}

/* Some Mali drivers have the function, and refuse to say how it is set. */
static bool has_clip_control(const Gl *gl)
{
    if (!(gl->ARB_clip_control || gl->EXT_clip_control) || !gl->ClipControl)
        return false;
    bool answers = integer(gl, GL_CLIP_ORIGIN) && integer(gl, GL_CLIP_DEPTH_MODE);
    return gobo__take_errors(gl) == GL_NO_ERROR && answers;
}

static bool has_indexed_blending(const Gl *gl, bool es)
{
    if (es)
        return gl->BlendFuncSeparateiOES && gl->BlendEquationSeparateiOES;
    return gl->ARB_draw_buffers_blend && gl->BlendFuncSeparateiARB && gl->BlendEquationSeparateiARB;
}

static int find_max_target_side(const Gl *gl)
{
    GLint limits[3] = {0, 0, integer(gl, GL_MAX_TEXTURE_SIZE)};
    gl->GetIntegerv(GL_MAX_VIEWPORT_DIMS, limits);
    int side = GOBO_MAX_TARGET_SIDE;
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        side = limits[i] < side ? limits[i] : side;
    return side;
}

static int find_widest_line(const Gl *gl, bool es)
{
    GLfloat widths[2] = {1, 1};
    if (es || !(integer(gl, GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT))
        gl->GetFloatv(GL_ALIASED_LINE_WIDTH_RANGE, widths);
    return (int)widths[1];
}

bool gobo__is_webgl(const Gl *gl)
{
    return strstr(text_of(gl, GL_VERSION), "WebGL") != NULL;
}

Capabilities gobo__find_capabilities(const Gl *gl)
{
    bool es = gl->ES_VERSION_3_0, web = gobo__is_webgl(gl);
    int version = integer(gl, GL_MAJOR_VERSION) * 10 + integer(gl, GL_MINOR_VERSION);
    bool indexed_masks = (!es || gl->OES_draw_buffers_indexed) && gl->ColorMaski && gl->Enablei &&
                         gl->Disablei && gl->IsEnabledi;
    Clock clock = find_clock(gl, es);
    bool clip_control = has_clip_control(gl);
    bool barriers = gl->ARB_texture_barrier && gl->TextureBarrier;
    /* llvmpipe and the quirks below are known by the renderer's name, since neither slowness nor a
     * crash can be probed for. */
    bool software = starts_with(text_of(gl, GL_RENDERER), "llvmpipe");
    return (Capabilities){
        .es = es,
        .web = web,
        .compatibility =
            !es && integer(gl, GL_CONTEXT_PROFILE_MASK) != (GLint)GL_CONTEXT_CORE_PROFILE_BIT,
        .software = software,
        .widest_strip_line = software && !web ? find_widest_line(gl, es) : 0,
        .flushes_queries = starts_with(text_of(gl, GL_RENDERER), "Mali"),
        .stages_uploads = !web && !starts_with(text_of(gl, GL_RENDERER), "zink"),
        .reads_later = !web && gl->FenceSync && gl->ClientWaitSync && gl->DeleteSync &&
                       gl->MapBufferRange && gl->UnmapBuffer,
        .debug_labels = gl->KHR_debug && gl->ObjectLabel && gl->PushDebugGroup && gl->PopDebugGroup,
        .clock = clock,
        .clip_control = clip_control,
        .base_instance = (gl->ARB_base_instance || gl->EXT_base_instance) &&
                         gl->DrawElementsInstancedBaseInstance,
        .multi_draw = !es && gl->MultiDrawElements,
        .indexed_masks = indexed_masks,
        .draw_buffers = indexed_masks ? integer(gl, GL_MAX_DRAW_BUFFERS) : 1,
        .indexed_blending = indexed_masks && has_indexed_blending(gl, es),
        .fixed_restart_index = es ? !web : version >= 43 || gl->ARB_ES3_compatibility,
        .srgb_switch = !es || gl->EXT_sRGB_write_control,
        .query_buffers = gl->ARB_query_buffer_object,
        .invalidation = (es || gl->ARB_invalidate_subdata) && gl->InvalidateFramebuffer,
        .parallel_compiling = gl->KHR_parallel_shader_compile || gl->ARB_parallel_shader_compile,
        .program_binaries = !web && (es || gl->ARB_get_program_binary) && gl->ProgramBinary &&
                            gl->GetProgramBinary && gl->ProgramParameteri &&
                            integer(gl, GL_NUM_PROGRAM_BINARY_FORMATS) > 0,
        .read_while_attached = barriers,
        .copies_in_place = barriers && software,
        .max_texture_side = integer(gl, GL_MAX_TEXTURE_SIZE),
        .max_cube_side = integer(gl, GL_MAX_CUBE_MAP_TEXTURE_SIZE),
        .fragment_samplers = integer(gl, GL_MAX_TEXTURE_IMAGE_UNITS),
        .max_target_side = find_max_target_side(gl),
        .subpixel_bits = integer(gl, GL_SUBPIXEL_BITS),
        .snaps_before_clipping = integer(gl, GL_SUBPIXEL_BITS) < 8 &&
                                 (web || strstr(text_of(gl, GL_RENDERER), "SwiftShader")),
        .float_sums = !es || (gl->EXT_float_blend && gl->OES_texture_float_linear),
        .block_alignment = integer(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT),
    };
}
