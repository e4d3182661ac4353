/* Typed, checked values from JSON. An absent value is no error, and leaves the output alone. */
#ifndef GOBO_SCENE_FIELDS_H
#define GOBO_SCENE_FIELDS_H

#include "scene/load/place.h"

#include <float.h>

typedef struct Limits {
    float low, high;   /* both allowed */
    const char *words; /* the range, in words that follow "a number" in a message */
} Limits;

extern const Limits gobo__any, gobo__positive, gobo__not_negative, gobo__fraction, gobo__amount,
    gobo__normal_scale;

/* One number, or a list of `count` of them. */
bool gobo__read_numbers(Place value, const Limits *range, float *numbers, size_t count);
bool gobo__read_integer(Place value, size_t low, size_t high, size_t *integer);
bool gobo__read_flag(Place value, bool *flag);
/* `names` ends with NULL. Letter case is ignored. */
bool gobo__read_choice(Place value, const char *const *names, int *index);
bool gobo__check_list(const Place *value);
bool gobo__check_object(const Place *value);
/* Refuses an absent value, as no other function here does. */
bool gobo__require(Place value);

bool gobo__same_ignoring_case(const char *a, const char *b); /* of ASCII letters */

typedef enum FieldKind {
    FIELD_NUMBERS, /* float, or an array of them */
    FIELD_DEGREES, /* float, stored in radians */
    FIELD_INTEGER, /* int or uint8_t */
    FIELD_FLAG,    /* bool */
    FIELD_CHOICE,  /* an enum */
    FIELD_OTHER    /* a valid key that the caller reads */
} FieldKind;

/* A key of a JSON object, and the member of a struct that it fills. A NULL key ends a table. */
typedef struct Field {
    const char *key;
    FieldKind kind;
    size_t offset, size;
    const Limits *range;
    const char *const *names;
} Field;

#define MEMBER(Type, member) .offset = offsetof(Type, member), .size = sizeof(((Type *)0)->member)
#define NAMES(...) .names = ((const char *const[]){__VA_ARGS__, NULL})

/* Fills `target` from an object. A key that is not in the table is an error. */
bool gobo__read_fields(const Place *object, const Field *fields, void *target);

#endif
