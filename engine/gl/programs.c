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
    [UNIFORM_PASS] = "u_pass",
    [UNIFORM_SKY] = "u_sky",
    [UNIFORM_FACE] = "u_face",
};

enum { PREAMBLE_BYTES = 2048, INFO_LOG_BYTES = 1024 };

/* Debuggers show SHADER_NAME. */
static void write_preamble(const Device *device, Variant variant, char text[PREAMBLE_BYTES])
{
#define FEATURE_TEXT(name) #name,
    static const char *const NAMES[] = {FEATURE_NAMES(FEATURE_TEXT)};
#undef FEATURE_TEXT
    int length =
        snprintf(text, PREAMBLE_BYTES,
                 "#version %s\n#define GOBO_VARIANT\n#define SHADER_NAME %s\n#define TRAITS %d\n%s",
                 device->can.es ? "300 es" : "330 core", FILES[variant.shader].name,
                 (int)variant.traits, device->can.software ? "#define ON_SOFTWARE\n" : "");
    for (int bit = 0; bit < FEATURE_COUNT; bit++)
        if (variant.features >> bit & 1)
            length += snprintf(text + length, PREAMBLE_BYTES - length,
                               bit < CHOICE_BITS ? "#define %s %d\n" : "#define %s\n", NAMES[bit],
                               1 << bit % CHOICE_BITS);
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

SamplerSet gobo__attach(const Gl *gl, GLuint program)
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

/* Asks nothing of one that it must compile, so that the driver can work on several at once. */
static Program start(Device *device, ProgramCache *cache, Variant variant)
{
    const Gl *gl = &device->gl;
    char preamble[PREAMBLE_BYTES];
    write_preamble(device, variant, preamble);
    const char *texts[] = {preamble, FILES[variant.shader].vertex, FILES[variant.shader].fragment};
    Program program = {.variant = variant, .key = gobo__program_key(cache, texts, COUNT_OF(texts))};
    program.name = gobo__load_program(device, cache, program.key);
    if (program.name)
        return program;
    program.name = gl->CreateProgram();
    program.stages[0] = attach_stage(gl, program.name, GL_VERTEX_SHADER, preamble, texts[1]);
    program.stages[1] = attach_stage(gl, program.name, GL_FRAGMENT_SHADER, preamble, texts[2]);
    if (cache->hooks.store)
        gl->ProgramParameteri(program.name, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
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
    for (size_t i = 0; i < COUNT_OF(program->stages) && program->stages[i] && !complaint[0]; i++) {
        GLint compiled = 0;
        gl->GetShaderiv(program->stages[i], GL_COMPILE_STATUS, &compiled);
        if (!compiled)
            gl->GetShaderInfoLog(program->stages[i], sizeof complaint, NULL, complaint);
    }
    if (!complaint[0])
        gl->GetProgramInfoLog(program->name, sizeof complaint, NULL, complaint);
    write_preamble(device, program->variant, preamble);
    gobo__log(device->hooks, GOBO_LOG_ERROR, GOBO_ERROR_DRIVER,
              "the driver refused the %s shader%s: %s (%s)", FILES[program->variant.shader].name,
              program->state == PROGRAM_LINKED ? " at its first draw" : "", complaint, preamble);
}

static void delete_stages(const Gl *gl, Program *program)
{
    for (size_t i = 0; i < COUNT_OF(program->stages); i++)
        if (program->stages[i])
            gl->DeleteShader(program->stages[i]);
    memset(program->stages, 0, sizeof program->stages);
}

static void refuse(Device *device, Program *program)
{
    report_refusal(device, program);
    delete_stages(&device->gl, program);
    device->gl.DeleteProgram(program->name);
    program->name = 0;
    program->state = PROGRAM_REFUSED;
}

static void finish(Device *device, const ProgramCache *cache, Program *program)
{
    const Gl *gl = &device->gl;
    GLint linked = 0;
    gl->GetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked) {
        refuse(device, program);
        return;
    }
    if (program->stages[0])
        gobo__store_program(device, cache, program->key, program->name);
    delete_stages(gl, program);
    program->state = PROGRAM_LINKED;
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

/* A program that finds out as it runs what to do serves a narrower variant too. Taking one that is
 * there keeps a frame from compiling whenever some material or kind of light has left it. */
static bool serves(Variant held, Variant wanted)
{
    Features spare = wanted.features & WITH(CHOOSES)
                         ? CHOICES
                         : WITH_IF(LOWER_TIERS, wanted.features & WITH(BASE_PASS));
    uint32_t spare_traits = wanted.features & (WITH(LIGHT_GRID) | WITH(BASE_PASS)) ? ANY_TRAIT : 0;
    return (held.features & (wanted.features | ~spare)) == wanted.features &&
           (held.traits & (wanted.traits | ~spare_traits)) == wanted.traits;
}

/* The narrowest that serves and is not refused. Failing that, its own if that is; or NULL. */
static Program *find_program(const Programs *programs, Variant variant)
{
    Program *own = programs->compiled.items + place_of(programs, variant),
            *end = programs->compiled.items + programs->compiled.count;
    for (Program *held = own; held < end && held->variant.shader == variant.shader; held++)
        if (held->state != PROGRAM_REFUSED && serves(held->variant, variant))
            return held;
    return own < end && is_variant(own, variant) ? own : NULL;
}

static bool fail(Programs *programs, gobo_result result)
{
    if (!programs->failure)
        programs->failure = result;
    return false;
}

static Program *add_program(Device *device, Programs *programs, Variant variant)
{
    size_t count = programs->compiled.count, place = place_of(programs, variant);
    if (programs->failure == GOBO_ERROR_MEMORY)
        return NULL; /* the call has failed, and has said why */
    if (!ARRAY_RESIZE(device->hooks, &programs->compiled, count + 1)) {
        fail(programs, REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a shader"));
        return NULL;
    }
    Program *slot = &programs->compiled.items[place];
    memmove(slot + 1, slot, (count - place) * sizeof *slot);
    *slot = start(device, &programs->cache, variant);
    return slot;
}

bool gobo__use_program(Device *device, Programs *programs, Variant variant)
{
    if (programs->current.name && is_variant(&programs->current, variant))
        return true;
    Program *program;
    do {
        program = programs->compiled.count ? find_program(programs, variant) : NULL;
        program = program ? program : add_program(device, programs, variant);
        if (!program || (program->state == PROGRAM_STARTED && programs->ahead))
            return false;
        if (program->state == PROGRAM_STARTED) {
            programs->current.name = 0;
            finish(device, &programs->cache, program);
        }
        if (!program->name)
            fail(programs, GOBO_ERROR_DRIVER);
    } while (!program->name && !is_variant(program, variant));
    if (program->name && program->name != programs->current.name)
        device->gl.UseProgram(program->name);
    programs->current = *program;
    return program->name;
}

bool gobo__begin_program_draw(Device *device, const Programs *programs)
{
    if (programs->current.state == PROGRAM_LINKED)
        gobo__begin_allocating(device);
    return programs->current.name;
}

void gobo__end_program_draw(Device *device, Programs *programs)
{
    if (programs->current.state != PROGRAM_LINKED)
        return;
    Program *program = &programs->compiled.items[place_of(programs, programs->current.variant)];
    GLenum error = gobo__take_errors(&device->gl);
    if (error == GL_NO_ERROR) {
        program->state = PROGRAM_PROVEN;
    } else if (error == GL_INVALID_OPERATION) {
        device->gl.UseProgram(0);
        refuse(device, program);
        fail(programs, GOBO_ERROR_DRIVER);
    } else if (!programs->failure) { /* which is no fault of the program's */
        fail(programs, gobo__report_gl_error(device, error, "a draw call"));
    }
    programs->current = *program;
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
        if (program->state != PROGRAM_STARTED)
            continue;
        bool compiles = program->stages[0];
        if (!all && compiles &&
            !(device->can.parallel_compiling ? is_complete(&device->gl, program) : finished == 0)) {
            left++;
            continue;
        }
        finish(device, &programs->cache, program);
        finished += compiles;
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
    programs->compiled.count = 0;
    programs->current = (Program){0};
}
