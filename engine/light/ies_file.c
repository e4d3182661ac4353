#include "light/ies_file.h"

#include "base/file.h"
#include "base/vector.h"

#include <stdio.h>
#include <string.h>

#define SEPARATORS " \t\n\v\f,;"

/* After the first failure it reads zeros and logs nothing more, so callers check only now and then.
 */
typedef struct Parser {
    const gobo_hooks *hooks;
    const char *name;
    const char *at, *end;
    size_t line;
    bool decimal_commas; /* seem to be there, and so are the likely cause of any failure */
    gobo_result result;
} Parser;

PRINTF_LIKE(2, 3) static void refuse(Parser *parser, const char *format, ...)
{
    if (parser->result != GOBO_OK)
        return;
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    parser->result =
        FAIL(parser->hooks, GOBO_ERROR_FORMAT, "%s:%zu: %s%s", parser->name, parser->line, cause,
             parser->decimal_commas ? " (commas separate numbers: write 1.5, not 1,5)" : "");
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Skips blanks, then `word`, which is in capitals, in either case. NULL if it is not there. */
static const char *after_word(const char *text, const char *word)
{
    for (text += strspn(text, " \t"); *word; text++, word++)
        if ((*text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text) != *word)
            return NULL;
    return text;
}

/* Gives the number's end, or NULL. strtod() would follow the locale. */
static const char *scan_number(const char *text, double *value)
{
    double sign = *text == '-' ? -1 : 1, digits = 0;
    text += *text == '-' || *text == '+';
    int exponent = 0;
    bool any = false, fraction = false;
    for (; is_digit(*text) || (*text == '.' && !fraction); text++) {
        any |= *text != '.';
        if (*text == '.') {
            fraction = true;
        } else if (digits < 1e18) {
            digits = digits * 10 + (*text - '0');
            exponent -= fraction;
        } else {
            exponent += !fraction;
        }
    }
    if (any && (*text == 'e' || *text == 'E')) {
        int power = 0, power_sign = *++text == '-' ? -1 : 1;
        text += *text == '-' || *text == '+';
        for (any = is_digit(*text); is_digit(*text); text++)
            power = power < 10000 ? power * 10 + (*text - '0') : power;
        exponent += power_sign * power;
    }
    *value = digits == 0
                 ? 0
                 : sign * (exponent < 0 ? digits / pow(10, -exponent) : digits * pow(10, exponent));
    return any && (!*text || strchr(SEPARATORS, *text)) ? text : NULL;
}

/* False at the end of the file, where the line stays that of the last thing read. */
static bool find_token(Parser *parser)
{
    const char *token = parser->at + strspn(parser->at, SEPARATORS);
    if (token == parser->end)
        return false;
    for (; parser->at < token; parser->at++)
        parser->line += *parser->at == '\n';
    return true;
}

static float read_number(Parser *parser, const char *what)
{
    if (parser->result == GOBO_OK && !find_token(parser))
        refuse(parser, "the file ends where %s should be", what);
    if (parser->result != GOBO_OK)
        return 0;
    double value;
    const char *end = scan_number(parser->at, &value);
    if (!end || fabs(value) > 1e30) {
        int length = 0;
        while (parser->at[length] && !strchr(SEPARATORS, parser->at[length]) &&
               (length < 32 || (parser->at[length] & 0xC0) == 0x80))
            length++;
        refuse(parser, "%s is \"%.*s\", which is %s", what, length, parser->at,
               end ? "too large" : "not a number");
        return 0;
    }
    parser->at = end;
    return (float)value;
}

static size_t read_whole(Parser *parser, const char *what, size_t least, size_t most)
{
    float value = read_number(parser, what);
    if (value >= (float)least && value <= (float)most && value == floorf(value))
        return (size_t)value;
    refuse(parser, "%s is not a whole number from %zu to %zu", what, least, most);
    return least;
}

static void skip_numbers(Parser *parser, size_t count, const char *what)
{
    for (size_t i = 0; i < count && parser->result == GOBO_OK; i++)
        read_number(parser, what);
}

/* The first line names the edition from 1991 on. */
static int edition_year(const char *text)
{
    static const struct {
        const char *mark;
        int year;
    } editions[] = {{"2019", 2019}, {"2002", 2002}, {"1995", 1995}, {"91", 1991}};
    text += strspn(text, SEPARATORS);
    if (!after_word(text, "IES"))
        return 1986;
    for (size_t i = 0; i < COUNT_OF(editions); i++) {
        const char *mark = strstr(text, editions[i].mark);
        if (mark && mark < text + strcspn(text, "\n"))
            return editions[i].year;
    }
    return 1986;
}

static bool has_decimal_commas(const char *numbers)
{
    const char *comma = strchr(numbers, ',');
    return comma && is_digit(comma[-1]) && is_digit(comma[1]) && !strchr(numbers, '.');
}

/* Tilt factors say how a lamp dims when it leans; a light's intensity is the game's to set. */
static void skip_labels_and_tilt(Parser *parser)
{
    const char *tilt = NULL;
    while (!tilt && find_token(parser)) {
        tilt = after_word(parser->at, "TILT");
        tilt = tilt ? after_word(tilt, "=") : NULL;
        parser->at += strcspn(parser->at, "\n");
    }
    if (!tilt) {
        refuse(parser, "there is no TILT= line, so this is not an IES LM-63 file");
        return;
    }
    parser->decimal_commas = has_decimal_commas(parser->at);
    const char *rest = after_word(tilt, "INCLUDE");
    if (rest && (!*rest || strchr(SEPARATORS, *rest))) {
        skip_numbers(parser, 1, "the lamp's tilt geometry");
        skip_numbers(parser, 2 * read_whole(parser, "the number of tilt angles", 0, 100000),
                     "a tilt angle or factor");
    }
}

/* Gives what turns the file's values into candela. */
static double read_header(Parser *parser, IesFile *file)
{
    enum { MAX_ANGLES = 100000 };
    skip_numbers(parser, 1, "the number of lamps");
    skip_numbers(parser, 1, "the lumens per lamp");
    double scale = read_number(parser, "the candela multiplier");
    if (scale <= 0)
        refuse(parser, "the candela multiplier is not above 0");
    file->vertical.count = read_whole(parser, "the number of vertical angles", 2, MAX_ANGLES);
    file->horizontal.count = read_whole(parser, "the number of horizontal angles", 1, MAX_ANGLES);
    file->info.vertical_angles = (int)file->vertical.count;
    file->info.horizontal_angles = (int)file->horizontal.count;
    file->info.photometric_type = "CBA"[read_whole(parser, "the photometric type", 1, 3) - 1];
    skip_numbers(parser, 1, "the unit of length");
    skip_numbers(parser, 3, "the luminaire's size");
    float ballast = read_number(parser, "the ballast factor");
    if (ballast < 0)
        refuse(parser, "the ballast factor is negative");
    /* Later editions put other things in this field. Writers that know no factor put 0. */
    float ballast_lamp = read_number(parser, "the field after the ballast factor");
    skip_numbers(parser, 1, "the input watts");
    return scale * (ballast > 0 ? ballast : 1) *
           (file->info.year < 1995 && ballast_lamp > 0 ? ballast_lamp : 1);
}

static void read_angles(Parser *parser, Angles *angles, const char *what, int least, int most)
{
    const float rounding = 0.01f;
    for (size_t i = 0; i < angles->count; i++) {
        float angle = read_number(parser, what);
        if (angle < (float)least - rounding || angle > (float)most + rounding)
            refuse(parser, "%s is outside %d to %d degrees", what, least, most);
        angles->values[i] = clamp_to(angle, (float)least, (float)most);
        if (i > 0 && angles->values[i] < angles->values[i - 1])
            refuse(parser, "%s is less than the one before it; is their count, %zu, right?", what,
                   angles->count);
    }
    if (angles->count > 1 && angles->values[0] == angles->values[angles->count - 1])
        refuse(parser, "%s is the same as all the others", what);
}

static Symmetry find_symmetry(Parser *parser, const Angles *horizontal)
{
    float first = roundf(horizontal->values[0]),
          last = roundf(horizontal->values[horizontal->count - 1]);
    if (horizontal->count == 1)
        return SYMMETRY_AXIAL;
    if (first == 0 && (last == 90 || last == 180))
        return last == 90 ? SYMMETRY_QUADRANT : SYMMETRY_ACROSS_0;
    if (fabsf(first) == 90 && last == first + 180)
        return SYMMETRY_ACROSS_90;
    if (last - first <= 180 || last - first > 360)
        refuse(parser,
               "the horizontal angles run from %d to %d, not from 0 to 90, 180 or 360, or from 90 "
               "to 270",
               (int)first, (int)last);
    return SYMMETRY_NONE;
}

static void read_both_angles(Parser *parser, IesFile *file)
{
    char type = file->info.photometric_type;
    int vertical_most = type == 'A' ? 90 : 180;
    int horizontal_most = type == 'C' ? 360 : type == 'A' ? 180 : 90;
    read_angles(parser, &file->vertical, "a vertical angle", type == 'C' ? 0 : -vertical_most,
                vertical_most);
    read_angles(parser, &file->horizontal, "a horizontal angle", type == 'B' ? -90 : -180,
                horizontal_most);
    if (type == 'C')
        file->symmetry = find_symmetry(parser, &file->horizontal);
    else if (file->horizontal.count == 1)
        refuse(parser, "a type %c file needs more than one horizontal angle", type);
}

static void read_values(Parser *parser, IesFile *file, size_t count, double scale)
{
    float peak = 0, lowest = 0;
    size_t lowest_line = 0;
    for (size_t i = 0; i < count; i++) {
        float value = file->values[i] = read_number(parser, "a candela value");
        peak = max_of(peak, value);
        if (value < lowest) {
            lowest = value;
            lowest_line = parser->line;
        }
    }
    double extra;
    if (find_token(parser) && scan_number(parser->at, &extra))
        refuse(parser, "more numbers follow the %zu x %zu candela values", file->vertical.count,
               file->horizontal.count);
    if (lowest < -0.01f * peak) { /* less is a photometer's noise */
        parser->line = lowest_line;
        refuse(parser, "a candela value is negative");
    }
    if (peak == 0)
        refuse(parser, "every candela value is 0");
    if (peak * scale > FLT_MAX)
        refuse(parser, "the candela values times their multiplier are too large");
    if (parser->result != GOBO_OK)
        return;
    file->info.peak_candela = (float)(peak * scale);
    for (size_t i = 0; i < count; i++)
        file->values[i] = max_of(file->values[i], 0) / peak;
}

static gobo_result parse(Parser *parser, IesFile *file)
{
    file->info.year = edition_year(parser->at);
    skip_labels_and_tilt(parser);
    double scale = read_header(parser, file);
    uint64_t count = (uint64_t)file->vertical.count * file->horizontal.count;
    if (count > (uint64_t)(parser->end - parser->at) + 4096) /* a small lack is met where it is */
        refuse(parser, "the file is too short for %zu x %zu candela values", file->vertical.count,
               file->horizontal.count);
    if (parser->result != GOBO_OK)
        return parser->result;
    size_t angle_count = file->vertical.count + file->horizontal.count;
    file->values = gobo__allocate(parser->hooks, (size_t)count + angle_count, sizeof(float));
    if (!file->values)
        return FAIL(parser->hooks, GOBO_ERROR_MEMORY, "%s: out of memory", parser->name);
    file->vertical.values = file->values + count;
    file->horizontal.values = file->vertical.values + file->vertical.count;
    read_both_angles(parser, file);
    read_values(parser, file, (size_t)count, scale);
    return parser->result;
}

/* DOS ended text with Ctrl-Z. The zeros that old tools pad with, and no-break spaces, are blanks.
 */
static void tidy(Bytes *text)
{
    const char *end = memchr(text->data, 0x1A, text->size);
    if (end)
        text->size = (size_t)(end - text->data);
    text->data[text->size] = 0;
    for (char *at = text->data; at < text->data + text->size; at++) {
        if (at[0] == '\xC2' && at[1] == '\xA0')
            at[0] = at[1] = ' ';
        if (at[0] == 0)
            at[0] = ' ';
    }
}

gobo_result gobo__parse_ies(const gobo_hooks *hooks, const void *bytes, size_t size,
                            const char *name, IesFile *file)
{
    *file = (IesFile){0};
    if (size > MAX_IES_BYTES)
        return FAIL(hooks, GOBO_ERROR_LIMIT, "%s: the file has %zu bytes, and the limit is %d",
                    name, size, MAX_IES_BYTES);
    Bytes text;
    gobo_result result = gobo__decode_text(hooks, bytes, size, name, &text, NULL);
    if (result != GOBO_OK)
        return result;
    tidy(&text);
    Parser parser = {hooks, name, text.data, text.data + text.size, .line = 1};
    result = parse(&parser, file);
    gobo__release(hooks, text.data);
    if (result != GOBO_OK)
        gobo__free_ies_file(hooks, file);
    return result;
}

void gobo__free_ies_file(const gobo_hooks *hooks, IesFile *file)
{
    gobo__release(hooks, file->values); /* the angles are in the same block */
    *file = (IesFile){0};
}
