#include "nave/effects.h"

#include "common/program.h"
#include "nave/plan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOTES = 1800 };

/* Each mote wanders about a home in the box `extent`, and is lit once, at its centre. One that
 * would be under two pixels wide is drawn that wide and fainter, so that it does not twinkle. */
static const char DUST_VERTEX[] =
    "uniform mat4 view_projection;\n"
    "uniform vec3 origin, extent;\n"
    "uniform float seconds;\n"
    "uniform vec2 size;\n"
    "flat out vec3 centre, light;\n"
    "out vec2 corner;\n"
    "void main() {\n"
    "    uvec3 bits = uint(gl_InstanceID + 1) * uvec3(0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du);\n"
    "    bits = (bits ^ bits.yzx >> 15) * 0x2C1B3C6Du;\n"
    "    vec3 home = vec3(bits >> 8) / 16777216.0;\n"
    "    vec3 place = vec3(2.0 * home.x - 1.0, fract(home.y - 0.006 * seconds), home.z) * extent;\n"
    "    centre = place + 0.4 * sin(seconds * 0.3 * (0.5 + home) + 50.0 * home.zxy) - origin;\n"
    "    vec4 clip = view_projection * vec4(centre, 1.0);\n"
    "    float pixels = 0.022 * size.y / max(clip.w, 0.1), drawn = clamp(pixels, 1.5, 4.0);\n"
    "    float ends = smoothstep(0.0, 1.0, min(place.y, extent.y - place.y));\n"
    "    light = gobo_light_smoke(centre, 0.1) * (ends * min(pixels * pixels / 2.25, 1.0));\n"
    "    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
    "    gl_Position = clip + vec4(corner * 2.0 * drawn / size * clip.w, 0.0, 0.0);\n"
    "}\n";

static const char DUST_FRAGMENT[] =
    "flat in vec3 centre, light;\n"
    "in vec2 corner;\n"
    "void main() {\n"
    "    gobo_add_light(light, 2.0 * smoothstep(0.0, 1.0, 1.0 - length(corner)), centre);\n"
    "}\n";

/* A fan around `pool`: its x, level and z, and its radius. */
static const char WATER_VERTEX[] =
    "uniform mat4 view_projection;\n"
    "uniform vec3 origin;\n"
    "uniform vec4 pool;\n"
    "out vec3 position;\n"
    "out vec2 place;\n"
    "void main() {\n"
    "    float angle = float(gl_VertexID) * (6.2831853 / 32.0);\n"
    "    place = vec2(sin(angle), cos(angle)) * pool.w;\n"
    "    position = pool.xyz + vec3(place.x, 0.0, place.y) - origin;\n"
    "    gl_Position = view_projection * vec4(position, 1.0);\n"
    "}\n";

/* Rings spread from three drips. They tilt the surface, and bend the light that clouds it. */
static const char WATER_FRAGMENT[] =
    "uniform float seconds;\n"
    "in vec3 position;\n"
    "in vec2 place;\n"
    "void main() {\n"
    "    vec2 slope = vec2(0.0);\n"
    "    for (float drip = 1.0; drip < 4.0; drip++) {\n"
    "        vec2 away = place - 0.9 * vec2(sin(2.4 * drip), cos(2.4 * drip));\n"
    "        float far = length(away);\n"
    "        slope += away / (far + 0.1) * sin(far * (7.0 + 2.0 * drip) - 2.5 * seconds) /\n"
    "                 (8.0 + 8.0 * far);\n"
    "    }\n"
    "    GoboSurface water = gobo_default_surface();\n"
    "    water.normal = vec3(slope.x, 1.0, slope.y) * vec3(2.0, 1.0, 2.0);\n"
    "    water.albedo = vec3(0.55, 0.8, 0.85);\n"
    "    water.gloss = 0.88;\n"
    "    vec3 light = gobo_light_surface(water, position + vec3(slope.x, 0.0, slope.y));\n"
    "    float deep = gobo_scene_depth(gl_FragCoord.xy) - gobo_view_depth(position);\n"
    "    gobo_write_light(light, 1.0 - exp(-1.6 * deep), position);\n"
    "}\n";

static void draw_dust(const gobo_draw_context *context, void *user)
{
    const Effects *effects = user;
    GLuint program = effects->dust_program;
    use_program_in(program, context, effects->seconds);
    glUniform3f(glGetUniformLocation(program, "extent"), NAVE_WALL, VAULT_SPRING, CHANCEL_FRONT);
    glUniform2f(glGetUniformLocation(program, "size"), (float)context->textures.width,
                (float)context->textures.height);
    glBindVertexArray(effects->no_vertices);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, MOTES);
}

static void draw_water(const gobo_draw_context *context, void *user)
{
    const Effects *effects = user;
    GLuint program = effects->water_program;
    use_program_in(program, context, effects->seconds);
    glUniform4f(glGetUniformLocation(program, "pool"), 0, WATER_LEVEL, POOL_PLACE,
                POOL_RADIUS + 0.05f);
    glBindVertexArray(effects->no_vertices);
    glDrawArrays(GL_TRIANGLE_FAN, 0, 32);
}

bool create_effects(gobo_renderer *renderer, Effects *effects)
{
    static const char DEFINES[] =
        "#define GOBO_BOUNCE_LIGHT\n#define GOBO_REFLECTIONS\n#define GOBO_SCENE_REFLECTIONS\n";
    size_t size = sizeof DEFINES + strlen(gobo_get_glsl(GOBO_GLSL_LIGHT));
    char *light = malloc(size);
    if (!light)
        return false;
    snprintf(light, size, "%s%s", DEFINES, gobo_get_glsl(GOBO_GLSL_LIGHT));
    effects->dust_program =
        link_program((ShaderText){light, DUST_VERTEX}, (ShaderText){light, DUST_FRAGMENT});
    effects->water_program =
        link_program((ShaderText){NULL, WATER_VERTEX}, (ShaderText){light, WATER_FRAGMENT});
    free(light);
    glGenVertexArrays(1, &effects->no_vertices);
    for (int i = 0; i < COUNT_OF(effects->draws); i++) {
        effects->draws[i] = gobo_default_custom_draw();
        effects->draws[i].draw = i ? draw_water : draw_dust;
        effects->draws[i].user = effects;
        effects->draws[i].stage = GOBO_STAGE_TRANSPARENT;
    }
    gobo_custom_draw *water = &effects->draws[1];
    glm_vec3_copy((vec3){-POOL_RADIUS, WATER_LEVEL, POOL_PLACE - POOL_RADIUS}, water->bounds_min);
    glm_vec3_copy((vec3){POOL_RADIUS, WATER_LEVEL, POOL_PLACE + POOL_RADIUS}, water->bounds_max);
    return effects->dust_program && effects->water_program &&
           gobo_attach_program(renderer, effects->dust_program) == GOBO_OK &&
           gobo_attach_program(renderer, effects->water_program) == GOBO_OK;
}

void destroy_effects(Effects *effects)
{
    if (!effects->no_vertices)
        return;
    glDeleteProgram(effects->dust_program);
    glDeleteProgram(effects->water_program);
    glDeleteVertexArrays(1, &effects->no_vertices);
}

void stage_effects(Effects *effects, float seconds, gobo_frame *frame)
{
    effects->seconds = seconds;
    frame->custom_draws = effects->draws;
    frame->custom_draw_count = COUNT_OF(effects->draws);
}
