/* EULUMDAT's numbers are spelled as their writer's country does. These calls respell them in place
 * for gobo__read_real(), and refuse the file where a number could be read in two ways. */
#ifndef GOBO_LIGHT_EULUMDAT_NUMBERS_H
#define GOBO_LIGHT_EULUMDAT_NUMBERS_H

#include "light/photometry_reader.h"

#include <string.h>

typedef struct EulumdatText {
    PhotometryReader *reader;
    char *characters;                        /* the whole text that the reader is on */
    bool point_is_decimal, comma_is_decimal; /* some number, such as 0,5, has proved it */
    bool has_rows;                           /* the file has several candela values on a line */
} EulumdatText;

static inline const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text != 0);
}

EulumdatText gobo__begin_eulumdat(PhotometryReader *reader, char *characters);
/* Respells the reader's line, which must hold one number. A number such as 2.000 is refused if it
 * is less than `doubtful_below`, even where the file has other decimal points. */
void gobo__prepare_field(EulumdatText *text, const char *what, double doubtful_below);
/* These two start where the reader is. An angle has no thousands, so it is never in doubt. */
void gobo__prepare_angles(EulumdatText *text, size_t count);
/* Gives how many numbers are left in the file. A file with fewer lines than `needed` has rows. */
size_t gobo__prepare_candelas(EulumdatText *text, size_t needed);

#endif
