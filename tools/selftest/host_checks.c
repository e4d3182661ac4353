/* Where gobo meets a game: its shaders, its framebuffers and its loading screen. */
#include "common/program.h"
#include "selftest/stage.h"

#define FLOOR_VERTEX(outputs, ending)                                                              \
    "uniform mat4 view_projection;\n"                                                              \
    "uniform vec3 origin;\n"                                                                       \
    "out vec3 place;" outputs "\n"                                                                 \
    "void main() {\n"                                                                              \
    "    place = vec3(gl_VertexID / 2 * 8 - 4, 0, gl_VertexID % 2 * 8 - 4) - origin;\n"            \
    "    gl_Position = view_projection * vec4(place, 1.0);" ending "\n"                            \
    "}\n"

#define MATTE_SURFACE "GoboSurface surface = gobo_default_surface(); surface.gloss = 0.0;\n"

static void draw_floor(const gobo_draw_context *context, void *user)
{
    const Stage *stage = user;
    use_program_in(stage->program, context, 0);
    if (stage->custom.stage == GOBO_STAGE_DECALS)
        glDisable(GL_DEPTH_TEST);
    glBindVertexArray(stage->no_vertices);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void add_host_floor(Stage *stage, gobo_stage when, gobo_glsl include, const char *code)
{
    hang_light(stage, GOBO_LIGHT_SPOT);
    glDeleteProgram(stage->program);
    stage->program = link_program((ShaderText){NULL, FLOOR_VERTEX("", "")},
                                  (ShaderText){gobo_get_glsl(include), code});
    gobo_attach_program(stage->renderer, stage->program);
    stage->custom = gobo_default_custom_draw();
    stage->custom.draw = draw_floor;
    stage->custom.user = stage;
    stage->custom.stage = when;
    stage->frame.custom_draws = &stage->custom;
    stage->frame.custom_draw_count = 1;
    stage->frame.draw_count = when == GOBO_STAGE_DECALS;
}

static void gbuffer_include(Stage *stage)
{
    if (needs_floats(stage))
        add_host_floor(stage, GOBO_STAGE_GBUFFER, GOBO_GLSL_WRITE_GBUFFER,
                       "void main() {" MATTE_SURFACE "gobo_write_surface(surface); }");
}

static void light_include(Stage *stage)
{
    add_host_floor(stage, GOBO_STAGE_OPAQUE, GOBO_GLSL_LIGHT,
                   "in vec3 place; void main() {" MATTE_SURFACE
                   "gobo_write_light(gobo_light_surface(surface, place), 1.0, place); }");
}

static void shade_host_floor(Stage *stage)
{
    stage->lights[0].shadow = true;
    stage->custom.cast_shadow = false;
    stage->draws[0].layers = 2; /* gobo's own floor is hidden */
    stage->frame.draw_count = 1;
    add_shade(stage);
}

static void shadowed_include(Stage *stage)
{
    light_include(stage);
    shade_host_floor(stage);
}

/* Smoke shows a quarter of what arrives. The corners are under a roof, but for those at +X. */
static float smoke_by_corners(const Stage *stage, float x, float z, int channel)
{
    (void)z;
    return 0.25f * stage->lights[0].color[channel] * stage->lights[0].intensity * (x + 4) / 8;
}

static void smoke_include(Stage *stage)
{
    light_include(stage);
    shade_host_floor(stage);
    stage->lights[0].type = GOBO_LIGHT_DIRECTIONAL;
    stage->draws[1].transform[0] = stage->draws[1].transform[10] = 12;
    stage->draws[1].transform[12] = -6;
    glDeleteProgram(stage->program);
    stage->program = link_program(
        (ShaderText){gobo_get_glsl(GOBO_GLSL_LIGHT),
                     FLOOR_VERTEX("out vec3 light;", "light = gobo_light_smoke(place, 0.0);")},
        (ShaderText){NULL, "in highp vec3 light; out highp vec4 color;\n"
                           "void main() { color = vec4(light, 1.0); }"});
    gobo_attach_program(stage->renderer, stage->program);
    stage->expected = smoke_by_corners;
    needs_floats(stage);
}

static float dimmed(const Stage *stage, float x, float z, int channel)
{
    (void)stage, (void)x, (void)z, (void)channel;
    return 0.4f;
}

static void decal_include(Stage *stage)
{
    if (needs_floats(stage))
        add_host_floor(stage, GOBO_STAGE_DECALS, GOBO_GLSL_DECAL,
                       "void main() { GoboDecal decal = gobo_default_decal();\n"
                       "decal.albedo = vec3(0.0); decal.albedo_opacity = 0.6;\n"
                       "gobo_write_decal(decal); }");
    stage->filter = dimmed;
}

static void srgb_target(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT);
    glBindRenderbuffer(GL_RENDERBUFFER, stage->canvas.color);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_SRGB8_ALPHA8, SIDE, SIDE);
}

static void linear_target(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT)->intensity = 50;
    if (needs_floats(stage))
        replace_canvas(stage, SIDE, true);
}

static void resize(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_SPOT);
    draw_stage(stage);
    replace_canvas(stage, 2 * SIDE + 3, false);
}

static void compiled_ahead(Stage *stage)
{
    hang_light(stage, GOBO_LIGHT_POINT);
    stage->frame.shading = GOBO_SHADING_PHONG; /* which nothing else has compiled */
    size_t left;
    gobo_start_shaders(stage->renderer, &stage->frame);
    gobo_poll_shaders(stage->renderer, &left);
}

const Check HOST_CHECKS[] = {
    {"G-buffer include", gbuffer_include, ON_TILES},
    {"light include", light_include, ON_BOTH_PATHS},
    {"light include in shadow", shadowed_include, ON_TILES},
    {"smoke at vertices in shadow", smoke_include, ON_TILES},
    {"decal include", decal_include, ON_TILES},
    {"sRGB framebuffer", srgb_target, ON_TILES},
    {"linear output", linear_target, ON_TILES},
    {"resize", resize, ON_TILES | 1 << MESHES},
    {"shaders compiled ahead", compiled_ahead, ON_TILES},
    {NULL, NULL, 0},
};
