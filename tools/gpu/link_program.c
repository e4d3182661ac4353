/* For budgets.py. "link-program VERTEX FRAGMENT" gives two files of GLSL to the driver, and with no
 * arguments it prints the include that lights a host's shader. */
#include "common/canvas.h"
#include "common/console.h"
#include "common/context.h"
#include "common/program.h"

#include <stdio.h>
#include <stdlib.h>

/* The driver prints a program's code once it draws. Samplers of two types may not share a unit. */
static bool draw_with(GLuint program)
{
    Canvas canvas;
    if (!program || !create_canvas(1, 1, true, &canvas))
        return false;
    GLint uniforms = 0, unit = 0;
    glUseProgram(program);
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &uniforms);
    for (GLint i = 0; i < uniforms; i++) {
        char name[128];
        GLint size;
        GLenum type;
        glGetActiveUniform(program, (GLuint)i, sizeof name, NULL, &size, &type, name);
        if (type == GL_SAMPLER_2D || type == GL_SAMPLER_CUBE || type == GL_SAMPLER_2D_SHADOW ||
            type == GL_UNSIGNED_INT_SAMPLER_2D)
            glUniform1i(glGetUniformLocation(program, name), unit++);
    }
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas.framebuffer);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glFinish();
    return glGetError() == GL_NO_ERROR || print_error("the program cannot draw");
}

int main(int count, char **words)
{
    if (count == 1)
        return fputs(gobo_get_glsl(GOBO_GLSL_LIGHT), stdout) < 0;
    HiddenContext context;
    if (count != 3 || !open_hidden_context(API_GL, false, &context))
        return EXIT_USAGE;
    char *vertex = SDL_LoadFile(words[1], NULL), *fragment = SDL_LoadFile(words[2], NULL);
    bool linked =
        vertex && fragment
            ? draw_with(link_program((ShaderText){NULL, vertex}, (ShaderText){NULL, fragment}))
            : print_error("%s", SDL_GetError());
    SDL_free(vertex);
    SDL_free(fragment);
    close_hidden_context(&context);
    return linked ? EXIT_SUCCESS : EXIT_FAILURE;
}
