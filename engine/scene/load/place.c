#include "scene/load/place.h"

#include "scene/load/json_scan.h"

#include <stdio.h>
#include <string.h>

enum { QUOTED_BYTES = 60, MOST_EXCUSES_LOGGED = 20 };

Place gobo__file_place(const Place *asker, const char *path)
{
    return (Place){.loader = asker->loader, .parent = asker, .file = path};
}

Place gobo__member(const Place *object, const char *key)
{
    json_t *json = json_object_get(object->json, key);
    return (Place){.loader = object->loader, .parent = object, .json = json, .key = key};
}

Place gobo__element(const Place *list, size_t index)
{
    json_t *json = json_array_get(list->json, index);
    return (Place){.loader = list->loader, .parent = list, .json = json, .index = index};
}

/* ---- Finding a value in its text. Jansson keeps no positions, but it has checked the syntax. */

static const char *skip_separators(const char *at)
{
    return at + strspn(at, JSON_SPACE ",:");
}

static const char *find_child(const char *container, const Place *child)
{
    if (*container != (child->key ? '{' : '['))
        return NULL;
    const char *at = skip_separators(container + 1);
    for (size_t index = 0; *at != '}' && *at != ']'; index++) {
        bool found = index == child->index;
        if (child->key) {
            const char *end = at + json_string_bytes(at);
            size_t length = (size_t)(end - at) - 2;
            found = length == strlen(child->key) && memcmp(at + 1, child->key, length) == 0;
            at = skip_separators(end);
        }
        if (found)
            return at;
        at = skip_separators(at + json_value_bytes(at));
    }
    return NULL;
}

typedef struct Position {
    const char *text; /* of the file; NULL when it is not JSON */
    const char *at;
    bool exact; /* false: `at` is the nearest container that was found */
} Position;

static Position locate(const Place *place)
{
    if (place->file || !place->parent)
        return (Position){place->text, place->text ? skip_separators(place->text) : NULL,
                          place->text != NULL};
    Position position = locate(place->parent);
    const char *child = position.exact ? find_child(position.at, place) : NULL;
    return (Position){position.text, child ? child : position.at, child != NULL};
}

static size_t line_at(Position position)
{
    size_t line = 1;
    for (const char *at = position.text; at < position.at; at++)
        line += *at == '\n';
    return line;
}

/* ---- Messages */

void gobo__append(char *text, size_t capacity, const char *format, ...)
{
    size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, capacity - length, format, arguments);
    va_end(arguments);
}

static void append_json_path(Label *label, const Place *place)
{
    bool first = place->parent->file != NULL;
    if (!first)
        append_json_path(label, place->parent);
    if (place->key)
        gobo__append(label->text, sizeof label->text, "%s%.*s", first ? "" : ".", QUOTED_BYTES,
                     place->key);
    else
        gobo__append(label->text, sizeof label->text, "[%zu]", place->index);
}

/* Appends a place and ": ". Finding a line takes a pass over the file, so only messages ask for
 * it. */
static void append_place(Label *label, const Place *place, bool with_lines)
{
    const Place *root = place;
    while (root && !root->file)
        root = root->parent;
    if (!root)
        return;
    append_place(label, root->parent, with_lines);
    gobo__append(label->text, sizeof label->text, "%s", root->file);
    if (place != root) {
        if (with_lines && root->text)
            gobo__append(label->text, sizeof label->text, ":%zu", line_at(locate(place)));
        gobo__append(label->text, sizeof label->text, ": ");
        append_json_path(label, place);
    }
    gobo__append(label->text, sizeof label->text, ": ");
}

Label gobo__label_at(const Place *place, const char *name)
{
    Label label = {""};
    append_place(&label, place, false);
    size_t length = strlen(label.text);
    if (name)
        gobo__append(label.text, sizeof label.text, "%s", name);
    else if (length >= 2)
        label.text[length - 2] = 0;
    return label;
}

static bool is_excused(const Loader *loader, gobo_result code)
{
    if (loader->excuse_count == 1 && strcmp(loader->excuses[0], UNREADABLE_TEXTURE) == 0)
        return code == GOBO_ERROR_FORMAT || code == GOBO_ERROR_UNSUPPORTED;
    return loader->excuse_count > 0 && code != GOBO_ERROR_MEMORY;
}

static void log_at(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    const Place *place = user;
    Loader *loader = place->loader;
    if (loader->result != GOBO_OK)
        return;
    bool excused = level == GOBO_LOG_ERROR && is_excused(loader, code);
    if (excused && loader->excused++ >= MOST_EXCUSES_LOGGED)
        return;
    if (level == GOBO_LOG_ERROR && !excused)
        loader->result = code;
    Label label = {""};
    append_place(&label, place, true);
    if (excused)
        gobo__log(loader->hooks, GOBO_LOG_WARNING, code, "%s%s; %s", label.text, message,
                  loader->excuses[loader->excuse_count - 1]);
    else
        gobo__log(loader->hooks, level, code, "%s%s", label.text, message);
}

void gobo__begin_excuse(const Place *place, const char *consequence)
{
    place->loader->excuses[place->loader->excuse_count++] = consequence;
}

bool gobo__end_excuse(const Place *place, bool worked)
{
    place->loader->excuse_count--;
    return worked;
}

static void *allocate_at(size_t bytes, void *user)
{
    return gobo__allocate(((const Place *)user)->loader->hooks, bytes, 1);
}

static void release_at(void *memory, void *user)
{
    gobo__release(((const Place *)user)->loader->hooks, memory);
}

gobo_hooks gobo__hooks_at(const Place *place)
{
    return (gobo_hooks){allocate_at, release_at, log_at, (void *)place};
}

void gobo__report_at(const Place *place, gobo_log_level level, gobo_result code, const char *format,
                     ...)
{
    gobo_hooks hooks = gobo__hooks_at(place);
    va_list arguments;
    va_start(arguments, format);
    gobo__log_list(&hooks, level, code, format, arguments);
    va_end(arguments);
}

/* The value as it was written, with each run of white space as one space. */
static void quote_value(const char *at, char quote[QUOTED_BYTES + sizeof "..."])
{
    const char *end = at + json_value_bytes(at);
    size_t length = 0;
    for (; at < end && length < QUOTED_BYTES; at++)
        if ((unsigned char)*at > ' ')
            quote[length++] = *at;
        else if ((unsigned char)at[-1] > ' ')
            quote[length++] = ' ';
    for (; at < end && length > 0 && (*at & 0xC0) == 0x80; at--) /* inside a UTF-8 sequence */
        length--;
    snprintf(quote + length, sizeof "...", "%s", at < end ? "..." : "");
}

void gobo__report_unexpected(const Place *place, const char *wanted)
{
    char quote[QUOTED_BYTES + sizeof "..."] = "";
    Position position = locate(place);
    if (position.exact)
        quote_value(position.at, quote);
    gobo__report_at(place, GOBO_LOG_ERROR, GOBO_ERROR_FORMAT, "%sexpected %s%s%s",
                    place->json ? "" : "missing: ", wanted, *quote ? ", not " : "", quote);
}
