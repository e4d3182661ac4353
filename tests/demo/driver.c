#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): fork */
#include "driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int enter_demo_folder(void **state)
{
    (void)state;
    enter_fixture_folder();
    return getenv("GOBO_DEMO") ? 0 : -1;
}

int leave_demo_folder(void **state)
{
    (void)state;
    leave_fixture_folder();
    return 0;
}

static pid_t launch_after(const char *prefix, const char *log, const char *format, va_list values)
{
    char command[1024];
    int used = snprintf(command, sizeof command, "exec >>%s 2>&1 %s", log, prefix);
    vsnprintf(command + used, sizeof command - (size_t)used, format, values);
    write_bytes(log, "", 0);
    pid_t process = fork();
    assert_true(process >= 0);
    if (process == 0) {
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    return process;
}

pid_t launch(const char *log, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    pid_t process = launch_after("", log, format, values);
    va_end(values);
    return process;
}

int exit_status(pid_t process)
{
    int status;
    assert_int_equal(waitpid(process, &status, 0), process);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int run_offscreen(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    pid_t process =
        launch_after("env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER \"$GOBO_DEMO\" ",
                     "offscreen.log", format, values);
    va_end(values);
    return exit_status(process);
}

int count_in_file(const char *path, const char *text)
{
    size_t size;
    char *content = read_bytes(path, &size);
    int count = 0;
    for (const char *rest = content; (rest = strstr(rest, text)); rest++)
        count++;
    free(content);
    return count;
}

static gobo_image load_picture(const char *path)
{
    gobo_image image;
    assert_int_equal(gobo_load_image(NULL, path, &image), GOBO_OK);
    assert_int_equal(image.format, GOBO_PIXELS_RGBA8);
    return image;
}

Color mean_color(const char *path, double left, double top, double right, double bottom)
{
    gobo_image image = load_picture(path);
    const uint8_t(*pixels)[4] = (const uint8_t(*)[4])image.pixels;
    double sum[3] = {0};
    int count = 0;
    for (int y = (int)(top * image.height); y < (int)(bottom * image.height); y++)
        for (int x = (int)(left * image.width); x < (int)(right * image.width); x++, count++)
            for (int channel = 0; channel < 3; channel++)
                sum[channel] += pixels[y * image.width + x][channel];
    gobo_free_image(NULL, &image);
    return (Color){sum[0] / count, sum[1] / count, sum[2] / count};
}

void assert_picture_size(const char *path, int width, int height)
{
    gobo_image image = load_picture(path);
    assert_int_equal(image.width, width);
    assert_int_equal(image.height, height);
    gobo_free_image(NULL, &image);
}

double picture_change(const char *first_path, const char *second_path, int tolerance)
{
    gobo_image first = load_picture(first_path), second = load_picture(second_path);
    assert_true(first.width == second.width && first.height == second.height);
    const uint8_t *one = first.pixels, *other = second.pixels;
    int count = first.width * first.height, changed = 0;
    for (int i = 0; i < count; i++, one += 4, other += 4)
        changed +=
            abs(one[0] - other[0]) + abs(one[1] - other[1]) + abs(one[2] - other[2]) > tolerance;
    gobo_free_image(NULL, &first);
    gobo_free_image(NULL, &second);
    return (double)changed / count;
}

int printed(const char *text)
{
    return count_in_file("offscreen.log", text);
}

int draw_the_nave(void **state)
{
    return enter_demo_folder(state) || run_offscreen(SMALL "--screenshot nave.png");
}

double change_with(const char *flags)
{
    assert_int_equal(run_offscreen(SMALL "--screenshot changed.png %s", flags), 0);
    assert_int_equal(printed("error") + printed("warning"), 0);
    return picture_change("nave.png", "changed.png", 6);
}
