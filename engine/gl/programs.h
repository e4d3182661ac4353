/* Shader programs, compiled for each set of features on first use. */
#ifndef GOBO_GL_PROGRAMS_H
#define GOBO_GL_PROGRAMS_H

#include "base/array.h"
#include "gl/device.h"
#include "layouts/lights.h"

typedef enum Shader {
    SHADER_GBUFFER,
    SHADER_SHADOW,
    SHADER_ATLAS_COPY,
    SHADER_FORWARD,
    SHADER_TINT,
    SHADER_MERGE_DECALS,
    SHADER_INDIRECT,
    SHADER_HI_Z,
    SHADER_FIT_STRIPS,
    SHADER_LIGHT,
    SHADER_ALL_LIGHTS,
    SHADER_FLAT_VOLUME,
    SHADER_FOG,
    SHADER_SKY,
    SHADER_SKY_COPY,
    SHADER_GGX_PREFILTER,
    SHADER_SH_PROJECTION,
    SHADER_FIND_EDGES,
    SHADER_MLAA,
    SHADER_BEAM,
    SHADER_BEAM_OCCLUDER,
    SHADER_BEAM_CLEAR,
    SHADER_BEAM_BLUR,
    SHADER_BEAM_ADD,
    SHADER_OUTPUT
} Shader;

/* Each becomes a #define of the same name. */
/* clang-format off */
#define FEATURE_NAMES(X)                                                                           \
    X(SHADING_PHONG) X(SHADING_BLINN)                                                              \
    X(BASE_MAP) X(NORMAL_MAP) X(METALLIC_ROUGHNESS_MAP) X(EMISSIVE_MAP)                            \
    X(ALPHA_MASK) X(ALPHA_BLEND) X(TANGENTS) X(VERTEX_COLORS) X(PER_VERTEX) X(SH_AMBIENT)          \
    X(OCCLUSION_MAP) X(LIGHT_MAP) X(SRGB_MAPS) X(ALPHA_ADD) X(UNLIT) X(FOG) X(MIRRORED_NORMALS)    \
    X(LIGHT_GRID) X(LOWER_TIERS) X(HIDDEN_SIDES) X(BEFORE_DECALS) X(OVERLAY) X(THROUGH_GLASS)      \
    X(VOLUME_MESH) X(FITTED) X(COARSE) X(FROM_LEVEL) X(BASE_PASS) X(FLAT_COLOR)                    \
    X(REFLECTIONS) X(SKY_MAP) X(SMOOTH_GLOSS) X(MLAA) X(SUPERSAMPLED)                      \
    X(TONE_NEUTRAL) X(TONE_ACES) X(LINEAR_OUTPUT) X(TARGET_ENCODES) X(WRITE_DEPTH) X(DEBUG_VIEW)    \
    X(TRANSMISSION)
/* clang-format on */

#define FEATURE_BIT(name) FEATURE_BIT_##name,
enum { FEATURE_NAMES(FEATURE_BIT) FEATURE_COUNT };
#undef FEATURE_BIT

/* The low bits are a light's traits, which become the macro TRAITS. */
typedef uint64_t Features;
_Static_assert(TRAIT_BITS + FEATURE_COUNT <= 64, "every feature has a bit");
#define WITH(name) ((Features)1 << (TRAIT_BITS + FEATURE_BIT_##name))
#define WITH_IF(name, condition) ((condition) ? WITH(name) : 0)

typedef enum Uniform {
    UNIFORM_MATERIAL,
    UNIFORM_AMBIENT,
    UNIFORM_SKY,
    UNIFORM_FACE,
    UNIFORM_SH_LIGHTS,
    UNIFORM_VERTEX_LIGHTS,
    UNIFORM_CASCADES,
    UNIFORM_SHADOW_MATRIX,
    UNIFORM_ATLAS_COPY,
    UNIFORM_STRIP_RANGE,
    UNIFORM_COLOR,
    UNIFORM_SETTINGS,
    UNIFORM_COUNT
} Uniform;

typedef struct Program {
    Shader shader;
    Features features;
    GLuint name;      /* 0 when the driver refused it */
    GLuint stages[2]; /* until the driver has been asked how it went */
    GLint uniforms[UNIFORM_COUNT];
} Program;

typedef struct Programs {
    ARRAY(Program) compiled; /* sorted by shader, then features */
    Program current;
    bool ahead;          /* using one only starts to compile it, and gives false */
    gobo_result failure; /* the first since the caller cleared it */
} Programs;

/* Makes it current. False, with `failure` set, when it cannot be built: draw nothing then. */
bool gobo__use_program(Device *device, Programs *programs, Shader shader, Features features);
/* Takes delivery of those that were started ahead: all, or what can be had without waiting. A
 * driver that cannot say gives one. Returns how many are left, and changes the current program. */
size_t gobo__finish_programs(Device *device, Programs *programs, bool all);
/* Points a program's block and samplers, whose names start with `prefix`, at their places. Leaves
 * it current. Gives a bit for each TextureUnit that it reads. */
uint32_t gobo__attach(const Gl *gl, GLuint program, const char *prefix);
/* False for a program that has gobo's block, and has not been through that. */
bool gobo__is_attached(const Gl *gl, GLuint program);
void gobo__delete_programs(Device *device, Programs *programs);

#endif
