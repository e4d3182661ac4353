/* Steps over JSON in its text, which ends in a NUL and need not be valid. */
#ifndef GOBO_SCENE_LOAD_JSON_SCAN_H
#define GOBO_SCENE_LOAD_JSON_SCAN_H

#include <string.h>

#define JSON_SPACE " \t\r\n"

/* The bytes in the string whose opening quote is at `text`, with both quotes. */
static inline size_t json_string_bytes(const char *text)
{
    const char *at = text + 1;
    for (; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return (size_t)(at - text) + (*at != 0);
}

/* The bytes in the value that starts at `text`. One that starts with no quote or bracket runs up to
 * the next comma or closing bracket, less the white space before that. */
static inline size_t json_value_bytes(const char *text)
{
    const char *at = text;
    for (size_t depth = 0; *at && (depth > 0 || !strchr(",]}", *at));) {
        depth += *at == '[' || *at == '{';
        depth -= *at == ']' || *at == '}';
        const char *last = at;
        at += *at == '"' ? json_string_bytes(at) : 1;
        if (depth == 0 && strchr("\"]}", *last))
            break;
    }
    while (*at && at > text && strchr(JSON_SPACE, at[-1]))
        at--;
    return (size_t)(at - text);
}

#endif
