#include "host.h"

static void attach_shader(GLuint program, GLenum stage, const char *include, const char *code)
{
    const char *version = rig.api == API_GLES ? "#version 300 es\n" : "#version 330 core\n";
    const char *parts[] = {version, include, "precision highp float;\n", code};
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, COUNT(parts), parts, NULL);
    glCompileShader(shader);
    char complaint[1024] = "";
    glGetShaderInfoLog(shader, sizeof complaint, NULL, complaint);
    assert_string_equal(complaint, "");
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint host_program(const char *vertex, const char *include, const char *fragment)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, "", vertex);
    attach_shader(program, GL_FRAGMENT_SHADER, include, fragment);
    glLinkProgram(program);
    assert_ok(gobo_attach_program(rig.renderer, program));
    return program;
}

GLuint fullscreen_program(const char *include, const char *fragment)
{
    return host_program("uniform float window_depth;\n"
                        "void main() {\n"
                        "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;\n"
                        "    gl_Position = vec4(corner, 2.0 * window_depth - 1.0, 1.0);\n"
                        "}\n",
                        include, fragment);
}

void draw_fullscreen(GLuint program, float depth)
{
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    glUseProgram(program);
    glUniform1f(glGetUniformLocation(program, "window_depth"), depth);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glUseProgram(0);
    glDeleteVertexArrays(1, &vertex_array);
}

GLuint host_texture(const gobo_image *image)
{
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, image->width, image->height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, image->pixels);
    return name;
}

GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height)
{
    GLuint name;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    return name;
}

static const char PLANE_VERTEX[] =
    "uniform mat4 view_projection, model;\n"
    "uniform vec3 origin;\n"
    "out vec3 normal;\n"
    "void main() {\n"
    "    vec4 corner = vec4(float(gl_VertexID >> 1) - 0.5, 0, float(gl_VertexID & 1) - 0.5, 1);\n"
    "    normal = cross(model[2].xyz, model[0].xyz);\n"
    "    gl_Position = view_projection * vec4((model * corner).xyz - origin, 1);\n"
    "}\n";

static const char PLANE_FRAGMENT[] = "uniform vec3 albedo, emissive;\n"
                                     "uniform vec3 finish;\n"
                                     "in vec3 normal;\n"
                                     "void main() {\n"
                                     "    GoboSurface surface = gobo_default_surface();\n"
                                     "    surface.normal = normal;\n"
                                     "    surface.albedo = albedo;\n"
                                     "    surface.emissive = emissive;\n"
                                     "    surface.gloss = finish.x;\n"
                                     "    surface.metallic = finish.y;\n"
                                     "    surface.layers = uint(finish.z);\n"
                                     "    gobo_write_surface(surface);\n"
                                     "}\n";

static void draw_plane(const gobo_draw_context *context, void *user)
{
    HostPlane *plane = user;
    const gobo_material_desc *material = &plane->solid->material;
    GLuint program = plane->program;
    plane->shadow_draws += context->shadow;
    plane->colour_draws += !context->shadow;
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "view_projection"), 1, GL_FALSE,
                       context->view_projection);
    glUniformMatrix4fv(glGetUniformLocation(program, "model"), 1, GL_FALSE,
                       plane->solid->draw->transform);
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, context->origin);
    glUniform3fv(glGetUniformLocation(program, "albedo"), 1, material->color);
    glUniform3fv(glGetUniformLocation(program, "emissive"), 1, material->emissive);
    glUniform3f(glGetUniformLocation(program, "finish"), material->gloss, material->metallic,
                plane->solid->draw->layers);
    glBindVertexArray(plane->vertex_array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    if (plane->afterwards)
        plane->afterwards();
}

void add_host_plane(HostPlane *plane, Vec position, Vec size)
{
    *plane = (HostPlane){
        .solid = add_solid(GOBO_SHAPE_PLANE, position, size),
        .program =
            host_program(PLANE_VERTEX, gobo_get_glsl(GOBO_GLSL_WRITE_GBUFFER), PLANE_FRAGMENT),
        .custom = gobo_default_custom_draw(),
    };
    glGenVertexArrays(1, &plane->vertex_array);
    plane->custom.draw = draw_plane;
    plane->custom.user = plane;
    scene.frame.draw_count--;
    scene.frame.custom_draws = &plane->custom;
    scene.frame.custom_draw_count = 1;
}

void delete_host_plane(HostPlane *plane)
{
    glDeleteProgram(plane->program);
    glDeleteVertexArrays(1, &plane->vertex_array);
}
