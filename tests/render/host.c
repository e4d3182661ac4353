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

GLuint link_host_program(const char *vertex_include, const char *vertex, const char *include,
                         const char *fragment)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_include, vertex);
    attach_shader(program, GL_FRAGMENT_SHADER, include, fragment);
    glLinkProgram(program);
    return program;
}

GLuint host_program(const char *vertex, const char *include, const char *fragment)
{
    GLuint program = link_host_program("", vertex, include, fragment);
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

const char PLANE_VERTEX[] =
    "uniform mat4 view_projection, model;\n"
    "uniform vec3 origin;\n"
    "out vec3 normal, position;\n"
    "void main() {\n"
    "    vec4 corner = vec4(float(gl_VertexID >> 1) - 0.5, 0, float(gl_VertexID & 1) - 0.5, 1);\n"
    "    normal = cross(model[2].xyz, model[0].xyz);\n"
    "    position = (model * corner).xyz - origin;\n"
    "    gl_Position = view_projection * vec4(position, 1);\n"
    "}\n";

const char *plane_fragment(const char *ending)
{
    enum { BYTES = 2048 };
    char *text = scratch(BYTES);
    snprintf(text, BYTES,
             "uniform vec3 albedo, emissive;\n"
             "uniform vec4 finish;\n"
             "in vec3 normal, position;\n"
             "void main() {\n"
             "    GoboSurface surface = gobo_default_surface();\n"
             "    surface.normal = normal;\n"
             "    surface.albedo = albedo;\n"
             "    surface.emissive = emissive;\n"
             "    surface.gloss = finish.x;\n"
             "    surface.metallic = finish.y;\n"
             "    surface.layers = uint(finish.z);\n"
             "    float alpha = finish.w;\n"
             "    %s\n"
             "}\n",
             ending);
    return text;
}

gobo_custom_draw *add_custom(gobo_stage stage, void (*draw)(const gobo_draw_context *, void *),
                             void *user)
{
    assert_true(scene.frame.custom_draw_count < MAX_CUSTOM_DRAWS);
    gobo_custom_draw *custom = &scene.custom_draws[scene.frame.custom_draw_count++];
    *custom = gobo_default_custom_draw();
    custom->draw = draw;
    custom->user = user;
    custom->stage = stage;
    scene.frame.custom_draws = scene.custom_draws;
    return custom;
}

static void draw_plane(const gobo_draw_context *context, void *user)
{
    HostPlane *plane = user;
    const gobo_material_desc *material = &plane->solid->material;
    GLuint program = plane->program;
    plane->shadow_draws += context->shadow;
    plane->colour_draws += !context->shadow;
    if (plane->beforehand)
        plane->beforehand();
    glUseProgram(program);
    glUniformMatrix4fv(glGetUniformLocation(program, "view_projection"), 1, GL_FALSE,
                       context->view_projection);
    glUniformMatrix4fv(glGetUniformLocation(program, "model"), 1, GL_FALSE,
                       plane->solid->draw->transform);
    glUniform3fv(glGetUniformLocation(program, "origin"), 1, context->origin);
    glUniform3fv(glGetUniformLocation(program, "albedo"), 1, material->color);
    glUniform3fv(glGetUniformLocation(program, "emissive"), 1, material->emissive);
    glUniform4f(glGetUniformLocation(program, "finish"), material->gloss, material->metallic,
                plane->solid->draw->layers, material->opacity);
    glBindVertexArray(plane->vertex_array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    if (plane->afterwards)
        plane->afterwards();
}

void stage_host_plane(HostPlane *plane, Solid *solid, gobo_stage stage, const char *ending)
{
    gobo_glsl include = stage == GOBO_STAGE_GBUFFER  ? GOBO_GLSL_WRITE_GBUFFER
                        : stage == GOBO_STAGE_DECALS ? GOBO_GLSL_DECAL
                                                     : GOBO_GLSL_LIGHT;
    *plane = (HostPlane){
        .solid = solid,
        .program = host_program(PLANE_VERTEX, gobo_get_glsl(include), plane_fragment(ending)),
        .custom = add_custom(stage, draw_plane, plane),
    };
    glGenVertexArrays(1, &plane->vertex_array);
    scene.frame.draw_count = (size_t)(solid - scene.solids) < scene.frame.draw_count
                                 ? (size_t)(solid - scene.solids)
                                 : scene.frame.draw_count;
}

void add_host_plane(HostPlane *plane, Vec position, Vec size)
{
    stage_host_plane(plane, add_solid(GOBO_SHAPE_PLANE, position, size), GOBO_STAGE_GBUFFER,
                     "gobo_write_surface(surface);");
}

void bound_host_plane(HostPlane *plane)
{
    const float *transform = plane->solid->draw->transform;
    for (int k = 0; k < 3; k++) {
        float reach = 0.5f * (fabsf(transform[k]) + fabsf(transform[8 + k]));
        plane->custom->bounds_min[k] = transform[12 + k] - reach;
        plane->custom->bounds_max[k] = transform[12 + k] + reach;
    }
}

void add_every_stage(HostPlane planes[HOST_STAGES])
{
    static const char *const ENDINGS[HOST_STAGES] = {
        "gobo_write_surface(surface);",
        "GoboDecal decal = gobo_default_decal(); decal.occlusion = 0.5; gobo_write_decal(decal);",
        WRITE_LIT, WRITE_LIT, "gobo_write_sky(vec3(0.25));"};
    Solid *solids[HOST_STAGES];
    for (int i = 0; i < HOST_STAGES; i++)
        solids[i] = add_solid(GOBO_SHAPE_PLANE, vec(i - 2, 1.9, -1), grey(0.8));
    for (int i = 0; i < HOST_STAGES; i++)
        stage_host_plane(&planes[i], solids[i], i, ENDINGS[i]);
    store(scene.frame.fog.color, grey(0.1));
    scene.frame.fog.density = 0.02f;
    static const gobo_haze_volume SMOKE = {
        GOBO_SHAPE_SPHERE, {[0] = 2, [5] = 2, [10] = 2, [13] = 1, [15] = 1}, 0.1f};
    scene.frame.haze_volumes = &SMOKE;
    scene.frame.haze_volume_count = 1;
    scene.frame.haze_absorbs = true;
}

void delete_every_stage(HostPlane planes[HOST_STAGES])
{
    for (int i = 0; i < HOST_STAGES; i++)
        delete_host_plane(&planes[i]);
}

void forgive_forward_decals(void)
{
    if (rig.log.warnings)
        assert_non_null(strstr(rig.log.message, "GOBO_STAGE_DECALS"));
    rig.log.warnings = 0;
}

void delete_host_plane(HostPlane *plane)
{
    glDeleteProgram(plane->program);
    glDeleteVertexArrays(1, &plane->vertex_array);
}

void define_for_host_plane(HostPlane *plane, const char *name, const char *ending)
{
    bool lit = plane->custom->stage != GOBO_STAGE_GBUFFER;
    const char *include = gobo_get_glsl(lit ? GOBO_GLSL_LIGHT : GOBO_GLSL_WRITE_GBUFFER);
    size_t bytes = strlen(name) + strlen(include) + sizeof "#define \n";
    char *text = scratch(bytes);
    snprintf(text, bytes, "#define %s\n%s", name, include);
    glDeleteProgram(plane->program);
    plane->program = host_program(PLANE_VERTEX, text, plane_fragment(ending));
}

GLuint host_cube(const gobo_image *face)
{
    GLuint cube;
    glGenTextures(1, &cube);
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    for (GLenum i = 0; i < 6; i++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i, 0, GL_RGBA8, face->width, face->height, 0,
                     GL_RGBA, GL_UNSIGNED_BYTE, face->pixels);
    return cube;
}

void add_host_floor(HostPlane *plane, gobo_stage stage, const char *ending)
{
    Solid *floor = add_floor();
    floor->draw->cast_shadow = false;
    store(floor->material.color, srgb8(230, 220, 200));
    stage_host_plane(plane, floor, stage, ending);
    plane->custom->cast_shadow = false;
}
