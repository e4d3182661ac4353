#include "base/hooks.h"

#include <stdio.h>
#include <stdlib.h>

void *gobo__allocate(const gobo_hooks *hooks, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / size)
        return NULL;
    size_t bytes = count && size ? count * size : 1;
    return hooks && hooks->allocate ? hooks->allocate(bytes, hooks->user) : malloc(bytes);
}

void gobo__release(const gobo_hooks *hooks, const void *memory)
{
    if (!memory)
        return;
    if (hooks && hooks->release)
        hooks->release((void *)memory, hooks->user);
    else
        free((void *)memory);
}

void gobo__log_list(const gobo_hooks *hooks, gobo_log_level level, gobo_result code,
                    const char *format, va_list arguments)
{
    if (!hooks || !hooks->log)
        return;
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    for (char *letter = message; *letter; letter++)
        if ((unsigned char)*letter < ' ')
            *letter = ' ';
    hooks->log(level, code, message, hooks->user);
}

void gobo__log(const gobo_hooks *hooks, gobo_log_level level, gobo_result code, const char *format,
               ...)
{
    va_list arguments;
    va_start(arguments, format);
    gobo__log_list(hooks, level, code, format, arguments);
    va_end(arguments);
}
