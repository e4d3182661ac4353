#include "scene/load/fields.h"

#include <stdio.h>
#include <string.h>

enum { WORDS_BYTES = 1024, LONGEST_KEY = 32 };

const Limits gobo__any = {-FLT_MAX, FLT_MAX, "within the range of a float"};
const Limits gobo__positive = {FLT_MIN, 1e15f, "above 0 and up to 1e15"};
const Limits gobo__not_negative = {0, FLT_MAX, "of 0 or more"};
const Limits gobo__normal_scale = {-1e6f, 1e6f, "from -1e6 to 1e6"};
const Limits gobo__amount = {0, 1e15f, "from 0 to 1e15"};
const Limits gobo__fraction = {0, 1, "from 0 to 1"};

static int lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool gobo__same_ignoring_case(const char *a, const char *b)
{
    while (*a && lower_case(*a) == lower_case(*b))
        a++, b++;
    return !*a && !*b;
}

static bool read_number(const Place *value, const Limits *range, float *number)
{
    if (!json_is_number(value->json))
        return EXPECTED(value, "a number");
    double exact = json_number_value(value->json);
    if (fabs(exact) > FLT_MAX)
        range = &gobo__any;
    else if ((float)exact >= range->low && (float)exact <= range->high) {
        *number = (float)exact;
        return true;
    }
    char wanted[WORDS_BYTES];
    snprintf(wanted, sizeof wanted, "a number %s", range->words);
    return EXPECTED(value, wanted);
}

bool gobo__read_numbers(Place value, const Limits *range, float *numbers, size_t count)
{
    if (!value.json)
        return true;
    if (count == 1)
        return read_number(&value, range, numbers);
    if (json_array_size(value.json) != count) {
        char wanted[WORDS_BYTES];
        snprintf(wanted, sizeof wanted, "a list of %zu numbers", count);
        return EXPECTED(&value, wanted);
    }
    for (size_t i = 0; i < count; i++) {
        Place element = gobo__element(&value, i);
        if (!read_number(&element, range, &numbers[i]))
            return false;
    }
    return true;
}

bool gobo__read_integer(Place value, size_t low, size_t high, size_t *integer)
{
    if (!value.json)
        return true;
    double number = json_number_value(value.json);
    if (json_is_number(value.json) && number == floor(number) && number >= (double)low &&
        number <= (double)high) {
        *integer = (size_t)number;
        return true;
    }
    char wanted[WORDS_BYTES];
    snprintf(wanted, sizeof wanted, "a whole number from %zu to %zu", low, high);
    return EXPECTED(&value, wanted);
}

bool gobo__read_flag(Place value, bool *flag)
{
    if (json_is_boolean(value.json))
        *flag = json_is_true(value.json);
    else if (value.json)
        return EXPECTED(&value, "true or false");
    return true;
}

bool gobo__read_choice(Place value, const char *const *names, int *index)
{
    if (!value.json)
        return true;
    const char *text = json_string_value(value.json);
    for (int i = 0; text && names[i]; i++)
        if (gobo__same_ignoring_case(text, names[i])) {
            *index = i;
            return true;
        }
    char wanted[WORDS_BYTES] = "";
    for (int i = 0; names[i]; i++) {
        const char *joint = names[i + 1] ? ", " : " or ";
        gobo__append(wanted, sizeof wanted, "%s\"%s\"", i ? joint : "", names[i]);
    }
    return EXPECTED(&value, wanted);
}

bool gobo__check_list(const Place *value)
{
    return !value->json || json_is_array(value->json) || EXPECTED(value, "a list in [ ]");
}

bool gobo__check_object(const Place *value)
{
    return !value->json || json_is_object(value->json) || EXPECTED(value, "an object in { }");
}

bool gobo__require(Place value)
{
    return value.json || REJECT(value.parent, "the key \"%s\" is missing", value.key);
}

/* The edits that turn `a` into `b`: letters added, dropped, changed or swapped with the next, among
 * the first LONGEST_KEY. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t a_length = min_size(strlen(a), LONGEST_KEY), b_length = min_size(strlen(b), LONGEST_KEY);
    size_t edits[LONGEST_KEY + 1][LONGEST_KEY + 1] = {0};
    for (size_t i = 0; i <= LONGEST_KEY; i++)
        edits[i][0] = edits[0][i] = i;
    for (size_t i = 1; i <= a_length; i++)
        for (size_t j = 1; j <= b_length; j++) {
            size_t changed = edits[i - 1][j - 1] + (lower_case(a[i - 1]) != b[j - 1]);
            edits[i][j] = min_size(changed, min_size(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits[i][j] = min_size(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    return edits[a_length][b_length];
}

/* SIZE_MAX unless it could be a slip: an edit in every three letters, or a part such as "pos". */
static size_t key_distance(const char *typed, const char *valid)
{
    size_t distance = edit_distance(typed, valid), shorter = min_size(strlen(typed), strlen(valid));
    if (shorter >= 3 && (strstr(valid, typed) || strstr(typed, valid)))
        return min_size(distance, 2);
    return 3 * distance <= shorter ? distance : SIZE_MAX;
}

static bool reject_key(const Place *value, const Field *fields)
{
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    char all[WORDS_BYTES] = "";
    for (const Field *field = fields; field->key; field++) {
        size_t distance = key_distance(value->key, field->key);
        nearest = distance < least ? field->key : nearest;
        least = min_size(least, distance);
        gobo__append(all, sizeof all, "%s%s", field == fields ? "" : ", ", field->key);
    }
    return nearest ? REJECT(value, "unknown key; the nearest valid one is \"%s\"", nearest)
                   : REJECT(value, "unknown key; those known here are %s", all);
}

static bool read_integer_field(Place value, const Field *field, void *member)
{
    size_t integer = 0;
    if (!gobo__read_integer(value, (size_t)field->range->low, (size_t)field->range->high, &integer))
        return false;
    if (field->size == sizeof(uint8_t))
        *(uint8_t *)member = (uint8_t)integer;
    else
        *(int *)member = (int)integer;
    return true;
}

static bool read_field(Place value, const Field *field, void *member)
{
    switch (field->kind) {
    case FIELD_NUMBERS:
        return gobo__read_numbers(value, field->range, member, field->size / sizeof(float));
    case FIELD_DEGREES:
        if (!gobo__read_numbers(value, field->range, member, 1))
            return false;
        *(float *)member = (float)(*(float *)member * GLM_PI / 180);
        return true;
    case FIELD_INTEGER:
        return read_integer_field(value, field, member);
    case FIELD_FLAG:
        return gobo__read_flag(value, member);
    case FIELD_CHOICE:
        return gobo__read_choice(value, field->names, member);
    default:
        return true;
    }
}

bool gobo__read_fields(const Place *object, const Field *fields, void *target)
{
    if (!gobo__check_object(object))
        return false;
    for (void *at = json_object_iter(object->json); at;
         at = json_object_iter_next(object->json, at)) {
        Place value = gobo__member(object, json_object_iter_key(at));
        const Field *field = fields;
        while (field->key && strcmp(field->key, value.key) != 0)
            field++;
        if (!field->key)
            return reject_key(&value, fields);
        if (!read_field(value, field, (char *)target + field->offset))
            return false;
    }
    return true;
}
