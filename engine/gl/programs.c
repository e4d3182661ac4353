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
    [UNIFORM_LAYERING] = "u_layering",
    [UNIFORM_AMBIENT] = "u_ambient",
    [UNIFORM_SH_LIGHTS] = "u_sh_lights",
    [UNIFORM_VERTEX_LIGHTS] = "u_vertex_lights",
    [UNIFORM_CASCADES] = "u_cascades",
    [UNIFORM_SHADOW_MATRIX] = "u_shadow_matrix",
    [UNIFORM_ATLAS_COPY] = "u_atlas_copy",
    [UNIFORM_STRIP_RANGE] = "u_strip_range",
    [UNIFORM_FROST] = "u_frost",
    [UNIFORM_COLOR] = "u_color",
    [UNIFORM_SETTINGS] = "u_settings",
    [UNIFORM_PASS] = "u_pass",
    [UNIFORM_SKY] = "u_sky",
    [UNIFORM_FACE] = "u_face",
};

enum { PREAMBLE_BYTES = 2048, INFO_LOG_BYTES = 1024 };

/* Writes a variant's #defines. GPU debuggers show its SHADER_NAME. */
static void write_preamble(const Device *device, Variant variant, char text[PREAMBLE_BYTES])
{
#define FEATURE_TEXT(name) #name,
    static const char *const NAMES[] = {FEATURE_NAMES(FEATURE_TEXT)};
#undef FEATURE_TEXT
    int length = snprintf(
        text, PREAMBLE_BYTES,
        "#version %s\n#define GOBO_VARIANT\n#define SHADER_NAME %s\n#define TRAITS %d\n%s",
        device->can.es ? "300 es" : "330 core", FILES[variant.shader].name,
        (int)(uint32_t)variant.traits, device->can.software ? "#define ON_SOFTWARE\n" : "");
    /* A shader's slot is left out, so that the cache knows a program whichever slot it has. */
    if (layering_of(variant))
        length += snprintf(text + length, PREAMBLE_BYTES - length, "#define LAYERING %d\n",
                           (int)(layering_of(variant) & ((1u << SHADER_SHIFT) - 1)));
    for (int bit = 0; bit < FEATURE_COUNT; bit++)
        if (variant.features >> bit & 1)
            length += snprintf(text + length, PREAMBLE_BYTES - length,
                               bit < CHOICE_BITS ? "#define %s %d\n" : "#define %s\n", NAMES[bit],
                               1 << bit % CHOICE_BITS);
}

/* A user's text has gobo's precision whatever it asks for, or its functions would not match their
 * prototypes on OpenGL ES. */
#define UNDEFINE(name) "#undef " #name "\n"
static const char BEFORE_OWN_TEXT[] = FEATURE_NAMES(UNDEFINE) UNDEFINE(SHADER_NAME) UNDEFINE(TRAITS)
    UNDEFINE(ON_SOFTWARE) "#define lowp highp\n#define mediump highp\n#line 1\n";
#undef UNDEFINE

static const char STOCK_TEXT[] =
    "vec3 gobo_each_light(GoboSurface surface, vec3 to_eye, vec3 to_light, vec3 delivered)\n"
    "{ return gobo_stock_light(surface, to_eye, to_light, delivered); }\n"
    "vec3 gobo_after_lights(GoboSurface surface, vec3 to_eye, vec3 direct, vec3 indirect)\n"
    "{ return direct + surface.albedo * indirect; }\n";

/* The material's own GLSL that a variant ends with, or NULL if it has none. */
static OwnSource *own_source_of(const Programs *programs, Variant variant)
{
    size_t slot = layering_of(variant) >> SHADER_SHIFT;
    return slot ? &programs->own.items[slot - 1] : NULL;
}

/* `own` is NULL, or GLSL that must see none of the names that gobo's has. Both stages hide the same
 * ones, since they share a uniform block. */
static GLuint attach_stage(const Gl *gl, GLuint program, GLenum stage, const char *preamble,
                           const char *source, const char *own)
{
    enum { GOBO_PARTS = 4 };
    bool vertex = stage == GL_VERTEX_SHADER;
    const char *parts[] = {preamble,
                           vertex ? "#define VERTEX_STAGE\n" : "",
                           own ? gobo__hide_names : "",
                           source,
                           gobo__free_names,
                           BEFORE_OWN_TEXT,
                           own,
                           "\n"};
    GLuint shader = gl->CreateShader(stage);
    gl->ShaderSource(shader, own && !vertex ? COUNT_OF(parts) : GOBO_PARTS, parts, NULL);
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

/* Starts to build a program, and does not ask how that went, so that the driver can compile several
 * at once. */
static Program start(Device *device, Programs *programs, Variant variant)
{
    const Gl *gl = &device->gl;
    ProgramCache *cache = &programs->cache;
    const OwnSource *source = own_source_of(programs, variant);
    const char *own = !source ? NULL : source->refused ? STOCK_TEXT : source->text;
    char preamble[PREAMBLE_BYTES];
    write_preamble(device, variant, preamble);
    const char *texts[] = {preamble, FILES[variant.shader].vertex, FILES[variant.shader].fragment,
                           own};
    Program program = {.variant = variant,
                       .key = gobo__program_key(cache, texts, COUNT_OF(texts) - !own),
                       .has_own_text = source && !source->refused};
    program.name = gobo__load_program(device, cache, program.key);
    if (program.name)
        return program;
    program.name = gl->CreateProgram();
    program.stages[0] = attach_stage(gl, program.name, GL_VERTEX_SHADER, preamble, texts[1], own);
    program.stages[1] = attach_stage(gl, program.name, GL_FRAGMENT_SHADER, preamble, texts[2], own);
    if (cache->hooks.store)
        gl->ProgramParameteri(program.name, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    gl->LinkProgram(program.name);
    return program;
}

/* False when the context is lost, which is then what gets reported. */
static bool read_complaint(Device *device, const Program *program, char complaint[INFO_LOG_BYTES])
{
    const Gl *gl = &device->gl;
    complaint[0] = '\0';
    device->trusting = false;
    if (gobo__check_context(device))
        return false;
    for (size_t i = 0; i < COUNT_OF(program->stages) && program->stages[i] && !complaint[0]; i++) {
        GLint compiled = 0;
        gl->GetShaderiv(program->stages[i], GL_COMPILE_STATUS, &compiled);
        if (!compiled)
            gl->GetShaderInfoLog(program->stages[i], INFO_LOG_BYTES, NULL, complaint);
    }
    if (!complaint[0])
        gl->GetProgramInfoLog(program->name, INFO_LOG_BYTES, NULL, complaint);
    return true;
}

static void report_refusal(Device *device, const Program *program)
{
    char preamble[PREAMBLE_BYTES], complaint[INFO_LOG_BYTES];
    if (!read_complaint(device, program, complaint))
        return;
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

static void delete_program(const Gl *gl, Program *program)
{
    delete_stages(gl, program);
    gl->DeleteProgram(program->name);
}

static void start_again_with_stock_text(Device *device, Programs *programs, Program *program)
{
    OwnSource *own = own_source_of(programs, program->variant);
    char complaint[INFO_LOG_BYTES];
    if (!own->refused && read_complaint(device, program, complaint))
        gobo__log(device->hooks, GOBO_LOG_ERROR, GOBO_ERROR_FORMAT,
                  "%s does not compile, so stock shading is used: %s", own->label, complaint);
    own->refused = true;
    delete_program(&device->gl, program);
    *program = start(device, programs, program->variant);
}

static bool is_linked(const Gl *gl, const Program *program)
{
    GLint linked = 0;
    gl->GetProgramiv(program->name, GL_LINK_STATUS, &linked);
    return linked;
}

static void finish(Device *device, Programs *programs, Program *program)
{
    const Gl *gl = &device->gl;
    const ProgramCache *cache = &programs->cache;
    if (program->has_own_text && !is_linked(gl, program))
        start_again_with_stock_text(device, programs, program);
    if (!is_linked(gl, program)) {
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

/* The place of a variant's program in the sorted list, or where it would go. */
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
    /* With the lower tiers, the grid skips low lights, which a layered surface may want there. */
    Layering layering = layering_of(wanted);
    Features spare = wanted.features & WITH(CHOOSES)
                         ? CHOICES
                         : WITH_IF(LOWER_TIERS, wanted.features & WITH(BASE_PASS) && !layering);
    uint64_t spare_traits = wanted.features & (WITH(LIGHT_GRID) | WITH(BASE_PASS)) ? ANY_TRAIT : 0;
    if (layering & READS_TABLE)
        spare_traits |= (uint64_t)(ANY_LAYER | MEETS_OWN_SHADING) << 32;
    return (held.features & (wanted.features | ~spare)) == wanted.features &&
           (held.traits & (wanted.traits | ~spare_traits)) == wanted.traits;
}

/* The narrowest program that serves a variant and is not refused. Failing that, the variant's own
 * refused program, or NULL. */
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
    *slot = start(device, programs, variant);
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
            finish(device, programs, program);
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
    } else if (!programs->failure) { /* any other error is no fault of the program's */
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
        finish(device, programs, program);
        finished += compiles;
        if (!program->name)
            fail(programs, GOBO_ERROR_DRIVER);
    }
    return left;
}

void gobo__drop_own_programs(Device *device, Programs *programs, Layering layering)
{
    bool context_alive = gobo__has_context(device);
    size_t kept = 0;
    for (size_t i = 0; i < programs->compiled.count; i++) {
        Program *program = &programs->compiled.items[i];
        if (layering_of(program->variant) >> SHADER_SHIFT != layering >> SHADER_SHIFT)
            programs->compiled.items[kept++] = *program;
        else if (context_alive)
            delete_program(&device->gl, program);
    }
    programs->compiled.count = kept;
    programs->current = (Program){0};
}

void gobo__delete_programs(Device *device, Programs *programs)
{
    for (size_t i = 0; i < programs->compiled.count; i++)
        delete_program(&device->gl, &programs->compiled.items[i]);
    programs->compiled.count = 0;
    programs->current = (Program){0};
}
