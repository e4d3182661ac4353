/* Three of a host's own shaders between gobo's passes: a painted ring on whatever lies below it, a
 * starry sky, and smoke that the lights colour. */
#include "common/console.h" /* these stand for the game's own log, context and shader loader */
#include "common/context.h"
#include "common/program.h"

#include <SDL.h>
#include <gobo/gobo.h>

typedef struct Effect {
    GLuint program;
    GLsizei quads;
} Effect;

static GLuint no_vertices; /* the vertex shaders work from gl_VertexID */
static float seconds;

/* Covers the screen at the far plane. A game would draw a box around a small decal. */
static const char SCREEN_VERTEX[] =
    "void main() {\n"
    "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
    "    gl_Position = gobo_at_far_plane(vec4(corner, 0, 1));\n"
    "}\n";

static const char RING_FRAGMENT[] =
    "uniform vec3 origin;\n"
    "void main() {\n"
    "    vec3 world = origin + gobo_scene_position(gl_FragCoord.xy);\n"
    "    float paint = 1.0 - smoothstep(0.2, 0.22, abs(length(world.xz) - 1.8));\n"
    "    GoboDecal decal = gobo_default_decal();\n"
    "    decal.albedo = vec3(0.9, 0.6, 0.02), decal.albedo_opacity = paint;\n"
    "    decal.gloss = 0.8, decal.gloss_opacity = paint;\n"
    "    gobo_write_decal(decal);\n"
    "}\n";

static const char SKY_FRAGMENT[] =
    "void main() {\n"
    "    vec3 ray = normalize(gobo_scene_position(gl_FragCoord.xy));\n"
    "    vec3 cell = floor(ray * 300.0);\n"
    "    float star = step(0.998, fract(sin(dot(cell, vec3(12.9, 78.2, 37.7))) * 437.5));\n"
    "    vec3 dusk = mix(vec3(0.3, 0.1, 0.12), vec3(0.01, 0.02, 0.08), sqrt(abs(ray.y) * 3.0));\n"
    "    gobo_write_sky(max(dusk, 0.0) + star * max(ray.y, 0.0) * 4.0);\n"
    "}\n";

/* Puffs face the camera, and are lit at their corners. */
static const char SMOKE_VERTEX[] =
    "uniform mat4 view_projection;\n"
    "uniform vec3 origin;\n"
    "uniform float seconds;\n"
    "out vec3 position, light;\n"
    "out vec2 corner;\n"
    "out float age;\n"
    "void main() {\n"
    "    float id = float(gl_InstanceID);\n"
    "    age = fract(id * 0.618 + seconds * 0.1);\n"
    "    vec3 centre = vec3(sin(id * 7.1), 0.0, cos(id * 3.3)) * (0.2 + age * age);\n"
    "    centre += vec3(0.0, 3.6 * age, 0.0) - origin;\n"
    "    vec3 right = normalize(cross(centre, vec3(0, 1, 0))), up = cross(right, "
    "normalize(centre));\n"
    "    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
    "    position = centre + (right * corner.x + up * corner.y) * 0.3;\n"
    "    light = gobo_light_smoke(position, 0.3);\n"
    "    gl_Position = view_projection * vec4(position, 1.0);\n"
    "}\n";

static const char SMOKE_FRAGMENT[] =
    "in vec3 position, light;\n"
    "in vec2 corner;\n"
    "in float age;\n"
    "void main() {\n"
    "    float gap = gobo_scene_depth(gl_FragCoord.xy) - gobo_view_depth(position);\n"
    "    float alpha = smoothstep(0.0, 1.0, 1.0 - length(corner)) * smoothstep(0.0, 0.4, gap);\n"
    "    gobo_write_light(light, 0.3 * alpha * (1.0 - age), position);\n"
    "}\n";

static void draw_effect(const gobo_draw_context *context, void *user)
{
    const Effect *effect = user;
    use_program_in(effect->program, context, seconds);
    glBindVertexArray(no_vertices);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, effect->quads);
}

static void draw_through_depth(const gobo_draw_context *context, void *user)
{
    glDisable(GL_DEPTH_TEST);
    draw_effect(context, user);
}

static gobo_custom_draw create_effect(gobo_renderer *renderer, gobo_stage stage, const char *vertex,
                                      const char *fragment, Effect *effect)
{
    const char *light = gobo_get_glsl(GOBO_GLSL_LIGHT), *decal = gobo_get_glsl(GOBO_GLSL_DECAL);
    effect->program =
        link_program((ShaderText){light, vertex},
                     (ShaderText){stage == GOBO_STAGE_DECALS ? decal : light, fragment});
    gobo_attach_program(renderer, effect->program);
    gobo_custom_draw custom = gobo_default_custom_draw();
    custom.draw = stage == GOBO_STAGE_DECALS ? draw_through_depth : draw_effect;
    custom.user = effect;
    custom.stage = stage;
    custom.cast_shadow = false;
    return custom;
}

static gobo_light side_light(float x, float red, float blue)
{
    gobo_light light = gobo_default_light(GOBO_LIGHT_SPOT);
    memcpy(light.position, (float[]){x, 4, 1}, sizeof light.position);
    memcpy(light.direction, (float[]){-x, -3.2f + 0.2f * x, -1}, sizeof light.direction);
    memcpy(light.color, (float[]){red, 0.35f, blue}, sizeof light.color);
    light.intensity = 130, light.range = 20, light.inner_angle = 0.3f, light.outer_angle = 0.45f;
    light.shadow = true;
    return light;
}

static void play(SDL_Window *window, gobo_renderer *renderer)
{
    Effect ring = {.quads = 1}, sky = {.quads = 1}, smoke = {.quads = 300};
    glGenVertexArrays(1, &no_vertices);
    const gobo_custom_draw effects[] = {
        create_effect(renderer, GOBO_STAGE_DECALS, SCREEN_VERTEX, RING_FRAGMENT, &ring),
        create_effect(renderer, GOBO_STAGE_OPAQUE, SCREEN_VERTEX, SKY_FRAGMENT, &sky),
        create_effect(renderer, GOBO_STAGE_TRANSPARENT, SMOKE_VERTEX, SMOKE_FRAGMENT, &smoke),
    };
    const gobo_light lights[] = {side_light(-4, 1, 0.1f), side_light(4, 0.1f, 1)};
    gobo_draw draws[2];
    draws[0] = draws[1] = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &draws[0].mesh);
    gobo_create_shape(renderer, GOBO_SHAPE_SPHERE, 1, &draws[1].mesh);
    draws[0].transform[0] = draws[0].transform[10] = 400;
    draws[1].transform[12] = draws[1].transform[14] = 1.3f; /* half sunk, across the ring */
    for (int k = 0; k < 3; k++)
        draws[0].tint[k] = 0.35f;
    gobo_camera camera = gobo_default_camera();
    camera.position[1] = 2.6f, camera.position[2] = 6.5f, camera.target[1] = 1.3f;

    for (; !SDL_QuitRequested(); SDL_FlushEvents(SDL_WINDOWEVENT, SDL_LASTEVENT)) {
        seconds = (float)SDL_GetTicks() / 1000;
        int width, height;
        SDL_GL_GetDrawableSize(window, &width, &height);
        gobo_frame frame = gobo_default_frame(width, height);
        gobo_set_quality(&frame, GOBO_QUALITY_MEDIUM);
        gobo_set_camera(&frame, &camera);
        memcpy(frame.ambient, (float[]){0.08f, 0.07f, 0.12f}, sizeof frame.ambient);
        frame.fog = (gobo_fog){0.012f, {0.3f, 0.1f, 0.12f}};
        frame.lights = lights, frame.light_count = SDL_arraysize(lights);
        frame.draws = draws, frame.draw_count = SDL_arraysize(draws);
        frame.custom_draws = effects, frame.custom_draw_count = SDL_arraysize(effects);
        gobo_render(renderer, &frame);
        SDL_GL_SwapWindow(window);
    }
}

int main(void)
{
    SDL_Window *window = open_plain_window("Stages", 960, 540);
    gobo_renderer *renderer;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = console_hooks();
    if (!window || gobo_create_renderer(&desc, &renderer) != GOBO_OK)
        return 1;
    play(window, renderer);
    gobo_destroy_renderer(renderer);
    SDL_Quit();
    return 0;
}
