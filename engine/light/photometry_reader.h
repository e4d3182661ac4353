/* What the two photometric formats share: numbers, angles and candela values, as text. */
#ifndef GOBO_LIGHT_PHOTOMETRY_READER_H
#define GOBO_LIGHT_PHOTOMETRY_READER_H

#include "light/ies_file.h"

#define NUMBER_SEPARATORS " \t\n\v\f,;"

enum { MOST_ANGLES = 100000 };

/* After a failure a reader gives zeros and logs no more, so callers check only now and then. */
typedef struct PhotometryReader {
    const gobo_hooks *hooks;
    const char *name;
    const char *at, *end;
    size_t line;
    /* The file seems to have decimal commas, which are then the likely cause of a failure. */
    bool decimal_commas;
    gobo_result result;
} PhotometryReader;

static inline bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

void gobo__refuse_photometry(PhotometryReader *reader, const char *format, ...) PRINTF_LIKE(2, 3);
/* Gives the number's end, or NULL. */
const char *gobo__scan_number(const char *text, double *value);
/* Moves to the next token. False at the end of the file, where the line stays that of the last
 * thing read. */
bool gobo__find_token(PhotometryReader *reader);
/* `what` names the number in a message. */
float gobo__read_real(PhotometryReader *reader, const char *what);
size_t gobo__read_count(PhotometryReader *reader, const char *what, size_t least, size_t most);
void gobo__skip_numbers(PhotometryReader *reader, size_t count, const char *what);

/* Allocates for as many angles as the file counts, and their values. Symmetry may leave the file
 * with values for only one angle in `folds`. */
bool gobo__make_room_for_candelas(PhotometryReader *reader, IesFile *file, size_t folds);
void gobo__read_angles(PhotometryReader *reader, Angles *angles, const char *what, int least,
                       int most);
Symmetry gobo__find_symmetry(PhotometryReader *reader, const Angles *horizontal);
/* `scale` turns the values into candela. Unless the file `may_go_on`, no number may follow them. */
void gobo__read_candelas(PhotometryReader *reader, IesFile *file, double scale, bool may_go_on);

/* The formats. */
bool gobo__has_tilt_line(const char *text);
void gobo__read_lm63(PhotometryReader *reader, IesFile *file);
bool gobo__is_eulumdat(const char *text);
/* `characters` is the text that the reader is on, whose numbers are respelled in place. */
void gobo__read_eulumdat(PhotometryReader *reader, char *characters, IesFile *file);

#endif
