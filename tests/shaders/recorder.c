#include "recorder.h"

#include "common/console.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *folder, *version_line;

void require(bool condition)
{
    if (!condition)
        exit(EXIT_FAILURE); /* the log has said why */
}

void save_shader(const char *stage, GLsizei count, const char *const *parts)
{
    static int saved;
    char path[4096];
    snprintf(path, sizeof path, "%s/%d.%s", folder, saved++, stage);
    FILE *file = fopen(path, "w");
    require(file || print_error("cannot write %s", path));
    for (GLsizei i = 0; i < count; i++)
        fputs(parts[i], file);
    fclose(file);
}

static void GLAD_API_PTR record_source(GLuint shader, GLsizei count, const GLchar *const *parts,
                                       const GLint *lengths)
{
    require(!lengths || print_error("strings with lengths are not recorded"));
    GLint type;
    glGetShaderiv(shader, GL_SHADER_TYPE, &type);
    save_shader(type == GL_VERTEX_SHADER ? "vert" : "frag", count, parts);
    const char *empty =
        type == GL_VERTEX_SHADER ? "void main() { gl_Position = vec4(0); }\n" : "void main() {}\n";
    glShaderSource(shader, 2, (const char *[]){version_line, empty}, NULL);
}

/* Some variants are only for GPUs, which gobo tells from software drivers by name. */
static const GLubyte *GLAD_API_PTR pose_as_gpu(GLenum name)
{
    return name == GL_RENDERER ? (const GLubyte *)"GPU" : glGetString(name);
}

static const GLubyte *GLAD_API_PTR pose_as_software(GLenum name)
{
    return name == GL_RENDERER ? (const GLubyte *)"llvmpipe" : glGetString(name);
}

static void GLAD_API_PTR say_few_subpixel_bits(GLenum name, GLint *values)
{
    glGetIntegerv(name, values);
    if (name == GL_SUBPIXEL_BITS)
        *values = 4;
}

static void *load(const char *name, GLADapiproc get_string)
{
    union {
        void *object;
        GLADapiproc function;
    } address = {SDL_GL_GetProcAddress(name)};
    if (strcmp(name, "glShaderSource") == 0)
        address.function = (GLADapiproc)record_source;
    if (strcmp(name, "glGetIntegerv") == 0)
        address.function = (GLADapiproc)say_few_subpixel_bits;
    if (strcmp(name, "glGetString") == 0)
        address.function = get_string;
    return address.object;
}

void *load_as_gpu(const char *name)
{
    return load(name, (GLADapiproc)pose_as_gpu);
}

void *load_as_software(const char *name)
{
    return load(name, (GLADapiproc)pose_as_software);
}
