#include "gl/programs.h"

#include "embedded_shaders.h"

#include <stdio.h>
#include <string.h>

#define SHADER_FILES(name, vertex, fragment)                                                       \
    {#fragment, gobo__##vertex##_vert, gobo__##fragment##_frag},
static const struct ShaderFiles {
    const char *name, *vertex, *fragment;
} FILES[] = {SHADER_NAMES(SHADER_FILES)};
#undef SHADER_FILES

static const char *const UNIFORMS[UNIFORM_COUNT] = {
    [UNIFORM_MATERIAL] = "u_material",
    [UNIFORM_AMBIENT] = "u_ambient",
    [UNIFORM_SH_LIGHTS] = "u_sh_lights",
    [UNIFORM_VERTEX_LIGHTS] = "u_vertex_lights",
    [UNIFORM_CASCADES] = "u_cascades",
    [UNIFORM_SHADOW_MATRIX] = "u_shadow_matrix",
    [UNIFORM_ATLAS_COPY] = "u_atlas_copy",
    [UNIFORM_STRIP_RANGE] = "u_strip_range",
    [UNIFORM_COLOR] = "u_color",
    [UNIFORM_SETTINGS] = "u_settings",
    [UNIFORM_SKY] = "u_sky",
    [UNIFORM_FACE] = "u_face",
};

enum { PREAMBLE_BYTES = 2048, INFO_LOG_BYTES = 1024 };

static void write_preamble(const Device *device, Variant variant, char text[PREAMBLE_BYTES])
{
#define FEATURE_TEXT(name) #name,
    static const char *const NAMES[] = {FEATURE_NAMES(FEATURE_TEXT)};
#undef FEATURE_TEXT
    int length =
        snprintf(text, PREAMBLE_BYTES, "#version %s\n#define GOBO_VARIANT\n#define TRAITS %d\n%s",
                 device->can.es ? "300 es" : "330 core", (int)variant.traits,
                 device->can.software ? "#define ON_SOFTWARE\n" : "");
    for (int bit = 0; bit < FEATURE_COUNT; bit++)
        if (variant.features >> bit & 1)
            length += snprintf(text + length, PREAMBLE_BYTES - length, "#define %s\n", NAMES[bit]);
}

static GLuint attach_stage(const Gl *gl, GLuint program, GLenum stage, const char *preamble,
                           const char *source)
{
    const char *parts[] = {preamble, stage == GL_VERTEX_SHADER ? "#define VERTEX_STAGE\n" : "",
                           source};
    GLuint shader = gl->CreateShader(stage);
    gl->ShaderSource(shader, COUNT_OF(parts), parts, NULL);
    gl->CompileShader(shader);
    gl->AttachShader(program, shader);
    return shader;
}

static GLuint frame_block_in(const Gl *gl, GLuint program)
{
    return gl->GetUniformBlockIndex(program, "GoboFrame");
}

static void point_at_block(const Gl *gl, GLuint program)
{
    GLuint block = frame_block_in(gl, program);
    if (block != GL_INVALID_INDEX)
        gl->UniformBlockBinding(program, block, GOBO_UNIFORM_BINDING);
    gl->UseProgram(program);
}

bool gobo__attach(const Gl *gl, GLuint program)
{
    point_at_block(gl, program);
    return gobo__assign_host_units(gl, program, PRIVATE_GLSL_PREFIX);
}

bool gobo__is_attached(const Gl *gl, GLuint program)
{
    GLuint block = frame_block_in(gl, program);
    GLint binding = GOBO_UNIFORM_BINDING;
    if (block != GL_INVALID_INDEX)
        gl->GetActiveUniformBlockiv(program, block, GL_UNIFORM_BLOCK_BINDING, &binding);
    return binding == GOBO_UNIFORM_BINDING;
}

/* Asks nothing, so that the driver can work on several at once. */
static Program start(Device *device, Variant variant)
{
    const Gl *gl = &device->gl;
    char preamble[PREAMBLE_BYTES];
    write_preamble(device, variant, preamble);
    Program program = {.variant = variant, .name = gl->CreateProgram()};
    program.stages[0] =
        attach_stage(gl, program.name, GL_VERTEX_SHADER, preamble, FILES[variant.shader].vertex);
    program.stages[1] = attach_stage(gl, program.name, GL_FRAGMENT_SHADER, preamble,
                                     FILES[variant.shader].fragment);
    gl->LinkProgram(program.name);
    return program;
}

static void report_refusal(Device *device, const Program *program)
{
    const Gl *gl = &device->gl;
    char preamble[PREAMBLE_BYTES], complaint[INFO_LOG_BYTES] = "";
    device->trusting = false;
    if (gobo__check_context(device))
        return;
    for (size_t i = 0; i < COUNT_OF(program->stages) && !complaint[0]; i++) {
        GLint compiled = 0;
        gl->GetShaderiv(program->stages[i], GL_COMPILE_STATUS, &compiled);
        if (!compiled)
            gl->GetShaderInfoLog(program->stages[i], sizeof complaint, NULL, complaint);
    }
    if (!complaint[0])
        gl->GetProgramInfoLog(program->name, sizeof complaint, NULL, complaint);
    write_preamble(device, program->variant, preamble);
    gobo__log(device->hooks, GOBO_LOG_ERROR, GOBO_ERROR_DRIVER,
              "the driver refused the %s shader: %s (%s)", FILES[program->variant.shader].name,
              complaint, preamble);
}

static void delete_stages(const Gl *gl, Program *program)
{
    for (size_t i = 0; i < COUNT_OF(program->stages); i++)
        if (program->stages[i])
            gl->DeleteShader(program->stages[i]);
    memset(program->stages, 0, sizeof program->stages);
}

static void finish(Device *device, Program *program)
{
    const Gl *gl = &device->gl;
    GLint linked = 0;
    gl->GetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked)
        report_refusal(device, program);
    delete_stages(gl, program);
    if (!linked) {
        gl->DeleteProgram(program->name);
        program->name = 0;
        return;
    }
    gobo__label(device, GL_PROGRAM, program->name, FILES[program->variant.shader].name);
    point_at_block(gl, program->name);
    program->units = gobo__assign_units(gl, program->name);
    for (size_t i = 0; i < UNIFORM_COUNT; i++)
        program->uniforms[i] = gl->GetUniformLocation(program->name, UNIFORMS[i]);
}

static bool comes_before(Variant a, Variant b)
{
    if (a.shader != b.shader)
        return a.shader < b.shader;
    return a.features != b.features ? a.features < b.features : a.traits < b.traits;
}

/* Where the program is, or would go. */
static size_t place_of(const Programs *programs, Variant variant)
{
    size_t low = 0;
    size_t high = programs->compiled.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (comes_before(programs->compiled.items[middle].variant, variant))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_variant(const Program *program, Variant variant)
{
    return !comes_before(program->variant, variant) && !comes_before(variant, program->variant);
}

/* A grid's variant serves lights with fewer traits too. Taking one that is there keeps
 * a frame from compiling whenever some kind of light has left it. */
static Variant widen_traits(const Programs *programs, Variant variant)
{
    for (size_t i = place_of(programs, variant); i < programs->compiled.count; i++) {
        Variant held = programs->compiled.items[i].variant;
        if (held.shader != variant.shader || held.features != variant.features)
            break;
        if ((held.traits & variant.traits) == variant.traits)
            return held;
    }
    return variant;
}

static bool fail(Programs *programs, gobo_result result)
{
    if (!programs->failure)
        programs->failure = result;
    return false;
}

bool gobo__use_program(Device *device, Programs *programs, Variant variant)
{
    if (variant.features & WITH(LIGHT_GRID))
        variant = widen_traits(programs, variant);
    if (programs->current.name && is_variant(&programs->current, variant))
        return true;
    size_t count = programs->compiled.count;
    size_t place = place_of(programs, variant);
    if (place == count || !is_variant(&programs->compiled.items[place], variant)) {
        if (programs->failure == GOBO_ERROR_MEMORY)
            return false; /* the call has failed, and has said why */
        if (!ARRAY_RESIZE(device->hooks, &programs->compiled, count + 1))
            return fail(programs, REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a shader"));
        Program *slot = &programs->compiled.items[place];
        memmove(slot + 1, slot, (count - place) * sizeof *slot);
        *slot = start(device, variant);
    }
    Program *program = &programs->compiled.items[place];
    if (program->stages[0] && programs->ahead)
        return false;
    if (program->stages[0])
        finish(device, program);
    programs->current = *program;
    if (!programs->current.name)
        return fail(programs, GOBO_ERROR_DRIVER);
    device->gl.UseProgram(programs->current.name);
    return true;
}

static bool is_complete(const Gl *gl, const Program *program)
{
    GLint complete = 0;
    gl->GetProgramiv(program->name, GL_COMPLETION_STATUS_KHR, &complete);
    return complete;
}

size_t gobo__finish_programs(Device *device, Programs *programs, bool all)
{
    size_t finished = 0, left = 0;
    programs->current.name = 0;
    for (size_t i = 0; i < programs->compiled.count; i++) {
        Program *program = &programs->compiled.items[i];
        if (!program->stages[0])
            continue;
        if (!all &&
            !(device->can.parallel_compiling ? is_complete(&device->gl, program) : finished == 0)) {
            left++;
            continue;
        }
        finish(device, program);
        finished++;
        if (!program->name)
            fail(programs, GOBO_ERROR_DRIVER);
    }
    return left;
}

void gobo__delete_programs(Device *device, Programs *programs)
{
    for (size_t i = 0; i < programs->compiled.count; i++) {
        delete_stages(&device->gl, &programs->compiled.items[i]);
        device->gl.DeleteProgram(programs->compiled.items[i].name);
    }
}
