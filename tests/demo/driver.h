/* Runs the demo as a user does, in a temporary folder. GOBO_DEMO is its absolute path. */
#ifndef GOBO_TESTS_DEMO_DRIVER_H
#define GOBO_TESTS_DEMO_DRIVER_H

#include "../scene/fixtures.h"
#include "test_hooks.h"

#include <sys/types.h>

#define FORMATTED(index) __attribute__((format(printf, index, (index) + 1)))

/* For cmocka_run_group_tests(). */
int enter_demo_folder(void **state);
int leave_demo_folder(void **state);

/* Starts a shell command, with its output and errors in the file `log`. */
pid_t launch(const char *log, const char *format, ...) FORMATTED(2);
int exit_status(pid_t process); /* waits for it */

/* With no display, to the end. Its log is "offscreen.log". */
int run_offscreen(const char *format, ...) FORMATTED(1);
int count_in_file(const char *path, const char *text);
int printed(const char *text); /* how often, in that log */

/* Of a PNG file: the mean of a rectangle, given in fractions of it, from 0 to 255. */
typedef struct Color {
    double red, green, blue;
} Color;
Color mean_color(const char *path, double left, double top, double right, double bottom);
void assert_picture_size(const char *path, int width, int height);
/* The share of pixels whose channels differ by more than `tolerance` in all. */
double picture_change(const char *first_path, const char *second_path, int tolerance);

#define SMALL "--size 192x108 --frames 2 "

/* For cmocka_run_group_tests(): enters the folder, and leaves "nave.png" there. */
int draw_the_nave(void **state);
/* Draws "changed.png" with these flags, and gives its picture_change() from "nave.png". */
double change_with(const char *flags);

#endif
