/* Renders the scene, and holds pictures against what they should be. */
#include "common/picture.h"
#include "fixture.h"

const Tolerance IDENTICAL = {0, 0, 0};
const Tolerance ROUNDING = {0.004, 0.0002, 0};
const Tolerance CLOSE = {0.01, 0.001, 0.04};
const Tolerance FILTERED = {0.025, 0.002, 0.04};
const Tolerance PENUMBRA = {0.03, 0.004, 2};

enum { FEWEST_LIT = 12 };

void take_route(Route route)
{
    rig.route = route;
    scene.frame.path = route >= FORWARD ? GOBO_PATH_FORWARD : GOBO_PATH_DEFERRED;
    scene.frame.light_geometry = route == MESHES     ? GOBO_GEOMETRY_MESHES
                                 : route == ONE_PASS ? GOBO_GEOMETRY_GRID
                                                     : GOBO_GEOMETRY_TILES;
}

/* One light more than pixel_lights holds, where it reaches nothing. */
static void keep_off_the_grid(gobo_frame *frame)
{
    assert_true(frame->light_count < MAX_LIGHTS);
    frame->pixel_lights = (int)frame->light_count;
    gobo_light *spare = &scene.lights[frame->light_count++];
    *spare = gobo_default_light(GOBO_LIGHT_POINT);
    spare->position[1] = -1e14f;
}

gobo_result submit(void)
{
    for (size_t i = 0; i < scene.solid_count; i++)
        assert_ok(gobo_update_material(rig.renderer, rig.materials[i], &scene.solids[i].material));
    gobo_frame frame = scene.frame;
    if (rig.route == FORWARD && frame.pixel_lights == MAX_LIGHTS && frame.lights == scene.lights)
        keep_off_the_grid(&frame);
    return gobo_render(rig.renderer, &frame);
}

Vec pixel(Shot shot, int x, int y)
{
    return read_texel(shot, x, shot->height - 1 - y, false).color;
}

double total(Shot shot)
{
    double sum = 0;
    for (int i = 0; i < shot->width * shot->height; i++)
        sum += dot(pixel(shot, i % shot->width, i / shot->width), grey(1));
    return sum;
}

double largest_change(Shot a, Shot b)
{
    double largest = 0;
    for (int i = 0; i < a->width * a->height; i++) {
        int x = i % a->width, y = i / a->width;
        for (int k = 0; k < 3; k++)
            largest = fmax(largest, fabs(part(sub(pixel(a, x, y), pixel(b, x, y)), k)));
    }
    return largest;
}

Shot picture_of(Oracle oracle)
{
    int width = scene.frame.target.width, height = scene.frame.target.height;
    float(*pixels)[4] = scratch(sizeof *pixels * width * height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            store(pixels[y * width + x], oracle(&scene, x + 0.5, height - y - 0.5));
    gobo_image *picture = scratch(sizeof *picture);
    *picture = (gobo_image){width, height, GOBO_PIXELS_RGBA32F, pixels};
    return picture;
}

double mean_error(Shot shot, Shot expected)
{
    double sum = 0;
    for (int i = 0; i < shot->width * shot->height; i++) {
        int x = i % shot->width, y = i / shot->width;
        Vec error = sub(pixel(shot, x, y), pixel(expected, x, y));
        sum += fabs(error.x) + fabs(error.y) + fabs(error.z);
    }
    return sum / total(expected);
}

Shot read_back(const Canvas *canvas)
{
    assert_no_gl_error();
    gobo_image picture, *shot = scratch(sizeof *shot);
    assert_true(read_canvas(canvas, &picture));
    size_t bytes = (size_t)picture.width * picture.height * (canvas->linear ? 16 : 4);
    *shot = picture;
    shot->pixels = memcpy(scratch(bytes), picture.pixels, bytes);
    free_picture(&picture);
    if (!isfinite(total(shot)))
        fail_msg("the picture has a NaN or an infinity (%s)", rig.note);
    return shot;
}

Shot render(void)
{
    gobo_result result = submit();
    if (result)
        fail_msg("%s: %s (%s)", gobo_result_name(result), rig.log.message, rig.note);
    return read_back(&rig.canvas);
}

Shot render_still_life(void)
{
    add_still_life();
    add_three_lights();
    return render();
}

/* How far `seen` is outside what is allowed, in its worst channel. */
static double excess(Vec seen, const Vec *expected, size_t count, Tolerance tolerance)
{
    double worst = 0;
    for (int k = 0; k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            low = fmin(low, part(expected[i], k));
            high = fmax(high, part(expected[i], k));
        }
        low -= fabs(low) * tolerance.relative + tolerance.absolute;
        high += fabs(high) * tolerance.relative + tolerance.absolute;
        worst = fmax(worst, fmax(low - part(seen, k), part(seen, k) - high));
    }
    return worst;
}

static double excess_nearby(Vec seen, Oracle oracle, int x, int y, Tolerance tolerance)
{
    enum { REACH = 6, SIDE = 2 * REACH + 1 };
    Vec nearby[SIDE * SIDE];
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++)
            nearby[row * SIDE + column] =
                oracle(&scene, x + 0.5 + (column - REACH) * tolerance.slack / REACH,
                       y + 0.5 + (row - REACH) * tolerance.slack / REACH);
    return excess(seen, nearby, COUNT(nearby), tolerance);
}

static double excess_at(Shot shot, Oracle oracle, int x, int y, Tolerance tolerance, Vec *expected)
{
    *expected = oracle(&scene, x + 0.5, y + 0.5);
    double error = excess(pixel(shot, x, y), expected, 1, tolerance);
    return error > 0 ? excess_nearby(pixel(shot, x, y), oracle, x, y, tolerance) : 0;
}

/* What was seen, what was expected, and the wrong pixels, side by side. */
static void save_evidence(Shot shot, Oracle oracle, Tolerance tolerance, const char *path)
{
    int width = 3 * shot->width;
    uint8_t(*pixels)[4] = scratch(sizeof *pixels * width * shot->height);
    for (int i = 0; i < shot->width * shot->height; i++) {
        int x = i % shot->width, y = i / shot->width;
        Vec panels[3] = {pixel(shot, x, y)};
        panels[2] = grey(excess_at(shot, oracle, x, y, tolerance, &panels[1]) > 0);
        for (int k = 0; k < 9; k++)
            pixels[(shot->height - 1 - y) * width + k / 3 * shot->width + x][k % 3] =
                (uint8_t)lround(255 * to_srgb(sat(part(panels[k / 3], k % 3))));
    }
    write_picture(path, &(gobo_image){width, shot->height, GOBO_PIXELS_RGBA8, pixels});
}

void check_pixels(Shot shot, Oracle oracle, Tolerance tolerance, const char *file, int line)
{
    int wrong = 0, lit = 0, worst = 0;
    double worst_error = 0;
    Vec expected;
    for (int i = 0; i < shot->width * shot->height; i++) {
        double error =
            excess_at(shot, oracle, i % shot->width, i / shot->width, tolerance, &expected);
        wrong += error > 0;
        lit += norm(expected) > 0.02;
        worst = error > worst_error ? i : worst;
        worst_error = fmax(error, worst_error);
    }
    if (!wrong && lit >= FEWEST_LIT)
        return;
    char path[256];
    const char *slash = strrchr(file, '/');
    snprintf(path, sizeof path, "%s-%d.png", slash ? slash + 1 : file, line);
    save_evidence(shot, oracle, tolerance, path);
    int x = worst % shot->width, y = worst / shot->width;
    Vec seen = pixel(shot, x, y);
    expected = oracle(&scene, x + 0.5, y + 0.5);
    fail_msg("%s (%s; route %d): %d pixels are wrong, and %d should be lit. "
             "(%d, %d) is %g %g %g, not %g %g %g",
             path, rig.note, rig.route, wrong, lit, x, y, seen.x, seen.y, seen.z, expected.x,
             expected.y, expected.z);
}

void check_every_route(Tolerance tolerance, const char *file, int line)
{
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        check_pixels(render(), reference_color, tolerance, file, line);
    }
    take_route(TILES);
}

static Shot other_shot;

static Vec from_other_shot(const Scene *world, double x, double y)
{
    (void)world;
    return pixel(other_shot, (int)fmin(fmax(x, 0), other_shot->width - 1),
                 (int)fmin(fmax(y, 0), other_shot->height - 1));
}

void check_same(Shot shot, Shot expected, Tolerance tolerance, const char *file, int line)
{
    assert_true(shot->width == expected->width && shot->height == expected->height);
    other_shot = expected;
    check_pixels(shot, from_other_shot, tolerance, file, line);
}
