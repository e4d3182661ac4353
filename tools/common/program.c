#include "common/program.h"

#include "common/console.h"

static void attach_shader(GLuint program, GLenum stage, ShaderText text, char *complaint,
                          GLsizei room)
{
    const char *version =
        GLAD_GL_VERSION_3_3 ? "#version 330 core\n" : "#version 300 es\nprecision highp float;\n";
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3,
                   (const char *[]){version, text.include ? text.include : "", text.code}, NULL);
    glCompileShader(shader);
    if (!complaint[0])
        glGetShaderInfoLog(shader, room, NULL, complaint);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint link_program(ShaderText vertex, ShaderText fragment)
{
    char complaint[1024] = "";
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex, complaint, sizeof complaint);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment, complaint, sizeof complaint);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    if (!complaint[0])
        glGetProgramInfoLog(program, sizeof complaint, NULL, complaint);
    print_error("the driver refused a shader: %s", complaint);
    glDeleteProgram(program);
    return 0;
}

void use_program_in(GLuint program, const gobo_draw_context *context, float seconds)
{
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "view_projection"), 1, GL_FALSE,
                       context->view_projection);
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, context->origin);
    glUniform1f(glGetUniformLocation(program, "seconds"), seconds);
}
