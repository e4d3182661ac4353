/* The host's own shader programs. Failures are printed. */
#ifndef GOBO_COMMON_PROGRAM_H
#define GOBO_COMMON_PROGRAM_H

#include "host_gl.h"

#include <gobo/gobo.h>

/* GLSL with no #version line: the context's is put first. */
typedef struct ShaderText {
    const char *include; /* from gobo_get_glsl(), or NULL */
    const char *code;
} ShaderText;

/* 0 when the driver refuses it. */
GLuint link_program(ShaderText vertex, ShaderText fragment);
/* Call it in a custom draw. Sets the uniforms view_projection, origin and seconds. */
void use_program_in(GLuint program, const gobo_draw_context *context, float seconds);

#endif
