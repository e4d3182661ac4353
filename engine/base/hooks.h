/* Memory and messages, through the host's hooks. Every function takes NULL hooks. */
#ifndef GOBO_BASE_HOOKS_H
#define GOBO_BASE_HOOKS_H

#include <gobo/gobo.h>
#include <stdarg.h>

#if defined(__MINGW32__)
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { MESSAGE_BYTES = 2048, CUBE_FACES = 6 };

/* Uninitialised. NULL when count x size overflows or there is no memory; logs nothing. */
void *gobo__allocate(const gobo_hooks *hooks, size_t count, size_t size);
void gobo__release(const gobo_hooks *hooks, const void *memory);

/* Control characters become spaces, so that a name from a file cannot break the line. */
void gobo__log_list(const gobo_hooks *hooks, gobo_log_level level, gobo_result code,
                    const char *format, va_list arguments) PRINTF_LIKE(4, 0);
void gobo__log(const gobo_hooks *hooks, gobo_log_level level, gobo_result code, const char *format,
               ...) PRINTF_LIKE(4, 5);

/* Logs an error and gives its code: return FAIL(hooks, GOBO_ERROR_FILE, "%s: missing", path). */
#define FAIL(hooks, code, ...) (gobo__log(hooks, GOBO_LOG_ERROR, code, __VA_ARGS__), code)

#endif
