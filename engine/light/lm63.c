/* IES LM-63, 1986 to 2019. */
#include "light/photometry_reader.h"

#include <string.h>

/* Skips blanks, then `word`, which is in capitals, in either case. NULL if it is not there. */
static const char *after_word(const char *text, const char *word)
{
    for (text += strspn(text, " \t"); *word; text++, word++)
        if ((*text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text) != *word)
            return NULL;
    return text;
}

static const char *after_tilt(const char *line)
{
    const char *rest = after_word(line, "TILT");
    return rest ? after_word(rest, "=") : NULL;
}

bool gobo__has_tilt_line(const char *text)
{
    while (*text && !after_tilt(text)) {
        text += strcspn(text, "\n");
        text += strspn(text, NUMBER_SEPARATORS);
    }
    return *text;
}

/* The first line names the edition from 1991 on. */
static int edition_year(const char *text)
{
    static const struct {
        const char *mark;
        int year;
    } editions[] = {{"2019", 2019}, {"2002", 2002}, {"1995", 1995}, {"91", 1991}};
    text += strspn(text, NUMBER_SEPARATORS);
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
static void skip_labels_and_tilt(PhotometryReader *reader)
{
    const char *tilt = NULL;
    while (!tilt && gobo__find_token(reader)) {
        tilt = after_tilt(reader->at);
        reader->at += strcspn(reader->at, "\n");
    }
    if (!tilt) {
        gobo__refuse_photometry(reader, "there is no TILT= line, so this is not an IES LM-63 file, "
                                        "nor does it start as EULUMDAT does");
        return;
    }
    reader->decimal_commas = has_decimal_commas(reader->at);
    const char *rest = after_word(tilt, "INCLUDE");
    if (rest && (!*rest || strchr(NUMBER_SEPARATORS, *rest))) {
        gobo__skip_numbers(reader, 1, "the lamp's tilt geometry");
        gobo__skip_numbers(reader,
                           2 * gobo__read_count(reader, "the number of tilt angles", 0, 100000),
                           "a tilt angle or factor");
    }
}

/* Gives what turns the file's values into candela. */
static double read_header(PhotometryReader *reader, IesFile *file)
{
    gobo__skip_numbers(reader, 1, "the number of lamps");
    gobo__skip_numbers(reader, 1, "the lumens per lamp");
    double scale = gobo__read_real(reader, "the candela multiplier");
    if (scale <= 0)
        gobo__refuse_photometry(reader, "the candela multiplier is not above 0");
    file->vertical.count =
        gobo__read_count(reader, "the number of vertical angles", 2, MOST_ANGLES);
    file->horizontal.count =
        gobo__read_count(reader, "the number of horizontal angles", 1, MOST_ANGLES);
    file->info.photometric_type = "CBA"[gobo__read_count(reader, "the photometric type", 1, 3) - 1];
    gobo__skip_numbers(reader, 1, "the unit of length");
    gobo__skip_numbers(reader, 3, "the luminaire's size");
    float ballast = gobo__read_real(reader, "the ballast factor");
    if (ballast < 0)
        gobo__refuse_photometry(reader, "the ballast factor is negative");
    /* Later editions put other things in this field. Writers that know no factor put 0. */
    float ballast_lamp = gobo__read_real(reader, "the field after the ballast factor");
    gobo__skip_numbers(reader, 1, "the input watts");
    return scale * (ballast > 0 ? ballast : 1) *
           (file->info.year < 1995 && ballast_lamp > 0 ? ballast_lamp : 1);
}

static void read_both_angles(PhotometryReader *reader, IesFile *file)
{
    char type = file->info.photometric_type;
    int vertical_most = type == 'A' ? 90 : 180;
    int horizontal_most = type == 'C' ? 360 : type == 'A' ? 180 : 90;
    gobo__read_angles(reader, &file->vertical, "a vertical angle", type == 'C' ? 0 : -vertical_most,
                      vertical_most);
    gobo__read_angles(reader, &file->horizontal, "a horizontal angle", type == 'B' ? -90 : -180,
                      horizontal_most);
    if (type == 'C')
        file->symmetry = gobo__find_symmetry(reader, &file->horizontal);
    else if (file->horizontal.count == 1)
        gobo__refuse_photometry(reader, "a type %c file needs more than one horizontal angle",
                                type);
}

void gobo__read_lm63(PhotometryReader *reader, IesFile *file)
{
    file->info.year = edition_year(reader->at);
    skip_labels_and_tilt(reader);
    double scale = read_header(reader, file);
    if (!gobo__make_room_for_candelas(reader, file, 1))
        return;
    read_both_angles(reader, file);
    gobo__read_candelas(reader, file, scale, false);
}
