/* Messages on stderr, and the command-line values that several programs take. */
#ifndef GOBO_COMMON_CONSOLE_H
#define GOBO_COMMON_CONSOLE_H

#include <gobo/gobo.h>

#if defined(__GNUC__)
#define PRINTS_LIKE_PRINTF __attribute__((format(printf, 1, 2)))
#else
#define PRINTS_LIKE_PRINTF
#endif

enum { EXIT_USAGE = 2 }; /* the status for a wrong command line */

/* Prints one line. Always false, so that a failure reads: return print_error(...). */
bool print_error(const char *format, ...) PRINTS_LIKE_PRINTF;

/* Hooks that print the library's log. */
gobo_hooks console_hooks(void);

/* These print what is wrong with `text`, the value given for `option`. */
bool parse_integer(const char *option, const char *text, int low, int high, int *value);
bool parse_size(const char *option, const char *text, int *width, int *height); /* "1280x720" */
/* `names` ends with NULL. Letter case is ignored. */
bool parse_choice(const char *option, const char *text, const char *const *names, int *index);

/* `extension` has its dot. Letter case is ignored. */
bool has_extension(const char *path, const char *extension);

#endif
