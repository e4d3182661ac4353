/* time-calls [SCENE...]: what the public calls cost the CPU, on small inputs and on large ones.
 * With GALLIUM_NOOP=1, Mesa draws nothing, and the times are gobo's and the driver's front end's.
 */
#include "common/canvas.h"
#include "common/console.h"
#include "common/context.h"

#include <gobo/scene.h>
#include <math.h>
#include <time.h>

enum { RUNS = 15, JOINTS = 60, LAMPS = 100 };

static gobo_renderer *renderer;
static Canvas canvas;

static void need(gobo_result result)
{
    if (result)
        exit(EXIT_FAILURE); /* the log has said why */
}

static void *zeroed(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    need(memory ? GOBO_OK : GOBO_ERROR_MEMORY);
    return memory;
}

static int by_value(const void *one, const void *other)
{
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

/* Prints the median of some runs. */
static void time_call(const char *name, size_t size, int runs, void (*call)(void *input, int run),
                      void *input)
{
    double times[RUNS];
    for (int run = 0; run < runs; run++) {
        clock_t start = clock();
        call(input, run);
        times[run] = 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
    }
    qsort(times, (size_t)runs, sizeof *times, by_value);
    printf("%-46s %9zu %10.3f ms\n", name, size, times[runs / 2]);
}

/* ---- Meshes ---- */

typedef struct Vertex {
    float position[3], normal[3], uv[2], joints[4], weights[4];
} Vertex;

typedef struct Terrain {
    gobo_mesh_desc desc;
    gobo_mesh mesh;
} Terrain;

static Terrain make_terrain(uint32_t side, bool skinned)
{
    Vertex *vertices = zeroed((size_t)side * side, sizeof *vertices);
    uint32_t *indices = zeroed((size_t)side * side, sizeof(uint32_t[6])), *next = indices;
    for (uint32_t i = 0; i < side * side; i++) {
        uint32_t column = i % side, row = i / side;
        float u = (float)column / (float)side, v = (float)row / (float)side;
        vertices[i] = (Vertex){{u, 0.1f * sinf(9 * u) * cosf(7 * v), v},
                               {0, 1, 0},
                               {u, v},
                               {(float)(i % JOINTS)},
                               {1}};
        const uint32_t quad[] = {i, i + side, i + 1, i + 1, i + side, i + side + 1};
        for (int k = 0; k < 6 && column + 1 < side && row + 1 < side; k++)
            *next++ = quad[k];
    }
    Terrain terrain = {.desc = gobo_default_mesh_desc()};
    terrain.desc.vertex_count = (size_t)side * side;
    terrain.desc.positions = (gobo_stream){vertices->position, sizeof *vertices};
    terrain.desc.normals = (gobo_stream){vertices->normal, sizeof *vertices};
    terrain.desc.uvs[0] = (gobo_stream){vertices->uv, sizeof *vertices};
    terrain.desc.indices = indices;
    terrain.desc.index_count = (size_t)(next - indices);
    if (skinned) {
        terrain.desc.joints = (gobo_typed_stream){vertices->joints, sizeof *vertices, GOBO_FLOAT};
        terrain.desc.weights = (gobo_typed_stream){vertices->weights, sizeof *vertices, GOBO_FLOAT};
    }
    need(gobo_create_mesh(renderer, &terrain.desc, &terrain.mesh));
    return terrain;
}

static void free_terrain(Terrain *terrain)
{
    need(gobo_destroy_mesh(renderer, terrain->mesh));
    free((void *)terrain->desc.positions.data);
    free((void *)terrain->desc.indices);
}

static void create_mesh(void *input, int run)
{
    (void)run;
    gobo_mesh mesh;
    need(gobo_create_mesh(renderer, &((Terrain *)input)->desc, &mesh));
    need(gobo_destroy_mesh(renderer, mesh));
}

static void update_mesh(void *input, int run)
{
    (void)run;
    Terrain *terrain = input;
    need(gobo_update_mesh(renderer, terrain->mesh, &terrain->desc));
}

static void time_meshes(void)
{
    for (uint32_t side = 10; side <= 1000; side *= 10) {
        Terrain terrain = make_terrain(side, false);
        time_call("gobo_create_mesh, vertices", terrain.desc.vertex_count, 5, create_mesh,
                  &terrain);
        time_call("gobo_update_mesh, vertices", terrain.desc.vertex_count, RUNS, update_mesh,
                  &terrain);
        free_terrain(&terrain);
    }
}

/* ---- Frames ---- */

typedef struct Crowd {
    gobo_frame frame;
    gobo_draw *draws;
    float *joints; /* or NULL */
    size_t movers;
} Crowd;

static void render_crowd(void *input, int run)
{
    Crowd *crowd = input;
    for (size_t i = 0; i < crowd->movers; i++) {
        size_t mover = i * (crowd->frame.draw_count / crowd->movers);
        crowd->draws[mover].transform[13] = 0.01f * (float)run;
        if (crowd->joints)
            crowd->joints[16 * JOINTS * mover + 13] =
                1e-5f * (float)(mover + 1) + 0.01f * (float)run;
    }
    need(gobo_render(renderer, &crowd->frame));
}

/* On a square field, under a sun and lamps that all have shadows. */
static void time_crowd(const char *name, size_t count, size_t movers, gobo_mesh mesh, bool posed)
{
    size_t side = (size_t)ceil(sqrt((double)count));
    Crowd crowd = {gobo_default_frame(canvas.width, canvas.height),
                   zeroed(count, sizeof(gobo_draw)),
                   posed ? zeroed(count * JOINTS, sizeof(float[16])) : NULL, movers};
    for (size_t i = 0; i < count; i++) {
        size_t row = i / side;
        gobo_draw *draw = &crowd.draws[i];
        *draw = gobo_default_draw(mesh, (gobo_material){0});
        draw->transform[12] = 2 * (float)(i % side) - (float)side;
        draw->transform[14] = -2 * (float)row;
        draw->joints = posed ? crowd.joints + 16 * JOINTS * i : NULL;
        draw->joint_count = posed ? JOINTS : 0;
        for (size_t k = 0; k < 16 * draw->joint_count; k++)
            crowd.joints[16 * JOINTS * i + k] = k % 16 % 5 == 0;
    }
    gobo_light lights[1 + LAMPS];
    for (int i = 0; i <= LAMPS; i++) {
        int row = i / 10;
        lights[i] = gobo_default_light(i ? GOBO_LIGHT_SPOT : GOBO_LIGHT_DIRECTIONAL);
        memcpy(lights[i].position, (float[]){(float)(i % 10 - 5) * 8, 5, (float)row * -8},
               sizeof(float[3]));
        memcpy(lights[i].direction, (float[]){0.3f, -1, 0.2f}, sizeof(float[3]));
        lights[i].shadow = true;
    }
    gobo_camera camera = gobo_default_camera();
    memcpy(camera.position, (float[]){0, 12, 10}, sizeof camera.position);
    memcpy(camera.target, (float[]){0, 0, -30}, sizeof camera.target);
    crowd.frame.target = canvas_target(&canvas);
    crowd.frame.draws = crowd.draws, crowd.frame.draw_count = count;
    crowd.frame.lights = lights, crowd.frame.light_count = 1 + LAMPS;
    need(gobo_set_camera(&crowd.frame, &camera));
    for (int run = -2 * RUNS; run < 0; run++)
        render_crowd(&crowd, run);
    time_call(name, count, RUNS, render_crowd, &crowd);
    free(crowd.draws);
    free(crowd.joints);
}

static void time_frames(void)
{
    gobo_mesh box;
    need(gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &box));
    for (size_t count = 10; count <= 100000; count *= 100) {
        time_crowd("gobo_render, still draws", count, 0, box, false);
        time_crowd("gobo_render, draws of which a tenth move", count, count / 10, box, false);
    }
    Terrain body = make_terrain(50, true);
    for (size_t count = 20; count <= 2000; count *= 100)
        time_crowd("gobo_render, characters of 60 joints", count, count, body.mesh, true);
    free_terrain(&body);
}

/* ---- Images and files ---- */

static void create_sky(void *input, int run)
{
    (void)run;
    gobo_sky sky;
    need(gobo_create_sky(renderer, input, NULL, &sky));
    need(gobo_destroy_sky(renderer, sky));
}

static void project_sky(void *input, int run)
{
    (void)run;
    gobo_sh sh = {0};
    need(gobo_sh_add_equirectangular(&sh, input));
}

static void create_texture(void *input, int run)
{
    (void)run;
    gobo_texture texture;
    need(gobo_create_texture(renderer, input, NULL, &texture));
    need(gobo_destroy_texture(renderer, texture));
}

static void create_cookie(void *input, int run)
{
    (void)run;
    gobo_cookie cookie;
    need(gobo_create_cookie(renderer, input, 1, NULL, &cookie));
    need(gobo_destroy_cookie(renderer, cookie));
}

static void time_images(void)
{
    for (int side = 128; side <= 2048; side *= 16) {
        size_t values = (size_t)2 * side * side * 4;
        float *light = zeroed(values, sizeof *light);
        uint8_t *colors = zeroed(values, 1);
        for (size_t i = 0; i < values; i++) {
            colors[i] = i % 4 == 3 ? 255 : (uint8_t)(i * 7 % 251);
            light[i] = (float)colors[i] / 255;
        }
        gobo_image sky = {2 * side, side, GOBO_PIXELS_RGBA32F, light};
        gobo_image square = {side, side, GOBO_PIXELS_RGBA8, colors};
        time_call("gobo_create_sky, pixels", values / 4, 3, create_sky, &sky);
        time_call("gobo_sh_add_equirectangular, pixels", values / 4, 3, project_sky, &sky);
        time_call("gobo_create_texture, pixels", values / 8, 3, create_texture, &square);
        time_call("gobo_create_cookie, pixels", values / 8, 3, create_cookie, &square);
        free(light);
        free(colors);
    }
}

static void load_scene(void *input, int run)
{
    (void)run;
    gobo_scene *scene;
    need(gobo_load_scene(renderer, input, &scene));
    gobo_destroy_scene(scene);
}

int main(int count, char **words)
{
    HiddenContext context;
    gobo_renderer_desc desc = gobo_default_renderer_desc();
    desc.get_proc_address = SDL_GL_GetProcAddress;
    desc.hooks = console_hooks();
    if (!open_hidden_context(API_GL, false, &context) || !create_canvas(1920, 1080, false, &canvas))
        return EXIT_FAILURE;
    need(gobo_create_renderer(&desc, &renderer));
    for (int i = 1; i < count; i++)
        time_call(words[i], 1, 3, load_scene, words[i]);
    time_meshes();
    time_frames();
    time_images();
    gobo_destroy_renderer(renderer);
    destroy_canvas(&canvas);
    close_hidden_context(&context);
    return EXIT_SUCCESS;
}
