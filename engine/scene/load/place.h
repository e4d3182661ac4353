/* A JSON value that knows where it stands, so that a message can say:
 *     hall.json:12: objects[3].model: chair.gltf:40: images[0].uri: oak.png: no such file */
#ifndef GOBO_SCENE_PLACE_H
#define GOBO_SCENE_PLACE_H

#include "scene/load/loader.h"

#include <jansson.h>

/* A place points at its parent, which must outlive it. One that has only a loader stands for the
 * game's own call. */
typedef struct Place {
    Loader *loader;
    const struct Place *parent; /* of a file's root: the place that named the file */
    json_t *json;               /* NULL when the value is absent */
    const char *key;            /* NULL for an element of a list */
    size_t index;
    const char *file; /* the path, in a file's root alone */
    const char *text; /* that file's JSON, or NULL */
} Place;

typedef struct Label {
    char text[MESSAGE_BYTES];
} Label;

Place gobo__file_place(const Place *asker, const char *path);
Place gobo__member(const Place *object, const char *key);
Place gobo__element(const Place *list, size_t index);

/* The loader's hooks, with the place put before each message. An error fails the load. */
gobo_hooks gobo__hooks_at(const Place *place);
/* For the core to start its messages with: the place, then `name` unless that is NULL. */
Label gobo__label_at(const Place *place, const char *name);

void gobo__report_at(const Place *place, gobo_log_level level, gobo_result code, const char *format,
                     ...) PRINTF_LIKE(4, 5);
/* Says "expected `wanted`", and quotes what is there. */
void gobo__report_unexpected(const Place *place, const char *wanted);

/* These fail the load, and are false. */
#define REFUSE(place, code, ...) (gobo__report_at(place, GOBO_LOG_ERROR, code, __VA_ARGS__), false)
#define REJECT(place, ...) REFUSE(place, GOBO_ERROR_FORMAT, __VA_ARGS__)
#define EXPECTED(place, wanted) (gobo__report_unexpected(place, wanted), false)
#define NO_MEMORY(place) REFUSE(place, GOBO_ERROR_MEMORY, "out of memory")

#define WARN(place, code, ...) gobo__report_at(place, GOBO_LOG_WARNING, code, __VA_ARGS__)

/* For what a model can do without. An error in `step` becomes a warning that ends with the
 * consequence, and gives false; only a lack of memory, or a refusal by the renderer, ends the load.
 */
#define TRY(place, consequence, step)                                                              \
    (gobo__begin_excuse(place, consequence), gobo__end_excuse(place, step))
/* TRY(), but false only when the load has ended. */
#define OPTIONALLY(place, consequence, step) (TRY(place, consequence, step) || is_loading(place))

/* A consequence that excuses only a file's contents: not a missing one, nor one past a limit. */
#define UNREADABLE_TEXTURE "that texture is left out"

void gobo__begin_excuse(const Place *place, const char *consequence);
bool gobo__end_excuse(const Place *place, bool worked);

static inline bool is_loading(const Place *place)
{
    return place->loader->result == GOBO_OK;
}

/* Adds to a string in a buffer of `capacity` bytes, as far as there is room. */
void gobo__append(char *text, size_t capacity, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
