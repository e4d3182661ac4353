/* What every render test starts with: a context, a new renderer, a linear canvas, an empty scene.
 * A test fails if it leaves a GL error, an unexpected log message, memory or a GL object behind.
 * Each program takes "gl" or "gles", and then optionally a pattern of test names. */
#ifndef GOBO_TESTS_FIXTURE_H
#define GOBO_TESTS_FIXTURE_H

#include "common/canvas.h"
#include "common/context.h"
#include "images.h"
#include "reference.h"
#include "spy.h"
#include "test_hooks.h"

#include <string.h>

enum { WIDTH = 64, HEIGHT = 48 };

/* The first three are deferred. FORWARD draws a pass for each light, and GRID one for all. */
typedef enum Route { TILES, MESHES, ONE_PASS, FORWARD, GRID, ROUTES } Route;

typedef struct Rig {
    GraphicsApi api;
    HiddenContext context;
    TestHooks log;
    gobo_renderer *renderer;
    Canvas canvas;
    gobo_mesh shapes[3];                 /* by gobo_shape; the sphere is finer than the library's */
    gobo_material materials[MAX_SOLIDS]; /* kept in step with the scene's solids */
    Route route;
    char note[256];
} Rig;

extern Rig rig;
extern Scene scene;

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
#define RUN(cases) (choose_tests(argc, argv), cmocka_run_group_tests(cases, open_gl, close_gl))
#define assert_ok(call) assert_int_equal(call, GOBO_OK)
/* Says which case a failure from here on is about. */
#define NOTE(...) snprintf(rig.note, sizeof rig.note, __VA_ARGS__)

void choose_tests(int argc, char **argv);
int open_gl(void **state);
int close_gl(void **state);
int set_up(void **state);
int tear_down(void **state);

void *scratch(size_t bytes); /* zeroed; lasts for the test */
void assert_no_gl_error(void);
void listen_to_driver(bool listening); /* to its debug messages; glGetError() counts anyway */
bool has_gl_extension(const char *name);
gobo_renderer_desc rig_desc(void);
void restart(gobo_renderer_desc desc); /* a new renderer, and an empty scene */
void restart_as_gpu(void);             /* without what the library does for software drivers */
void use_canvas(int width, int height, bool linear);
void use_viewport(const int rect[4]); /* x, y, width and height on the canvas */
gobo_stats stats(void);

/* ---- Building the scene ---- */

gobo_mesh make_ball(bool inside_out); /* fine enough to pass for the reference's true sphere */
void create_shapes(void);
void clear_scene(void);
gobo_camera camera_at(Vec position, Vec target);
void use_camera(gobo_camera camera);
void look(Vec position, Vec target);
Solid *add_solid(gobo_shape shape, Vec position, Vec size);
Solid *add_floor(void);
void add_still_life(void); /* a floor, a turned box and a metal ball, in the first camera's view */
void add_room(void);       /* the inside of a box around the camera */
/* One of a material's layers, or all of them, and the frame's multiscatter where that is it. */
typedef enum Layer {
    IOR,
    REFLECTANCE,
    TRANSLUCENCY,
    MULTISCATTER,
    SHEEN,
    CLEARCOAT,
    ALL_LAYERS
} Layer;
void give_layer(Solid *solid, Layer layer);
gobo_shader make_shader(const char *source);
void turn(Solid *solid, Vec axis, double degrees);
void move_scene(Vec offset); /* its solids and lights */
Lamp *add_sun(Vec direction, double intensity);
Lamp *add_point(Vec position, double intensity, double range);
Lamp *add_spot(Vec position, Vec target, double intensity, double outer_degrees);
void add_three_lights(void); /* one of each type */
void give_cookie(Lamp *lamp, const gobo_image *image, gobo_cookie_channel channel);
void give_profile(Lamp *lamp);
gobo_ies make_profile(void);
extern const char PROFILE_TEXT[];
gobo_texture make_texture(const gobo_image *image, bool srgb);
/* The still life under every kind of work: cookies, optics, shadows, a profile, a beam, glass and
 * a sky. */
void add_everything(void);

Vec random_vec(uint32_t *seed); /* each part is from -1 to 1 */
/* Spots and points of every falloff, within a box of this half size around the origin. */
void scatter_lights(uint32_t *seed, int count, Vec half_size, double range);

/* ---- Rendering and comparing ---- */

/* A pixel passes between the least and the most that is expected within `slack` pixels of its
 * centre, give or take `relative` of that and `absolute`. */
typedef struct Tolerance {
    double relative, absolute, slack;
} Tolerance;

extern const Tolerance IDENTICAL;
extern const Tolerance ROUNDING; /* half floats, summed in another order */
extern const Tolerance CLOSE;    /* the G-buffer's bits, and a rasteriser's subpixels */
extern const Tolerance FILTERED; /* with a GPU's 8-bit texture filtering too */
extern const Tolerance PENUMBRA; /* a shadow's filter and offset: 3 texels, each under a pixel */

typedef const gobo_image *Shot;
typedef Vec (*Oracle)(const Scene *world, double x, double y);

void take_route(Route route);
gobo_result submit(void);             /* gobo_render() of the scene */
Shot read_back(const Canvas *canvas); /* fails for NaN or infinity */
Shot render(void);                    /* submit() must succeed */
Shot render_still_life(void);         /* under the three lights */
Vec pixel(Shot shot, int x, int y);   /* from the bottom left; 8-bit values become 0 to 1 */
double total(Shot shot);
double largest_change(Shot a, Shot b);
Shot picture_of(Oracle oracle);              /* at the target's size */
double mean_error(Shot shot, Shot expected); /* the sum of differences, over that of `expected` */
#define expect_mean_error(shot, expected, most) assert_near(mean_error(shot, expected), 0, most)

#define HERE __FILE__, __LINE__
/* These fail too when next to nothing is lit, and save what they saw as a PNG when they fail. */
#define expect_pixels(shot, oracle, ...) check_pixels(shot, oracle, __VA_ARGS__, HERE)
#define expect_reference(tolerance) expect_pixels(render(), reference_color, tolerance)
#define expect_on_every_route(tolerance) check_every_route(tolerance, HERE)
#define expect_same(shot, expected, ...) check_same(shot, expected, __VA_ARGS__, HERE)
void check_pixels(Shot shot, Oracle oracle, Tolerance tolerance, const char *file, int line);
void check_every_route(Tolerance tolerance, const char *file, int line);
void check_same(Shot shot, Shot expected, Tolerance tolerance, const char *file, int line);

#endif
