#include "gl/programs.h"

#include "embedded_shaders.h"

#include <stdio.h>
#include <string.h>

static const struct ShaderFiles {
    const char *name, *vertex, *fragment;
} FILES[] = {
    [SHADER_GBUFFER] = {"gbuffer", gobo__gbuffer_vert, gobo__gbuffer_frag},
    [SHADER_SHADOW] = {"shadow", gobo__shadow_vert, gobo__shadow_frag},
    [SHADER_ATLAS_COPY] = {"atlas copy", gobo__atlas_copy_vert, gobo__atlas_copy_frag},
    [SHADER_FORWARD] = {"forward", gobo__forward_vert, gobo__forward_frag},
    [SHADER_TINT] = {"tint", gobo__gbuffer_vert, gobo__tint_frag},
    [SHADER_MERGE_DECALS] = {"merge decals", gobo__fullscreen_vert, gobo__merge_decals_frag},
    [SHADER_INDIRECT] = {"indirect light", gobo__fullscreen_vert, gobo__indirect_frag},
    [SHADER_HI_Z] = {"Hi-Z", gobo__fullscreen_vert, gobo__hi_z_frag},
    [SHADER_FIT_STRIPS] = {"fit strips", gobo__fullscreen_vert, gobo__fit_strips_frag},
    [SHADER_LIGHT] = {"light", gobo__volume_vert, gobo__light_frag},
    [SHADER_ALL_LIGHTS] = {"all lights", gobo__fullscreen_vert, gobo__all_lights_frag},
    [SHADER_FLAT_VOLUME] = {"flat volume", gobo__volume_vert, gobo__flat_frag},
    [SHADER_FOG] = {"fog", gobo__fullscreen_vert, gobo__fog_frag},
    [SHADER_SKY] = {"sky", gobo__fullscreen_vert, gobo__sky_frag},
    [SHADER_SKY_COPY] = {"sky copy", gobo__face_vert, gobo__sky_copy_frag},
    [SHADER_GGX_PREFILTER] = {"GGX prefilter", gobo__face_vert, gobo__ggx_prefilter_frag},
    [SHADER_SH_PROJECTION] = {"SH projection", gobo__face_vert, gobo__sh_projection_frag},
    [SHADER_FIND_EDGES] = {"find edges", gobo__fullscreen_vert, gobo__find_edges_frag},
    [SHADER_MLAA] = {"MLAA", gobo__fullscreen_vert, gobo__mlaa_frag},
    [SHADER_BEAM] = {"beam", gobo__volume_vert, gobo__beam_frag},
    [SHADER_BEAM_OCCLUDER] = {"beam occluder", gobo__beam_occluder_vert, gobo__beam_occluder_frag},
    [SHADER_BEAM_CLEAR] = {"beam clear", gobo__fullscreen_vert, gobo__beam_clear_frag},
    [SHADER_BEAM_BLUR] = {"beam blur", gobo__fullscreen_vert, gobo__beam_blur_frag},
    [SHADER_BEAM_ADD] = {"beam add", gobo__fullscreen_vert, gobo__beam_add_frag},
    [SHADER_OUTPUT] = {"output", gobo__fullscreen_vert, gobo__output_frag},
};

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

static const struct {
    const char *name;
    TextureUnit unit;
} SAMPLERS[] = {
    {"u_base_map", UNIT_BASE_MAP},
    {"u_normal_map", UNIT_NORMAL_MAP},
    {"u_metallic_roughness_map", UNIT_METALLIC_ROUGHNESS_MAP},
    {"u_emissive_map", UNIT_EMISSIVE_MAP},
    {"u_occlusion_map", UNIT_OCCLUSION_MAP},
    {"u_light_map", UNIT_LIGHT_MAP},
    {"u_cookie", UNIT_COOKIE},
    {"u_ies", UNIT_IES},
    {"u_shadow_atlas", UNIT_SHADOW_ATLAS},
    {"u_detail_table", UNIT_DETAIL_TABLE},
    {"u_light_table", UNIT_LIGHT_TABLE},
    {"u_grid", UNIT_GRID},
    {"u_cookie_atlas", UNIT_COOKIE_ATLAS},
    {"u_scene_depth", UNIT_SCENE_DEPTH},
    {"u_scene_albedo", UNIT_SCENE_ALBEDO},
    {"u_scene_normals", UNIT_SCENE_NORMALS},
    {"u_decal_albedo", UNIT_DECAL_ALBEDO},
    {"u_decal_normals", UNIT_DECAL_NORMALS},
    {"u_decal_gloss", UNIT_DECAL_GLOSS},
    {"u_decal_occlusion", UNIT_DECAL_OCCLUSION},
    {"u_coarse_depth", UNIT_COARSE_DEPTH},
    {"u_strips", UNIT_STRIPS},
    {"u_albedo", UNIT_ALBEDO},
    {"u_normals", UNIT_NORMALS},
    {"u_depth", UNIT_DEPTH},
    {"u_source", UNIT_SOURCE},
    {"u_edges", UNIT_EDGES},
    {"u_shadow_depths", UNIT_SHADOW_DEPTHS},
    {"u_reflected", UNIT_REFLECTED},
    {"u_occluders", UNIT_SOURCE},
};

enum { PREAMBLE_BYTES = 2048, INFO_LOG_BYTES = 1024 };

static void write_preamble(const Device *device, Features features, char text[PREAMBLE_BYTES])
{
#define FEATURE_TEXT(name) #name,
    static const char *const NAMES[] = {FEATURE_NAMES(FEATURE_TEXT)};
#undef FEATURE_TEXT
    int length =
        snprintf(text, PREAMBLE_BYTES, "#version %s\n#define GOBO_VARIANT\n#define TRAITS %d\n%s",
                 device->can.es ? "300 es" : "330 core", (int)(features & ANY_TRAIT),
                 device->can.software ? "#define ON_SOFTWARE\n" : "");
    for (int bit = 0; bit < FEATURE_COUNT; bit++)
        if (features >> (TRAIT_BITS + bit) & 1)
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

uint32_t gobo__attach(const Gl *gl, GLuint program, const char *prefix)
{
    GLuint block = frame_block_in(gl, program);
    if (block != GL_INVALID_INDEX)
        gl->UniformBlockBinding(program, block, GOBO_UNIFORM_BINDING);
    gl->UseProgram(program);
    uint32_t units = 0;
    for (size_t i = 0; i < COUNT_OF(SAMPLERS); i++) {
        char name[64];
        snprintf(name, sizeof name, "%s%s", prefix, SAMPLERS[i].name);
        GLint location = gl->GetUniformLocation(program, name);
        if (location < 0)
            continue;
        gl->Uniform1i(location, (GLint)SAMPLERS[i].unit);
        units |= 1u << SAMPLERS[i].unit;
    }
    return units;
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
static Program start(Device *device, Shader shader, Features features)
{
    const Gl *gl = &device->gl;
    char preamble[PREAMBLE_BYTES];
    write_preamble(device, features, preamble);
    Program program = {.shader = shader, .features = features, .name = gl->CreateProgram()};
    program.stages[0] =
        attach_stage(gl, program.name, GL_VERTEX_SHADER, preamble, FILES[shader].vertex);
    program.stages[1] =
        attach_stage(gl, program.name, GL_FRAGMENT_SHADER, preamble, FILES[shader].fragment);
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
    write_preamble(device, program->features, preamble);
    gobo__log(device->hooks, GOBO_LOG_ERROR, GOBO_ERROR_DRIVER,
              "the driver refused the %s shader: %s (%s)", FILES[program->shader].name, complaint,
              preamble);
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
    gobo__label(device, GL_PROGRAM, program->name, FILES[program->shader].name);
    gobo__attach(gl, program->name, "");
    for (size_t i = 0; i < UNIFORM_COUNT; i++)
        program->uniforms[i] = gl->GetUniformLocation(program->name, UNIFORMS[i]);
}

/* Where the program is, or would go. */
static size_t place_of(const Programs *programs, Shader shader, Features features)
{
    size_t low = 0;
    size_t high = programs->compiled.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const Program *program = &programs->compiled.items[middle];
        if (program->shader == shader ? program->features < features : program->shader < shader)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_variant(const Program *program, Shader shader, Features features)
{
    return program->shader == shader && program->features == features;
}

/* A grid's variant serves lights with fewer traits too. Taking one that is there keeps
 * a frame from compiling whenever some kind of light has left it. */
static Features widen_traits(const Programs *programs, Shader shader, Features features)
{
    Features last = features | ANY_TRAIT;
    for (size_t i = place_of(programs, shader, features); i < programs->compiled.count; i++) {
        const Program *program = &programs->compiled.items[i];
        if (program->shader != shader || program->features > last)
            break;
        if ((program->features & features) == features)
            return program->features;
    }
    return features;
}

static bool fail(Programs *programs, gobo_result result)
{
    if (!programs->failure)
        programs->failure = result;
    return false;
}

bool gobo__use_program(Device *device, Programs *programs, Shader shader, Features features)
{
    if (features & WITH(LIGHT_GRID))
        features = widen_traits(programs, shader, features);
    if (programs->current.name && is_variant(&programs->current, shader, features))
        return true;
    size_t count = programs->compiled.count;
    size_t place = place_of(programs, shader, features);
    if (place == count || !is_variant(&programs->compiled.items[place], shader, features)) {
        if (programs->failure == GOBO_ERROR_MEMORY)
            return false; /* the call has failed, and has said why */
        if (!ARRAY_RESIZE(device->hooks, &programs->compiled, count + 1))
            return fail(programs, REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a shader"));
        Program *slot = &programs->compiled.items[place];
        memmove(slot + 1, slot, (count - place) * sizeof *slot);
        *slot = start(device, shader, features);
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
