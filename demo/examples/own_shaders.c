/* A host with shaders of its own. One waves a banner, which gobo lights and which casts a shadow.
 * Another paints a texture every frame, which a projector throws over the banner and the wall. */
#include "common/console.h" /* these stand for the game's own log, context and shader loader */
#include "common/context.h"
#include "common/program.h"

#include <SDL.h>
#include <gobo/gobo.h>

enum { FILM_SIDE = 512, BANNER_CELLS = 48 };

typedef struct Game {
    GLuint no_vertices; /* both vertex shaders work from gl_VertexID */
    GLuint film_program, film_texture, film_framebuffer;
    GLuint banner_program;
    float seconds;
} Game;

static const char FILM_VERTEX[] =
    "out vec2 place;\n"
    "void main() {\n"
    "    place = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;\n"
    "    gl_Position = vec4(place, 0.0, 1.0);\n"
    "}\n";

/* A sunset over the sea. */
static const char FILM_FRAGMENT[] =
    "uniform float seconds;\n"
    "in vec2 place;\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    float from_sun = length(place * vec2(1.6, 1.0) - vec2(-0.95, 0.52));\n"
    "    float glow = exp(-0.3 * floor(from_sun * 4.0 - fract(seconds * 0.4)));\n"
    "    vec3 sky = mix(vec3(0.1, 0.02, 0.3), vec3(1.0, 0.3, 0.02), min(glow * glow * 2.0, 1.0));\n"
    "    sky = mix(vec3(1.0, 0.9, 0.5), sky, smoothstep(0.27, 0.28, from_sun));\n"
    "    float depth = -0.3 - place.y + 0.04 * sin(place.x * 14.0 - seconds * 2.0);\n"
    "    vec3 sea = mix(vec3(0.0, 0.1, 0.5), vec3(0.05, 0.5, 0.9), fract(depth * 5.0));\n"
    "    color = vec4(mix(sky, sea, smoothstep(0.0, 0.01, depth)), 1.0);\n"
    "}\n";

/* Each instance is one strip of cloth. */
static const char BANNER_VERTEX[] =
    "uniform mat4 view_projection;\n"
    "uniform vec3 origin;\n"
    "uniform float seconds, cells;\n"
    "out vec3 normal;\n"
    "vec3 cloth(vec2 uv) {\n"
    "    float wave = uv.x * sin(uv.x * 9.0 + uv.y * 3.0 - seconds * 3.0);\n"
    "    return vec3(-1.0 + 2.0 * uv.x, 1.3 + 1.2 * uv.y + 0.08 * wave, 0.2 * wave);\n"
    "}\n"
    "void main() {\n"
    "    vec2 uv = vec2(gl_VertexID >> 1, gl_InstanceID + 1 - (gl_VertexID & 1)) / cells;\n"
    "    vec3 position = cloth(uv);\n"
    "    vec2 nudge = vec2(0.01, 0.0);\n"
    "    normal = cross(cloth(uv + nudge.xy) - position, cloth(uv + nudge.yx) - position);\n"
    "    gl_Position = view_projection * vec4(position - origin, 1.0);\n"
    "}\n";

/* It describes the surface, and gobo's include packs that into the G-buffer. */
static const char BANNER_FRAGMENT[] =
    "in vec3 normal;\n"
    "void main() {\n"
    "    GoboSurface surface = gobo_default_surface();\n"
    "    surface.normal = normalize(gl_FrontFacing ? normal : -normal);\n"
    "    surface.albedo = vec3(0.8);\n"
    "    surface.gloss = 0.55;\n"
    "    gobo_write_surface(surface);\n"
    "}\n";

static void create_film(Game *game)
{
    game->film_program =
        link_program((ShaderText){NULL, FILM_VERTEX}, (ShaderText){NULL, FILM_FRAGMENT});
    glGenTextures(1, &game->film_texture);
    glBindTexture(GL_TEXTURE_2D, game->film_texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, FILM_SIDE, FILM_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 NULL);
    glGenFramebuffers(1, &game->film_framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, game->film_framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, game->film_texture,
                           0);
}

static void paint_film(const Game *game)
{
    glBindFramebuffer(GL_FRAMEBUFFER, game->film_framebuffer);
    glViewport(0, 0, FILM_SIDE, FILM_SIDE);
    glUseProgram(game->film_program);
    glUniform1f(glGetUniformLocation(game->film_program, "seconds"), game->seconds);
    glBindVertexArray(game->no_vertices);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* gobo calls this for the camera, and again for each shadow map that the banner falls in. */
static void draw_banner(const gobo_draw_context *context, void *user)
{
    const Game *game = user;
    GLuint program = game->banner_program;
    use_program_in(program, context, game->seconds);
    glUniform1f(glGetUniformLocation(program, "cells"), BANNER_CELLS);
    glDisable(GL_CULL_FACE);
    glBindVertexArray(game->no_vertices);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 2 * (BANNER_CELLS + 1), BANNER_CELLS);
}

static gobo_custom_draw create_banner(gobo_renderer *renderer, Game *game)
{
    const char *include = gobo_get_glsl(GOBO_GLSL_WRITE_GBUFFER);
    game->banner_program =
        link_program((ShaderText){NULL, BANNER_VERTEX}, (ShaderText){include, BANNER_FRAGMENT});
    gobo_attach_program(renderer, game->banner_program);

    gobo_custom_draw banner = gobo_default_custom_draw();
    banner.draw = draw_banner;
    banner.user = game;
    memcpy(banner.bounds_min, (float[]){-1, 1.2f, -0.2f}, sizeof banner.bounds_min);
    memcpy(banner.bounds_max, (float[]){1, 2.6f, 0.2f}, sizeof banner.bounds_max);
    return banner;
}

static gobo_light create_projector(gobo_renderer *renderer, const Game *game)
{
    gobo_light projector = gobo_default_light(GOBO_LIGHT_SPOT);
    gobo_gl_texture film = gobo_default_gl_texture(game->film_texture, FILM_SIDE, FILM_SIDE);
    film.bottom_up = true; /* as is everything that OpenGL renders */
    gobo_wrap_cookie(renderer, &film, GOBO_CHANNEL_RGB, &projector.cookie);
    memcpy(projector.position, (float[]){1.2f, 2.6f, 7}, sizeof projector.position);
    memcpy(projector.direction, (float[]){-1.0f, -0.9f, -7}, sizeof projector.direction);
    projector.inner_angle = projector.outer_angle = 0.24f;
    projector.aspect = 1.6f;
    projector.intensity = 220;
    projector.range = 30;
    projector.shadow = true;
    return projector;
}

static gobo_draw place_box(gobo_mesh box, const float centre[3], const float size[3])
{
    gobo_draw draw = gobo_default_draw(box, (gobo_material){0});
    for (size_t axis = 0; axis < 3; axis++) {
        draw.transform[axis * 5] = size[axis];
        draw.transform[12 + axis] = centre[axis];
    }
    return draw;
}

static void play(SDL_Window *window, gobo_renderer *renderer)
{
    Game game = {0};
    glGenVertexArrays(1, &game.no_vertices);
    create_film(&game);
    gobo_custom_draw banner = create_banner(renderer, &game);
    gobo_light projector = create_projector(renderer, &game);

    gobo_mesh box;
    gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &box);
    gobo_draw draws[] = {
        place_box(box, (float[]){0, -0.5f, 0}, (float[]){40, 1, 40}),              /* floor */
        place_box(box, (float[]){0, 10, -3}, (float[]){40, 20, 1}),                /* wall */
        place_box(box, (float[]){-1.03f, 1.3f, 0}, (float[]){0.06f, 2.6f, 0.06f}), /* pole */
    };
    gobo_camera camera = gobo_default_camera();
    memcpy(camera.position, (float[]){-3.9f, 1.9f, 4.2f}, sizeof camera.position);
    memcpy(camera.target, (float[]){-0.9f, 1.6f, -1}, sizeof camera.target);
    camera.fov = 0.8f;

    while (!SDL_QuitRequested()) {
        SDL_FlushEvents(SDL_WINDOWEVENT, SDL_LASTEVENT);
        game.seconds = (float)SDL_GetTicks() / 1000;
        paint_film(&game);

        int width, height;
        SDL_GL_GetDrawableSize(window, &width, &height);
        gobo_frame frame = gobo_default_frame(width, height);
        gobo_set_quality(&frame, GOBO_QUALITY_MEDIUM);
        gobo_set_camera(&frame, &camera);
        memcpy(frame.ambient, (float[]){0.03f, 0.035f, 0.06f}, sizeof frame.ambient);
        frame.lights = &projector, frame.light_count = 1;
        frame.draws = draws, frame.draw_count = SDL_arraysize(draws);
        frame.custom_draws = &banner, frame.custom_draw_count = 1;
        gobo_render(renderer, &frame);
        SDL_GL_SwapWindow(window);
    }
}

int main(void)
{
    SDL_Window *window = open_plain_window("Own shaders", 960, 540);
    if (!window)
        return 1;
    gobo_renderer *renderer;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = console_hooks();
    if (gobo_create_renderer(&desc, &renderer) != GOBO_OK)
        return 1;
    play(window, renderer);
    gobo_destroy_renderer(renderer);
    SDL_Quit();
    return 0;
}
