#include "common/console.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

static void print_log(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    static const char *const levels[] = {"note", "warning", "error"};
    (void)code, (void)user;
    fprintf(stderr, "%s: %s\n", levels[level], message);
}

gobo_hooks console_hooks(void)
{
    return (gobo_hooks){.log = print_log};
}

/* Gives the text after the number, or NULL when there is none in range. */
static const char *scan_integer(const char *text, int low, int high, int *value)
{
    if (!isdigit((unsigned char)text[text[0] == '-']))
        return NULL;
    char *end;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (errno || number < low || number > high)
        return NULL;
    *value = (int)number;
    return end;
}

bool parse_integer(const char *option, const char *text, int low, int high, int *value)
{
    const char *rest = scan_integer(text, low, high, value);
    if (rest && !*rest)
        return true;
    return print_error("%s: expected a whole number from %d to %d, not \"%s\"", option, low, high,
                       text);
}

bool parse_size(const char *option, const char *text, int *width, int *height)
{
    const char *rest = scan_integer(text, 1, GOBO_MAX_TARGET_SIDE, width);
    if (rest && (*rest == 'x' || *rest == 'X')) {
        rest = scan_integer(rest + 1, 1, GOBO_MAX_TARGET_SIDE, height);
        if (rest && !*rest)
            return true;
    }
    return print_error("%s: expected WIDTHxHEIGHT, each from 1 to %d, not \"%s\"", option,
                       GOBO_MAX_TARGET_SIDE, text);
}

static bool same_but_for_case(const char *first, const char *second)
{
    while (*first && tolower((unsigned char)*first) == tolower((unsigned char)*second))
        first++, second++;
    return !*first && !*second;
}

bool parse_choice(const char *option, const char *text, const char *const *names, int *index)
{
    char list[512] = "";
    for (int i = 0; names[i]; i++) {
        if (same_but_for_case(text, names[i])) {
            *index = i;
            return true;
        }
        const char *joint = names[i + 1] ? ", " : " or ";
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i > 0 ? joint : "", names[i]);
    }
    return print_error("%s: expected %s, not \"%s\"", option, list, text);
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && same_but_for_case(dot, extension);
}
