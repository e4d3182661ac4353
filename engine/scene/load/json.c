#include "scene/load/json.h"

#include "scene/load/json_scan.h"

#include <string.h>

static void blank(char *from, const char *to)
{
    for (; from < to; from++)
        if (*from != '\n')
            *from = ' ';
}

/* The end of the comment that starts here; `at` if none does, and NULL if it never ends. */
static char *skip_comment(char *at)
{
    if (at[0] == '#' || (at[0] == '/' && at[1] == '/'))
        return at + strcspn(at, "\n");
    if (at[0] != '/' || at[1] != '*')
        return at;
    char *end = strstr(at + 2, "*/");
    return end ? end + 2 : NULL;
}

static bool reject_comment(const Place *file, const char *text, const char *start)
{
    size_t line = 1;
    for (; text < start; text++)
        line += *text == '\n';
    return REJECT(file->parent, "%s:%zu: not valid JSON: the comment never ends", file->file, line);
}

bool gobo__tidy_json(const Place *file, char *text)
{
    char *comma = NULL; /* the last token, if it is a comma that follows a value */
    bool after_value = false;
    for (char *at = text; *(at += strspn(at, JSON_SPACE));) {
        char *end = skip_comment(at);
        if (!end)
            return reject_comment(file, text, at);
        if (end > at) {
            blank(at, end);
            continue;
        }
        if (comma && (*at == ']' || *at == '}'))
            *comma = ' ';
        comma = *at == ',' && after_value ? at : NULL;
        after_value = !strchr(",:[{", *at);
        at += *at == '"' ? json_string_bytes(at) : 1;
    }
    return true;
}

static bool is_sound_string(const char *start, const char *end)
{
    json_t *string =
        *start == '"' ? json_loadb(start, (size_t)(end - start), JSON_DECODE_ANY, NULL) : NULL;
    bool sound = string;
    json_decref(string);
    return sound;
}

void gobo__blank_values(char *text, const char *key)
{
    size_t length = strlen(key);
    for (char *at = text; (at = strchr(at, '"'));) {
        bool matches = strncmp(at + 1, key, length) == 0 && at[length + 1] == '"';
        at += json_string_bytes(at);
        at += strspn(at, JSON_SPACE);
        if (!matches || *at != ':')
            continue;
        char *value = at + 1 + strspn(at + 1, JSON_SPACE);
        at = value + json_value_bytes(value);
        if (at > value && *at && !is_sound_string(value, at)) {
            blank(value, at);
            *value = '0';
        }
    }
}

bool gobo__parse_json(Place *root, Bytes text, size_t flags)
{
    json_error_t error;
    root->json =
        json_loadb(text.data, text.size, flags | JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &error);
    if (root->json) {
        root->text = text.data;
        return json_is_object(root->json) || EXPECTED(root, "a JSON object");
    }
    enum json_error_code cause = json_error_code(&error);
    if (cause == json_error_out_of_memory || !error.text[0])
        return NO_MEMORY(root);
    if (cause == json_error_stack_overflow)
        return REFUSE(root->parent, GOBO_ERROR_LIMIT, "%s:%d:%d: the JSON is nested too deeply",
                      root->file, error.line, error.column);
    return REJECT(root->parent, "%s:%d:%d: %s%s", root->file, error.line, error.column,
                  cause == json_error_duplicate_key ? "" : "not valid JSON: ", error.text);
}
