#include "light/photometry_reader.h"

#include "base/vector.h"

#include <stdio.h>
#include <string.h>

void gobo__refuse_photometry(PhotometryReader *reader, const char *format, ...)
{
    if (reader->result != GOBO_OK)
        return;
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    reader->result =
        FAIL(reader->hooks, GOBO_ERROR_FORMAT, "%s:%zu: %s%s", reader->name, reader->line, cause,
             reader->decimal_commas ? " (commas separate numbers: write 1.5, not 1,5)" : "");
}

/* Numbers are scanned here because strtod() would follow the locale. */
const char *gobo__scan_number(const char *text, double *value)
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
    return any && (!*text || strchr(NUMBER_SEPARATORS, *text)) ? text : NULL;
}

bool gobo__find_token(PhotometryReader *reader)
{
    const char *token = reader->at + strspn(reader->at, NUMBER_SEPARATORS);
    if (token == reader->end)
        return false;
    for (; reader->at < token; reader->at++)
        reader->line += *reader->at == '\n';
    return true;
}

float gobo__read_real(PhotometryReader *reader, const char *what)
{
    if (reader->result == GOBO_OK && !gobo__find_token(reader))
        gobo__refuse_photometry(reader, "the file ends where %s should be", what);
    if (reader->result != GOBO_OK)
        return 0;
    double value;
    const char *end = gobo__scan_number(reader->at, &value);
    if (!end || fabs(value) > 1e30) {
        int length = 0;
        while (reader->at[length] && !strchr(NUMBER_SEPARATORS, reader->at[length]) &&
               (length < 32 || (reader->at[length] & 0xC0) == 0x80))
            length++;
        gobo__refuse_photometry(reader, "%s is \"%.*s\", which is %s", what, length, reader->at,
                                end ? "too large" : "not a number");
        return 0;
    }
    reader->at = end;
    return (float)value;
}

size_t gobo__read_count(PhotometryReader *reader, const char *what, size_t least, size_t most)
{
    float value = gobo__read_real(reader, what);
    if (value >= (float)least && value <= (float)most && value == floorf(value))
        return (size_t)value;
    gobo__refuse_photometry(reader, "%s is not a whole number from %zu to %zu", what, least, most);
    return least;
}

void gobo__skip_numbers(PhotometryReader *reader, size_t count, const char *what)
{
    for (size_t i = 0; i < count && reader->result == GOBO_OK; i++)
        gobo__read_real(reader, what);
}

void gobo__read_angles(PhotometryReader *reader, Angles *angles, const char *what, int least,
                       int most)
{
    const float rounding = 0.01f;
    for (size_t i = 0; i < angles->count; i++) {
        float angle = gobo__read_real(reader, what);
        if (angle < (float)least - rounding || angle > (float)most + rounding)
            gobo__refuse_photometry(reader, "%s is outside %d to %d degrees", what, least, most);
        angles->values[i] = clamp_to(angle, (float)least, (float)most);
        if (i > 0 && angles->values[i] < angles->values[i - 1])
            gobo__refuse_photometry(
                reader, "%s is less than the one before it; is their count, %zu, right?", what,
                angles->count);
    }
    if (angles->count > 1 && angles->values[0] == angles->values[angles->count - 1])
        gobo__refuse_photometry(reader, "%s is the same as all the others", what);
}

Symmetry gobo__find_symmetry(PhotometryReader *reader, const Angles *horizontal)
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
        gobo__refuse_photometry(
            reader,
            "the horizontal angles run from %d to %d, not from 0 to 90, 180 or 360, or from 90 "
            "to 270",
            (int)first, (int)last);
    return SYMMETRY_NONE;
}

void gobo__read_candelas(PhotometryReader *reader, IesFile *file, double scale, bool may_go_on)
{
    size_t count = file->vertical.count * file->horizontal.count;
    float peak = 0, lowest = 0;
    size_t lowest_line = 0;
    for (size_t i = 0; i < count; i++) {
        float value = file->values[i] = gobo__read_real(reader, "a candela value");
        peak = max_of(peak, value);
        if (value < lowest) {
            lowest = value;
            lowest_line = reader->line;
        }
    }
    double extra;
    if (!may_go_on && gobo__find_token(reader) && gobo__scan_number(reader->at, &extra))
        gobo__refuse_photometry(reader, "more numbers follow the %zu x %zu candela values",
                                file->vertical.count, file->horizontal.count);
    if (lowest < -0.01f * peak) { /* a smaller negative value is a photometer's noise */
        reader->line = lowest_line;
        gobo__refuse_photometry(reader, "a candela value is negative");
    }
    if (peak == 0)
        gobo__refuse_photometry(reader, "every candela value is 0");
    if (peak * scale > FLT_MAX)
        gobo__refuse_photometry(reader, "the candela values times their multiplier are too large");
    if (reader->result != GOBO_OK)
        return;
    file->info.peak_candela = (float)(peak * scale);
    for (size_t i = 0; i < count; i++)
        file->values[i] = max_of(file->values[i], 0) / peak;
}

bool gobo__make_room_for_candelas(PhotometryReader *reader, IesFile *file, size_t folds)
{
    uint64_t count = (uint64_t)file->vertical.count * file->horizontal.count;
    /* A file that is only a little short is refused later, at the line where it ends. */
    if (count / folds > (uint64_t)(reader->end - reader->at) + 4096)
        gobo__refuse_photometry(reader, "the file is too short for %zu x %zu candela values",
                                file->vertical.count, file->horizontal.count);
    if (reader->result != GOBO_OK)
        return false;
    size_t angle_count = file->vertical.count + file->horizontal.count;
    file->values = gobo__allocate(reader->hooks, (size_t)count + angle_count, sizeof(float));
    if (!file->values) {
        reader->result = FAIL(reader->hooks, GOBO_ERROR_MEMORY, "%s: out of memory", reader->name);
        return false;
    }
    file->vertical.values = file->values + count;
    file->horizontal.values = file->vertical.values + file->vertical.count;
    file->info.vertical_angles = (int)file->vertical.count;
    file->info.horizontal_angles = (int)file->horizontal.count;
    return true;
}
