/* The demo in a real window, driven by xdotool. Run it under xvfb-run. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): kill, nanosleep */
#include "common/picture.h"
#include "driver.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>

#define ROOM "--scene room.json --size 400x300 "
#define FIND_WINDOW "search --sync --onlyvisible --name '^gobo$' "

enum { WIDTH = 400, HEIGHT = 300, PATIENCE = 600 /* tenths of a second */ };

static pid_t demo;

/* A demo that has ended is not waited for long. */
static void wait_a_moment(int *moments)
{
    assert_true(++*moments < PATIENCE);
    siginfo_t ended = {0};
    assert_int_equal(waitid(P_PID, (id_t)demo, &ended, WEXITED | WNOHANG | WNOWAIT), 0);
    assert_true(ended.si_pid == 0 || *moments < 10);
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
}

static void await_log(const char *text, int count)
{
    for (int moments = 0; count_in_file("window.log", text) < count;)
        wait_a_moment(&moments);
}

static void xdotool(const char *words)
{
    assert_int_equal(exit_status(launch("xdotool.log", "timeout 60 xdotool %s", words)), 0);
}

static const char *take_screenshot(const char *path)
{
    int taken = count_in_file("window.log", "Saved gobo-demo-1.png");
    xdotool("key F12");
    await_log("Saved gobo-demo-1.png", taken + 1);
    assert_int_equal(rename("gobo-demo-1.png", path), 0);
    return path;
}

/* What the X server shows, overlay and all, as 0xRRGGBB. */
static unsigned long screen_pixel(int x, int y)
{
    Display *display = XOpenDisplay(NULL);
    assert_non_null(display);
    XImage *image = XGetImage(display, DefaultRootWindow(display), x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & 0xFFFFFF;
    XDestroyImage(image);
    XCloseDisplay(display);
    return pixel;
}

/* The room's background is pure green, and the overlay's panels are dark. */
static void await_panel(int x, int y, bool shown)
{
    for (int moments = 0; ((screen_pixel(x, y) >> 8 & 0xFF) < 128) != shown;)
        wait_a_moment(&moments);
}

static void write_cookie(const char *path, uint8_t red, uint8_t blue)
{
    const uint8_t texel[] = {red, 0, blue, 255};
    assert_true(write_picture(path, &(gobo_image){1, 1, GOBO_PIXELS_RGBA8, texel}));
}

/* A box on a small floor, under a spot that has every feature. */
static void write_room(const char *cookie)
{
    write_json(
        "room.json",
        "{'camera': {'position': [0, 4, 6], 'target': [0, 0, 0]}, 'haze': 0.3,"
        " 'background': [0, 1, 0], 'objects': [{'shape': 'plane', 'scale': [5, 1, 5]},"
        " {'shape': 'box', 'position': [1, 1, 0]}], 'lights': [{'type': 'spot',"
        " 'position': [0, 3, 0], 'direction': [0, -1, 0], 'intensity': 30, 'shadow': true,"
        " 'beam': true, 'radius': 0.3, 'ies': 'lamp.ies', 'cookie': '%s'},"
        " {'type': 'area', 'position': [-2, 0.4, -1], 'range': 1}], 'ambient': [0.01, 0.01, 0.01]}",
        cookie);
}

static void open_window(const char *flags)
{
    demo = launch("window.log", "env SDL_VIDEODRIVER=x11 \"$GOBO_DEMO\" %s", flags);
    xdotool(FIND_WINDOW "windowmove 0 0 windowfocus --sync mousemove 200 150");
}

static int open_room(void **state)
{
    (void)state;
    write_cookie("cookie.png", 255, 0);
    write_room("cookie.png");
    open_window(ROOM);
    await_panel(WIDTH - 1, HEIGHT - 1, false);
    return 0;
}

static int close_window(void **state)
{
    (void)state;
    if (demo <= 0)
        return 0;
    kill(demo, SIGTERM);
    return exit_status(demo);
}

static void keys_do_what_flags_do(void **state)
{
    (void)state;
    static const struct {
        const char *keys, *flags;
    } steps[] = {
        {"key 1", "--no-shadows"},
        {"key 1 2", "--no-ies"},
        {"key 2 3", "--no-beams"},
        {"key 3 5", "--no-soft"},
        {"key 5 6", "--no-area"},
        {"key 6 7", "--reflections on --scene-reflections off"},
        {"key 7 7 8", "--anti-aliasing edges"},
        {"key shift+8 b b", "--beam-quality low"},
        {"key b f p p p p p", "--path forward --pixel-lights 0"},
        {"key f v", "--view albedo"},
        {"key shift+v shift+v shift+v shift+v shift+v shift+v shift+v shift+v g",
         "--view overdraw --geometry meshes"},
    };
    take_screenshot("plain.png");
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        xdotool(steps[i].keys);
        const char *pressed = take_screenshot("now.png");
        assert_int_equal(run_offscreen(ROOM "--frames 1 --screenshot flags.png %s", steps[i].flags),
                         0);
        if (picture_change(pressed, "flags.png", 0) > 0 ||
            picture_change(pressed, "plain.png", 0) == 0)
            fail_msg("\"%s\" is not %s", steps[i].keys, steps[i].flags);
    }
}

static void the_camera_flies_and_comes_home(void **state)
{
    (void)state;
    take_screenshot("home.png");
    /* Turning right leaves the room on the left. */
    xdotool("mousedown 1 mousemove 250 150 sleep 0.2 mousemove 390 150 sleep 0.2 mouseup 1");
    const char *turned = take_screenshot("now.png");
    assert_true(mean_color(turned, 0, 0, 0.3, 1).red > mean_color(turned, 0.7, 0, 1, 1).red + 10);
    xdotool("key r");
    assert_true(picture_change(take_screenshot("now.png"), "home.png", 0) == 0);
    /* Backing away shows more of the background. */
    double green = mean_color("home.png", 0, 0, 1, 1).green;
    xdotool("keydown s");
    for (int moments = 0; mean_color(take_screenshot("now.png"), 0, 0, 1, 1).green < green + 5;)
        wait_a_moment(&moments);
    xdotool("keyup s");
}

static void the_overlay_hides_and_the_window_resizes(void **state)
{
    (void)state;
    await_panel(8, 8, true);
    xdotool(FIND_WINDOW "windowsize --sync 640 360");
    await_panel(639, 359, false);
    await_panel(630, 8, true);
    assert_picture_size(take_screenshot("now.png"), 640, 360);
    xdotool("key h");
    await_panel(8, 8, false);
}

static void assert_light_is_red(bool red)
{
    Color floor = mean_color(take_screenshot("now.png"), 0.4, 0.5, 0.5, 0.6);
    assert_true((red ? floor.red - floor.blue : floor.blue - floor.red) > 100);
}

static void saved_files_reload_and_errors_keep_the_last_good_scene(void **state)
{
    (void)state;
    assert_light_is_red(true);
    write_cookie("cookie.png", 0, 255);
    await_log("Reloaded room.json", 1);
    assert_light_is_red(false);

    write_bytes("cookie.png", "not a picture", 13);
    await_log("cookie.png", 1);
    write_json("room.json", "{'lights': [");
    await_log("keeping the last good scene", 2);
    await_panel(WIDTH - 1, HEIGHT - 1, true);
    assert_light_is_red(false);

    /* The last good scene never read this cookie, and it is saved after the file that names it. */
    write_room("later.png");
    await_log("later.png", 1);
    write_cookie("later.png", 255, 0);
    await_log("Reloaded room.json", 2);
    await_panel(WIDTH - 1, HEIGHT - 1, false);
    assert_light_is_red(true);
}

static void write_shader(const char *color)
{
    write_json("own.glsl",
               "vec3 gobo_after_lights(GoboSurface s, vec3 v, vec3 d, vec3 a)\n{\nreturn %s;\n}",
               color);
}

static void a_saved_shader_reloads_and_its_mistake_is_said_once(void **state)
{
    (void)state;
    write_shader("vec3(1, 0, 0)");
    write_json("own.json", "{'camera': {'position': [0, 0, 2]}, 'ambient': [0, 0, 1], 'objects':"
                           " [{'shape': 'box', 'material': {'shader': 'own.glsl'}}]}");
    open_window("--scene own.json --size 400x300");
    assert_light_is_red(true);
    write_shader("crimson");
    await_log("Reloaded own.json", 1);
    assert_light_is_red(false);
    assert_int_equal(count_in_file("window.log", "does not compile, so stock shading is used: 0:3"),
                     1);
    write_shader("vec3(0.9, 0, 0)");
    await_log("Reloaded own.json", 2);
    assert_light_is_red(true);
    assert_int_equal(count_in_file("window.log", "does not compile"), 1);
}

static void the_nave_pauses_counts_lights_and_quits(void **state)
{
    (void)state;
    open_window("--size 160x120 --frames 1000000");
    xdotool("key space");
    int moments = 0; /* the probes take a few frames to catch up with the lamps */
    do {
        wait_a_moment(&moments);
        take_screenshot("paused.png");
    } while (picture_change(take_screenshot("now.png"), "paused.png", 0) > 0);
    xdotool("key minus minus equal Escape");
    await_log("200 lights at 160x120", 1);
    pid_t quitting = demo;
    demo = 0;
    assert_int_equal(exit_status(quitting), 0);
    assert_int_equal(count_in_file("window.log", "No display"), 0);
}

#define IN_ROOM(test) cmocka_unit_test_setup_teardown(test, open_room, close_window)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_ROOM(keys_do_what_flags_do),
        IN_ROOM(the_camera_flies_and_comes_home),
        IN_ROOM(the_overlay_hides_and_the_window_resizes),
        IN_ROOM(saved_files_reload_and_errors_keep_the_last_good_scene),
        cmocka_unit_test_teardown(a_saved_shader_reloads_and_its_mistake_is_said_once,
                                  close_window),
        cmocka_unit_test_teardown(the_nave_pauses_counts_lights_and_quits, close_window),
    };
    return cmocka_run_group_tests(tests, enter_demo_folder, leave_demo_folder);
}
