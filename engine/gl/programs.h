/* Shader programs, compiled for each set of features on first use. */
#ifndef GOBO_GL_PROGRAMS_H
#define GOBO_GL_PROGRAMS_H

#include "base/array.h"
#include "gl/program_cache.h"
#include "gl/variants.h"

typedef enum Uniform {
    UNIFORM_MATERIAL,
    UNIFORM_LAYERING,
    UNIFORM_AMBIENT,
    UNIFORM_SKY,
    UNIFORM_FACE,
    UNIFORM_SH_LIGHTS,
    UNIFORM_VERTEX_LIGHTS,
    UNIFORM_CASCADES,
    UNIFORM_SHADOW_MATRIX,
    UNIFORM_ATLAS_COPY,
    UNIFORM_STRIP_RANGE,
    UNIFORM_FROST,
    UNIFORM_COLOR,
    UNIFORM_SETTINGS,
    UNIFORM_PASS, /* a struct of shaders/layouts that only one pass has */
    UNIFORM_COUNT
} Uniform;

typedef enum ProgramState {
    PROGRAM_STARTED, /* the driver has not yet been asked whether it linked */
    PROGRAM_LINKED,
    PROGRAM_PROVEN, /* it has drawn */
    PROGRAM_REFUSED
} ProgramState;

typedef struct Program {
    Variant variant;
    ProgramState state;
    GLuint name;       /* 0 once it is refused */
    GLuint stages[2];  /* its shaders, in PROGRAM_STARTED, unless it came from the cache */
    uint64_t key;      /* in the program cache */
    bool has_own_text; /* it ends with a material's own GLSL */
    GLint uniforms[UNIFORM_COUNT];
    SamplerUnits units;
} Program;

/* A material's own GLSL. Its texts are those of a resource, and last as long as that does. */
typedef struct OwnSource {
    const char *text, *label;
    bool refused; /* the driver has refused it, and stock shading takes its place */
} OwnSource;

typedef struct Programs {
    ARRAY(OwnSource) own;    /* by the slot that a Layering names */
    ARRAY(Program) compiled; /* sorted by shader, features and traits */
    Program current;
    ProgramCache cache;
    bool ahead; /* gobo__use_program() only starts to compile a new program, and gives false */
    gobo_result failure; /* the first since the caller cleared it */
} Programs;

/* Makes a variant's program current. False, with `failure` set, when it cannot be built: draw
 * nothing then. */
bool gobo__use_program(Device *device, Programs *programs, Variant variant);
/* Bracket every draw call with these. ANGLE compiles at a program's first draw, may fail there, and
 * would try again at each later one. The first function is false once a program has failed: draw
 * nothing then. */
bool gobo__begin_program_draw(Device *device, const Programs *programs);
void gobo__end_program_draw(Device *device, Programs *programs);
/* Finishes the programs that were started ahead: all, or those that need no waiting. With a driver
 * that cannot say which are ready, it finishes one. Returns how many are left, and changes the
 * current program. */
size_t gobo__finish_programs(Device *device, Programs *programs, bool all);
/* Points a host's program at gobo's block and at the includes' units, and leaves it current. Gives
 * the samplers that it reads. */
SamplerSet gobo__attach(const Gl *gl, GLuint program);
/* False for a program that has gobo's block, and has not been through gobo__attach(). */
bool gobo__is_attached(const Gl *gl, GLuint program);
/* Deletes the programs that end with the material's shader that `layering` names. */
void gobo__drop_own_programs(Device *device, Programs *programs, Layering layering);
void gobo__delete_programs(Device *device, Programs *programs);

#endif
